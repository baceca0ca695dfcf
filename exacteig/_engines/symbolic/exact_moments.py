"""Integrates a closed-form density against a power of x, term by term."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import sympy
from sympy import S, gamma, pi, sqrt

from ..._numbers.limits import check_work
from .products import Product, rational

# From s to the integral of x^s times a product's other factors.
_Integral = Callable[[sympy.Rational], sympy.Expr]


def has_exact_moments(density: list[Product]) -> bool:
    return all(
        product.degree == 1
        and all(special.name.startswith("erf") for special, _ in product.specials)
        for product in density
    )


def exact_moment(density: list[Product], order: int) -> sympy.Expr:
    check_work(1e-6 * len(density) * min(order, 10**100) ** 2, "this exact moment")
    terms = []
    for product in density:
        integral = _with_erf(product) if product.specials else _elementary(product)
        terms += [c * integral(power + order) for c, power in product.monomials()]
    return sympy.expand(sympy.Add(*terms))


def _elementary(product: Product) -> _Integral:
    rate, end, mirror = map(rational, (product.rate, product.end, product.mirror_power))
    if rate:
        return lambda s: gamma(s + 1) / rate ** (s + 1)
    return lambda s: end ** (s + 1) * gamma(s + 1) * gamma(mirror + 1) / gamma(s + mirror + 2)


def _with_erf(product: Product) -> _Integral:
    """The integral of x^s exp(-r x) erf(sqrt(c x)), or with erfc, by parts from s = 0 or -1/2."""
    ((special, _),) = product.specials
    r, c = rational(product.rate), rational(special.rate)
    sign = 1 if special.name == "erf" else -1

    @cache
    def step(s: sympy.Rational) -> sympy.Expr:
        if s == -S.Half:
            return 2 / sqrt(pi * r) * sympy.atan(sqrt(c / r) ** sign)
        boundary = sign * sqrt(c / pi) * gamma(s + S.Half) / (r + c) ** (s + S.Half)
        return ((s * step(s - 1) if s else int(sign < 0)) + boundary) / r

    def integral(s: sympy.Rational) -> sympy.Expr:
        # Climbing in strides keeps the recursion shallow.
        for below in range(int(s) // 100 * 100, 0, -100):
            step(s - below)
        return step(s)

    return integral
