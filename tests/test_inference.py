"""Tests from data, against statsmodels, the classical tests and simulation."""

import json
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from statsmodels.multivariate.cancorr import CanCorr
from statsmodels.multivariate.manova import MANOVA

import exacteig as ee
from exacteig.inference import (
    canonical_correlation,
    manova,
    pca_test,
    roy_power,
    roy_sample_size,
    roy_test,
)

GROUPS = np.repeat(list("abc"), [7, 9, 8])
DATA = np.random.default_rng(1).normal(size=(24, 3)) + (GROUPS == "b")[:, None] * [1.5, 0, 1]
FRAME = pd.DataFrame(DATA, columns=["u", "v", "w"]).assign(kind=GROUPS)


def draw(rng, shape, beta):
    return rng.normal(size=shape) + (1j * rng.normal(size=shape) if beta == 2 else 0)


def test_roys_root_is_statsmodels():
    model = MANOVA.from_formula("u + v + w ~ kind", FRAME)
    term = model.mv_test().results["kind"]
    root, bound = term["stat"].loc["Roy's greatest root", ["Value", "Pr > F"]]
    for result in (
        manova(DATA, GROUPS),
        manova(FRAME, "kind"),
        manova(FRAME[["u", "v", "w"]].astype("Float64"), FRAME.kind.astype("category")),
        manova(DATA * [1e-150, 1, 1e150] + [0, 1e4, 0], GROUPS),
        manova(model)["kind"],
        manova(model.mv_test())["kind"],
        roy_test(term["H"], term["E"], 2, 21),
    ):
        assert result.statistic == pytest.approx(root, rel=1e-11)
        assert result.law == ee.MatrixF(3, 2, 21).largest and result.exact
        assert (
            result.pvalue == pytest.approx(float(result.law.sf(root)), rel=1e-10)
            and result.pvalue > bound
        )
    assert list(manova(model)) == ["Intercept", "kind"]


def test_the_classical_special_cases():
    anova = stats.f_oneway(*(DATA[g == GROUPS, 0] for g in "abc"))
    assert manova(DATA[:, 0], GROUPS).pvalue == pytest.approx(anova.pvalue, rel=1e-12)
    a, b = DATA[:7], DATA[7:16]
    pooled, gap = (6 * np.cov(a.T) + 8 * np.cov(b.T)) / 14, a.mean(0) - b.mean(0)
    hotelling = 7 * 9 / 16 * gap @ np.linalg.solve(pooled, gap)
    expected = stats.f.sf(hotelling * 12 / (14 * 3), 3, 12)
    assert manova(DATA[:16], GROUPS[:16]).pvalue == pytest.approx(expected, rel=1e-12)
    pearson = stats.pearsonr(DATA[:, 0], DATA[:, 2])
    assert tuple(canonical_correlation(DATA[:, 0], DATA[:, 2])) == pytest.approx(
        (abs(pearson[0]), pearson[1]), rel=1e-12
    )


def test_the_canonical_correlation_is_statsmodels():
    other = np.random.default_rng(2).normal(size=(24, 4))
    result = canonical_correlation(DATA, other)
    assert result.statistic == pytest.approx(CanCorr(DATA, other).cancorr[0], rel=1e-12)
    assert result.pvalue == pytest.approx(canonical_correlation(other, DATA).pvalue, rel=1e-12)


NULLS = {
    "manova": lambda x: manova(x[:, :3] @ np.triu(np.ones((3, 3))) + 5, np.arange(9) % 3),
    "cancor": lambda x: canonical_correlation(x[:, :2] + 5, x[:, 2:5]),
    "cancor about 0": lambda x: canonical_correlation(x[:, :3], x[:, 3:5], center=False),
    "pca": lambda x: pca_test(x[:, :2] + 5)[0],
    "wide pca": lambda x: pca_test(x[:3] + 5)[0],
    "wide pca about 0": lambda x: pca_test(x[:2], center=False)[0],
}


@pytest.mark.parametrize("beta", [1, 2])
@pytest.mark.parametrize("name", NULLS)
def test_p_values_are_uniform_under_the_null(name, beta):
    rng = np.random.default_rng(3)
    pvalues = [NULLS[name](draw(rng, (9, 6), beta)).pvalue for _ in range(600)]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.005


def test_components_are_counted():
    rng = np.random.default_rng(4)
    noise = rng.normal(size=(12, 30))
    data = noise + 4 * rng.normal(size=(12, 2)) @ rng.normal(size=(2, 30))
    results = pca_test(data)
    assert (results.significant, [r.exact for r in results]) == (2, [True, False, False])
    assert (
        results[2].law == ee.Wishart(28, 9).largest_over_trace
        and len(pca_test(data, components=4)) == 4
    )
    roots = np.linalg.eigvalsh(np.cov(data.T))
    for again in (pca_test(eigenvalues=roots, n=12), pca_test(eigenvalues=roots[-11:], n=12, p=30)):
        assert [r.log10_pvalue for r in again] == pytest.approx(
            [r.log10_pvalue for r in results], rel=1e-9
        )
    assert results[0].statistic == pytest.approx(roots[-1] / roots.sum())
    pvalues = [pca_test(rng.normal(size=(12, 30)), components=1)[0].pvalue for _ in range(100)]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.005
    twin = pickle.loads(pickle.dumps(pca_test(data, alpha=0.01)))
    assert (twin.alpha, twin[0]) == (0.01, results[0])
    with pytest.warns(UserWarning, match="standardised"):
        pca_test(stats.zscore(noise), components=1)


