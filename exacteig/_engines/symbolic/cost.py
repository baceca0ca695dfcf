"""How long a closed form takes, and which are past the limit on size."""

from __future__ import annotations

from ..._numbers.limits import exceeded, limit
from ..._weights import BetaWeight, HermiteWeight, LaguerreWeight, Spectrum, Weight

# The measured size, by beta, at which a form with small exponents takes a minute.
_MINUTE_SIZES: dict[type[Weight], dict[int, int]] = {
    LaguerreWeight: {1: 28, 2: 26, 4: 18},
    HermiteWeight: {1: 34, 2: 27, 4: 19},
    BetaWeight: {1: 41, 2: 36, 4: 25},
}


def check_size(spectrum: Spectrum) -> None:
    rows, most = spectrum.rows, limit("formula_size")
    if rows > most:
        raise exceeded("formula_size", f"this closed form needs a matrix of order {rows}")
    degree = rows * (rows + spectrum.orthogonal.exponent_sum)
    if degree > 2 * most**2:
        raise exceeded(
            "formula_size",
            f"the sizes differ so much that this closed form has a degree of about {degree:.0f}; "
            f"that is over 2 x {most:.15g}^2 = {2 * most**2:.0f}",
        )


def derivation_seconds(spectrum: Spectrum, largest: bool) -> float:
    weight, size = spectrum.weight, spectrum.size
    # The smallest eigenvalue of a square Wishart matrix has a short form at any size.
    length = weight.exponent_sum / size + (largest or not isinstance(weight, LaguerreWeight))
    return float(60 * (size / _MINUTE_SIZES[type(weight)][spectrum.beta]) ** 9 * length**3.3)
