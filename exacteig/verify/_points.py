"""Chooses where to look: through the body, down both tails, and at the ends of the support."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .. import Distribution
from .._vocabulary import QUANTILES

_BODY = [k / 20 for k in range(1, 11)]
_DECADES = (2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 25, 30, 37, 50, 75, 100, 150, 200, 250, 307)


def natural_points(law: Distribution, kind: str, dtype: Any, depth: float | None) -> list[float]:
    """Sorted numbers of this dtype. With a `depth`, no tail below 10^-depth and no ends."""
    tiny = float(np.finfo(dtype).tiny)
    least = tiny if depth is None else max(tiny, 10.0 ** -min(depth, 400))
    levels = [p for p in [*_BODY, *(float(f"1e-{k}") for k in _DECADES)] if p >= least] or [0.5]
    if kind in QUANTILES:
        inner = [*levels, *(round(1 - p, 16) for p in levels)]
        ends = [0.0, 1.0]
    else:
        ends = [float(end) for end in law.support(dps=17)]
        width = float(law.isf(0.25, dps=17)) - float(law.ppf(0.25, dps=17))
        quantiles = [*law.ppf(levels, dps=17), *law.isf(levels, dps=17)]
        inner = [_shortened(float(x), width, ends) for x in quantiles]
    with np.errstate(over="ignore", under="ignore"):
        inner, ends = ([float(dtype(x)) for x in group] for group in (inner, ends))
    points = {x for x in inner if ends[0] < x < ends[1] and (x == 0 or abs(x) >= tiny)}
    if depth is None:
        points.update(filter(math.isfinite, ends))
    return sorted(points)


def given_points(points: Any) -> list[Any]:
    """The caller's points, in whatever shape they came, as a flat list."""
    flat = list(np.array(points, dtype=object).ravel())
    if not flat:
        raise ValueError("points must hold at least one number")
    return flat


def _shortened(x: float, width: float, ends: list[float]) -> float:
    """Few digits survive any printing; enough stay to keep the point where it is in its tail."""
    room = min(width, abs(x) or width, x - ends[0], ends[1] - x)
    return round(x, 3 - math.floor(math.log10(room))) if 0 < room < math.inf else x
