"""How long a closed form takes, and which are past the limit on size."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from .._numbers.errors import say
from .._numbers.limits import exceeded, limit
from .._spectra import Alternative, Spectrum
from .._weights import BetaWeight, HermiteWeight, LaguerreWeight, Weight

# The measured size, by beta, at which a form with small exponents takes a minute.
_MINUTE_SIZES: dict[type[Weight], dict[int, int]] = {
    LaguerreWeight: {1: 28, 2: 26, 4: 18},
    HermiteWeight: {1: 34, 2: 27, 4: 19},
    BetaWeight: {1: 41, 2: 36, 4: 25},
}


def _check_order(rows: int) -> None:
    if rows > limit("formula_size"):
        raise exceeded("formula_size", f"this closed form needs a matrix of order {rows}")


def check_size(spectrum: Spectrum) -> None:
    rows, most = spectrum.rows, limit("formula_size")
    _check_order(rows)
    degree = rows * (rows + spectrum.orthogonal.exponent_sum)
    if degree > 2 * most**2:
        raise exceeded(
            "formula_size",
            f"the sizes differ so much that this closed form has a degree of about {degree:.0f} "
            f"({say('compact=True', '--compact')} gives a short one); "
            f"that is over 2 x {most:.15g}^2 = {2 * most**2:.0f}",
        )


def general_seconds(spectrum: Spectrum, rank: int, symbols: int) -> float:
    _check_order(spectrum.rows)
    shares = (0.8, 0.5, 0.28) if rank else (2, 0.85, 0.28)
    minute = _MINUTE_SIZES[LaguerreWeight][spectrum.beta] * shares[symbols]
    return float(60 * (spectrum.size / minute) ** (9 + 2 * symbols))


def correlated_seconds(
    matrix: Alternative, rank: int, variances: Sequence[tuple[Any, int]]
) -> float:
    _check_order(matrix.p)
    symbols = sum(not s.is_Rational for s, _ in variances)
    decays = math.prod(count + 1 for _, count in variances) if rank else len(variances)
    terms = decays * (matrix.p * float(matrix.n)) ** (1 + symbols / (2 if rank else 5))
    return float(2e-9 * matrix.p * min(terms, 1e100) ** 2)


def derivation_seconds(spectrum: Spectrum, rank: int) -> float:
    weight, size = spectrum.weight, spectrum.size
    # The smallest eigenvalue of a square Wishart matrix has a short form at any size.
    length = weight.exponent_sum / size + (rank != -1 or not isinstance(weight, LaguerreWeight))
    # Marks make a form far longer, and their first order alone (the rank 0) far shorter.
    size = 2 * size if rank > 1 else size if rank else size // 2
    return float(60 * (size / _MINUTE_SIZES[type(weight)][spectrum.beta]) ** 9 * length**3.3)
