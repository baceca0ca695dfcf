"""An eigenvalue picked at random: its values, and where it is offered."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import stats

import exacteig as ee
from exacteig._cli.main import main
from exacteig._law_names import law_text, parse_law

from ..helpers import GAUSSIAN, assert_digits, simulated

pytestmark = pytest.mark.usefixtures("proven_engines")

BETAS = (1, 2, 4)
DEPARTED = [
    ee.Wishart(4, 2, 2, covariance=[5, 2, 1, 1]),
    ee.Wishart(4, 3, 2, noncentrality=[9, 2]),
    ee.Jacobi(3, 4, 5, 2, covariance=[4, 1, "1/3"]),
    ee.Jacobi(3, 2, 4, 2, noncentrality=[12]),
    ee.MatrixF(3, 3, 9, 2, noncentrality=[30, 2]),
    ee.MatrixF(3, 2, 9, 2, covariance=[[2, 1j, 0], [-1j, 3, 1], [0, 1, 5]]),
]


def assert_is_the_mean_over_ranks(ensemble, count, points):
    for x in points:
        for kind in ("cdf", "sf", "pdf"):
            with mpmath.workdps(25):
                total = sum(getattr(ensemble.eigenvalue(j + 1), kind)(x) for j in range(count))
                value = count * getattr(ensemble.any_eigenvalue, kind)(x)
            if value != total:  # both may be infinite
                assert_digits(value, total, 23)


@pytest.mark.parametrize("beta", BETAS)
@pytest.mark.parametrize("size", [2, 3, 4])
def test_it_is_the_mean_of_the_ordered_eigenvalues(size, beta):
    assert_is_the_mean_over_ranks(GAUSSIAN[beta](size), size, [-30, -1, 0, "0.7", 30])
    # The first polynomial vanishes at 2, and at 1/2.
    assert_is_the_mean_over_ranks(ee.Wishart(size + 1, size, beta), size, [0, "1e-9", 2, 9, 900])
    points = [0, "1e-9", "1/2", "0.8", "0.999999", 1]
    assert_is_the_mean_over_ranks(ee.Jacobi(size, size + 1, size + 1, beta), size, points)


@pytest.mark.parametrize(
    ("ensemble", "count"),
    [
        *((ee.Wishart(3, n, beta), 3) for n in ("2.25", "2.5") for beta in BETAS),
        *((ee.Jacobi(2, "1.25", n2, 4), 2) for n2 in ("1.25", "1.5", "1.75")),  # the poles
        (ee.MatrixF(5, 3, 2, scale="sqrt(2)"), 2),
        (ee.Jacobi(3, 4, 5, covariance=[2, 2, 2]), 3),
        (ee.Wishart(3, 3, 2, covariance=[5, 1, 1]), 3),
        (ee.Wishart(3, "2.5", 2, covariance=[1, 1 + 2**-50, 3]), 3),
        (ee.Wishart(3, 3, 2, noncentrality=[7, 2]), 3),
    ],
    ids=str,
)
def test_and_so_it_is_for_other_sizes_and_matrices(ensemble, count):
    assert_is_the_mean_over_ranks(ensemble, count, [0, "1e-20", "0.4", "0.9", 6, 300])


@pytest.mark.parametrize("x", ["1e-30", 3, 41, 150, 2000])
def test_the_complex_density_is_the_sum_of_christoffel_and_darboux(x):
    p, a = 40, 3
    with mpmath.workdps(40):
        t = mpmath.mpf(x)
        terms = (mpmath.laguerre(k, a, t) ** 2 / mpmath.rf(k + 1, a) for k in range(p))
        density = sum(terms) * t**a * mpmath.exp(-t) / p
    assert_digits(ee.Wishart(p, p + a, 2).any_eigenvalue.pdf(x, dps=30), density, 29)


def test_a_large_matrix_has_the_sum_over_hermite_functions():
    with mpmath.workdps(40):
        terms = (mpmath.hermite(k, 5) ** 2 / (2**k * mpmath.factorial(k)) for k in range(300))
        density = sum(terms) * mpmath.exp(-25) / mpmath.sqrt(mpmath.pi) / 300
    lower, upper = ee.GUE(300).any_eigenvalue.enclose("pdf", 5, dps=30)
    assert lower <= density <= upper
    assert_digits(lower, upper, 28)


def test_the_ergodic_capacity_is_telatars_integral():
    def capacity(x):
        return mpmath.log(1 + 10 * x / 4, 2)

    def integrand(x):
        polynomials = (1, 1 - x, 1 - 2 * x + x**2 / 2, 1 - 3 * x + 3 * x**2 / 2 - x**3 / 6)
        return capacity(x) * sum(each**2 for each in polynomials) * mpmath.exp(-x)

    with mpmath.workdps(25):
        truth = mpmath.quad(integrand, [0, 1, 5, 20, mpmath.inf]) / 4
    assert_digits(ee.Wishart(4, 4, 2).any_eigenvalue.expect(capacity, dps=20), truth, 19)


@pytest.mark.parametrize("ensemble", [*DEPARTED, ee.Wishart(5, 3), ee.MatrixF(3, 4, 5, 4)], ids=str)
def test_plain_matrices_and_draws_follow_it(ensemble):
    law, values = ensemble.any_eigenvalue, simulated(ensemble, 3000)
    picked = values[np.arange(3000), np.arange(3000) % values.shape[1]]
    for sample in (picked, law.rvs(3000, rng=1)):
        for x in np.quantile(sample[:100], [0.1, 0.4, 0.6, 0.9]):
            below = int((sample[100:] < x).sum())
            assert stats.binomtest(below, 2900, float(law.cdf(x))).pvalue > 1e-4


def test_draws_keep_their_digits_across_graded_variances():
    law = ee.Wishart(3, 2, 2, covariance=["1e-60", "1e60", 1]).any_eigenvalue
    sample = law.rvs(2000, rng=1)
    for x in (1, 1e30, 2e60):
        assert stats.binomtest(int((sample < x).sum()), 2000, float(law.cdf(x))).pvalue > 1e-4


@pytest.mark.parametrize("options", [{"covariance": [3, 1, 1]}, {"noncentrality": [4, 1]}])
def test_a_flat_end_has_the_limit_of_the_density(options):
    law, hair = ee.Jacobi(3, 3, 3, 2, **options).any_eigenvalue, Fraction(1, 10**30)
    assert law.pdf([0, 1]) == law.pdf([hair, 1 - hair])


def test_an_array_has_the_values_of_its_points():
    law, x = ee.GSE(6).any_eigenvalue, np.linspace(-5, 5, 6001)
    assert law.pdf(x)[::200].tolist() == [float(law.pdf(t)) for t in x[::200]]


def test_a_single_eigenvalue_is_the_largest():
    ensemble = ee.Wishart(3, 1, covariance=[1, 2, 3])
    assert ensemble.any_eigenvalue is ensemble.largest


def test_its_names(capsys):
    law = ee.Wishart(2, 2, 2).any_eigenvalue
    assert repr(law) == "Wishart(2, 2, beta=2).any_eigenvalue"
    assert law_text(law) == "wishart:2x2 beta=2 statistic=any"
    assert pickle.loads(pickle.dumps(law)) == parse_law(law_text(law)) == law
    main(["pdf", "wishart:2x2", "1", "--beta", "2", "--statistic", "any"])
    assert_digits(capsys.readouterr().out.strip(), mpmath.exp(-1) / 2, 14)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ee.Wishart(2, 3, covariance=[1, 2]).any_eigenvalue, "real.*eigenvalue\\(j\\)"),
        (lambda: ee.Wishart(2, 3, 4, covariance=[1, 2]).any_eigenvalue, "largest for beta 4"),
        (lambda: ee.Jacobi(2, 3, 4, noncentrality=1).any_eigenvalue, "for beta 1 at rank one"),
        (lambda: ee.Wishart(2, 3, 2, covariance=[1, 2], noncentrality=1).any_eigenvalue, "both"),
        (lambda: ee.GUE(3, mean=1).any_eigenvalue, "with a mean.*eigenvalue\\(j\\)"),
        (lambda: ee.GUE(3).any_eigenvalue.cdf(1, method="contour"), "at random"),
        (lambda: ee.GUE(3).any_eigenvalue.cdf(1, method="chiani"), "offers method 'ladder'"),
        (lambda: ee.GUE(3).any_eigenvalue.approximation("tracy-widom"), "no approximation"),
    ],
)
def test_a_refusal_says_what_is_offered(call, message):
    with pytest.raises(ee.UnsupportedError, match=message):
        call()
