"""Exported formulas are compiled and run, by each tool that is installed."""

import re
import shutil
import subprocess

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica
from sympy.parsing.sympy_parser import (
    convert_xor,
    implicit_multiplication,
    parse_expr,
    standard_transformations,
)

import exacteig as ee

from . import every_source
from .helpers import assert_digits, evaluate

# With each law, the digits that its float evaluation must keep at the median.
LAWS = [
    (ee.Wishart(2, 2).largest, 12),
    (ee.Wishart(3, 3).largest, 12),
    (ee.Wishart(4, 4, scale="3/2").smallest, 11),
    (ee.Wishart(8, 8, 2).largest, 6),
    (ee.Wishart(8, 8).largest, 6),
    (ee.GOE(5).largest, 11),
    (ee.GUE(3).smallest, 11),
    (ee.Jacobi(3, 3, 5).smallest, 9),
]
RUNNERS = {
    "c": (
        "gcc",
        '#include <stdio.h>\nint main(void) {{ printf("%.17g", {kind}({x})); return 0; }}',
        "gcc -std=c99 -Wall -Werror -pedantic f.c -lm -o f && ./f",
    ),
    "r": ("Rscript", 'cat(sprintf("%.17g", {kind}({x})))', "Rscript f.r"),
    "matlab": ("octave", 'printf("%.17g", {kind}({x}))', "cp f.matlab g.m && octave -q g.m"),
    "julia": ("julia", "print({kind}({x}))", "julia f.julia"),
}


def needs(tool):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")


@pytest.mark.parametrize(("law", "digits"), LAWS, ids=str)
@pytest.mark.parametrize("kind", ["cdf", "pdf"])
@pytest.mark.parametrize("language", ["python", *RUNNERS])
def test_source_runs(law, digits, kind, language, tmp_path):
    code, x = law.source(kind, language), float(law.median())
    assert "cancel" in code
    if language == "python":
        exec(code, names := {})
        value = names[kind](x)
    else:
        tool, call, command = RUNNERS[language]
        needs(tool)
        opening = "1;\n" if language == "matlab" else ""
        (tmp_path / f"f.{language}").write_text(f"{opening}{code}\n{call.format(kind=kind, x=x)}\n")
        value = subprocess.check_output(command, shell=True, cwd=tmp_path, text=True)
    assert_digits(value, getattr(law, kind)(x), digits)


@pytest.mark.parametrize(
    "ensemble",
    [
        ensemble
        for family, size in {"gaussian": 8, "wishart": 8, "jacobi": 4}.items()
        for beta in (1, 2, 4)
        for ensemble in every_source.ensembles(beta, family, size)
    ],
    ids=repr,
)
def test_every_small_source_runs(ensemble, tmp_path):
    assert every_source.check(ensemble, tmp_path, shutil.which("gcc")) == 6


@pytest.mark.parametrize("law", [ee.Wishart(4, 4).largest, ee.GOE(3).largest], ids=repr)
def test_mathematica_source_parses_back(law):
    body = " ".join(law.source("cdf", "mathematica").partition(":=")[2].split())
    parsed = parse_mathematica(body).replace(sympy.Function("Erf"), sympy.erf)
    assert_digits(evaluate(parsed, 3, 60), law.cdf(3, dps=40), 39)


def test_latex_of_the_papers_forms():
    def body(n):
        return ee.Wishart(n, n).largest.latex().splitlines()[1:-1]

    erf = r"\operatorname{erf}\bigl(\sqrt{x/2}\bigr)"
    assert body(2) == [
        rf"F(x) &= 1 - e^{{-x}} - \sqrt{{\frac{{\pi x}}{{2}}}} \, e^{{-x/2}} \, {erf}"
    ]
    assert body(3)[0].startswith(rf"F(x) &= {erf} - \bigl( x + 1 \bigr) \, e^{{-x}} \, {erf}")
    assert any(line.startswith(r"  &\quad \quad ") for line in body(6))


def read_latex(text):
    """What a reader of the printed formula would compute."""
    text = text.partition("&=")[2].partition(r"\end")[0]
    text = re.sub(r"\\\\|&|\\(quad|times|left|right|[Bb]ig[lr]|,)", " ", text)
    text = re.sub(r"\\operatorname\{(\w+)\}", r" \1", text).replace(r"\arc", " a")
    bracket = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
    text = re.sub(rf"({bracket})_\+", r" Plus\1", text)
    text = re.sub(r"I_\{(.*?)\}\s*\(", r" I(\1, ", text)
    text = re.sub(rf"(erfc?|atan|asin|acos)\^\{{(\d+)\}}\s*({bracket})", r"(\1\3)^\2", text)
    group = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
    while r"\frac" in text:
        text = re.sub(rf"\\frac{group}{group}", r"((\1)/(\2))", text)
    text = text.replace("e^", " E^").replace("\\", " ").translate(str.maketrans("{[]}", "(())"))
    names = {name: sympy.Symbol(name, positive=True) for name in "nmst"} | {
        "Gamma": sympy.gamma,
        "P": lambda a, z: sympy.lowergamma(a, z) / sympy.gamma(a),
        "Q": lambda a, z: sympy.uppergamma(a, z) / sympy.gamma(a),
        "I": lambda z, a, b: sympy.betainc(a, b, 0, z) / sympy.beta(a, b),
        "Plus": lambda z: sympy.Max(z, 0),
    }
    steps = (*standard_transformations, implicit_multiplication, convert_xor)
    return parse_expr(" ".join(text.split()), names, transformations=steps)


@pytest.mark.parametrize(
    "ensemble",
    [
        *(
            ee.Wishart(p, n, scale=s)
            for p, n, s in [(1, 1, 1), (3, 3, 5), (4, 6, "2/3"), (3, 4, 1)]
        ),
        *(ee.Jacobi(p, p + a, p + b) for p in (1, 2, 3) for a in (0, 1) for b in (0, 1, 2)),
        *(ee.GOE(4, scale=3), ee.GOE(5), ee.GUE(3), ee.GSE(2, scale="1/3"), ee.Wishart(3, 3, 2)),
        ee.Jacobi(2, 2, 4, scale=3),
    ],
    ids=repr,
)
def test_latex_says_what_the_law_is(ensemble):
    for law in (ensemble.largest, ensemble.smallest):
        for kind in ("cdf", "sf", "pdf"):
            value = evaluate(read_latex(law.latex(kind)), "0.3", 120)
            assert_digits(value, getattr(law, kind)("0.3", dps=30), 29)


def test_latex_compiles_and_fits_the_page(tmp_path):
    needs("pdflatex")
    laws = [ee.Wishart(n, n, beta).largest for n in range(2, 9) for beta in (1, 2)]
    laws += [ee.Wishart(7, 8).largest, ee.GOE(7).largest, ee.GUE(8).smallest]
    laws += [ee.Jacobi(4, 4, 6).largest, ee.Wishart(4, 5, 4).smallest]
    parts = [law.latex(kind) for law in laws for kind in ("cdf", "pdf")]
    parts.append(ee.Wishart(2, 5).largest.gamma_mixture().latex())
    (tmp_path / "f.tex").write_text(
        "\\documentclass[12pt]{article}\\usepackage{amsmath}\\allowdisplaybreaks\\begin{document}\n"
        + "\n".join(parts)
        + "\n\\end{document}"
    )
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "f.tex"], cwd=tmp_path, text=True)
    assert "Overfull" not in log
