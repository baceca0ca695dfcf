"""The matrix behind an ensemble, apart from its scale."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flint import fmpq

from .._weights import Alternative, Spectrum
from .._weights.support import Support


class Given(NamedTuple):
    """The parameters as formulas need them: each is a rational number or a SymPy expression."""

    scale: Any
    n: Any = None  # n or n1, where that holds a symbol
    n2: Any = None
    p: int = 0
    variances: tuple[tuple[Any, int], ...] = ()  # none for the irrational ones of a matrix


@dataclass(frozen=True, eq=False)
class Model:
    """With white, central entries the eigenvalues have the joint law `spectrum`.

    Jacobi's may then have their odds x / (1 - x) multiplied by `odds_factor`, or be replaced by
    their odds: then `support` is the half line. For a symbol in `given`, a number stands in.
    """

    spectrum: Spectrum
    has_whole_sizes: bool
    support: Support
    given: Given
    alternative: Alternative | None = None
    odds_factor: fmpq = field(default_factory=lambda: fmpq(1))

    @property
    def is_mapped(self) -> bool:
        return self.odds_factor != 1 or self.support is not self.spectrum.weight.support

    @property
    def is_classical(self) -> bool:
        return self.alternative is None and not self.is_mapped
