"""Symbolic sizes and parameters, the new laws' forms, leading terms and Gaussian moments."""

import math
import pickle
import shutil
import subprocess
from fractions import Fraction
from itertools import pairwise

import mpmath
import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import exacteig as ee
from exacteig.verify import audit_file, table

from .helpers import GAUSSIAN, X, assert_digits, evaluate
from .test_export import RUNNERS, needs, read_latex

n, m, s, t = sympy.symbols("n m s t", positive=True)
KINDS = ("cdf", "sf", "pdf")


def value_of(form, x, **symbols):
    with mpmath.workdps(130):
        function = sympy.lambdify([X, *(globals()[name] for name in symbols)], form, "mpmath")
        return function(*map(mpmath.mpmathify, (x, *symbols.values())))


@pytest.mark.parametrize("beta", [1, 2, 4])
@pytest.mark.parametrize("p", [1, 2, 3, 4])
@pytest.mark.parametrize("family", [ee.Wishart, ee.Jacobi, ee.MatrixF])
@pytest.mark.parametrize("which", ["largest", "smallest"])
def test_symbolic_sizes(family, p, beta, which):
    names = ["n"] if family is ee.Wishart else ["n", "m"]
    if family is not ee.Wishart and p == 4 and beta > 1:
        names, fixed = ["n"], [6]
    else:
        fixed = []
    law = getattr(family(p, *(globals()[name] for name in names), *fixed, beta), which)
    for kind in KINDS:
        form = law.closed_form(kind)
        for sizes in [
            (p, p + 3),
            (p - Fraction(1, 2), p - Fraction(9, 10)),
            (p + Fraction(22, 3), p),
        ]:
            given = dict(zip(names, sizes, strict=False))
            truth = getattr(getattr(family(p, *given.values(), *fixed, beta), which), kind)
            assert_digits(value_of(form, "0.7", **given), truth("0.7", dps=52), 50)


@pytest.mark.parametrize(
    ("law", "x"),
    [
        (ee.Wishart(8, 128, 2).largest, 190),
        (ee.Wishart(7, "6.3", scale="1/3").smallest, "0.01"),
        (ee.Wishart(500, 3, 4).largest, 550),
        (ee.Jacobi(5, 2, "40.5").largest, "0.3"),
        (ee.MatrixF(5, 4, 3, 2, scale=2).smallest, "0.3"),
    ],
    ids=str,
)
def test_compact_forms(law, x):
    for kind in KINDS:
        form = law.closed_form(kind, compact=True)
        assert len(str(form)) < 20_000
        assert_digits(value_of(form, x), getattr(law, kind)(x, dps=52), 50)


def test_the_forms_that_papers_quote():
    def P(a, z):
        return sympy.lowergamma(a, z) / sympy.gamma(a)

    half = (n - 1) / 2
    front = sympy.sqrt(sympy.pi) / sympy.gamma(n / 2) * (X / 2) ** half * sympy.exp(-X / 2)
    assert ee.Wishart(2, n).largest.closed_form() == P(n - 1, X) - front * P(half, X / 2)
    assert ee.Wishart(2, 2, 2).largest.asymptotic("cdf", at=0, terms=1) == X**4 / 12
    assert ee.GOE(2).largest.mean(exact=True) == sympy.sqrt(sympy.pi) / 2
    assert ee.GUE(2).largest.mean(exact=True) == sympy.sqrt(2 / sympy.pi)