def test_a_tail_below_the_floats():
    result = manova(
        np.random.default_rng(5).normal(size=2000) + 9 * (np.arange(2000) % 3), np.arange(2000) % 3
    )
    assert result.pvalue == 0  # with two hypothesis degrees it is (1 + root)^(-v / 2)
    assert result.log10_pvalue == pytest.approx(
        -1997 / 2 * math.log10(1 + result.statistic), rel=1e-14
    )
    assert (
        f"e{math.floor(result.log10_pvalue)}" in str(result) and "Gaussian" in result._repr_html_()
    )


def test_rejections_match_the_power():
    rng, groups = np.random.default_rng(6), np.arange(30) % 3
    shift = np.outer(groups - 1, [1, 0, 0, 0]) * math.sqrt(15 / 20)
    rejected = np.mean(
        [manova(rng.normal(size=(30, 4)) + shift, groups).pvalue < 0.05 for _ in range(1500)]
    )
    assert abs(rejected - roy_power(4, 2, 27, 15)) < 3 * math.sqrt(0.685 * 0.315 / 1500)


def test_power_curves():
    omegas = np.array([[0, 0.5, 12], [40, 300, 1e9]])
    expected = stats.ncf.sf(stats.f.isf(0.01, 3, 20), 3, 20, np.clip(omegas, 1e-300, 1e3))
    np.testing.assert_allclose(roy_power(1, 3, 20, omegas, 0.01), expected, rtol=1e-11)
    assert roy_power(4, 2, [27, 30], 15, [[0.05], [0.01]])[1, 0] == roy_power(4, 2, 27, 15, 0.01)
    assert roy_power(4, 2, 27, [3, 15, 60])[1] == roy_power(4, 2, 27, 15)


def test_the_sample_size_is_the_least():
    size = roy_sample_size(p=4, groups=3, effect=0.5, power=0.9)
    assert roy_power(4, 2, size - 4, (size - 1) / 2) < 0.9 <= roy_power(4, 2, size - 3, size / 2)

    def shortfall(n):
        return stats.ncf.sf(stats.f.isf(0.05, 3, n - 4), 3, n - 4, n * 0.001) - 0.8

    assert roy_sample_size(1, 4, 0.001) == math.ceil(optimize.brentq(shortfall, 100, 1e5))
    assert roy_sample_size(2, 2, 1e6) == 4


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("manova(FRAME, GROUPS)", "column kind of data holds text: 'a' in row 0"),
        (
            "manova(FRAME.assign(v=FRAME.v.mask(FRAME.index == 5)), 'kind')",
            "missing value in row 5, column v",
        ),
        ("manova(np.ma.masked_greater(DATA, 2), GROUPS)", "missing value in row"),
        ("manova(FRAME.assign(v=0.1), 'kind')", "column v is constant"),
        (
            "manova(FRAME.assign(v=(GROUPS == 'a') / 3), 'kind')",
            "column v is constant within the groups",
        ),
        ("manova(FRAME.assign(w=FRAME.u / 3 - FRAME.v + 1e6), 'kind')", "column w is collinear"),
        ("manova(DATA, [*GROUPS[:-1], 'z'])", "group 'z' has only one observation, in row 23"),
        ("manova(DATA, [None, *GROUPS[1:]])", "group of row 0 is missing"),
        ("manova(DATA, GROUPS[1:])", "each of the 24 rows"),
        ("manova(DATA, [1] * 24)", "two or more"),
        ("manova(DATA[5:9], GROUPS[5:9])", "at least 5 observations, and there are 4"),
        ("manova(FRAME, 'sort')", "no column 'sort'"),
        ("manova(FRAME[['u']], FRAME.kind[::-1])", "different orders"),
        ("manova(DATA)", "needs groups"),
        ("roy_test(np.eye(2), np.ones((2, 2)), 2, 9)", "column 1 is constant, or collinear"),
        ("roy_test(np.eye(3), np.eye(3), 1, 9)", "rank above q = 1"),
        ("roy_test(-np.eye(2), np.eye(2), 2, 9)", "semidefinite"),
        ("roy_test([[1, 1], [0, 1]], np.eye(2), 2, 9)", "symmetric"),
        ("roy_test(np.eye(3), np.eye(3), 3, 2)", "v must be at least"),
        ("canonical_correlation(DATA, DATA[:, 1])", "column 1 of X is collinear"),
        ("canonical_correlation(DATA, DATA[1:])", "24 and 23"),
        ("canonical_correlation(DATA[:5], DATA[5:10])", "at least 7"),
        ("pca_test(FRAME.assign(kind=1))", "column kind is constant"),
        ("pca_test(FRAME.assign(kind=FRAME.u + FRAME.w))", "column kind is collinear"),
        ("pca_test(DATA.T[[0, 1, 0, 2]])", "row 2 repeats"),
        ("pca_test(DATA[:2])", "too few rows"),
        ("pca_test(DATA, components=3)", "at most 2"),
        ("pca_test([[1, 2], [3]])", "differ in length"),
        ("pca_test(eigenvalues=[3, 2, 1])", "need n"),
        ("pca_test(eigenvalues=[3, 2, 1], n=9, p=5)", "5 non-zero eigenvalues, but there are 3"),
        ("pca_test(eigenvalues=[3, 2, -1], n=9)", "negative"),
        ("roy_power(4, 2, 27, -1)", "negative"),
        ("roy_power(4, 2, 27, 1, alpha=5)", "alpha must"),
        ("roy_sample_size(4, 1, 0.5)", "groups must"),
        ("roy_sample_size(4, 3, 0.5, power=1)", "power must"),
    ],
)
def test_the_fault_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        eval(call)


