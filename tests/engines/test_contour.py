"""The contour against stored values, the proven engines and simulation."""

import pickle
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from flint import arb, fmpq
from scipy import stats

import exacteig as ee
from exacteig._engines.contour import placement, runs
from exacteig._engines.contour.arithmetic import BALLS
from exacteig._engines.contour.corners import is_rare_in_a_corner
from exacteig._engines.contour.edges import wishart_edge
from exacteig._engines.contour.law import ContourLaw
from exacteig._engines.contour.rho import BallLocal, FloatLocal, Nodes
from exacteig._laws.law import Values
from exacteig._numbers.precision import working_precision

from ..helpers import assert_digits, reference, simulated

MANY = ee.Wishart(30, 60, covariance=range(1, 31))


def stored_law(row):
    p, *degrees = map(Fraction, row["size"].split("x"))
    formula = compile(row["values"], "values", "eval")
    rows = range(1, int(p) + 1)
    values = None if row["values"] == "1" else [eval(formula, {"i": Fraction(i)}) for i in rows]
    if row["law"] == "tw":
        return ee.TracyWidom(j=int(row["j"]), spikes=values)
    if row["law"] == "hard-edge":
        return ee.HardEdge(p, j=int(row["j"]))
    if row["law"] == "goe":
        return ee.GOE(p, mean=values).eigenvalue(int(row["j"]))
    family = {"wishart": ee.Wishart, "jacobi": ee.Jacobi}[row["law"]]
    return family(p, *degrees, covariance=values).eigenvalue(int(row["j"]))


@pytest.mark.parametrize("row", reference("contour"), ids=lambda row: "-".join([*row.values()][:5]))
def test_stored_values(row):
    tail = min(("cdf", "sf"), key=lambda kind: float(row[kind]))
    assert_digits(getattr(stored_law(row), tail)(row["x"], dps=16), row[tail], 15)


# Each end of each family, both betas, odd and even ranks, and sizes that strain the paths.
PROVEN = [
    ("Wishart(500, 500).largest", "0.3"),
    ("Wishart(500, 500, 2).largest", "1e-12"),
    ("Wishart(500, 500).eigenvalue(2)", "0.5"),
    ("Wishart(500, 500).eigenvalue(5)", "0.9"),
    ("Wishart(300, 400, 2).eigenvalue(3)", "0.1"),
    ("Wishart(40, 40).smallest", "0.5"),
    ("Wishart(40, '40.5', 2).eigenvalue(-2)", "0.2"),
    ("Wishart(4000, 50).smallest", "0.7"),
    ("Wishart(3, 10**7).largest", "0.5"),
    ("Wishart(1, 1).largest", "0.8"),
    ("Wishart(1, '0.6', 2).largest", "0.8"),
    ("Wishart(7, 2, covariance=[5, 2] + [1] * 5).largest", "0.6"),
    ("Wishart(3, 8, covariance=[1, '1.000000000001', 2]).largest", "0.99"),
    ("Wishart(3, 6, 2, covariance=[1, 2, 10**12]).largest", "0.5"),
    ("Wishart(3, 6, 2, covariance=[1, 2, 10**12]).smallest", "0.5"),
    ("Wishart(5, 9, 2, covariance=[1, 2, 3, 4, 5]).eigenvalue(2)", "0.5"),
    ("Wishart(2, 5, covariance=[[2, 1], [1, 1]], scale='sqrt(2)').largest", "0.7"),
    ("Jacobi(20, 50, 70).largest", "0.5"),
    ("Jacobi(20, 50, 70, 2).smallest", "0.01"),
    ("Jacobi(480, 481, 481, 2).eigenvalue(2)", "0.01"),
    ("Jacobi(20, 8, 70).eigenvalue(-2)", "0.5"),
    ("Jacobi(3, 5, 9, covariance=[1, 2, 7]).largest", "0.9"),
    ("MatrixF(12, 20, 9, scale=3).largest", "0.9"),
    ("MatrixF(4, 6, 12, 2, covariance=[1, 1, 2, 7]).largest", "0.5"),
    ("GOE(50).largest", "0.5"),
    ("GOE(1).largest", "0.9"),
    ("GUE(30).eigenvalue(-2)", "0.5"),
]


