"""The one place that says which engine serves a model and a statistic, or why none does."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq

from .._engines.ladder.law import LadderInterval, LadderLaw
from .._engines.paper.law import PaperLaw
from .._engines.paper.theorems import covers
from .._engines.symbolic.cost import check_size, derivation_seconds
from .._laws.intervals import IntervalLaw
from .._laws.law import Law
from .._numbers.errors import UnsupportedError
from .._text.jobs import job
from .._vocabulary import Kind
from .._weights import LaguerreWeight
from .model import Model

if TYPE_CHECKING:
    from .._engines.symbolic.products import Product

# A statistic is the rank of an eigenvalue, counted from either end.
Statistic = int
LARGEST, SMALLEST = 1, -1


def law_for(model: Model, statistic: Statistic) -> Law:
    return LadderLaw(model.spectrum, statistic == LARGEST)


def interval_law_for(model: Model) -> IntervalLaw:
    return LadderInterval(model.spectrum)


def paper_law_for(model: Model, statistic: Statistic, name: str) -> PaperLaw:
    if statistic != LARGEST or not covers(model.spectrum):
        raise UnsupportedError(
            "method 'chiani' covers the largest eigenvalue of real and complex Wishart, GOE "
            f"and GUE; {name} offers method 'ladder', the default"
        )
    return PaperLaw(model.spectrum)


def closed_form_for(
    model: Model, statistic: Statistic, kind: Kind, scale: fmpq, name: str
) -> list[Product]:
    from .._engines.symbolic.derivation import closed_form

    if not model.has_whole_sizes:
        raise UnsupportedError(
            f"{name} has no closed form, as those need whole sizes. "
            "It offers values, quantiles and moments to any number of digits"
        )
    check_size(model.spectrum)
    with job(derivation_seconds(model.spectrum, statistic == LARGEST), "this closed form"):
        return closed_form(model.spectrum, statistic == LARGEST, kind, scale)


def why_no_mixture(model: Model) -> str | None:
    spectrum = model.spectrum
    if not isinstance(spectrum.single, LaguerreWeight):
        return "only Wishart eigenvalues have the support and the exponential tail of one"
    if model.has_whole_sizes and spectrum.single.shape.q != 1 and spectrum.size > 1:
        return "with an even difference of sizes, a real Wishart density has erf terms"
    return None
