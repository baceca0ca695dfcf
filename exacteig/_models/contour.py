"""Which end of a model's spectrum the contour engine counts from, and with which rho."""

from __future__ import annotations

from functools import partial

from flint import fmpq

from .._engines.contour.corners import is_rare_in_a_corner
from .._engines.contour.edges import Edge, gaussian_edge, jacobi_edge, wishart_edge
from .._engines.contour.law import ContourLaw
from .._numbers.algebraic import Groups, without_first
from .._variables.eigenvalue import Eigenvalue
from .._weights import BetaWeight
from .model import Model

# A count up to this is cheap from either end.
_FEW = 8


def contour_law(model: Model, variable: Eigenvalue) -> ContourLaw:
    matrix, size = model.alternative, model.spectrum.size
    from_the_top = variable.rank if variable.rank > 0 else size + 1 + variable.rank
    from_below = size + 1 - from_the_top
    # With more variables than samples, the formula for the lower end does not hold.
    from_top = from_the_top <= from_below or (matrix is not None and size < matrix.p)
    if model.mean is not None and max(from_the_top, from_below) <= min(size - 1, _FEW):
        # Strong spikes at the nearer end can make the count from the other one far cheaper.
        ends = ((True, from_the_top), (False, from_below))
        laws = (_counted(model, variable, *end) for end in ends)
        return min(laws, key=lambda law: law.pass_seconds(53))
    return _counted(model, variable, from_top, from_the_top if from_top else from_below)


def _counted(model: Model, variable: Eigenvalue, from_top: bool, j: int) -> ContourLaw:
    """The variable as the j-th eigenvalue from this end."""
    matrix, size = model.alternative, model.spectrum.size
    groups = matrix.variances if matrix else model.mean.eigenvalues if model.mean else None
    if groups is None:
        white = fmpq(model.spectrum.weight.support.lower is not None)
        return ContourLaw(variable, _edge(model, ((white, size),), from_top), j)
    rest = without_first(groups, j - 1, from_top) if j > 1 else ()
    reduced = partial(_edge, model, rest, from_top) if rest else None
    is_rare = partial(is_rare_in_a_corner, matrix, from_top, j) if matrix else None
    return ContourLaw(variable, _edge(model, groups, from_top), j, reduced, is_rare)


def _edge(model: Model, groups: Groups, from_top: bool) -> Edge:
    """`groups` holds the variances, or for a Gaussian ensemble the eigenvalues of the mean."""
    matrix, weight, beta = model.alternative, model.spectrum.weight, model.spectrum.beta
    if weight.support.lower is None:
        return gaussian_edge(beta, groups, from_top)
    # A white matrix has the law of one with no more variables than samples.
    rows = model.spectrum.size
    n = weight.t0 + rows - 1 if matrix is None else matrix.n
    if not isinstance(weight, BetaWeight):
        return wishart_edge(beta, n, groups, from_top)
    n2 = weight.q + rows - 1 if matrix is None else matrix.n2
    assert n2 is not None
    return jacobi_edge(beta, n, n2, groups, from_top)
