"""Long, huge and near-singular parameters; format codes; locks."""

import copy
import decimal
import os
import pickle
import signal
import sys
import threading
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pandas as pd
import pytest

import exacteig as ee
from exacteig._numbers.precision import working_precision
from exacteig.verify import audit, table

from .helpers import assert_digits, fraction

HAIR = Fraction(1, 10**200)
UNIFORM, LAW = ee.Jacobi(1, 2, 2).largest, ee.Wishart(5, 10).largest


def two_quaternion_eigenvalues(n1, n2, lo, hi):
    """(a - b)^4 multiplied out, against the beta weight."""
    p, q = (2 * mpmath.mpmathify(n) - 2 for n in (n1, n2))

    def mass(lo, hi):
        m = [mpmath.betainc(p + k, q, lo, hi) for k in range(5)]
        return m[0] * m[4] - 4 * m[1] * m[3] + 3 * m[2] ** 2

    return mass(lo, hi) / mass(0, 1)


@pytest.mark.parametrize(
    ("n1", "n2"),
    [
        ("3/2", 1 + Fraction(1, 10**100)),
        (1 + Fraction(1, 10**100), "3/2"),
        ("3/2", Fraction(3, 2) + HAIR),
        (Fraction(5, 4) + HAIR, Fraction(5, 4) - HAIR),
        (1 + HAIR, 2 - HAIR),
        (1 + HAIR, Fraction(3, 2) - HAIR),
        ("3/2", 10**4),
    ],
    ids=range(7),
)
def test_on_and_beside_the_poles(n1, n2):
    ensemble = ee.Jacobi(2, n1, n2, beta=4)
    with mpmath.workdps(700):
        for lo, hi in [(0, 0.5), (2**-12, 1), (2**-12, 0.75)]:
            truth = two_quaternion_eigenvalues(n1, n2, lo, hi)
            low, high = ensemble.enclose("within", lo, hi, dps=15)
            assert low <= truth <= high
            assert_digits(ensemble.within(lo, hi, dps=60), truth, 59)
        step = mpmath.mpf(10) ** -30
        below, above = (two_quaternion_eigenvalues(n1, n2, 0, 2**-12 + d) for d in (-step, step))
        assert_digits(ensemble.largest.pdf(2**-12, dps=40), (above - below) / (2 * step), 39)


def test_the_value_beside_a_pole():
    law = ee.Jacobi(2, "1.5", 1 + Fraction(1, 10**100), beta=4).largest
    assert str(law.cdf("0.5")) == "7.98429688323079e-103"


@pytest.mark.parametrize(("hair", "digit"), [(HAIR, 3), (-HAIR, 2)])
def test_a_long_parameter_is_no_tie(hair, digit):
    scaled = ee.Jacobi(1, 2, 2, scale=1 + hair)
    inverse = ee.Jacobi(1, 2, 2, scale=4 / (1 + hair))
    power = ee.Jacobi(1, 2 - hair, 2)  # its cdf is x^(n1 / 2)
    assert str(ee.Wishart(1, Fraction(5, 2) + hair).largest.mean(dps=1)) == str(digit)
    assert str(ee.Wishart(1, Fraction(5, 4) + hair).largest.var(dps=1)) == str(digit)
    assert str(ee.GOE(1, scale=Fraction(5, 2) + hair).largest.std(dps=1)) == str(digit)
    for value in (
        scaled.largest.ppf("0.25", dps=1),
        inverse.largest.pdf(inverse.scale / 2, dps=1),
        inverse.largest.cdf(1, dps=1),
        inverse.within(1, 2, dps=1),
        power.largest.cdf("0.25", dps=1),
        ee.Jacobi(1, 2 + hair, 2).largest.ppf("0.25", dps=1),
    ):
        assert str(value) == f"0.{digit}"


def test_a_format_code_never_pads_with_zeros():
    value = LAW.cdf(20, dps=6)
    for code, dps in [(".12f", 12), (".11e", 12), (".9g", 9), (".7", 7), (">20.8%", 10)]:
        with pytest.warns(UserWarning, match=f"dps={dps}"):
            assert float(format(value, code).strip("% ")) == float(
                format(float(value), code).strip("% ")
            )
    with pytest.warns(UserWarning, match="dps=31"):
        assert f"{ee.Wishart(1, 1, scale='1.234e30').largest.mean(dps=2):f}" != "12" + "0" * 29
    assert (f"{value:.6f}", f"{value:e}", f"{LAW.cdf(0):.3f}") == (
        "0.402073",
        "4.02073e-1",
        "0.000",
    )


def test_a_format_code_rounds_once_whatever_the_decimal_context():
    above, below = UNIFORM.cdf(["0.1250001", "0.1349999"], dps=3)
    with decimal.localcontext(decimal.Context(1, decimal.ROUND_DOWN, traps=[decimal.Inexact])):
        assert f"{above:.2f} {below:.2f} {LAW.cdf(20):.4f}" == "0.13 0.13 0.4021"
    assert f"{pickle.loads(pickle.dumps(above)):.1e}" == "1.3e-1"


@pytest.mark.parametrize("beta", [1, 2])
def test_the_papers_matrix_prints_only_its_digits(beta):
    law = ee.Wishart(3, 4, beta).largest
    (coarse, _), (fine, _) = (law.chiani_matrix(5, dps=dps) for dps in (5, 30))
    for matrix in (coarse, copy.deepcopy(coarse), pickle.loads(pickle.dumps(coarse))):
        for key in [(0, 1), (1, 0)]:
            assert decimal.Decimal(str(matrix[key])) == decimal.Context(5).create_decimal(
                str(fine[key])
            )
            assert str(matrix[key]) in str(matrix) and str(matrix[key]) in repr(matrix)
    coarse[0, 1] = 7
    assert coarse[0, 1] == 7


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


def test_an_object_past_a_limit_can_be_copied():
    with ee.limits(degrees=None, exponent=None):
        law = ee.Wishart(1, 10**13).largest.approximation("gamma", a1="1e-1000001")
    assert copy.deepcopy(law) == pickle.loads(pickle.dumps(law)) == law


@pytest.mark.parametrize("bits", [1, 2, 3])
def test_the_lowest_precisions(bits):
    with mpmath.workprec(bits):
        (low, high), value = UNIFORM.enclose("cdf", "0.3"), UNIFORM.cdf("0.3")
    assert fraction(low) <= Fraction(3, 10) <= fraction(high) and str(value) == "0.3"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_fork_in_the_middle_of_another_threads_work(monkeypatch):
    inside, done, parent, before = threading.Event(), threading.Event(), os.getpid(), flint.ctx.prec
    create = ee.Ensemble.largest.func

    def slowly(ensemble):
        if os.getpid() == parent:
            with working_precision(999):
                inside.set()
                done.wait(60)
        return create(ensemble)

    monkeypatch.setattr(ee.Ensemble.largest, "func", slowly)
    thread = threading.Thread(target=lambda: ee.GOE(1).largest)
    thread.start()
    inside.wait(60)
    if not (child := os.fork()):
        signal.alarm(30)
        os._exit(int((ee.GOE(1).largest.cdf(0), flint.ctx.prec) != (0.5, before)))
    status = os.waitpid(child, 0)[1]
    done.set()
    thread.join()
    assert status == 0
