"""A covariance from a file: a row or a column of variances, or a matrix with or without labels."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from .._numbers.errors import warn
from .._numbers.matrices import exact_complex, hermitian
from .cells import Cell, exact_text, is_complex, parse_cells, parse_number
from .grid import Grid
from .reader import Source, read_grid

# A file may hold a computed matrix, printed to as few as 15 digits.
_PRINTED_UNIT = fmpq(1, 10**15)


def read_matrix(source: Source) -> list[Any]:
    grid = read_grid(source, least=1)
    for note in grid.notes:
        warn(note)
    cells = _without_labels(grid)
    real = [cell for row in cells for cell in row if not is_complex(cell.text)]
    texts = {cell: exact_text(n) for cell, n in zip(real, parse_cells(real), strict=True)}
    rows = [
        [exact_complex(texts.get(cell, cell.text), f"the number on {cell.place}") for cell in row]
        for row in cells
    ]
    if len(rows) == len(rows[0]):
        rows = hermitian(rows, _PRINTED_UNIT)
    return [[entry.stored() for entry in row] for row in rows]


def _without_labels(grid: Grid) -> list[list[Cell]]:
    rows = grid.rows
    # pandas numbers the rows and columns that have no names, and no variance is 0.
    numbered = [str(k) for k in range(grid.width)]
    if not grid.header and len(rows) > 1 and rows[0].cells in (numbered, ["", *numbered[:-1]]):
        grid, rows = grid._replace(header=rows[0].cells), rows[1:]
    firsts = [row.cells[0] for row in rows]
    is_labelled = (grid.header and not grid.header[0]) or not any(
        parse_number(text) or is_complex(text) for text in firsts
    )
    return [[Cell(row.place, text) for text in row.cells[bool(is_labelled) :]] for row in rows]
