"""Splits text into a header and rows of cells, finding the separator on the way."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from .._numbers.exact import brief
from .cells import is_complex, parse_number
from .grid import Grid, Row
from .names import is_known

# In order of preference. A space stands for any run of blanks.
_SEPARATORS = ("\t", ";", "|", ",", " ")
_COMMENT = re.compile(r"""\s*"?(#(?!N/A|NV\b|NUM!|DIV/0!|VALUE!)|%|!|//|```)+""")
_TRAILING_COMMENT = re.compile(r"\s[#!] ")
_RULE = re.compile(r"[-=\s|:+]*")
_OPENING_QUOTE = re.compile(r'(^|[,;|\t])"[^",;|\t]')
_CLOSING_QUOTE = re.compile(r'[^"]*"([,;|\t]|$)')
_MOST_CELL_LINES = 20
_SNIFFED_LINES = 200
_SNIFFED_CHARACTERS = 2000


class NoData(ValueError):
    """No row looks like data."""


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered, and without blank lines, comments and rules."""
    for number, match in enumerate(re.finditer(r"^.*", text, re.MULTILINE), 1):
        line = match[0]
        if line.strip() and not is_comment(line) and not _is_rule(line):
            comment = _TRAILING_COMMENT.search(line, line.rfind('"') + 1)
            yield number, line[: comment.start()] if comment else line


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line) and re.search(r"[-=]{3}", line))


def delimited_grid(text: str, least: int) -> Grid:
    text = _joined_cells(text)
    content = list(content_lines(text))
    if not least:
        numbered, kept = list(enumerate(text.split("\n"), 1)), dict(content)
        separator = separator_of(content if len(content) > 1 else numbered, 1)
        every = (
            split(n, kept.get(n, line), separator) for n, line in numbered if not _is_rule(line)
        )
        return Grid(None, [row for row in every if any(row.cells)])
    separator = separator_of(content, least)
    lines = {f"line {number}": (number, line) for number, line in content}
    rows = [row for row in (split(*line, separator) for line in content) if any(row.cells)]
    header, first = _header(rows, _first_data_row(rows, least), least)
    if header is None:
        header = _commented_header(text, lines[rows[first].place][0], rows[first], separator)
    if header is None and first and separator == " ":
        # In aligned columns, a single blank may be part of a name.
        names = re.split(r"\s{2,}|\t", lines[rows[first - 1].place][1].strip())
        header = names if len(names) == len(rows[first].cells) else None
    body = [row for row in rows[first:] if row.cells != header]
    quoted = bool(body) and lines[body[0].place][1].startswith('"')
    if header and _has_unnamed_row_labels(header, body, separator != "," or quoted):
        header = ["", *header]
    return squared(header, body, rows[:first], least)


def _joined_cells(text: str) -> str:
    """A quoted cell may span lines. They become one, with blank ones after it to keep the count."""
    if '"' not in text:
        return text
    lines = text.split("\n")
    for index, line in enumerate(lines):
        if line.count('"') % 2 and _OPENING_QUOTE.search(line) and not is_comment(line):
            ahead = range(index + 1, min(index + _MOST_CELL_LINES, len(lines)))
            end = next((k for k in ahead if lines[k].count('"') % 2), None)
            if end is not None and _CLOSING_QUOTE.match(lines[end].replace('""', "")):
                lines[index : end + 1] = [" ".join(lines[index : end + 1]), *[""] * (end - index)]
    return "\n".join(lines)


def table_in(rows: list[Row], least: int) -> Grid:
    """The table among the rows of a sheet."""
    rows = [
        row for row in rows if any(row.cells) and not (least and is_comment("".join(row.cells)))
    ]
    margin = min((next(i for i, c in enumerate(row.cells) if c) for row in rows), default=0)
    width = max((len(row.cells) for row in rows), default=0)
    rows = [Row(place, [*cells, *[""] * (width - len(cells))][margin:]) for place, cells in rows]
    if not least:
        _first_data_row(rows, 1)  # a sheet without numbers is passed over
        return Grid(None, rows)
    header, first = _header(rows, _first_data_row(rows, least), least)
    return squared(header, [r for r in rows[first:] if r.cells != header], rows[:first], least)


def separator_of(content: list[tuple[int, str]], least: int) -> str:
    ends = [*content[:_SNIFFED_LINES], *content[_SNIFFED_LINES:][-_SNIFFED_LINES:]]
    sniffed = [(number, line[:_SNIFFED_CHARACTERS]) for number, line in ends]
    # One column of numbers may have decimal commas, but then no title above it has a comma.
    if least < 2 and all("," not in line or parse_number(line.strip('"')) for _, line in sniffed):
        words = [line.strip() for _, line in sniffed if re.match(r'\s*"?[-+.]?\d', line)]
        if all(parse_number(word.strip('"')) and " " not in word for word in words) and words:
            return "\t"
    return max(_SEPARATORS, key=lambda candidate: _score(sniffed, candidate, least))


def split(number: int, line: str, separator: str) -> Row:
    if separator == " ":
        line = " ".join(words_of(line))
    if len(line) > csv.field_size_limit():  # a law's name may hold a whole matrix
        csv.field_size_limit(min(len(line), 2**31 - 1))
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error as error:
        raise ValueError(f"line {number}: {error}") from None
    return Row(f"line {number}", [cell.strip() for cell in cells])


def words_of(line: str) -> list[str]:
    """Split at blanks, but not at the no-break space that groups the digits of one number."""
    if line.isascii():
        return line.split()
    return [
        word
        for run in re.findall(r"\S+(?:[\xa0\u2007\u2009\u202f]\S+)*", line)
        for word in ([run] if parse_number(run) else run.split())
    ]


def count_numbers(row: Row) -> int:
    return sum(bool(cell and (parse_number(cell) or is_complex(cell))) for cell in row.cells)


def _score(lines: list[tuple[int, str]], separator: str, least: int) -> tuple[int, ...]:
    """Most rows with two numbers; then fewest leftovers in those rows; then the same for one."""
    rows = [split(number, line, separator) for number, line in lines]
    scores: list[int] = []
    for count in range(2, least - 1, -1):
        data = [row for row in rows if _looks_like_data(row, count)]
        cut_numbers = sum(
            parse_number(cell) is None and bool(re.match(r"[\d.+-].*[;|,\s]", cell))
            for row in data
            for cell in row.cells
        )
        scores += len(data) - (cut_numbers >= len(data) > 0) * len(data) // 2, -cut_numbers
    return tuple(scores)


def _looks_like_data(row: Row, least: int) -> bool:
    numbers = count_numbers(row)
    # pandas writes NaN as an empty cell.
    return numbers >= least or (numbers == 1 and len(row.cells) == 2 and not row.cells[1])


def _first_data_row(rows: list[Row], least: int) -> int:
    opening = rows[: 4 * _SNIFFED_LINES]
    data = [index for index, row in enumerate(opening) if _looks_like_data(row, least)]
    data = data or [index for index, row in enumerate(rows) if _looks_like_data(row, least)]
    if not data:
        if not rows:
            raise NoData("the input has no rows")
        if any(map(count_numbers, rows)) and all(len(trimmed(r.cells)) == 1 for r in rows[-2:]):
            raise NoData(
                "the input has one column of numbers, and so no column of points; "
                "save each point beside its value"
            )
        lack = "both a point and a value" if least > 1 else "a number"
        raise NoData(
            f"{rows[0].place}: no row has {lack}; this one reads {brief(' '.join(rows[0].cells))}"
        )

    def words(row: Row) -> int:
        return sum(map(bool, row.cells)) - count_numbers(row)

    # A title may hold numbers too, but it starts with a word and has more words than the data.
    usual = words(rows[data[len(data) // 2]])
    return next(
        index
        for index in data
        if words(rows[index]) <= usual or parse_number(rows[index].cells[0]) is not None
    )


def _header(rows: list[Row], first: int, least: int) -> tuple[list[str] | None, int]:
    """The header and the next row's index. A broken first row must not pass as a title."""
    width = len(trimmed(rows[first].cells))
    for index in reversed(range(first + 1)):
        cells = rows[index].cells
        if any(map(is_known, cells)) and index < len(rows) - 1:
            fits = len(trimmed(cells)) - width in (-1, 0, 1) and len(trimmed(cells)) >= least
            if (fits and index < first) or sum(map(is_known, cells)) > 1:
                return cells, index + 1
    while first and rows[first - 1].cells[0] and parse_number(rows[first - 1].cells[0]):
        first -= 1
    if first and len(trimmed(rows[first - 1].cells)) == width:
        return rows[first - 1].cells, first
    if rows[first].cells == ["", "0", "1"] and len(rows) > first + 1:
        return rows[first].cells, first + 1  # pandas numbers columns that have no names
    return None, first


