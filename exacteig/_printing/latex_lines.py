"""Cuts a formula into pieces that each fit a line, and fills lines with them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from sympy import Expr, S

from .latex_inline import (
    Factor,
    above_and_below,
    inline,
    needs_dot,
    power,
    raised,
    side_by_side,
    signed_terms,
)
from .latex_widths import DIGIT, QUAD, width

# What a piece leaves free for the sign before it and the brackets that close after it.
MARGIN = 25.0
_SHORT_LINE = 40.0
_FEWEST_DIGITS = 6
_UNPRINTABLE = 10**1000  # a numeral that would fill a page is for a program, and stays whole


class Piece(NamedTuple):
    """Text before which a line may break. `run` is the width that should share its line."""

    text: str
    run: float = 0.0
    depth: int = 0  # how many brackets are open before it
    joint: str = ""  # what parts it from the piece before, on the same line


def lines(pieces: Iterable[Piece], room: float) -> list[tuple[int, str]]:
    """Each line, and by how many quads it is indented."""
    found, used = [(0, "")], 0.0
    for text, run, depth, joint in pieces:
        indent, line = found[-1]
        added, is_term = width(f"{joint} {text}"), text[0] in "+-"
        # A line that begins inside a term ends with that term.
        is_outer = (indent or line.startswith(r"\times")) and is_term and not depth
        needed = max(added, run if used > _SHORT_LINE else 0)
        if line and (is_outer or used + needed > room):
            found.append((depth, text if is_term or line[-1] == "," else rf"\times {text}"))
            used = width(found[-1][1]) + QUAD * depth
        else:
            found[-1] = indent, " ".join(filter(None, (line, joint, text)))
            used += added
    return found


def multiplied(factors: Iterable[Sequence[Piece]], space: str = "") -> list[Piece]:
    pieces: list[Piece] = []
    for first, *others in filter(None, factors):
        joint = r"\cdot" if needs_dot(first.text) else space
        pieces += [first._replace(joint=joint if pieces else ""), *others]
    return pieces or [Piece("1")]


def signed(sign: str, pieces: list[Piece]) -> list[Piece]:
    """A term, which moves to the next line as a whole rather than break."""
    text = f"{sign} {pieces[0].text}".strip()
    return [
        Piece(text, width(sign) + sum(width(f"{p.joint} {p.text}") for p in pieces)),
        *pieces[1:],
    ]


def bracketed(pieces: list[Piece], opening: str, closing: str) -> list[Piece]:
    first, *others = pieces
    pieces = [Piece(f"{opening} {first.text}"), *(p._replace(depth=p.depth + 1) for p in others)]
    return [*pieces[:-1], pieces[-1]._replace(text=f"{pieces[-1].text} {closing}")]


def arguments(call: str, room: float) -> list[Piece]:
    """A function of two arguments may break between them."""
    first, comma, second = call.rpartition(", ")
    if not comma or width(call) <= room - MARGIN:
        return [Piece(call)]
    return [Piece(f"{first},"), Piece(second, depth=1)]


def fraction(above: Sequence[Factor], below: Sequence[Factor], room: float) -> list[Piece]:
    """One piece if that fits, and none for 1. Otherwise a product of fractions that do."""
    if not (above or below):
        return []
    if width(whole := _fraction(above, below)) <= room - MARGIN:
        return [Piece(whole)]
    (tops, wide_above), (bottoms, wide_below) = (_packed(side, room) for side in (above, below))
    factors = [[Piece(_fraction(*sides))] for sides in zip_longest(tops, bottoms, fillvalue=())]
    factors += [_factor(base, exponent, room) for base, exponent in wide_above]
    return multiplied(factors + [_factor(base, -exponent, room) for base, exponent in wide_below])


def terms(total: Expr, room: float) -> list[Piece]:
    return [
        piece
        for sign, size in signed_terms(total)
        for piece in signed(sign, multiplied([fraction(*above_and_below(size), room)]))
    ]


def _packed(factors: Sequence[Factor], room: float) -> tuple[list[list[Factor]], list[Factor]]:
    """Runs of factors that each fit one side of a fraction, and the factors that fit none."""
    runs: list[list[Factor]] = []
    wide = []
    for factor in factors:
        if runs and width(_fraction([], [*runs[-1], factor])) <= room - MARGIN:
            runs[-1].append(factor)
        elif width(power(*factor)) <= room - MARGIN:
            runs.append([factor])
        else:
            wide.append(factor)
    return runs, wide


def _fraction(above: Sequence[Factor], below: Sequence[Factor]) -> str:
    top, bottom = (_level(side, bool(below)) for side in (above, below))
    return rf"\frac{{{top}}}{{{bottom}}}" if below else top


def _level(factors: Sequence[Factor], is_in_fraction: bool) -> str:
    if is_in_fraction and len(factors) == 1 and factors[0][1] == 1:
        return inline(factors[0][0])
    return side_by_side(power(*factor) for factor in factors)


def _factor(base: Expr, exponent: Expr, room: float) -> list[Piece]:
    """A sum that is too wide breaks between its terms, and a numeral becomes a sum."""
    whole = power(base, exponent)
    if width(whole) <= room - MARGIN or not (
        base.is_Add or (base.is_Integer and base < _UNPRINTABLE)
    ):
        return [Piece(whole)]
    inner = room - QUAD - width(raised("()", exponent))
    parts = terms(base, inner) if base.is_Add else _numeral(str(base), inner)
    return bracketed(parts, "(", raised(")", exponent))


def _numeral(digits: str, room: float) -> list[Piece]:
    size = max(_FEWEST_DIGITS, int((room - MARGIN - width(rf"\cdot 10^{{{len(digits)}}}")) / DIGIT))
    pieces: list[Piece] = []
    for start in range(0, len(digits), size):
        if part := digits[start : start + size].strip("0"):
            rest = len(digits) - start - len(digits[start : start + size].rstrip("0"))
            if rest <= _FEWEST_DIGITS and start + size >= len(digits):
                part, rest = part + "0" * rest, 0
            factors = [part] * (part != "1" or not rest) + [raised("10", S(rest))] * (rest > 0)
            pieces.append(Piece("+ " * bool(pieces) + side_by_side(factors)))
    return pieces
