"""Seeded random comparison of independent routes. The tests run a short one.

A long one: python -m tests.fuzz --seed 1 --seconds 600
"""

import argparse
import faulthandler
import math
import operator
import random
import re
import signal
import sys
import time
from collections import Counter
from fractions import Fraction

import flint
import mpmath
import numpy

import exacteig as ee
from exacteig._engines.determinants.law import DeterminantLaw
from exacteig._engines.minors.law import MinorsLaw
from exacteig._numbers.exact import exact, plain
from exacteig._numbers.precision import working_precision

from .helpers import KINDS, evaluate

CASE_SECONDS = 60
MEMORY_BYTES = 4 * 2**30


def hair(rng):
    return Fraction(rng.randint(1, 9), 10 ** rng.choice((3, 12, 17, 40, 100, 200, 400)))


def long_fraction(rng):
    """Between 0 and 1."""
    bottom = rng.getrandbits(rng.choice((53, 200, 2000))) + 2
    return Fraction(rng.randrange(1, bottom), bottom)


def random_scale(rng):
    usual = (1, 1, 1, 1, "1/3", "2.5e7")
    hard = ("1e-300", "7e5000", hair(rng), 1 + hair(rng), 1 - hair(rng), 3 * long_fraction(rng))
    return rng.choice((*usual, *hard))


def random_degrees(rng, size):
    """Above size - 1: whole, fractional, long, huge, or a hair from a pole or the end."""
    huge = round(10 ** rng.uniform(1, rng.choice((6, 6, 11))))
    whole = size + rng.choice((0, 0, 1, 2, rng.randint(3, 30), huge))
    quarter = Fraction(rng.randint(1, 3), 4)  # the quaternion poles lie on these
    near = rng.choice((-1, 1)) * hair(rng)
    return rng.choice(
        (
            *[whole] * 6,
            whole - Fraction(rng.randint(1, 19), 20),
            whole - long_fraction(rng),
            whole + near,
            size - quarter,
            size - quarter + near,
            size - 1 + hair(rng),
        )
    )


def random_ensemble(rng, largest_size):
    size = round(largest_size ** rng.random() ** 1.5)
    beta, scale = rng.choice((1, 2, 4)), random_scale(rng)
    family = rng.choice(("wishart", "wishart", "gaussian", "jacobi", "jacobi"))
    if family == "gaussian":
        return {1: ee.GOE, 2: ee.GUE, 4: ee.GSE}[beta](size, scale=scale)
    first = random_degrees(rng, size) if rng.random() < 0.8 else rng.randint(1, size)
    if family == "wishart":
        return ee.Wishart(size, first, beta, scale=scale)
    return rng.choice((ee.Jacobi, ee.Jacobi, ee.MatrixF))(
        size, first, random_degrees(rng, size), beta, scale=scale
    )


def random_alternative(rng):
    """A small law with a covariance or a mean; any that is not offered gives None."""
    p, beta = rng.randint(1, 4), rng.choice((1, 1, 2, 2, 4))
    sizes = [random_degrees(rng, p) if rng.random() < 0.8 else rng.randint(1, p)]
    sizes += [random_degrees(rng, p)] * (rng.random() < 0.4)

    def number():
        return rng.choice(
            (1, 2, Fraction(rng.randint(1, 99), 7), 1 + hair(rng), 1 + long_fraction(rng))
        )

    unit = rng.choice((1, 1, 1, hair(rng), 1 / hair(rng)))
    options = {"covariance": [unit * number() for _ in range(p)]}
    if rng.random() < 0.2:
        rows = [[rng.randint(-2, 2) for _ in range(p + 1)] for _ in range(p)]
        gram = [[sum(map(operator.mul, a, b)) + (a is b) for b in rows] for a in rows]
        options = {"covariance": gram}
    elif rng.random() < 0.5:
        means = [rng.choice((hair(rng), number(), 30 * number())) for _ in range(p)]
        options = {"noncentrality": means[: rng.choice((1, 1, p))]}
    family = ee.Wishart if len(sizes) == 1 else rng.choice((ee.Jacobi, ee.MatrixF))
    try:
        ensemble = family(p, *sizes, beta, scale=random_scale(rng), **options)
        return ensemble.eigenvalue(rng.choice((1, 1, 1, -1, min(2, ensemble._model.spectrum.size))))
    except ValueError as error:
        if not isinstance(error, ee.UnsupportedError) and "rank" not in str(error):
            raise


