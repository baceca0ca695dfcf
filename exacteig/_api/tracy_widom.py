"""The Tracy-Widom laws."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from flint import fmpq

from .._engines.tracy_widom.law import BETA_4_SCALINGS, TracyWidomLaw, proven_law
from .._laws.law import Law
from .._models.limit_laws import soft_edge_law
from .._numbers.algebraic import grouped
from .._numbers.errors import UnsupportedError
from .._numbers.exact import brief, choice, exact, plain
from .._numbers.limits import lifted
from .._numbers.matrices import nested
from .approximation import GammaApproximation, approximation_of_limit
from .distribution import Distribution
from .options import checked_rank
from .value import call_text, storable


class TracyWidom(Distribution):
    """The limit law of the j-th largest eigenvalue. It is computed, not tabulated.

    Parameters
    ----------
    beta : 1, 2 or 4
        Real, complex or quaternion entries.
    scaling : str
        Matters for beta 4 only: "chiani" (the paper's, Mathematica's and Julia's; mean -2.3069),
        "general-beta" (mean -2.0552) or "rmtstat" (mean -3.2624).
    j : int
        1 is the largest eigenvalue, 2 the second largest, and so on.
    spikes : list of numbers
        For beta 1 and 2: Bloemendal and Virag's w of each signal. 0 is the threshold of detection,
        a negative w lies above it, and infinity is no signal.

    References
    ----------
    C. A. Tracy and H. Widom, Comm. Math. Phys. 159 (1994), 151-174, and 177 (1996), 727-754.
    A. Bloemendal and B. Virag, Limits of spiked random matrices I (2013) and II (2016).

    Examples
    --------
    >>> print(TracyWidom(1).sf(30, dps=20))
    2.9155163467629899268e-50
    >>> print(TracyWidom(1, spikes=[0]).cdf(-1, dps=6))
    0.255884
    """

    beta: int
    scaling: str
    j: int
    spikes: tuple[int | Fraction, ...]

    def __init__(
        self, beta: int = 1, scaling: str = "chiani", *, j: int = 1, spikes: Any = None
    ) -> None:
        beta, scaling = choice(beta, "beta", (1, 2, 4)), choice(scaling, "scaling", BETA_4_SCALINGS)
        scaling, j, places = scaling if beta == 4 else "chiani", checked_rank(j), _places(spikes)
        if places and beta == 4:
            raise UnsupportedError(
                "spikes are offered for beta 1 and 2; beta 4 is offered without them, for any j"
            )
        self._set(beta=beta, scaling=scaling, j=j, spikes=tuple(map(plain, places)))
        self._set(_law=soft_edge_law(beta, scaling, j, grouped(places)))

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        if self.j == 1 and not self.spikes:
            return TracyWidom, (self.beta, self.scaling)
        return rebuild, (self.beta, self.scaling, self.j, storable(self.spikes))

    @property
    def _law_for_bounds(self) -> Law:
        return proven_law(self._law) if isinstance(self._law, TracyWidomLaw) else self._law

    def _text(self, short: bool) -> str:
        scaling, j = None if self.scaling == "chiani" else self.scaling, self.j
        options = {"j": None if j == 1 else j, "spikes": self.spikes or None}
        return call_text("TracyWidom", short, beta=self.beta, scaling=scaling, **options)

    def approximation(self, kind: str, *, a1: Any = None, a2: Any = None) -> GammaApproximation:
        """The "gamma" approximation: a shifted gamma law with the same first three moments."""
        return approximation_of_limit(self, self._law, kind, a1, a2)


# Pickles name this function, so its path and arguments must stay.
def rebuild(beta: int, scaling: str, j: int, spikes: tuple[Any, ...]) -> TracyWidom:
    with lifted():
        return TracyWidom(beta, scaling, j=j, spikes=spikes)


def _places(spikes: Any) -> list[fmpq]:
    """The finite w, in rising order."""
    given = [] if spikes is None else nested(spikes)
    places = []
    for item in given if isinstance(given, list) else [given]:
        if isinstance(item, list):
            raise ValueError("spikes must be a list of numbers, not a matrix")
        if isinstance(w := exact(item, "a spike"), fmpq):
            places.append(w)
        elif w != math.inf:
            raise ValueError(f"a spike must be a number, or inf for none, not {brief(item)}")
    return sorted(places)
