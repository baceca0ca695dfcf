"""The law of one of an ensemble's eigenvalues, or of a ratio of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq

from .._laws.functions import function_value, rounded_exact
from .._laws.law import Law
from .._models import choice as chosen
from .._numbers.caching import cached_property
from .._numbers.errors import PrecisionError, UnsupportedError
from .._numbers.exact import Extended, choice, finite
from .._numbers.result import Result, ResultMatrix
from .._numbers.rounding import Digits, Double, Rounding
from .._vocabulary import Kind
from .approximation import Approximation, approximation_of
from .distribution import Distribution

if TYPE_CHECKING:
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
        self._set(
            _law=chosen.law_for(ensemble._model, statistic, repr(self)),
            _scale=fmpq(1) if isinstance(statistic, str) else ensemble._scale,
        )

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
        law, digits, point = self._paper_law, Digits.requested(dps), finite(x, "x") / self._scale
        if law.support.lower is not None and point <= 0:
            raise ValueError("x must be positive for a Wishart matrix")
        return ChianiMatrix(*law.matrix(point, digits))

    @cached_property
    def _paper_law(self) -> PaperLaw:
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

    def _products(self, kind: Kind) -> list[Product]:
        model, statistic = self.ensemble._model, self._statistic_key
        return chosen.closed_form_for(model, statistic, kind, self._scale, repr(self))

    def _why_no_mixture(self) -> str | None:
        return chosen.why_no_mixture(self.ensemble._model)

    def _exact_moment(self, order: int) -> Any:
        from .._engines.symbolic.exact_moments import exact_moment, has_exact_moments
        from .._engines.symbolic.products import rational

        known = self._law.rational_moment(order)
        if known is not None:
            return rational(known * self._scale**order)
        model = self.ensemble._model
        is_extreme = self._statistic_key in (chosen.LARGEST, chosen.SMALLEST)
        if (
            model.has_whole_sizes
            and model.is_classical
            and is_extreme
            and self._law.support.lower is not None
        ):
            density = self._products("pdf")
            if has_exact_moments(density):
                return exact_moment(density, order)
        return super()._exact_moment(order)
