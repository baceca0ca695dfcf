"""A Jacobi law with its odds x / (1 - x) multiplied by a factor, or taken as the variable."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from flint import arb, fmpq

from .._numbers.exact import log2_abs
from .._vocabulary import Kind
from .._weights.support import UNIT_INTERVAL, Support
from .law import Law, Values

if TYPE_CHECKING:
    from numpy import float64
    from numpy.random import Generator
    from numpy.typing import NDArray


def inner_point(x: fmpq, support: Support, factor: fmpq) -> fmpq:
    return UNIT_INTERVAL.from_odds(support.odds(x) / factor)


class OddsLaw(Law):
    """On the real line that is a shift by log factor, so exact points stay exact."""

    def __init__(self, inner: Law, support: Support, factor: fmpq) -> None:
        self.inner, self.support, self.factor = inner, support, factor
        self.proven, self.is_roughly_placed = inner.proven, inner.is_roughly_placed
        self.input_bits = inner.input_bits + factor.height_bits()
        self.scaling = inner.scaling
        self._shift = log2_abs(factor) * math.log(2)

    def _inner(self, x: fmpq) -> fmpq:
        return inner_point(x, self.support, self.factor)

    def _slope(self, x: fmpq) -> fmpq:
        point = self._inner(x)
        return point * (1 - point) / (x if self.support.upper is None else x * (1 - x))

    def values(self, x: fmpq) -> Values:
        cdf, sf, pdf = self.inner.values(self._inner(x))
        return Values(cdf, sf, pdf * self._slope(x))

    def guard_bits(self, x: fmpq, kind: Kind) -> int:
        return self.inner.guard_bits(self._inner(x), kind)

    def centre_and_width(self) -> tuple[float, float]:
        centre, width = self.inner.centre_and_width()
        return centre + self._shift, width

    def pass_seconds(self, bits: int) -> float:
        return self.inner.pass_seconds(bits)

    def order_at_end(self, upper: bool) -> fmpq | None:
        return self.inner.order_at_end(upper)

    def flat_density(self, upper: bool) -> fmpq | arb:
        return self.inner.flat_density(upper) * (self.factor if upper else 1 / self.factor)

    def is_negligible(self, x: fmpq, tail: Kind, bits: int) -> bool:
        extra = math.ceil(log2_abs(self._slope(x))) + 1 if tail == "pdf" else 0
        return self.inner.is_negligible(self._inner(x), tail, bits + extra)

    def is_costly(self, x: fmpq) -> bool:
        return self.inner.is_costly(self._inner(x))

    def with_noncentrality(self, omega: fmpq) -> Law:
        return OddsLaw(self.inner.with_noncentrality(omega), self.support, self.factor)

    def tail_loss(self, tail: Kind, depth: float) -> int:
        return self.inner.tail_loss(tail, depth)

    def sample(self, count: int, rng: Generator) -> NDArray[float64]:
        return self.support.floats_from_line(self.inner.sample_on_line(count, rng) + self._shift)
