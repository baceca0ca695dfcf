"""How a point divides each of the moments of a weight. Every sum here has positive terms."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from flint import arb, fmpq

from .weight import Split, Weight


class Shares(NamedTuple):
    """For k = 0, 1, ...: the shares of the integral of t^k w below and above the point."""

    below: list[arb]
    above: list[arb]
    flux: list[arb]  # sigma times the derivative of `below`


def shares(
    first: Split, last: Split, t: arb, pearson: tuple[fmpq, fmpq, int], count: int
) -> Shares:
    """`first` and `last` split w and t^(count - 1) w. Here sigma = t + s2 t^2, tau = t0 + t1 t."""
    t0, t1, s2 = pearson
    flux, steps = [first.flux], []
    for k in range(count - 1):
        steps.append(flux[-1] / (t0 + k))
        flux.append(steps[-1] * t * -(t1 + k * s2))
    below = list(accumulate(reversed(steps), initial=last.below))[::-1]
    return Shares(below, list(accumulate(steps, initial=first.above)), flux)


def weight_shares(weight: Weight, x: fmpq, count: int) -> Shares:
    first, last = weight.split(x), weight.times_t(count - 1).split(x)
    return shares(first, last, arb(x), (weight.t0, weight.t1, weight.s2), count)


def whole_moments(weight: Weight, count: int) -> list[arb]:
    """The means of t^k, for k below `count`."""
    ratios = (-(weight.t0 + k) / (weight.t1 + k * weight.s2) for k in range(count - 1))
    return list(accumulate(ratios, lambda moment, ratio: moment * ratio, initial=arb(1)))
