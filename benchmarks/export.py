"""What an export costs to make, how large it is, and the speed of its C against libm's erfc."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import exacteig as ee

from .timing import Figure, in_new_process

_LAWS = ("TracyWidom(1)", "Wishart(30, 30).largest", "MatrixF(2, 5, 6).largest")
_POINTS = 4096
_TARGETS = {"cdf": 5, "sf": 5, "ppf": 15, "isf": 15}

# Prints the least time of a call of erfc and of each function, over alternating rounds.
_DRIVER = f"""
#include <math.h>
#include <stdio.h>
#include <time.h>
typedef double function(double);
function law_cdf, law_sf, law_ppf, law_isf;
static double points[5][{_POINTS}];
int main(void) {{
    function *volatile functions[] = {{erfc, law_cdf, law_sf, law_ppf, law_isf}};
    double least[] = {{1, 1, 1, 1, 1}};
    volatile double sink;
    if (!fread(points, sizeof points, 1, stdin)) return 1;
    for (int round = 0; round < 20; round++)
        for (int k = 0; k < 5; k++) {{
            function *f = functions[k];
            clock_t start = clock();
            for (int i = 0; i < 20 * {_POINTS}; i++) sink = f(points[k][i % {_POINTS}]);
            least[k] = fmin(least[k], (clock() - start) / (20.0 * {_POINTS} * CLOCKS_PER_SEC));
        }}
    for (int k = 0; k < 5; k++) printf("%g\\n", least[k]);
}}
"""


def figures() -> Iterator[Figure]:
    for text in _LAWS:
        law = eval(text, vars(ee).copy())
        seconds = in_new_process(f"{text}.export('c')", "from exacteig import *")
        yield Figure(f"making {text}", seconds, seconds, "s", 30)
        size = max(len(law.export(language)) for language in ("c", "python", "r", "matlab"))
        yield Figure("its largest file", seconds, size / 1000, "kB", 300)
        if shutil.which("gcc"):
            yield from _speeds(law)


def _speeds(law: ee.Distribution) -> Iterator[Figure]:
    """erfc is taken at the same probabilities of the normal law, in the same random order."""
    rng, normal = np.random.default_rng(1), ee.GOE(1, scale=0.5**0.5).largest
    stretches = {
        "body": rng.uniform(0, 0.5, _POINTS),
        "tails": 10 ** -rng.uniform(1, 300, _POINTS),
    }
    is_lower = rng.random(_POINTS) < 0.5
    with TemporaryDirectory() as folder:
        Path(folder, "law.c").write_text(law.export("c"))
        Path(folder, "main.c").write_text(_DRIVER)
        subprocess.run(["gcc", "-O2", "law.c", "main.c", "-lm"], cwd=folder, check=True)
        for where, q in stretches.items():
            z, x = (_quantiles(each, q, is_lower) for each in (normal, law))
            points = np.array([z, x, x, q, q]).tobytes()
            times = subprocess.check_output(Path(folder, "a.out"), input=points).split()
            unit, *others = map(float, times)
            for (kind, target), seconds in zip(_TARGETS.items(), others, strict=True):
                case = f"a million of its {kind} in C, in the {where}"
                yield Figure(case, seconds * 1e6, seconds / unit, "erfc", target)


def _quantiles(law: ee.Distribution, q: np.ndarray, is_lower: np.ndarray) -> list[float]:
    functions: dict = {}
    exec(law.export(), functions)
    return [functions["ppf" if low else "isf"](p) for p, low in zip(q, is_lower, strict=True)]