CSV = FRAME.to_csv(index=False)
FILES = {
    "plain.csv": CSV,
    "indexed.csv": FRAME.to_csv(),
    "german.csv": "Messung vom Mai;;;\n\n" + FRAME.to_csv(index=False, sep=";", decimal=","),
    "write.table": FRAME.to_csv(sep=" ", index_label=False, quoting=2),
    "marked labels.csv": FRAME[["kind", "u", "v", "w"]]
    .assign(kind="#" + FRAME.kind)
    .to_csv(index=False),
    "long labels.csv": FRAME.assign(kind=FRAME.kind + "\nsecond line").to_csv(index=False),
    "accents.csv": CSV.replace(",a", ",e\u0301", 2).replace(",a", ",\xe9"),
    "comments.txt": "# made today\n" + CSV.replace(",", "\t"),
    "records.json": FRAME.to_json(orient="records", double_precision=15),
}


@pytest.mark.parametrize("name", [*FILES, "book.xlsx"])
def test_the_command_reads(name, run, tmp_path):
    if name in FILES:
        (tmp_path / "f").write_text(FILES[name], "utf-8")
    else:
        FRAME.to_excel(tmp_path / name, startrow=2, startcol=1)
        (tmp_path / name).rename(tmp_path / "f")
    status, out, err = run("test manova f --group Kind --json")
    document = json.loads(out)
    assert (status, err, document["rows"], document["columns"]) == (0, "", 24, ["u", "v", "w"])
    assert float(document["results"][0]["pvalue"]) == pytest.approx(
        manova(DATA, GROUPS).pvalue, rel=1e-11
    )


def test_the_other_commands(run):
    assert str(pca_test(DATA)) in run("test pca --drop kind", CSV.encode())[1]
    assert (
        str(canonical_correlation(DATA[:, :2], DATA[:, 2]))
        in run("test cancor --columns u,v --against w", CSV.encode())[1]
    )
    spectra = pd.DataFrame(
        np.random.default_rng(7).normal(size=(3, 12)), columns=range(400, 520, 10)
    )
    for frame in (spectra, spectra * (1 + 0j) + 1j * spectra.shift(1, axis=1, fill_value=1)):
        _, out, err = run("test PCA", frame.to_csv(index=False).encode())
        assert str(pca_test(frame)) in out and "taken for a header" in err
    assert run("test pca --no-header --components 1", spectra.to_csv(index=False).encode())[
        1
    ].startswith("4 rows")
    size, design = roy_sample_size(4, 3, 0.5, 0.9), "power --variables 4 --groups 3 --effect 0.5"
    assert run(f"{design} --power 0.9")[1].split()[2] == str(size)
    assert run(f"{design} --size 30")[1].split()[3] == "0.685352634569283"


@pytest.mark.parametrize(
    ("words", "first_row", "message"),
    [
        ("pca", "1,2,3,a", "the column kind holds text, such as 'a'; leave it out with --drop"),
        ("manova", "1,2,3,a", "needs --group"),
        ("pca --group kind", "1,2,3,a", "goes with `test manova`"),
        ("manova --group sort", "1,2,3,a", "the columns are u, v, w, kind"),
        ("manova --group kind", "1,,3,a", "missing value in line 2, column v"),
        ("manova --group kind", ",,,a", "missing value in line 2, column u"),
        ("manova --group kind", "one,two,3,a", "line 2, column u: 'one'"),
        ("manova --group kind", "1,2,3,", "group of line 2 is missing"),
        ("manova --group kind", "1,2,3,A", "'A' has only one observation, in line 2"),
        ("manova --group kind", "1,2", "line 2: 2 cells"),
    ],
)
def test_the_command_drops_no_row(words, first_row, message, run):
    status, _, err = run(f"test {words}", CSV.replace("\n", f"\n{first_row}\n", 1).encode())
    assert status == 2 and message in err
