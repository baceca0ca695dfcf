"""Moments and other means of any law, each by the best route that the law has."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Protocol, TypeVar, runtime_checkable

from flint import arb, ctx, fmpq

from .._numbers.errors import LimitError
from .._numbers.limits import check_work
from .law import Law
from .mapped import base_of
from .means.confirmed import confirmed_means
from .means.foresight import usual_seconds
from .means.powers import Power
from .means.proven import proven_means
from .survey import survey_of
from .variable import Variable

Number = TypeVar("Number", arb, fmpq)

# The highest moment that each statistic needs.
ORDERS = {"mean": 1, "var": 2, "std": 2, "skewness": 3, "kurtosis": 4}
_SHARED_ORDERS = 4

_needs_proof: ContextVar[bool] = ContextVar("exacteig moments must be proven", default=False)


@contextmanager
def proven_only() -> Iterator[None]:
    """Outside this block, a moment whose proof would pass a limit is confirmed instead."""
    token = _needs_proof.set(True)
    try:
        yield
    finally:
        _needs_proof.reset(token)


@runtime_checkable
class DerivesMoments(Protocol):
    """An engine that can give some moments without integrating its own density."""

    def derived_moment(self, order: fmpq) -> arb | None: ...


def has_moment(variable: Variable, order: fmpq) -> bool:
    """A power tail at infinity bounds the orders from above, and one at 0 from below."""
    support, upper = variable.support, order > 0
    is_open = support.upper is None if upper else support.lower == 0
    tail = variable.order_at_end(upper) if is_open and order else None
    return tail is None or abs(order) < tail


def can_prove_moments(law: Law) -> bool:
    """Proven values are not enough: an integral over them needs bounds on its tails."""
    return law.proven and (
        isinstance(law, DerivesMoments)
        or law.variable.tail_bounds() is not None
        or law.variable.rational_moment(_SHARED_ORDERS) is not None
    )


def raw_moment(law: Law, order: fmpq) -> arb:
    is_whole = order.q == 1 and order > 0
    known = law.variable.rational_moment(int(order)) if is_whole else None
    if not order or known is not None:
        return arb(fmpq(1) if known is None else known)
    if law.variable.is_even and is_whole and order.p % 2:
        return arb(0)
    if (derived := _derived_moment(law, order)) is not None:
        return derived
    if not is_whole or order > _SHARED_ORDERS:
        check_work(usual_seconds(law, order), "this moment", law.why_slow())
        return _power_means(law, fmpq(0), (order,))[0]
    n = int(order)
    origin, moments = _central_moments(law, n)
    terms = (math.comb(n, k) * moment * origin ** (n - k) for k, moment in enumerate(moments, 1))
    return sum(terms, arb(origin**n))


def statistic(law: Law, name: str) -> arb:
    """The statistic with this name in `ORDERS`. Its moments must be finite."""
    variable, orders = law.variable, range(1, ORDERS[name] + 1)
    if name == "mean":
        return raw_moment(law, fmpq(1))
    if name == "skewness" and variable.is_symmetric:
        return arb(0)
    if known := [moment for k in orders if (moment := variable.rational_moment(k)) is not None]:
        # Exact arithmetic, so that a skewness or kurtosis of zero is exactly zero.
        variance, numerator = map(arb, _spread_and_shape(known))
    else:
        derived = [ball for k in orders if (ball := _derived_moment(law, fmpq(k))) is not None]
        variance, numerator = _spread_and_shape(derived or _central_moments(law, len(orders))[1])
    if name in ("var", "std"):
        return variance if name == "var" else variance.sqrt()
    return numerator / variance.sqrt() ** ORDERS[name]


def expectation(law: Law, function: Callable[[fmpq], arb]) -> arb:
    base = base_of(law)
    return confirmed_means(base.law, lambda x: [function(base.point(x))], is_foreign=True)[0]


def _derived_moment(law: Law, order: fmpq) -> arb | None:
    return law.derived_moment(order) if isinstance(law, DerivesMoments) else None


def _central_moments(law: Law, count: int) -> tuple[fmpq, list[arb]]:
    """A point in the body, and the first moments about it."""
    check_work(usual_seconds(law), "this moment", law.why_slow())
    # The higher ones come at little cost, unless a heavy tail nearly rules them out.
    cheap = (k for k in range(count, _SHARED_ORDERS + 1) if has_moment(law.variable, fmpq(2 * k)))
    orders, origin = range(1, max(cheap, default=count) + 1), _origin(law)
    return origin, _power_means(law, origin, tuple(map(fmpq, orders)))[:count]


def _origin(law: Law) -> fmpq:
    """The centre; or an end of the support, if a nearly flat power tail holds most of the mass."""
    base, support = base_of(law), law.support
    centre = survey_of(base.law).centre
    for upper, end in ((False, support.lower), (True, support.upper)):
        order = law.variable.order_at_end(upper)
        if end is not None and order is not None and order < 1 and centre.tail(upper) > 0.9:
            return end
    return base.point(centre.x)


def _power_means(law: Law, origin: fmpq, orders: tuple[fmpq, ...]) -> list[arb]:
    if law.proven:
        try:
            return _proven_means(law, origin, orders, ctx.prec)
        except LimitError:
            if _needs_proof.get():
                raise
    base, powers = base_of(law), [Power(law.support, origin, order) for order in orders]

    def functions(x: fmpq) -> list[arb]:
        point = base.point(x)
        return [power.at(point) for power in powers]

    def slopes(x: fmpq) -> list[arb]:
        point = base.point(x)
        pace = base.stretch(x) * base.law.support.slope(x) / law.support.slope(point)
        return [power.slope(point) * (-pace if base.reverses else pace) for power in powers]

    return confirmed_means(base.law, functions, slopes=slopes if law.is_slow else None)


@lru_cache(maxsize=32)
def _proven_means(law: Law, origin: fmpq, orders: tuple[fmpq, ...], precision: int) -> list[arb]:
    bounds = law.variable.tail_bounds()
    assert bounds is not None and precision == ctx.prec
    return proven_means(law, bounds, [Power(law.support, origin, order) for order in orders])


def _spread_and_shape(moments: Sequence[Number]) -> tuple[Number, Number]:
    """The variance and the last cumulant, from the moments 1 to 2, 3 or 4 about any origin."""
    cumulants: dict[int, Number] = {}
    for n, cumulant in enumerate(moments, 1):
        for k in range(1, n):
            cumulant = cumulant - cumulants[k] * moments[n - k - 1] * math.comb(n - 1, k - 1)
        cumulants[n] = cumulant
    return cumulants[2], cumulants[len(moments)]
