"""Picks the points and the values out of a grid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ... import Distribution
from ..._law_names import law_text, parse_law
from ..._numbers.exact import brief
from ..._vocabulary import FUNCTIONS, QUANTILES
from .. import _report, _table
from .._judge import Sample
from .cells import Cell, parse_columns, parse_number
from .grid import Grid, Row, read_grid
from .names import POINTS, PROBABILITIES, function_named, is_row_label, key

_READABLE_FORMATS = (_table.FORMAT, _report.FORMAT)
_REPORT_COLUMNS = {"reference", "relativeerror", "ulps", "digits"}
_PICK = "pick them with --x-column and --column (x_column= and column=)"


class Series(NamedTuple):
    kind: str
    label: str
    samples: list[Sample]
    notes: list[str]


def read_results(
    text: str,
    law: Distribution,
    kind: str | None,
    x_column: str | int | None,
    column: str | int | None,
) -> list[Series]:
    grid = read_grid(text)
    notes: list[str] = []
    keys = [key(name) for name in grid.header or []]
    ours = "format" in keys and grid.rows[0].cells[keys.index("format")].startswith("exacteig")
    if ours:
        grid = grid._replace(rows=_rows_of_law(grid, keys, law, notes))
    picker = _Picker(grid, x_column, column)
    chosen = picker.functions(kind)
    first = grid.rows[0]
    if not grid.header and first.cells == ["0", "1"] and getattr(law, chosen[0][2])(0) != 1:
        raise ValueError(
            f"line {first.line}: 0 and 1 may be a point and its value, or the column numbers that "
            f"pandas writes; add a header such as x,{chosen[0][2]}"
        )
    used = {index for x, value, _ in chosen for index in (x, value)}
    unread = [
        picker.names[index]
        for index in picker.numeric
        if index not in used and not (ours and keys[index] in _REPORT_COLUMNS)
    ]
    added = [name for name in unread if function_named(name) is None]
    if ours and added and column is None:
        raise ValueError(
            f"this table of true values has the added column {brief(added[0])}; say which column "
            "to check with --column (column=)"
        )
    if unread:
        notes.append(f"Columns not checked: {', '.join(unread)}.")
    return [
        Series(name, f"column {picker.names[value]}", _samples(grid.rows, x, value, name), notes)
        for x, value, name in chosen
    ]


def _rows_of_law(grid: Grid, keys: list[str], law: Distribution, notes: list[str]) -> list[Row]:
    for row in grid.rows:
        version = row.cells[keys.index("format")]
        if version not in _READABLE_FORMATS:
            raise ValueError(
                f"line {row.line}: the format {brief(version)} is not one that this release reads "
                f"({', '.join(_READABLE_FORMATS)}); a later release may"
            )
    if "law" not in keys:
        return grid.rows
    where, parse = keys.index("law"), cache(parse_law)
    rows = []
    for row in grid.rows:
        try:
            rows += [row] if parse(row.cells[where]) == law else []
        except (TypeError, ValueError) as error:
            raise ValueError(f"line {row.line}: {error}") from None
    if not rows:
        first = grid.rows[0]
        raise ValueError(
            f"line {first.line}: the table is for {first.cells[where]}, "
            f"and has no row for {law_text(law)}"
        )
    if len(rows) < len(grid.rows):
        notes.append(f"{len(grid.rows) - len(rows)} rows for other laws were not checked.")
    return rows


class _Picker:
    """Decides which columns are points and values, and refuses to guess."""

    def __init__(self, grid: Grid, x_column: str | int | None, column: str | int | None) -> None:
        width = len(grid.rows[0].cells)
        self.line, self.header = grid.rows[0].line, grid.header or []
        self.names = [name or str(n) for n, name in enumerate(self.header or [""] * width, 1)]
        self.numeric = [
            index
            for index in range(width)
            if not (self.header and is_row_label(self.header[index]))
            and any(row.cells[index] and parse_number(row.cells[index]) for row in grid.rows)
        ]
        if len(self.numeric) < 2 and width == 2:
            self.numeric = [0, 1]
        self.x, self.value = self._find(x_column), self._find(column)

    def _find(self, wanted: str | int | None) -> int | None:
        if wanted is None:
            return None
        found = [i for i, name in enumerate(self.header) if name.lower() == str(wanted).lower()]
        if len(found) == 1:
            return found[0]
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(self.names):
            return int(wanted) - 1
        raise ValueError(
            f"there is no single column {brief(wanted)}; the columns are {', '.join(self.names)}"
        )

    def functions(self, kind: str | None) -> list[tuple[int, int, str]]:
        """(points' column, values' column, function) for each function to check."""
        named = {
            index: function
            for index, name in enumerate(self.header)
            if (function := function_named(name)) and index != self.x
        }
        if self.value is not None:
            function = kind or named.get(self.value)
            named = {self.value: function} if function else {}
        elif kind is not None and named:
            if kind not in named.values():
                raise ValueError(
                    f"the header says {', '.join(named.values())}, but the function asked for is "
                    f"{kind}; to insist, name the column with --column (column=)"
                )
            named = {index: function for index, function in named.items() if function == kind}
        if len(set(named.values())) < len(named):
            raise ValueError(f"line {self.line}: two columns hold the same function; {_PICK}")
        if named:
            return [(self._points(name, list(named)), i, name) for i, name in named.items()]
        if kind is None:
            raise ValueError(
                f"line {self.line}: no header says which function the values are; name the column "
                f"{', '.join(FUNCTIONS)}, or pass --function (kind=)"
            )
        x = self._points(kind, [])
        return [(x, self._only([index for index in self.numeric if index != x], "values"), kind)]

    def _points(self, kind: str, values: Sequence[int]) -> int:
        if self.x is not None:
            return self.x
        free = [index for index in self.numeric if index not in values]
        # R calls the point of a distribution function q.
        for names in [PROBABILITIES] if kind in QUANTILES else [{"x"}, POINTS, {"q"}]:
            named = [
                i for i, name in enumerate(self.header) if key(name) in names and i not in values
            ]
            if named:
                return self._only(named, "points")
        return self._only(free[:1] if not values and len(free) == 2 else free, "points")

    def _only(self, candidates: list[int], role: str) -> int:
        if len(candidates) != 1:
            raise ValueError(
                f"line {self.line}: of the columns {', '.join(self.names)}, it is not clear which "
                f"holds the {role}; {_PICK}"
            )
        return candidates[0]


def _samples(rows: list[Row], x: int, value: int, kind: str) -> list[Sample]:
    points, values = parse_columns(
        [[Cell(row.line, row.cells[index]) for row in rows] for index in (x, value)]
    )
    for row, point, claimed in zip(rows, points.values, values.values, strict=True):
        if math.isnan(point) and not (row.cells[x] and math.isnan(claimed)):
            raise ValueError(f"line {row.line}: the point is missing: {brief(row.cells[x])}")
        if kind in QUANTILES and (point < 0 or point > 1):
            raise ValueError(f"line {row.line}: {brief(row.cells[x])} is not a probability")
    # A short x is an exact one, unless the whole file was printed to the same few digits.
    rounded_too = min(values.digits, 12) <= points.digits and points.digits > 4
    return [
        Sample(point, claimed, "", x_slack if rounded_too else 0.0, value_slack)
        for point, x_slack, claimed, value_slack in zip(*points[:2], *values[:2], strict=True)
    ]
