"""Moments, means and the mode of an eigenvalue picked at random."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq

import exacteig as ee
from exacteig._numbers.precision import working_precision

from ..helpers import GAUSSIAN, X, assert_digits

BETAS = (1, 2, 4)


@pytest.mark.parametrize(
    "ensemble",
    [
        *(GAUSSIAN[beta](3) for beta in BETAS),
        *(ee.Wishart(4, "3.5", beta) for beta in BETAS),
        *(ee.Jacobi(4, 3, "5.5", beta) for beta in BETAS),
        *(ee.MatrixF(3, 4, 40, beta) for beta in BETAS),
        ee.Wishart(4, 3, 2, covariance=[3, 2, 1, 1]),
        ee.Wishart(2, 3, 2, covariance=[[2, 1], [1, 1]]),
        ee.Wishart(3, 2, 2, noncentrality=[3, 1]),
        ee.MatrixF(3, 4, 40, 2, covariance=[3, 1, 1]),
        ee.MatrixF(3, 3, 40, 2, noncentrality=[2, 1, 1]),
    ],
    ids=str,
)
def test_a_trace_is_the_integral_of_the_density(ensemble):
    law = ensemble.any_eigenvalue
    assert_digits(law.moment(10, dps=8), law.expect(lambda x: x**10, dps=8), 7)


def test_known_traces_at_a_large_size():
    p, n = 1000, 3000
    assert ee.Wishart(p, n).any_eigenvalue.var(exact=True) == n * (p + 1)
    assert ee.Wishart(n, p, 2).any_eigenvalue.moment(3, exact=True) == n * (
        n * n + 3 * n * p + p * p + 1
    )
    assert 4 * ee.GUE(p).any_eigenvalue.moment(4, exact=True) == 2 * p * p + 1
    assert ee.MatrixF(p, p, n).any_eigenvalue.mean(exact=True) == sympy.Rational(p, n - p - 1)
    assert ee.MatrixF(3, 4, 4).any_eigenvalue.mean() == mpmath.inf


def test_a_symbolic_variance_stays_in_an_exact_moment():
    s = sympy.Symbol("s", positive=True)
    mean = ee.Wishart(2, 4, 2, covariance=[s, 1]).any_eigenvalue.mean(exact=True)
    assert sympy.expand(mean) == 2 * s + 2


@pytest.mark.parametrize("beta", BETAS)
def test_a_symmetric_law_has_exact_zeros(beta):
    law = GAUSSIAN[beta](200).any_eigenvalue
    assert law.mean() == law.median() == law.skewness() == law.moment(101) == 0
    assert ee.Jacobi(200, 300, 300, beta).any_eigenvalue.skewness() == 0


@pytest.mark.parametrize("beta", [1, 4])
def test_the_mean_logarithm_is_that_of_the_determinant(beta):
    k = mpmath.mpf(beta) / 2
    truth = sum(mpmath.digamma(k * (60 - i)) for i in range(50)) / 50 - mpmath.log(k)
    assert_digits(ee.Wishart(50, 60, beta).any_eigenvalue.expect(mpmath.log, dps=10), truth, 9)


def test_panels_give_the_trace_of_the_inverse():
    lower, upper = ee.Wishart(50, 60).any_eigenvalue.enclose("var", dps=10)
    assert lower <= 60 * 51 <= upper
    assert_digits(ee.Wishart(50, 60).any_eigenvalue.moment(-1, dps=10), Fraction(1, 9), 9)
    # Next to a moment that does not exist, nearly all of it lies beyond the cut.
    law = ee.Wishart(3, "3.001", 2, covariance=[1, 2, 4]).any_eigenvalue
    assert_digits(law.moment(-1, dps=10), Fraction(7000, 12), 9)


@pytest.mark.parametrize(
    ("ensemble", "upper"),
    [
        *((ee.Wishart(3, "2.1", beta), False) for beta in BETAS),
        *((ee.MatrixF(2, 3, "1.1", beta), True) for beta in BETAS),
        (ee.Wishart(3, 2, 2, covariance=[4, 1, "1/2"]), False),
        (ee.Wishart(3, 2, 2, noncentrality=[4, 1]), False),
        *((ee.MatrixF(3, 2, 3, 2, covariance=[4, 1, "1/2"]), upper) for upper in (False, True)),
        (ee.MatrixF(3, 2, 3, 2, noncentrality=[4, 1]), True),
    ],
    ids=str,
)
def test_a_power_tail_settles_as_its_bound_says(ensemble, upper):
    law = ensemble.any_eigenvalue._law
    bounds, order = law.variable.tail_bounds(), law.variable.order_at_end(upper)

    def constant(y):
        values = law.accurate_values(y if upper else 1 / y, 80, "sf" if upper else "cdf")
        return (values.sf if upper else values.cdf) * arb(y) ** order

    with working_precision(128):
        settling, limit = bounds.settling(upper), constant(fmpq(10**25))
        assert limit ** (1 / order) < bounds.envelope(upper, fmpq(1)).scale
        for factor in (2, 1000):
            y = fmpq(int(float(settling) * factor) + 1)
            assert abs(constant(y) / limit - 1) < settling / y


@pytest.mark.parametrize("beta", BETAS)
def test_the_mode_is_the_highest_of_many_peaks(beta):
    law = ee.Wishart(50, 100, beta).any_eigenvalue
    mode, grid = float(law.mode()), np.linspace(10, 22, 250)
    heights = law.pdf(grid)
    assert heights.max() <= law.pdf(mode) and abs(grid[heights.argmax()] - mode) < 0.05


def test_the_mode_is_a_root_of_the_slope():
    law = ee.Wishart(2, 3, 2).any_eigenvalue  # its density is x (x^2 - 4 x + 6) exp(-x) / 4
    slope = sympy.Poly(
        sympy.expand((X * (X**2 - 4 * X + 6) * sympy.exp(-X)).diff(X) * sympy.exp(X))
    )
    assert_digits(law.mode(dps=30), str(slope.real_roots()[0].evalf(40)), 29)


@pytest.mark.parametrize(
    "ensemble", [ee.GOE(2), ee.GOE(3), ee.GOE(50), ee.GUE(51), ee.GSE(5)], ids=str
)
def test_the_centre_may_be_the_mode(ensemble):
    assert ensemble.any_eigenvalue.mode() == 0  # for GOE(2) the density is flat to the fourth order


@pytest.mark.parametrize(
    "ensemble",
    [ee.GUE(2), ee.GUE(200), ee.GSE(6), ee.Jacobi(2, 10**4, 10**4), ee.Jacobi(3, 3, 3, 2)],
    ids=str,
)
def test_twin_peaks_are_no_mode(ensemble):
    with pytest.raises(ValueError, match="as high at two points"):
        ensemble.any_eigenvalue.mode()


def test_two_flat_ends_do_not_make_it_uniform():
    def surprise(x):
        density = (1 + 3 * (2 * x - 1) ** 2) / 2
        return -density * mpmath.log(density)

    assert_digits(
        ee.Jacobi(2, 2, 2, 2).any_eigenvalue.entropy(), mpmath.quad(surprise, [0, 0.5, 1]), 13
    )


@pytest.mark.parametrize(
    "call",
    [lambda law: law.expect(mpmath.log), lambda law: law.moment(0.5), lambda law: law.entropy()],
)
def test_too_many_peaks_are_refused_before_the_first_pass(call, monkeypatch):
    law = ee.Wishart(10**4, 10**4).any_eigenvalue
    monkeypatch.setattr(law._law, "values", lambda x: pytest.fail("a pass was made"))
    with pytest.raises(ee.LimitError, match="work"):
        call(law)


def test_reciprocal_variances_make_jacobi_symmetric():
    law = ee.Jacobi(2, 30, 30, 2, covariance=[10, "1/10"]).any_eigenvalue
    assert law.cdf("1/8") == law.sf("7/8") and law.skewness() == 0
    with pytest.raises(ValueError, match="as high at two points"):
        law.mode()
    law = ee.Jacobi(3, 30, 30, 2, covariance=["1.1", 1, "10/11"]).any_eigenvalue
    assert law.pdf(np.linspace(0, 1, 41)).argmax() == 20 and law.mode() == 0.5
    assert ee.Jacobi(2, 30, 31, 2, covariance=[2, "1/2"]).any_eigenvalue.skewness(dps=3) != 0


def test_twin_peaks_of_irrational_variances_are_no_mode():
    law = ee.Jacobi(2, 5, 5, 2, covariance=[[2, 1], [1, 1]]).any_eigenvalue
    with pytest.raises(ValueError, match="as high at two points, as far as"):
        law.mode()
