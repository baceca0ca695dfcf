"""The chance that all eigenvalues lie in an interval."""

import math

import mpmath
import pytest

import exacteig as ee

from ..helpers import GAUSSIAN, assert_digits, ensemble_of, reference


@pytest.mark.parametrize("beta", [1, 2, 4])
def test_a_tiny_complement_is_the_sum_of_two_tails(beta):
    ensemble = GAUSSIAN[beta](7)
    with mpmath.workdps(50):
        tails = ensemble.smallest.cdf(-30) + ensemble.largest.sf("30.01")
    assert tails < 1e-150
    assert_digits(ensemble.outside(-30, "30.01", dps=40), tails, 39)


def test_degenerate_intervals():
    ensemble = ee.Jacobi(3, 4, 5, scale=2)
    assert ensemble.within([-1, 0, 1, 2, -3], [5, 2, 1, 3, 0]) == [1, 1, 0, 0, 0]
    assert ensemble.outside([-1, 0, 1, 2, -3], [5, 2, 1, 3, 0]) == [0, 0, 1, 1, 1]
    assert ensemble.within(0, 1.5) == ee.Jacobi(3, 4, 5).largest.cdf(0.75)
    assert mpmath.isnan(ensemble.within(math.nan, 1))


def test_stored_values():
    for row in reference("intervals"):
        ensemble = ensemble_of(row)
        assert_digits(ensemble.within(row["lo"], row["hi"], dps=42), row["probability"], 38)
        with mpmath.workdps(60):
            complement = 1 - mpmath.mpf(row["probability"])
        assert_digits(ensemble.outside(row["lo"], row["hi"], dps=42), complement, 32)


def test_an_irrational_scale_with_two_walls_next_to_zero():
    # There the chance is the same power of the scale as the cdf of the largest is of x.
    plain, scaled = (ee.Jacobi(9, 10, 12, scale=scale) for scale in (1, "sqrt(2)"))
    lo, hi = "1e-2004", "1e-2000"
    assert_digits(scaled.within(lo, hi), plain.within(lo, hi, dps=20) / mpmath.sqrt(2) ** 45, 13)
