"""The mode against a grid of densities over the whole support."""

from contextlib import suppress

import mpmath
import numpy as np
from mpmath import mpf

import exacteig as ee

from .. import arguments
from ..case import Refused
from ..facts import ANY
from ..numbers import assert_close, assert_rounds_from, real
from .registry import check


@check("mode", largest_size=8, share=3)
def mode(case):
    facts = case.facts
    dps = 20 if facts.is_eigenvalue or (facts.count == 2 and facts.is_ratio) else 8
    poles = [
        end
        for end, order in zip(facts.ends, facts.orders, strict=True)
        if end is not None and order is not None and order < 1
    ]
    try:
        value = case.law.mode(dps=dps)
    except ValueError as error:
        if isinstance(error, (ee.LimitError, ee.UnsupportedError)):
            raise
        if len(poles) < 2:
            heights = _grid(case).values()
            assert max(heights) == min(heights) or _has_twin_peaks(case), str(error)
        yield "no single mode"
        return
    assert len(poles) < 2, f"gives {value}, but the density is infinite at both ends"
    if poles:
        assert_close(value, real(poles[0]), mpf(10) ** -dps)
        yield "a pole of the density"
        return
    _assert_highest(case, value, dps)
    yield "grid of densities"
    fewer = case.rng.randint(1, dps - 5)
    assert_rounds_from(case.law.mode(dps=fewer), value, fewer, dps - fewer)
    yield "more digits"


def _has_twin_peaks(case):
    """Whether the density is symmetric, and somewhere higher than at its centre."""
    facts, line = case.facts, case.line
    if facts.which != ANY or not facts.is_white or facts.family in (ee.Wishart, ee.MatrixF):
        return False
    places = [*np.linspace(0, 3, 100)[1:], *np.geomspace(1e-8, 1e-1, 8), 40]
    heights = [case.reference.pdf(line.point(line.width * mpf(t)), dps=45) for t in places]
    mirror = case.reference.pdf(line.point(-line.width * mpf(places[0])), dps=45)
    is_symmetric = abs(mirror / heights[0] - 1) < 1e-30
    return is_symmetric and max(heights) > case.reference.pdf(line.point(mpf(0)), dps=45)


def _assert_highest(case, value, dps):
    line, heights = case.line, _grid(case)
    unit = abs(value) * mpf(10) ** -dps
    is_at_end = any(
        end is not None and abs(value - real(end)) <= unit * 10**5 for end in case.facts.ends
    )
    if is_at_end and value:
        # The peak is anywhere among the points that round alike, and the grid has only a few.
        near = [height for x, height in heights.items() if abs(x - value) <= unit * 10**6]
        peak = max(near, default=0) * 3
    else:
        peak = case.reference.pdf(value, dps=2 * dps)
    if not is_at_end:
        for side in (-1, 1):
            u = line.place(value)
            x = line.point(u + side * max(line.width / 10 ** (dps // 2), 10 * unit / line.slope(u)))
            beside = case.reference.pdf(x, dps=2 * dps)
            assert beside <= peak, f"gives {value}, but the density is greater at {x}"
    best = max(heights, key=heights.get)
    assert heights[best] <= peak * (1 + 1e-6), (
        f"gives {value}, with the density {mpmath.nstr(peak, 8)}; "
        f"it is {heights[best]} at {mpmath.nstr(best, 20)}"
    )


def _grid(case):
    """Densities by point: closely in the body, and then outward until a point is refused."""
    line, heights = case.line, {}
    is_coarse = arguments.is_slow_ratio(case.facts)
    for side, order in zip((-1, 1), case.facts.orders, strict=True):
        body = np.arange(0, 5, 1 if is_coarse else 0.25)
        places = [line.centre + side * line.width * t for t in body]
        # Beyond the body a second peak needs a power tail, or variances that lie far apart.
        if line.lower is not None and (side < 0 or line.upper is not None) and not is_coarse:
            span = float(line.reach - side * line.centre)
            places += [line.centre + side * t for t in np.linspace(0, span, 200)[1:]]
        with suppress(Refused):
            for u in places:
                x = line.point(u)
                heights[x] = case.reference.pdf(x, dps=8)
                # Far below the body's level, a steep tail has no way back.
                if order is not None and order > 3 and heights[x] < max(heights.values()) / 10**100:
                    break
    return heights
