"""The limit laws as citizens: arguments, names, pickles, tables and audits."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

import exacteig as ee
from exacteig._law_names import law_text, parse_law
from exacteig.verify import audit

from ..helpers import DATA

NAMED = {
    "tw:1 statistic=3": ee.TracyWidom(1, j=3),
    "tw:4 scaling=rmtstat statistic=2": ee.TracyWidom(4, "rmtstat", j=2),
    "tw:2 spikes=-1/3,0": ee.TracyWidom(2, spikes=[0, np.inf, "-1/3"]),
    "tw:1 spikes=0 statistic=2": ee.TracyWidom(j=2, spikes=0),
    "hard-edge:0": ee.HardEdge(0),
    "hard-edge:-1/3 beta=4 statistic=2": ee.HardEdge("-1/3", 4, 2),
    "mp:1/3": ee.MarchenkoPastur(Fraction(1, 3)),
    "mp:2 scale=sqrt(2)": ee.MarchenkoPastur(2, "sqrt(2)"),
    "wishart:9x9 smallest approximation=hard-edge a1=0": ee.Wishart(9, 9).smallest.approximation(
        "hard-edge", a1=0
    ),
    "wishart:3x4 beta=2 statistic=any": ee.Wishart(3, 4, 2).any_eigenvalue,
    "goe:9 mean=2 statistic=2 approximation=tracy-widom": (
        ee.GOE(9, mean=2).eigenvalue(2).approximation("tracy-widom")
    ),
}


@pytest.mark.parametrize(("name", "law"), NAMED.items(), ids=list(NAMED))
def test_names_reprs_and_pickles(name, law):
    assert law_text(law) == name and parse_law(name) == law
    assert eval(repr(law), vars(ee)) == pickle.loads(pickle.dumps(law)) == law


def test_stored_pickles_open():
    assert pickle.loads((DATA / "stored" / "limits-1.pickle").read_bytes()) == NAMED


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("TracyWidom(j=0)", "j must be 1 for the extreme eigenvalue"),
        ("HardEdge(1, j=-1)", "j must be 1 for the extreme eigenvalue"),
        ("TracyWidom(j=1.5)", "j must be a whole number"),
        ("TracyWidom(4, spikes=[0])", "offered for beta 1 and 2"),
        ("TracyWidom(spikes=['-inf'])", "a number, or inf for none"),
        ("TracyWidom(spikes=[float('nan')])", "a number, or inf for none"),
        ("TracyWidom(spikes=[[0, 1], [1, 0]])", "not a matrix"),
        ("TracyWidom(j=3).approximation('gamma')", "no gamma approximation"),
        ("TracyWidom(j=3).enclose('cdf', 0)", "no proven enclosure"),
        ("HardEdge(-1)", "any number above -1"),
        ("HardEdge(1, 3)", "beta"),
        ("HardEdge(1).approximation('gamma')", "has no approximation"),
        ("MarchenkoPastur(0)", "any positive number"),
        ("MarchenkoPastur(1, -1)", "scale"),
        ("Wishart(9, 9).smallest.approximation('tracy-widom')", '"hard-edge" is'),
        ("GOE(9).smallest.approximation('hard-edge')", "lowest eigenvalues of a white"),
        ("Wishart(5, 5).largest.approximation('hard-edge')", "such as its smallest"),
        ("Wishart(1, '1/2').largest.approximation('gamma')", "its default is not"),
        ("Wishart(2, 2).smallest.approximation('hard-edge', a1=-9)", "greater than -4"),
        ("Wishart(3, 9, covariance=[1, 2, 3]).largest.approximation('tracy-widom')", "be equal"),
        ("Wishart(3, 9, covariance=[1, 1, 3]).smallest.approximation('tracy-widom')", "upper end"),
        ("Wishart(3, 9, noncentrality=1).largest.approximation('tracy-widom')", "no approximation"),
        ("parse_law('tw:1 statistic=-2')", "must be a rank"),
        ("parse_law('mp:1 statistic=2')", "applies to a finite ensemble"),
        ("parse_law('hard-edge:1 spikes=0')", "spikes does not apply"),
        ("parse_law('hard-edge:1 scale=2')", "scale does not apply"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        eval(call, {**vars(ee), "parse_law": parse_law})


WIDE, HARD = ee.MarchenkoPastur(4), ee.HardEdge(3)


@pytest.mark.parametrize(
    ("law", "kind", "function", "hint"),
    [
        (HARD, "cdf", lambda x: HARD.cdf(x / 4), "4p times"),
        (HARD, "cdf", ee.HardEdge(7).cdf, "HardEdge(7, beta=1)"),
        (WIDE, "cdf", lambda x: 0.75 + WIDE.cdf(x) / 4, "atom of 0.75"),
        (ee.MarchenkoPastur("1/4"), "logsf", lambda x: WIDE.logsf(x) - np.log(4), "inverse ratio"),
        (WIDE, "pdf", lambda x: WIDE.pdf(x) / 4, "atom of 0.75"),
        (WIDE, "isf", lambda q: WIDE.isf(min(4 * q, 1)) * (q < 0.25), "atom of 0.75"),
        (WIDE, "ppf", ee.MarchenkoPastur("1/4").ppf, "the inverse ratio"),
        (ee.TracyWidom(2, spikes=1), "sf", ee.TracyWidom(2, spikes=-1).sf, "spikes=[-1]"),
    ],
)
def test_audit_names_the_usual_mix_ups(law, kind, function, hint):
    points = None if isinstance(law, ee.MarchenkoPastur) else [2, 5]
    assert hint in audit(lambda x: float(function(x)), law, kind, points=points).convention


def test_a_spike_far_above_the_threshold_gets_a_warning():
    with pytest.warns(UserWarning, match="far above the threshold"):
        ee.Wishart(100, 200, covariance=[10] + [1] * 99).largest.approximation("tracy-widom")
