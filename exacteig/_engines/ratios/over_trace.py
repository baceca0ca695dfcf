"""The largest eigenvalue over the trace, for three or more eigenvalues."""

from __future__ import annotations

import math

from flint import arb, fmpq

from ..._laws.law import Values
from ..._numbers.caching import cached_property
from ..._numbers.exact import clamped_float, log2_abs, whole_bits
from ..._numbers.limits import operation_seconds
from ..._vocabulary import Kind
from ..._weights import Spectrum
from ..ladder.poles import across_pole, is_on_pole
from .inversion import Inversion
from .law import IntegralRatioLaw


class OverTraceLaw(IntegralRatioLaw):
    def __init__(self, spectrum: Spectrum) -> None:
        super().__init__(spectrum, over_trace=True)

    @cached_property
    def _usual(self) -> float:
        """About the median."""
        size = self.spectrum.size
        t = math.exp(self.largest.centre_and_width()[0]) / clamped_float(self.d / self.k)
        return min(max(t, (1 + 1 / math.sqrt(self.d / size)) / size), 0.8)

    def centre_and_width(self) -> tuple[float, float]:
        t, least = self._usual, 1 / self.spectrum.size
        stretch = t * (1 - least) / ((t - least) * (1 - t))
        return math.log((t - least) / (1 - t)), min(
            0.5, self.largest.centre_and_width()[1] * stretch
        )

    @cached_property
    def _least_order(self) -> float:
        size = self.spectrum.size
        best = int((size + clamped_float(self.d / self.k) / size) / 4)
        return min(clamped_float(self.kink_order(min(max(j, 1), size))) for j in (best, best + 1))

    def kinks(self, bits: int) -> list[fmpq]:
        size = self.spectrum.size
        if self._least_order > bits / 4:
            return []
        return [
            fmpq(1, j)
            for j in range(size, 0, -1)
            if j in (1, size) or self.kink_order(j) < bits // 3
        ]

    def depth(self, x: fmpq) -> float:
        """That of the lower tail, where it is a power; the upper tail cancels nothing."""
        least = fmpq(1, self.spectrum.size)
        nearness = math.log2(self._usual - float(least)) - log2_abs(x - least)
        return max(0.0, nearness - 1) * clamped_float(self.order_at_end(False))

    def _nodes(self, x: fmpq, bits: int) -> tuple[float, float]:
        """What each route costs, in complex passes."""
        terms = min(math.ceil(1 / clamped_float(x)) - 1, self.spectrum.size - 1)
        by_terms = max(terms, 1) * (bits + self.depth(x)) * (3 + terms / 2)
        return 0.3 * bits + 5 * 2 ** min(bits / self._least_order, 500), by_terms

    def _is_by_terms(self, x: fmpq, bits: int) -> bool:
        on_line, by_terms = self._nodes(x, bits)
        return by_terms < on_line

    def first_precision(self, x: fmpq, bits: int) -> int:
        guard = self.largest.guard_bits(x * self.d / self.k, "sf") + whole_bits(self.d)
        guard += 2 * whole_bits(1 / (1 - x))
        return bits + 16 + guard + int(40 + self.depth(x) if self._is_by_terms(x, bits) else 0)

    def _pass_seconds(self, precision: int) -> float:
        return (
            3 * self.largest.pass_seconds(precision)
            + 8 * precision * operation_seconds(precision) / 2
        )

    def value_seconds(self, x: fmpq, bits: int, precision: int) -> float:
        return min(self._nodes(x, bits)) * self._pass_seconds(precision)

    def attempt(self, x: fmpq, bits: int, extra: int, with_density: bool) -> Values:
        if is_on_pole(self.spectrum):
            return Values(
                *across_pole(
                    self.spectrum,
                    lambda beside: OverTraceLaw(beside).attempt(x, bits, extra, with_density),
                )
            )
        u, size, seconds = 1 / x, self.spectrum.size, self._pass_seconds(bits + 64 + extra)
        if self._is_by_terms(x, bits - 4):
            orders = [self.kink_order(j) for j in range(1, int(u.ceil()))]
            return Inversion(
                self.spectrum, u, bits + 8 + int(self.depth(x)) + extra, seconds
            ).by_terms(orders)
        upper, guess = x > fmpq(*self._usual.as_integer_ratio()), self.d / u
        order = self.kink_order(size)
        if upper:
            guess = max(guess, self.kink_order(1) / (u - 1))
        elif (negative := (self.d + order) / size - order / (size - u)) < 0:
            guess = negative - 1
        return Inversion(self.spectrum, u, bits + min(extra, 32), seconds).on_line(
            upper, arb(guess).mid()
        )

    def is_costly(self, x: fmpq) -> bool:
        return self.largest.guard_bits(x * self.d / self.k, "cdf") > 1000

    def is_negligible(self, x: fmpq, tail: Kind, bits: int) -> bool:
        """The trace is independent of the ratio, and below its mean at least half of the time."""
        return tail == "cdf" and self.largest.is_negligible(x * self.d / self.k, tail, bits + 1)
