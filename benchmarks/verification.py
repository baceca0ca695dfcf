"""The cost of an audit, and how reading a file scales."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import stats

import exacteig as ee
from exacteig.verify import audit, audit_file

from .timing import Figure, ratio


def figures() -> Iterator[Figure]:
    law = ee.Wishart(50, 50).largest
    # A function that fails is the costly case: it sets off the search for other conventions.
    measured = ratio(partial(audit, stats.norm(187, 11).cdf, law), partial(law.cdf, 190))
    yield Figure("audit of 50x50", *measured, "cdf calls", 3000)

    def reader(rows: int) -> Callable[[], object]:
        x = np.linspace(0.1, 60, rows)
        pairs = zip(x, stats.chi2(4).sf(x), strict=True)
        text = "x,sf\n" + "".join(f"{point},{value}\n" for point, value in pairs)
        return lambda: audit_file(io.StringIO(text), ee.Wishart(1, 4).largest)

    measured = ratio(reader(30_000), reader(3000))
    yield Figure("a file of 30,000 rows, over 3,000", *measured, "times", 11)
