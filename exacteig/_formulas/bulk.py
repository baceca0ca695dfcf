"""The closed form of the Marchenko-Pastur law: a root, and two angles."""

from __future__ import annotations

from typing import NamedTuple

import sympy
from sympy import Expr, S, pi

from .._vocabulary import Kind
from .terms import Term


class Bulk(NamedTuple):
    """With the ends a and b, let r = sqrt((x - a) / (b - x)), or for the sf its reciprocal.

    The function is the sum of each weight times atan(slope r), and of `chord` times
    sqrt((b - x)(x - a)). A density has the last term alone, over x.
    """

    kind: Kind
    ends: tuple[Expr, Expr]
    angles: list[tuple[Expr, Expr]]  # each weight and slope
    chord: Expr

    def terms(self, x: sympy.Symbol) -> list[Term]:
        before, after = x - self.ends[0], self.ends[1] - x
        r = sympy.sqrt(after / before if self.kind == "sf" else before / after)
        parts = [(weight, S.Zero, sympy.atan(slope * r)) for weight, slope in self.angles]
        parts.append((self.chord, -S(int(self.kind == "pdf")), sympy.sqrt(after * before)))
        return [Term(weight, power, S.Zero, 1, factor, x) for weight, power, factor in parts]


def bulk_form(ratio: sympy.Rational, scale: Expr, kind: Kind) -> Bulk:
    root, mass = sympy.sqrt(ratio), pi * min(ratio, S.One)
    ends = scale * (1 + ratio - 2 * root), scale * (1 + ratio + 2 * root)
    angles = [] if kind == "pdf" else [((1 + ratio) / mass, S.One)]
    if angles and ratio != 1:
        # The slope is sqrt(b / a), or for the sf its reciprocal.
        slope = (1 + ratio + (-2 if kind == "sf" else 2) * root) / abs(1 - ratio)
        angles.append((-abs(1 - ratio) / mass, slope))
    return Bulk(kind, ends, angles, (-1 if kind == "sf" else 1) / (2 * mass * scale))
