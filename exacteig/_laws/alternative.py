"""What is known of an eigenvalue under a covariance or a mean, whichever engine evaluates it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from flint import arb, fmpq

from .._numbers.algebraic import Irrational, ball
from .._numbers.caching import cached_property
from .._numbers.exact import clamped_float, log2_abs, whole_bits
from .._numbers.precision import power_of_two, working_precision
from .._vocabulary import Kind
from .._weights import Alternative
from .law import Law
from .off_axis import Scaling

if TYPE_CHECKING:
    from numpy import float64
    from numpy.random import Generator
    from numpy.typing import NDArray

_LOG_2 = math.log(2)
_NEAR_ERROR = fmpq(1, 2**100)


class AlternativeLaw(Law):
    """The eigenvalue of this rank. `white` is its law without the covariance or the mean."""

    proven = is_roughly_placed = True

    def __init__(self, matrix: Alternative, rank: int, white: Law) -> None:
        self.matrix, self.rank, self.white = matrix, rank, white
        self.support, self.input_bits = white.support, matrix.input_bits
        self.scaling = Scaling(matrix.dimension, matrix.poisson_mean)

    def centre_and_width(self) -> tuple[float, float]:
        centre, width = self.white.centre_and_width()
        return centre + self._log_stretch, max(width, 0.5 / clamped_float(1 + self.matrix.n) ** 0.5)

    @cached_property
    def _log_stretch(self) -> float:
        if abs(self.rank) == 1:
            return self.matrix.log_stretch(self.rank == 1)
        variances = [s for s, count in self.matrix.mean_variances for _ in range(count)]
        return log2_abs(variances[self.rank - 1]) * _LOG_2

    def upper_tail_bits(self, x: fmpq) -> int:
        """About -log2 of the sf of the largest eigenvalue, which 1 - cdf cancels."""
        matrix, s = self.matrix, self.matrix.mean_variances[0][0]
        k, n = float(matrix.k), clamped_float(matrix.n)
        log_y = log2_abs(self.support.odds(x) / s)
        log_edge = self.centre_and_width()[0] / _LOG_2 - log2_abs(s)
        if log_y <= log_edge:
            return 0
        if matrix.n2 is not None:
            rise = _log2_1p(log_y) - _log2_1p(log_edge)
            return int(k * clamped_float(matrix.n2 - matrix.p + 1) * rise)
        y, edge = 2 ** min(log_y, 300), 2 ** min(log_edge, 300)
        if matrix.noncentralities:
            return int(k * clamped_float(s) * (y**0.5 - edge**0.5) ** 2 / _LOG_2 * 1.3)
        return int(k * min(y - edge, y - n - n * math.log(y / n) if y > n else 0) / _LOG_2)

    def order_at_end(self, upper: bool) -> fmpq | None:
        return self.white.order_at_end(upper)

    def flat_density(self, upper: bool) -> fmpq | arb:
        """The white law's, times the ratio of the two densities there."""
        matrix, white = self.matrix, self.white.flat_density(upper)
        variances = [(ball(s), count) for s, count in matrix.variances]
        noncentrality = sum((ball(w) * count for w, count in matrix.noncentralities), arb(0))
        if upper:  # B is nearly singular, and A counts only by its mean trace
            trace = sum(s * count for s, count in variances) if variances else matrix.p
            return (noncentrality / matrix.n + trace) / matrix.p * white
        determinant = math.prod((s**count for s, count in variances), start=arb(1))
        return (-noncentrality * matrix.k).exp() / determinant ** (matrix.k * matrix.n) * white

    def is_negligible(self, x: fmpq, tail: Kind, bits: int) -> bool:
        """An eigenvalue lies between the white one times the least and the greatest variance."""
        t = self.support.odds(x)
        if tail == "pdf":  # Cauchy's estimate on the circle of radius t / 2
            extra = int(self.matrix.dimension) // 4 + whole_bits(t / x**2) + 4
            bits += extra
            if self.matrix.noncentralities:
                bits = 2 * (bits + int(self.matrix.poisson_mean) // 4 + 1)
            return self.is_negligible(self.support.from_odds(t / 2), "sf", bits)
        if not self.matrix.variances:
            return False
        variance = self.matrix.mean_variances[0 if tail == "sf" else -1][0]
        if any(isinstance(s, Irrational) for s, _ in self.matrix.variances):
            variance *= 1 + _NEAR_ERROR if tail == "sf" else 1 - _NEAR_ERROR
        point = self.support.from_odds(t / variance)
        guard = self.white.guard_bits(point, tail)
        if guard > 1000 and self.white.is_negligible(point, tail, bits):
            return True
        with working_precision(64 + min(guard, 1000)):
            return self.white.values(point).of(tail) < power_of_two(-bits)

    def sample(self, count: int, rng: Generator) -> NDArray[float64]:
        from .._weights.dense_sampling import sample_odds

        odds = sample_odds(self.matrix, self.rank, count, rng)
        return odds if self.support.upper is None else odds / (1 + odds)

    def sample_on_line(self, count: int, rng: Generator) -> NDArray[float64]:
        import numpy

        from .._weights.dense_sampling import sample_odds

        return numpy.log(sample_odds(self.matrix, self.rank, count, rng))


def _log2_1p(exponent: float) -> float:
    """log2(1 + 2^exponent)."""
    return max(exponent, 0) + math.log1p(2 ** -abs(exponent)) / _LOG_2
