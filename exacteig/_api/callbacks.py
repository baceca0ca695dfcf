"""A user's function of an mpf, as a function of balls."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import mpmath
from flint import arb, ctx

from .._numbers.errors import PrecisionError
from .._numbers.exact import brief, exact
from .._numbers.matrices import rounding_unit
from .._numbers.precision import widened
from .._numbers.result import signed_parts
from .._numbers.rounding import Digits

_LOST_DIGITS = 3  # of those that a float has


def check_not_zero(digits: Digits, subject: str) -> None:
    """A quadrature is too costly to follow the precision all the way up."""
    if ctx.prec > 6 * digits.bits + 600:
        raise PrecisionError(f"no digits of this {subject} were confirmed; it may be exactly zero")


class BallFunction:
    """Its error is confirmed by a second call with more bits."""

    def __init__(self, function: Callable[[Any], Any], digits: Digits) -> None:
        if not callable(function):
            raise TypeError(f"f must be callable, not {brief(function)}")
        self.function, self.digits = function, digits

    def __call__(self, x: arb) -> arb:
        check_not_zero(self.digits, "mean")
        coarse, fine = (self._at(x, ctx.prec + extra) for extra in (0, 64))
        return fine + arb(0, (fine.mid() - coarse.mid()).abs_upper())

    def _at(self, x: arb, bits: int) -> arb:
        with mpmath.workprec(bits):
            point = mpmath.mpf(tuple(map(int, x.mid().man_exp())))
            value = self.function(point)
            unit = (
                rounding_unit(value) if isinstance(value, float) or hasattr(value, "dtype") else 0
            )
            if unit and self.digits.dps > (most := int(-math.log10(unit)) - _LOST_DIGITS):
                raise PrecisionError(
                    "f returned a float, which has too few digits; write it with mpmath's "
                    f"functions, or ask for dps={most} or less"
                )
            if isinstance(value, mpmath.mpf) and mpmath.isfinite(value):
                return arb(signed_parts(value))
            number = exact(int(value) if isinstance(value, bool) else value, "the value of f")
        if isinstance(number, float):
            raise ValueError(
                f"f must be finite inside the support, but f({mpmath.nstr(point, 8)}) is {number}"
            )
        return widened(arb(number), arb(4 * unit))
