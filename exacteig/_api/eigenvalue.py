"""The law of an ensemble's largest or smallest eigenvalue."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import mpmath
from flint import arb, fmpq

from .._engines.functions import rounded_exact
from .._engines.ladder.law import LadderLaw
from .._engines.law import Law
from .._engines.paper.law import PaperLaw
from .._engines.paper.theorems import covers
from .._numbers.errors import PrecisionError, UnsupportedError
from .._numbers.exact import Extended, choice, finite
from .._numbers.precision import working_precision
from .._numbers.rounding import Digits, Rounding
from .._vocabulary import Kind
from .._weights import LaguerreWeight
from .approximation import Approximation, approximate
from .distribution import Distribution

if TYPE_CHECKING:
    from .._engines.symbolic.products import Product
    from .ensemble import Ensemble


class ChianiMatrix(NamedTuple):
    """cdf = constant * Pf(matrix) for real ensembles, constant * det(matrix) for complex ones."""

    matrix: mpmath.matrix
    constant: mpmath.mpf


class ExtremeEigenvalue(Distribution):
    """What an ensemble's `largest` and `smallest` are. `which` says which."""

    ensemble: Ensemble
    which: str

    def __init__(self, ensemble: Ensemble, which: str) -> None:
        law = LadderLaw(ensemble._spectrum, which == "largest")
        self._set(ensemble=ensemble, which=which, _law=law, _scale=ensemble._scale)

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return getattr, (self.ensemble, self.which)

    def __repr__(self) -> str:
        return f"{self.ensemble!r}.{self.which}"

    def approximation(self, kind: str, *, a1: Any = None, a2: Any = None) -> Approximation:
        """The "tracy-widom" or "gamma" approximation, with the paper's adjustments a1 and a2.

        >>> import exacteig as ee
        >>> print(ee.Wishart(500, 500).largest.approximation("gamma").cdf(1980, dps=4))
        0.6131
        """
        return approximate(self, kind, a1, a2)

    def chiani_matrix(self, x: Any, *, dps: int | None = None) -> ChianiMatrix:
        """The paper's matrix A(x) and its constant (K' or K), every entry right to `dps` digits.

        The Pfaffian or determinant of these rounded entries loses about 3 bits a row.
        """
        law, digits, point = self._paper_law, Digits.requested(dps), finite(x, "x") / self._scale
        if law.support.lower is not None and point <= 0:
            raise ValueError("x must be positive for a Wishart matrix")
        bits = digits.bits + 64
        triangle, constant = law.matrix(point, bits)

        def entry(ball: arb) -> Any:
            with working_precision(bits):
                return digits.finish(ball, tie=True)

        skew = self.ensemble.beta == 1
        matrix = mpmath.matrix(len(triangle))
        for i, row in enumerate(triangle):
            for j, ball in enumerate(row, i + skew):
                matrix[i, j] = value = entry(ball)
                matrix[j, i] = mpmath.fneg(value, exact=True) if skew else value
        return ChianiMatrix(matrix, entry(constant))

    @cached_property
    def _paper_law(self) -> PaperLaw:
        if self.which != "largest" or not covers(self.ensemble._spectrum):
            raise UnsupportedError(
                "method 'chiani' covers the largest eigenvalue of real and complex Wishart, GOE "
                f"and GUE; {self!r} offers method 'ladder', the default"
            )
        return PaperLaw(self.ensemble._spectrum)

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

        if not self.ensemble._has_whole_sizes:
            return False
        return bool(total(self._products("pdf"), rational(x)).expand() == 1)

    def _products(self, kind: Kind) -> list[Product]:
        from .._engines.symbolic.derivation import closed_form

        if not self.ensemble._has_whole_sizes:
            raise UnsupportedError(
                f"{self!r} has no closed form, as those need whole sizes. "
                "It offers values, quantiles and moments at any dps"
            )
        return closed_form(self.ensemble._spectrum, self.which == "largest", kind, self._scale)

    def _why_no_mixture(self) -> str | None:
        spectrum = self.ensemble._spectrum
        if not isinstance(spectrum.single, LaguerreWeight):
            return "only Wishart eigenvalues have the support and the exponential tail of one"
        if self.ensemble._has_whole_sizes and spectrum.single.shape.q != 1 and spectrum.size > 1:
            return "with an even difference of sizes, a real Wishart density has erf terms"
        return None

    def _exact_moment(self, order: int) -> Any:
        from .._engines.symbolic.exact_moments import exact_moment, has_exact_moments
        from .._engines.symbolic.products import rational

        known = self._law.rational_moment(order)
        if known is not None:
            return rational(known * self._scale**order)
        if self.ensemble._has_whole_sizes and self._law.support.lower is not None:
            density = self._products("pdf")
            if has_exact_moments(density):
                return exact_moment(density, order)
        return super()._exact_moment(order)
