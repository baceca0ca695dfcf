"""Which engine serves a limit law."""

from __future__ import annotations

from functools import lru_cache, partial

from flint import fmpq

from .._engines.bessel import BesselLaw
from .._engines.tracy_widom.law import BETA_4_SCALINGS, tracy_widom_law
from .._laws.cheaper import CheaperLaw
from .._laws.law import Law
from .._numbers.algebraic import Groups, without_first
from .._variables.limit import BesselEdge, SoftEdge


@lru_cache(maxsize=32)
def soft_edge_law(beta: int, scaling: str, j: int, spikes: Groups) -> Law:
    """The j-th quaternion eigenvalue is the 2j-th real one, in RMTstat's scaling."""
    if not spikes and j == 1:
        return tracy_widom_law(beta, scaling)
    if not spikes and (beta, j) == (1, 2):
        return tracy_widom_law(4, "rmtstat")
    from .._engines.contour.edges import soft_edge
    from .._engines.contour.law import ContourLaw

    power = BETA_4_SCALINGS[scaling] if beta == 4 else fmpq(0)
    variable = SoftEdge(beta, power, j, spikes)
    if beta == 4:
        return ContourLaw(variable, soft_edge(1, (), power), 2 * j)
    rest = without_first(spikes, j - 1, from_top=False)
    reduced = partial(soft_edge, beta, rest, power) if spikes and j > 1 else None
    return ContourLaw(
        variable, soft_edge(beta, spikes, power), j, reduced, variable.is_rarely_below
    )


@lru_cache(maxsize=32)
def hard_edge_law(a: fmpq, beta: int, j: int) -> Law:
    """The series is far quicker, unless a is large."""
    variable = BesselEdge(a, beta, j)
    return CheaperLaw(BesselLaw(variable), lambda: hard_edge_on_a_contour(variable))


def hard_edge_on_a_contour(variable: BesselEdge) -> Law:
    from .._engines.contour.edges import hard_edge
    from .._engines.contour.law import ContourLaw

    a, beta, j = variable.a, variable.beta, variable.j
    if beta == 4:
        return ContourLaw(variable, hard_edge(1, 2 * a, 4), 2 * j)
    return ContourLaw(variable, hard_edge(beta, a, 1), j)