NEW_LAWS = [
    *(
        ee.Wishart(4, 4 + a, beta).eigenvalue(j)
        for a, beta, j in [(0, 1, 2), (1, 1, 3), (2, 2, 2), (0, 4, 3)]
    ),
    *(GAUSSIAN[beta](size).eigenvalue(2) for beta, size in [(1, 3), (1, 4), (2, 3), (4, 3)]),
    *(ee.Jacobi(3, 3 + a, 3 + b).eigenvalue(2) for a in (0, 1) for b in (0, 1)),
    *(
        ee.MatrixF(3, 3 + a, 5 + b, scale=2).eigenvalue(j)
        for a, b, j in [(0, 0, 1), (0, 0, 3), (1, 0, 2), (0, 1, 3)]
    ),
    ee.MatrixF(4, 3, 2, 4).largest,
    *(
        ee.Wishart(*sizes).largest_over_trace
        for sizes in [(2, 2), (3, 3), (4, 4), (5, 7), (4, 5), (3, 4, 2), (3, 3, 4)]
    ),
    ee.Wishart(3, 4, 2, covariance=[2, 2, "1/3"]).largest,
    ee.Wishart(4, 2, 2, covariance=[3, 2, 1, 1]).largest,
    ee.Wishart(2, 3, 2, covariance=[[2, 1j], [-1j, 2]], scale=5).smallest,
    ee.Wishart(3, 3, 2, covariance=[3, 2, 1]).eigenvalue(2),
    ee.GOE(3, scale=sympy.sqrt(2)).largest,
    ee.Wishart(3, 3, scale=sympy.pi).smallest,
    ee.Jacobi(2, 2, 4, scale=1 + sympy.sqrt(3)).largest,
    ee.Wishart(2, 3, 2, covariance=[sympy.sqrt(2), 1]).largest,
]


def points_of(law):
    points = ["0.3", "0.4", "0.5", "0.7"] if law.which.endswith("trace") else ["0.7"]
    return [x for x in points if float(x) > law.support()[0]]


@pytest.mark.parametrize("law", NEW_LAWS, ids=repr)
@pytest.mark.parametrize("kind", KINDS)
def test_the_new_laws(law, kind):
    forms = [
        law.closed_form(kind),
        read_latex(law.latex(kind)),
        sum(term.expr for term in law.expansion(kind)),
    ]
    exec(law.source(kind), names := {})
    for x in points_of(law):
        truth = getattr(law, kind)(x, dps=26)
        for form in forms:
            assert_digits(value_of(form, x), truth, 25)
        assert abs(names[kind](float(x)) - truth) < 1e-7


@pytest.mark.parametrize(
    "law",
    [
        law
        for law in NEW_LAWS
        if getattr(law.ensemble, "n2", 9) > 5 and not isinstance(law.ensemble, ee.MatrixF)
    ],
    ids=repr,
)
def test_exact_moments_of_the_new_laws(law):
    assert_digits(sympy.N(law.moment(2, exact=True), 40), law.moment(2, dps=20), 19)


def test_mixtures_of_the_new_laws():
    for law in (NEW_LAWS[1], NEW_LAWS[2], ee.Wishart(3, 4, 2, covariance=[2, 2, 1]).largest):
        mixture = law.gamma_mixture()
        assert sum(term.weight for term in mixture.terms) == 1
        assert_digits(evaluate(mixture.pdf(), 3, 60), law.pdf(3, dps=30), 29)
    assert ee.Wishart(2, 2, 2, covariance=[s, 1]).smallest.mean(exact=True) == s / (s + 1)
    assert ee.MatrixF(2, 3, 7, 2).largest.mean(exact=True) + ee.MatrixF(2, 3, 7, 2).smallest.mean(
        exact=True
    ) == sympy.Rational(6, 5)


@pytest.mark.parametrize(
    ("beta", "size"), [(1, 1), (1, 3), (1, 4), (1, 5), (2, 3), (2, 4), (4, 2), (4, 4)]
)
def test_exact_gaussian_moments(beta, size):
    ensemble = GAUSSIAN[beta](size, scale=3)
    for law in (ensemble.largest, ensemble.smallest):
        assert_digits(sympy.N(law.var(exact=True), 40), law.var(dps=20), 19)
        if size > 1:
            assert_digits(sympy.N(law.mean(exact=True), 40), law.mean(dps=20), 19)


