"""The law of one of an ensemble's eigenvalues, or of a ratio of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from .._laws.functions import function_value, rounded_exact
from .._laws.law import Law
from .._laws.moments import has_moment
from .._models import choice as chosen
from .._numbers.caching import cached_property
from .._numbers.errors import PrecisionError, UnsupportedError
from .._numbers.exact import Extended, choice, finite
from .._numbers.expressions import as_sympy, warn_of_float
from .._numbers.result import Result, ResultMatrix
from .._numbers.rounding import Digits, Double, Rounding
from .._vocabulary import Kind
from .approximation import Approximation, approximation_of
from .distribution import Distribution

if TYPE_CHECKING:
    import sympy

    from .._engines.paper.law import PaperLaw
    from .._engines.symbolic.products import Product
    from .ensemble import Ensemble


class ChianiMatrix(NamedTuple):
    """cdf = constant * Pf(matrix) for real ensembles, constant * det(matrix) for complex ones."""

    matrix: ResultMatrix
    constant: Result


class Statistic(Distribution):
    """What an ensemble's `largest`, `eigenvalue(2)` and so on are. `which` says which."""

    ensemble: Ensemble
    which: str

    _statistic_key: chosen.Statistic
    _engine: Law

    def __init__(self, ensemble: Ensemble, statistic: chosen.Statistic) -> None:
        names: dict[chosen.Statistic, str] = {
            chosen.LARGEST: "largest",
            chosen.SMALLEST: "smallest",
        }
        which = (
            statistic
            if isinstance(statistic, str)
            else names.get(statistic, f"eigenvalue({statistic})")
        )
        self._set(ensemble=ensemble, which=which, _statistic_key=statistic)
        self._set(_engine=chosen.law_for(ensemble._model, statistic, repr(self)))
        self._set(_scale=ensemble._scale if self._has_scale else fmpq(1))

    @property
    def _has_scale(self) -> bool:
        return not isinstance(self._statistic_key, str)

    @cached_property
    def _law(self) -> Law:  # type: ignore[override]
        """Every number comes through here, so a law with a symbol gives none."""
        self.ensemble._check_numeric(self._has_scale)
        return self._engine

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        if self.which.startswith("eigenvalue"):
            return type(self.ensemble).eigenvalue, (self.ensemble, self._statistic_key)
        return getattr, (self.ensemble, self.which)

    def __repr__(self) -> str:
        return f"{self.ensemble!r}.{self.which}"

    def approximation(self, kind: str, *, a1: Any = None, a2: Any = None) -> Approximation:
        """The "tracy-widom" or "gamma" approximation, with the paper's adjustments a1 and a2.

        >>> import exacteig as ee
        >>> print(ee.Wishart(500, 500).largest.approximation("gamma").cdf(1980, dps=4))
        0.6131
        """
        chosen.check_approximable(self.ensemble._model, self._statistic_key, repr(self))
        return approximation_of(self, kind, a1, a2)

    def chiani_matrix(self, x: Any, *, dps: int | None = None) -> ChianiMatrix:
        """The paper's matrix A(x) and its constant (K' or K), every entry right to `dps` digits.

        The Pfaffian or determinant of these rounded entries loses about 3 bits a row.
        """
        law, digits = self._paper_law, Digits.requested(dps)
        if not isinstance(self._scale, fmpq):
            raise UnsupportedError("the paper's matrix needs a rational scale; divide x by yours")
        point = finite(x, "x") / self._scale
        if law.support.lower is not None and point <= 0:
            raise ValueError("x must be positive for a Wishart matrix")
        return ChianiMatrix(*law.matrix(point, digits))

    @cached_property
    def _paper_law(self) -> PaperLaw:
        self.ensemble._check_numeric()
        return chosen.paper_law_for(self.ensemble._model, self._statistic_key, repr(self))

    def _sf_by_noncentrality(self, x: Any, noncentralities: Sequence[Any]) -> list[float]:
        """Of a real law with a mean of rank one, at noncentralities up to its own."""
        point = finite(x, "x")
        laws = (self._law.with_noncentrality(finite(w, "noncentrality")) for w in noncentralities)
        return [function_value(law, "sf", point, self._scale, Double()) for law in laws]

    def _law_for(self, method: str | None) -> Law:
        if method is None or choice(method, "method", ("ladder", "chiani")) == "ladder":
            return self._law
        return self._paper_law

    def _value(self, law: Law, kind: str, x: Extended, target: Rounding) -> Any:
        try:
            return super()._value(law, kind, x, target)
        except PrecisionError:
            # No ball shows that a logarithm is exactly zero, but a closed form can.
            if kind == "logpdf" and isinstance(x, fmpq) and self._density_is_one(x):
                return rounded_exact(fmpq(0), target)
            raise

    def _density_is_one(self, x: fmpq) -> bool:
        from .._engines.symbolic.products import rational, total

        try:
            density = self._products("pdf")
        except UnsupportedError:
            return False
        return bool(total(density, rational(x)).expand() == 1)

    def _symbols(self) -> list[sympy.Symbol]:
        return self.ensemble._symbols(self._has_scale)

    def _exact_scale(self) -> sympy.Expr:
        for name, value in self.ensemble._parameters(self._has_scale):
            warn_of_float(name, value)
        return as_sympy(self.ensemble._model.given.scale if self._has_scale else 1)

    def _products(self, kind: Kind, compact: bool = False) -> list[Product]:
        from .._models.formulas import unit_form

        products = unit_form(self.ensemble._model, self._statistic_key, kind, compact, repr(self))
        scale = self._exact_scale()
        return [
            product.rescaled(scale).over(scale) if kind == "pdf" else product.rescaled(scale)
            for product in products
        ]

    def _first_terms(self, kind: Kind, at: sympy.Expr, count: int, x: sympy.Symbol) -> sympy.Expr:
        from .._engines.symbolic.leading import released
        from .._models.asymptotics import ends_of, first_terms

        model, statistic, scale = self.ensemble._model, self._statistic_key, self._exact_scale()
        ends = [end * scale if end.is_finite else end for end in ends_of(model, statistic)]
        if at not in ends:
            raise ValueError(f"at must be an end of the support, {ends[0]} or {ends[1]}, not {at}")
        found = first_terms(model, statistic, kind, at == ends[1], count, x / scale, repr(self))
        return released(found / scale if kind == "pdf" else found)

    def _why_no_mixture(self) -> str | None:
        from .._models.formulas import why_no_mixture

        return why_no_mixture(self.ensemble._model, self._statistic_key)

    def _has_moment(self, order: fmpq, exact: bool = False) -> bool:
        if exact and self.ensemble._model.given.n2 is not None:
            return True  # the stand-in has no say
        return has_moment(self._engine if exact else self._law, order)

    def _exact_moment(self, order: int) -> Any:
        import sympy

        from .._engines.symbolic.exact_moments import exact_moment
        from .._models.formulas import unit_form

        model, statistic = self.ensemble._model, self._statistic_key
        if (
            model.given.n is model.given.n2 is None
            and (known := self._engine.rational_moment(order)) is not None
        ):
            return as_sympy(known) * self._exact_scale() ** order
        if model.has_whole_sizes and statistic != chosen.OVER_SMALLEST:
            rank = chosen.LARGEST if statistic == chosen.OVER_TRACE else statistic
            moment = exact_moment(unit_form(model, rank, "pdf", False, repr(self)), order)
            if moment is not None and statistic == chosen.OVER_TRACE:
                k, d = sympy.Rational(model.spectrum.beta, 2), as_sympy(model.spectrum.dimension)
                return moment * k**order / sympy.rf(d, order)
            if moment is not None:
                return moment * self._exact_scale() ** order
        return super()._exact_moment(order)
