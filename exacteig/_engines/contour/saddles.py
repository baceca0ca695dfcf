"""Where the paths should cross the real axis, and on what scale rho changes there."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import arb, fmpq

from ..._numbers.caching import cached_property
from ..._numbers.precision import binary_exponent
from .rho import Rho, float_rates

_HALVINGS = 26
_THIRD = fmpq(1, 3)  # unlike `root`, this power can be taken of 0


class Frame(NamedTuple):
    """A path's points are origin + unit * offset, so that its offsets are ordinary floats."""

    origin: arb
    unit: arb


class Axis:
    """The real axis from L to the first y_i, by the logarithm t of the odds of its points.

    Slopes are taken in log(u - end) if Z has a finite end, and otherwise in u. Either way the
    slope of log rho is convex in u, so it has one minimum.
    """

    def __init__(self, rho: Rho) -> None:
        self._rho, self._gaps = rho, rho.spread.summary
        self._powers = dict(rho.powers)
        self._halvings = _HALVINGS
        if rho.start is None:  # left of this floor, the slope is positive and falls
            reach = (abs(rho.polynomial[1]) * 2).sqrt().mid()  # of a cubic's own saddles
            self._floor = rho.first.min(arb(0)) - 2 * math.sqrt(1 + self._gaps.counts.sum())
            self._floor -= 2 * reach
            self._halvings += 2 * max(binary_exponent(reach), 0)
        else:
            # A factor (u / (1 + u))^(1/2) gives rho a peak also where it has no power of u.
            self._floor = arb(rho.start)
            for point, extra in ((0, 0.5), (-1, -0.5)):
                self._powers[point] = self._powers.get(point, arb(0)) + extra
        if rho.z_end is not None and rho.beta == 2:
            # Where rho is flat, Cauchy's kernel alone makes it pay to keep the paths far apart.
            self._powers[rho.z_end] -= 0.5

    @cached_property
    def _middle(self) -> fmpq:
        def is_past(u: arb) -> bool:
            return bool(self._slopes(u, 2)[1] > 0)

        return self._sign_change(is_past, fmpq(0), -1 if is_past(self._point(fmpq(0))) else 1)

    @cached_property
    def inwardness(self) -> float:
        """The least slope on its natural scale: how far x lies inside the spectrum's edge.

        It is -s / 2^(2/3) where the law is near Tracy-Widom's at s.
        """
        first, _, third = self._slopes(self._point(self._middle), 3)
        return max(-1e100, min(float(first / abs(third) ** _THIRD), 1e100))

    def frames(self) -> tuple[Frame, Frame]:
        """For Z and for U: at the two zeros of the slope, or else both at its minimum."""
        left = right = self._middle
        if self.inwardness < 0:
            left = self._sign_change(lambda u: not self._derivative(u, 1) > 0, left, -1)
            right = self._sign_change(lambda u: self._derivative(u, 1) > 0, right, 1)
        return self._frame(left), self._frame(right)

    def _point(self, t: fmpq) -> arb:
        return (self._floor + (self._rho.first - self._floor) / (1 + arb(-t).exp())).mid()

    def _stretch(self, u: arb) -> arb:
        """du over the step of the variable in which slopes are taken."""
        return arb(1) if self._rho.z_end is None else u - self._rho.z_end

    def _slopes(self, u: arb, count: int) -> list[arb]:
        """The first derivatives in that variable, each over (order - 1)!."""
        stretch = self._stretch(u)
        slopes = [self._derivative(u, order) * stretch**order for order in range(1, count + 1)]
        if self._rho.z_end is not None:
            slopes[2:] = [third + (slopes[0] + 3 * slopes[1]) / 2 for third in slopes[2:]]
            slopes[1] += slopes[0]
        return [slope.mid() for slope in slopes]  # a ball round 0 would have no root

    def _derivative(self, u: arb, order: int) -> arb:
        """Of log rho, over (order - 1)!."""
        rho, polynomial = self._rho, self._rho.polynomial
        for _ in range(order):
            polynomial = polynomial.derivative()
        singular = sum(power / (u - point) ** order for point, power in self._powers.items())
        if rho.pole:
            singular += order * rho.pole / u ** (order + 1)
        room = rho.first - u
        product = float(float_rates(rho, u, room, self._gaps) ** order @ self._gaps.counts)
        total = polynomial(u) / math.factorial(order - 1) - (-1) ** order * singular
        return arb(total + product / 2 / room**order).mid()

    def _sign_change(self, is_past: Callable[[arb], bool], start: fmpq, direction: int) -> fmpq:
        """The t at which `is_past` turns true, on the side of `start` that `direction` names."""

        def holds(t: fmpq) -> bool:
            u = self._point(t)  # a long step may land on an end, by rounding
            return not u < self._rho.first or (u > self._floor and is_past(u))

        near, step = start, fmpq(direction, 4)
        while holds(near + step) != (direction > 0):
            near, step = near + step, 2 * step
        low, high = sorted((near, near + step))
        while (high - low) * 2**self._halvings > 1:
            middle = (low + high) / 2
            low, high = (low, middle) if holds(middle) else (middle, high)
        return low

    def _frame(self, t: fmpq) -> Frame:
        u = self._point(t)
        _, second, third = map(abs, self._slopes(u, 3))
        inverse = ((second.sqrt() + third**_THIRD) / self._stretch(u)).max(
            1 / (self._rho.first - u)
        )
        if self._rho.start is not None:
            inverse = inverse.max(1 / (u - self._floor))
        return Frame(u, (1 / inverse).mid())
