"""A closed form as an align* environment, broken into lines that fit a page."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import sympy
from flint import fmpq

from .products import Product, Special, grouped, rational

# In widths of a digit. An article's text is 69 of them wide at 10 pt, and 66 at 12 pt.
_LINE_WIDTH = 54
_NAMES = {"cdf": "F({})", "sf": "1 - F({})", "pdf": "f({})"}


def latex(products: list[Product], kind: str, x: sympy.Symbol) -> str:
    lines = [""]
    for piece in _sum(grouped(products), x):
        if lines[-1] and _width(lines[-1] + piece) > _LINE_WIDTH:
            lines.append("" if piece[0] in "+-" else r"\times")
        lines[-1] = f"{lines[-1]} {piece}".strip()
    body = " \\\\\n  &\\quad ".join(lines)
    return f"\\begin{{align*}}\n{_NAMES[kind].format(sympy.latex(x))} &= {body}\n\\end{{align*}}"


def _sum(products: Sequence[Product], x: sympy.Symbol) -> Iterator[str]:
    """The pieces between which a line may break."""
    for index, product in enumerate(products):
        sign = "- " if product.constant.is_negative else "+ " if index else ""
        if product.parts:
            inner = _bracketed(list(_sum(product.parts, x)), r"\Bigl[", r"\Bigr]")
        elif len(product.polynomial) > 1:
            inner = _bracketed(list(_polynomial(product.polynomial, x)), r"\bigl(", r"\bigr)")
        else:
            inner = []
        factors = list(_factors(product, x))
        constant = abs(product.constant)
        if constant != 1 or not (factors or inner):
            factors.insert(0, sympy.latex(constant))
        pieces = [r" \, ".join(factors), *inner] if factors else inner
        # An opening bracket stays with its factors unless that would overfill a line.
        if len(pieces) > 1 and _width(pieces[0] + pieces[1]) < _LINE_WIDTH - 2:
            pieces[:2] = [f"{pieces[0]} {pieces[1]}"]
        yield sign + pieces[0]
        yield from pieces[1:]


def _bracketed(pieces: list[str], opening: str, closing: str) -> list[str]:
    pieces[0] = f"{opening} {pieces[0]}"
    pieces[-1] += f" {closing}"
    return pieces


def _polynomial(coefficients: tuple[int, ...], x: sympy.Symbol) -> Iterator[str]:
    for k, c in reversed(list(enumerate(coefficients))):
        if c:
            sign = "- " if c < 0 else "+ " if k < len(coefficients) - 1 else ""
            yield sign + sympy.latex(abs(c) * x**k)


def _factors(product: Product, x: sympy.Symbol) -> Iterator[str]:
    if product.x_power:
        yield _power(x, product.x_power)
    if product.mirror_power:
        yield _power(1 - x / rational(product.end), product.mirror_power)
    if product.rate:
        numerator, denominator = int(product.rate.p), int(product.rate.q)
        over = f"/{denominator}" if denominator > 1 else ""
        yield f"e^{{-{sympy.latex(numerator * x**product.degree)}{over}}}"
    for special, power in product.specials:
        yield _special(special, power, x)


def _power(base: sympy.Expr, exponent: fmpq) -> str:
    return str(sympy.latex(base ** rational(exponent), fold_frac_powers=abs(exponent) > 1))


def _special(special: Special, power: int, x: sympy.Symbol) -> str:
    rate, exponent = rational(special.rate), f"^{{{power}}}" if power > 1 else ""
    if special.degree == 1:
        argument = rf"\sqrt{{{sympy.latex(rate * x)}}}"
    else:
        argument = rf"\left({sympy.latex(sympy.sqrt(rate) * x)}\right)"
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
