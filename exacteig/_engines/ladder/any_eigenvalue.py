"""The law of an eigenvalue picked at random from a white matrix."""

from __future__ import annotations

import math

from flint import ctx, fmpq

from ..._laws.intervals import Interval
from ..._laws.law import Law, Values
from ..._numbers.limits import check_work
from ..._spectra import Spectrum
from ..._variables.any_eigenvalue import AnyWhiteEigenvalue
from ..._vocabulary import Kind
from .cost import far_loss, pass_seconds, steady_loss
from .passes import share_beyond


class AnyLadderLaw(Law):
    """It counts on the side of x that is away from the mean, so a small tail keeps its digits."""

    proven = True
    variable: AnyWhiteEigenvalue

    def __init__(self, spectrum: Spectrum) -> None:
        super().__init__(AnyWhiteEigenvalue(spectrum))
        self.spectrum = spectrum
        # The wall comes within about 1 / size of a zero of one of the polynomials.
        self._steady_loss = steady_loss(spectrum) + int(math.log2(spectrum.rows))

    def values(self, x: fmpq) -> Values:
        check_work(self.pass_seconds(ctx.prec), "this value")
        is_upper = x > self.variable.mean
        interval = Interval(None, x) if is_upper else Interval(x, None)
        share, density = share_beyond(self.spectrum, interval)
        return Values(1 - share, share, density) if is_upper else Values(share, 1 - share, density)

    def guard_bits(self, x: fmpq, kind: Kind) -> int:
        near_one = kind == ("cdf" if x > self.variable.mean else "sf")
        return self._steady_loss + (0 if near_one else far_loss(self.spectrum, x))

    def pass_seconds(self, bits: int) -> float:
        return pass_seconds(self.spectrum, 1, bits)
