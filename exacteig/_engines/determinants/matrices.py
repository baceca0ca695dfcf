"""The matrices (10) and (11): integrals of a power of t, by row, times a function, by column."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from flint import arb, arb_mat, ctx, fmpq

from ..._numbers.algebraic import Groups, Irrational, Real, ball, near, told_apart
from ..._numbers.caching import cached_property
from ..._numbers.exact import clamped_float, log2_abs
from ..._numbers.limits import ball_bytes, check_memory, check_work, operation_seconds
from ..._numbers.precision import midpoint, working_precision
from ..._spectra import Alternative
from ..._weights import BetaWeight, LaguerreWeight, Weight
from ..._weights.shares import Shares, shares, weight_shares, whole_moments


def solved(A: arb_mat, B: arb_mat) -> arb_mat:
    """A^-1 B, with no digits if the precision is too low to show that A has an inverse."""
    return A.solve(B, nonstop=True, algorithm="lu" if A.nrows() < 24 else "precond")


class Parts(NamedTuple):
    """The integrals on either side of x. The derivative of `below` is `column` times `row`."""

    below: arb_mat
    above: arb_mat
    column: arb_mat
    row: arb_mat


class MomentMatrices(ABC):
    order: int

    def __init__(self, matrix: Alternative) -> None:
        self.matrix = matrix
        self._known: tuple[int, arb_mat, arb] | None = None
        self._inverse: tuple[int, arb_mat] | None = None

    def whole(self) -> tuple[arb_mat, arb]:
        """The matrix of the whole support, and its determinant."""
        if self._known is None or self._known[0] != ctx.prec:
            whole = self._whole()
            self._known = ctx.prec, whole, whole.det()
        return self._known[1:]

    def inverse(self) -> arb_mat:
        """Of the matrix of the whole support. It is found once, so it gets the bits it loses."""
        if self._inverse is None or self._inverse[0] < ctx.prec:
            with working_precision(ctx.prec + self.loss + 4 * self.order):
                inverse = solved(self._whole(), arb_mat(self.order, self.order, 1))
            self._inverse = ctx.prec, inverse
        return self._inverse[1]

    @cached_property
    def loss(self) -> int:
        """About the bits that a determinant loses: with every row, and as columns come close."""
        groups, order = self._nodes(), self.order
        crowding = math.log2(1 + self.matrix.spectrum.weight.exponent_sum / order)
        closeness = max(
            sum(count * log2_abs((a + b) / (a - b)) for b, count in groups if b != a)
            + max((own * log2_abs((a + b) / (a - b)) for b, _ in groups if b != a), default=0)
            for a, own in groups
        )
        return int(16 + order * (3.5 + 0.4 * min(order, 100) ** 0.5 + crowding / 2) + closeness)

    def pass_seconds(self, bits: int) -> float:
        series = bits + 4 * math.sqrt(self.matrix.spectrum.weight.exponent_sum * bits)
        return (
            self.order * (0.4 * self.order**2 + 20 * self.order + series) * operation_seconds(bits)
        )

    def check_memory(self, length: int = 0, cause: str = "") -> None:
        """For a pass at the working precision. `length` is that of a series in each column."""
        entries = self.order * (14 * self.order + 1.2 * length) + 6 * length
        check_memory(entries * (ball_bytes(ctx.prec) + 40), "this value", cause)

    @abstractmethod
    def _nodes(self) -> list[tuple[fmpq, int]]:
        """A distinct number for each group of columns. Close numbers mean similar columns."""

    @abstractmethod
    def _whole(self) -> arb_mat: ...

    @abstractmethod
    def parts(self, x: fmpq) -> Parts: ...


def _needs_series(length: int) -> str:
    return f", as it needs a series of over {length:.2g} terms"


def _columns(groups: Groups) -> list[tuple[Real, int]]:
    """A number that is repeated gives one column for each derivative, of order r = 0, 1, ..."""
    return [(number, r) for number, count in groups for r in range(count)]


class CovarianceMatrices(MomentMatrices):
    """For n < p, the first p - n rows are constants."""

    def __init__(self, matrix: Alternative) -> None:
        super().__init__(matrix)
        self.order = matrix.p
        # The power of t in the first row that is an integral, plus 1.
        self.shape = matrix.n - matrix.spectrum.size + 1

    def _nodes(self) -> list[tuple[fmpq, int]]:
        variances, counts = zip(*self.matrix.variances, strict=True)
        return list(zip(told_apart(variances), counts, strict=True))

    def _whole(self) -> arb_mat:
        first = self.matrix.n - self.order + 1
        return arb_mat(
            [
                [
                    ball(s) ** i * arb(first + i).rising(r)
                    for s, r in _columns(self.matrix.variances)
                ]
                for i in range(self.order)
            ]
        )

    def parts(self, x: fmpq) -> Parts:
        spectrum, rows = self.matrix.spectrum, self.whole()[0].tolist()
        t, constants = spectrum.weight.support.odds(x), self.order - spectrum.size
        found = [self._shares(t, s, r) for s, r in _columns(self.matrix.variances)]
        below, above = rows[:constants], [[arb(0)] * self.order for _ in range(constants)]
        for i, row in enumerate(rows[constants:]):
            below.append([entry * each.below[i] for entry, each in zip(row, found, strict=True)])
            above.append([entry * each.above[i] for entry, each in zip(row, found, strict=True)])
        # The derivative has rank one: a row times these factors, which are free of the variance.
        factors = [arb(1)]
        for i in range(spectrum.size - 1):
            rate = 1 if self.matrix.n2 is None else self.matrix.n2 - constants - i - 1
            factors.append(factors[-1] * t * rate / (self.shape + i))
        slope = spectrum.weight.support.slope(x)
        return Parts(
            arb_mat(below),
            arb_mat(above),
            arb_mat(self.order, 1, [arb(0)] * constants + factors),
            arb_mat(
                [
                    [
                        entry * each.flux[0] / slope
                        for entry, each in zip(rows[constants], found, strict=True)
                    ]
                ]
            ),
        )

    def _shares(self, t: fmpq, s: Real, r: int) -> Shares:
        spectrum, n2 = self.matrix.spectrum, self.matrix.n2
        count, shape = spectrum.size, self.shape + r
        centre = midpoint(s.ball()) if isinstance(s, Irrational) else s
        radius = abs((ball(s) / centre).log()) if isinstance(s, Irrational) else arb(0)
        y, point = t / ball(s), spectrum.weight.support.from_odds(t / centre)
        if n2 is None:
            ends: list[Weight] = [LaguerreWeight(shape + i, fmpq(1)) for i in (0, count - 1)]
            first, last = (weight.split_near(point, radius) for weight in ends)
            return shares(first, last, y, (shape, fmpq(-1), 0), count)
        q = n2 - (self.order - count)
        ends = [BetaWeight(shape + i, q - i) for i in (0, count - 1)]
        first, last = (weight.split_near(point, radius) for weight in ends)
        # In y the weight has sigma = y (1 + y), and a flux that is 1 + y times the one in x.
        found = shares(first._replace(flux=first.flux * (1 + y)), last, y, (shape, 1 - q, 1), count)
        return found._replace(flux=[first.flux])


class MeanMatrices(MomentMatrices):
    """Each column's function is the weight times a positive series, cut as (12) allows."""

    def __init__(self, matrix: Alternative) -> None:
        super().__init__(matrix)
        self.order = matrix.spectrum.size
        zeros = self.order - sum(count for _, count in matrix.noncentralities)
        self.groups = (*matrix.noncentralities, *[(fmpq(0), zeros)] * (zeros > 0))
        self.greatest = max(near(omega) for omega, _ in self.groups)

    def _nodes(self) -> list[tuple[fmpq, int]]:
        return [(near(omega) + self.order, count) for omega, count in self.groups]

    def _growth(self, m: int) -> fmpq:
        """g_{m+1} / g_m."""
        weight = self.matrix.spectrum.weight
        return (self.order - 1 + m - weight.t1 if weight.s2 else fmpq(1)) / (weight.t0 + m)

    def _ratio(self, omega: fmpq, r: int, m: int, x: fmpq) -> fmpq:
        """(12): at least term m + 1 over term m of any entry, and falling as m grows."""
        t0 = self.matrix.spectrum.weight.t0
        return omega / (m + 1 - r) * ((t0 + m + self.order - 1) / (t0 + m) + x * self._growth(m))

    def _length(self, x: fmpq) -> int:
        """So many terms that every later ratio is below 1, and the remainder is negligible."""
        low = self.order
        while self._ratio(self.greatest, self.order - 1, low, x) > fmpq(7, 8):
            low += 1 + low // 8
            if low > 10**4:
                seconds = low * (10 + self.order) * self.order * operation_seconds(ctx.prec)
                check_work(10 * seconds, "this value", _needs_series(low))
                self.check_memory(low, _needs_series(low))
        bits, length = 0.0, low
        while bits > -ctx.prec:
            bits += 4 * log2_abs(self._ratio(self.greatest, self.order - 1, length, x))
            length += 4
        self.check_memory(length, _needs_series(length))
        return length + 1

    def _coefficients(self, length: int, x: fmpq) -> arb_mat:
        """The series of each column. Its last coefficient is widened to cover the remainder."""
        growths = [arb(self._growth(m)) for m in range(length)]
        columns = []
        for omega, r in _columns(self.groups):
            column, value = [arb(0)] * r + [arb(1)], ball(omega)
            if omega != 0:
                for m in range(r, length - 1):
                    column.append(column[-1] * value * growths[m] / (m + 1 - r))
                column[-1] *= arb(1).union(
                    arb(1 / (1 - self._ratio(near(omega), r, length - 1, x)))
                )
            columns.append(column + [arb(0)] * (length - len(column)))
        return arb_mat(columns).transpose()

    def _hankel(self, moments: list[arb], length: int) -> arb_mat:
        return arb_mat([moments[i : i + length] for i in range(self.order)])

    def _whole(self) -> arb_mat:
        length = self._length(fmpq(0))
        moments = whole_moments(self.matrix.spectrum.weight, length + self.order)
        return self._hankel(moments, length) * self._coefficients(length, fmpq(0))

    def parts(self, x: fmpq) -> Parts:
        weight = self.matrix.spectrum.weight
        length = self._length(x)
        moments = whole_moments(weight, length + self.order)
        coefficients = self._coefficients(length, x)
        below, above, flux = (
            [moment * share for moment, share in zip(moments, part, strict=True)]
            for part in weight_shares(weight, x, length + self.order)
        )
        return Parts(
            self._hankel(below, length) * coefficients,
            self._hankel(above, length) * coefficients,
            arb_mat(self.order, 1, [arb(x) ** i / weight.sigma(x) for i in range(self.order)]),
            arb_mat([flux[:length]]) * coefficients,
        )

    def pass_seconds(self, bits: int) -> float:
        length = 1.2 * clamped_float(self.greatest) + bits
        return super().pass_seconds(bits) + length * (30 + 4 * self.order) * operation_seconds(bits)
