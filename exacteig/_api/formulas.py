"""The closed-form part of a distribution. SymPy is imported only when one of these is called."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._numbers.errors import UnsupportedError, say
from .._numbers.exact import brief, choice, exact, whole
from .._numbers.expressions import as_sympy, is_expression
from .._numbers.precision import long_integers
from .._vocabulary import KINDS, LANGUAGES, Kind

if TYPE_CHECKING:
    import sympy

    from .._formulas.products import Product
    from .._formulas.terms import Term
    from .._printing.source import Formula
    from .mixture import GammaMixture


class Formulas:
    @long_integers()
    def closed_form(
        self, kind: str = "cdf", x: sympy.Symbol | str | None = None, *, compact: bool = False
    ) -> sympy.Expr:
        """The function inside the support, as an exact SymPy expression.

        Parameters
        ----------
        kind
            "cdf", "sf" or "pdf".
        x
            The variable: a SymPy symbol, or its name.
        compact
            Use a few incomplete gamma or beta functions, as the form for a symbolic n does. That
            is short for large sizes, and serves fractional ones.

        >>> import exacteig as ee
        >>> ee.Wishart(2, 2, beta=2).largest.closed_form("cdf")
        -(x**2 + 2)*exp(-x) + 1 + exp(-2*x)

        Reference: M. Chiani, J. Multivariate Anal. 129 (2014), Theorems 1 to 4.
        """
        return self._expression(self._variable(x), choice(kind, "kind", KINDS), compact)

    @long_integers()
    def latex(
        self,
        kind: str = "cdf",
        x: sympy.Symbol | str | None = None,
        *,
        compact: bool = False,
        width: str | float = "page",
    ) -> str:
        """`closed_form` as an align* environment (amsmath), in lines that fit `width`.

        That is "page", "column" (one of two) or a number of points, for type of 10 pt.

        >>> import exacteig as ee
        >>> print(ee.Wishart(1, 2).largest.latex("sf", "t"))
        \\begin{align*}
        1 - F(t) &= e^{-t/2}
        \\end{align*}
        """
        from .._printing.latex import warn_of_constants
        from .._printing.latex_widths import checked_width

        symbol, points, name = self._variable(x), checked_width(width), choice(kind, "kind", KINDS)
        warn_of_constants([symbol, *self._symbols()])
        return self._latex(symbol, name, compact, points)

    @long_integers()
    def source(self, kind: str = "cdf", language: str = "python", *, compact: bool = False) -> str:
        """`closed_form` as a function of x, and then of the law's symbols.

        `language` is python, c, r, julia, matlab or mathematica. The header gives the measured
        range of x in which the function keeps 10 digits. If that misses part of the law's body,
        the call warns; `export` gives code that is accurate everywhere.

        >>> import exacteig as ee
        >>> print(ee.Wishart(1, 2).largest.source("sf", "r"))
        # The sf of Wishart(1, 2).largest, inside its support.
        # It keeps 10 digits for ...
        sf <- function(x) {
            storage.mode(x) <- "double"
            exp(-x / 2)
        }
        """
        from .._printing.source import source
        from .references import references

        language = choice(language, "language", LANGUAGES)
        formula = self._formula(choice(kind, "kind", KINDS), compact)
        return source(formula, language, self, references(self, formula))

    @long_integers()
    def expansion(self, kind: str = "cdf", x: sympy.Symbol | str | None = None) -> list[Term]:
        """The closed form's terms: coefficient * x^power * exp(-rate * x^degree) * factor.

        >>> import exacteig as ee
        >>> [(term.coefficient, term.rate) for term in ee.Wishart(1, 2).largest.expansion("cdf")]
        [(1, 0), (-1, 1/2)]

        Reference: M. Chiani, J. Multivariate Anal. 129 (2014), Corollary 2.
        """
        return self._terms(self._variable(x), choice(kind, "kind", KINDS))

    @long_integers()
    def asymptotic(
        self, kind: str = "cdf", at: Any = 0, terms: int = 1, x: sympy.Symbol | str | None = None
    ) -> sympy.Expr:
        """The first terms of the function at an end of the support, exactly.

        Parameters
        ----------
        kind
            "cdf", "sf" or "pdf".
        at
            The end: such as 0, 1, math.inf or "-inf".
        terms
            How many that are not zero. The leading one needs no closed form, and works at any size.

        At 0, the power and the constant of the cdf are a channel's diversity order and its gain.

        >>> import exacteig as ee
        >>> ee.Wishart(2, 2, beta=2).largest.asymptotic("cdf", at=0, terms=2)
        -x**5/12 + x**4/12

        Reference: P. J. Forrester and S. O. Warnaar, Bull. Amer. Math. Soc. 45 (2008), 489-534.
        """
        import sympy

        end = at if is_expression(at) else exact(at, "at")
        end = sympy.S(end) if isinstance(end, float) else as_sympy(end)
        return self._first_terms(
            choice(kind, "kind", KINDS), end, whole(terms, "terms"), self._variable(x)
        )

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
                f"{self} is no mixture of gamma laws: {reason}; "
                f"{say('expansion()', '`exacteig formula --function pdf`')} lists its exact terms"
            )
        return gamma_mixture(self._products("pdf"))

    def _variable(self, x: Any) -> sympy.Symbol:
        import sympy

        if not isinstance(x, (sympy.Symbol, str, type(None))) or x == "":
            raise TypeError(f"x must be a SymPy Symbol or its name, not {brief(x)}")
        symbol = x if isinstance(x, sympy.Symbol) else sympy.Symbol(x or "x")
        if symbol.name in map(str, self._symbols()):
            raise ValueError(f"{symbol} is a parameter of this law; name the variable otherwise")
        return symbol

    def _expression(self, x: sympy.Symbol, kind: Kind, compact: bool) -> sympy.Expr:
        from .._formulas.products import piecewise

        return piecewise(self._products(kind, compact), x)

    def _terms(self, x: sympy.Symbol, kind: Kind) -> list[Term]:
        from .._formulas.terms import expansion

        return expansion(self._products(kind), x)

    def _latex(self, x: sympy.Symbol, kind: Kind, compact: bool, points: float) -> str:
        from .._printing.latex import latex

        return latex(self._products(kind, compact), kind, x, points)

    def _formula(self, kind: Kind, compact: bool = False) -> Formula:
        from .._printing.source import Formula

        return Formula(kind, self._products(kind, compact), as_sympy(1), self._symbols())

    def _symbols(self) -> list[sympy.Symbol]:
        return []

    def _first_terms(self, kind: Kind, at: sympy.Expr, count: int, x: sympy.Symbol) -> sympy.Expr:
        raise UnsupportedError(f"{self} has no exact expansion; the finite ensembles' laws do")

    def _products(self, kind: Kind, compact: bool = False) -> list[Product]:
        raise UnsupportedError(
            f"{self} has no closed form. It offers values, quantiles and moments; "
            "closed forms exist for the finite ensembles with whole sizes, and for Marchenko-Pastur"
        )

    def _why_no_mixture(self) -> str | None:
        return None

    def _exact_moment(self, order: int) -> Any:
        raise UnsupportedError(
            f"{self} has no exact moments in elementary terms: "
            f"leave out {say('exact=True', '--exact')} and ask "
            "for any number of digits. "
            "They exist for every white Wishart law with whole sizes"
        )
