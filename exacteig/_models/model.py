"""The matrix behind an ensemble, apart from its scale."""

from __future__ import annotations

from dataclasses import dataclass

from .._weights import Spectrum


@dataclass(frozen=True, eq=False)
class Model:
    """White, central Gaussian entries: the eigenvalues have the joint law `spectrum`."""

    spectrum: Spectrum
    has_whole_sizes: bool
