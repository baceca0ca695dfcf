"""The closed-form part of a distribution. SymPy is imported only when one of these is called."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._numbers.errors import UnsupportedError, say
from .._numbers.exact import brief, choice
from .._numbers.precision import long_integers
from .._vocabulary import KINDS, LANGUAGES, Kind

if TYPE_CHECKING:
    import sympy

    from .._engines.symbolic.products import Product
    from .._engines.symbolic.terms import Term
    from .mixture import GammaMixture


class Formulas:
    @long_integers()
    def closed_form(self, kind: str = "cdf", x: sympy.Symbol | None = None) -> sympy.Expr:
        """The "cdf", "sf" or "pdf" inside the support, as an exact SymPy expression in `x`.

        >>> import exacteig as ee
        >>> ee.Wishart(2, 2, beta=2).largest.closed_form("cdf")
        -(x**2 + 2)*exp(-x) + 1 + exp(-2*x)
        """
        from .._engines.symbolic.products import grouped, total

        symbol = _symbol(x)
        return total(grouped(self._products(choice(kind, "kind", KINDS))), symbol)

    @long_integers()
    def latex(self, kind: str = "cdf", x: sympy.Symbol | None = None) -> str:
        """The closed form as an align* environment (amsmath), in lines that fit a page."""
        from .._engines.symbolic.latex import latex

        symbol = _symbol(x)
        return latex(self._products(choice(kind, "kind", KINDS)), kind, symbol)

    @long_integers()
    def source(self, kind: str = "cdf", language: str = "python") -> str:
        """The closed form as a function in python, c, r, julia, matlab or mathematica."""
        from .._engines.symbolic.source import source

        language = choice(language, "language", LANGUAGES)
        products = self._products(choice(kind, "kind", KINDS))
        return source(products, language, kind, f"The {kind} of {self!r}, inside its support.")

    @long_integers()
    def expansion(self, kind: str = "cdf", x: sympy.Symbol | None = None) -> list[Term]:
        """The closed form's terms: coefficient * x^power * exp(-rate * x^degree) * factor."""
        from .._engines.symbolic.terms import expansion

        symbol = _symbol(x)
        return expansion(self._products(choice(kind, "kind", KINDS)), symbol)

    @long_integers()
    def gamma_mixture(self) -> GammaMixture:
        """The density as rational weights of either sign on gamma laws.

        >>> import exacteig as ee
        >>> ee.Wishart(2, 3).largest.gamma_mixture()
        weight  shape  rate
            -2      1   1/2
             2      2   1/2
             1      1     1
        """
        from .mixture import gamma_mixture

        if reason := self._why_no_mixture():
            raise UnsupportedError(
                f"{self!r} is no mixture of gamma laws: {reason}; "
                f"{say('expansion()', '`exacteig formula --function pdf`')} lists its exact terms"
            )
        return gamma_mixture(self._products("pdf"))

    def _products(self, kind: Kind) -> list[Product]:
        raise UnsupportedError(
            f"{self!r} has no closed form. It offers values, quantiles and moments; "
            "closed forms exist for the finite ensembles with whole sizes"
        )

    def _why_no_mixture(self) -> str | None:
        return None

    def _exact_moment(self, order: int) -> Any:
        raise UnsupportedError(
            f"{self!r} has no exact moments: leave out {say('exact=True', '--exact')} and ask "
            "for any number of digits. "
            "They exist for every Wishart law with whole sizes"
        )


def _symbol(x: Any) -> sympy.Symbol:
    import sympy

    if x is None:
        return sympy.Symbol("x")
    if not isinstance(x, sympy.Symbol):
        raise TypeError(f"x must be a SymPy Symbol, not {brief(x)}")
    return x
