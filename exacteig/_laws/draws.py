"""Draws from any law. See docs/draws.md. This module imports NumPy."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from flint import arb, fmpq
from numpy.typing import NDArray

from .._numbers.batches import in_batches
from .._numbers.exact import finite, log2_abs
from .._numbers.limits import check_memory, check_work
from .._numbers.precision import working_precision
from .._numbers.rounding import Double
from .arrays.functions import float_values
from .law import QUANTILE_PASSES, Law
from .mapped import Map, MappedLaw
from .quantiles import quantile

Floats = NDArray[np.float64]

_PLACEMENT_BITS = 128
_LEAST_SECONDS = 1e-6  # of one draw
# However many quantiles are drawn, fits serve them for about so many values with so many bits.
_FITTING_PASSES, _FITTING_BITS = 150, 120


def draws(law: Law, scale: fmpq, count: int, rng: np.random.Generator) -> Floats:
    """Draws of the variable times `scale`. Only that product must be in the range of floats."""
    check_work(min(count, 10**100) * _LEAST_SECONDS, "this sample")
    check_memory(8 * min(count, 10**100), "this sample")
    batches = _batches(law, scale, count, rng)
    found, start = np.empty(count), 0
    with np.errstate(over="ignore", under="ignore"):
        for batch in batches:
            found[start : start + len(batch)] = batch
            start += len(batch)
    return found


def _batches(law: Law, scale: fmpq, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    if isinstance(law, MappedLaw):
        return map(partial(_mapped, law.mapping, scale), _batches(law.inner, fmpq(1), count, rng))
    if (modelled := law.variable.sample(count, rng)) is not None:
        return (_scaled(scale, *batch) for batch in modelled)
    passes = min(count * QUANTILE_PASSES / 2, _FITTING_PASSES)
    check_work(passes * law.pass_seconds(_FITTING_BITS), "this sample", law.why_slow())
    return in_batches(lambda size: _scaled(scale, _by_quantiles(law, size, rng)), count)


def _by_quantiles(law: Law, count: int, rng: np.random.Generator) -> Floats:
    def inverse(q: float) -> Any:
        return quantile(law, "cdf", finite(q, "q"), fmpq(1), Double())

    levels = (rng.integers(2**52, size=count) + 0.5) / 2**52
    return float_values(law, fmpq(1), "ppf", levels, inverse)


def _scaled(scale: fmpq, values: Floats, exponents: Floats | float = 0) -> Floats:
    power = round(log2_abs(scale))
    powers = np.clip(exponents + float(power), -4096, 4096).astype(np.intc)
    return np.ldexp(values * float(scale / fmpq(2) ** power), powers)


def _mapped(mapping: Map, scale: fmpq, inner: Floats) -> Floats:
    with working_precision(_PLACEMENT_BITS):
        centre, spread = mapping.placement()
        scaled_centre = float(centre + arb(scale).log())
    offsets = float(spread) * inner
    u = float(centre) + offsets
    if mapping.support.lower is None:
        return _scaled(scale, u)
    if mapping.support.upper is None:
        return np.exp(scaled_centre + offsets)
    near_zero = np.exp(scaled_centre + offsets - np.logaddexp(0, u))
    return np.where(u < 0, near_zero, _scaled(scale, 1 - 1 / (1 + np.exp(u))))