@pytest.mark.parametrize(("text", "q"), PROVEN)
def test_against_the_proven_engines(text, q):
    law = eval(text, vars(ee))
    x = law.ppf(q, dps=10, method="ladder")
    for kind in ("pdf", "cdf", "sf"):
        found, truth = (getattr(law, kind)(x, dps=8, method=m) for m in ("contour", "ladder"))
        assert found == truth


@pytest.mark.parametrize(
    ("text", "kind", "x"),
    [
        ("Wishart(500, 500).largest", "sf", "8200"),
        ("Wishart(5, 10).largest", "sf", "1e40"),
        ("Wishart(5, 10).largest", "logcdf", "5000"),
        ("Wishart(5, 10).largest", "pdf", "1e6"),
        ("Wishart(50, 60).eigenvalue(3)", "sf", "3000"),
        ("Wishart(50, 60, 2).eigenvalue(2)", "sf", "3000"),
        ("Wishart(1000, 1000).smallest", "cdf", "1e-21"),
        ("Wishart(1000, 1000).smallest", "cdf", "1e-2000"),
        ("Wishart(1000, 1000, 2).smallest", "cdf", "1e-33"),
        ("MatrixF(40, 50, 40, 2).largest", "sf", "1e33"),
        ("Wishart(20, 100).smallest", "cdf", "1e-400"),
        ("MatrixF(10, 10, 200).largest", "sf", "1e400"),
        ("GOE(50).largest", "sf", "1e30"),
        ("Wishart(500, 500).largest", "cdf", "1820"),
        ("Wishart(5, 10).largest", "cdf", "4"),
    ],
)
def test_both_tails_keep_their_digits(text, kind, x):
    function = getattr(eval(text, vars(ee)), kind)
    assert function(x, dps=10, method="contour") == function(x, dps=10, method="ladder")


def test_many_digits():
    law = ee.Wishart(200, 300).largest
    assert law.cdf(980, dps=45, method="contour") == law.cdf(980, dps=45, method="ladder")


@pytest.mark.parametrize(
    ("text", "kind", "q", "dps"),
    [
        ("Wishart(200, 300).largest", "isf", "0.05", 15),
        ("Wishart(200, 300).largest", "isf", "1e-1000", 15),
        ("Wishart(200, 300).largest", "ppf", "0.5", 28),
        ("Wishart(200, 300, 2).largest", "ppf", "1e-15", 6),
        ("Wishart(10**4, 10**5).eigenvalue(-2)", "ppf", "0.3", 15),
        ("MatrixF(10, 20, 30).largest", "isf", "1e-6", 15),
        ("GUE(20).smallest", "ppf", "0.1", 15),
    ],
)
def test_quantiles(text, kind, q, dps):
    function = getattr(eval(text, vars(ee)), kind)
    assert function(q, dps=dps, method="contour") == function(q, dps=dps, method="ladder")


@pytest.mark.parametrize(
    ("ensemble", "j"),
    [
        (ee.Wishart(9, 5, covariance=range(1, 10)), 2),
        (ee.Wishart(4, "6.5", covariance=[1, 2, 3, 5]), -1),
        (ee.Wishart(6, 2, 2, covariance=range(1, 7)), -1),
        (ee.Jacobi(5, 9, 12, covariance=[1, 2, 3, 5, 8]), -2),
        (ee.MatrixF(5, 9, 12, 2, covariance=[1, 2, 3, 5, 8]), -1),
    ],
    ids=str,
)
def test_what_no_other_engine_reaches_against_simulation(ensemble, j):
    draws = simulated(ensemble, 20_000)[:, j - (j > 0)]
    for x in np.quantile(draws, [0.2, 0.9]).round(4):
        chance = float(ensemble.eigenvalue(j).cdf(str(x), dps=4))
        assert stats.binomtest(int((draws <= x).sum()), len(draws), chance).pvalue > 1e-4


