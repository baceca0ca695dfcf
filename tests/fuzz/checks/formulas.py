"""Closed forms, in each of their shapes, against values."""

import re
import warnings

import mpmath
import sympy
from mpmath import mpf

import exacteig as ee

from .. import arguments, manual
from ..laws import PICKED, WHITE
from ..numbers import assert_close, assert_rounds_from, real, settled
from ..readers import latex_value, python_value, rounding_of_literals, sympy_value
from .registry import check

_KINDS = (*WHITE, *PICKED, "variances", "trace-of-two", "trace-of-many")
_X = sympy.Symbol("x")


def _has_form(facts):
    return manual.offers_closed_form(facts) or manual.offers_closed_form(facts, compact=True)


def _inside(case):
    """Decimal text for a point inside the support, at which a formula cancels within reason."""
    x = arguments.point(case, case.reference)
    lower, upper = case.reference.support(dps=50)
    is_tame = lower < mpf(x) < upper and case.reference.pdf(x, dps=3) > 1e-300
    return (
        x
        if is_tame and 1e-40 < abs(mpf(x)) < 1e40
        else mpmath.nstr(arguments.inner_point(case), 30)
    )


def _measured_source(case, kind, compact):
    """The Python of a formula, once it has kept 10 digits at a point of the range it claims."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "in floating point, this formula")
        code = case.law.source(kind, compact=compact)
    for low, high in re.findall(r"(\S+) <= x <= (\S+\d)", code):
        x = min(max(float(arguments.inner_point(case)), float(low)), float(high))
        exec(code, names := {})
        assert_close(mpf(float(names[kind](x))), getattr(case.reference, kind)(x, dps=15), 1e-10)
    return code


@check(
    "closed_form expansion source latex",
    needs=_has_form,
    kinds=_KINDS,
    largest_size=5,
    for_formulas=True,
    share=2,
)
def formulas(case):
    law, facts, rng = case.law, case.facts, case.rng
    compact = rng.choice([c for c in (False, False, True) if manual.offers_closed_form(facts, c)])
    kind, x, dps = rng.choice(("cdf", "sf", "pdf")), _inside(case), arguments.digits(case, 40)
    value = getattr(case.reference, kind)(x, dps=dps)
    shape = rng.choice(("closed_form", "source", "latex", *["expansion"] * (not compact)))
    if shape == "expansion":
        terms = law.expansion(kind)
        parts = (
            t.coefficient * _X**t.power * sympy.exp(-t.rate * _X**t.degree) * t.factor
            for t in terms
        )
        form = sympy.Add(*(parts if rng.random() < 0.5 else (term.expr for term in terms)))
    elif shape == "latex":
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "a factor that cannot be broken")
            form = law.latex(kind, compact=compact, width=rng.choice(("page", "column", 160)))
    elif shape == "source":
        form = _measured_source(case, kind, compact)
    else:
        form = law.closed_form(kind, compact=compact)
    reader = {"source": python_value, "latex": latex_value}.get(shape, sympy_value)(form)
    found = settled(lambda: reader(mpf(x)), dps + 25)
    with mpmath.workdps(dps + 60):
        if shape == "source" and (rounding := rounding_of_literals(form, mpf(x))):
            assert_close(found, value, 1, rounding + abs(value) * mpf(10) ** -dps)
        else:
            assert_rounds_from(value, found, dps)
    yield shape


@check("closed_form", kinds=("wishart", "jacobi", "f", "any"), largest_size=4, for_formulas=True)
def symbols(case):
    """A form for every n, with the law's own sizes put in."""
    facts, kind = case.facts, case.rng.choice(("cdf", "sf", "pdf"))
    p, *degrees = facts.sizes
    if min(degrees, default=0) <= p - 1:
        return
    names, x = sympy.symbols("n1 n2", positive=True)[: len(degrees)], arguments.inner_point(case)
    general = getattr(facts.family(p, *names, facts.beta, scale=facts.scale), facts.which)
    form = case.tool(general).closed_form(kind)
    reader = sympy_value(form.subs(dict(zip(names, map(sympy.Rational, degrees), strict=True))))
    assert_close(settled(lambda: reader(x), 20), getattr(case.reference, kind)(x, dps=20), 1e-18)
    yield "values"


@check("mean var moment", kinds=_KINDS, largest_size=4, for_formulas=True)
def exact_moments(case):
    name, *order = case.rng.choice((("mean",), ("var",), ("moment", case.rng.randint(0, 4))))
    try:
        form = getattr(case.law, name)(*order, exact=True)
    except ee.UnsupportedError:
        if manual.offers_exact_moments(case.facts):
            raise
        return
    value = getattr(case.law, name)(*order, dps=15)
    if form in (0, sympy.oo):
        assert value == float(form), f"gives {value}, not {form}"
    else:
        reader = sympy_value(form)
        assert_rounds_from(value, settled(lambda: reader(0), 40), 15)
    yield "numerical moments"


@check(
    "gamma_mixture",
    kinds=("wishart", "ranked", "irrational-scale", "variances", *PICKED),
    needs=manual.offers_gamma_mixture,
    largest_size=4,
    for_formulas=True,
)
def mixtures(case):
    mixture, x = case.law.gamma_mixture(), arguments.inner_point(case)
    assert sum(term.weight for term in mixture.terms) == 1
    reader, reference = sympy_value(mixture.pdf()), case.reference
    assert_close(settled(lambda: reader(x), 20), reference.pdf(x, dps=20), 1e-18)
    t = -1 / sympy.sympify(case.facts.scale)
    pairs = (
        (mixture.mean(), lambda: reference.mean(dps=12)),
        (mixture.var(), lambda: reference.var(dps=12)),
        (mixture.moment(3), lambda: reference.moment(3, dps=12)),
        (mixture.mgf(t), lambda: reference.expect(lambda x: mpmath.exp(real(t) * x), dps=12)),
    )
    form, truth = case.rng.choice(pairs)
    assert_close(real(form), truth(), 1e-11)
    yield "density and moments"


@check("asymptotic", kinds=(*_KINDS, "noncentral"), largest_size=4, for_formulas=True)
def asymptotics(case):
    facts, rng, line = case.facts, case.rng, case.line
    upper, terms = rng.random() < 0.5, rng.choice((1, 1, 2))
    side, end = 1 if upper else -1, facts.unit_ends[upper]
    kind = rng.choice(("pdf", "sf" if upper else "cdf"))
    at = side * sympy.oo if end is None else sympy.Rational(end) * sympy.sympify(facts.scale)
    try:
        forms = [case.law.asymptotic(kind, at, count + 1) for count in range(terms)]
    except ee.UnsupportedError:
        if terms == 1 and manual.offers_leading_term(facts, upper):
            raise
        return
    is_power = facts.orders[upper] is not None
    x = line.point(side * (line.reach if is_power else 10**15 if line.lower is None else 35))
    truth = getattr(case.reference, kind)(x, dps=10 if terms == 1 else 150)
    with mpmath.workdps(400):
        errors = [abs(sympy_value(form.doit())(x) / truth - 1) for form in forms]
    assert errors[0] < 1e-8, f"is off by {mpmath.nstr(errors[0], 3)} at {x}"
    assert terms == 1 or errors[1] < errors[0] / 1000 + mpf(10) ** -140, f"is off by {errors[1]}"
    yield "a value next to the end"
