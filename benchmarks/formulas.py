"""Closed forms, SymPy expression included, against SymPy's own determinant."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from .timing import Figure, in_new_process

SETUP = (
    "import sympy; from exacteig import *; GOE(1).largest.closed_form();"
    + " n, m = sympy.symbols('n m')"
)


def sympy_complex_5x5() -> None:
    # With exp(-x) itself in the entries, and not a symbol, SymPy takes minutes.
    x, decay = sympy.symbols("x decay")

    def lower_gamma(i: int, j: int) -> sympy.Expr:
        partial_sum = sum(x**k / sympy.factorial(k) for k in range(i + j + 1))
        return sympy.factorial(i + j) * (1 - decay * partial_sum)

    sympy.expand(sympy.Matrix(5, 5, lower_gamma).det())


def best(statement: str, setup: str) -> float:
    """Of three new processes, since SymPy keeps what it has worked out."""
    return min(in_new_process(statement, setup) for _ in range(3))


def figures() -> Iterator[Figure]:
    unit = best("sympy_complex_5x5()", "from benchmarks.formulas import *")
    yield Figure("SymPy's det and expand, complex 5x5", unit, 1, "of SymPy's", None)
    ten = ["Wishart(10, 10)", "Wishart(10, 11)", "Wishart(10, 10, 2)", "Wishart(10, 10, 4)"]
    ten += ["GOE(10)", "GUE(10)", "GSE(10)", "Jacobi(10, 10, 20)", "Jacobi(10, 10, 20, 4)"]
    for ensemble, target in [("Wishart(20, 21)", 1), *((name, 0.2) for name in ten)]:
        seconds = best(f"{ensemble}.largest.closed_form()", SETUP)
        yield Figure(ensemble, seconds, seconds / unit, "of SymPy's", target)
    general = [
        f"{family}(4, {sizes}, {beta})"
        for family, sizes in (("Wishart", "n"), ("Jacobi", "n, m"))
        for beta in (1, 2, 4)
    ]
    cases = [
        *((name, 1) for name in general),
        ("Wishart(8, n)", 20),
        ("Wishart(8, n, 2)", 20),
        ("Wishart(8, 128, 2)", 5),
    ]
    for ensemble, target in cases:
        seconds = best(f"{ensemble}.largest.closed_form(compact=True)", SETUP)
        yield Figure(f"{ensemble}, compact", seconds, seconds / unit, "of SymPy's", target)
