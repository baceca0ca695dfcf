"""What every format is read into."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

from .._numbers.exact import brief


class Row(NamedTuple):
    place: str  # as a message names it: "line 3", "record 3", "row 3"
    cells: list[str]


class Grid(NamedTuple):
    """Every row has as many cells as the header, if there is one."""

    header: list[str] | None
    rows: list[Row]
    notes: tuple[str, ...] = ()  # what was passed over

    @property
    def width(self) -> int:
        return len(self.rows[0].cells)

    @property
    def names(self) -> list[str]:
        """A column without a name goes by its number."""
        return [name or str(n) for n, name in enumerate(self.header or [""] * self.width, 1)]

    def find(self, wanted: str | int) -> int:
        """The column with this name, in any letter case, or with this number from 1."""
        header, text = self.header or [], str(wanted).strip()
        for same in (str, _folded):
            found = [i for i, name in enumerate(header) if same(name) == same(text)]
            if len(found) == 1:
                return found[0]
        if text.isdecimal() and 1 <= int(text) <= self.width:
            return int(text) - 1
        columns = f"the columns are {listed(self.names)}"
        raise ValueError(
            "; ".join([f"there is no single column {brief(wanted)}", columns, *self.notes])
        )


class Stored(str):
    """A cell of a binary file. No printing has rounded its number."""

    __slots__ = ()


def listed(names: list[str]) -> str:
    return ", ".join(names if len(names) <= 12 else [*names[:10], "...", names[-1]])


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()
