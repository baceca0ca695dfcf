"""Tells a file's format from its content, and reads it into a grid."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

from .binary import binary_reader
from .decoding import arriving, whole_lines
from .delimited import content_lines, delimited_grid
from .grid import Grid
from .json_tables import json_grid
from .octave import is_octave_text, octave_grid

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

_JSON = re.compile(r"\s*[{\[]\s*([{\[\"]|$)|\s*\{|\s*\[[-\d\s.,eE+]*(\]\s*)?$")


def read_grid(source: Source, least: int = 2) -> Grid:
    """A row of data has at least `least` numbers; that tells it from titles and headers.

    With 0, text and sheets give every row as it stands, and the caller finds the table.
    """
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as stream:
            return read_grid(stream, least)
    opened = open_table(source, least)
    return opened if isinstance(opened, Grid) else text_grid("".join(opened), least)


def open_table(stream: IO[bytes] | IO[str], least: int) -> Grid | Iterator[str]:
    """The grid of a binary file, or else its text as the lines come."""
    chunks = arriving(stream)
    first: Any = next(chunks, "")
    if isinstance(first, bytes) and (read := binary_reader(first)):
        return read(b"".join([first, *chunks]), least)
    return whole_lines(chain([first], chunks))


def is_line_by_line(text: str) -> bool:
    """Whether the rows so far can be read before the rest has come."""
    return not is_octave_text(text) and _json_start(text) is None


def text_grid(text: str, least: int) -> Grid:
    if is_octave_text(text):
        return octave_grid(text)
    if (start := _json_start(text)) is not None:
        # Blank lines in place of what stands before it keep the line numbers.
        return json_grid("\n" * (start - 1) + text.split("\n", start - 1)[-1])
    return delimited_grid(text, least)


def _json_start(text: str) -> int | None:
    number, line = next(content_lines(text), (0, ""))
    return number if _JSON.match(line) else None
