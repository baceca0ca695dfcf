"""An interval mapped onto the real line, and the doubles around an exact number."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from flint import arb, fmpq


class Line(NamedTuple):
    """u is x, or the logarithm of its distance to each finite end, less `centre`, over `width`."""

    lower: arb | None
    upper: arb | None
    centre: arb = arb(0)
    width: arb = arb(1)

    def place(self, x: arb) -> arb:
        if self.lower is None:
            image = x if self.upper is None else -(self.upper - x).log()
        else:
            image = ((x - self.lower) / (1 if self.upper is None else self.upper - x)).log()
        return (image - self.centre) / self.width

    def point(self, u: arb | float) -> arb:
        image = self.centre + self.width * u
        if self.lower is None:
            return image if self.upper is None else self.upper - (-image).exp()
        if self.upper is None:
            return self.lower + image.exp()
        return self.lower + (self.upper - self.lower) / (1 + (-image).exp())

    def slope(self, x: arb) -> arb:
        """dx/du."""
        rates = [1 / abs(x - end) for end in self.ends]
        return self.width / sum(rates, arb(0)) if rates else self.width

    @property
    def ends(self) -> list[arb]:
        """The finite ones."""
        return [end for end in (self.lower, self.upper) if end is not None]


def rational(x: float) -> fmpq:
    return fmpq(*x.as_integer_ratio())


def nearest(x: fmpq) -> float:
    try:
        return float(Fraction(int(x.p), int(x.q)))
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def after(x: float) -> float:
    return math.nextafter(x, math.inf)


def before(x: float) -> float:
    return math.nextafter(x, -math.inf)


def first_above(x: fmpq) -> float:
    near = nearest(x)
    is_above = near > 0 if math.isinf(near) else rational(near) > x
    return near if is_above else after(near)


def last_below(x: fmpq) -> float:
    return -first_above(-x) + 0.0
