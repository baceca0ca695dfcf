from fractions import Fraction

import mpmath
import pytest
from flint import arb, arb_poly, ctx, fmpq

import exacteig as ee
from exacteig._engines.tracy_widom import bounds, painleve
from exacteig._engines.tracy_widom.asymptotics import far_left, far_right
from exacteig._engines.tracy_widom.law import proven_law, tracy_widom_law

from ..helpers import KINDS, fraction, reference

LAWS = [(1, "chiani"), (2, "chiani"), (4, "chiani"), (4, "general-beta"), (4, "rmtstat")]


def enclose(law, kind, x, dps=15):
    return ee.TracyWidom(*law).enclose(kind, x, dps=dps)


def assert_tight_around(pair, truth, dps=15):
    low, high = pair
    with mpmath.workdps(dps + 60):
        assert low <= truth <= high
        assert high - low <= abs(truth) * mpmath.mpf(10) ** -dps


def truth_at(x):
    """The state and q' from the plain engine, far finer than the balls that they are to lie in."""
    with ctx.workprec(320):
        step = arb(2) ** -100
        slope = (painleve.state(x + step).q - painleve.state(x - step).q) / (2 * step)
        return painleve.state(arb(x)), slope


def holds(balls, truths):
    return all(b.is_finite() and b.contains(t) for b, t in zip(balls, truths, strict=True))


def test_stored_values():
    for row in reference("tracy_widom"):
        for kind in ("cdf", "sf"):
            low, high = map(fraction, enclose((int(row["beta"]),), kind, row["x"], 30))
            stored = Fraction(row[kind])
            assert low <= stored * (1 + Fraction(1, 10**39))
            assert high >= stored * (1 - Fraction(1, 10**39))
            assert high - low < stored / 10**30


@pytest.mark.parametrize("law", LAWS, ids=str)
@pytest.mark.parametrize("kind", KINDS)
def test_against_far_more_digits(law, kind):
    points = [
        "-25",
        "-10",
        "-1/3",
        "0",
        "1e-300",
        "2.5",
        "13",
        "17",
        "27",
        "1000",
        "4.6e31",
        "1e400",
    ]
    if kind in ("ppf", "isf"):
        points = ["1e-300", "0.05", "1/2", 1 - Fraction(1, 10**30)]
    for x in points:
        truth = getattr(ee.TracyWidom(*law), kind)(x, dps=60)
        assert_tight_around(enclose(law, kind, x), truth)


def test_many_digits():
    assert_tight_around(enclose((4,), "pdf", -3, 50), ee.TracyWidom(4).pdf(-3, dps=60), 50)


def test_a_long_sweep_meets_the_left_series():
    with ctx.workprec(128):
        found = bounds.proven_state(arb(-48))
    with ctx.workprec(400):
        assert holds(found, far_left(arb(-48)))
    assert min(part.rel_accuracy_bits() for part in found) > 120


@pytest.mark.parametrize("x", [1, 1.5, 3, 6, 12])
def test_the_start_holds_where_it_is_crude(x):
    state, slope = truth_at(x)
    with ctx.workprec(200):
        found, found_slope = bounds.airy_start(arb(x))
        assert not far_right(arb(x))[0].q.overlaps(state.q)
    assert holds([*found, found_slope], [*state, slope])


@pytest.mark.parametrize("x", [1, 2, 5, 10, 20])
def test_the_remainder_of_the_integral_of_airy(x):
    with mpmath.workdps(90), ctx.workprec(200):
        truth = 1 / mpmath.mpf(3) - mpmath.airyai(x, derivative=-1)
        assert far_right(arb(x))[0].J.contains(arb(truth))


@pytest.mark.parametrize("start", [8.0, 0.5, -2.0, -12.0])
@pytest.mark.parametrize("fault", ["cut", "value", "slope", "term"])
def test_a_step_bounds_a_wrong_polynomial_closely(start, fault):
    (here, slope), (end, end_slope) = truth_at(start), truth_at(start - 0.5)
    with ctx.workprec(200):
        nudge = {fault: here.q / 10**9}
        wrong = here.q + nudge.get("value", 0), slope + nudge.get("slope", 0)
        p = painleve.taylor(start, 0.5, *wrong)[0]
        if fault == "cut":
            p = p.truncate(12)
        p += arb_poly([nudge.get("term", 0)]).left_shift(5)
        errors = bounds.step_errors(p, p * p, start, 0.5, here.q, slope)
        misses = abs(end.q - p(arb(1))), abs(end_slope / 2 + p.derivative()(arb(1)))
        for miss, error in zip(misses, errors, strict=True):
            assert miss < error < (3 if fault in ("value", "slope") else 10_000) * sum(misses)


def test_a_sweep_from_a_crude_start_holds_until_it_gives_up():
    with ctx.workprec(128):
        pieces = bounds.sweep(painleve.step_points(-12, 4), 100)
        last = pieces[-1].start - pieces[-1].step
        assert -12 < last < -2
        for quarters in range(int(4 * last), 17):
            assert holds(bounds.state_on(pieces, arb(quarters / 4)), truth_at(quarters / 4)[0])
        for outside in (last - 0.125, 4.125):
            assert not bounds.state_on(pieces, arb(outside)).q.is_finite()


def test_a_sweep_that_keeps_few_bits_holds():
    with ctx.workprec(200):
        pieces = bounds.sweep(painleve.step_points(-6, 20), 0)
        for x in (19.0, 7.25, 0.0, -6.0):
            assert holds(bounds.state_on(pieces, arb(x)), truth_at(x)[0])


def test_terms_that_are_cut_stay_in_the_radius():
    with ctx.workprec(200):
        series = arb_poly([1] + [arb(2) ** -65] * 1000)
        total = series(arb(1))
    with ctx.workprec(64):
        short = bounds._shortened(series)
    assert short.length() == 1
    assert short[0].contains(total)


def test_a_ball_across_several_steps():
    with ctx.workprec(128):
        found = bounds.proven_state(arb(-2, 0.75))
    assert all(holds(found, truth_at(x)[0]) for x in (-2.75, -2.0, -1.25))


def test_the_proven_law_owes_nothing_to_the_plain_one(monkeypatch):
    monkeypatch.setattr("exacteig._engines.tracy_widom.law.state", None)
    law = proven_law(tracy_widom_law(2, "chiani"))
    assert law.proven
    assert law.accurate_values(fmpq(-30), 60, "cdf").cdf > 0
    # Rough values would send a quantile down the route that has no bracket.
    assert law.rough_values(fmpq(0)) is None


def test_plain_values_make_no_proof(monkeypatch):
    monkeypatch.setattr("exacteig._engines.tracy_widom.law.proven_state", None)
    assert ee.TracyWidom(2).cdf(-1000) > 0


@pytest.mark.parametrize(
    ("kind", "x", "dps"),
    [("cdf", -1000, 15), ("logpdf", "-1e400", 15), ("ppf", "1e-999999", 15), ("sf", 0, 5000)],
)
def test_too_much_work_is_refused_before_any_step(kind, x, dps, monkeypatch):
    monkeypatch.setattr(bounds, "sweep", None)
    with pytest.raises(ee.LimitError, match="work=600"):
        enclose((1,), kind, x, dps)


@pytest.mark.parametrize("name", ["mean", "var", "std", "skewness", "kurtosis"])
def test_moments_have_no_enclosure(name):
    with pytest.raises(ee.UnsupportedError, match=f"no proven enclosure of its {name}"):
        ee.TracyWidom(1).enclose(name)
