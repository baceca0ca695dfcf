"""The extreme eigenvalues' laws and the interval probabilities, on the ladder."""

from __future__ import annotations

from bisect import bisect_right
from functools import partial
from typing import Any

from flint import ctx, fmpq

from ..._numbers.limits import check_work
from ..._numbers.precision import power_of_two, working_precision
from ..._numbers.rounding import Rounding
from ..._vocabulary import Kind
from ..._weights import Spectrum
from ..extreme import ExtremeLaw
from ..functions import SHORTCUT_GUARD, rounded, saturated
from ..law import Values
from .cost import far_loss, loss_at_depth, pass_seconds, squeeze_loss, steady_loss
from .recurrence import Confinement, Interval, confine

# A corner squeezed by this many bits is cheap, and all but certain to leave the interval.
_CORNER_LOSS = 600


class LadderLaw(ExtremeLaw):
    proven = True

    def __init__(self, spectrum: Spectrum, largest: bool) -> None:
        super().__init__(spectrum, largest)
        self._steady_loss = steady_loss(spectrum)
        self._confined: Kind = "cdf" if largest else "sf"

    def _interval(self, x: fmpq) -> Interval:
        return Interval(None, x) if self.largest else Interval(x, None)

    def values(self, x: fmpq) -> Values:
        inside, outside, density = _checked_pass(self.spectrum, self._interval(x))
        return (
            Values(inside, outside, density) if self.largest else Values(outside, inside, density)
        )

    def guard_bits(self, x: fmpq, kind: Kind) -> int:
        squeezed = squeeze_loss(self.spectrum, self._interval(x))
        # A probability near 1 needs no digits of the tiny tail beside it.
        near_one = kind == self._confined and (x > 0) == self.largest and not squeezed
        return self._steady_loss + squeezed + (0 if near_one else far_loss(self.spectrum, x))

    def pass_seconds(self, bits: int) -> float:
        return pass_seconds(self.spectrum, 1, bits)

    def tail_loss(self, tail: Kind, depth: float) -> int:
        return loss_at_depth(self.spectrum, depth) if tail == self._confined else 0

    def is_negligible(self, x: fmpq, tail: Kind, bits: int) -> bool:
        return tail == self._confined and _rarely_inside(self.spectrum, self._interval(x), bits)


def _rarely_inside(spectrum: Spectrum, interval: Interval, bits: int) -> bool:
    """A corner's eigenvalues interlace the matrix's, so it is confined at least as often."""
    affordable = bisect_right(
        range(1, spectrum.size),
        _CORNER_LOSS,
        key=lambda size: squeeze_loss(spectrum.corner(size), interval),
    )
    corner = spectrum.corner(max(1, affordable))
    with working_precision(2 * _CORNER_LOSS):
        return _checked_pass(corner, interval).inside < power_of_two(-bits)


def interval_probability(
    spectrum: Spectrum, interval: Interval, inside: bool, target: Rounding
) -> Any:
    """The probability that all eigenvalues lie between two walls, or that some do not."""
    guard = steady_loss(spectrum) + squeeze_loss(spectrum, interval)
    if guard > SHORTCUT_GUARD:
        shortcut = saturated(partial(_rarely_inside, spectrum, interval), not inside, target)
        if shortcut is not None:
            return shortcut
    if not inside:
        guard += min(far_loss(spectrum, wall) for wall in interval.walls)
    return rounded(
        lambda: _checked_pass(spectrum, interval)[0 if inside else 1],
        target,
        guard,
        interval.height,
    )


def _checked_pass(spectrum: Spectrum, interval: Interval) -> Confinement:
    seconds = pass_seconds(spectrum, len(interval.walls), ctx.prec)
    check_work(seconds, "this value")
    return confine(spectrum, interval)
