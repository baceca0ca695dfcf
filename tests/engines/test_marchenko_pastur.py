"""Marchenko-Pastur against integrals of its density, and known values."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from mpmath import mpf
from scipy import stats

import exacteig as ee

from ..helpers import assert_digits, evaluate, simulated

RATIOS = ["1/9", "0.3", "1", "5"]


def integral(ratio, f, end=None):
    """Of f against the density, from the lower end."""
    c = mpmath.mpmathify(ratio)
    a, b = (1 - mpmath.sqrt(c)) ** 2, (1 + mpmath.sqrt(c)) ** 2
    total = mpmath.quad(lambda x: f(x) * mpmath.sqrt(abs((b - x) * (x - a))) / x, [a, end or b])
    return total / (2 * mpmath.pi * min(c, 1))


@pytest.mark.parametrize("ratio", RATIOS)
def test_against_the_density(ratio):
    law = ee.MarchenkoPastur(ratio)
    with mpmath.workdps(50):
        assert_digits(integral(ratio, lambda x: 1, law.ppf("0.3", dps=30)), "0.3", 22)
        assert_digits(law.sf("1.7", dps=25), 1 - integral(ratio, lambda x: 1, mpf("1.7")), 22)
        for order in (5, Fraction(7, 3), Fraction(-1, 8), 1500):
            truth = integral(ratio, lambda x, s=order: x ** (mpf(s.numerator) / s.denominator))
            assert_digits(law.moment(order, dps=20), truth, 15)
        assert_digits(law.expect(mpmath.log1p, dps=20), integral(ratio, mpmath.log1p), 19)
    mode = law.mode()
    assert law.pdf(mode) > max(law.pdf([mode - 1e-5, mode + 1e-5]))


def test_known_values():
    assert str(ee.MarchenkoPastur(1).median(dps=4)) == "0.6528"  # Gavish and Donoho
    assert [ee.MarchenkoPastur(1).moment(k, exact=True) for k in range(6)] == [1, 1, 2, 5, 14, 42]
    law = ee.MarchenkoPastur("1/4", scale=2)
    assert law.stats("mvsk") == (2, 1, 0.5, -0.75) and law.enclose("var") == (1, 1)
    assert_digits(law.moment(-1), "2/3", 14)
    assert_digits(ee.MarchenkoPastur(1).entropy(), mpmath.log(2 * mpmath.pi) - 1, 14)


@pytest.mark.parametrize("scale", [1, Fraction(1, 7)])
def test_the_ends_are_exact(scale):
    law, hair = ee.MarchenkoPastur("1/9", scale), Fraction(1, 10**200)
    a, b = scale * Fraction(4, 9), scale * Fraction(16, 9)
    assert law.cdf([a - hair, a, b]) == [0, 0, 1] and law.pdf([a, b, b + hair]) == [0, 0, 0]
    assert law.logcdf([a, b]) == [-mpmath.inf, 0]
    for tail, end, step in ((law.cdf, a, hair), (law.sf, b, -hair)):
        slope = mpmath.sqrt(mpf(4) / 3) * 9 / (2 * mpmath.pi * mpmath.mpmathify(end / scale))
        assert_digits(tail(end + scale * step), slope * mpf("1e-300") * 2 / 3, 14)


def test_a_square_matrix_has_a_pole_at_zero():
    law = ee.MarchenkoPastur(1)
    assert law.pdf(0) == law.logpdf(0) == law.moment("-1/2") == mpmath.inf and law.mode() == 0
    assert law.pdf(np.array([-1.0, 0.0, 4.0])).tolist() == [0, np.inf, 0]
    assert_digits(law.ppf("1e-100"), (mpmath.pi * mpf("1e-100") / 2) ** 2, 14)


def test_a_tiny_ratio_gives_the_semicircle():
    law = ee.MarchenkoPastur("1e-200")
    assert_digits(law.cdf(1 + Fraction(1, 10**100)), stats.semicircular(scale=2).cdf(1), 14)
    assert_digits(law.entropy(), mpmath.log(2 * mpmath.pi * mpf("1e-100")) - 0.5, 14)


@pytest.mark.parametrize(("p", "n"), [(100, 300), (300, 100)])
def test_it_is_the_limit_of_the_non_zero_eigenvalues(p, n):
    law = ee.MarchenkoPastur(Fraction(p, n))
    # Eigenvalues are rigid: ten matrices come nearer than as many independent draws would.
    assert stats.kstest(simulated(ee.Wishart(p, n), 10).ravel() / n, law.cdf).pvalue > 0.99
    assert stats.kstest(law.rvs(300, rng=1), law.cdf).pvalue > 0.001


@pytest.mark.parametrize("kind", ["cdf", "sf", "pdf"])
@pytest.mark.parametrize(("ratio", "scale"), [(1, 1), ("1/4", "sqrt(2)"), (3, "1/2")])
def test_closed_forms_and_their_code(ratio, scale, kind):
    law, code = ee.MarchenkoPastur(ratio, scale), {}
    truth = getattr(law, kind)("1.3", dps=30)
    assert_digits(evaluate(law.closed_form(kind), "1.3", 40), truth, 29)
    exec(law.source(kind), code)
    assert_digits(code[kind](1.3), truth, 13)


def test_latex():
    assert ee.MarchenkoPastur("1/2").latex("sf", width="column").splitlines() == [
        r"\begin{align*}",
        r"1 - F(x) &= \frac{3}{\pi} \, \arctan \sqrt{\frac{\lambda_+ - x}{x - \lambda_-}} \\",
        r"  &\quad - \frac{1}{\pi} \, \arctan "
        r"\sqrt{\frac{\lambda_- (\lambda_+ - x)}{\lambda_+ (x - \lambda_-)}} \\",
        r"  &\quad - \frac{1}{\pi} \, \sqrt{(\lambda_+ - x) (x - \lambda_-)} \\",
        r"\lambda_- &= \frac{3}{2} - \sqrt{2} \\",
        r"\lambda_+ &= \sqrt{2} + \frac{3}{2}",
        r"\end{align*}",
    ]


@pytest.mark.parametrize("order", [20000, 20000.5])
def test_a_high_moment(order):
    law = ee.MarchenkoPastur("1/2")
    with mpmath.workdps(40):
        peak = 1.5 + mpmath.sqrt(2)
        cuts = [1.5 - mpmath.sqrt(2), *(peak * (1 - mpf(k) / 5000) for k in (20, 8, 3, 1, 0))]
        truth = mpmath.quad(
            lambda x: (x / peak) ** (order - 1) * mpmath.sqrt(abs(2 - (x - 1.5) ** 2)), cuts
        )
        assert_digits(law.moment(order), truth * peak ** (order - 1) / mpmath.pi, 14)
