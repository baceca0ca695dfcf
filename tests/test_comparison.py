"""A short, seeded run of the random comparison, and that it leaves nothing out."""

import inspect
from itertools import cycle, islice
from random import Random

import pytest

import exacteig as ee

from .fuzz.case import Case
from .fuzz.checks import CHECKS
from .fuzz.laws import CONTOUR, KINDS, PICKED, WHITE
from .fuzz.parameters import Parameters, built

QUICK = (*WHITE, "variances", "trace-of-two", "condition-of-two")
# These have cases of their own, as they are slow or have few checks.
APART = (*CONTOUR, *PICKED, "hard-edge", "marchenko-pastur")
# For each check a seed, a number of cases, and perhaps fewer kinds of law.
# Together they take about 25 seconds.
RUNS = {
    "arrays": (1, 8, QUICK),
    "asymptotics": (2, 6),
    "bulk-integrals": (1, 3, ("marchenko-pastur",)),
    "centrings": (1, 6),
    "chiani-matrix": (1, 6),
    "contour": (2, 10),
    "dense-pfaffian": (1, 6),
    "draws": (3, 10),
    "entropy": (1, 3),
    "equivalents": (3, 20),
    "exact-moments": (1, 8),
    "expect": (1, 5),
    "export": (1, 5, QUICK),
    "formulas": (2, 12),
    "frozen": (1, 6),
    "gamma-parameters": (1, 1),
    "gaussian-mean": (1, 3, ("gaussian-mean",)),
    "hard-limits": (1, 2, ("hard-edge",)),
    "intervals": (2, 8),
    "minors": (1, 3),
    "mixtures": (1, 2),
    "mode": (11, 6),
    "offers": (1, 6),
    "orders": (4, 5),
    "pickles": (1, 6),
    "plots": (3, 2),
    "quantiles": (1, 18, QUICK),
    "ranks": (1, 8, PICKED),
    "relations": (1, 9, QUICK),
    "soft-limits": (1, 2, ("soft-edge",)),
    "statistics": (1, 10, QUICK),
    "symbols": (1, 3),
    "traces": (3, 3),
    "values": (1, 40, QUICK),
}
# A value on the contour takes tenths of a second, so those laws get a few cases of their own.
CONTOUR_CASES = [
    f"{name}/{kind}/1.{number}"
    for name, number in (("values", 0), ("equivalents", 3), ("draws", 2), ("offers", 1))
    for kind in CONTOUR
    if kind in CHECKS[name].kinds
]


def short_run(name, seed, count, kinds=None):
    """Pairs of a case's name and its kind of law."""
    kinds = list(kinds or (kind for kind in CHECKS[name].kinds if kind not in APART))
    Random(seed).shuffle(kinds)
    return [
        (f"{name}/{kind}/{seed}.{i}", kind) for i, kind in enumerate(islice(cycle(kinds), count))
    ]


def family_of(base):
    return {base}.union(*map(family_of, base.__subclasses__()))


@pytest.mark.parametrize("name", CHECKS)
def test_routes_agree(name):
    check, outcomes = CHECKS[name], []
    for case_name, kind in short_run(name, *RUNS[name]):
        print(f"python -m tests.fuzz --replay {case_name}")
        outcomes.append(Case(case_name, check, kind).run())
    compared = [outcome for outcome in outcomes if outcome.routes]
    assert len(compared) > len(outcomes) / 2
    assert set(check.methods) <= set().union(*(outcome.methods for outcome in compared))


@pytest.mark.parametrize("case_name", CONTOUR_CASES)
def test_routes_agree_on_the_contour(case_name):
    name, kind, _ = case_name.split("/")
    assert Case(case_name, CHECKS[name], kind).run().ending == "agreed"


@pytest.mark.parametrize(("base", "prefix"), [(ee.Distribution, ""), (ee.Ensemble, "Ensemble.")])
def test_every_public_method_has_a_check(base, prefix):
    public = {prefix + name for cls in family_of(base) for name in dir(cls) if name[0] != "_"}
    assert public <= {method for check in CHECKS.values() for method in check.methods}


def test_the_short_run_has_every_kind_of_law():
    kinds = {kind for name in CHECKS for _, kind in short_run(name, *RUNS[name])}
    assert kinds | {case_name.split("/")[1] for case_name in CONTOUR_CASES} == set(KINDS)


def test_every_class_option_and_statistic_is_drawn():
    draw = Parameters(Random(1), hostile=False, largest_size=4)
    laws = [built(spell(draw)) for spell in KINDS.values() for _ in range(60)]
    statistics = [law for law in laws if hasattr(law, "ensemble")]
    ensembles = [law.ensemble for law in statistics]
    exported = {getattr(ee, name) for name in ee.__all__ if inspect.isclass(getattr(ee, name))}
    for cls in family_of(ee.Distribution) | family_of(ee.Ensemble):
        if not cls.__subclasses__():
            assert cls in map(type, laws + ensembles)
    for cls in (family_of(ee.Ensemble) - {ee.Ensemble}) & exported:
        for name, parameter in inspect.signature(cls).parameters.items():
            values = [getattr(each, name) for each in ensembles if type(each) is cls]
            assert any(value != parameter.default for value in values), (cls, name)
    members = {name for name in dir(ee.Ensemble) if name[0] != "_"}
    assert {law.which.partition("(")[0] for law in statistics} == members - {
        "within",
        "outside",
        "enclose",
    }
