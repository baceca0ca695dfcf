"""One pass of the ladder. Symbols and equation numbers are those of docs/ladder.md."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice, repeat
from typing import NamedTuple

from flint import arb, fmpq

from ..._laws.intervals import Interval
from ..._numbers.progress import tracked
from ..._weights import Spectrum, Weight
from .poles import across_pole

# eta_k, q_k, then at k + 1: b0, dS1, rho at the first wall, rho at the second.
_Rung = tuple[arb, arb, arb, arb, arb, arb]
_ZERO, _ONE = arb(0), arb(1)


class Confinement(NamedTuple):
    inside: arb  # the probability that every eigenvalue is in the interval
    outside: arb
    density: arb  # |d inside / d wall|; meaningful with one wall only


def confine(spectrum: Spectrum, interval: Interval) -> Confinement:
    """The probability that all eigenvalues lie in the interval, at the working precision."""
    weight, beta, size = spectrum.orthogonal, spectrum.beta, spectrum.size
    if size == 1:
        inside, outside, fluxes = _start(spectrum.single, interval)
        return Confinement(inside, outside, fluxes[0] / weight.sigma(interval.walls[0]))
    if beta == 2:
        return _determinant(weight, size, interval)
    if beta == 4 and weight.has_pole:
        return Confinement(*across_pole(spectrum, lambda beside: confine(beside, interval)))
    return _pfaffian(weight, beta, size, interval)


def _start(weight: Weight, interval: Interval) -> tuple[arb, arb, list[arb]]:
    """The weight's mass inside and outside the interval, and sigma w at each wall."""
    lo, hi = interval
    if lo is None or hi is None:
        below, above, flux = weight.split(interval.walls[0])
        return (below, above, [flux]) if lo is None else (above, below, [flux])
    low, high = weight.split(lo), weight.split(hi)
    inside = high.below - low.below if low.below < 0.5 else low.above - high.above
    return inside, low.below + high.above, [high.flux, low.flux]


def _rungs(
    weight: Weight, interval: Interval, eta: arb, q: arb, fluxes: list[arb], count: int
) -> Iterable[_Rung]:
    return tracked(islice(_climb(weight, interval, eta, q, fluxes), count), count, "rows")


def _climb(
    weight: Weight, interval: Interval, eta: arb, q: arb, fluxes: list[arb]
) -> Iterator[_Rung]:
    """Equations (3) and (4): the polynomials orthogonal on the interval, seen from its walls.

    Names that end in 2 belong to the lower of two walls. sigma is 1, t or t (1 - t).
    """
    two_walls, linear, quadratic = len(fluxes) == 2, weight.s1, weight.s2
    walls = interval.walls
    wall = arb(walls[0])
    R = -fluxes[0] / eta if interval.hi is None else fluxes[0] / eta
    wall2, R2 = (arb(walls[1]), -fluxes[1] / eta) if two_walls else (_ZERO, _ZERO)
    slope = arb(weight.t1)
    inverse = _ONE / slope
    if not quadratic:
        # The slope stays t1, so R and r are carried already divided by it.
        R, R2 = R * inverse, R2 * inverse
    dS1 = dS2 = db = pull = pull2 = rho2 = _ZERO  # pull = b_k / rho_k
    for a0, b0 in weight.coefficients():
        total = R + R2 if two_walls else R
        if quadratic:
            da = (total + dS1 + dS1) / slope
            a = a0 + da
            dS2 += da * (a + a0) + db + db
            slope -= _ONE
        else:
            da = total
            a = a0 + da
        dS1 += da
        rho = wall - a - pull
        total = r = R * rho
        if two_walls:
            rho2 = wall2 - a - pull2
            r2 = R2 * rho2
            total += r2
        yield eta, q, b0, dS1, rho, rho2

        if quadratic:
            db = (total - dS1 + dS2) / slope
            slope -= _ONE
        else:
            db = total - dS1 * inverse if linear else total
        b = b0 + db
        pull = b / rho
        R = r / pull
        if two_walls:
            pull2 = b / rho2
            R2 = r2 / pull2
        share = eta / b0
        q -= share * db
        eta = share * b


def _ell(weight: Weight, k: int) -> fmpq:
    return -weight.t1 / 2 - k * weight.s2


def _ell_ratios(weight: Weight) -> Iterator[arb]:
    """l_{k-1} / l_k for k = 0, 1, ..."""
    ell = arb(weight.t1) / -2
    yield _ONE / ell
    if not weight.s2:
        yield from repeat(_ONE)
    while True:
        previous, ell = ell, ell + _ONE
        yield previous / ell


def _determinant(weight: Weight, size: int, interval: Interval) -> Confinement:
    """Beta 2: equations (5) and (7)."""
    F, Q = _ONE, _ZERO
    for rung in _rungs(weight, interval, *_start(weight, interval), size):
        Q += F * rung[1]
        F *= rung[0]
    rate = 2 * _ell(weight, size - 1) / weight.sigma(interval.walls[0])
    return Confinement(F, Q, abs(rung[3] * F * rate))


def _pfaffian(weight: Weight, beta: int, size: int, interval: Interval) -> Confinement:
    """Beta 1 and 4: equations (6) and (8). G and C = 1 - G hold two consecutive values each."""
    start = _start(weight, interval)
    fluxes = start[2]
    two_walls = len(fluxes) == 2
    if beta == 1:
        count, sign = size - 1, 1
        G0, C0 = _ONE, _ZERO
        G1, C1, _ = _start(weight.root, interval)
        z1 = weight.root.mass()
    else:
        count, sign = 2 * size, -1
        G0, C0, G1, C1 = _ZERO, _ONE, _ONE, _ZERO
        z1 = _ONE
    mass = weight.mass()
    y = z1 * z1 / (mass + mass)
    coupling = sign * y / z1
    # A flux too small to compute is a ball that reaches below zero.
    v, v2, *_ = *((flux * mass).nonnegative_part().sqrt() * coupling for flux in fluxes), _ZERO
    if interval.hi is None:
        y = -y  # rho is negative at a lower wall, and v must keep its sign
    # Between two walls beta 4 is the mean of two chains; the twin takes v - v2 for v + v2.
    twin = two_walls and beta == 4
    twin_G0, twin_C0, twin_G1, twin_C1 = G0, C0, G1, C1
    rungs = _rungs(weight, interval, *start, count)
    for (eta, q, b0, dS1, rho, rho2), ell_ratio in zip(rungs, _ell_ratios(weight)):  # noqa: B007, B905
        flow = (v + v2 if two_walls else v) * G1
        G0, G1 = G1, eta * G0 - flow
        C0, C1 = C1, q + eta * C0 + flow
        if twin:
            flow = (v - v2) * twin_G1
            twin_G0, twin_G1 = twin_G1, eta * twin_G0 - flow
            twin_C0, twin_C1 = twin_C1, q + eta * twin_C0 + flow
        y = ell_ratio / (b0 * y)
        v *= rho * y
        if two_walls:
            v2 *= -rho2 * y
    if twin:
        G1, C1 = (G1 + twin_G1) / 2, (C1 + twin_C1) / 2
    rate = _ell(weight, count - 1) / weight.sigma(interval.walls[0])
    return Confinement(G1, C1, abs((v / y * G0 - dS1 * G1) * rate))
