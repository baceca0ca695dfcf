"""The named arrays of a NumPy, MATLAB or Octave file, side by side as a grid."""

from __future__ import annotations

from collections.abc import Mapping

from .grid import Grid, Row

Matrix = list[list[str]]  # by rows


def grid_of_variables(variables: Mapping[str, Matrix], skipped: tuple[str, ...] = ()) -> Grid:
    """Vectors are columns, whichever way they lie. Scalars beside them are passed over."""
    upright = {
        name: [[cell] for cell in rows[0]] if len(rows) == 1 else rows
        for name, rows in variables.items()
        if rows and rows[0]
    }
    kept = {name: rows for name, rows in upright.items() if len(rows) > 1} or upright
    if not kept:
        raise ValueError("the file holds no array of numbers")
    if len({len(rows) for rows in kept.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(rows)}" for name, rows in kept.items())
        raise ValueError(f"the arrays differ in length: {lengths}; save only those of one table")
    header = [
        name if len(rows[0]) == 1 else f"{name}{k + 1}"
        for name, rows in kept.items()
        for k in range(len(rows[0]))
    ]
    rows = [
        Row(f"row {number}", [cell for part in parts for cell in part])
        for number, parts in enumerate(zip(*kept.values(), strict=True), 1)
    ]
    unread = [*skipped, *(name for name in variables if name not in kept)]
    notes = (f"variables not read: {', '.join(unread)}",) if unread else ()
    is_bare = "" in kept or (len(kept) == 1 and len(header) > 1)
    return Grid(None if is_bare else header, rows, notes)
