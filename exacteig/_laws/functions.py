"""cdf, sf, pdf and their logarithms of any law, from an exact point to a rounded result."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, cast

from flint import arb, ctx, fmpq

from .._numbers.algebraic import Real, ball
from .._numbers.exact import Extended, whole_bits
from .._numbers.precision import (
    MOST_BITS,
    Accuracy,
    midpoint,
    power_of_two,
    refine,
    working_precision,
)
from .._numbers.rounding import UNDERFLOW_BITS, Double, Rounding
from .._vocabulary import Kind
from .law import OTHER_TAIL, BallLaw, Law, Values
from .off_axis import off_axis

# Below this many guard bits a full pass is as cheap as the search for a shortcut.
SHORTCUT_GUARD = 1000


class _LogOfZero(Exception):
    pass


class _Flat(NamedTuple):
    """The density has a finite, positive limit at this end."""

    upper: bool


def rounded(
    compute: Callable[[], arb], target: Rounding, guard: int = 0, input_bits: int = 0
) -> Any:
    return refine(compute, cast(Any, target), guard, input_bits)


def length_of(law: Law, *numbers: Real) -> int:
    """The bits of everything that a result depends on."""
    return law.variable.input_bits + sum(number.height_bits() for number in numbers)


def rounded_exact(value: Extended, target: Rounding) -> Any:
    if isinstance(value, float):
        return target.special(value)
    return rounded(lambda: arb(value), target, input_bits=value.height_bits())


def function_value(law: Law, function: str, point: Extended, scale: Real, target: Rounding) -> Any:
    """The function of `scale` times a variable that has this law."""
    kind = cast(Kind, function.removeprefix("log"))
    logarithm = kind != function
    x = point if isinstance(point, float) else unscaled(point, scale, law.support.upper)
    known = limiting_value(law, kind, x)
    if isinstance(known, _Flat):
        return _flat_density(law, known.upper, logarithm, scale, target)
    if known is not None:
        return _rounded_log(known, target) if logarithm else rounded_exact(known, target)
    assert isinstance(x, fmpq)

    guard = law.guard_bits(x, OTHER_TAIL.get(kind, kind)) if logarithm else 0
    guard = max(guard, law.guard_bits(x, kind))
    is_exact = isinstance(scale, fmpq) or not x
    if guard > SHORTCUT_GUARD or law.is_costly(x):
        shortcut = _saturated_value(law, kind, logarithm, x, scale, target)
        if shortcut is not None:
            return shortcut

    def compute() -> arb:
        values = law.values_for(x, kind) if is_exact else _values_near(law, point, scale, kind)
        if not logarithm:
            return values.pdf / ball(scale) if kind == "pdf" else values.of(kind)
        if values.of(kind).is_zero():
            raise _LogOfZero
        return (values.pdf / ball(scale)).log() if kind == "pdf" else values.log(kind)

    try:
        return rounded(
            compute,
            target,
            2 * guard + target.bits if isinstance(law, BallLaw) and not is_exact else guard,
            length_of(law, x, scale),
        )
    except _LogOfZero:
        return target.special(-math.inf)


def _values_near(law: Law, scaled: Extended, scale: Real, kind: Kind) -> Values:
    """A pass at an irrational point. Cauchy's estimate covers the step from a rational one."""
    if isinstance(law, BallLaw):
        return law.values(scaled / ball(scale))
    with working_precision(min(3 * ctx.prec, MOST_BITS)):
        x = scaled / ball(scale)
    point, support, scaling = midpoint(x), law.support, law.variable.scaling
    if not (scaling or law.proven):  # the step is the cube of a rounding
        return law.values_for(point, kind)
    ends = (end for end in (support.lower, support.upper) if end is not None)
    room = min([abs(point) or fmpq(1), *(abs(point - end) for end in ends)])
    radius = room / 2**ctx.prec
    bound = scaling and off_axis(scaling, support, point - 2 * radius, point + 2 * radius, radius)
    if not bound or not x.rad() < radius:
        return Values(arb("nan"), arb("nan"), arb("nan"))
    cdf, sf, pdf = law.values_for(point, kind)
    tail: Kind = "cdf" if cdf < sf else "sf"
    greatest = bound.of(law.values_for(bound.right if tail == "cdf" else bound.left, kind).of(tail))
    step = arb(0, (greatest * x.rad() / radius).upper())
    return Values(cdf + step, sf + step, pdf + 2 * step / radius)


def unscaled(point: fmpq, scale: Real, upper: fmpq | None) -> fmpq:
    """point / scale. For an irrational scale, a near rational on the same side of each end."""
    if isinstance(scale, fmpq):
        return point / scale
    if upper is None or 2 * point < scale.near:
        return point / scale.near
    return upper + midpoint(refine(lambda: point / scale.ball() - upper, Accuracy(120)))


def limiting_value(law: Law, kind: Kind, x: Extended) -> Extended | _Flat | None:
    """The value at NaN, at an end of the support or beyond it; None inside."""
    lower, upper = law.support.lower, law.support.upper
    if isinstance(x, float):
        if math.isnan(x):
            return x
        beyond_upper, on_end = x > 0, False
    elif lower is not None and x <= lower:
        beyond_upper, on_end = False, x == lower
    elif upper is not None and x >= upper:
        beyond_upper, on_end = True, x == upper
    else:
        return None
    if kind != "pdf":
        return fmpq(int(beyond_upper == (kind == "cdf")))
    order = law.variable.order_at_end(beyond_upper) if on_end else None
    if order is None or order > 1:
        return fmpq(0)
    return math.inf if order < 1 else _Flat(beyond_upper)


def _flat_density(law: Law, upper: bool, logarithm: bool, scale: Real, target: Rounding) -> Any:
    def compute() -> arb:
        density = arb(
            law.variable.flat_density(upper) / (scale if isinstance(scale, fmpq) else scale.ball())
        )
        return density.log() if logarithm else density

    return rounded(compute, target, 0, length_of(law, scale))


def _rounded_log(value: Extended, target: Rounding) -> Any:
    if isinstance(value, float):
        return target.special(value)
    if not value:
        return target.special(-math.inf)
    return rounded(lambda: arb(value).log(), target, input_bits=value.height_bits())


def saturated(is_below: Callable[[int], bool], complement: bool, target: Rounding) -> Any:
    """A probability, or its complement, where `is_below(bits)` proves it too small to show."""
    if not complement:
        return 0.0 if isinstance(target, Double) and is_below(UNDERFLOW_BITS) else None
    half = power_of_two(-target.bits - 17)
    return rounded(lambda: 1 - arb(half, half), target) if is_below(target.bits + 16) else None


def _saturated_value(
    law: Law, kind: Kind, logarithm: bool, x: fmpq, scale: Real, target: Rounding
) -> Any:
    def is_negligible(part: Kind, bits: int) -> bool:
        if isinstance(scale, fmpq):
            return law.is_negligible(x, part, bits + (part == "pdf") * (whole_bits(1 / scale) + 1))
        # x is only near the point, so a tail is judged a little further in.
        room = abs(x) if law.support.upper is None else min(x, 1 - x)
        return part != "pdf" and law.is_negligible(
            x + room / (2**64 if part == "cdf" else -(2**64)), part, bits
        )

    if kind == "pdf":
        return None if logarithm else saturated(partial(is_negligible, kind), False, target)
    own, other = (partial(is_negligible, tail) for tail in (kind, OTHER_TAIL[kind]))
    if logarithm:
        return None if saturated(other, False, target) is None else -0.0
    near_one = saturated(other, True, target)
    return saturated(own, False, target) if near_one is None else near_one
