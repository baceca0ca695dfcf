"""Compiles and evaluates the Python and C of every law and function up to a size.

The tests stop at 4 for Jacobi, which has the most laws. All up to 8: python -m tests.every_source
"""

import subprocess
import tempfile
from itertools import product
from pathlib import Path

import mpmath

import exacteig as ee

from .helpers import GAUSSIAN, evaluate
from .printing.helpers import python_function, unmeasured


def ensembles(beta, family, size):
    """One for each distinct law: Wishart(p, n) is Wishart(n, p), and likewise for Jacobi."""
    sizes = range(1, size + 1)
    if family == "gaussian":
        return [GAUSSIAN[beta](n) for n in sizes]
    if family == "wishart":
        return [ee.Wishart(p, n, beta) for p, n in product(sizes, sizes) if p <= n]
    return [ee.Jacobi(p, *n, beta) for p in sizes for n in product(sizes[p - 1 :], repeat=2)]


def check(ensemble, folder, compiler="gcc"):
    """The terms cancel, so the error is judged against the sum of their sizes."""
    program, calls, expected = [], [], []
    for law, kind in product((ensemble.largest, ensemble.smallest), ("cdf", "sf", "pdf")):
        x = float(law.median(dps=3))
        true, name = getattr(law, kind)(x, dps=20), f"{law.which}_{kind}"
        terms = law.expansion(kind)
        factors = {f: abs(evaluate(f, x, 15)) for f in {term.factor for term in terms}}
        allowed = 1e-13 * mpmath.fsum(
            abs(float(t.coefficient) * mpmath.mpf(x) ** float(t.power))
            * mpmath.exp(-float(t.rate) * x**t.degree)
            * factors[t.factor]
            for t in terms
        )
        assert abs(python_function(unmeasured(law, kind)[0])(x) - true) <= allowed, (law, kind)
        program.append(unmeasured(law, kind, "c")[0].replace(f"double {kind}(", f"double {name}("))
        calls.append(f'printf("%.17g\\n", {name}({x!r}));')
        expected.append((true, allowed))
    if compiler:
        main = f"#include <stdio.h>\nint main(void) {{ {' '.join(calls)} return 0; }}\n"
        (folder / "f.c").write_text("\n".join([*program, main]))
        command = f"{compiler} -std=c99 -Wall -Werror -pedantic f.c -lm -o f && ./f"
        values = subprocess.check_output(command, shell=True, cwd=folder, text=True).split()
        for value, (true, allowed) in zip(values, expected, strict=True):
            assert abs(float(value) - true) <= allowed, ensemble
    return len(expected)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        families = product((1, 2, 4), ("gaussian", "wishart", "jacobi"))
        count = sum(check(e, Path(scratch)) for key in families for e in ensembles(*key, 8))
    print(f"{count} functions agree, in Python and in C")
