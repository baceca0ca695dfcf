"""Exact distributions of the extreme eigenvalues of random matrices.

Every digit returned is right, or the call raises a clear error.

>>> import exacteig as ee
>>> print(ee.Wishart(500, 500).largest.cdf(1980, dps=40))
0.6135807395303467797369388843148915068019
"""

import importlib as _importlib
import typing as _typing

from ._api.distribution import Distribution
from ._api.ensemble import Ensemble
from ._api.families import GOE, GSE, GUE, Jacobi, MatrixF, Wishart
from ._api.hard_edge import HardEdge
from ._api.marchenko_pastur import MarchenkoPastur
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
    "HardEdge",
    "Jacobi",
    "LimitError",
    "MarchenkoPastur",
    "MatrixF",
    "PrecisionError",
    "TracyWidom",
    "UnsupportedError",
    "Wishart",
    "__version__",
    "limits",
]

# These need NumPy or SciPy, so each is imported when it is first named.
_SUBPACKAGES = ("inference", "verify")

if _typing.TYPE_CHECKING:
    from exacteig import inference as inference
    from exacteig import verify as verify
else:  # a type checker that saw `__getattr__` would accept any name

    def __getattr__(name: str) -> object:
        if name in _SUBPACKAGES:
            return _importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_SUBPACKAGES})