@pytest.mark.parametrize(
    ("make", "values"),
    [
        (lambda n, s: ee.Wishart(3, n, scale=s).largest, {"n": "3.5", "s": "0.25"}),
        (lambda n, s: ee.Wishart(2, n, 4, scale=s).smallest, {"n": 400, "s": "0.002"}),
        (lambda n, m: ee.Jacobi(3, n, m, 2).largest, {"n": "3.5", "m": 6}),
        (lambda n, m, s: ee.MatrixF(2, n, m, scale=s).smallest, {"n": 3, "m": "4.5", "s": 2}),
        (lambda m, s: ee.Jacobi(2, 4, m, scale=s).smallest, {"m": 7, "s": 2}),
        (lambda s: ee.GOE(3, scale=s).largest, {"s": "0.75"}),
        (lambda s: ee.Wishart(3, 3, scale=s).largest, {"s": "0.125"}),
        (
            lambda s, t: ee.Wishart(3, 3, 2, covariance=[s, s, t]).largest,
            {"s": "0.125", "t": "0.1"},
        ),
        (lambda: ee.Wishart(3, 3).largest_over_trace, {}),
    ],
    ids=range(9),
)
@pytest.mark.parametrize("language", ["latex", "python", "mathematica", *RUNNERS])
def test_symbolic_exports(make, values, language, tmp_path):
    law, x = make(*(globals()[name] for name in values)), 0.7 if values else 0.45
    arguments = [x, *map(float, values.values())]
    for kind in ("cdf", "pdf"):
        if language == "latex":
            value = value_of(read_latex(law.latex(kind)), x, **values)
        elif language == "mathematica":
            form = parse_mathematica(
                " ".join(law.source(kind, language).partition(":=")[2].split())
            )
            for name, meaning in MATHEMATICA.items():
                form = form.replace(sympy.Function(name), meaning)
            value = value_of(
                form.subs({sympy.Symbol(k): globals()[k] for k in values}), x, **values
            )
        elif language == "python":
            exec(law.source(kind), names := {})
            value = names[kind](*arguments)
        else:
            tool, call, command = RUNNERS[language]
            needs(tool)
            call = call.format(kind=kind, x=", ".join(map(repr, arguments)))
            (tmp_path / f"f.{language}").write_text(
                "1;\n" * (language == "matlab") + f"{law.source(kind, language)}\n{call}\n"
            )
            value = subprocess.check_output(command, shell=True, cwd=tmp_path, text=True)
        assert_digits(value, getattr(make(*values.values()), kind)(x), 8)


MATHEMATICA = {
    "Erf": sympy.erf,
    "Gamma": lambda a, *ends: [sympy.gamma, sympy.uppergamma, sympy.lowergamma][len(ends)](
        a, *ends[-1:]
    ),
    "Beta": lambda z, a, b: sympy.betainc(a, b, 0, z),
}

ENDS = [
    *(
        ee.Wishart(3, 3 + a, beta).eigenvalue(j)
        for a, beta in [(0, 1), (1, 1), (1, 2), (0, 4)]
        for j in (1, 2, 3)
    ),
    *(GAUSSIAN[beta](3, scale=2).eigenvalue(j) for beta in (1, 2, 4) for j in (1, 2, 3)),
    *(
        family(3, 3 + a, 5, scale=3).eigenvalue(j)
        for family in (ee.Jacobi, ee.MatrixF)
        for a, j in [(0, 1), (1, 2), (0, 3)]
    ),
    ee.Jacobi(4, 2, 5, 4).smallest,
    ee.Wishart(2, 3, 2, covariance=[3, 1]).largest,
    ee.Wishart(2, 3, 2, covariance=[3, 1]).smallest,
]
LEADING_ONLY = [
    ee.Wishart(70, "80.5").largest,
    ee.GSE(30).eigenvalue(2),
    ee.Jacobi(3, "2.5", 4, covariance=[2] * 3).smallest,
    ee.Wishart(2, "4.5").largest_over_trace,
    ee.Wishart(4, 6, 2).largest_over_trace,
]


