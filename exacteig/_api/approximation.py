"""Approximate laws. Their digits are right for the approximation, not for the law it imitates."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from .._engines.approximations.gamma import gamma_law, matched
from .._engines.tracy_widom.law import TracyWidomLaw
from .._laws.functions import length_of
from .._laws.law import BallLaw, Law
from .._laws.mapped import MappedBallLaw, MappedSlowLaw, base_of
from .._models.centring import hard_limit, soft_limit
from .._models.limit_laws import hard_edge_law, soft_edge_law
from .._models.model import Subject
from .._numbers.algebraic import Real, near
from .._numbers.errors import UnsupportedError, warn
from .._numbers.exact import choice, finite, plain
from .._numbers.expressions import numeric
from .._numbers.limits import lifted
from .._numbers.rounding import Digits
from .._numbers.support import REAL_LINE
from .distribution import Distribution
from .value import call_text, storable

KINDS = ("tracy-widom", "gamma", "hard-edge")
# Below this w, the error is a good part of the law's width even with thousands of rows.
_STRONG_SPIKE = -3


class Approximation(Distribution):
    """The `kind` of approximation to `original`. a1 and a2 are None where they are the defaults."""

    original: Distribution
    kind: str
    a1: int | Fraction | None
    a2: int | Fraction | None

    def __init__(
        self,
        original: Distribution,
        kind: str,
        a1: fmpq | None,
        a2: fmpq | None,
        law: Law,
        scale: Real | None = None,
    ) -> None:
        self._set(original=original, kind=kind, _law=law, _scale=scale or original._scale)
        self._set(a1=None if a1 is None else plain(a1), a2=None if a2 is None else plain(a2))

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return approximate, (self.original, self.kind, storable(self.a1), storable(self.a2))

    def approximation(self, kind: str, *, a1: Any = None, a2: Any = None) -> Distribution:
        """Refused: an approximation has none of its own."""
        raise UnsupportedError(
            f"{self} is itself an approximation; call approximation on its `.original`"
        )

    def _text(self, short: bool) -> str:
        name = f"{self.original._text(short)}.approximation"
        return call_text(name, short, self.kind, a1=self.a1, a2=self.a2)


class GammaApproximation(Approximation):
    """Gamma(shape, scale) - shift. For a Tracy-Widom law these are the paper's k, theta, alpha."""

    _limit_law: TracyWidomLaw

    def __init__(
        self,
        original: Distribution,
        a1: fmpq | None,
        a2: fmpq | None,
        law: BallLaw,
        limit_law: TracyWidomLaw,
    ) -> None:
        super().__init__(original, "gamma", a1, a2, law)
        self._set(_limit_law=limit_law)

    def parameters(self, *, dps: int | None = None) -> tuple[Any, Any, Any]:
        """(shape, scale, shift) to `dps` digits. The attributes use mpmath's precision."""
        digits = Digits.requested(dps)
        return (
            self._rounded(lambda: matched(self._limit_law).shape, 0, digits),
            self._rounded(lambda: base_of(self._law).image(arb(1)) - self._origin(), 1, digits),
            self._rounded(lambda: -self._origin(), 1, digits),
        )

    def _origin(self) -> arb:
        return base_of(self._law).image(arb(0))

    @property
    def shape(self) -> Any:
        return self.parameters()[0]

    @property
    def scale(self) -> Any:
        return self.parameters()[1]

    @property
    def shift(self) -> Any:
        return self.parameters()[2]


# Pickles name this function, so its path and arguments must stay.
def approximate(original: Distribution, kind: str, a1: Any, a2: Any) -> Distribution:
    with lifted():
        return original.approximation(kind, a1=a1, a2=a2)


def approximation_of_limit(
    original: Distribution, limit_law: Law, kind: str, a1: Any, a2: Any
) -> GammaApproximation:
    choice(kind, "kind", ("gamma",))
    if a1 is not None or a2 is not None:
        raise ValueError("a1 and a2 adjust a finite ensemble; a Tracy-Widom law takes neither")
    limit_law = _plain(limit_law, original)
    return GammaApproximation(original, None, None, gamma_law(limit_law), limit_law)


def approximation_of_finite(
    original: Distribution, subject: Subject, kind: str, a1: Any, a2: Any
) -> Approximation:
    first, second = (None if a is None else finite(a, n) for a, n in ((a1, "a1"), (a2, "a2")))
    kind, beta = choice(kind, "kind", KINDS), subject.model.spectrum.beta
    if kind == "hard-edge":
        a, j, size = hard_limit(subject, first, second)
        scale = numeric(subject.model.given.scale * (1 / Fraction(plain(size))))
        return Approximation(original, kind, first, second, hard_edge_law(a, beta, j), scale)
    centring, j, spikes = soft_limit(subject, first, second)
    limit_law = soft_edge_law(beta, "general-beta" if beta == 4 else "chiani", j, spikes)
    input_bits = length_of(original._law, *filter(None, (first, second)))
    if any(near(w) < _STRONG_SPIKE for w, _ in spikes):
        warn(
            f"{original} has a spike far above the threshold, where this approximation is poor; "
            "the exact law itself is offered"
        )
    law: Law
    if kind == "gamma":
        limit_law = _plain(limit_law, original)
        law = MappedBallLaw(gamma_law(limit_law), centring, input_bits)
        if centring.support is REAL_LINE and not centring.reverses:
            return GammaApproximation(original, first, second, law, limit_law)
    elif isinstance(limit_law, BallLaw):
        law = MappedBallLaw(limit_law, centring, input_bits)
    else:
        law = MappedSlowLaw(limit_law, centring, input_bits)
    return Approximation(original, kind, first, second, law)


def _plain(limit_law: Law, original: Distribution) -> TracyWidomLaw:
    """A gamma law needs three moments to far more digits than a contour gives in good time."""
    if not isinstance(limit_law, TracyWidomLaw):
        raise UnsupportedError(
            f"{original} has no gamma approximation: that is for the first Tracy-Widom law "
            "without spikes, and for the second real one"
        )
    return limit_law
