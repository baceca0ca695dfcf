"""What the two ratios share: their supports, samples, and the exact law for two eigenvalues."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import TYPE_CHECKING

from flint import arb, ctx, fmpq

from ..._laws.law import HEADROOM, Law, Values, least_accurate
from ..._laws.moments import raw_moment
from ..._numbers.errors import PrecisionError
from ..._numbers.exact import clamped_float
from ..._numbers.limits import check_work, operation_seconds
from ..._numbers.precision import working_precision
from ..._vocabulary import Kind
from ..._weights import BetaWeight, Spectrum
from ..._weights.support import HALF_LINE, UNIT_INTERVAL, Stretched
from ..ladder.cost import steady_loss
from ..ladder.law import LadderLaw

if TYPE_CHECKING:
    from numpy import float64
    from numpy.random import Generator
    from numpy.typing import NDArray

_MOST_ATTEMPTS = 12


class RatioLaw(Law):
    """Over the trace, or else over the smallest eigenvalue."""

    is_roughly_placed = True

    def __init__(self, spectrum: Spectrum, over_trace: bool) -> None:
        self.spectrum, self.over_trace, self.input_bits = spectrum, over_trace, spectrum.input_bits
        self.largest = LadderLaw(spectrum, True)
        self.k, self.d, size = fmpq(spectrum.beta, 2), spectrum.dimension, spectrum.size
        self.support = Stretched(HALF_LINE, fmpq(1), fmpq(1))
        if over_trace:
            self.support = Stretched(UNIT_INTERVAL, fmpq(1, size), 1 - fmpq(1, size))

    def kink_order(self, j: int) -> fmpq:
        """m_j of (4): the largest j eigenvalues are equal, and the others 0."""
        size, n = self.spectrum.size, self.d / self.k / self.spectrum.size
        return self.k * ((size - j) * (n - j) + j * (j - 1)) + j

    def order_at_end(self, upper: bool) -> fmpq:
        if upper and not self.over_trace:
            return self.spectrum.single.t0
        return self.kink_order(1 if upper else self.spectrum.size) - 1

    def derived_moment(self, order: fmpq) -> arb | None:
        """The ratio to the trace is independent of the trace."""
        if not self.over_trace or order <= 1 - self.d:
            return None
        log_trace = arb(self.d + order).lgamma() - arb(self.d).lgamma() - arb(self.k).log() * order
        return raw_moment(self.largest, order) / log_trace.exp()

    def sample(self, count: int, rng: Generator) -> NDArray[float64]:
        from ..._weights.sampling import sample_ranks

        draws = sample_ranks(self.spectrum, [1] if self.over_trace else [1, -1], count, rng)
        ratios: NDArray[float64] = draws[0] / draws[1]
        return ratios


class PairRatioLaw(RatioLaw):
    """Two eigenvalues: the square of their difference over their sum has a beta law, (1)."""

    proven = True

    def __init__(self, spectrum: Spectrum, over_trace: bool) -> None:
        super().__init__(spectrum, over_trace)
        self.weight = BetaWeight(self.k + fmpq(1, 2), spectrum.single.t0)

    def values(self, x: fmpq) -> Values:
        check_work(self.pass_seconds(ctx.prec), "this value")
        r, slope = (
            (2 * x - 1, fmpq(2)) if self.over_trace else ((x - 1) / (x + 1), 2 / (x + 1) ** 2)
        )
        below, above, flux = self.weight.split(r * r)
        return Values(below, above, flux * (2 * slope / (r * (1 - r * r))))

    def flat_density(self, upper: bool) -> fmpq:
        return 4 * self.weight.p

    def guard_bits(self, x: fmpq, kind: Kind) -> int:
        return steady_loss(self.spectrum) + 8

    def centre_and_width(self) -> tuple[float, float]:
        return math.log(clamped_float(self.weight.p / self.weight.q)) / 2, 0.7

    def pass_seconds(self, bits: int) -> float:
        return 3e-5 + 8 * bits * operation_seconds(bits) / 4


class IntegralRatioLaw(RatioLaw):
    """A law whose values are quadratures. Their time grows with the accuracy that is asked."""

    def values(self, x: fmpq) -> Values:
        return self.values_for(x, "pdf")

    def values_for(self, x: fmpq, kind: Kind) -> Values:
        return self.accurate_values(x, ctx.prec - HEADROOM - 10, "cdf", "sf", kind)

    def guard_bits(self, x: fmpq, kind: Kind) -> int:
        return HEADROOM

    def density(self, x: fmpq, bits: int, allowance: arb) -> arb:
        """Far in a tail a few bits will do."""
        needed = -float((allowance * self.support.slope(x)).log()) / math.log(2) - self.depth(x) / 2
        found = self.accurate_values(x, int(max(16, min(bits, needed + 8))), "pdf").pdf
        is_enough = found.rad() < allowance or found.rel_accuracy_bits() >= bits
        return found if is_enough else self.accurate_values(x, bits, "pdf").pdf

    def accurate_values(self, x: fmpq, bits: int, *kinds: Kind) -> Values:
        bits, extra = max(bits, 16), 0
        for _ in range(_MOST_ATTEMPTS):
            with working_precision(64):
                precision = self.first_precision(x, bits) + extra
            check_work(self.value_seconds(x, bits, precision), "this value")
            with working_precision(precision + -precision % 64):
                values = self.attempt(x, bits + 4, extra, "pdf" in kinds)
            weakest = least_accurate([values.of(kind) for kind in kinds])
            accuracy = weakest.rel_accuracy_bits() if weakest.is_finite() else 0
            if accuracy >= bits:
                return values
            extra += bits + 16 - accuracy if accuracy > 0 else precision
        raise PrecisionError("the quadrature for this ratio did not reach the digits asked for")

    @abstractmethod
    def depth(self, x: fmpq) -> float:
        """About -log2 of the smaller tail."""

    @abstractmethod
    def first_precision(self, x: fmpq, bits: int) -> int: ...

    @abstractmethod
    def value_seconds(self, x: fmpq, bits: int, precision: int) -> float: ...

    @abstractmethod
    def attempt(self, x: fmpq, bits: int, extra: int, with_density: bool) -> Values:
        """Aims at `bits`. Earlier attempts fell short by `extra`."""

    def pass_seconds(self, bits: int) -> float:
        with working_precision(64):
            x = self.point_at(arb(self.centre_and_width()[0]))
            aim = max(bits - HEADROOM - 8, 53)
            return self.value_seconds(x, aim, self.first_precision(x, aim))
