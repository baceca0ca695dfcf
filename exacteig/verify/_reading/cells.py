"""One cell as a number, and one column as numbers with the precision they were printed to."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..._numbers.exact import brief

_MISSING = r"||na|n/a|<na>|null|none|missing|#n/a|#nv|#num!|#zahl!|#div/0!|#value!|indeterminate"
_NAN = re.compile(rf"[+-]?(nan[qs]?(\(\w*\))?|1\.#(ind|qnan)0*){_MISSING}")
_INFINITY = re.compile(r"([+-]?)(inf|infinity|\N{INFINITY}|1\.#inf0*)")
_HEX = re.compile(r"[+-]?0x[\da-f]+\.?[\da-f]*(p[+-]?\d{1,5})?", re.ASCII)
# Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
_DECIMAL = re.compile(
    r"(?P<sign>[+-]?)(?P<whole>\d*|\d{1,3}(?P<group>[.,' ])\d{3}(?:(?P=group)\d{3})*(?=[.,]\d)"
    r"|\d{1,3}(?:[' ]\d{3})+)(?:(?P<mark>\.|,(?=\d))(?P<fraction>\d*))?"
    r"(?:(?:[edq]|\*\^)(?P<exponent>[+-]?\d{1,30})|(?P<bare>[+-]\d{3}))?(?P<percent> ?%)?",
    re.ASCII,
)
_MAY_BE_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WRAPPED = re.compile(r"(?:np\.float\d+\((.*)\)|'(.*?)'?|=\"(.*)\")")
_LONGEST = 200_000
_FULL_DIGITS = 17


class Cell(NamedTuple):
    line: int
    text: str


class Number(NamedTuple):
    value: float
    mark: str = ""  # the decimal mark, if one was printed
    digits: int = 0  # significant digits printed
    last: int | None = None  # the power of ten of the last digit; None if nothing was rounded off
    scientific: bool = False


class Column(NamedTuple):
    values: list[float]
    slacks: list[float]  # how far printing may have moved each value
    digits: int


def parse_number(text: str) -> Number | None:
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(
            {0x2212: "-", 0x2013: "-", 0x2019: "'"}
        )
    text = text.strip().lower()
    if wrapped := _WRAPPED.fullmatch(text):
        text = wrapped[wrapped.lastindex or 0]
    match = _DECIMAL.fullmatch(text)
    if match and (match["whole"] or match["fraction"]):
        return _decimal(match)
    if _NAN.fullmatch(text):
        return Number(math.nan)
    if infinite := _INFINITY.fullmatch(text):
        return Number(float(infinite[1] + "inf"))
    try:
        return Number(float.fromhex(text)) if _HEX.fullmatch(text) else None
    except OverflowError:
        return None


def _decimal(match: re.Match[str]) -> Number | None:
    mark, fraction = match["mark"] or "", match["fraction"] or ""
    if mark == match["group"] or (match["bare"] and not mark):
        return None
    digits = re.sub(r"\D", "", match["whole"]) + fraction
    exponent = match["exponent"] or match["bare"]
    last = int(exponent or 0) - len(fraction) - (2 if match["percent"] else 0)
    value = float(f"{match['sign']}{digits}e{last}")
    return Number(value, mark, len(digits.lstrip("0")), last, exponent is not None)


def parse_columns(columns: Sequence[Sequence[Cell]]) -> list[Column]:
    parsed = [[_number(cell) for cell in column] for column in columns]
    _check_marks(
        [
            pair
            for cells, numbers in zip(columns, parsed, strict=True)
            for pair in zip(cells, numbers, strict=True)
        ]
    )
    return [_column(numbers) for numbers in parsed]


def _number(cell: Cell) -> Number:
    number = parse_number(cell.text)
    if number is None:
        hint = " (Fortran's mark of a field too narrow)" if set(cell.text) == {"*"} else ""
        raise ValueError(f"line {cell.line}: {brief(cell.text)} is not a real number{hint}")
    return number


def _check_marks(pairs: list[tuple[Cell, Number]]) -> None:
    """A file has one decimal mark, and a comma must be shown to be one."""
    marked = [(cell, number.mark) for cell, number in pairs if number.mark]
    clear = [pair for pair in marked if not _MAY_BE_GROUPED.fullmatch(pair[0].text.strip())]
    mark = clear[0][1] if clear else "."
    for cell, other in sorted(marked):
        if other != mark:
            witness = f"line {clear[0][0].line} has {brief(clear[0][0].text)}" if clear else None
            raise ValueError(
                f"line {cell.line}: {brief(cell.text)} is ambiguous, as {other!r} may be a decimal "
                f"mark or a thousands separator{f' ({witness})' if witness else ''}; "
                "save the file with one decimal mark and no thousands separators"
            )


def _column(numbers: list[Number]) -> Column:
    """Writers drop trailing zeros, so a cell's precision is judged from its whole column."""
    printed = [number for number in numbers if number.last is not None]
    most = {
        scientific: max((n.digits for n in printed if n.scientific == scientific), default=0)
        for scientific in (False, True)
    }
    finest = min((number.last for number in printed if number.last is not None), default=0)
    digits = max(most.values())
    # Then the writer would have shown a tiny value as such, and not as 0.
    shows_tiny = bool(most[True]) or digits >= 15 or not digits

    def slack(number: Number) -> float:
        if number.last is None or not math.isfinite(number.value):
            return 0.0
        if not number.value:
            padded = number.last < -1 and not number.scientific
            if shows_tiny and not padded:
                return 0.0
            place = finest
        else:
            kept = digits if digits >= 15 else most[number.scientific]
            place = max(finest, number.last + number.digits - kept)
            if number.last + number.digits - place >= _FULL_DIGITS:
                return 0.0
        return 0.5 * 10.0 ** max(min(place, 300), -400)

    return Column([number.value for number in numbers], list(map(slack, numbers)), digits)
