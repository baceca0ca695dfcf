"""The probability that all eigenvalues lie between two walls, from any engine."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from flint import arb, fmpq

from .._numbers.precision import midpoint, working_precision
from .._numbers.rounding import Rounding
from .._numbers.support import Support
from .functions import SHORTCUT_GUARD, rounded, saturated


class Interval(NamedTuple):
    """Bounds strictly inside the support. None leaves that side free; at most one is None."""

    lo: fmpq | None
    hi: fmpq | None

    @property
    def walls(self) -> list[fmpq]:
        lo, hi = self
        if hi is None:
            return [] if lo is None else [lo]
        return [hi] if lo is None else [hi, lo]


class IntervalLaw(ABC):
    input_bits = 0  # the length of the parameters

    @abstractmethod
    def probabilities(self, interval: Interval) -> tuple[arb, arb]:
        """The chances that every eigenvalue is inside, and that some are not."""

    @abstractmethod
    def guard_bits(self, interval: Interval, inside: bool) -> int:
        """About how many bits a pass loses in the chance of being inside, or in its complement."""

    def is_negligible(self, interval: Interval, bits: int) -> bool:
        """True only if a shortcut proves the chance of being inside to be below 2^-bits."""
        return False


def interval_probability(
    law: IntervalLaw, interval: Interval, inside: bool, target: Rounding
) -> Any:
    if (shortcut := _saturated(law, interval, inside, target)) is not None:
        return shortcut
    return rounded(
        lambda: law.probabilities(interval)[0 if inside else 1],
        target,
        law.guard_bits(interval, inside),
        law.input_bits + sum(wall.height_bits() for wall in interval.walls),
    )


def probability_between(
    law: IntervalLaw,
    ends: Callable[[], tuple[arb, arb]],
    wall: Callable[[fmpq], fmpq],
    support: Support,
    inside: bool,
    target: Rounding,
) -> Any:
    """For irrational ends. The chance lies between those of a shorter and a longer interval."""

    def brackets() -> tuple[Interval, Interval] | None:
        points = [midpoint(side) for end in ends() for side in (end.lower(), end.upper())]
        if points[1] >= points[2] or (support.upper is not None and points[3] >= support.upper):
            return None
        outer_lo, inner_lo, inner_hi, outer_hi = map(wall, points)
        return Interval(inner_lo, inner_hi), Interval(outer_lo, outer_hi)

    def compute() -> arb:
        if not (intervals := brackets()):
            return arb("nan")
        inner, outer = (law.probabilities(interval)[0 if inside else 1] for interval in intervals)
        return inner.union(outer)

    with working_precision(128):
        if not (rough := brackets()):
            return rounded(compute, target, 64, law.input_bits)
    if (shortcut := _saturated(law, rough[1], inside, target)) is not None:
        return shortcut
    return rounded(compute, target, 64 + law.guard_bits(rough[1], inside), law.input_bits)


def _saturated(law: IntervalLaw, interval: Interval, inside: bool, target: Rounding) -> Any:
    if law.guard_bits(interval, True) <= SHORTCUT_GUARD:
        return None
    return saturated(partial(law.is_negligible, interval), not inside, target)
