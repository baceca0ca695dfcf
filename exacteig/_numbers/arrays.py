"""Takes the numbers out of other libraries' arrays without changing any."""

from __future__ import annotations

import math
from typing import Any


def is_array(value: Any) -> bool:
    # NumPy's scalars have __array__ too, but no __len__.
    return hasattr(type(value), "__array__") and hasattr(type(value), "__len__")


def exact_array(value: Any) -> Any:
    """A NumPy array, in which a missing value is NaN."""
    import numpy as np

    if not is_array(value):
        return np.array(value, dtype=object)
    array = np.asarray(value)
    if isinstance(value, np.ndarray) or array.dtype.kind not in "fO":
        return array
    # Integers beside a missing value or a float column are handed over as floats.
    if array.dtype.kind == "f" and not (np.abs(array) >= 2**53).any():
        return array
    if type(value).__module__.startswith("pandas"):
        return np.where(np.asarray(value.isna()), math.nan, np.asarray(value.astype(object)))
    for name in ("to_pylist", "to_list"):
        if array.ndim == 1 and hasattr(value, name):
            return np.array([math.nan if x is None else x for x in getattr(value, name)()], object)
    return array
