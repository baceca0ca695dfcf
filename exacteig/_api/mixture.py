"""A density as a signed mixture of gamma laws (Corollaries 1 and 3)."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy

from .._formulas.products import Product, rational
from .._numbers.exact import finite, whole
from .._numbers.limits import check_work
from .._numbers.precision import long_integers
from .._printing.latex_table import table
from .._printing.latex_widths import checked_width
from .._text.layout import html_table, plain_table


class GammaTerm(NamedTuple):
    """weight * rate^shape x^(shape - 1) exp(-rate x) / Gamma(shape)."""

    weight: sympy.Rational
    shape: sympy.Rational
    rate: sympy.Rational

    def __repr__(self) -> str:
        with long_integers():
            return f"GammaTerm(weight={self.weight}, shape={self.shape}, rate={self.rate})"


@dataclass(frozen=True, repr=False)
class GammaMixture:
    """Gamma laws with rational weights of either sign that sum to exactly 1."""

    terms: tuple[GammaTerm, ...]

    def pdf(self, x: Any = None) -> sympy.Expr:
        """The density for x > 0, at a symbol (x by default) or an exact number."""
        x = _argument(x, "x")
        if x.is_negative:
            return sympy.S.Zero
        return sympy.Add(
            *(
                weight * rate**shape * x ** (shape - 1) * sympy.exp(-rate * x) / sympy.gamma(shape)
                for weight, shape, rate in self.terms
            )
        )

    @long_integers()
    def mgf(self, t: Any = None) -> sympy.Expr:
        """The mean of exp(t X), at a symbol (t by default) or a number below every rate."""
        t, lowest = _argument(t, "t"), sympy.Min(*{term.rate for term in self.terms})
        if (t - lowest).is_nonnegative:
            raise ValueError(f"t must be below the smallest rate, {lowest}, not {t}")
        return sympy.Add(*(weight * (1 - t / rate) ** -shape for weight, shape, rate in self.terms))

    def moment(self, k: int) -> sympy.Rational:
        """The mean of X^k."""
        k = whole(k, "k", least=0)
        check_work(1e-8 * len(self.terms) * min(k, 10**100) ** 2, "this moment")
        return sympy.Add(*(w * sympy.rf(shape, k) / rate**k for w, shape, rate in self.terms))

    def mean(self) -> sympy.Rational:
        return self.moment(1)

    def var(self) -> sympy.Rational:
        return self.moment(2) - self.mean() ** 2

    @long_integers()
    def latex(self, *, width: str | float = "page") -> str:
        """The table as a LaTeX tabular, or as several if it is longer than a page.

        `width` is "page", "column" (one of two) or a number of points, for type of 10 pt.
        """
        return table(GammaTerm._fields, self.terms, checked_width(width))

    def __repr__(self) -> str:
        return plain_table(self._rows())

    def _repr_html_(self) -> str:
        return html_table(self._rows())

    @long_integers()
    def _rows(self) -> list[list[str]]:
        return [list(GammaTerm._fields), *(list(map(str, term)) for term in self.terms)]


def gamma_mixture(density: list[Product]) -> GammaMixture:
    weights: dict[tuple[sympy.Expr, sympy.Expr], sympy.Expr] = defaultdict(int)
    for product in density:
        rate = product.rate
        for coefficient, power in product.monomials():
            shape = power + 1
            weights[shape, rate] += coefficient * sympy.gamma(shape) / rate**shape
    terms = (GammaTerm(w if w.is_Rational else sympy.factor(w), *key) for key, w in weights.items())
    return GammaMixture(tuple(term for term in terms if term.weight != 0))


def _argument(value: Any, name: str) -> sympy.Expr:
    if value is None:
        return sympy.Symbol(name)
    return value if isinstance(value, sympy.Expr) else rational(finite(value, name))
