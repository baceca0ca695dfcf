"""The range in a header holds, in every language, and a range that misses the body warns."""

import functools
import math
import re

import numpy as np
import pytest

import exacteig as ee

from ..formulas.helpers import n, s, t
from ..helpers import assert_digits
from .helpers import claimed_ranges, python_function, quiet_source, run, unmeasured

CASES = [
    (ee.Jacobi(3, 10, 100).largest, "cdf", False),
    (ee.Jacobi(3, 9, 6, 2, scale=3).smallest, "sf", False),
    (ee.Wishart(6, 6).largest, "cdf", False),
    (ee.Wishart(4, 7, 2).eigenvalue(2), "pdf", False),
    (ee.GUE(5, scale="1e-30").smallest, "sf", False),
    (ee.MatrixF(3, 3, 5, scale="1/3").smallest, "cdf", False),
    (ee.MarchenkoPastur("2/3", "sqrt(2)"), "cdf", False),
    (ee.Wishart(3, 256, 2).largest, "cdf", True),
    (ee.Jacobi(3, 100, 150).smallest, "pdf", True),
    (ee.Wishart(1, 16, 2).largest, "cdf", True),  # where Octave's own gammainc cancels
]


@functools.cache
def claim(law, kind, compact):
    """Which layout was chosen; points that crowd to the ends of its range, and their values."""
    code = quiet_source(law, kind, compact=compact)
    [(low, high)], rng = claimed_ranges(code), np.random.default_rng(1)
    reach = float(law.ppf(0.6) - law.ppf(0.4)) / 4
    points = [low, high, *map(float, law.ppf(rng.random(4)))]
    for end, side in ((low, 1), (high, -1)):
        room = min(reach, *(abs(end - float(edge)) / 10 for edge in law.support()))
        points += (end + side * room * rng.random(12)).tolist()
    points += [float(law.ppf(1e-12))]
    points = [x for x in points if low <= x <= high]
    layout = [text in code for text in unmeasured(law, kind, "python", compact)].index(True)
    return layout, points, [getattr(law, kind)(x, dps=18) for x in points]


@pytest.mark.parametrize("language", ["python", "c", "r", "matlab", "julia"])
def test_ten_digits_hold_to_the_ends_of_the_range(language, tmp_path):
    claims = [claim(*case) for case in CASES]
    jobs = [
        (unmeasured(law, kind, language, compact)[layout], points, ())
        for (law, kind, compact), (layout, points, _) in zip(CASES, claims, strict=True)
    ]
    for values, (*_, truths) in zip(run(language, jobs, tmp_path), claims, strict=True):
        assert len(truths) > 20
        assert all(abs(a - b) <= 1e-10 * b for a, b in zip(values, truths, strict=True))


def test_the_range_is_not_needlessly_short():
    law = ee.Wishart(6, 6).largest
    code = law.source()
    [(low, high)], function = claimed_ranges(code), python_function(code)
    errors = [abs(function(x) / law.cdf(x) - 1) for x in np.linspace(0.6 * low, 0.7 * low, 9)]
    assert max(errors) > 1e-10 and high > 1e10


def test_mathematica_is_measured_without_expm1():
    law = ee.Wishart(1, 2).largest
    [(low, _)] = claimed_ranges(code := law.source("cdf", "mathematica"))
    assert "1 - Exp[-x / 2]" in code and claimed_ranges(law.source())[0][0] < 1e-200
    assert_digits(1 - math.exp(-low / 2), -math.expm1(-low / 2), 10)


def test_a_range_that_misses_the_body_warns():
    law = ee.Wishart(7, 30, 2).largest
    with pytest.warns(UserWarning, match=r'only for .* law\.export\("c"\)') as caught:
        code = law.source("cdf", "c")
    assert len(caught) == 1 and caught[0].filename == __file__
    assert claimed_ranges(code)[0][0] > law.ppf(0.01) and "98% of the law" in code
    assert abs(python_function(quiet_source(law))(float(law.ppf(0.01))) - 0.01) > 1e-12


@pytest.mark.filterwarnings("error")
def test_symbolic_sizes_are_measured_at_the_values_that_are_named():
    code = ee.Wishart(2, n, 2, scale=s).largest.source("sf")
    rows = re.findall(r"with n = (\d+), s = (\d+):", code)
    assert [size for size, _ in rows] == ["16", "64", "256"] and "not measured" in code
    for (size, scale), ends in zip(rows, claimed_ranges(code), strict=True):
        for x in ends:
            truth = ee.Wishart(2, int(size), 2, scale=int(scale)).largest.sf(x)
            assert_digits(python_function(code)(x, int(size), int(scale)), truth, 10)


def test_what_is_said_of_a_scale_and_of_variances():
    def header(law):
        return " ".join(
            word for word in quiet_source(law).partition("import")[0].split() if word != "#"
        )

    assert "the range scales with s" in header(ee.GOE(2, scale=s).largest)
    assert "with s = 0.75:" in header(ee.GOE(2, scale=1 - s).largest)
    text = header(ee.Wishart(3, 3, 2, covariance=[s, t, 3]).largest)
    assert "with s = 0.75, t = 0.5625:" in text and "equal ones divide by zero" in text


@pytest.mark.parametrize(
    "ensemble",
    [ee.MatrixF(1, 2, "0.012"), ee.Jacobi(1, 2, "0.255"), ee.Wishart(1, 10**12, 2)],
    ids=repr,
)
def test_a_body_beyond_doubles_or_a_slow_law_is_not_measured(ensemble):
    with pytest.warns(UserWarning, match="could not be measured"):
        assert not claimed_ranges(ensemble.largest.source(compact=True))


def test_a_law_that_gives_no_numbers_is_said_to_be_unmeasured():
    with pytest.warns(UserWarning, match="could not be measured"):
        code = ee.Wishart(1, 2, scale=s - 10**6).largest.source("sf")
    assert "could not be measured" in code and not claimed_ranges(code)
    assert_digits(python_function(code)(3, 10**6 + 1), math.exp(-1.5), 14)
