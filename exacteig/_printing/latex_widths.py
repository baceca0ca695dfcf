"""How wide TeX sets a formula, in points, from the metrics of Computer Modern at 10 pt."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from .._numbers.exact import brief, clamped_float, finite

# The widths of TeX's digit and of \quad.
DIGIT, QUAD = 5.0, 10.0

# An article's text at 12 pt, measured in type of 10 pt; and a column of its twocolumn option.
_NAMED_WIDTHS = {"page": 325.0, "column": 229.0}
_LEAST_WIDTH = 150

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_SIGNS = {"+": 7.8, "-": 7.8, "=": 7.8, r"\times": 7.8, r"\cdot": 2.8}
_SIGN_SPACE, _THIN_SPACE, _SCRIPT = 4.45, 1.67, 0.82
_WIDTHS = {
    **dict.fromkeys("0123456789/", DIGIT),
    **dict.fromkeys("()[]|", 3.9),
    **dict.fromkeys("abcegorst", 5.3),
    **dict.fromkeys("dfhijklnpquvxyz", 6.05),
    **{"x": 5.72, "e": 4.66, "s": 4.7, "I": 5.2, "F": 7.82, "P": 7.82, "Q": 7.91, ",": 4.45},
    **{r"\,": _THIN_SPACE, r"\pi": 6.06, r"\Gamma": 6.25, r"\quad": QUAD},
    # What a bracket gains.
    **dict.fromkeys((r"\bigl", r"\bigr"), 0.7),
    **dict.fromkeys((r"\Bigl", r"\Bigr"), 0.85),
    **dict.fromkeys((r"\left", r"\right"), 5.2),
}
_OTHER_LETTER = 9.5
_NAMES = {r"\arcsin", r"\arccos", r"\arctan", r"\exp", r"\log", r"\sin", r"\cos", r"\tan", r"\cosh"}


def checked_width(value: Any) -> float:
    """The user's `width`, in points."""
    if isinstance(value, str) and value.lower() in _NAMED_WIDTHS:
        return _NAMED_WIDTHS[value.lower()]
    message = (
        f"width must be 'page', 'column' or at least {_LEAST_WIDTH} points, not {brief(value)}"
    )
    try:
        number = finite(value.removesuffix("pt") if isinstance(value, str) else value, "width")
    except (TypeError, ValueError) as error:
        raise (TypeError if isinstance(error, TypeError) else ValueError)(message) from None
    if number < _LEAST_WIDTH:
        raise ValueError(message)
    return clamped_float(number)


def width(text: str) -> float:
    """An estimate that errs on the wide side."""
    return _group(iter(_TOKEN.findall(text)), 1.0)


def _group(tokens: Iterator[str], size: float, closing: str = "}") -> float:
    total = 0.0
    for token in tokens:
        if token == closing:
            break
        total += _item(token, tokens, size)
    return total


def _item(token: str, tokens: Iterator[str], size: float) -> float:
    if token == "{":
        return _group(tokens, size)
    if token in ("^", "_"):
        return 0.5 + _item(next(tokens), tokens, size * _SCRIPT)
    if token == r"\frac":
        return 2.4 + max(_item(next(tokens), tokens, size) for _ in range(2))
    if token == r"\sqrt":
        first = next(tokens)
        if first == "[":
            return QUAD + _group(tokens, size / 2, "]") + _item(next(tokens), tokens, size)
        return QUAD * size + _item(first, tokens, size)
    if token == r"\operatorname":
        return 2 * _THIN_SPACE + 0.8 * _item(next(tokens), tokens, size)
    if token in _NAMES:
        return 2 * _THIN_SPACE + 4.7 * size * len(token[1:])
    if token in _SIGNS:
        return _SIGNS[token] * size + _SIGN_SPACE * (size == 1)
    return _WIDTHS.get(token, _OTHER_LETTER) * size
