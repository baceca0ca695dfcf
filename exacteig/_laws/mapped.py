"""The law of a monotone function of another law's variable."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from flint import arb, fmpq

from .._numbers.precision import midpoint, working_precision
from .._vocabulary import Kind
from .._weights.support import Support
from .law import OTHER_TAIL, BallLaw, Law, Values

if TYPE_CHECKING:
    from numpy import float64
    from numpy.random import Generator
    from numpy.typing import NDArray

# Gives (centre, spread) at the working precision.
Placement = Callable[[], tuple[arb, arb]]

_ROUGH_BITS = 128


class MappedLaw(BallLaw):
    """X on `support`, whose image on the real line is centre + spread * S. Spread has a sign."""

    def __init__(self, inner: BallLaw, support: Support, placement: Placement, reverses: bool):
        self.inner, self.support = inner, support
        self.placement, self.reverses = placement, reverses

    def _to_inner(self, x: fmpq | arb) -> arb:
        centre, spread = self.placement()
        return (self.support.to_line(x) - centre) / spread

    def _from_inner(self, s: arb) -> arb:
        centre, spread = self.placement()
        return self.support.from_line(centre + spread * s)

    def values(self, x: fmpq | arb) -> Values:
        cdf, sf, pdf = self.inner.values(self._to_inner(x))
        pdf /= abs(self.placement()[1]) * self.support.slope(x)
        return Values(sf, cdf, pdf) if self.reverses else Values(cdf, sf, pdf)

    def guard_bits(self, x: fmpq, kind: Kind) -> int:
        with working_precision(_ROUGH_BITS):
            s = midpoint(self._to_inner(x))
        return 8 + self.inner.guard_bits(s, OTHER_TAIL.get(kind, kind) if self.reverses else kind)

    def centre_and_width(self) -> tuple[float, float]:
        return self.inner.centre_and_width()

    def pass_seconds(self, bits: int) -> float:
        return self.inner.pass_seconds(bits)

    def ends(self) -> tuple[arb | None, arb | None]:
        lower, upper = (
            own if end is None else self._from_inner(end)
            for own, end in zip(
                super().ends(), self.inner.ends()[:: -1 if self.reverses else 1], strict=True
            )
        )
        return lower, upper

    @property
    def base_law(self) -> Law:
        return self.inner.base_law

    @property
    def reverses_base(self) -> bool:
        return self.reverses != self.inner.reverses_base

    def from_base(self, x: arb) -> arb:
        return self._from_inner(self.inner.from_base(x))

    def sample(self, count: int, rng: Generator) -> NDArray[float64]:
        with working_precision(_ROUGH_BITS):
            centre, spread = map(float, self.placement())
        return self.support.floats_from_line(centre + spread * self.inner.sample(count, rng))
