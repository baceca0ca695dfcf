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


def test_a_mean_crosses_a_gap():
    law = ee.Wishart(2, 1000, 2, covariance=[1, 10]).any_eigenvalue
    determinant = mpmath.digamma(1000) + mpmath.digamma(999) + mpmath.log(10)
    assert_digits(law.expect(mpmath.log, dps=10), determinant / 2, 9)
