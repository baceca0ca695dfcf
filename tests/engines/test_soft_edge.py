"""The later Tracy-Widom laws, and those with spikes."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import fmpq
from scipy import special

import exacteig as ee
from exacteig._engines.contour.law import ContourLaw

from ..helpers import assert_digits


def airy_cdf(x, beta, j):
    """By Gauss's rule on the kernel Ai(s + t + x), from the chances of each count (Bornemann)."""
    nodes, weights = np.polynomial.legendre.leggauss(90)
    t, roots = 12 * (nodes + 1), np.sqrt(12 * weights)
    values = np.linalg.eigvalsh(roots[:, None] * special.airy(t[:, None] + t + x)[0] * roots)
    s = np.exp(2j * np.pi * (np.arange(64) + 0.5) / 64)
    y = np.sqrt(1 - (s if beta == 2 else s * s))
    plus, minus = (np.prod(1 - sign * np.outer(y, values), axis=1) for sign in (1, -1))
    tilt = (1 - s) / y
    generating = plus * minus if beta == 2 else ((1 + tilt) * plus + (1 - tilt) * minus) / 2
    return sum(np.mean(generating / s**k).real for k in range(j))


@pytest.mark.parametrize(
    ("beta", "j", "x"), [(1, 2, -3), (1, 4, -7), (1, 5, -7), (2, 2, -4), (2, 3, -5)]
)
def test_later_eigenvalues_against_airys_kernel(beta, j, x):
    assert_digits(ee.TracyWidom(beta, j=j).cdf(x, dps=12), airy_cdf(x, beta, j), 11)


@pytest.mark.parametrize(
    ("scaling", "power"), [("rmtstat", 0), ("chiani", 1 / 2), ("general-beta", 2 / 3)]
)
def test_a_quaternion_eigenvalue_is_every_second_real_one(scaling, power):
    law = ee.TracyWidom(4, scaling, j=2)
    assert_digits(law.cdf(-4.5, dps=10), airy_cdf(-4.5 * 2**power, 1, 4), 9)


def test_bornemanns_moments_and_an_approximations_mean():
    mean, variance = ee.TracyWidom(1, j=4).stats(dps=5)
    assert (str(mean), str(variance)) == ("-6.1620", "0.70316")  # -6.1620399636 and 0.7031581054
    law = ee.GOE(50).eigenvalue(-4).approximation("tracy-widom", a1=0)
    assert_digits(law.mean(dps=5), -10 + 6.1620399636 / 400 ** (1 / 6), 4)


@pytest.mark.parametrize("x", [-4, 0, 30])
def test_the_complex_law_at_the_threshold_is_the_square_of_the_real_one(x):
    assert_digits(ee.TracyWidom(2, spikes=0).logcdf(x, dps=20), 2 * ee.TracyWidom(1).logcdf(x), 14)


def test_a_real_spike_solves_bloemendal_and_virags_equation():
    x, w, h = Fraction(1, 2), Fraction(-1, 3), Fraction(1, 10**4)
    below, at, above = (ee.TracyWidom(1, spikes=[w + k * h]).cdf(x, dps=18) for k in (-1, 0, 1))
    with mpmath.workdps(30):
        slope, bend = (above - below) * 5000, (above - 2 * at + below) * 10**8
        assert_digits(ee.TracyWidom(1, spikes=[w]).pdf(x, dps=10), -2 * bend - slope * 7 / 18, 7)


@pytest.mark.parametrize("beta", [1, 2])
def test_a_faint_spike_only_shifts_the_law(beta):
    shifted = ee.TracyWidom(beta).cdf(-1 - Fraction(1, 10**8))
    assert_digits(ee.TracyWidom(beta, spikes=[10**8, "inf"]).cdf(-1), shifted, 14)
    assert (
        ee.TracyWidom(beta, spikes=["inf"]) == ee.TracyWidom(beta, spikes=[]) == ee.TracyWidom(beta)
    )


@pytest.mark.parametrize(("beta", "j"), [(1, 3), (1, 4), (2, 3)])
def test_far_out_each_eigenvalue_costs_the_same(beta, j):
    x = mpmath.mpf(10) ** 12
    assert_digits(ee.TracyWidom(beta, j=j).logsf(x), -2 * beta * j * x**1.5 / 3, 14)


def test_an_odd_rank_far_out_against_the_ladder():
    law = ee.GOE(20).eigenvalue(3)
    assert_digits(law.sf(300, method="contour"), law.sf(300, dps=20), 14)


def spiked(p, beta):
    return ee.Wishart(p, 4 * p, beta, covariance=[3 + 1 / p ** (1 / 3)] + [2] * (p - 1)).largest


# The error falls like p^(-1/3) or faster. With a wrong map to w it would not fall at all.
@pytest.mark.parametrize(
    ("finite", "rate"),
    [
        (lambda p: ee.Wishart(p, 2 * p).eigenvalue(3), 2 / 3),
        (lambda p: ee.Jacobi(p, 2 * p, 3 * p, 2).eigenvalue(-2), 2 / 3),
        (lambda p: spiked(p, 1), 1 / 3),
        (lambda p: spiked(p, 2), 1 / 3),
        (lambda p: ee.GUE(p, mean=[-((p / 2) ** 0.5), -(p**0.5) / 2]).smallest, 1 / 3),
    ],
)
def test_finite_laws_converge(finite, rate):
    errors = []
    for p in (100, 6400):
        law = finite(p)
        x = law.approximation("tracy-widom").median(dps=10)
        errors.append(abs(law.cdf(x, dps=8, method="contour") - 0.5))
    assert errors[1] < 1.5 * errors[0] / 64**rate and errors[1] < 0.01


def test_an_approximation_has_the_functions_of_its_limit():
    law = ee.GUE(50, scale="sqrt(2)").eigenvalue(-2).approximation("tracy-widom", a2=0)
    limit, spread = ee.TracyWidom(2, j=2), mpmath.root(50, -6)
    s = (13 - mpmath.sqrt(200)) / spread
    assert_digits(law.sf(-13, dps=8), limit.cdf(s, dps=10), 7)
    assert_digits(law.pdf(-13, dps=8), limit.pdf(s, dps=10) / spread, 7)
    assert law.cdf(100, dps=4) == 1


def test_a_long_array_takes_about_a_hundred_values(monkeypatch):
    law, calls, run = ee.TracyWidom(2, j=2), [], ContourLaw.values_for
    x = np.linspace(-5, -2, 2000)
    monkeypatch.setattr(ContourLaw, "values_for", lambda *given: calls.append(1) or run(*given))
    values = law.cdf(x)
    assert len(calls) < 200
    assert values[::666].tolist() == [float(law.cdf(point, dps=20)) for point in x[::666]]


@pytest.mark.parametrize("beta", [1, 2])
def test_the_bound_under_a_strong_spike(beta):
    law = ee.TracyWidom(beta, spikes=[-3, 1])
    bits = -int(mpmath.log(law.cdf(3, dps=3), 2))
    assert not law._law.variable.is_rarely_below(fmpq(3), bits + 1)
    assert law._law.variable.is_rarely_below(fmpq(3), bits // 3)
    with ee.limits(work=1):
        assert ee.TracyWidom(beta, spikes=[-10]).sf(0) == 1


def test_a_law_too_narrow_for_its_place_has_values_only():
    law = ee.TracyWidom(spikes=-(10**20))
    assert law.cdf(10**40, dps=5) == 0.5
    with pytest.raises(ee.PrecisionError, match="too narrow"):
        law.median()