def random_law(rng, largest_size):
    if rng.random() < 0.25 and (law := random_alternative(rng)):
        return law
    if rng.random() < 0.1:
        law = ee.TracyWidom(
            rng.choice((1, 2, 4)), rng.choice(("chiani", "general-beta", "rmtstat"))
        )
        return law.approximation("gamma") if rng.random() < 0.2 else law
    if rng.random() < 0.04:
        p = rng.randint(2, 12)
        ensemble = ee.Wishart(p, min(random_degrees(rng, p), 3000), rng.choice((1, 2, 4)))
        return getattr(ensemble, rng.choice(("largest_over_trace", "largest_over_smallest")))
    ensemble = random_ensemble(rng, largest_size)
    if rng.random() < 0.25:
        return ensemble.eigenvalue(
            rng.randint(1, min(ensemble._model.spectrum.size, 12)) * rng.choice((1, -1))
        )
    law = getattr(ensemble, rng.choice(("largest", "smallest")))
    if rng.random() < 0.08:
        try:
            return law.approximation(rng.choice(("tracy-widom", "gamma")))
        except ValueError:  # a hard edge, or a size below the default adjustment
            pass
    return law


def random_probability(rng):
    small = Fraction(rng.randint(1, 999), 10 ** (3 + rng.choice((0, 0, 1, 5, 30, 400))))
    return 1 - small if rng.random() < 0.3 else small


def random_point(rng, law):
    if rng.random() < 0.15:
        return f"{rng.choice('+++-')}{rng.randint(1, 99)}e{rng.choice((-400, -30, -3, 4, 30, 400))}"
    if hasattr(law, "ensemble") and rng.random() < 0.15:  # short, so that it may be a tie
        return f"{rng.randint(1, 7) * 125}e{round(mpmath.log10(law.ensemble.scale)) - 3}"
    quantile = getattr(law, rng.choice(("ppf", "isf")))
    return str(quantile(random_probability(rng), dps=rng.choice((2, 8, 30))))


def assert_rounds_from(value, finer, dps, extra=25):
    """`value` is within half a unit of its last digit of `finer`."""
    if not mpmath.isfinite(finer) or not finer:
        assert str(value) == str(finer), (value, finer)
        return
    mantissa, _, exponent = str(value).partition("e")
    with mpmath.workdps(dps + extra + 15 + len(exponent)):
        unit = mpmath.mpf(10) ** -len(mantissa.partition(".")[2])
        error = abs(mpmath.mpf(mantissa) - finer / mpmath.mpf(10) ** int(exponent or 0))
        assert error <= unit / 2 * (1 + mpmath.mpf(10) ** (10 - extra)), (value, finer)
        assert abs(value / finer - 1) < mpmath.mpf(10) ** -dps, (value, finer)
    assert len(mantissa.replace("-", "").replace(".", "").lstrip("0")) == dps, value


def offers_intervals(ensemble):
    try:
        return bool(ensemble.smallest)
    except ee.UnsupportedError:
        return False


def compare_engines(law, x):
    """Complex matrices have both the determinants and the minors' series."""
    engine = law._law
    if isinstance(engine, DeterminantLaw) and engine.rank == 1 and engine.matrix.variances:
        point = exact(x, "x") / law._scale
        if 0 < point < (engine.support.upper or point + 1):
            with working_precision(256):
                series = MinorsLaw(engine.matrix, engine.white).values(point)
            with working_precision(256 + engine.guard_bits(point, "cdf")):
                assert all(map(flint.arb.overlaps, series, engine.values(point)))
            yield "minors and determinants"


