"""Closed forms, SymPy expression included, against SymPy's own determinant."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from .timing import Figure, in_new_process, once

SETUP = "from exacteig import *; GOE(1).largest.closed_form()"


def sympy_complex_5x5() -> None:
    # With exp(-x) itself in the entries, and not a symbol, SymPy takes minutes.
    x, decay = sympy.symbols("x decay")

    def lower_gamma(i: int, j: int) -> sympy.Expr:
        partial_sum = sum(x**k / sympy.factorial(k) for k in range(i + j + 1))
        return sympy.factorial(i + j) * (1 - decay * partial_sum)

    sympy.expand(sympy.Matrix(5, 5, lower_gamma).det())


def figures() -> Iterator[Figure]:
    unit = once(sympy_complex_5x5)
    yield Figure("SymPy's det and expand, complex 5x5", unit, 1, "of SymPy's", None)
    ten = ["Wishart(10, 10)", "Wishart(10, 11)", "Wishart(10, 10, 2)", "Wishart(10, 10, 4)"]
    ten += ["GOE(10)", "GUE(10)", "GSE(10)", "Jacobi(10, 10, 20)", "Jacobi(10, 10, 20, 4)"]
    for ensemble, target in [("Wishart(20, 21)", 1), *((name, 0.2) for name in ten)]:
        seconds = in_new_process(f"{ensemble}.largest.closed_form()", SETUP)
        yield Figure(ensemble, seconds, seconds / unit, "of SymPy's", target)
