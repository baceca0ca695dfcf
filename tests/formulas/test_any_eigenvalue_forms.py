"""Closed forms of an eigenvalue picked at random."""

from fractions import Fraction

import pytest
import sympy

import exacteig as ee

from ..helpers import GAUSSIAN, X, assert_digits
from .helpers import FORM_KINDS, m, n, s, value_of


def assert_forms(law, reference, compact=False, **symbols):
    for kind in FORM_KINDS:
        value = value_of(law.any_eigenvalue.closed_form(kind, compact=compact), "0.6", **symbols)
        assert_digits(value, getattr(reference.any_eigenvalue, kind)("0.6", dps=30), 29)


@pytest.mark.parametrize("beta", [1, 2, 4])
@pytest.mark.parametrize("p", [2, 3])
def test_forms_have_the_values(p, beta):
    for ensemble in (GAUSSIAN[beta](p), ee.Wishart(p, p, beta), ee.Jacobi(p + 1, p, p + 1, beta)):
        assert_forms(ensemble, ensemble)
    assert_forms(ee.Wishart(p, n, beta), ee.Wishart(p, "2.5", beta), n="2.5")
    assert_forms(ee.MatrixF(p, n, m, beta), ee.MatrixF(p, 5, "3.5", beta), n=5, m="3.5")


def test_compact_forms_and_covariances():
    assert_forms(ee.Wishart(5, "4.25"), ee.Wishart(5, "4.25"), compact=True)
    for columns in (2, 4):
        general, numeric = (ee.Wishart(3, columns, 2, covariance=[v, 1, 1]) for v in (s, 3))
        assert_forms(general, numeric, s=3)


def test_the_smallest_channel():
    law = ee.Wishart(2, 2, 2).any_eigenvalue
    assert sympy.expand(2 * law.closed_form("pdf") * sympy.exp(X)) == X**2 - 2 * X + 2
    assert [tuple(term) for term in law.gamma_mixture().terms] == [(1, 1, 1), (-1, 2, 1), (1, 3, 1)]
    assert law.asymptotic("cdf", at=0, terms=2) == X - X**2
    assert law.asymptotic("pdf", at="inf") == X**2 * sympy.exp(-X) / 2


def test_a_leading_term_needs_no_closed_form():
    law, x = ee.Wishart(20, "22.5").any_eigenvalue, Fraction(1, 10**30)
    assert_digits(value_of(law.asymptotic("cdf", at=0).doit(), x), law.cdf(x, dps=20), 19)
