"""Points for an exported file, and the verdict of `verify` on its values there."""

import math
import re

import numpy as np

from exacteig.verify import audit

from .runners import KINDS

BOUND = 1e-14


def levels_for(depth, count, rng):
    """Half of them spread over the decades down to 10^-depth, and half next to the body."""
    deepest = depth or 307
    decades = [*rng.uniform(0.3, deepest, count), *rng.uniform(0.3, min(deepest, 3), count)]
    return [10.0**-k for k in (deepest, *decades)]


def points_for(law, functions, levels):
    """For each kind. The file's own quantiles say where to look, which spares a slow law."""
    lower, upper = (float(end) for end in law.support(dps=30))
    inner = {functions[kind](q) for kind in ("ppf", "isf") for q in levels}
    xs = sorted(x for x in inner if lower < x < upper)
    qs = sorted({*levels, *(1 - q for q in levels[-2:])})
    return {kind: qs if kind in ("ppf", "isf") else xs for kind in KINDS}


def least_size(python):
    """From the header: a quantile nearer to zero has the absolute error of one of this size."""
    found = re.search(r"quantile\s+between\s+-(\S+)", python)
    return float(found[1]) if found else 0.0


def absolute_below(kind, python):
    return 1.0 if kind == "logpdf" else least_size(python) if kind in ("ppf", "isf") else 0.0


def verdict(law, kind, points, values, python):
    """`python` is the law's Python file, whose header has the bound next to zero."""
    table, atol = dict(zip(points, values, strict=True)), BOUND * absolute_below(kind, python)
    return audit(table.__getitem__, law, kind, rtol=BOUND, atol=atol, points=points)


def edge_points(law):
    """Where the library's answer needs no fit."""
    points = [math.nan, -math.inf, math.inf]
    for end, outward in zip(law.support(dps=30), (-math.inf, math.inf), strict=True):
        if math.isfinite(x := float(end)):
            beyond = math.nextafter(x, outward)
            points += [beyond, math.copysign(1.7e308, outward), *([x] if end == x else [])]
    return np.array(points)
