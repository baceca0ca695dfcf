"""Splits text into a header and rows of cells, finding the separator on the way."""

from __future__ import annotations

import csv
import json
import re
from itertools import islice
from typing import Any, NamedTuple

from ..._numbers.exact import brief
from .cells import parse_number
from .names import is_known

# In order of preference. A space stands for any run of blanks.
_SEPARATORS = ("\t", ";", "|", ",", " ")
_COMMENT = re.compile(r"""\s*"?(#(?!N/A|NV\b|NUM!|DIV/0!|VALUE!)|%|!|//|```)+""")
_TRAILING_COMMENT = re.compile(r"""\s[#!] [^"]*$""")
_RULE = re.compile(r"[\s|:+]*[-=]{3}[-=\s|:+]*")
_SNIFFED_LINES = 200


class Row(NamedTuple):
    line: int
    cells: list[str]


class Grid(NamedTuple):
    """Every row has as many cells as the header, if there is one."""

    header: list[str] | None
    rows: list[Row]


def read_grid(text: str) -> Grid:
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    content = [
        (number, _TRAILING_COMMENT.sub("", line))
        for number, line in lines
        if not _COMMENT.match(line) and not _RULE.fullmatch(line)
    ]
    if content and re.match(r"\s*(\{|\[\s*(\{|$))", content[0][1]):
        return _from_json(text.split("\n", content[0][0] - 1)[-1].rstrip().removesuffix("```"))
    separator = max(_SEPARATORS, key=lambda candidate: _score(content, candidate))
    rows = [row for row in (_split(*line, separator) for line in content) if any(row.cells)]
    first = _first_data_row(rows)
    header, first = _header(rows, first)
    if header is None:
        header = _commented_header(lines, rows[first], separator)
    body = [row for row in rows[first:] if row.cells != header]
    quoted = {number for number, line in content if line.startswith('"')}
    if header and _has_unnamed_row_labels(header, body, separator != "," or body[0].line in quoted):
        header = ["", *header]
    return _squared(header, body)


def _split(number: int, line: str, separator: str) -> Row:
    if separator == " ":
        line = " ".join(line.split())
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error as error:
        raise ValueError(f"line {number}: {error}") from None
    return Row(number, [cell.strip() for cell in cells])


def _count_numbers(row: Row) -> int:
    return sum(bool(cell) and parse_number(cell) is not None for cell in row.cells)


def _score(lines: list[tuple[int, str]], separator: str) -> tuple[int, int]:
    """Most rows with two numbers; then fewest leftovers in those rows."""
    sniffed = [*lines[:_SNIFFED_LINES], *lines[_SNIFFED_LINES:][-_SNIFFED_LINES:]]
    rows = [_split(number, line, separator) for number, line in sniffed]
    data = [row for row in rows if _looks_like_data(row)]
    cut_numbers = sum(
        parse_number(cell) is None and bool(re.match(r"[\d.+-].*[;|,\s]", cell))
        for row in data
        for cell in row.cells
    )
    return len(data) - (cut_numbers >= len(data) > 0) * len(data) // 2, -cut_numbers


def _looks_like_data(row: Row) -> bool:
    numbers = _count_numbers(row)
    # pandas writes NaN as an empty cell.
    return numbers >= 2 or (numbers == 1 and len(row.cells) == 2 and not row.cells[1])


