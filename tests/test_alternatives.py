"""Laws with a covariance or a mean, against stored values, each other and simulation."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from flint import arb, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import exacteig as ee
from exacteig._engines.minors.law import MinorsLaw
from exacteig._numbers.precision import working_precision
from exacteig.verify import audit, audit_file, table

from .helpers import assert_digits, ensemble_of, reference, simulated

HAIR = Fraction(1, 10**30)
LAWS = [
    ee.Wishart(3, 5, covariance=[3, 1, "1/2"]).largest,
    ee.Wishart(4, 2, 4, covariance=[2, 2, 1, 1]).largest,
    ee.Wishart(2, "1.5", covariance=[[2, 1], [1, 3]]).largest,
    ee.Wishart(5, 3, 2, covariance=[4, 2, 2, 1, 1]).largest,
    ee.Wishart(2, 3, 2, covariance=[[2, 1j], [-1j, 3]]).smallest,
    ee.Wishart(3, 4, noncentrality=9, scale=2).largest,
    ee.Wishart(4, 3, 2, noncentrality=[7, 7, 1], covariance=[2] * 4).largest,
    ee.Wishart(3, 3, 2, noncentrality=[9, 2]).smallest,
    ee.Jacobi(2, 5, 30, covariance=[4, 1]).largest,
    ee.Jacobi(2, 1, 12, 4, covariance=[3, "1/2"]).largest,
    ee.Jacobi(3, 2, 9, 2, covariance=[3, 1, 1]).largest,
    ee.Jacobi(3, 4, 9, covariance=[3] * 3).smallest,
    ee.Jacobi(4, 2, 27, noncentrality=15).largest,
    ee.Jacobi(3, 4, 8, 2, noncentrality=[12, 3]).largest,
]


@pytest.mark.parametrize("row", reference("alternatives"), ids=lambda r: f"{r['size']}-{r['beta']}")
def test_stored_values(row):
    law = getattr(ensemble_of(row), row["statistic"])
    for kind in ("cdf", "sf"):
        assert_digits(getattr(law, kind)(row["x"], dps=32), row[kind], 28)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (
            lambda: ee.Wishart(50, 100, covariance=[3] + [1] * 49).largest.cdf(400),
            "0.753977331116394",
        ),
        (lambda: ee.Wishart(4, 4, beta=2, noncentrality=12).largest.cdf(10), "0.0164061908693962"),
        (lambda: ee.Jacobi(3, 5, 10, covariance=[1, 2, 4]).largest.cdf("0.8"), "0.574514333149234"),
    ],
)
def test_published_examples(value, expected):
    assert str(value()) == expected


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_a_full_law(law, tmp_path):
    for tail, inverse in (("cdf", law.ppf), ("sf", law.isf)):
        for level in ("0.3", "1e-25"):
            x = Fraction(str(inverse(level, dps=40)))
            function, step = getattr(law, tail), min(x, abs(1 - x)) / 10**15
            assert_digits(function(x, dps=20), level, 19)
            with mpmath.workdps(50):
                rise = abs(function(x + step) - function(x - step))
                assert_digits(law.pdf(x, dps=25), rise / 2 / mpmath.mpmathify(step), 23)
                low, high = law.enclose(tail, x, dps=10)
                assert low <= function(x) <= high
    draws = simulated(law.ensemble, 4000)[:, 0 if law.which == "largest" else -1]
    levels = np.array([0.05, 0.25, 0.5, 0.75, 0.95])
    for sample in (draws, law.rvs(4000, rng=2)):
        assert np.abs((sample[:, None] <= law.ppf(levels)).mean(0) - levels).max() < 0.03
    assert abs(law.mean(dps=6) - draws.mean()) < 4 * draws.std() / 4000**0.5
    assert pickle.loads(pickle.dumps(law)) == law == eval(repr(law), vars(ee))
    table(law, ["cdf", "sf"], law.ppf(levels)).save(tmp_path / "t.csv")
    assert all(audit_file(tmp_path / "t.csv", law, rtol=1e-15))


def test_an_audit_reaches_the_floats_end_and_names_a_wrong_beta():
    law = ee.Wishart(1, 4, noncentrality=3).largest
    report = audit(stats.ncx2(4, 3).cdf, law, depth=30)
    assert report.passed and report.points[0].reference < 1e-29
    assert table(LAWS[0], "sf").rows[-1][2] < 1e-306
    other = ee.Wishart(3, 5, 2, covariance=[3, 1, "1/2"]).largest
    assert "beta=2" in audit(lambda x: float(other.cdf(x)), LAWS[0], depth=1).convention


VARIANCES = st.lists(
    st.sampled_from([1, 1, 2, Fraction(7, 3), 1 + HAIR, 0.3]), min_size=2, max_size=4
)


@settings(max_examples=40)
@given(
    VARIANCES,
    st.sampled_from([1, 2, 5, "3.25", 40]),
    st.sampled_from([None, 4, "3.01", 30]),
    st.integers(1, 99),
)
def test_the_recurrence_against_the_determinants(variances, n, n2, percent):
    p, options = len(variances), {"beta": 2, "covariance": variances}
    ensemble = ee.Wishart(p, n, **options) if n2 is None else ee.Jacobi(p, n, n2, **options)
    if len(set(variances)) > 1:
        law, x = ensemble.largest._law, fmpq(percent, 100 if n2 else 2)
        with working_precision(512):
            series, determinants = MinorsLaw(law.matrix, law.white).values(x), law.values(x)
            assert all(map(arb.overlaps, series, determinants))
            assert min(series.cdf.rel_accuracy_bits(), determinants.cdf.rel_accuracy_bits()) > 100


@pytest.mark.parametrize("beta", [1, 2, 4])
@pytest.mark.parametrize(("p", "n"), [(3, 5), (4, 2), (3, "2.5")])
def test_nearly_white_is_the_ladder(beta, p, n):
    for family, sizes, x in ((ee.Wishart, (p, n), 9), (ee.Jacobi, (p, n, 6), "0.99")):
        white = family(*sizes, beta).largest
        departures = [{"covariance": [1 + HAIR] + [1] * (p - 1)}, {"noncentrality": HAIR}]
        for options in departures[: 1 if beta == 4 else 2]:
            law = family(*sizes, beta, **options).largest
            assert law.sf(x, dps=45) > white.sf(x, dps=45)
            for kind in ("cdf", "sf", "pdf"):
                assert_digits(getattr(law, kind)(x, dps=40), getattr(white, kind)(x, dps=40), 27)


def test_white_options_are_the_ladder():
    plain = ee.Wishart(3, 4, scale=6)
    same = ee.Wishart(3, 4, scale=3, covariance=2 * np.eye(3), noncentrality=0)
    assert same.smallest.cdf(2) == plain.smallest.cdf(2) and same.within(1, 9) == plain.within(1, 9)
    assert same.largest.closed_form() == plain.largest.closed_form()
    # The odds 1/3 and 3 are 1/9 and 1 of a variance of 3.
    assert ee.Jacobi(2, 3, 4, covariance=[3, 3]).within("1/4", "3/4") == ee.Jacobi(2, 3, 4).within(
        "0.1", "0.5"
    )


@pytest.mark.parametrize(
    ("family", "sizes", "x"), [(ee.Wishart, (3, 4), 8), (ee.Jacobi, (3, 2, 7), "0.6")]
)
def test_a_spike_is_a_mixture_of_means(family, sizes, x):
    """A first row of variance 1 + v is white noise about a Gaussian mean of variance v."""
    n, v = sizes[1], mpmath.mpf(1) / 8
    with mpmath.workdps(25):
        nodes, weights = mpmath.gauss_quadrature(14, "glaguerre", n / 2 - 1)
        values = [family(*sizes, noncentrality=2 * v * node).largest.cdf(x) for node in nodes]
        mixture = mpmath.fdot(weights, values) / mpmath.gamma(n / 2)
    assert_digits(family(*sizes, covariance=["9/8", 1, 1]).largest.cdf(x, dps=25), mixture, 20)


@pytest.mark.parametrize("beta", [1, 2])
@pytest.mark.parametrize("omega", [0.5, 12, 300])
def test_one_eigenvalue_is_noncentral_chi_square_or_f(beta, omega):
    chi = stats.ncx2(beta * 5, beta * omega, scale=1 / beta)
    ratio = stats.ncf(beta * 4, beta * 7, beta * omega, scale=4 / 7)
    for q in (0.01, 0.6, 0.999):
        for ensemble in (
            ee.Wishart(1, 5, beta, noncentrality=omega),
            ee.Wishart(5, 1, beta, noncentrality=omega),
        ):
            assert_digits(ensemble.largest.pdf(chi.ppf(q)), chi.pdf(chi.ppf(q)), 11)
            assert_digits(ensemble.largest.sf(chi.ppf(q)), 1 - q, 10)
        t = ratio.ppf(q)
        for sizes in ((1, 4, 7), (4, 1, 10)):
            assert_digits(
                ee.Jacobi(*sizes, beta, noncentrality=omega).largest.cdf(t / (1 + t)), q, 9
            )


@pytest.mark.parametrize(
    ("law", "kind", "x"),
    [
        (ee.Wishart(3, 2 + HAIR, covariance=[1, 1 + HAIR, 30]).largest, "sf", 9000),
        (ee.Wishart(2, 3000, 4, covariance=[1, "1.01"]).largest, "pdf", 3500),
        (ee.Wishart(3, 4, covariance=["1e-300", "2e-300", "3e-300"]).largest, "cdf", "1e-700"),
        (ee.Wishart(2, 2, 2, covariance=[1, "1e50"]).largest, "logsf", "1e80"),
        (ee.Wishart(3, 3, 2, covariance=[1, 2, "1e-50"]).smallest, "cdf", "1e-400"),
        (ee.Jacobi(2, 3, 1 + HAIR, covariance=["1e-6", "1e6"]).largest, "cdf", 1 - HAIR),
        (ee.Jacobi(2, 40, 3000, 4, covariance=[1, 3]).largest, "sf", "0.15"),
        (ee.Wishart(3, 2 + HAIR, noncentrality=400).largest, "cdf", "0.01"),
        (ee.Wishart(3, 9, noncentrality=HAIR).largest, "sf", 900),
        (ee.Jacobi(3, 4, 10**5, noncentrality=50).largest, "pdf", "0.005"),
        (ee.Jacobi(3, 4, 5, 2, noncentrality=[900, HAIR]).largest, "sf", 1 - HAIR),
        (ee.Wishart(3, 3, 2, noncentrality=[40, 40]).largest, "sf", 10**5),
    ],
    ids=range(12),
)
def test_the_bounds_hold_at_extreme_parameters(law, kind, x):
    low, high = law.enclose(kind, x, dps=8)
    assert low <= getattr(law, kind)(x, dps=120) <= high
    # The balls themselves, where the remainders are most of their radius.
    point, fresh = fmpq(*Fraction(x).as_integer_ratio()), pickle.loads(pickle.dumps(law))._law
    with working_precision(64):
        coarse = fresh.values(point)
    with working_precision(1024):
        assert all(map(arb.overlaps, coarse, fresh.values(point)))


def test_an_exact_tail():
    law = ee.Wishart(3, 3, 2, covariance=[1, 2, 4]).smallest
    assert law.logsf([HAIR, 3, 10**30], dps=30) == ee.Wishart(1, 1, 2, scale="4/7").largest.logsf(
        [HAIR, 3, 10**30], dps=30
    )
    with mpmath.workdps(40):
        assert_digits(
            ee.Wishart(2, 1, 2, covariance=[1, 2]).largest.sf(10**6), 2 * mpmath.exp(-500_000), 39
        )


def test_intervals():
    for options in ({"covariance": [1, 2, 2]}, {"noncentrality": [9, 1]}):
        ensemble = ee.Wishart(3, 5, 2, **options)
        draws = simulated(ensemble, 20_000)
        assert abs(ensemble.within(1, 20) - ((draws >= 1) & (draws <= 20)).all(1).mean()) < 0.012
        with mpmath.workdps(40):
            tails = ensemble.smallest.cdf("1e-40") + ensemble.largest.sf(600)
        assert_digits(ensemble.outside("1e-40", 600, dps=30), tails, 29)
    nearly = ee.Wishart(3, 5, 2, covariance=[1, 1, 1 + HAIR])
    assert_digits(
        nearly.within(2, "2.001", dps=30), ee.Wishart(3, 5, 2).within(2, "2.001", dps=30), 27
    )


@pytest.mark.parametrize(
    "law",
    [
        ee.Wishart(2, 1, covariance=[1, 2]).largest,
        ee.Wishart(1, 2, noncentrality=3, scale=5).largest,
        ee.Wishart(3, 3, 2, covariance=[1, 2, 2]).smallest,
        ee.Wishart(3, 3, 2, noncentrality=[4, 1]).smallest,
        ee.Jacobi(2, 1, 3, covariance=[1, 2]).largest,
        ee.Jacobi(2, 3, 3, covariance=[5, 5]).smallest,
        ee.Jacobi(2, 3, 3, covariance=[5, 5], noncentrality=3).largest,
        ee.Jacobi(3, 2, 3, 2, noncentrality=[4, 1]).largest,
    ],
    ids=repr,
)
def test_the_density_at_an_end_is_its_limit(law):
    for end, inwards in zip(law.support(), (1, -1), strict=True):
        if mpmath.isfinite(end):
            near = law.pdf(int(end) + Fraction(inwards, 10**20), dps=8)
            assert law.pdf(end, dps=8) == (near if near > 1e-9 else 0)


def test_far_points_of_an_array_need_no_long_series():
    for law in (LAWS[0], LAWS[6]):
        with ee.limits(work=5):
            x = np.array([1e5, 1e300])
            assert [law.sf(x).tolist(), law.pdf(x).tolist(), law.cdf(x).tolist()] == [
                [0, 0],
                [0, 0],
                [1, 1],
            ]


def test_an_interrupted_run_is_not_resumed(monkeypatch):
    law, expected = ee.Wishart(3, 5, covariance=[3, 1, "1/2"]).largest, LAWS[0].cdf(60)
    law.cdf(1)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("exacteig._engines.minors.series.arb_poly", interrupt)
        law.cdf(60)
    assert law.cdf(60) == expected


ROWS = [[2, 1, 1], [1, 2, 1], [1, 1, 2]]  # with the eigenvalues 4, 1, 1


@pytest.mark.parametrize(
    "wrap", [list, np.array, pd.DataFrame, sympy.Matrix, mpmath.matrix, np.float32]
)
def test_a_matrix_in_any_container(wrap):
    expected = ee.Wishart(3, 5, covariance=[4, 1, 1]).largest.cdf(20, dps=30)
    for covariance in (ROWS, [4, 1, 1]):
        assert ee.Wishart(3, 5, covariance=wrap(covariance)).largest.cdf(20, dps=30) == expected


@pytest.mark.parametrize("beta", [1, 2, 4])
def test_irrational_eigenvalues_are_enclosed(beta):
    block = [[1, 1], [1, 2]] if beta == 1 else [[1, 1j], [-1j, 2]]
    matrix = np.kron(np.eye(2), block)
    with mpmath.workdps(90):
        variances = [(3 + sign * mpmath.sqrt(5)) / 2 for sign in (1, 1, -1, -1)]
    for family, sizes, x in ((ee.Wishart, (4, 5), 20), (ee.Jacobi, (4, 3, 9), "0.7")):
        exact, near = (family(*sizes, beta, covariance=c).largest for c in (matrix, variances))
        assert exact.sf(x, dps=60) == near.sf(x, dps=60) and exact.pdf(x, dps=60) == near.pdf(
            x, dps=60
        )


def test_a_computed_matrix_may_be_unsymmetric_in_its_last_bits():
    rotation = np.linalg.qr(np.random.default_rng(1).normal(size=(4, 4)))[0]
    matrix = rotation @ np.diag([4.0, 3, 2, 1]) @ rotation.T
    assert (matrix != matrix.T).any()
    law = ee.Wishart(4, 5, covariance=matrix).largest
    assert law == ee.Wishart(4, 5, covariance=matrix.T).largest
    assert_digits(law.cdf(30), ee.Wishart(4, 5, covariance=[4, 3, 2, 1]).largest.cdf(30), 13)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("Wishart(3, 5, covariance=[1, 2])", ValueError, "3 variances .* length is 2"),
        ("Wishart(3, 5, covariance=2)", ValueError, "single value"),
        ("Wishart(3, 5, covariance=np.eye(2))", ValueError, "shape is 2 x 2"),
        ("Wishart(2, 5, covariance=[[1, 0], [1]])", ValueError, "ragged"),
        ("Wishart(2, 5, covariance=[1, 0])", ValueError, r"covariance\[1\] must be a positive"),
        ("Wishart(2, 5, covariance=[1, math.nan])", ValueError, "not nan"),
        ("Wishart(2, 5, covariance=[[1, math.nan], [0, 1]])", ValueError, r"\[0\]\[1\] .* not nan"),
        ("Wishart(2, 5, covariance=[[1, 2], [2, 1]])", ValueError, "indefinite"),
        ("Wishart(2, 5, covariance=[[1, 1], [1, 1]])", ValueError, "singular"),
        ("Wishart(2, 5, covariance=[[-1, 0], [0, 1]])", ValueError, "must be positive, not -1"),
        ("Wishart(2, 5, covariance=[[1, 0.5], [0.500000001, 1]])", ValueError, "symmetric"),
        ("Wishart(2, 5, 2, covariance=[[2, 1j], [1j, 2]])", ValueError, "Hermitian"),
        ("Wishart(2, 5, covariance=[[2, 1j], [-1j, 2]])", ValueError, "needs beta 2"),
        ("Wishart(2, 5, scale=np.eye(2))", ValueError, "covariance="),
        ("Wishart(2, 5, noncentrality=-1)", ValueError, "not be negative"),
        ("Wishart(2, 5, noncentrality=math.nan)", ValueError, "noncentrality must be a finite"),
        ("Wishart(2, 5, noncentrality=np.eye(2))", ValueError, "eigenvalues of M M"),
        ("Jacobi(4, 2, 9, 2, noncentrality=[1, 2, 3])", ValueError, "rank 3, .* at most 2"),
        ("Wishart(2, 5, noncentrality=[1, 2]).largest", ee.UnsupportedError, "lower bound"),
        ("Wishart(2, 5, 4, noncentrality=1).largest", ee.UnsupportedError, "quaternion"),
        (
            "Wishart(2, 5, 2, covariance=[1, 2], noncentrality=1).largest",
            ee.UnsupportedError,
            "both",
        ),
        ("Wishart(2, 5, covariance=[1, 2]).smallest", ee.UnsupportedError, "complex Wishart"),
        ("Wishart(3, 2, 2, covariance=[1, 2, 3]).within(1, 2)", ee.UnsupportedError, "n >= p"),
        ("Jacobi(2, 5, 5, 2, noncentrality=1).smallest", ee.UnsupportedError, "is offered for"),
        ("LAWS[0].approximation('gamma')", ee.UnsupportedError, "white, central"),
        ("LAWS[0].cdf(1, method='chiani')", ee.UnsupportedError, "white"),
        ("LAWS[0].closed_form()", ee.UnsupportedError, "no closed form"),
        ("Wishart(20, 25, covariance=range(1, 21)).largest.cdf(600)", ee.LimitError, "20 distinct"),
        (
            "Wishart(2, 5, covariance=[1, 1e12]).largest.median()",
            ee.LimitError,
            r"condition .* 10\^12",
        ),
        ("Wishart(2, 5, noncentrality=1e9).largest.cdf(1e9)", ee.LimitError, "noncentrality needs"),
    ],
)
def test_refusal(call, error, message):
    with pytest.raises(error, match=message):
        eval(call, {**vars(ee), "np": np, "math": math, "LAWS": LAWS})


def test_the_command(run, tmp_path):
    assert run("cdf wishart:4x4 10 --beta 2 --noncentrality 12")[1] == "0.0164061908693962\n"
    expected = f"{ee.Wishart(3, 5, covariance=[4, 1, 1]).largest.sf(20)}\n"
    frame = pd.DataFrame(ROWS)
    named = frame.set_axis(list("abc"), axis=0).set_axis(list("abc"), axis=1)
    files = {
        "numbered.csv": frame.to_csv,
        "columns.csv": lambda path: frame.to_csv(path, index=False),
        "named.csv": named.to_csv,
        "named.xlsx": named.to_excel,
        "bare.txt": lambda path: np.savetxt(path, ROWS),
        "matrix.npy": lambda path: np.save(path, ROWS),
        "column": lambda path: path.write_text("variance\n4,0\n1,0\n1,0\n"),
        "row.json": lambda path: path.write_text("[4, 1, 1]"),
    }
    for name, save in files.items():
        save(tmp_path / name)
    for text in ("4,1x2", "2,1,1;1,2,1;1,1,2", *files):
        assert run(f"sf wishart:3x5 20 --covariance {text}") == (0, expected, ""), text
    np.savetxt(tmp_path / "complex.txt", [[2, 1j], [-1j, 2]])
    assert run("sf wishart:2x3 9 --beta 2 --covariance complex.txt") == run(
        "sf wishart:2x3 9 --beta 2 --covariance 3,1"
    )
    assert "covariance=4,1x2" in run("table wishart:3x5 --covariance 4,1,1 --points 1")[1]
    for words, message in [
        ("goe:3 1 --covariance 1,2,3", "does not apply"),
        ("wishart:3x5 1 --covariance missing.csv", "No such file"),
        ("wishart:3x5 1 --covariance 1xa", "NUMBERxCOUNT"),
        ("wishart:3x5 1 --scale 1,2,3", "--covariance"),
    ]:
        assert message in run(f"cdf {words}")[2]
