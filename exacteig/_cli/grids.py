"""Lists and ranges on the command line: 2,5,10 and 2..6 and 0.1..0.9..0.2."""

from __future__ import annotations

from decimal import Decimal, InvalidOperation
from itertools import product
from math import prod

_MOST_VALUES = 10**6


def expand_numbers(text: str) -> list[str]:
    return [value for part in text.strip().split(",") for value in _expand_range(part)]


def expand_laws(text: str) -> list[str]:
    """wishart:2,3x5..6 is four laws. In wishart:2..9xp the second size repeats the first."""
    head, space, options = text.strip().partition(" ")
    name, colon, sizes = head.lower().partition(":")
    choices = [expand_numbers(size) for size in sizes.split("x")]
    _check_count(prod(map(len, choices)), text)
    return [
        f"{name}{colon}{'x'.join(chosen[0] if s == 'p' else s for s in chosen)}{space}{options}"
        for chosen in product(*choices)
    ]


def _expand_range(text: str) -> list[str]:
    if ".." not in text:
        return [text]
    try:
        parts = [Decimal(part) for part in text.split("..")]
        start, stop, step = parts if len(parts) != 2 else [*parts, Decimal(1)]
        count = int((stop - start) // step) + 1 if (stop - start) * step >= 0 else 0
    except (InvalidOperation, ArithmeticError, ValueError):
        count = 0
    if count < 1:
        raise ValueError(f"a range must be FIRST..LAST or FIRST..LAST..STEP, not {text!r}")
    _check_count(count, text)
    return [format(start + k * step, "g") for k in range(count)]


def _check_count(count: int, text: str) -> None:
    if count > _MOST_VALUES:
        raise ValueError(f"{text!r} stands for over {_MOST_VALUES:,} values; split the table")