def compare(rng, largest_size, most_digits, note):
    """Runs one case, and yields the name of each route that agreed."""
    law, kind = random_law(rng, largest_size), rng.choice((*KINDS, "within", "moment"))
    finite = law._law.proven
    dps = round((most_digits if finite or rng.random() < 0.05 else 40) ** rng.random())
    if finite and not law.ensemble._model.is_classical:
        dps = min(dps, 40)
    if hasattr(law, "ensemble") and not finite:
        dps = min(dps, 8)
    note(f"{law!r} {kind} dps={dps}")
    if kind == "moment":
        name, dps = rng.choice(("mean", "var", "skewness", "kurtosis")), min(dps, 20)
        assert_rounds_from(getattr(law, name)(dps=dps), getattr(law, name)(dps=dps + 25), dps)
        yield "moment at more digits"
        return
    if kind == "within":
        if finite and offers_intervals(law.ensemble):
            ends = (
                random_point(rng, side) for side in (law.ensemble.smallest, law.ensemble.largest)
            )
            yield from compare_interval(
                law.ensemble, sorted(ends, key=lambda text: mpmath.mpf(text, dps=600)), dps, note
            )
        return
    x = random_probability(rng) if kind in ("ppf", "isf") else random_point(rng, law)
    note(f"{law!r}.{kind}({str(x)!r}, dps={dps})")
    # Only far more digits can tell a tie from a value that a long parameter puts beside one.
    extra = 450 if dps < 4 and finite and law.ensemble._model.is_classical else 25
    value, finer = (getattr(law, kind)(x, dps=digits) for digits in (dps, dps + extra))
    assert_rounds_from(value, finer, dps, extra)
    yield "more digits"
    if not finite:
        return
    low, high = law.enclose(kind, x, dps=dps)
    assert low <= finer <= high, (low, finer, high)
    yield "enclosure"
    if not law.ensemble._model.is_classical or law.which not in ("largest", "smallest"):
        yield from compare_engines(law, x) if kind in KINDS[:6] else ()
        return
    if (
        law.which == "largest"
        and law.ensemble.beta != 4
        and not isinstance(law.ensemble, ee.Jacobi)
    ):
        assert str(getattr(law, kind)(x, dps=dps, method="chiani")) == str(value)
        yield "the paper's engine"
    if kind in ("cdf", "sf") and 0 < finer < 1:
        yield from compare_by_integration(law, kind, x, value, dps)
    sizes = [getattr(law.ensemble, name, 1) for name in ("p", "n", "n1", "n2")]
    if kind in KINDS[:3] and all(isinstance(size, int) and size <= 9 for size in sizes):
        lower, upper = law.support(dps=50)
        if (
            lower < mpmath.mpf(x, dps=40) < upper
            and finer > 1e-300
            and len(x) < 50
            and "400" not in x
            and len(repr(law)) < 80
            and 1e-9 < law.ensemble.scale < 1e9
        ):
            assert_rounds_from(value, evaluate(law.closed_form(kind), x, dps + 1200), dps)
            yield "closed form"


def compare_by_integration(law, kind, x, value, dps):
    """De Bruijn's dense Pfaffian of moments. It knows nothing of the ladder's poles."""
    ensemble = law.ensemble
    sizes = [getattr(ensemble, name) for name in ("n", "n1", "n2") if hasattr(ensemble, name)]
    p = getattr(ensemble, "p", math.inf)
    if ensemble.beta != 4 or p > 4 or not p - 1 < min(sizes) <= max(sizes) < 50:
        return
    point = Fraction(x) / plain(law._scale) if len(x) < 4000 and "e-" not in x else 0
    if not 1e-5 < point < (0.999 if len(sizes) == 2 else 200):
        return
    for bits in (4 * dps + 300, 4 * dps + 9000):
        with flint.ctx.workprec(bits):
            t, *shapes = (flint.arb(flint.fmpq(*v.as_integer_ratio())) for v in (point, *sizes))
            a, *b = (2 * (shape - p + 1) for shape in shapes)
            orders = [a + k for k in range(4 * p - 3)]
            if b:
                below = [t.beta_lower(s, *b) for s in orders]
                whole = [s.gamma() * b[0].gamma() / (s + b[0]).gamma() for s in orders]
            else:
                below = [(2 * t).gamma_lower(s) for s in orders]
                whole = [s.gamma() for s in orders]
            above = [total - part for total, part in zip(whole, below, strict=True)]
            rows = range(2 * p)
            inside, total = (
                flint.arb_mat(
                    [[(j - i) * m[i + j - 1] if i != j else 0 for j in rows] for i in rows]
                ).det()
                for m in (below if law.which == "largest" else above, whole)
            )
            confined = (inside / total).sqrt()
            ball = confined if (kind == "cdf") == (law.which == "largest") else 1 - confined
            if ball.is_finite() and ball.rel_accuracy_bits() > 4 * dps + 80:
                break
    else:
        return
    truth = mpmath.mpf(tuple(map(int, ball.mid().man_exp())), prec=bits)
    assert_rounds_from(value, truth, dps)
    yield "dense Pfaffian"