@pytest.mark.parametrize("beta", [1, 2])
@pytest.mark.parametrize(
    "variances",
    [
        [Fraction(1000 ** (i % 3)) + Fraction(i, 999) for i in range(40)],
        [Fraction(10**400), *map(Fraction, range(1, 30))],
    ],
    ids=["clusters", "huge"],
)
def test_closed_forms_at_special_degrees(variances, beta):
    """At n = p + 2 - beta the density has no power of t, and a shift of the matrix gives the sf."""
    p, x = len(variances), Fraction(1, 200)
    ratios = [fmpq(*(x / s).as_integer_ratio()) for s in variances]
    with working_precision(100):
        wishart = (-arb(sum(ratios)) * beta / 2).exp()
        ratio = (-sum(arb(each).log1p() for each in ratios) * 25 * beta).exp()
    for ensemble, truth in [
        (ee.Wishart(p, p + 2 - beta, beta, covariance=variances), wishart),
        (ee.MatrixF(p, p + 2 - beta, 50, beta, covariance=variances), ratio),
    ]:
        found = ensemble.smallest.sf(x, dps=9, method="contour")
        assert_digits(found, truth.str(20, radius=False), 8)


def test_a_flat_point_of_rho_is_no_obstacle():
    # At few bits, the curvature at this saddle is a ball round zero. The sf is 1 / (1 + x).
    assert str(ee.MatrixF(1, 1, 1, 2).largest.sf("2.3333", dps=2, method="contour")) == "0.30"


def test_a_dense_matrix_is_taken_exactly():
    # The rows of this reflection are orthonormal in exact arithmetic.
    v = np.array([Fraction(i % 5 + 1) for i in range(30)])
    Q = np.eye(30, dtype=int) - 2 * np.outer(v, v) / (v @ v)
    dense = ee.Wishart(30, 60, covariance=(Q * np.arange(1, 31)) @ Q.T)
    assert_digits(dense.largest.cdf(3300, dps=16), "0.75012395738114944", 15)
    rounded = ee.Wishart(30, 60, covariance=np.array(dense.covariance, dtype=float))
    assert_digits(rounded.smallest.cdf(30), "0.71715624968388328", 13)


def test_a_coarse_rule_is_not_believed(monkeypatch):
    """Rules with a quarter of the digits give smooth, wrong values, which the second run shows."""
    paths = placement.Placement.paths
    monkeypatch.setattr(placement.Placement, "paths", lambda self, depth: paths(self, depth / 4))
    law = ee.Wishart(200, 300).largest
    assert law.cdf(980, dps=8, method="contour") == law.cdf(980, dps=8, method="ladder")


@pytest.mark.parametrize(
    ("text", "x", "bits"),
    [
        ("Wishart(1000, 2003).smallest", "203.57655482947534859", 24),
        ("Jacobi(2, 1, 4).smallest", "0.033617470218454033993", 36),
        ("Wishart(5, 2).largest", "7.07", 26),
    ],
)
def test_a_ball_holds_the_truth_where_the_runs_err_much_alike(text, x, bits):
    law = eval(text, vars(ee))
    with working_precision(bits):
        found = law._engines.by_method("contour").values(fmpq(*Fraction(x).as_integer_ratio()))
    for kind in ("cdf", "sf", "pdf"):
        assert found.of(kind).overlaps(arb(str(getattr(law, kind)(x, method="ladder"))))


def test_noise_that_agrees_by_chance_gives_no_logarithm(monkeypatch):
    run, noise = ContourLaw._run, [[Values(*[arb(each)] * 3) for each in ("1e-300", "1.002e-300")]]
    monkeypatch.setattr(ContourLaw, "_run", lambda *a, **k: noise.pop() if noise else run(*a, **k))
    law = ee.Wishart(200, 300).largest
    assert law.logpdf(980, dps=1, method="contour") == law.logpdf(980, dps=1, method="ladder")


