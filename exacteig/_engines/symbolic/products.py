"""The shape of a closed form: a sum of products, and how an author would group them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import groupby
from typing import Any, NamedTuple

import sympy
from flint import fmpq, fmpq_poly

_FUNCTIONS = {
    "erf": sympy.erf,
    "erfc": sympy.erfc,
    "1+erf": lambda z: 1 + sympy.erf(z),
    "asin": sympy.asin,
    "acos": sympy.acos,
}


def rational(value: fmpq) -> sympy.Rational:
    return sympy.Rational(int(value.p), int(value.q))


class Special(NamedTuple):
    """A function of sqrt(rate x) for degree 1, or of sqrt(rate) x for degree 2."""

    name: str
    rate: fmpq
    degree: int

    def expression(self, x: sympy.Expr) -> sympy.Expr:
        argument = sympy.sqrt(rational(self.rate)) * (sympy.sqrt(x) if self.degree == 1 else x)
        return _FUNCTIONS[self.name](argument)


@dataclass(frozen=True)
class Product:
    """constant x^x_power (1 - x/end)^mirror_power exp(-rate x^degree) specials, times the
    polynomial (whole coefficients, lowest first) or the sum of the parts."""

    constant: sympy.Expr
    x_power: fmpq = field(default_factory=fmpq)
    mirror_power: fmpq = field(default_factory=fmpq)
    end: fmpq = field(default_factory=lambda: fmpq(1))
    rate: fmpq = field(default_factory=fmpq)
    degree: int = 1
    specials: tuple[tuple[Special, int], ...] = ()
    polynomial: tuple[int, ...] = (1,)
    parts: tuple[Product, ...] = ()

    def family(self) -> tuple[Any, ...]:
        """Products of one family differ only in their exponential and polynomial."""
        return self.x_power.q, self.mirror_power.q, self.specials

    def order(self) -> tuple[Any, ...]:
        return self.family(), self.rate

    def factors(self, x: sympy.Expr) -> list[sympy.Expr]:
        """Those that are neither a power of x nor the exponential."""
        mirror = (1 - x / rational(self.end)) ** rational(self.mirror_power)
        return [mirror, *(special.expression(x) ** k for special, k in self.specials)]

    def monomials(self) -> Iterator[tuple[sympy.Expr, sympy.Rational]]:
        """(coefficient, power of x), with the constant multiplied in."""
        for k, coefficient in enumerate(self.polynomial):
            if coefficient:
                yield self.constant * coefficient, rational(self.x_power + k)

    def expression(self, x: sympy.Expr) -> sympy.Expr:
        inner = (
            total(self.parts, x)
            if self.parts
            else sympy.Add(*(c * x**k for k, c in enumerate(self.polynomial) if c))
        )
        decay = sympy.exp(-rational(self.rate) * x**self.degree)
        rest = sympy.Mul(x ** rational(self.x_power), decay, *self.factors(x), inner)
        return self.constant * rest

    def rescaled(self, scale: fmpq) -> Product:
        """The same with x / scale for x."""
        if scale == 1:
            return self
        shell = replace(
            self,
            constant=self.constant / rational(scale) ** rational(self.x_power),
            end=scale,
            rate=self.rate / scale**self.degree,
            specials=tuple(
                (special._replace(rate=special.rate / scale**special.degree), k)
                for special, k in self.specials
            ),
        )
        polynomial = fmpq_poly(list(self.polynomial))(fmpq_poly([0, 1 / scale]))
        return polynomial_product(shell, polynomial, mirrored=False)


def total(products: tuple[Product, ...] | list[Product], x: sympy.Expr) -> sympy.Expr:
    return sympy.Add(*(product.expression(x) for product in products))


def polynomial_product(shell: Product, polynomial: fmpq_poly, mirrored: bool) -> Product:
    """shell * polynomial, with the content and the powers of x (and of 1 - x) pulled out."""
    mirror_power = shell.mirror_power
    while mirrored and not polynomial(1):
        polynomial, mirror_power = polynomial / fmpq_poly([1, -1]), mirror_power + 1
    whole = polynomial.numer()
    content = whole.content() * (1 if whole[whole.degree()] > 0 else -1)
    coefficients = [int(c // content) for c in whole.coeffs()]
    lowest = next(k for k, c in enumerate(coefficients) if c)
    return replace(
        shell,
        constant=shell.constant * rational(fmpq(content, polynomial.denom())),
        x_power=shell.x_power + lowest,
        mirror_power=mirror_power,
        polynomial=tuple(coefficients[lowest:]),
    )


def merged(products: list[Product]) -> list[Product]:
    """With the bare constants added up, and dropped if they cancel."""
    constants, others = [], []
    for product in products:
        if replace(product, constant=1, degree=1) == Product(1):
            constants.append(product.constant)
        else:
            others.append(product)
    constant = sympy.Add(*constants)
    return [Product(constant), *others] if constant else others


def grouped(products: list[Product]) -> list[Product]:
    """Each family that has a root or a special function becomes one product with a bracket."""
    laid_out: list[Product] = []
    for family, members in groupby(products, Product.family):
        parts = list(members)
        if len(parts) == 1 or family == (1, 1, ()):
            laid_out += parts
            continue
        first = parts[0]
        ratios = [part.constant / first.constant for part in parts]
        common = first.constant * reduce(sympy.gcd, ratios)
        x_power = min(part.x_power for part in parts)
        inner = tuple(
            replace(
                part, constant=part.constant / common, x_power=part.x_power - x_power, specials=()
            )
            for part in parts
        )
        laid_out.append(Product(common, x_power, specials=first.specials, parts=inner))
    return laid_out
