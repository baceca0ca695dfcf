"""What the ensembles that are made of samples share: a covariance or a mean."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from .._engines.approximations.centring import Centring
from .._numbers.algebraic import near
from .._numbers.errors import UnsupportedError
from .._numbers.expressions import is_expression
from .._weights import Alternative
from .ensemble import Ensemble
from .options import checked_covariance, checked_noncentrality, numeric


class SampleEnsemble(Ensemble):
    """One whose matrix A = X X* may have a covariance or a mean."""

    p: int
    covariance: tuple[Any, ...] | None
    noncentrality: int | Fraction | tuple[int | Fraction, ...] | None

    def _depart(self, covariance: Any, noncentrality: Any, n: fmpq, n2: fmpq | None) -> None:
        model = self._model
        given, variances, exact = checked_covariance(covariance, self.p, self.beta)
        mean, omegas, _ = checked_noncentrality(noncentrality, model.spectrum.size)
        self._set(covariance=given, noncentrality=mean)
        if len(variances) == 1:  # white
            variance, variances, exact = exact[0][0], (), ()
            if is_expression(variance) and (omegas or model.support.upper is not None):
                raise UnsupportedError(f"this ensemble needs a rational variance, not {variance}")
            omegas = tuple(
                (near(omega) / near(numeric(variance)), count) for omega, count in omegas
            )
            if model.support.upper is None:
                model = replace(
                    model, given=model.given._replace(scale=model.given.scale * variance)
                )
            else:
                model = replace(model, odds_factor=near(numeric(variance)))
        model = replace(model, given=model.given._replace(variances=exact))
        if variances or omegas:
            matrix = Alternative(model.spectrum, self.p, n, n2, variances, omegas)
            model = replace(model, alternative=matrix)
        self._set(_model=model)

    def _placed(self, white: Centring) -> Centring:
        """Jacobi's centring is in the log odds, where a white covariance is a shift."""
        model = self._model

        def placement() -> tuple[arb, arb]:
            centre, spread = white.placement()
            return centre + arb(model.odds_factor).log(), spread

        return Centring(model.support, placement, white.reverses)

    def _options(self) -> dict[str, Any]:
        given = {"covariance": self.covariance, "noncentrality": self.noncentrality}
        return super()._options() | {name: v for name, v in given.items() if v is not None}