def test_the_two_runs_share_no_node(monkeypatch):
    rules, rule = [], runs.Rule
    monkeypatch.setattr(runs, "Rule", lambda *given: rules.append(rule(*given)) or rules[-1])
    ee.Wishart(200, 300).largest.cdf(980, dps=8, method="contour")
    for path in ("u", "z", "gamma"):
        first, second = ({complex(u) for u in getattr(each, path).offset} for each in rules)
        assert not first & second
        assert abs(np.angle(max(first, key=abs)) - np.angle(max(second, key=abs))) > 1e-4


def test_the_product_keeps_its_branch():
    """Blocks of factors are multiplied out, and their angles add up to many turns."""
    variances = tuple((fmpq(100 + i), 1 + i % 2) for i in range(130))
    offsets = np.array([3 + 0.5j, 8 + 0.1j, 5 - 2j, -4 + 1j])
    with working_precision(200):
        rho = wishart_edge(1, fmpq(7), variances, True).rho(fmpq(2500))
        nodes = Nodes(BALLS.array(offsets), offsets)
        found = BallLocal(rho, arb(5)).log(nodes)
        expected = FloatLocal(rho, arb(5), arb(1), rho.spread.rounded).log(Nodes(offsets, offsets))
    assert np.abs(expected.imag).max() > 100
    np.testing.assert_allclose([complex(each) for each in found], expected, rtol=1e-12)


@pytest.fixture
def contour_passes(monkeypatch):
    passes, values_for = [], ContourLaw.values_for
    monkeypatch.setattr(
        ContourLaw, "values_for", lambda *given: passes.append(given) or values_for(*given)
    )
    return passes


@pytest.mark.parametrize(
    ("call", "is_contour"),
    [
        ("Wishart(3, 5, covariance=[1, 2, 3]).largest.cdf(20)", False),
        ("Wishart(5000, 5000).largest.cdf(20000)", False),
        ("Wishart(14, 20, covariance=range(1, 15)).largest.cdf(500, dps=5)", True),
        ("Wishart(3, 5, covariance=[1, 2, 3]).largest.sf(10**5, dps=5)", True),
        ("Wishart(10**6, 10**6).largest.cdf(4 * 10**6, dps=5)", True),
        ("Wishart(200, 300, 2, covariance=range(1, 201)).largest.cdf(120000, dps=5)", True),
    ],
)
def test_the_quicker_engine_serves(call, is_contour, contour_passes):
    assert eval(call, vars(ee)) > 0
    assert bool(contour_passes) == is_contour


def test_bounds_are_always_the_proven_engines(contour_passes):
    ensemble = ee.Wishart(14, 20, covariance=range(1, 15))
    with ee.limits(work=5):
        assert 0 < ensemble.within(0, 500, dps=5) < 1
        contour_passes.clear()
        for call in (
            lambda: ensemble.largest.enclose("cdf", 500),
            lambda: ensemble.largest.enclose("mean"),
            lambda: ensemble.largest.cdf(500, method="ladder"),
            lambda: ensemble.enclose("within", 0, 500),
        ):
            with pytest.raises(ee.LimitError):
                call()
    assert not contour_passes


def test_a_tail_that_cannot_show_is_not_computed():
    assert MANY.largest.sf(100, dps=3) == 1


def test_a_corner_settles_a_far_inner_tail_without_a_contour(contour_passes):
    assert ee.Wishart(3, 10, covariance=[1, 2, 3]).smallest.cdf(120) == 1
    assert MANY.smallest.cdf(10**500) == MANY.smallest.cdf(250) == MANY.eigenvalue(2).sf(10) == 1
    assert ee.Jacobi(5, 9, 40, covariance=[1, 2, 3, 5, 8]).eigenvalue(-2).cdf("0.999") == 1
    assert not contour_passes


