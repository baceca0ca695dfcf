"""A closed form as a function in another language, under a header that says where it holds."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from sympy import Expr, Symbol

from .._formulas.products import Product
from .._numbers.errors import UnsupportedError, say, warn
from .accuracy import BODY, DIGITS, Range, Reference, measured
from .code import LINE_LENGTH, function_text
from .expressions import OutOfRange
from .languages import LANGUAGES, PYTHON
from .program import Program, program
from .regrouping import Layout, in_powers, layouts

_TIE = "\N{NO-BREAK SPACE}"


class Formula(NamedTuple):
    """The products are those of the scale 1."""

    kind: str
    products: list[Product]
    scale: Expr
    symbols: Sequence[Symbol]

    def programs(self) -> list[Program]:
        """The ways to compute it whose coefficients fit a double, the simplest first."""
        plain = in_powers(self.products)
        found = [self._program(layout) for layout in layouts(plain)]
        return [*filter(_fits, found)] or [*filter(_fits, [self._program(plain)])] or found[:1]

    def _program(self, layout: Layout) -> Program:
        return program(layout, self.scale, self.kind == "pdf", self.symbols)


def source(formula: Formula, language: str, law: object, references: Sequence[Reference]) -> str:
    """The function takes x, and then the symbols. It is measured against each reference."""
    for symbol in formula.symbols:
        if symbol.name == "x" or not symbol.name.isidentifier():
            raise ValueError(f"the symbol {symbol} cannot be an argument in source code; rename it")
    style, kind, programs = LANGUAGES[language], formula.kind, formula.programs()
    notes = [f"The {kind} of {law!r}, inside its support."]
    try:
        chosen, ranges = max(
            ((each, _ranges(each, kind, references)) for each in programs),
            key=lambda pair: _merit(pair[1]),
        )
    except OutOfRange as error:
        if not style.is_exact:
            raise UnsupportedError(*error.args) from None
        chosen = programs[0]
        notes.append("Its coefficients do not fit a double: give it exact arguments, and apply N.")
    else:
        notes += _findings(formula, references, ranges, language)
        _warn_of_misses(formula, law, references, ranges, language)
    lines = (
        line
        for note in notes
        for line in textwrap.wrap(
            note,
            LINE_LENGTH - 4,
            subsequent_indent="    " * (note[0] == " "),
            break_on_hyphens=False,
        )
    )
    header = (style.comment.format(line.replace(_TIE, " ")) for line in lines)
    return "\n".join([*header, function_text(chosen, style, kind), ""])


def _fits(candidate: Program) -> bool:
    try:
        return bool(function_text(candidate, PYTHON, "f"))
    except OutOfRange:
        return False


def _ranges(candidate: Program, kind: str, references: Sequence[Reference]) -> list[Range | None]:
    python = function_text(candidate, PYTHON, kind)
    return [measured(python, kind, reference) for reference in references]


def _merit(ranges: list[Range | None]) -> tuple[int, int, float]:
    found = [each for each in ranges if each]
    return sum(each.has_body for each in found), len(found), sum(each.width for each in found)


def _span(low: float, high: float) -> str:
    return _TIE.join([_decimal(low), "<=", "x", "<=", _decimal(high)])


def _decimal(number: float) -> str:
    short = f"{number:g}"
    return short if float(short) == number else repr(number)


def _values(formula: Formula, reference: Reference) -> str:
    pairs = zip(formula.symbols, reference.arguments, strict=True)
    return ", ".join(f"{symbol} = {_decimal(value)}" for symbol, value in pairs)


def _finding(reference: Reference, found: Range | None) -> str:
    if found and found.has_body:
        return f"for {_span(found.low, found.high)}"
    where = f"only for {_span(found.low, found.high)}" if found else "for no x"
    low, high = map(_decimal, reference.body)
    return f"{where}, but {1 - 2 * BODY:.0%} of the law lies between {low} and {high}"


def _findings(
    formula: Formula, references: Sequence[Reference], ranges: list[Range | None], language: str
) -> list[str]:
    if not references:
        return ["Its accuracy could not be measured, and its terms may cancel in floating point."]
    findings = list(map(_finding, references, ranges))
    run = "This code" if language == "python" else "The same arithmetic in Python"
    method = f"{run} was run in doubles against the exact law. Elsewhere its terms may cancel, "
    method += "overflow or underflow."
    if LANGUAGES[language].is_exact:
        method += " Exact arguments lose nothing."
    if not formula.symbols:
        return [f"It keeps {DIGITS} digits {findings[0]}.", method]
    rows = [
        f"  with {_values(formula, reference)}: {finding}"
        for reference, finding in zip(references, findings, strict=True)
    ]
    caveat = "Other values were not measured: `exacteig verify` checks yours."
    if all(_is_numeric(product) for product in formula.products):
        caveat = f"At other values the range scales with {formula.scale}."
    elif any(product.rate.free_symbols for product in formula.products):
        caveat += " Variances that are close lose digits, and equal ones divide by zero."
    return [f"It keeps {DIGITS} digits", *rows, f"{method} {caveat}"]


def _is_numeric(product: Product) -> bool:
    shapes = [shape for special, _ in product.specials for shape in special.shapes]
    parts = (product.constant, product.x_power, product.mirror_power, product.rate, *shapes)
    return not any(part.free_symbols for part in parts)


def _warn_of_misses(
    formula: Formula,
    law: object,
    references: Sequence[Reference],
    ranges: list[Range | None],
    language: str,
) -> None:
    misses = [] if references else ["could not be measured"]
    for reference, found in zip(references, ranges, strict=True):
        if not (found and found.has_body):
            values = f"with {_values(formula, reference)} " if formula.symbols else ""
            misses.append(f"{values}keeps {DIGITS} digits {_finding(reference, found)}")
    if misses:
        target = language if language in ("c", "python", "r", "matlab") else "c"
        remedy = say(f'law.export("{target}")', f"`exacteig export --format {target}`")
        proviso = ", once each symbol is a number" if formula.symbols else ""
        warn(
            f"in floating point, this formula for the {formula.kind} of {law} "
            f"{misses[0].replace(_TIE, ' ')}; {remedy} gives accurate code{proviso}"
        )
