"""Tracy-Widom on float64 arrays: piecewise polynomials, fitted on demand to the true law.

In the cell around c, log T(c + d) = log T(c) + d P(d), for T the density or the smaller tail.
T(c) is kept apart and the large term d P(0) is split exactly, so that even at 1e-300 the
exponential costs no relative accuracy.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from flint import arb, arb_mat
from numpy.typing import NDArray

from ..._laws.law import BallLaw
from ..._numbers.caching import cached_property
from ..._numbers.errors import PrecisionError
from ..._numbers.precision import working_precision
from ..._vocabulary import Kind

Floats = NDArray[np.float64]
Cells = NDArray[np.intp]

_WIDTH = 0.5
_TERMS = 16
_BITS = 128
# Outside this range of the Painleve variable, tail and density are 0 as floats for every beta.
_RANGE = (-28, 111)


class _Fits:
    """The polynomials of one function, a column to a cell."""

    def __init__(self, cells: int) -> None:
        self.terms = np.zeros((_TERMS, cells))  # terms[0] holds what `lead` leaves of P(0)
        self.lead = np.zeros(cells)  # P(0) to 24 bits
        # T(c) = (mantissa + remainder) 2^exponent
        self.mantissa, self.remainder = np.zeros(cells), np.zeros(cells)
        self.exponent = np.zeros(cells, dtype=np.intc)
        self.log = np.zeros(cells)

    def fit(self, cell: int, centre: arb, at_nodes: list[arb], at_edge: arb) -> None:
        nodes, inverse = _interpolation()
        slopes = [(value / centre).log() / d for value, d in zip(at_nodes, nodes, strict=True)]
        terms = (inverse * arb_mat(_TERMS, 1, slopes)).entries()
        edge = sum(term * (_WIDTH / 2) ** (k + 1) for k, term in enumerate(terms))
        if not abs(edge - (at_edge / centre).log()) < 1e-16:
            raise PrecisionError("a Tracy-Widom float table missed its check point")
        self.lead[cell] = lead = float(np.float32(float(terms[0])))
        self.terms[:, cell] = [float(terms[0] - lead), *map(float, terms[1:])]
        self.log[cell] = log = float(centre.log())
        self.exponent[cell] = exponent = round(log / math.log(2))
        scaled = centre * arb((1, -exponent))
        self.mantissa[cell] = mantissa = float(scaled)
        self.remainder[cell] = float(scaled - mantissa)

    def polynomial(self, cells: Cells, d: Floats, terms: int = _TERMS) -> Floats:
        """P(d) - lead."""
        total: Floats = self.terms[terms - 1].take(cells)
        for row in self.terms[terms - 2 :: -1]:
            total *= d
            total += row.take(cells)
        return total

    def value(self, cells: Cells, d: Floats) -> Floats:
        lead, coarse = self.lead.take(cells), d.astype(np.float32).astype(np.float64)
        small = lead * (d - coarse) + d * self.polynomial(cells, d)
        scaled = self.mantissa.take(cells) * np.exp(lead * coarse) * np.exp(small)
        return np.asarray(np.ldexp(scaled, self.exponent.take(cells)))

    def logarithm(self, cells: Cells, d: Floats) -> Floats:
        return self.log.take(cells) + d * (self.lead.take(cells) + self.polynomial(cells, d))

    def offset(self, cells: Cells, value: Floats) -> Floats:
        """The d at which T has this value."""
        mantissa = self.mantissa.take(cells)
        scaled = np.ldexp(value, -self.exponent.take(cells))
        # log1p keeps the relative accuracy of a quantile near x = 0.
        change = (scaled - mantissa - self.remainder.take(cells)) / mantissa
        goal = np.where(change > -0.5, np.log1p(change), np.log(scaled / mantissa))
        lead = self.lead.take(cells)
        second, third, fourth = ((k + 1) * self.terms[k].take(cells) for k in (1, 2, 3))
        d: Floats = goal / lead
        for terms in (3, 6, 11, _TERMS, _TERMS):
            miss = d * (lead + self.polynomial(cells, d, terms)) - goal
            d -= miss / (lead + d * (second + d * (third + d * fourth)))
        return d


@cache
def _interpolation() -> tuple[list[arb], arb_mat]:
    """Chebyshev nodes of a cell, and the matrix from values there to coefficients."""
    nodes = [arb(math.cos((k + 0.5) * math.pi / _TERMS) * _WIDTH / 2) for k in range(_TERMS)]
    with working_precision(2 * _BITS):
        return nodes, arb_mat([[d**k for k in range(_TERMS)] for d in nodes]).inv()


class FloatTable:
    def __init__(self, law: BallLaw, stretch: float) -> None:
        self._law = law
        self._first, last = (round(end / stretch / _WIDTH) for end in _RANGE)
        self._count = last - self._first + 1
        self.range = self._first * _WIDTH, last * _WIDTH
        # Cells from this one on hold the upper tail; those before it hold the lower.
        self._turn = math.ceil(law.centre_and_width()[0] / _WIDTH) - self._first
        self._tail, self._density = _Fits(self._count), _Fits(self._count)
        self._fitted = np.zeros(self._count, dtype=bool)

    def function(self, name: str, x: Floats) -> Floats:
        """At any points but NaN; for a logarithm they must lie in `range`."""
        x = np.clip(x, *self.range)
        steps = np.rint(x / _WIDTH)
        cells, d = steps.astype(np.intp) - self._first, x - steps * _WIDTH
        self._prepare(cells)
        with np.errstate(under="ignore"):
            if name.endswith("pdf"):
                return (self._density.value if name == "pdf" else self._density.logarithm)(cells, d)
            tail = self._tail.value(cells, d)
            direct = cells >= self._turn if name.endswith("sf") else cells < self._turn
            if name.startswith("log"):
                return np.where(direct, self._tail.logarithm(cells, d), np.log1p(-tail))
            return np.where(direct, tail, 1 - tail)

    def quantile(self, tail: Kind, probability: Floats) -> Floats:
        """At probabilities strictly between 0 and 1."""
        lower_edges, upper_edges = self._edges
        cdf, sf = (probability, 1 - probability)[:: 1 if tail == "cdf" else -1]
        lower = cdf < math.exp(lower_edges[-1])
        small = np.where(lower, cdf, sf)
        # One increasing key over both tails: log cdf, then -log sf.
        keys = np.concatenate([lower_edges[:-1], [0.0], -upper_edges])
        cells = np.searchsorted(keys, np.log(small) * np.where(lower, 1, -1))
        self._prepare(cells)
        with np.errstate(all="ignore"):
            return np.asarray((cells + self._first) * _WIDTH + self._tail.offset(cells, small))

    @cached_property
    def _edges(self) -> tuple[Floats, Floats]:
        """log T at the right edge of each cell, for the lower tail and for the upper."""
        with working_precision(_BITS):
            logs = np.array(
                [
                    float(self._law.values(self._centre(cell) + _WIDTH / 2).log(self._side(cell)))
                    for cell in range(self._count)
                ]
            )
        return logs[: self._turn], logs[self._turn :]

    def _centre(self, cell: int) -> arb:
        return arb((cell + self._first) * _WIDTH)

    def _side(self, cell: int) -> Kind:
        return "cdf" if cell < self._turn else "sf"

    def _prepare(self, cells: Cells) -> None:
        wanted = np.bincount(cells, minlength=self._count) > 0
        with working_precision(_BITS):
            for cell in np.flatnonzero(wanted & ~self._fitted).tolist():
                offsets = [arb(0), *_interpolation()[0], arb(_WIDTH / 2)]
                values = [self._law.values(self._centre(cell) + d) for d in offsets]
                kinds: list[Kind] = [self._side(cell), "pdf"]
                for fits, kind in zip((self._tail, self._density), kinds, strict=True):
                    centre, *at_nodes, at_edge = (value.of(kind) for value in values)
                    fits.fit(cell, centre, at_nodes, at_edge)
                self._fitted[cell] = True
