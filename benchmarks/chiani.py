"""The paper's engine, confirmation included, against the times that the paper reports."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import exacteig as ee

from .timing import Figure, once


def figures() -> Iterator[Figure]:
    for n, x, paper in ((50, 190, 0.1), (200, 786, 5), (500, 1980, 70)):
        seconds = once(partial(ee.Wishart(n, n).largest.cdf, x, method="chiani"))
        yield Figure(f"{n}x{n} cdf", seconds, seconds / paper, f"of the paper's {paper} s", 1)
