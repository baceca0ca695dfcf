"""Moments of any law, by the trapezoidal rule after a double-exponential change of variable."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from typing import TypeVar

from flint import arb, ctx, fmpq

from .._numbers.errors import PrecisionError
from .._numbers.limits import check_work
from .._numbers.precision import power_of_two, working_precision
from .._numbers.progress import tracked
from .law import HEADROOM, Law

Number = TypeVar("Number", arb, fmpq)

# The highest moment that each statistic needs.
ORDERS = {"mean": 1, "var": 2, "std": 2, "skewness": 3, "kurtosis": 4}

_MOST_HALVINGS = 14
# u = centre + width * _STRETCH * sinh(t / _STRETCH): even spacing in the body, wide in the tails.
_STRETCH = 4


def raw_moment(law: Law, order: int) -> arb:
    known = fmpq(1) if order == 0 else law.rational_moment(order)
    if known is not None:
        return arb(known)
    return _integrals(law, arb(0), (0, order))[1]


def statistic(law: Law, name: str) -> arb:
    if name == "mean":
        return raw_moment(law, 1)
    orders = range(ORDERS[name] + 1)
    known = [moment for k in orders if (moment := law.rational_moment(k)) is not None]
    if known:
        # Exact arithmetic, so that a skewness or kurtosis of zero is exactly zero.
        variance, numerator = map(arb, _spread_and_shape(known))
    else:
        origin = law.from_base(_grid(law).node(0.0)[0]).mid()
        variance, numerator = _spread_and_shape(_integrals(law, origin, orders))
    if name in ("var", "std"):
        return variance if name == "var" else variance.sqrt()
    return numerator / variance.sqrt() ** ORDERS[name]


def _spread_and_shape(moments: Sequence[Number]) -> tuple[Number, Number]:
    """The variance and the last cumulant, from the moments 0 to 2, 3 or 4 about any origin."""
    cumulants: dict[int, Number] = {}
    for n in range(1, len(moments)):
        cumulant = moments[n]
        for k in range(1, n):
            cumulant = cumulant - cumulants[k] * moments[n - k] * math.comb(n - 1, k - 1)
        cumulants[n] = cumulant
    return cumulants[2], cumulants[len(moments) - 1]


class _Grid:
    """The nodes of one law at one precision. Every moment reuses them."""

    def __init__(self, law: Law, precision: int) -> None:
        self.law, self.precision = law, precision
        self.centre, self.width = law.centre_and_width()
        self._nodes: dict[float, tuple[arb, arb]] = {}

    def node(self, t: float) -> tuple[arb, arb]:
        """x(t), and the density in t."""
        if t not in self._nodes:
            with working_precision(self.precision):
                sinh, cosh = (arb(t) / _STRETCH).sinh_cosh()
                x = self.law.point_at(self.centre + _STRETCH * sinh * self.width)
                pdf = self.law.accurate_values(x, self.precision - HEADROOM + 4, "pdf").pdf
                self._nodes[t] = arb(x), pdf * self.law.support.slope(x) * cosh * self.width
        return self._nodes[t]


_kept_grid = lru_cache(maxsize=16)(_Grid)


def _grid(law: Law, order: int = 0) -> _Grid:
    nodes = 3 * ctx.prec * (1 + min(order, 10**100) / 100)
    check_work(nodes * law.base_law.pass_seconds(ctx.prec), "this moment")
    return _kept_grid(law.base_law, ctx.prec)


def _integrals(law: Law, origin: arb, orders: Sequence[int]) -> list[arb]:
    """The means of (x - origin)^k. `orders` starts with 0, whose integral must come out as 1.

    The step is halved until two rules agree within a tolerance. Their difference is about the
    error of the coarser one, so that tolerance is a safe radius for the finer.
    """
    grid = _grid(law, max(orders))
    tolerance = power_of_two(HEADROOM - ctx.prec)
    sums, sizes = [arb(0)] * len(orders), [arb(0)] * len(orders)

    def add_node(t: float) -> list[arb]:
        x, density = grid.node(t)
        offset = law.from_base(x) - origin
        terms = [
            math.prod([offset] * k, start=density) if k < 5 else density * offset**k for k in orders
        ]
        for index, term in enumerate(terms):
            sums[index] += term
            sizes[index] += abs(term.mid())
        return [abs(term.mid()) for term in terms]

    def reach(direction: int, previous: list[arb]) -> int:
        for t in count(direction, direction):
            terms = add_node(t)
            if all(
                term <= before and term * 256 <= tolerance * size
                for term, before, size in zip(terms, previous, sizes, strict=True)
            ):
                break
            previous = terms
        return t

    seconds = law.base_law.pass_seconds(ctx.prec)
    at_centre = add_node(0.0)
    first, last = reach(-1, at_centre), reach(1, at_centre)
    for halvings in range(1, _MOST_HALVINGS):
        step, nodes = 2.0**-halvings, (last - first) << (halvings - 1)
        check_work(2 * nodes * seconds, "this moment")
        coarse = [total * 2 * step for total in sums]
        for index in tracked(range(nodes), nodes, "nodes"):
            add_node(first + (2 * index + 1) * step)
        fine = [total * step for total in sums]
        allowed = [tolerance * size * step for size in sizes]
        if abs(fine[0].mid() - 1) <= tolerance and all(
            abs(new.mid() - old.mid()) <= error
            for new, old, error in zip(fine, coarse, allowed, strict=True)
        ):
            return [new + arb(0, error.upper()) for new, error in zip(fine, allowed, strict=True)]
    raise PrecisionError("the quadrature for this moment did not settle")
