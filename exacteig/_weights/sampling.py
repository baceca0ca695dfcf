"""Draws an extreme eigenvalue from a spectrum's matrix model. No distribution function is used."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._numbers.limits import check_work
from .._numbers.progress import tracked
from .spectrum import Spectrum
from .weight import MatrixModel

# Up to this size, dense LAPACK on a whole batch beats one call for each matrix.
_DENSE_SIZE = 16
_BATCH_ENTRIES = 2**16


def sample_extreme(
    spectrum: Spectrum, largest: bool, count: int, rng: np.random.Generator
) -> NDArray[np.float64]:
    size = spectrum.size
    check_work(count * size * 1e-6, "this sample")
    batch = max(1, _BATCH_ENTRIES // size)
    extreme = _dense_extreme if size <= _DENSE_SIZE else _bisected_extreme
    draws = np.empty(count)
    starts = range(0, count, batch)
    for start in tracked(starts, len(starts), "batches"):
        model = spectrum.weight.matrix_model(size, spectrum.beta, min(batch, count - start), rng)
        draws[start : start + batch] = extreme(model, largest) ** (2 if model.squared else 1)
    upper = spectrum.weight.support.upper
    return draws if upper is None else np.minimum(draws, float(upper))


def _dense_extreme(model: MatrixModel, largest: bool) -> NDArray[np.float64]:
    count, size = model.diagonal.shape
    matrices, rows = np.zeros((count, size, size)), np.arange(size)
    matrices[:, rows, rows] = model.diagonal
    matrices[:, rows[:-1], rows[1:]] = model.off_diagonal
    if model.squared:
        ascending = np.linalg.svd(matrices, compute_uv=False)[:, ::-1]
    else:
        ascending = np.linalg.eigvalsh(matrices, UPLO="U")
    return np.asarray(ascending[:, -1 if largest else 0], dtype=np.float64)


def _bisected_extreme(model: MatrixModel, largest: bool) -> NDArray[np.float64]:
    from scipy.linalg import eigvalsh_tridiagonal

    diagonal, off_diagonal = model.diagonal, model.off_diagonal
    count, size = diagonal.shape
    index = size - 1 if largest else 0
    if model.squared:
        # Golub and Kahan's form has the singular values, and keeps a tiny one's digits.
        off_diagonal = np.empty((count, 2 * size - 1))
        off_diagonal[:, ::2], off_diagonal[:, 1::2] = model.diagonal, model.off_diagonal
        diagonal, index = np.zeros((count, 2 * size)), index + size
    return np.array(
        [
            eigvalsh_tridiagonal(d, e, select="i", select_range=(index, index), tol=1e-300)[0]
            for d, e in zip(diagonal, off_diagonal, strict=True)
        ]
    )
