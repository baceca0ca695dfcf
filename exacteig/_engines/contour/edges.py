"""The rho of each matrix: the table in docs/contour.md."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from ..._numbers.algebraic import Groups, ball
from .rho import Rho
from .spread import Spread


class Edge(NamedTuple):
    """One end of a spectrum: rho for the count of eigenvalues beyond x, towards that end."""

    beta: int
    from_top: bool
    spread: Spread
    rho: Callable[[fmpq], Rho]


def _ratios(variances: Groups, from_top: bool) -> Spread:
    """The parameter is the variance at this end, or its reciprocal from below."""

    def measure() -> tuple[arb, list[arb]]:
        sizes = [(ball(s) if from_top else 1 / ball(s)).mid() for s, _ in variances]
        greatest = max(sizes)
        return greatest, [(greatest - size) / size for size in sizes]

    return Spread(measure, [count for _, count in variances])


def wishart_edge(beta: int, n: fmpq, variances: Groups, from_top: bool) -> Edge:
    spread = _ratios(variances, from_top)
    p, lack = sum(spread.counts), 2 - beta

    def top(x: fmpq) -> Rho:
        first = (x * fmpq(beta, 2) / spread.exact()[0]).mid()
        powers = {0: arb((n - lack) / 2)}
        return Rho(beta, arb_poly([0, fmpq(-1, beta)]), first, first, spread, powers, start=0)

    def bottom(x: fmpq) -> Rho:
        first = (fmpq(2, beta) / x / spread.exact()[0]).mid()
        powers, pole = {0: arb((p - n - lack) / 2)}, fmpq(1, beta)
        return Rho(beta, arb_poly([]), first, first, spread, powers, pole, start=0, z_end=0)

    return Edge(beta, from_top, spread, top if from_top else bottom)


def jacobi_edge(beta: int, n1: fmpq, n2: fmpq, variances: Groups, from_top: bool) -> Edge:
    spread = _ratios(variances, from_top)
    p, n = sum(spread.counts), n1 if from_top else n2

    def rho(x: fmpq) -> Rho:
        first = ((x / (1 - x) if from_top else (1 - x) / x) / spread.exact()[0]).mid()
        powers = {0: arb((n - 2 + beta) / 2), -1: arb((p - n1 - n2) / 2)}
        return Rho(beta, arb_poly([]), first, first, spread, powers, start=0, z_end=-1)

    return Edge(beta, from_top, spread, rho)


def gaussian_edge(beta: int, means: Groups, from_top: bool) -> Edge:
    sign = 1 if from_top else -1

    def measure() -> tuple[arb, list[arb]]:
        sizes = [(ball(a) * sign).mid() for a, _ in means]
        greatest = max(sizes)
        return greatest, [greatest - size for size in sizes]

    spread = Spread(measure, [count for _, count in means])

    def rho(x: fmpq) -> Rho:
        first = ((x * sign - spread.exact()[0]) * beta).mid()
        return Rho(beta, arb_poly([0, 0, fmpq(-1, 2 * beta**2)]), first, arb(beta), spread)

    return Edge(beta, from_top, spread, rho)


# A limit law may have no y_i. It gets one of multiplicity 0, this many times beyond its saddles.
_FAR = 16
_NO_POINTS = Spread(lambda: (arb(0), [arb(0)]), [0])


def soft_edge(beta: int, spikes: Groups, power: fmpq) -> Edge:
    """The limit at the top of a spectrum. Its x is that of rho over 2^power."""

    def measure() -> tuple[arb, list[arb]]:
        places = [ball(w).mid() for w, _ in spikes]
        least = min(places)
        return least, [w - least for w in places]

    spread = Spread(measure, [count for _, count in spikes]) if spikes else _NO_POINTS

    def rho(x: fmpq) -> Rho:
        s = (x * arb(2) ** power).mid()
        first = spread.exact()[0] if spikes else (_FAR * (4 + abs(s)).sqrt()).mid()
        return Rho(beta, arb_poly([0, -s / 2, 0, fmpq(1, 6)]), first, arb(1), spread)

    return Edge(beta, True, spread, rho)


def hard_edge(beta: int, a: fmpq, stretch: int) -> Edge:
    """The limit at the bottom of a nearly square matrix. Its x is that of rho over `stretch`."""

    def rho(x: fmpq) -> Rho:
        t = arb(x * stretch)
        first = (_FAR * ((abs(a) + 2) / t + 1 / t.sqrt())).mid()
        polynomial, powers = arb_poly([0, (t * beta / 4).mid()]), {0: arb((beta - 2 - a) / 2)}
        return Rho(beta, polynomial, first, first, _NO_POINTS, powers, fmpq(1, beta), 0, 0)

    return Edge(beta, False, _NO_POINTS, rho)