def near(law, upper, distance):
    """An end of the support, and a point at about this distance from it."""
    end = law.support(dps=30)[upper]
    if mpmath.isinf(end):
        return end, (1 if upper else -1) / distance
    end = Fraction(str(end)).limit_denominator(100)
    return end, end + (-distance if upper else distance)


@pytest.mark.parametrize("law", [*ENDS, *LEADING_ONLY], ids=repr)
@pytest.mark.parametrize("upper", [False, True])
def test_the_ratio_to_the_leading_term_tends_to_one(law, upper):
    end, x = near(law, upper, Fraction(1, 10**14))
    for kind in ("sf" if upper else "cdf", "pdf"):
        leading = law.asymptotic(kind, end).doit()
        assert_digits(value_of(leading, x), getattr(law, kind)(x), 6)
    assert law.asymptotic("cdf" if upper else "sf", end) == 1


@pytest.mark.parametrize("law", ENDS, ids=repr)
@pytest.mark.parametrize("upper", [False, True])
def test_each_further_term_gains_an_order(law, upper):
    kind, (end, x) = "sf" if upper else "cdf", near(law, upper, Fraction(1, 10**12))
    first, two, three = (law.asymptotic(kind, end, terms) for terms in (1, 2, 3))
    with mpmath.workdps(130):
        truth = getattr(law, kind)(x, dps=110)
        errors = [abs(value_of(form, x) / truth - 1) for form in (first, two, three)]
    assert all(after < max(1e-4 * before, 1e-100) for before, after in pairwise(errors))
    assert law.asymptotic("cdf" if upper else "sf", end, 3) == 1 - two


def test_leading_terms_with_symbols_and_at_huge_sizes():
    gain = ee.Wishart(2, n, 2, covariance=[s, 1]).largest.asymptotic("cdf", 0)
    assert_digits(
        value_of(gain, "1e-20", n="2.5", s=3),
        ee.Wishart(2, "2.5", 2, covariance=[3, 1]).largest.cdf("1e-20"),
        14,
    )
    rician = ee.Wishart(2, 3, noncentrality=5).largest
    assert_digits(value_of(rician.asymptotic("pdf", 0), "1e-20"), rician.pdf("1e-20"), 14)
    for end in (0, math.inf):
        assert len(str(ee.Wishart(10**6, 10**6).largest.asymptotic("pdf", end))) < 500


@pytest.mark.parametrize(
    "make",
    [
        lambda scale: ee.GOE(4, scale=scale),
        lambda scale: ee.Jacobi(3, 4, 5, scale=scale),
        lambda scale: ee.MatrixF(3, 4, 9, scale=scale),
        lambda scale: ee.Wishart(2, 3, 2, scale=scale, noncentrality=4),
    ],
    ids=range(4),
)
def test_an_irrational_scale_gives_proven_numbers(make, tmp_path):
    exact, close = make(sympy.sqrt(2)), make(mpmath.sqrt(2, dps=200))
    for x in ("1e-30", "0.9", "1.4142135623730950488016887", 40):
        for kind in ("cdf", "sf", "pdf", "logsf"):
            low, high = exact.largest.enclose(kind, x, dps=40)
            assert low <= getattr(close.largest, kind)(x, dps=60) <= high
    for call in (
        "largest.isf(0.1)",
        "largest.mean()",
        "within(0.1, 1.3)",
        "outside(0.1, 2)",
        "largest.support()",
    ):
        assert eval(f"exact.{call}") == eval(f"close.{call}")
    assert (
        make("sqrt(2)") == exact == pickle.loads(pickle.dumps(exact)) == eval(repr(exact), vars(ee))
    )
    table(exact.largest, "sf", [1]).save(tmp_path / "t.csv")
    assert audit_file(tmp_path / "t.csv", exact.largest)[0].passed


