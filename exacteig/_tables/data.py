"""A file of observations. Every row below its header is one, or is an error."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from statistics import median_high
from typing import Any

from .._numbers.errors import warn
from .._numbers.exact import brief
from .cells import Cell, is_complex, parse_cells, parse_number
from .delimited import NoData, count_numbers, is_comment, squared, trimmed
from .grid import Grid, Row
from .reader import Source, read_grid

_SAMPLE_ROWS = 21
_NOT_PLAIN = re.compile(r"[^-+.\deE]", re.ASCII)
_NO_LABEL = ("", "na", "n/a", "nan", "null", "<na>", "#n/a")


def read_data(source: Source, has_header: bool | None, known: Sequence[str] = ()) -> Grid:
    """`known` holds names that the header must have, and so show where it is."""
    grid = read_grid(source, least=0)
    if grid.header is None:
        found = _table(grid.rows, has_header, known)
        grid = found._replace(notes=(*grid.notes, *found.notes))
    for note in grid.notes:
        warn(note)
    return grid


def _table(rows: list[Row], has_header: bool | None, known: Sequence[str]) -> Grid:
    sample = rows[:: len(rows) // _SAMPLE_ROWS + 1]
    sample = list(filter(count_numbers, sample))
    sample = [row for row in sample if not is_comment(row.cells[0])] or sample
    if not sample:
        raise NoData("the input has no rows of numbers")
    width = median_high(sum(map(bool, row.cells)) for row in sample)
    numbers = median_high(map(count_numbers, sample))

    def is_remark(row: Row) -> bool:
        """A label may begin like a comment, but then a whole observation follows it."""
        return is_comment("".join(row.cells[:2])) and not (
            sum(map(bool, row.cells)) == width and count_numbers(row) >= numbers
        )

    remarks = [row for row in rows[:_SAMPLE_ROWS] if is_remark(row)]
    rows = [row for row in rows if not is_remark(row)]
    start = next(
        index
        for index, row in enumerate(rows)
        if 2 * count_numbers(row) > numbers
        or (
            sum(map(bool, row.cells)) >= max(width - 1, min(width, 2))
            and len(trimmed(row.cells)) <= len(trimmed(sample[-1].cells)) + 1
        )
    )
    titles, (first, *body) = rows[:start], rows[start:]
    header = None
    if has_header or (has_header is None and _is_header(first, body, known)):
        header, titles = first.cells, [row for row in titles if count_numbers(row)]
        if body and len(trimmed(header)) + 1 == len(trimmed(body[0].cells)) and _are_labels(body):
            header = ["", *header]  # R's write.table puts no name above its row names
    else:
        body = [first, *body]
        header = _commented_header(remarks, first)
    grid = squared(header, body, [], 1)
    return grid._replace(
        notes=tuple(
            f"{row.place} was taken for a title: {brief(' '.join(row.cells).strip())}"
            for row in titles
        )
    )


def _are_labels(body: list[Row]) -> bool:
    labels = [row.cells[0] for row in body]
    return len(set(labels)) == len(labels) and all(
        text.isdigit() or not parse_number(text) for text in labels
    )


def _commented_header(remarks: list[Row], first: Row) -> list[str] | None:
    """NumPy writes the header as a comment."""
    for row in remarks[-1:]:
        names = [name for name in (row.cells[0].lstrip("#% "), *row.cells[1:]) if name]
        if len(names) == len(first.cells):
            return names
    return None


def _is_header(first: Row, body: list[Row], known: Sequence[str]) -> bool:
    names = {cell.lower() for cell in first.cells}
    if not body or any(name.lower() in names and not name.isdigit() for name in known):
        return True
    cells = list(filter(None, first.cells))
    if 2 * count_numbers(first) < max(count_numbers(row) for row in body[:_SAMPLE_ROWS]):
        return True
    values = [number.value for number in map(parse_number, cells) if number]
    if (
        len(values) > 1
        and cells == [str(k) for k in range(len(cells))]
        and (len(values) > 3 or not first.cells[0])
    ):
        return True  # pandas numbers columns that have no names
    if _is_ordered(values) and not _is_ordered(
        [n.value for n in map(parse_number, body[0].cells) if n]
    ):
        steps = [b - a for a, b in pairwise(values)]
        if max(steps) - min(steps) <= 0.01 * abs(steps[0]):
            warn(
                f"{first.place} is evenly spaced, and was taken for a header; --no-header reads it"
            )
            return True
        if len(values) > 9:
            raise ValueError(
                f"{first.place} is in order, and may be a header of numbers or an observation; "
                "pass --header or --no-header"
            )
    return False


def _is_ordered(values: list[float]) -> bool:
    return (
        len(values) > 4
        and len({(a < b) - (a > b) for a, b in pairwise(values)}) == 1
        and values[0] != values[1]
    )


def numeric_columns(grid: Grid, columns: Sequence[int]) -> Any:
    """As a float or complex array, in which a missing value is NaN."""
    import numpy as np

    texts = [row.cells[i] for row in grid.rows for i in columns]
    if not _NOT_PLAIN.search("".join(texts)):
        with suppress(ValueError):
            return np.array(list(map(float, texts))).reshape(-1, len(columns))
    names = grid.names
    for i in columns:
        filled = [row.cells[i] for row in grid.rows if row.cells[i]]
        if filled and not any(parse_number(text) or is_complex(text) for text in filled):
            raise ValueError(
                f"the column {names[i]} holds text, such as {brief(str(filled[0]))}; leave it out "
                "with --drop, or choose others with --columns"
            )
    cells = [
        Cell(f"{row.place}, column {names[i]}", row.cells[i]) for row in grid.rows for i in columns
    ]
    reals = iter(parse_cells([cell for cell in cells if not is_complex(cell.text)]))
    values = [
        complex(text.replace(" ", "").lower().replace("i", "j"))
        if is_complex(text)
        else next(reals).value
        for text in texts
    ]
    return np.array(values).reshape(-1, len(columns))


def label_column(grid: Grid, column: int) -> list[Any]:
    """None for a missing label. Labels that are all numbers are compared as numbers."""
    texts = [unicodedata.normalize("NFC", row.cells[column]) for row in grid.rows]
    distinct = {text: parse_number(text) for text in set(texts) if text.lower() not in _NO_LABEL}
    if all(number and number.exact for number in distinct.values()):
        spelling = {number.value: text for text, number in sorted(distinct.items()) if number}
        labels = {text: spelling[number.value] for text, number in distinct.items() if number}
    else:
        labels = {text: text for text in distinct}
    return [labels.get(text) for text in texts]
