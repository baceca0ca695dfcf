"""The kinds of support, each with a smooth increasing map onto the real line."""

from __future__ import annotations

from flint import arb, fmpq

from .limits import exceeded, limit
from .precision import midpoint


class Support:
    """The real line, mapped by u = x. None stands for an infinite end."""

    lower: fmpq | None = None
    upper: fmpq | None = None

    def to_line(self, x: fmpq | arb) -> arb:
        return arb(x)

    def from_line(self, u: arb) -> arb:
        return u

    def slope(self, x: fmpq | arb) -> arb:
        """dx/du."""
        return arb(1)

    def greatest_slope(self, left: arb, right: arb) -> arb:
        """The greatest dx/du, for u from left to right."""
        return arb(1)

    def swelling(self, left: arb, right: arb, height: arb) -> arb:
        """A bound on |x(u + iy)| / x(u), and on that of 1 - x, over a box of height below pi."""
        return arb(1)

    def odds(self, x: fmpq) -> fmpq:
        """exp(u), on a support that begins at 0."""
        return x

    def from_odds(self, t: fmpq) -> fmpq:
        return t

    def point_near(self, u: arb) -> fmpq:
        """An exact point inside the support whose image is u to the working precision."""
        self.check_reach(u)
        return self._point_near(u)

    def check_reach(self, u: arb) -> None:
        if self.lower is not None and abs(u) > 10 * limit("exponent"):
            raise exceeded("exponent", "this needs a point with too large a decimal exponent")

    def _point_near(self, u: arb) -> fmpq:
        return midpoint(self.from_line(u))


class HalfLine(Support):
    """(0, inf), mapped by u = log x."""

    lower = fmpq(0)

    def to_line(self, x: fmpq | arb) -> arb:
        return arb(x).log()

    def from_line(self, u: arb) -> arb:
        return u.exp()

    def slope(self, x: fmpq | arb) -> arb:
        return arb(x)

    def greatest_slope(self, left: arb, right: arb) -> arb:
        return right.exp()


class UnitInterval(Support):
    """(0, 1), mapped by u = log(x / (1 - x))."""

    lower = fmpq(0)
    upper = fmpq(1)

    def to_line(self, x: fmpq | arb) -> arb:
        return (arb(x) / arb(1 - x)).log()

    def from_line(self, u: arb) -> arb:
        return 1 / (1 + (-u).exp())

    def slope(self, x: fmpq | arb) -> arb:
        return arb(x) * arb(1 - x)

    def greatest_slope(self, left: arb, right: arb) -> arb:
        nearest_zero = left.max(-right).max(arb(0))
        return 1 / (2 * (nearest_zero / 2).cosh()) ** 2

    def swelling(self, left: arb, right: arb, height: arb) -> arb:
        return (1 - 4 * self.greatest_slope(left, right) * (height / 2).sin() ** 2).rsqrt()

    def odds(self, x: fmpq) -> fmpq:
        return x / (1 - x)

    def from_odds(self, t: fmpq) -> fmpq:
        return t / (1 + t)

    def _point_near(self, u: arb) -> fmpq:
        # Near 1 it is the distance to 1 that must keep its digits.
        return 1 - midpoint(self.from_line(-u)) if u > 0 else midpoint(self.from_line(u))


class Stretched(Support):
    """start + length * x, for x on the half line or in the unit interval."""

    def __init__(self, base: Support, start: fmpq, length: fmpq) -> None:
        self.base, self.start, self.length = base, start, length
        self.lower, self.upper = start, None if base.upper is None else start + length

    def to_line(self, x: fmpq | arb) -> arb:
        return self.base.to_line((x - self.start) / self.length)

    def from_line(self, u: arb) -> arb:
        return self.base.from_line(u) * self.length + self.start

    def slope(self, x: fmpq | arb) -> arb:
        return self.base.slope((x - self.start) / self.length) * self.length

    def _point_near(self, u: arb) -> fmpq:
        return self.start + self.length * self.base.point_near(u)


REAL_LINE, HALF_LINE, UNIT_INTERVAL = Support(), HalfLine(), UnitInterval()