def test_a_float_in_a_formula_warns():
    with pytest.warns(UserWarning, match=r"pass sympy.sqrt\(2\)"):
        ee.GOE(2, scale=2**0.5).largest.latex()
    with pytest.warns(UserWarning, match="pass '1/10'"):
        ee.Wishart(2, 2, 2, covariance=[0.1, 1]).largest.closed_form()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        *(
            (f"Wishart(2, n).largest.{c}", ee.UnsupportedError, "symbol n")
            for c in (
                "cdf(-1)",
                "mean()",
                "rvs()",
                "support()",
                "plot()",
                "chiani_matrix(1)",
                "approximation('gamma')",
            )
        ),
        ("GOE(2, scale=s).within(0, 1)", ee.UnsupportedError, "symbol s"),
        ("Wishart(n, 3)", TypeError, "p must be a whole number, not the symbol"),
        ("Wishart(3, n).eigenvalue(2).latex()", ee.UnsupportedError, "largest and the smallest"),
        ("Wishart(3, 3).largest_over_smallest.latex()", ee.UnsupportedError, "no closed form"),
        (
            "Wishart(2, 3, 2, covariance=[[1, 1], [1, 2]]).largest.latex()",
            ee.UnsupportedError,
            "irrational",
        ),
        ("Wishart(2, 2.5).largest.latex()", ee.UnsupportedError, "compact=True"),
        ("Wishart(2, n).largest.closed_form('cdf', 'n')", ValueError, "is a parameter"),
        ("Wishart(2, n).largest.asymptotic('cdf', 0, 2)", ee.UnsupportedError, "only its leading"),
        ("Wishart(2, 2).largest.asymptotic('cdf', 1)", ValueError, "0 or oo"),
        ("TracyWidom().asymptotic('cdf', 'inf')", ee.UnsupportedError, "no exact expansion"),
        ("GOE(2, scale=1 - sympy.sqrt(2))", ValueError, "positive"),
        ("GOE(2, scale=sympy.zeta(3))", ValueError, "holds zeta"),
        ("GOE(2, scale='__import__(1)')", ValueError, "scale must be a number"),
        ("GOE(2, scale='9**9**9')", ValueError, "scale must be a number"),
    ],
)
def test_refusal(call, error, message):
    with pytest.raises(error, match=message):
        eval(call, {**vars(ee), "n": n, "s": s, "sympy": sympy})


def test_the_command(run):
    assert (
        run("formula wishart:3xN --beta 2 --format latex")[1]
        == ee.Wishart(3, n, 2).largest.latex() + "\n"
    )
    assert run("formula wishart:2x2 --beta 2 --covariance s,1")[1].strip() == str(
        ee.Wishart(2, 2, 2, covariance=[s, 1]).largest.closed_form()
    )
    assert "lowergamma(255, x)" in run("formula wishart:2x256 --beta 2 --compact")[1]
    assert run("formula wishart:2x2 --beta 2 --at 0 --scale s")[1] == "x**4/(12*s**4)\n"
    assert run("cdf goe:1 1 --scale sqrt(2) --dps 5")[1] == "0.76025\n"
    assert "`exacteig formula`" in run("cdf jacobi:2xN1xN2 0.5")[2]


def test_a_gallery_compiles_and_fits_the_page(tmp_path):
    laws = [
        family(p, *sizes, beta).largest
        for family, sizes, most in [(ee.Wishart, [n], 4), (ee.Jacobi, [n, m], 3)]
        for p in range(2, most + 1)
        for beta in (1, 2)
    ]
    parts = [law.latex(kind) for law in [*laws, *NEW_LAWS] for kind in ("cdf", "pdf")]
    assert not [part for part in parts if r"\pi \sqrt{\pi" in part or r"x} \, x" in part]
    if shutil.which("pdflatex"):
        opening = "\\documentclass[12pt]{article}\\usepackage{amsmath}"
        opening += "\\allowdisplaybreaks\\begin{document}"
        (tmp_path / "f.tex").write_text("\n".join([opening, *parts, "\\end{document}"]))
        assert "Overfull" not in subprocess.check_output(
            ["pdflatex", "-halt-on-error", "f.tex"], cwd=tmp_path, text=True
        )
