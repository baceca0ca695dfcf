"""The quantile of one probability, which may be where the cdf is flat between two peaks."""

from __future__ import annotations

from flint import arb

from .._numbers.precision import binary_exponent, midpoint, power_of_two
from .atlas import MOST_LEVERAGE_BITS, Atlas
from .probe import Probe
from .reach import VALUE_BITS

_CLOSE = power_of_two(-54)
_BESIDE = power_of_two(-60)


def lone_quantile(probe: Probe, atlas: Atlas, q: float, upper: bool) -> arb:
    """From the atlas if that is accurate enough, and else by bisection on the law itself."""

    def allowance(x: arb) -> arb:
        """The error of the tail that moves x by its own size."""
        return atlas.log_density(x).exp() * abs(x).max(arb(probe.least_size))

    x = atlas.quantile(arb(q), upper)
    if binary_exponent(q / allowance(x)) <= MOST_LEVERAGE_BITS:
        return x
    short, far = (atlas.quantile(q * (1 + side * _BESIDE), upper) for side in (-1, 1))
    while abs(far - short) > _CLOSE * abs(x).max(arb(probe.least_size)):
        x = ((short + far) / 2).mid()
        bits = VALUE_BITS + max(0, binary_exponent(q / allowance(x)))
        excess = probe.values(midpoint(x), bits).of("sf" if upper else "cdf") - q
        if abs(excess) < _CLOSE * allowance(x):
            break
        short, far = (short, x) if excess > 0 else (x, far)
    return x
