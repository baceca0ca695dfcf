"""The command that prints formulas."""

import exacteig as ee

from ..formulas.helpers import n, s


def test_the_formula_command(run):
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


def test_the_width_of_latex(run):
    law = ee.Wishart(5, 6).largest
    for text, width in [("column", "column"), ("180", 180), ("180pt", 180)]:
        found = run(f"formula wishart:5x6 --format latex --width {text}")[1]
        assert found == law.latex(width=width) + "\n" != law.latex() + "\n"
    mixture = ee.Wishart(6, 7).largest.gamma_mixture()
    found = run("mixture wishart:6x7 --format latex --width 150")[1]
    assert found == mixture.latex(width=150) + "\n" != mixture.latex() + "\n"
    assert "goes with --format latex" in run("formula wishart:2x2 --width column")[2]
    assert "goes with --format latex" in run("mixture wishart:2x3 --width column")[2]
    assert "--at" in run("formula wishart:2x2 --format latex --at 0 --width column")[2]
    assert "'page', 'column' or" in run("formula wishart:2x2 --format latex --width wide")[2]


def test_code_that_misses_the_body_points_to_export(run):
    status, output, errors = run("formula wishart:7x30 --beta 2 --format r")
    assert status == 0 and "only for" in output and "`exacteig export --format r`" in errors
