"""A closed form as a function in another language, through SymPy's printers."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from typing import NamedTuple

import sympy

from ..._numbers.errors import UnsupportedError, say
from .products import Product, grouped, total

_WARNING = (
    "The terms cancel badly in floating point wherever the value is small (near 0, and in the "
    "tails), and more so as the size grows. Check the range you need with `exacteig verify`."
)
_LARGEST_INT = 2**31 - 1


class _Language(NamedTuple):
    printer: Callable[[sympy.Expr], str]
    comment: str
    template: str
    statement: str = "    total = total + ({})"
    continuation: str = ""


_R_ERF = """erf <- function(z) sign(z) * pchisq(2 * z^2, 1)
erfc <- function(z) 2 * pnorm(sqrt(2) * z, lower.tail = FALSE)
"""

_FLOAT_LANGUAGES = {
    "python": _Language(
        sympy.pycode,
        "#",
        "import math\n\n\ndef {name}(x):\n    total = 0.0\n{body}\n    return total",
    ),
    "c": _Language(
        # M_PI and its kin are not standard C.
        lambda term: sympy.ccode(term.xreplace({sympy.pi: sympy.Symbol("PI")}), math_macros={}),
        "//",
        "#include <math.h>\n\n#ifndef PI\n#define PI 3.14159265358979323846\n#endif\n\n"
        "double {name}(double x)\n{{\n    double total = 0.0;\n{body}\n    return total;\n}}",
        "    total += {};",
    ),
    "r": _Language(
        lambda term: sympy.rcode(
            term.xreplace({sympy.pi: sympy.Symbol("pi")}), user_functions={"erfc": "erfc"}
        ),
        "#",
        _R_ERF + "\n{name} <- function(x) {{\n    total <- 0\n{body}\n    total\n}}",
        "    total <- total + ({})",
    ),
    "julia": _Language(
        sympy.julia_code,
        "#",
        "using SpecialFunctions\n\nfunction {name}(x)\n    x = float(x)\n    total = zero(x)\n"
        "{body}\n    return total\nend",
    ),
    "matlab": _Language(
        sympy.octave_code,
        "%",
        "function total = {name}(x)\n    total = zeros(size(x));\n{body}\nend",
        "    total = total + ({});",
        " ...",
    ),
}


def source(products: list[Product], language: str, name: str, title: str) -> str:
    x = sympy.Symbol("x")
    notes = textwrap.wrap(f"{title} {_WARNING}", 92)
    if language == "mathematica":
        body = _wrapped(
            f"{name}[x_] := ({sympy.mathematica_code(total(grouped(products), x))})", ""
        )
        return "\n".join([*(f"(* {line} *)" for line in notes), body]) + "\n"
    style = _FLOAT_LANGUAGES[language]
    statements = (
        _wrapped(
            style.statement.format(style.printer(_in_doubles(product.expression(x)))),
            style.continuation,
        )
        for product in products
    )
    code = style.template.format(name=name, body="\n".join(statements))
    return "\n".join([*(f"{style.comment} {line}" for line in notes), code]) + "\n"


def _wrapped(statement: str, continuation: str) -> str:
    """Breaks only after the first bracket opens, since outside it a line end ends a statement."""
    head, bracket, rest = statement.partition("(")
    lines = textwrap.wrap(
        rest,
        96,
        initial_indent=head + bracket,
        subsequent_indent=" " * 8,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return f"{continuation}\n".join(lines) or statement


def _in_doubles(term: sympy.Expr) -> sympy.Expr:
    """With floating-point literals for the numbers that are too long for an int."""
    long = [n for n in term.atoms(sympy.Rational) if max(abs(n.p), n.q) > _LARGEST_INT]
    if any(not 1e-300 < abs(number) < 1e300 for number in long):
        raise UnsupportedError(
            "this closed form has coefficients beyond the range of a double; "
            + say(
                "language 'mathematica', latex() and closed_form()",
                "the formats mathematica, latex and text",
            )
            + " keep them exact"
        )
    return term.xreplace({number: sympy.Float(number, 20) for number in long})
