"""Quantiles and means of a density that all but vanishes between two peaks."""

from fractions import Fraction

import mpmath
import pytest

import exacteig as ee

from ..helpers import assert_digits


@pytest.mark.parametrize(
    ("ensemble", "level"),
    [
        (ee.Wishart(2, 100, 2, covariance=[1, 10]), Fraction(1, 2)),
        (ee.Wishart(3, 300, 2, covariance=[1, 10, 10]), Fraction(1, 3)),
        (ee.Wishart(3, 300, 2, covariance=[1, 10, 10]), Fraction(1, 3) + Fraction(1, 10**30)),
        (ee.Wishart(2, 3, 2, covariance=[1, "1e60"]), Fraction(1, 2)),
    ],
    ids=str,
)
def test_a_quantile_in_a_gap(ensemble, level):
    law = ensemble.any_eigenvalue
    x = law.ppf(level, dps=15)
    with mpmath.workdps(400):
        below, above = (law.cdf(x * (1 + side * mpmath.mpf("1e-14"))) for side in (-1, 1))
        assert below < mpmath.mpf(level.numerator) / level.denominator < above


@pytest.mark.parametrize(
    "ensemble",
    [
        ee.Wishart(2, 10**5, 2, covariance=[1, 1000]),
        ee.Wishart(2, 1000, 2, covariance=[[100, 9], [9, 1]]),
        ee.Wishart(2, 3, 2, noncentrality=300),
        ee.Wishart(2, 1 + Fraction(1, 10**30)),
    ],
    ids=str,
)
def test_the_median_of_two_has_both_below_as_often_as_both_above(ensemble):
    with ee.limits(work=5):
        median = ensemble.any_eigenvalue.median(dps=15)
    with mpmath.workdps(20):
        left, right = (median * (1 + side * mpmath.mpf("1e-14")) for side in (-1, 1))
        assert ensemble.largest.cdf(left) < ensemble.smallest.sf(left)
        assert ensemble.largest.cdf(right) > ensemble.smallest.sf(right)


def test_the_median_of_f_turns_over_with_the_matrix():
    # The inverse of F has the sizes swapped, and the reciprocal variances.
    with ee.limits(work=5):
        law = ee.MatrixF(2, 3000, 5000, 2, covariance=[1, 500]).any_eigenvalue
        inverse = ee.MatrixF(2, 5000, 3000, 2, covariance=[1, "1/500"]).any_eigenvalue
        assert_digits(law.median(dps=15), 1 / inverse.median(dps=15), 13)


@pytest.mark.parametrize(("n", "variances"), [(1000, [1, 10]), (10**5, [1, 30, 1000])])
def test_a_mean_crosses_a_gap(n, variances):
    law = ee.Wishart(len(variances), n, 2, covariance=variances).any_eigenvalue
    determinant = sum(mpmath.digamma(n - i) + mpmath.log(s) for i, s in enumerate(variances))
    with ee.limits(work=60):
        assert_digits(law.expect(mpmath.log, dps=8), determinant / len(variances), 7)


@pytest.mark.parametrize(
    "ensemble",
    [
        ee.MatrixF(2, 3000, 5000, 2, covariance=[1, 500]),
        ee.Wishart(5, 2, 2, covariance=["1e20", 1, 1, 1, "1e-20"]),
        ee.Wishart(2, 30, 2, noncentrality=300),
    ],
    ids=str,
)
def test_a_mean_over_hills_is_the_trace(ensemble):
    law = ensemble.any_eigenvalue
    assert_digits(law.expect(lambda x: x * x, dps=6), law.moment(2), 5)