def compare_interval(ensemble, ends, dps, note):
    note(f"{ensemble!r}.within(*{ends}, dps={dps})")
    if mpmath.mpf(ends[0]) == mpmath.mpf(ends[1]):
        return
    parts = []
    for function in (ensemble.within, ensemble.outside):
        parts.append(function(*ends, dps=dps + 25))
        assert_rounds_from(function(*ends, dps=dps), parts[-1], dps)
    with mpmath.workdps(dps + 25):
        assert abs(sum(parts) - 1) < mpmath.mpf(10) ** -(dps + 23)
    yield "interval and complement"


def compare_arrays(rng, largest_size, most_digits, note):
    """Many points around one, so that pieces are fitted there."""
    law, kind = random_law(rng, largest_size), rng.choice(KINDS)
    note(f"{law!r} {kind} on an array")
    if law._law.pass_seconds(128) > 2e-3:
        raise ee.LimitError
    level = float(min(max(random_probability(rng), Fraction(1, 10**300)), 1 - Fraction(1, 10**9)))
    ends = [level * 0.8, level] if level < 0.5 else [1 - (1 - level) * 0.8, level]
    if kind not in ("ppf", "isf"):
        ends = getattr(law, rng.choice(("ppf", "isf")))(numpy.array(ends))
    with numpy.errstate(invalid="ignore"):
        x = numpy.linspace(*ends, 700)
    note(f"{law!r}.{kind} from {x[0]!r} to {x[-1]!r}")
    fitted, single = getattr(law, kind)(x)[::25], getattr(law, kind)(x[::25].astype(object))
    assert fitted.tobytes() == single.tobytes(), (fitted, single)
    yield "array"


def run_case(seed, largest_size=100, most_digits=300, note=lambda text: None, compare=compare):
    routes = []
    try:
        with ee.limits(work=2):
            routes.extend(compare(random.Random(seed), largest_size, most_digits, note))
    except ee.LimitError:
        routes.append("refused by a limit")
    return routes


def shortened(text):
    return re.sub(r"(\d{6})\d{12,}(\d{4})", r"\1...\2", text)


def main():
    import resource

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))

    def give_up(*_):
        raise TimeoutError(f"over {CASE_SECONDS} s")

    signal.signal(signal.SIGALRM, give_up)
    counts, end = Counter(), time.monotonic() + arguments.seconds
    while time.monotonic() < end:
        seed, notes = f"{arguments.seed}/{counts['cases']}", []
        counts["cases"] += 1
        signal.alarm(CASE_SECONDS)
        faulthandler.dump_traceback_later(2 * CASE_SECONDS)  # for a hang inside a C call
        try:
            route = compare if counts["cases"] % 6 else compare_arrays
            counts.update(run_case(seed, note=notes.append, compare=route))
        except Exception as error:
            counts["faults"] += 1
            print(f"{seed}: {shortened(''.join(notes[-1:]))}: {error!r:.300}", flush=True)
    print(dict(counts))
    return bool(counts["faults"])


if __name__ == "__main__":
    sys.exit(main())
