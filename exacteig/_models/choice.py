"""The one place that says which engine serves a model and a statistic, or why none does."""

from __future__ import annotations

from .._engines.determinants.law import DeterminantInterval, DeterminantLaw
from .._engines.ladder.law import LadderInterval, LadderLaw
from .._engines.ladder.ranked import RankedLaw
from .._engines.minors.law import MinorsLaw
from .._engines.paper.law import PaperLaw
from .._engines.paper.theorems import covers
from .._engines.ratios.law import PairRatioLaw
from .._engines.ratios.over_smallest import OverSmallestLaw
from .._engines.ratios.over_trace import OverTraceLaw
from .._engines.tilted.law import TiltedLaw
from .._laws.intervals import IntervalLaw
from .._laws.law import Law
from .._laws.odds import OddsLaw
from .._numbers.errors import UnsupportedError
from .._weights import Alternative, LaguerreWeight
from .model import Model

# The rank of an eigenvalue from the top, or -1 for the smallest, or the name of a ratio.
Statistic = int | str
LARGEST, SMALLEST = 1, -1
OVER_TRACE, OVER_SMALLEST = "largest_over_trace", "largest_over_smallest"

_OFFERED = (
    "With a covariance, the largest eigenvalue is offered for every beta. With a noncentrality, "
    "it is offered for beta 2, and for beta 1 at rank one. The other eigenvalues and the interval "
    "probabilities are offered for complex Wishart matrices with n >= p"
)


def law_for(model: Model, statistic: Statistic, name: str) -> Law:
    if isinstance(statistic, str):
        return _ratio_law(model, statistic, name)
    spectrum = model.spectrum
    law: Law = (
        LadderLaw(spectrum, statistic == LARGEST)
        if abs(statistic) == 1
        else RankedLaw(spectrum, statistic)
    )
    if model.alternative is not None:
        law = _alternative_law(model.alternative, statistic, law, name)
    return OddsLaw(law, model.support, model.odds_factor) if model.is_mapped else law


def _ratio_law(model: Model, statistic: str, name: str) -> Law:
    spectrum = model.spectrum
    if not (model.is_classical and isinstance(spectrum.weight, LaguerreWeight)):
        raise UnsupportedError(
            f"{name} is not offered: the ratios are those of white, central Wishart matrices. "
            "This ensemble offers its largest eigenvalue"
            + (", its smallest, and eigenvalue(j)" if model.alternative is None else "")
        )
    if spectrum.size == 1:
        raise UnsupportedError(
            f"{name} is always 1, as there is a single eigenvalue; a ratio needs p and n of at "
            "least 2. This ensemble offers that eigenvalue, as its largest"
        )
    if spectrum.size == 2:
        return PairRatioLaw(spectrum, statistic == OVER_TRACE)
    return OverTraceLaw(spectrum) if statistic == OVER_TRACE else OverSmallestLaw(spectrum)


def _alternative_law(matrix: Alternative, rank: int, white: Law, name: str) -> Law:
    beta, mean_rank = matrix.spectrum.beta, sum(count for _, count in matrix.noncentralities)
    if matrix.variances and mean_rank:
        lack = "it has both a covariance and a noncentrality"
    elif rank != LARGEST and not (beta == 2 and matrix.n2 is None and matrix.n > matrix.p - 1):
        lack = "it needs more than the largest eigenvalue"
    elif beta == 2:
        return DeterminantLaw(matrix, rank, white)
    elif matrix.variances:
        return MinorsLaw(matrix, white)
    elif beta == 4:
        lack = "it is a quaternion matrix with a noncentrality"
    elif mean_rank == 1:
        return TiltedLaw(matrix, white)
    else:
        lack = (
            f"it is a real matrix with a noncentrality of rank {mean_rank}; the largest of those "
            "numbers alone gives a lower bound on the sf, and so on the power"
        )
    raise UnsupportedError(f"{name} is not offered: {lack}. {_OFFERED}")


def interval_law_for(model: Model, name: str) -> IntervalLaw:
    """Its walls are points of the spectrum's own support."""
    if model.alternative is None:
        return LadderInterval(model.spectrum)
    smallest = _alternative_law(model.alternative, SMALLEST, LadderLaw(model.spectrum, False), name)
    assert isinstance(smallest, DeterminantLaw)
    largest = DeterminantLaw(model.alternative, LARGEST, LadderLaw(model.spectrum, True))
    return DeterminantInterval(largest, smallest)


def paper_law_for(model: Model, statistic: Statistic, name: str) -> PaperLaw:
    if statistic != LARGEST or not model.is_classical or not covers(model.spectrum):
        raise UnsupportedError(
            "method 'chiani' covers the largest eigenvalue of white, real and complex Wishart, GOE "
            f"and GUE; {name} offers method 'ladder', the default"
        )
    return PaperLaw(model.spectrum)


def check_approximable(model: Model, statistic: Statistic, name: str) -> None:
    if model.alternative is not None or statistic not in (LARGEST, SMALLEST):
        raise UnsupportedError(
            f"{name} has no approximation: those are for the extreme eigenvalues of white, central "
            "matrices. The exact law itself is offered"
        )
