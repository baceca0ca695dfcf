"""Moments of any order, and other means."""

import math

import mpmath
import pytest
import sympy
from scipy import stats

import exacteig as ee

from ..helpers import assert_digits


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


def test_moments_of_finite_laws():
    assert_digits(ee.Wishart(9, 9, 2).smallest.kurtosis(dps=40), 6, 39)  # an exponential law
    assert_digits(ee.Wishart(9, 9, 2).smallest.std(dps=40), "1/9", 39)
    assert_digits(ee.Wishart(1, 8).largest.skewness(dps=40), 1, 39)
    with mpmath.workdps(60):
        assert_digits(ee.GOE(2).largest.mean(dps=50), mpmath.sqrt(mpmath.pi) / 2, 49)
        assert_digits(
            ee.Wishart(2, 2, 2).smallest.moment(150, dps=30), mpmath.fac(150) / 2**150, 29
        )
        # The two eigenvalues add up to the trace.
        pair = ee.Wishart(2, "1.05", 4)
        assert_digits(pair.largest.mean(dps=25) + pair.smallest.mean(dps=25), "2.1", 24)


def test_a_high_moment_lies_far_out_in_the_tail():
    """There the density is half of Airy's function, whose Mellin transform is known."""
    k = 10**5
    with mpmath.workdps(30):
        third = mpmath.mpf(k) / 3 + 1
        expected = mpmath.factorial(k) / (2 * 3**third * mpmath.gamma(third))
    assert_digits(ee.TracyWidom().moment(k, dps=6), expected, 5)


def test_the_middle_of_three_real_eigenvalues_is_classical():
    assert ee.GOE(3).eigenvalue(2).stats("mvsk") == (0, 0.5, 0, 0)
    for ensemble in (ee.Wishart(3, "4.5"), ee.Jacobi(3, "2.5", 7)):
        law = ensemble.eigenvalue(2)
        assert_digits(law.moment(3), law.expect(lambda x: x**3, dps=10), 9)


def test_a_skewness_that_is_zero_unforeseen_is_refused():
    # The covariance is similar to its inverse, and its eigenvalues are irrational.
    law = ee.Jacobi(2, 3, 3, 2, covariance=[[2, 1], [1, 1]]).any_eigenvalue
    with pytest.raises(ee.PrecisionError, match="exactly zero"):
        law.skewness(dps=2)
