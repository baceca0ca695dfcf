"""The matrix behind an ensemble, apart from its scale."""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq

from .._weights import Alternative, Spectrum
from .._weights.support import Support


@dataclass(frozen=True, eq=False)
class Model:
    """With white, central entries the eigenvalues have the joint law `spectrum`.

    Jacobi's may then have their odds x / (1 - x) multiplied by `odds_factor`, or be replaced by
    their odds: then `support` is the half line.
    """

    spectrum: Spectrum
    has_whole_sizes: bool
    support: Support
    alternative: Alternative | None = None
    odds_factor: fmpq = field(default_factory=lambda: fmpq(1))

    @property
    def is_mapped(self) -> bool:
        return self.odds_factor != 1 or self.support is not self.spectrum.weight.support

    @property
    def is_classical(self) -> bool:
        return self.alternative is None and not self.is_mapped