@pytest.mark.parametrize(
    ("ensemble", "j", "x"),
    [
        (ee.Wishart(4, 6, 2, covariance=[1, 2, 2, 3]), -1, fmpq(40)),
        (ee.Wishart(4, 4, 2, covariance=[1, 2, 9, 50]), -1, fmpq(90)),
        (ee.Wishart(4, 6, 2, covariance=[1, 2, 2, 3]), -2, fmpq(60)),
        (ee.Wishart(4, 6, 2, covariance=[1, 2, 2, 3]), 2, fmpq(1, 2)),
        (ee.Jacobi(3, 5, 9, covariance=[4, 5, 7]), 1, fmpq(1, 20)),
    ],
)
def test_the_bound_from_a_corner_is_true_and_of_use(ensemble, j, x):
    law = ensemble.eigenvalue(j)
    bits = -np.log2(float((law.cdf if j > 0 else law.sf)(str(x), method="ladder")))
    is_rare = partial(is_rare_in_a_corner, law._subject.model.alternative, j > 0, abs(j), x)
    assert is_rare(int(bits / 2)) and not is_rare(int(bits) + 1)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("MANY.smallest.enclose('cdf', 30)", ee.UnsupportedError, "no proven enclosure"),
        ("MANY.enclose('within', 30, 'inf')", ee.UnsupportedError, "no proven enclosure"),
        ("MANY.smallest.cdf(30, method='ladder')", ee.UnsupportedError, "'contour' only"),
        ("GSE(3).largest.cdf(1, method='contour')", ee.UnsupportedError, "quaternion"),
        (
            "Wishart(2, 3, noncentrality=1).largest.cdf(1, method='contour')",
            ee.UnsupportedError,
            "noncentral",
        ),
        ("Wishart(3, 4).largest_over_trace.cdf(1, method='contour')", ee.UnsupportedError, "ratio"),
        ("MANY.largest.ppf('1e-50000')", ee.LimitError, "deep in a costly tail"),
        ("MANY.largest.cdf(1)", ee.LimitError, "deep in the tail"),
        ("Wishart(10**6, 10**6).largest.cdf(10**6, method='contour')", ee.LimitError, "deep in"),
        (
            "Wishart(100, 500, covariance=[30] + [1] * 99).eigenvalue(2).cdf(1050)",
            ee.LimitError,
            "strong spikes",
        ),
        (
            "Wishart(100, 500, covariance=[30] + [1] * 99).eigenvalue(2).median()",
            ee.LimitError,
            "strong spikes",
        ),
        (
            "Wishart(30, 60, covariance=[10**12, *range(1, 30)]).eigenvalue(2).median()",
            ee.LimitError,
            "strong spikes",
        ),
        (
            "Wishart(3000, 5000, covariance=[1, 2] * 1500).eigenvalue(1400).median()",
            ee.LimitError,
            "rank",
        ),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        eval(call, vars(ee) | {"MANY": MANY})


def test_a_pickle_and_the_command(run):
    assert pickle.loads(pickle.dumps(MANY.eigenvalue(-2))) == MANY.eigenvalue(29)
    variances = ",".join(map(str, range(1, 31)))
    command = f"cdf wishart:30x60 30 --smallest --covariance {variances} --method contour"
    assert run(command) == (0, "0.717156249683883\n", "")


def test_where_no_contour_is_found_the_proven_engines_limit_is_named():
    law = ee.MatrixF(14, 1, "13.01", covariance=range(1, 15)).largest
    with pytest.raises(ee.PrecisionError, match="no contour"):
        law.cdf("1e36", dps=4, method="contour")
    with ee.limits(work=1), pytest.raises(ee.LimitError, match="limit work"):
        law.cdf("1e36", dps=4)


@pytest.mark.parametrize(
    ("law", "kind", "x"),
    [
        (ee.Wishart(2, "1.16").smallest, "pdf", "1e-5324"),
        (ee.Wishart(3, "2.001").smallest, "sf", "1e-500"),
        (ee.Jacobi(3, 4, "2.01").largest, "cdf", 1 - Fraction(1, 10**900)),
    ],
    ids=["pdf", "sf", "cdf"],
)
def test_a_nearly_flat_tail_far_out(law, kind, x):
    function = getattr(law, kind)
    assert_digits(function(x, method="contour"), function(x, dps=20), 14)
