"""Polynomials nested by Horner's rule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import sympy
from sympy import Expr, S


def nested(coefficients: Sequence[Expr], u: Expr, v: Expr = S.One) -> Expr:
    """Horner's rule for c[0] u^d + c[1] u^(d - 1) v + ... + c[d] v^d."""
    total = S.Zero
    for k, coefficient in enumerate(coefficients):
        total = total * u + coefficient * v**k
    return total


def nested_in_symbols(value: Expr) -> Expr:
    """The value, with each polynomial in the law's symbols nested by Horner's rule."""
    if not (value.free_symbols and (value.is_Add or value.is_Mul or value.is_Pow)):
        return value
    if not value.is_Add:
        return value.func(*map(nested_in_symbols, value.args), evaluate=False)
    symbol = min(value.free_symbols, key=str)
    by_power: dict[Expr, list[Expr]] = defaultdict(list)
    for term in value.args:
        power = term.as_powers_dict().get(symbol, S.Zero)
        by_power[power].append(term / symbol**power)
    if not all(S(k).is_Integer and k >= 0 for k in by_power) or max(by_power) < 2:
        return value
    parts = (sympy.Add(*by_power[S(k)]) for k in range(max(by_power), -1, -1))
    return nested(list(map(nested_in_symbols, parts)), symbol)
