"""Checks a user's data, and names the column or row that is at fault."""

from __future__ import annotations

import numbers
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg

from .._numbers.exact import brief

EPSILON = float(np.finfo(float).eps)


class Observations(NamedTuple):
    """A finite float64 or complex128 matrix. Without names, columns and rows go by their index."""

    values: Any
    columns: Sequence[Any] | None = None
    rows: Sequence[str] | None = None
    spacing: float = EPSILON  # of the floats that the numbers came in

    @property
    def beta(self) -> int:
        return 2 if np.iscomplexobj(self.values) else 1

    def column(self, index: int) -> str:
        return f"column {index if self.columns is None else self.columns[index]}"

    def row(self, index: int) -> str:
        return f"row {index}" if self.rows is None else self.rows[index]


class _RowNames(Sequence[str]):
    def __init__(self, index: Any) -> None:
        self._index = index

    def __getitem__(self, position: Any) -> Any:
        return f"row {self._index[position]}"

    def __len__(self) -> int:
        return len(self._index)


def observations(data: Any, name: str) -> Observations:
    found = data if isinstance(data, Observations) else _unpacked(data, name)
    values = found.values
    if values.ndim != 2 or not values.size:
        raise ValueError(
            f"{name} must have rows (observations) and columns, but its shape is {values.shape}"
        )
    if values.dtype.kind not in "fciub":
        values = _numbers(found, name)
    spacing = float(np.finfo(values.dtype).eps) if values.dtype.kind in "fc" else EPSILON
    values = values.astype(complex if values.dtype.kind == "c" else float, copy=False)
    if not np.isfinite(values).all():
        i, j = np.argwhere(~np.isfinite(values))[0]
        fault = "a missing" if np.isnan(values[i, j]) else "an infinite"
        raise ValueError(
            f"{name} has {fault} value in {found.row(i)}, {found.column(j)}; "
            "no row is dropped for you"
        )
    if values.dtype.kind == "c" and not values.imag.any():
        values = values.real
    return found._replace(values=values, spacing=max(spacing, EPSILON))


def _unpacked(data: Any, name: str) -> Observations:
    columns = rows = None
    if isinstance(data, Mapping):
        columns, data = list(data), list(zip(*data.values(), strict=True))
    elif hasattr(data, "iloc"):
        frame = data.to_frame() if data.ndim == 1 else data
        columns, rows, data = list(frame.columns), _RowNames(frame.index), frame.to_numpy()
        if data.dtype.kind == "O":
            data = np.where(frame.isna().to_numpy(), np.nan, data)
    elif np.ma.isMaskedArray(data):
        data = np.where(np.ma.getmaskarray(data), np.nan, data.data)
    try:
        values = np.asarray(data)
    except ValueError:
        raise ValueError(f"the rows of {name} differ in length") from None
    if values.dtype.kind in "US":  # one text cell has turned every number into text
        values = np.array(data, dtype=object)
    return Observations(values[:, None] if values.ndim == 1 else values, columns, rows)


def _numbers(found: Observations, name: str) -> Any:
    values = np.empty(found.values.shape, complex)
    for (i, j), cell in np.ndenumerate(found.values):
        if (
            not (cell is None or isinstance(cell, (numbers.Number, np.bool_)))
            or found.values.dtype.kind in "mM"
        ):
            kind = "text" if isinstance(cell, str) else "something that is no number"
            raise ValueError(
                f"{found.column(j)} of {name} holds {kind}: {brief(str(cell))} in {found.row(i)}"
            )
        values[i, j] = np.nan if cell is None else cell
    return values


def centred(values: Any) -> Any:
    """The second round removes what the rounding of a large mean leaves."""
    deviations = values - values.mean(axis=0)
    deviations -= deviations.mean(axis=0)
    return deviations


def column_sizes(deviations: Any, data: Observations, constant: str = "constant") -> Any:
    sizes = np.abs(deviations).max(axis=0)
    flat = np.flatnonzero(sizes <= 4 * data.spacing * np.abs(data.values).max(axis=0))
    if flat.size:
        raise ValueError(f"{data.column(flat[0])} is {constant}; leave it out")
    return sizes


def factored(deviations: Any, data: Observations, where: str = "") -> tuple[Any, Any]:
    """Q and R, if every column adds a direction of its own."""
    sizes = column_sizes(deviations, data, f"constant{where}")
    Q, R = linalg.qr(deviations / sizes, mode="economic", check_finite=False)
    # What rounding the data can leave of a column that is a combination of the earlier ones.
    noise = np.maximum.accumulate(np.abs(data.values).max(axis=0) / sizes) * 16 * data.spacing
    dependent = np.flatnonzero(np.abs(R.diagonal()) <= noise * np.sqrt(len(deviations)))
    if dependent.size:
        raise ValueError(
            f"{data.column(dependent[0])} is collinear with earlier columns{where}; leave it out"
        )
    return Q, R * sizes


def too_few_rows(count: int, needed: int, purpose: str) -> ValueError:
    return ValueError(
        f"too few rows: {purpose} at least {needed} observations, and there are {count}"
    )
