"""The joint law of an ensemble's eigenvalues."""

from __future__ import annotations

from flint import fmpq

from .._numbers.caching import cached_property
from .weight import Weight


class Spectrum:
    """`size` eigenvalues with density |Vandermonde|^beta times `single` at each of them.

    `weight` is that of the complex ensemble of the same sizes, whatever beta is.
    """

    def __init__(self, weight: Weight, beta: int, size: int) -> None:
        self.weight, self.beta, self.size = weight, beta, size
        self.input_bits = weight.t0.height_bits() + weight.t1.height_bits()

    @cached_property
    def single(self) -> Weight:
        """The factor of one eigenvalue in the joint density."""
        return self.weight.power(fmpq(self.beta, 2))

    @cached_property
    def orthogonal(self) -> Weight:
        """The weight whose orthogonal polynomials give this spectrum's probabilities."""
        return self.single.times_sigma(fmpq(-1)) if self.beta == 4 else self.weight

    @cached_property
    def rows(self) -> int:
        """How many of those polynomials take part."""
        return 2 * self.size if self.beta == 4 else self.size

    def corner(self, size: int) -> Spectrum:
        """The spectrum of a principal submatrix, which interlaces with this one."""
        return Spectrum(self.weight.times_sigma(fmpq(self.size - size)), self.beta, size)
