"""Draws an eigenvalue picked at random: first its rank, and then a matrix of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from .._numbers.batches import in_batches
from .wide import Wide

# From a rank and a count to that many draws. It checks the work at once, and draws on demand.
Sampler = Callable[[int, int], Iterator[Wide]]

_BATCH = 2**17


def sample_any(sampler: Sampler, size: int, count: int, rng: np.random.Generator) -> Iterator[Wide]:
    sampler((size + 1) // 2, count)  # only to check the work of the whole sample

    def draw(batch: int) -> Wide:
        ranks = rng.integers(1, size + 1, batch)
        groups = zip(*np.unique(ranks, return_counts=True), strict=True)
        parts = [part for rank, many in groups for part in sampler(int(rank), int(many))]
        shuffled = rng.permutation(batch)
        return Wide(*(np.concatenate(field)[shuffled] for field in zip(*parts, strict=True)))

    return in_batches(draw, count, _BATCH)
