"""A closed form as an align* environment, broken into lines that fit a page."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy
from flint import fmpq

from .products import Product, Special, grouped, rational

# In widths of a digit. An article's text is 69 of them wide at 10 pt, and 66 at 12 pt.
_LINE_WIDTH = 54
_SHORT_LINE = 8
_NAMES = {"cdf": "F({})", "sf": "1 - F({})", "pdf": "f({})"}


class _Piece(NamedTuple):
    """Text before which a line may break. `run` is the width that should share its line."""

    text: str
    run: float = 0.0


def latex(products: list[Product], kind: str, x: sympy.Symbol) -> str:
    lines = [""]
    for text, run in _sum(grouped(products), x):
        used = _width(lines[-1])
        if used and used + max(_width(text), run if used > _SHORT_LINE else 0) > _LINE_WIDTH:
            lines.append("" if text[0] in "+-" else r"\times")
        lines[-1] = f"{lines[-1]} {text}".strip()
    body = " \\\\\n  &\\quad ".join(lines)
    return f"\\begin{{align*}}\n{_NAMES[kind].format(sympy.latex(x))} &= {body}\n\\end{{align*}}"


def _sum(products: Sequence[Product], x: sympy.Symbol) -> Iterator[_Piece]:
    for index, product in enumerate(products):
        sign = "- " if product.constant.is_negative else "+ " if index else ""
        if product.parts:
            pieces = _bracketed(list(_sum(product.parts, x)), r"\Bigl[", r"\Bigr]")
        elif len(product.polynomial) > 1:
            terms = [_Piece(text) for text in _polynomial(product.polynomial, x)]
            pieces = _bracketed(terms, r"\bigl(", r"\bigr)")
        else:
            pieces = []
        head = r" \, ".join(_factors(product, x))
        # An opening bracket stays with its factors unless that would overfill a line.
        if pieces and _width(head + pieces[0].text) < _LINE_WIDTH - 2:
            head = f"{head} {pieces.pop(0).text}".strip()
        head = sign + (head or "1")
        yield _Piece(head, _width(head) + sum(_width(piece.text) for piece in pieces))
        yield from pieces


def _bracketed(pieces: list[_Piece], opening: str, closing: str) -> list[_Piece]:
    pieces[0] = _Piece(f"{opening} {pieces[0].text}")
    pieces[-1] = pieces[-1]._replace(text=f"{pieces[-1].text} {closing}")
    return pieces


def _polynomial(coefficients: tuple[int, ...], x: sympy.Symbol) -> Iterator[str]:
    for k, c in reversed(list(enumerate(coefficients))):
        if c:
            sign = "- " if c < 0 else "+ " if k < len(coefficients) - 1 else ""
            yield sign + sympy.latex(abs(c) * x**k)


def _factors(product: Product, x: sympy.Symbol) -> Iterator[str]:
    # All square roots of constants and of x go under one sign.
    outside, irrational = abs(product.constant).as_coeff_Mul()
    number, pi_power = (irrational**2).as_coeff_exponent(sympy.pi)
    whole_pi, whole_x = int(pi_power / 2), int(product.x_power.floor())
    radicand = number * sympy.pi ** (pi_power - 2 * whole_pi)
    radicand *= x ** rational(2 * (product.x_power - whole_x))
    if whole_x == -1 and product.x_power.q == 2:
        radicand, whole_x = radicand / x**2, 0
    outside *= sympy.pi**whole_pi
    if radicand != 1 and sympy.numer(radicand) == 1:
        above, below = map(sympy.latex, sympy.fraction(outside))
        root = rf"\sqrt{{{sympy.latex(1 / radicand)}}}"
        yield rf"\frac{{{above}}}{{{root if below == '1' else f'{below} {root}'}}}"
        outside = radicand = 1
    if outside != 1:
        yield sympy.latex(outside)
    if radicand != 1:
        yield rf"\sqrt{{{sympy.latex(radicand)}}}"
    if whole_x:
        yield _power(x, fmpq(whole_x))
    if product.mirror_power:
        yield _power(1 - x / rational(product.end), product.mirror_power)
    if product.rate:
        yield f"e^{{-{_over(rational(product.rate), x**product.degree)}}}"
    for special, power in product.specials:
        yield _special(special, power, x)


def _power(base: sympy.Expr, exponent: fmpq) -> str:
    if exponent == fmpq(1, 2):
        return rf"\sqrt{{{sympy.latex(base)}}}"
    text = rf"\left({sympy.latex(base)}\right)" if base.is_Add else sympy.latex(base)
    return str(text) if exponent == 1 else f"{text}^{{{exponent}}}"


def _over(rate: sympy.Rational, power: sympy.Expr) -> str:
    return str(sympy.latex(rate.p * power)) + (f"/{rate.q}" if rate.q > 1 else "")


def _special(special: Special, power: int, x: sympy.Symbol) -> str:
    rate, exponent = rational(special.rate), f"^{{{power}}}" if power > 1 else ""
    if special.degree == 1:
        argument = rf"\sqrt{{{_over(rate, x)}}}"
    else:
        root = sympy.sqrt(rate.q)
        below = "" if root == 1 else ("/({})" if root.is_Mul else "/{}").format(sympy.latex(root))
        argument = sympy.latex(sympy.sqrt(rate.p) * x) + below
    argument = rf"\bigl({argument}\bigr)"
    if special.name == "1+erf":
        return rf"\left(1 + \operatorname{{erf}}{argument}\right){exponent}"
    name = {"asin": r"\arcsin", "acos": r"\arccos"}.get(special.name)
    return (name or rf"\operatorname{{{special.name}}}") + exponent + argument


def _width(text: str) -> float:
    """A generous guess at the printed width."""
    text = re.sub(r"\\sqrt\{([^{}]*)\}", r"vv\1", text)
    text = re.sub(r"\^\{([^{}]*)\}", lambda m: "x" * round(0.8 * len(m[1].replace(" ", ""))), text)
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: max(m[1], m[2], key=len) + "x", text)
    text = re.sub(r"\\(operatorname|left|right|[Bb]ig[lr]|,)", "", text)
    text = re.sub(r"\\(arc...)|\\[a-z]+", lambda m: m[1] or "xx", text)
    return sum({"+": 2.5, "-": 2.5, " ": 0, "{": 0, "}": 0}.get(c, 1.0) for c in text)
