"""The j-th eigenvalue, the two ratios, the matrix F law, and means of any kind."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq
from scipy import stats

import exacteig as ee
from exacteig._engines.ladder import passes
from exacteig._engines.ratios.inversion import Inversion
from exacteig._engines.ratios.over_smallest import OverSmallestLaw
from exacteig._engines.ratios.over_trace import OverTraceLaw
from exacteig._law_names import statistic_of
from exacteig._numbers.precision import working_precision
from exacteig.verify import audit, audit_file, table

from .helpers import GAUSSIAN, assert_digits, ensemble_of, reference, simulated

HAIR = Fraction(1, 10**30)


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
    ("ensemble", "count", "trace"),
    [
        *((ee.Wishart(5, 7, beta), 5, 35) for beta in (1, 2, 4)),
        (ee.Wishart(3, "2.5", 4), 3, 7.5),
        (ee.Jacobi(4, 5, 11), 4, 1.25),
        (ee.MatrixF(3, 4, 10), 3, 2),
        (ee.Wishart(3, 4, 2, covariance=[3, 1, 1]), 3, 20),
        (ee.Wishart(3, 4, 2, noncentrality=[5, 2]), 3, 19),
    ],
    ids=repr,
)
def test_the_means_add_up_to_the_mean_trace(ensemble, count, trace):
    assert_digits(sum(ensemble.eigenvalue(j + 1).mean() for j in range(count)), trace, 14)


@pytest.mark.parametrize("beta", [1, 2, 4])
def test_ranks_mirror_each_other(beta):
    ensemble = GAUSSIAN[beta](5)
    assert ensemble.eigenvalue(2).sf(30, dps=30) == ensemble.eigenvalue(-2).cdf(-30, dps=30)
    middle = ensemble.eigenvalue(3)  # counted from above, so its two tails take two routes
    for x in ("0.3", 4, 50, "1e8"):
        assert middle.sf(x, dps=30) == middle.cdf(f"-{x}", dps=30)
        assert middle.pdf(x, dps=30) == middle.pdf(f"-{x}", dps=30)
    assert middle.median() == middle.mean() == middle.skewness() == 0
    assert ensemble.eigenvalue(1) is ensemble.largest
    assert ensemble.eigenvalue(-1) is ensemble.eigenvalue(5) is ensemble.smallest


@pytest.mark.parametrize(
    ("law", "x"),
    [
        (ee.GOE(60).eigenvalue(8), 7),
        (ee.GSE(30).eigenvalue(-8), "-6.5"),
        (ee.Wishart(40, 39 + HAIR, 2).eigenvalue(7), 20),
        (ee.Wishart(14, "13.5", 4).eigenvalue(7), 12),
        (ee.Jacobi(15, 20, 3000).eigenvalue(8), "0.01"),
    ],
    ids=range(5),
)
def test_the_circle_against_the_series(law, x, monkeypatch):
    bounds = [law.enclose(kind, x, dps=10) for kind in ("cdf", "sf", "pdf")]
    monkeypatch.setattr(passes, "SERIES_RANKS", 99)
    for (low, high), kind in zip(bounds, ("cdf", "sf", "pdf"), strict=True):
        assert low <= getattr(law, kind)(x, dps=100) <= high


@pytest.mark.parametrize(("p", "n", "beta"), [(4, 9, 1), (5, "4.3", 1), (4, 30, 2), (3, "2.3", 4)])
@pytest.mark.parametrize("t", ["0.36", "0.45", "0.9"])
def test_the_two_routes_to_largest_over_trace(p, n, beta, t):
    law = ee.Wishart(p, n, beta).largest_over_trace._law
    u = 1 / fmpq(*Fraction(t).as_integer_ratio())
    with working_precision(320):
        orders = [law.kink_order(j) for j in range(1, int(u.ceil()))]
        by_terms = Inversion(law.spectrum, u, 130, 0).by_terms(orders)
        on_line = Inversion(law.spectrum, u, 36, 0).on_line(by_terms.sf < 0.5, arb(law.d / u))
        assert all(map(arb.overlaps, by_terms, on_line))
        assert min(ball.rel_accuracy_bits() for ball in (*by_terms, *on_line)) > 30


@pytest.mark.parametrize("n", [2, 5, "1.25", 400])
def test_two_real_eigenvalues(n):
    ensemble = ee.Wishart(2, n)
    for c in ("1.0001", "3", "1e50"):
        with mpmath.workdps(80):
            ratio = mpmath.mpf(c)
            truth = (2 * mpmath.sqrt(ratio) / (1 + ratio)) ** (mpmath.mpf(n) - 1)
        low, high = ensemble.largest_over_smallest.enclose("sf", c, dps=40)
        assert low <= truth <= high or low == high
        assert_digits(
            ensemble.largest_over_trace.sf(Fraction(c) / (1 + Fraction(c)), dps=40), truth, 39
        )
    assert ee.Wishart(2, 3).largest_over_trace.pdf(1) == 4


@pytest.mark.parametrize(("n", "beta"), [(2, 1), ("1.25", 2), (30, 4), ("1.5", 4)])
def test_the_quadratures_against_two_eigenvalues(n, beta):
    ensemble = ee.Wishart(2, n, beta)
    for exact, engine, points in (
        (ensemble.largest_over_trace, OverTraceLaw, (fmpq(51, 100), fmpq(99, 100))),
        (ensemble.largest_over_smallest, OverSmallestLaw, (fmpq(11, 10), fmpq(3), fmpq(10**4))),
    ):
        for x in points:
            with working_precision(128):
                found = engine(exact._law.spectrum).values(x)
                assert all(map(arb.overlaps, found, exact._law.values(x)))


def test_the_matrix_f_law():
    for q in (1e-9, 0.4, 1 - 1e-9):
        x = stats.f(3, 7).ppf(q)
        assert_digits(ee.MatrixF(1, 3, 7, scale="7/3").largest.pdf(x), stats.f(3, 7).pdf(x), 12)
    law, jacobi = ee.MatrixF(5, 2, 9), ee.Jacobi(5, 2, 9)
    assert law.largest.sf(10**50 - 1) == jacobi.largest.sf(1 - Fraction(1, 10**50))
    assert (
        law.within("1/4", 3) == jacobi.within("0.2", "0.75")
        and law.largest.support()[1] == math.inf
    )
    assert law.largest.approximation("gamma").cdf(3) == jacobi.largest.approximation("gamma").cdf(
        "0.75"
    )
    assert ee.MatrixF(5, 4, 3).largest.cdf(2) == ee.MatrixF(3, 4, 5).largest.cdf(2)
    assert ee.MatrixF(1, 2, 6, covariance=[5]).largest.pdf(0) == mpmath.mpf(3) / 5
    assert audit(lambda x: float(jacobi.largest.cdf(x)), law.largest, points=[0.3, 0.6]).convention


def test_a_moment_that_does_not_exist_is_infinite():
    law = ee.MatrixF(1, 3, 6).largest
    peer = stats.betaprime(1.5, 3)
    assert_digits(law.var(), peer.var(), 14)
    assert law.moment(3) == law.moment("-1.5") == law.skewness() == law.kurtosis() == math.inf
    assert law.moment(3, exact=True) == sympy.oo
    with mpmath.workdps(30):
        for k in map(mpmath.mpf, ("2.96875", "-1.25")):
            assert_digits(
                law.moment(k, dps=20), mpmath.beta(1.5 + k, 3 - k) / mpmath.beta(1.5, 3), 19
            )
    assert ee.MatrixF(3, 3, 4, covariance=[1, 2, 3]).largest.std() == math.inf
    assert (
        ee.Wishart(5, 6).largest_over_smallest.mean()
        == ee.Wishart(3, 3).smallest.moment("-1/2")
        == math.inf
    )
    # The mean of B^-1 A has the trace p n1 / (n2 - p - 1).
    assert_digits(ee.MatrixF(4, 1, 9, noncentrality=3).largest.mean(dps=10), (4 + 3) / 4, 9)


def test_real_orders_and_other_means():
    law = ee.Wishart(1, 5, scale=3).largest
    with mpmath.workdps(40):
        for k in map(mpmath.mpf, (0.5, -2, 7.25)):
            assert_digits(law.moment(k, dps=30), 6**k * mpmath.rf(2.5, k), 29)
        assert_digits(law.expect(mpmath.log, dps=30), mpmath.digamma(2.5) + mpmath.log(6), 29)
        assert_digits(ee.GOE(1).largest.expect(mpmath.cos, dps=30), mpmath.exp(-0.5), 29)
    assert_digits(law.expect(math.sqrt, dps=12), law.moment(0.5), 11)
    assert law.expect(lambda x: 2) == 2 and mpmath.mp.dps == 15


def test_the_moments_of_the_ratios():
    law = ee.Wishart(2, 6).largest_over_trace  # 2 t - 1 is the root of a Beta(1, 5/2) variable
    with mpmath.workdps(30):
        mean = 2.5 * mpmath.beta(1.5, 2.5)
        assert_digits(law.var(dps=20), (1 / mpmath.mpf(3.5) - mean**2) / 4, 19)
    assert_digits(
        ee.Wishart(2, 6).largest_over_smallest.expect(lambda c: c / (1 + c)), (1 + mean) / 2, 14
    )
    three = ee.Wishart(3, 3).largest_over_trace
    assert_digits(three.expect(lambda t: t * t, dps=3), three.moment(2), 2.5)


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
            "Wishart(3, 4, covariance=[1, 2, 3]).eigenvalue(2)",
            ee.UnsupportedError,
            "complex Wishart",
        ),
        ("Wishart(3, 4).largest_over_trace.enclose('cdf', 0.5)", ee.UnsupportedError, "confirmed"),
        ("GOE(3).eigenvalue(2).approximation('gamma')", ee.UnsupportedError, "extreme eigenvalues"),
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


def test_the_command(run):
    assert (
        run("cdf goe:10 3 --statistic 2")
        == run("cdf goe:10 3 --statistic -9")
        == (0, "0.720873241041075\n", "")
    )
    assert run("cdf wishart:10x1000 0.1185 --statistic Largest/Trace")[1] == "0.685091880021669\n"
    assert run("sf f:5x2x9 10.08336")[1] == "0.0323881180598003\n"
    status, out, err = run("sf jacobi:5x2x9 10.083")
    assert (status, out) == (0, "0.0\n") and "use f:5x2x9" in err
    assert "f:PxN1xN2" in run("sf jacobi:5x4x3 0.5")[2]
    assert "largest/trace or" in run("sf goe:3 1 --statistic middle")[2]
    assert "not both" in run("sf goe:3 1 --statistic 2 --smallest")[2]
    assert run("table wishart:2x4 --statistic largest/smallest -o t.csv")[0] == 0
    assert run("verify wishart:2x4 t.csv --statistic largest/smallest")[0] == 0
    for words in ("wishart:2x4 --statistic largest/trace", "f:2x3x4 --log", "gue:3 --statistic 2"):
        assert run(f"plot {words} -o f.png --force")[0] == 0
    assert run("stats f:1x2x4 --dps 2")[1].split()[:4] == ["mean", "1.0", "var", "inf"]
