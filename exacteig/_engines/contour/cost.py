"""The time and the memory of a run, from the size of its rule."""

from __future__ import annotations

from typing import NamedTuple

from ..._numbers.limits import ball_bytes, operation_seconds

_SEARCH_SECONDS = 0.04


class Size(NamedTuple):
    """The nodes on the upper halves of U and Z and on all of Gamma, and the order of M."""

    u: float
    z: float
    gamma: float
    rank: float

    def confirmed_seconds(self, bits: float, variances: int, j: int, evaluations: int) -> float:
        """For two runs, each of which sets up its rule and evaluates it so many times."""
        u, z, gamma, rank = (min(part, 1e50) for part in self)
        setup = 18 * rank * (u + z) + 12 * z * gamma + 2 * u * u
        products = 0.15 * rank * (u * u + rank * (u + 2 * z) + rank**2 * (10 + j / 4))
        each = products + 4 * rank * (u + z) + (u + 2 * z + 2 * gamma) * (60 + 1.2 * variances)
        return _SEARCH_SECONDS + 4 * (setup + evaluations * each) * operation_seconds(bits)

    def confirmed_bytes(self, bits: float) -> float:
        u, z, gamma, rank = self
        return (2 * u * u + 12 * z * gamma + 30 * rank * (u + z + rank)) * (ball_bytes(bits) + 24)


def usual_size(depth: float, inwardness: float, needs_gamma: bool) -> Size:
    """Before any path is placed, for an error of exp(-depth)."""
    waves = max(0.0, inwardness) ** 1.5
    nodes = 0.8 * depth + 1.5 * waves
    return Size(nodes, nodes, 1.8 * nodes * needs_gamma, 0.65 * depth + 1.5 * waves)
