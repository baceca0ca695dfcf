"""What goes in, what comes out, and the rounding between."""

import copy
import math
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Context, Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exacteig as ee

from .helpers import DATA, KINDS, assert_digits, fraction

UNIFORM = ee.Jacobi(1, 2, 2).largest
LAW = ee.Wishart(5, 10).largest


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


@settings(max_examples=400)
@given(
    st.integers(1, 10**12 - 1), st.sampled_from([10**12, 2**40, 3**26, 10**340]), st.integers(1, 20)
)
def test_rounding_is_correct_in_print_and_in_binary(numerator, denominator, dps):
    x = Fraction(numerator, denominator)
    value, expected = UNIFORM.cdf(x, dps=dps), Context(dps).divide(numerator, denominator)
    assert Decimal(str(value)) == expected
    with mpmath.workdps(dps):
        assert +value == mpmath.fdiv(numerator, denominator)
    assert UNIFORM.cdf(np.array([x]))[0] == float(x)
    low, high = UNIFORM.enclose("cdf", x, dps=dps)
    assert Fraction(str(low)) <= fraction(low) <= x <= fraction(high) <= Fraction(str(high))


def test_the_stored_number_rounds_to_the_printed_digits():
    for x in range(10, 400):
        value = LAW.sf(x, dps=12)
        assert Decimal(mpmath.nstr(value, 12)) == Decimal(str(value))
    stored = fraction(value := UNIFORM.cdf(0.275, dps=2))
    assert Context(2).divide(stored.numerator, stored.denominator) == Decimal(str(value))


def test_ties_and_exact_zeros_end():
    assert [str(UNIFORM.cdf(x, dps=1)) for x in ("0.25", "0.35", "0.95")] == ["0.2", "0.4", "1"]
    assert str(UNIFORM.cdf(Fraction(1, 4) + Fraction(1, 10**900), dps=1)) == "0.3"
    assert str(UNIFORM.ppf("0.125", dps=2)) == "0.12"
    assert UNIFORM.cdf(np.array([Fraction(2**53 + 1, 2**54)]))[0] == 0.5
    assert ee.GOE(1).largest.ppf("0.5") == ee.GSE(1).smallest.median() == 0
    assert UNIFORM.logpdf("0.3") == ee.Jacobi(1, 1, 2).largest.logpdf("1/4") == 0
    assert ee.GOE(1).largest.mean() == ee.GUE(1).largest.kurtosis() == UNIFORM.skewness() == 0
    tiny = ee.GOE(1).largest.ppf(Fraction(1, 2) + Fraction(1, 10**300))
    assert_digits(tiny, math.sqrt(2 * math.pi) * 1e-300, 14)


