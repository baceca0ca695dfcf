"""Nodes for an interpolant that grows until it is accurate."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

_COUNT, _CANDIDATES = 306, 9601


@cache
def leja_points() -> list[float]:
    """In [-1, 1]. Each lies where interpolation at those before it is apt to err most."""
    candidates = np.cos(np.linspace(0, math.pi, _CANDIDATES))
    products, points = np.ones(len(candidates)), []
    for _ in range(_COUNT):
        points.append(float(candidates[np.argmax(products)]))
        products *= 2 * np.abs(candidates - points[-1])
    return points