def _first_data_row(rows: list[Row]) -> int:
    data = [index for index, row in enumerate(rows) if _looks_like_data(row)]
    if not data:
        if not rows:
            raise ValueError("the input has no rows")
        where = rows[-1]
        raise ValueError(
            f"line {where.line}: no row has both a point and a value; this one reads "
            f"{brief(' '.join(where.cells))}"
        )

    def words(row: Row) -> int:
        return sum(map(bool, row.cells)) - _count_numbers(row)

    # A title may hold numbers too, but it starts with a word and has more words than the data.
    usual = words(rows[data[len(data) // 2]])
    return next(
        index
        for index in data
        if words(rows[index]) <= usual or parse_number(rows[index].cells[0]) is not None
    )


def _header(rows: list[Row], first: int) -> tuple[list[str] | None, int]:
    """The header and the next row's index. A broken first row must not pass as a title."""
    width = len(_trimmed(rows[first].cells))
    for index in reversed(range(first + 1)):
        cells = rows[index].cells
        if any(map(is_known, cells)) and index < len(rows) - 1:
            fits = len(_trimmed(cells)) - width in (-1, 0, 1) and len(_trimmed(cells)) > 1
            if (fits and index < first) or sum(map(is_known, cells)) > 1:
                return cells, index + 1
    while first and rows[first - 1].cells[0] and parse_number(rows[first - 1].cells[0]):
        first -= 1
    if first and len(_trimmed(rows[first - 1].cells)) == width:
        return rows[first - 1].cells, first
    if rows[first].cells == ["", "0", "1"] and len(rows) > first + 1:
        return rows[first].cells, first + 1  # pandas numbers columns that have no names
    return None, first


def _commented_header(lines: list[tuple[int, str]], first: Row, separator: str) -> list[str] | None:
    """NumPy writes the header as a comment."""
    for number, line in reversed(list(islice(lines, first.line))):
        if number < first.line and (mark := _COMMENT.match(line)):
            text = line[mark.end() :].strip()
            for cells in (_split(number, text, separator).cells, re.split(r"[\s,;|]+", text)):
                if len(cells) == len(first.cells) and any(map(is_known, cells)):
                    return cells
    return None


def _has_unnamed_row_labels(header: list[str], rows: list[Row], plausible: bool) -> bool:
    """R's write.table puts no name above its row names."""
    labels = [row.cells[0] for row in rows]
    return (
        plausible
        and all(len(row.cells) == len(header) + 1 and row.cells[-1] for row in rows)
        and len(set(labels)) == len(labels)
        and all(label.isdigit() or parse_number(label) is None for label in labels)
    )


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((index + 1 for index, cell in enumerate(cells) if cell), default=0)]


def _squared(header: list[str] | None, rows: list[Row]) -> Grid:
    """Without the empty columns that spreadsheets leave, and with no row too long or short."""
    width = len(_trimmed(header)) if header else max(2, len(_trimmed(rows[0].cells)))
    for row in rows:
        if len(row.cells) < width or any(row.cells[width:]):
            count = len(_trimmed(row.cells))
            cause = "; decimal commas need another separator, or quotes" if count > width else ""
            raise ValueError(
                f"line {row.line}: {count} cell{'s' * (count != 1)} where the "
                f"{'header' if header else 'first row'} has {width}, in "
                f"{brief(' '.join(row.cells))}{cause}"
            )
    kept = [i for i in range(width) if (header and header[i]) or any(row.cells[i] for row in rows)]
    kept = kept if len(kept) > 1 else list(range(width))
    return Grid(
        header and [header[i] for i in kept],
        [Row(row.line, [row.cells[i] for i in kept]) for row in rows],
    )


def _from_json(text: str) -> Grid:
    """Our own tables and reports, or a list of records. A row's number stands for its line."""
    try:
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    shared: dict[str, Any] = {}
    if isinstance(document, dict):
        shared = {name: document[name] for name in ("law", "format") if name in document}
        document = document.get("rows")
    if not (isinstance(document, list) and document and all(isinstance(r, dict) for r in document)):
        raise ValueError('JSON input must be a list of records, or hold one under "rows"')
    header = list({**document[0], **shared})
    rows = []
    for number, record in enumerate(document, 1):
        cells = {**shared, **record}
        if missing := [name for name in header if name not in cells]:
            raise ValueError(f"record {number} has no {brief(missing[0])}")
        rows.append(Row(number, [str(cells[name]) for name in header]))
    return Grid(header, rows)