def _commented_header(text: str, start: int, first: Row, separator: str) -> list[str] | None:
    """NumPy writes the header as a comment. The data begin on line `start`."""
    for line in reversed(text.split("\n", start - 1)[:-1]):
        if mark := _COMMENT.match(line):
            names = line[mark.end() :].strip()
            for cells in (split(start, names, separator).cells, re.split(r"[\s,;|]+", names)):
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


def trimmed(cells: list[str]) -> list[str]:
    return cells[: max((index + 1 for index, cell in enumerate(cells) if cell), default=0)]


def squared(header: list[str] | None, rows: list[Row], above: list[Row], least: int) -> Grid:
    """Without the empty columns that spreadsheets leave, and with no row too long or short."""
    if not rows:
        raise NoData("the input has no rows below its header")
    width = len(trimmed(header)) if header else max(least, len(trimmed(rows[0].cells)))
    for row in rows:
        if len(row.cells) < width or any(row.cells[width:]):
            count = len(trimmed(row.cells))
            cause = "; decimal commas need another separator, or quotes" if count > width else ""
            raise ValueError(
                f"{row.place}: {count} cell{'s' * (count != 1)} where the "
                f"{'header' if header else 'first row'} has {width}, in "
                f"{brief(' '.join(row.cells))}{cause}"
            )
    kept = [i for i in range(width) if (header and header[i]) or any(row.cells[i] for row in rows)]
    kept = kept if len(kept) >= least else list(range(width))
    notes = []
    if not header and above:
        count = len(trimmed(above[-1].cells))
        notes.append(
            f"{above[-1].place} was taken for a title and not a header, as it has {count} "
            f"name{'s' * (count != 1)} for {width} columns"
        )
    return Grid(
        header and [header[i] for i in kept],
        [Row(row.place, [row.cells[i] for i in kept]) for row in rows],
        tuple(notes),
    )
