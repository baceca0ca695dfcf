"""The hard edge: its two engines against each other, Bessel's kernel, and finite matrices."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import fmpq
from scipy import special

import exacteig as ee
from exacteig._engines.bessel import BesselLaw
from exacteig._models.limit_laws import hard_edge_on_a_contour
from exacteig._variables.limit import BesselEdge

from ..helpers import assert_digits


@pytest.mark.parametrize("beta", [1, 2])
@pytest.mark.parametrize(("a", "t"), [(0, 1), (2, 5), (4, 20), (150, 6000)])
def test_against_gausss_rule_on_bessels_kernel(a, t, beta):
    nodes, weights = np.polynomial.legendre.leggauss(120)
    x, roots = t**0.5 * (nodes + 1), np.sqrt(t**0.5 * weights)
    kernel = roots[:, None] * special.jv(a, np.sqrt(np.outer(x, x))) * roots / 2
    truth = np.prod(1 - np.linalg.eigvalsh(kernel) ** beta)
    assert_digits(ee.HardEdge(a, beta).sf(t), truth, 11)


@pytest.mark.parametrize(
    ("a", "beta", "j", "t"),
    [(fmpq(1, 2), 1, 3, 10), (7, 1, 2, 40), (0, 2, 2, 5), (fmpq(-9, 10), 4, 1, 1), (1, 4, 2, 9)],
)
def test_the_two_engines_agree(a, beta, j, t):
    variable = BesselEdge(fmpq(a), beta, j)
    series, contour = (
        law.accurate_values(fmpq(t), 40, "cdf", "sf", "pdf")
        for law in (BesselLaw(variable), hard_edge_on_a_contour(variable))
    )
    assert all(one.overlaps(other) for one, other in zip(series, contour, strict=True))


@pytest.mark.parametrize("t", ["1e-300", "1e-5", "3", "150"])
@pytest.mark.parametrize(
    ("a", "beta", "log_sf"),
    [
        (0, 1, lambda t: -t / 2 - mpmath.sqrt(t)),
        (1, 1, lambda t: -t / 2),
        (0, 2, lambda t: -t),
        (1, 2, lambda t: -t + mpmath.log(mpmath.besseli(0, 2 * mpmath.sqrt(t)))),
        ("-1/2", 4, lambda t: -2 * t),
    ],
)
def test_elementary_laws(a, beta, log_sf, t):
    with mpmath.workdps(700):
        assert_digits(ee.HardEdge(a, beta).logsf(t, dps=25), log_sf(mpmath.mpf(t)), 24)


@pytest.mark.parametrize("beta", [1, 2, 4])
@pytest.mark.parametrize("j", [1, 2])
@pytest.mark.parametrize("a", [Fraction(-999, 1000), Fraction(5, 2)])
def test_finite_laws_converge_like_the_square_of_the_size(a, j, beta):
    errors = []
    for p in (1000, 4000):
        law = ee.Wishart(p, p + a, beta, scale=p).eigenvalue(-j)
        errors.append(law.sf(j * j, dps=22) - law.approximation("hard-edge").sf(j * j, dps=22))
    assert 15 < errors[0] / errors[1] < 17


def test_moments_and_the_mode():
    # The square root of the real law at a = 0 has the sf exp(-s^2/2 - s).
    root_mean = mpmath.sqrt(mpmath.pi * mpmath.e / 2) * mpmath.erfc(mpmath.sqrt(0.5))
    assert_digits(ee.HardEdge(0).moment("1/2", dps=8), root_mean, 7)
    assert ee.HardEdge(0).moment("-1/2") == ee.HardEdge(0).pdf(0) == mpmath.inf
    assert ee.HardEdge("-1/2", 4).stats("mvsk") == (0.5, 0.25, 2, 6)
    assert ee.HardEdge(0).mode() == ee.HardEdge(1).mode(dps=3) == 0 and ee.HardEdge(1).pdf(0) == 0.5


def test_a_tail_beyond_reach_is_settled_or_refused():
    assert ee.HardEdge(2).cdf("1e300", dps=5) == 1
    with pytest.raises(ee.LimitError, match="work"):
        ee.HardEdge(2).sf("1e300")


def test_an_irrational_scale():
    law = ee.Wishart(3, 3, 2, scale="pi").smallest.approximation("hard-edge")
    assert_digits(law.sf(1), mpmath.exp(-3 / mpmath.pi), 14)


def test_a_huge_excess_gives_tracy_widom():
    a, s = mpmath.mpf(10) ** 12, -1
    with mpmath.workdps(30):
        t = (a - s * mpmath.cbrt(a / 2)) ** 2 / 4
    assert_digits(ee.HardEdge(a, 2).sf(t), ee.TracyWidom(2).cdf(s), 7)
