"""Exact distributions of the extreme eigenvalues of random matrices.

Every digit returned is right, or the call raises a clear error.

>>> import exacteig as ee
>>> print(ee.Wishart(500, 500).largest.cdf(1980, dps=40))
0.6135807395303467797369388843148915068019
"""

from ._api.distribution import Distribution
from ._api.ensemble import Ensemble
from ._api.families import GOE, GSE, GUE, Jacobi, MatrixF, Wishart
from ._api.tracy_widom import TracyWidom
from ._numbers.errors import LimitError, PrecisionError, UnsupportedError
from ._numbers.limits import limits
from ._version import __version__

__all__ = [
    "GOE",
    "GSE",
    "GUE",
    "Distribution",
    "Ensemble",
    "Jacobi",
    "LimitError",
    "MatrixF",
    "PrecisionError",
    "TracyWidom",
    "UnsupportedError",
    "Wishart",
    "__version__",
    "limits",
]
