"""Float arrays of 100,000 draws, against SciPy's chi-square law on as many points."""

from __future__ import annotations

import pickle
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.stats import chi2

import exacteig as ee
from exacteig._laws.arrays import functions

from .timing import Figure, memory_growth, once, ratio

LAWS = [
    ee.Wishart(5, 10).largest,
    ee.Wishart(500, 500).largest,
    ee.GOE(50).largest,
    ee.Jacobi(10, 2, 5000).largest,
    ee.Wishart(3, 5, covariance=[3, 2, 1]).largest,
    ee.TracyWidom(1),
]


def unfitted(law: ee.Distribution) -> ee.Distribution:
    functions.forget()
    return pickle.loads(pickle.dumps(law))


def one_by_one(function: object, points: np.ndarray) -> None:
    function(points.astype(object))


def fresh_ratio(law: ee.Distribution, kind: str, x: np.ndarray) -> tuple[float, float]:
    return ratio(
        lambda: getattr(unfitted(law), kind)(x),
        lambda: one_by_one(getattr(unfitted(law), kind), x),
    )


def figures() -> Iterator[Figure]:
    rng = np.random.default_rng(1)
    levels, peer = rng.random(100_000), chi2(10).rvs(100_000, rng)
    for law in LAWS:
        draws = law.ppf(levels)
        for kind, points in (("cdf", draws), ("sf", draws), ("pdf", draws), ("ppf", levels)):
            function = getattr(unfitted(law), kind)
            scalar = once(partial(one_by_one, function, points[:100])) / 100
            first = once(partial(function, points))
            unit = partial(chi2.ppf, levels, 10) if kind == "ppf" else partial(chi2.sf, peer, 10)
            seconds, measure = ratio(partial(function, points), unit)
            yield Figure(f"{law!r}.{kind}", seconds, measure, "of chi2's", 5)
            yield Figure("its first call", first, (first - seconds) / scalar, "scalar calls", 3000)

    law = LAWS[0]
    arrays = [np.linspace(15, 25, count) for count in (1, 10, 100, 300, 1000)]
    arrays += [np.geomspace(1e-300, 1500, count) for count in (100, 3000)]
    arrays += [np.linspace(1, 1500, count) for count in (3000, 20_000)]
    cases = [("sf", x) for x in arrays] + [("ppf", levels[:count]) for count in (100, 1000)]
    seconds, measure = max((fresh_ratio(law, *case) for case in cases), key=lambda pair: pair[1])
    yield Figure("the worst short or scattered array", seconds, measure, "of point by point", 2)

    setup = (
        "import exacteig as ee, numpy; d = ee.GOE(5).largest; d.sf(numpy.ones(9)); "
        "x = numpy.linspace(0, 6, 10**7)"
    )
    seconds, grown = memory_growth("d.sf(x)", setup)
    yield Figure("10,000,000 points: memory", seconds, 1 + grown / 8e7, "times the array", 3)
