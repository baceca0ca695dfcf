"""Calls the function under test, whether it takes scalars or arrays, and keeps what it raises."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ._judge import Sample

Function = Callable[[Any], Any]


def call_at(
    function: Function, points: Sequence[float], dtype: Any, vectorized: bool | None
) -> list[Sample]:
    with np.errstate(all="ignore"):
        if not vectorized:
            scalar = float if dtype is np.float64 else dtype
            samples = [_sample(function, x, scalar(x)) for x in points]
            if vectorized is False or not all(sample.failure for sample in samples):
                return samples
        with suppress(Exception):
            values = _real_numbers(function(np.array(points, dtype=dtype)), len(points))
            return list(map(Sample, points, values))
        # One point at a time shows which of them raise.
        one_by_one = [_sample(function, x, np.array([x], dtype=dtype)) for x in points]
    return one_by_one if vectorized or not all(s.failure for s in one_by_one) else samples


def _sample(function: Function, x: float, argument: Any) -> Sample:
    try:
        return Sample(x, _real_numbers(function(argument), 1)[0])
    except Exception as error:
        return Sample(x, math.nan, f"{type(error).__name__}: {error}"[:200])


def _real_numbers(result: Any, count: int) -> list[float]:
    values = np.asarray(result)
    if values.dtype.kind not in "fiuO" or result is None:
        raise TypeError(f"it returned {type(result).__name__}, not a real number")
    if values.size != count:
        raise ValueError(f"it returned {values.size} values for {count} points")
    return [float(value) for value in values.ravel()]