def test_a_result_is_an_mpf_that_keeps_its_digits():
    value, text = (
        ee.Wishart(500, 500).largest.sf(6000, dps=30),
        "6.32556984241981296229485860796e-570",
    )
    assert isinstance(value, mpmath.mpf)
    for twin in (value, pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
        assert (twin, str(twin), f"{twin}", repr(twin)) == (value, text, text, f"mpf('{text}')")
    assert f"{value:.2e}" == "6.33e-570"
    assert type(value * 2) is mpmath.mpf
    assert len(str(UNIFORM.cdf("1/3", dps=5000))) == 5002
    negative = LAW.logcdf(3, dps=30)
    assert pickle.loads(pickle.dumps([negative, LAW.isf(0)])) == [negative, math.inf]


def test_dps_defaults_to_mpmaths():
    with mpmath.workdps(33):
        assert str(LAW.cdf(20)) == str(LAW.cdf(20, dps=33))


@pytest.mark.parametrize("law", [LAW, ee.TracyWidom(2)], ids=repr)
def test_containers(law):
    assert law.cdf([1, (2, "3")]) == [law.cdf(1), [law.cdf(2), law.cdf(3)]]
    grid = np.array([[1.0, 2], [3, np.nan]])
    floats, objects = law.cdf(grid), law.cdf(grid, dps=30)
    assert (floats.dtype, objects.dtype, floats.shape, objects.shape) == (
        float,
        object,
        (2, 2),
        (2, 2),
    )
    assert str(objects[0, 1]) == str(law.cdf(2, dps=30))
    np.testing.assert_allclose(floats, objects.astype(float), rtol=1e-14)
    assert law.cdf(pd.Series([2, 3], index=[7, 9])).tolist() == [floats[0, 1], floats[1, 0]]
    assert law.cdf(np.empty((0, 3))).shape == (0, 3)
    assert law.cdf(np.array(2.0)).shape == ()
    assert law.ppf(np.ma.array([0.5, 7], mask=[False, True])).mask.tolist() == [False, True]


def test_arrays_are_correctly_rounded_down_to_underflow():
    x = np.concatenate([np.linspace(0.5, 60, 40), np.linspace(1490, 1600, 40), [1e300]])
    for kind in ("cdf", "sf", "logcdf"):
        finer = getattr(LAW, kind)(x[:-1], dps=40)
        assert getattr(LAW, kind)(x)[:-1].tolist() == [float(fraction(v)) for v in finer]
    low, high = LAW.enclose("sf", x)
    assert (low <= LAW.sf(x, dps=30)).all() and (LAW.sf(x, dps=30) <= high).all()
    assert ee.GOE(3).within(np.array([[-1], [-2]]), np.array([1, 2, 3])).shape == (2, 3)


def test_bounds_on_a_probability_do_not_pass_one():
    assert LAW.enclose("cdf", 900)[1] == LAW.enclose("cdf", np.array(900))[1] == 1
    assert ee.GOE(2).enclose("within", -50, 50)[1] == 1 > LAW.enclose("cdf", 900)[0]


def test_a_negligible_tail_needs_no_full_pass():
    law = ee.Wishart(20_000, 20_000).largest
    with ee.limits(work=2):
        assert law.sf(40_000, dps=30) == 1
        assert ee.GOE(10**4).outside(-10, 10, dps=30) == 1
        assert ee.GOE(10**4).within(np.array([-10]), 10)[0] == 0
        assert ee.TracyWidom().approximation("gamma").sf(np.array([1e300]))[0] == 0
        assert law.cdf(np.array([1e-300, 40_000])).tolist() == [0, 0]
    assert ee.Wishart(2, 2).largest.cdf(np.array([1e-150]))[0] == pytest.approx(1e-300 / 6, abs=0)


@pytest.mark.parametrize("law", [LAW, UNIFORM, ee.GSE(2).smallest, ee.TracyWidom()], ids=repr)
def test_limits_at_the_ends(law):
    ends = [-math.inf, math.inf]
    assert (law.cdf(ends), law.sf(ends), law.pdf(ends)) == ([0, 1], [1, 0], [0, 0])
    assert (law.logcdf(ends), law.logpdf(ends)) == ([-math.inf, 0], [-math.inf] * 2)
    assert law.ppf([0, 1]) == law.isf([1, 0]) == list(law.support())
    assert law.cdf(["-1e400", "1e400"])[1] == law.sf("-1e400") == 1
    for kind in KINDS:
        for nan in (math.nan, "nan", Decimal("nan"), mpmath.nan, sympy.nan, np.float32("nan")):
            assert mpmath.isnan(getattr(law, kind)(nan))


@pytest.mark.parametrize(
    "value",
    [
        ee.Wishart(3, "4.5", 2, scale="1/3"),
        ee.GUE(4, scale=0.1).smallest,
        ee.Jacobi(2, 3, 9).largest.approximation("gamma", a1="1/4"),
        ee.TracyWidom(4, "rmtstat").approximation("gamma"),
    ],
    ids=repr,
)
def test_objects_are_values(value):
    for twin in (pickle.loads(pickle.dumps(value)), eval(repr(value), vars(ee))):
        assert (twin, hash(twin)) == (value, hash(value))
    assert value != LAW
    with pytest.raises(AttributeError, match="immutable"):
        value.beta = 2


def test_stored_pickles_open():
    law, approximation, value, infinite = pickle.loads(
        (DATA / "stored/objects-1.pickle").read_bytes()
    )
    assert law == ee.Wishart(3, "4.5", 2, scale="1/3").smallest
    assert approximation == ee.TracyWidom(4, "rmtstat").approximation("gamma")
    assert (str(value), infinite) == ("6.32556984241981296229485860796e-570", math.inf)


def test_stored_pickles_of_other_models_open():
    *laws, symbolic, logarithm = pickle.loads((DATA / "stored/objects-2.pickle").read_bytes())
    assert laws == [
        ee.Wishart(2, 3, 2, covariance=[[2, 1j], [-1j, 3]]).smallest,
        ee.MatrixF(4, 2, 27, noncentrality=15).largest,
        ee.GOE(5, scale="sqrt(2)").eigenvalue(2),
        ee.Wishart(3, 8).largest_over_trace,
    ]
    assert repr(symbolic) == "Wishart(2, n).largest" and abs(logarithm + 2) < 1e-15


def test_precision_is_left_alone_and_threads_agree():
    laws = [LAW, ee.GOE(9).largest, ee.TracyWidom(1)]
    jobs = [(law, dps, None) for law in laws for dps in range(5, 45, 4)]
    jobs += [(LAW, dps, "chiani") for dps in range(5, 45, 4)]

    def run(job):
        return str(job[0].ppf("0.3", dps=job[1], method=job[2]))

    before, interval = (mpmath.mp.prec, flint.ctx.prec), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            threaded = list(pool.map(run, jobs))
    finally:
        sys.setswitchinterval(interval)
    assert threaded == list(map(run, jobs))
    with pytest.raises(ee.LimitError), ee.limits(work=1e-9):
        LAW.cdf(3)
    assert (mpmath.mp.prec, flint.ctx.prec) == before
