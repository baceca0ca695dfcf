"""Input is read exactly, however long it is."""

import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy

import exacteig as ee
from exacteig.verify import audit, table

from ..examples import LAW, UNIFORM
from ..helpers import fraction


def test_integers_never_pass_through_floats():
    law, big = ee.Jacobi(1, 2, 2, scale=2**60).largest, 2**60 - 1
    for given in (
        pd.Series([big, None], dtype="Int64"),
        pd.array([big, None], dtype="UInt64"),
        pd.DataFrame({"a": [big], "b": [np.nan]}),
    ):
        first, second = law.sf(given).ravel()
        assert first == 2.0**-60 and np.isnan(second)
    assert table(law, "sf", pd.Series([big, None], dtype="Int64"), dps=3).rows[0][1] == str(big)


def test_long_text_is_parsed():
    # With quadratic work these would take hours.
    top, bottom = "1" * 900_000, "3" * 900_000
    assert str(ee.Jacobi(1, 2, 2, scale=f"{top}/{bottom}7").largest.mean(dps=3)) == "0.0167"
    with pytest.raises(ValueError, match="must be a number"):
        LAW.cdf(top + "x")


@pytest.mark.parametrize("scale", ["1e5000", "1e-5000", "7" * 5000 + "/3"], ids=range(3))
@pytest.mark.filterwarnings("ignore:a factor that cannot be broken")
def test_nothing_stops_at_4300_digits(scale, run):
    assert getattr(sys, "get_int_max_str_digits", lambda: 4300)() == 4300
    law = ee.Wishart(1, 4, scale=scale).largest
    assert eval(repr(law), vars(ee)) == law == pickle.loads(pickle.dumps(law, 2))
    mixture = law.gamma_mixture()
    texts = [law.latex(), law.source("cdf", "mathematica"), repr(law.expansion()), repr(mixture)]
    assert all(len(text) > 5000 for text in [*texts, mixture.latex(), repr(mixture.terms)])
    assert "wishart:1x4 scale=" in table(law, "cdf", [1], dps=3).text()
    assert "Wishart(1, 4, scale=" in str(audit(abs, law, points=[1]))
    for command in ("formula", "mixture", "stats --exact"):
        assert run(f"{command} wishart:1x4 --scale {scale} --json")[0] == 0
    with pytest.raises(ValueError, match="n must be"):
        ee.Wishart(3, 1 + 1 / Fraction(law.ensemble.scale) / 10**6000)


@pytest.mark.parametrize(
    ("given_value", "exact"),
    [
        ("0.1", Fraction(1, 10)),
        (" +1/3 ", Fraction(1, 3)),
        (".5E-400", Fraction(5, 10**401)),
        (0.1, Fraction(0.1)),
        (Decimal("0.1"), Fraction(1, 10)),
        (Fraction(2, 7), Fraction(2, 7)),
        (mpmath.mpf(0.1), Fraction(0.1)),
        (mpmath.mpf((2**200 - 1, -201), prec=200), Fraction(2**200 - 1, 2**201)),
        (sympy.Rational(2, 7), Fraction(2, 7)),
        (sympy.Float(0.1), Fraction(0.1)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.float64(0.1), Fraction(0.1)),
        (np.longdouble(0.25), Fraction(1, 4)),
        (np.int8(1), Fraction(1)),
        pytest.param("0." + "3" * 5000, Fraction(1, 3), id="5000 digits"),
    ],
)
def test_input_is_exact(given_value, exact):
    assert abs(fraction(UNIFORM.cdf(given_value, dps=80)) / exact - 1) < Fraction(1, 10**80)


def test_negative_input_keeps_its_sign():
    law = ee.GOE(2).largest
    for x in (mpmath.mpf(-1.5), sympy.Float(-1.5), Decimal("-1.5"), "-3/2", "\N{MINUS SIGN}1.5"):
        assert law.cdf(x) == law.cdf(-1.5) < 0.01
