"""The j-th eigenvalue, the two ratios and the matrix F law are full laws."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import exacteig as ee
from exacteig._law_names import statistic_of
from exacteig.verify import audit_file, table

from ..helpers import assert_digits, ensemble_of, reference, simulated


@pytest.mark.parametrize(
    "row", reference("statistics"), ids=lambda r: f"{r['size']}-{r['statistic']}"
)
def test_stored_values(row):
    law = statistic_of(ensemble_of(row), row["statistic"])
    for kind in ("cdf", "sf"):
        assert_digits(getattr(law, kind)(row["x"], dps=32), row[kind], 28)


def statistic_in(values, which):
    if which.startswith("largest_over"):
        return values[:, 0] / (values.sum(1) if which.endswith("trace") else values[:, -1])
    return values[
        :, {"largest": 0, "smallest": -1}.get(which) if which[0] != "e" else int(which[11:-1]) - 1
    ]


@pytest.mark.parametrize(
    "law",
    [
        ee.Wishart(4, 6, scale=3).eigenvalue(2),
        ee.Wishart(20, 16, 4).eigenvalue(-7),
        ee.Jacobi(4, 5, 6, 2).eigenvalue(3),
        ee.Wishart(4, 5, 2, covariance=[4, 2, 1, 1]).eigenvalue(2),
        ee.Wishart(4, 4, 2, noncentrality=[9, 4]).eigenvalue(3),
        ee.MatrixF(3, 4, 12).largest,
        ee.MatrixF(5, 4, 3, 2, scale=2).eigenvalue(2),
        ee.MatrixF(3, 4, 9, 4, covariance=[2] * 3).smallest,
        ee.MatrixF(2, 4, 16, covariance=[3, 1]).largest,
        ee.MatrixF(3, 2, 16, noncentrality=6).largest,
        ee.Wishart(2, "1.5").largest_over_trace,
        ee.Wishart(7, 2, 4).largest_over_smallest,
        ee.Wishart(3, "3.5", scale=7).largest_over_trace,
        ee.Wishart(9, 8, 2).largest_over_trace,
        ee.Wishart(3, 9).largest_over_smallest,
    ],
    ids=repr,
)
def test_a_full_law(law, tmp_path):
    levels = np.array([0.1, 0.5, 0.9])
    points = law.ppf(levels)
    draws = statistic_in(simulated(law.ensemble, 4000), law.which)
    for sample in (draws, law.rvs(4000, rng=2)):
        assert np.abs((sample[:, None] <= points).mean(0) - levels).max() < 0.03
    for function, inverse in ((law.cdf, law.ppf), (law.sf, law.isf)):
        x = Fraction(str(inverse("1e-6", dps=30)))
        step = min(x, abs(1 - x)) / 10**10
        with mpmath.workdps(25):
            above, below = function(x + step), function(x - step)
            assert_digits((above + below) / 2, "1e-6", 14)
            assert_digits(law.pdf(x, dps=15), abs(above - below) / 2 / mpmath.mpmathify(step), 13)
    assert pickle.loads(pickle.dumps(law)) == law == eval(repr(law), vars(ee))
    table(law, "logsf", points).save(tmp_path / "t.json")
    assert all(audit_file(tmp_path / "t.json", law, rtol=1e-15))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("GOE(3).eigenvalue(0)", ValueError, "from 1 .* to 3, or from -1"),
        ("Wishart(5, 3).eigenvalue(4)", ValueError, "3 non-zero eigenvalues"),
        ("GOE(3).eigenvalue(-4)", ValueError, "to -3, not -4"),
        ("GOE(3).eigenvalue(1.5)", ValueError, "j must"),
        ("GOE(3).eigenvalue('2')", TypeError, "j must"),
        ("Wishart(1, 9).largest_over_trace", ee.UnsupportedError, "single eigenvalue"),
        ("GOE(3).largest_over_smallest", ee.UnsupportedError, r"Wishart .* eigenvalue\(j\)"),
        (
            "Wishart(2, 3, noncentrality=1).largest_over_trace",
            ee.UnsupportedError,
            "white, central",
        ),
        (
            "Wishart(3, 4, 4, covariance=[1, 2, 3]).eigenvalue(2)",
            ee.UnsupportedError,
            "complex Wishart",
        ),
        ("Wishart(3, 4).largest_over_trace.enclose('cdf', 0.5)", ee.UnsupportedError, "confirmed"),
        ("GUE(3).eigenvalue(2).approximation('gamma')", ee.UnsupportedError, "no gamma"),
        ("Jacobi(5, 4, 3)", ValueError, "MatrixF.* pseudo-inverse"),
        ("MatrixF(5, 4, 2.5)", ValueError, "n2 must"),
        ("MatrixF(5, 4, 3, noncentrality=1)", ee.UnsupportedError, "n2 below p"),
        ("GOE(3).largest.moment(0.5)", ValueError, "k must be a whole number"),
        ("Wishart(2, 2).largest.moment(0.5, exact=True)", ValueError, "for an exact moment"),
        ("GOE(1).largest.expect(3)", TypeError, "f must be callable"),
        ("GOE(1).largest.expect(math.cos)", ee.PrecisionError, "returned a float.* dps=12"),
        ("GOE(1).largest.expect(lambda x: x > 0.3)", ee.PrecisionError, "smooth"),
        ("GOE(1).largest.expect(lambda x: x)", ee.PrecisionError, "exactly zero"),
        ("Wishart(1, 1).largest.expect(mpmath.exp)", ValueError, "does not exist"),
    ],
)
def test_refusal(call, error, message):
    with pytest.raises(error, match=message):
        eval(call, {**vars(ee), "math": math, "mpmath": mpmath})
