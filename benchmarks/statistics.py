"""The j-th eigenvalue, any eigenvalue and the ratios, against one value of the largest."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import exacteig as ee

from .timing import Figure, in_new_process, memory_growth, ratio

TARGETS = {"eigenvalue(2)": 15, "largest_over_trace": 200, "largest_over_smallest": 500}


def figures() -> Iterator[Figure]:
    for sizes in [(10, 1000), (10, 1000, 2), (10, 1000, 4), (147, 9094), (2000, 500_000)]:
        ensemble = ee.Wishart(*sizes)
        unit = partial(ensemble.largest.cdf, float(ensemble.largest.median(dps=8)))
        laws = (ensemble.eigenvalue(2), ensemble.largest_over_trace, ensemble.largest_over_smallest)
        for law in laws:
            value = partial(law.cdf, float(law.ppf("0.7", dps=8)))
            yield Figure(repr(law), *ratio(value, unit), "largest.cdf", TARGETS[law.which])
            if sizes[0] < 1000:
                measured = ratio(partial(law.isf, "0.05"), value)
                yield Figure(f"{law!r}.isf(0.05)", *measured, "of its own values", 12)

    for ensemble in (
        *(ee.Wishart(*sizes) for sizes in [(4, 4, 2), (500, 500), (500, 500, 2), (500, 500, 4)]),
        *(ee.GOE(500), ee.Jacobi(200, 300, 400), ee.MatrixF(200, 300, 400, 4)),
        ee.Wishart(12, 20, 2, covariance=range(1, 13)),
        ee.Wishart(12, 20, 2, noncentrality=[40, 10]),
    ):
        value, unit = (
            partial(law.cdf, float(law.ppf("0.7", dps=8)))
            for law in (ensemble.any_eigenvalue, ensemble.largest)
        )
        yield Figure(str(ensemble.any_eigenvalue), *ratio(value, unit), "largest.cdf", 5)

    # A new process, as a law keeps the densities that its means have needed.
    setup = "import exacteig as ee, mpmath; law = ee.Wishart(10, 10).largest_over_smallest"
    seconds = in_new_process("law.expect(mpmath.log)", setup)
    unit = in_new_process("[law.ensemble.largest.cdf(30 + k / 64) for k in range(1000)]", setup)
    yield Figure("10x10 condition number: expect", seconds, seconds / unit, "1,000 largest.cdf", 60)

    laws = [ee.Wishart(147, 9094, 2).eigenvalue(j) for j in (4, 32)]
    low, high = (partial(law.cdf, float(law.median(dps=8))) for law in laws)
    seconds, growth = ratio(high, low)
    yield Figure(
        "complex 147x9094, j = 32 over j = 4", seconds, math.log(growth, 8), "power of j", 2
    )

    setup = "import exacteig as ee; ee.Wishart(20, 5000).largest_over_trace.cdf(0.057)"
    seconds, grown = memory_growth(
        "ee.Wishart(20_000, 5_000_000).largest_over_trace.cdf(5.652e-5)", setup
    )
    yield Figure(
        "20,000x5,000,000 over trace: memory", seconds, grown / 2**20, "MB more than 20x5000", 2
    )
