"""Rows of exact numbers as tabular environments that fit a given width."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr

from .latex import warn_if_wider
from .latex_inline import inline
from .latex_lines import lines, terms
from .latex_widths import DIGIT, width
from .letters import with_greek_commands

_COLUMN_GAP, _PARAGRAPH_INDENT = 12.0, 15.0
_MOST_LINES = 36  # since a tabular cannot break across pages


def table(head: Sequence[str], rows: Sequence[Sequence[Expr]], points: float) -> str:
    """Narrow columns stay whole, and the wide ones share the rest."""
    columns = zip(head, *rows, strict=True)
    wanted = [max(DIGIT * (len(name) + 0.5), *map(_width, values)) for name, *values in columns]
    left, rooms = points - _PARAGRAPH_INDENT - _COLUMN_GAP * len(head), {}
    for done, k in enumerate(sorted(range(len(head)), key=wanted.__getitem__)):
        rooms[k] = min(wanted[k], left / (len(head) - done))
        left -= rooms[k]
    cells = [[_cell(value, rooms[k]) for k, value in enumerate(row)] for row in rows]
    widest = (max(width(line) for row in cells for line in row[k]) for k in rooms)
    warn_if_wider(sum(widest) - sum(rooms.values()) - left, points)
    tables: list[list[str]] = []
    height = _MOST_LINES
    for row in cells:
        tallest = max(map(len, row))
        if (height := height + tallest) > _MOST_LINES:
            tables, height = [*tables, []], tallest
        tables[-1].append(" & ".join(map(_stacked, row)) + r" \\")
    opening = [rf"\begin{{tabular}}{{{'r' * len(head)}}}", r"\hline", " & ".join(head) + r" \\"]
    closing = [r"\hline", r"\end{tabular}"]
    texts = ("\n".join([*opening, r"\hline", *body, *closing]) for body in tables)
    return with_greek_commands("\n\n".join(texts))


def _width(value: Expr) -> float:
    return width(inline(value))


def _cell(value: Expr, room: float) -> list[str]:
    if _width(value) <= room:
        return [inline(value)]
    return [r"\quad " * indent + line for indent, line in lines(terms(value, room), room)]


def _stacked(cell: list[str]) -> str:
    if len(cell) == 1:
        return f"${cell[0]}$"
    body = r" \\ {}".join(cell)
    return rf"$\begin{{array}}[t]{{@{{}}l@{{}}}} {body} \end{{array}}$"
