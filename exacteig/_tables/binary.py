"""Workbooks, and NumPy's and MATLAB's files. Nothing is unpickled, or unpacked past the limit."""

from __future__ import annotations

import io
import math
import struct
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .._numbers.errors import LimitError
from .._numbers.limits import limit
from .decoding import check_size
from .delimited import table_in
from .grid import Grid, Row, Stored
from .variables import Matrix, grid_of_variables

_UNPACKED = "the file has too many bytes once it is unpacked"
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "gzip-compressed; unpack it first",
    b"MATLAB 7.3 MAT": "a MATLAB 7.3 file; save it with -v7",
    b"\x89HDF": "an HDF5 file; save it as CSV",
    b"Octave-1-": "an Octave binary file; save it with -v7 or -text",
    b"PAR1": "a Parquet file; save it as CSV",
}
_MAT_HEADER_BYTES, _MAT_COMPRESSED = 128, 15


def binary_reader(start: bytes) -> Callable[[bytes, int], Grid] | None:
    for signature, description in _REFUSED.items():
        if start.startswith(signature):
            raise ValueError(f"the input is {description}")
    readers = {b"PK\x03\x04": _from_zip, b"\x93NUMPY": _from_npy, b"MATLAB 5.0 MAT": _from_mat}
    return next((read for mark, read in readers.items() if start.startswith(mark)), None)


@contextmanager
def _reading(description: str) -> Iterator[None]:
    """Each library raises errors of its own on a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (LimitError, ImportError):
        raise
    except Exception as error:
        raise ValueError(f"the input is {description} that cannot be read: {error}") from None


def _from_zip(data: bytes, least: int) -> Grid:
    with (
        _reading("an Excel workbook or a zip archive"),
        zipfile.ZipFile(io.BytesIO(data)) as packed,
    ):
        # zipfile never gives more bytes than a member declares.
        check_size(sum(member.file_size for member in packed.infolist()), _UNPACKED)
        names = packed.namelist()
        arrays = {name[:-4]: packed.read(name) for name in names if name.endswith(".npy")}
    if arrays:
        return _from_arrays({name: _array(content) for name, content in arrays.items()})
    if "xl/workbook.xml" not in names:
        raise ValueError("the input is a zip archive, but neither an .xlsx nor an .npz file")
    return _from_workbook(data, least)


def _from_workbook(data: bytes, least: int) -> Grid:
    with _reading("an Excel workbook"):
        sheets = _sheets(data, values=True)
    tables, errors = {}, []
    for title, rows in sheets.items():
        try:
            tables[title] = table_in([_sheet_row(*row) for row in enumerate(rows, 1)], least)
        except ValueError as error:
            errors.append(ValueError(f"sheet {title!r}: {error}") if len(sheets) > 1 else error)
            if not tables and any(isinstance(x, (int, float)) for row in rows for x in row):
                raise errors[-1] from None
    if not tables:
        raise errors[0] if errors else ValueError("the workbook has no sheet")
    (title, grid), *others = tables.items()
    if any("" in row.cells for row in grid.rows):
        _check_formulas(sheets[title], _sheets(data, values=False)[title])
    if others:
        unread = ", ".join(name for name, _ in others)
        return grid._replace(notes=(*grid.notes, f"read the sheet {title}, and not {unread}"))
    return grid


def _sheets(data: bytes, values: bool) -> dict[str, list[tuple[Any, ...]]]:
    from openpyxl import load_workbook

    sheets: dict[str, list[tuple[Any, ...]]] = {}
    cells = 0
    book: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=values)
    for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
        sheet.reset_dimensions()  # some writers declare wrong ones
        rows = sheets[sheet.title] = []
        for row in sheet.iter_rows(values_only=True):
            cells += len(row) + 1
            check_size(cells, _UNPACKED)
            rows.append(row)
    return sheets


def _sheet_row(number: int, values: tuple[Any, ...]) -> Row:
    return Row(f"row {number}", ["" if x is None else str(x).strip() for x in values])


def _check_formulas(values: list[tuple[Any, ...]], formulas: list[tuple[Any, ...]]) -> None:
    for number, rows in enumerate(zip(values, formulas, strict=True), 1):
        for value, formula in zip(*rows, strict=True):
            if value is None and str(formula).startswith("="):
                raise ValueError(
                    f"row {number}: the formula {formula} has no stored value; "
                    "open the workbook in a spreadsheet and save it"
                )


def _from_npy(data: bytes, least: int) -> Grid:
    return _from_arrays({"": _array(data)})


def _array(data: bytes) -> Any:
    from numpy.lib import format as npy

    with _reading("a NumPy file"):
        stream = io.BytesIO(data)
        is_first_version = npy.read_magic(stream) == (1, 0)
        read = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read(stream)
        check_size(math.prod(shape) * max(dtype.itemsize, 1), _UNPACKED)
        if dtype.hasobject:
            raise ValueError("it holds pickled objects, which are never loaded; save numbers")
        return npy.read_array(io.BytesIO(data), allow_pickle=False)


def _from_mat(data: bytes, least: int) -> Grid:
    from scipy.io import loadmat, whosmat

    with _reading("a MATLAB file"):
        _check_mat_size(data)
        listing = whosmat(io.BytesIO(data))
        names = [name for name, _, kind in listing if kind != "sparse"]
        check_size(sum(math.prod(shape) for name, shape, _ in listing if name in names), _UNPACKED)
        loaded = loadmat(io.BytesIO(data), variable_names=names, simplify_cells=True)
    arrays: dict[str, Any] = {}
    for name, _, _ in listing:
        value = loaded.get(name)
        arrays |= value if isinstance(value, dict) else {name: value}  # a struct's fields
    return _from_arrays(arrays)


def _check_mat_size(data: bytes) -> None:
    layout = "<II" if data[126:128] == b"IM" else ">II"
    position, total = _MAT_HEADER_BYTES, 0
    while position + 8 <= len(data):
        kind, size = struct.unpack_from(layout, data, position)
        element = data[position + 8 : position + 8 + size]
        if kind == _MAT_COMPRESSED:
            room = int(min(limit("file_size"), 2**62)) - total
            element = zlib.decompressobj().decompress(element, room + 1)
        position, total = position + 8 + size, total + len(element)
        check_size(total, _UNPACKED)


def _from_arrays(arrays: dict[str, Any]) -> Grid:
    import numpy as np

    variables: dict[str, Matrix] = {}
    skipped = []
    for name, value in arrays.items():
        array = np.asarray(value, dtype=object if isinstance(value, list) else None)
        if array.dtype.kind == "O" and all(isinstance(item, str) for item in array.flat):
            array = array.astype(str)
        fields = {field: array[field] for field in array.dtype.names or ()} or {name: array}
        for field, part in fields.items():
            if part.squeeze().ndim > 2:
                raise ValueError(f"the array {field} has the shape {part.shape}, and is no table")
            if part.dtype.kind in "fiucbUS":
                rows = np.atleast_2d(
                    part.squeeze().astype(str) if part.dtype.kind == "S" else part.squeeze()
                )
                variables[field] = [[Stored(x) for x in row] for row in rows.tolist()]
            else:
                skipped.append(field)
    return grid_of_variables(variables, tuple(skipped))
