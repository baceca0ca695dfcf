"""Which derivation gives a model's closed form, or why none does. This module imports SymPy."""

from __future__ import annotations

from sympy import Expr, Rational

from .._engines.symbolic import cost, images
from .._engines.symbolic.correlated import correlated_form
from .._engines.symbolic.derivation import closed_form
from .._engines.symbolic.general import Sizes, general_form
from .._engines.symbolic.products import Product, complement, rational
from .._numbers.errors import UnsupportedError, say
from .._numbers.expressions import as_sympy
from .._text.jobs import job
from .._vocabulary import Kind
from .._weights import BetaWeight, HermiteWeight, LaguerreWeight
from .choice import LARGEST, OVER_SMALLEST, OVER_TRACE, SMALLEST, Statistic
from .model import Model


def shapes_of(model: Model) -> tuple[Expr | None, Expr | None]:
    """Those of the complex weight, at its lower and at its upper end."""
    weight, given, size = model.spectrum.weight, model.given, model.spectrum.size
    if isinstance(weight, HermiteWeight):
        return None, None
    a = rational(weight.t0) if given.n is None else given.n - size + 1
    if not isinstance(weight, BetaWeight):
        return a, None
    return a, rational(weight.q) if given.n2 is None else given.n2 - given.p + 1


def unit_form(
    model: Model, statistic: Statistic, kind: Kind, compact: bool, name: str
) -> list[Product]:
    """At the scale 1."""
    spectrum, is_symbolic = model.spectrum, (model.given.n, model.given.n2) != (None, None)
    if reason := _why_no_form(model, statistic, compact or is_symbolic):
        raise UnsupportedError(f"{name} has no closed form{reason}")
    if model.alternative is not None:
        assert isinstance(statistic, int)
        variances = [(as_sympy(s), count) for s, count in model.given.variances]
        with job(cost.correlated_seconds(model.alternative, variances), "this closed form"):
            return correlated_form(variances, int(model.alternative.n), statistic, kind)
    if compact or is_symbolic:
        a, b = shapes_of(model)
        sizes = Sizes(spectrum.beta, spectrum.size, a, b)
        with job(
            cost.general_seconds(spectrum, sum(not s.is_number for s in (a, b) if s)),
            "this closed form",
        ):
            return general_form(sizes, statistic == LARGEST, kind, model.is_mapped)
    rank = statistic if isinstance(statistic, int) else LARGEST
    cost.check_size(spectrum)
    with job(cost.derivation_seconds(spectrum, rank), "this closed form"):
        if statistic == OVER_TRACE:
            is_density, d, k = (
                kind == "pdf",
                rational(spectrum.dimension),
                Rational(spectrum.beta, 2),
            )
            largest = closed_form(spectrum, rank, "pdf" if is_density else "cdf")
            products = images.over_trace(largest, d, k, spectrum.size, is_density)
            return complement(products) if kind == "sf" else products
        products = closed_form(spectrum, rank, kind)
    return images.in_odds(products, kind == "pdf") if model.is_mapped else products


def _why_no_form(model: Model, statistic: Statistic, is_general: bool) -> str | None:
    matrix, numbers = model.alternative, ". It offers values, quantiles and moments"
    if statistic == OVER_SMALLEST or model.odds_factor != 1:
        return numbers
    if matrix is not None:
        if matrix.noncentralities or matrix.spectrum.beta != 2 or matrix.n2 is not None:
            return f": beyond white matrices, only complex Wishart with a covariance does{numbers}"
        if not model.given.variances:
            return ", as its covariance has irrational eigenvalues; pass those, or symbols"
    is_general_offered = (
        matrix is None and statistic in (LARGEST, SMALLEST) and model.support.lower is not None
    )
    if is_general and not is_general_offered:
        return (
            " for any n: those are for the largest and the smallest eigenvalue of white Wishart, "
            "Jacobi and F matrices"
        )
    if not (is_general or model.has_whole_sizes):
        remedy = f"; pass {say('compact=True', '--compact')}" if is_general_offered else numbers
        return f" in elementary functions, as those need whole sizes{remedy}"
    return None


def why_no_mixture(model: Model, statistic: Statistic) -> str | None:
    spectrum = model.spectrum
    if not isinstance(spectrum.single, LaguerreWeight) or isinstance(statistic, str):
        return "only Wishart eigenvalues have the support and the exponential tail of one"
    if model.given.n is not None:
        return "with a symbolic n, its density has incomplete gamma functions"
    if model.has_whole_sizes and spectrum.single.shape.q != 1 and spectrum.size > 1:
        return "with an even difference of sizes, a real Wishart density has erf terms"
    return None
