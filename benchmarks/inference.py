"""Tests from data, against the linear algebra that any such test needs."""

from __future__ import annotations

import contextlib
import io
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np
from scipy.linalg import svdvals

from exacteig._cli.main import main
from exacteig.inference import pca_test, roy_power

from .timing import Figure, ratio


def figures() -> Iterator[Figure]:
    rng = np.random.default_rng(1)
    noise = rng.normal(size=(500, 20_000))
    signal = noise + rng.normal(size=(500, 3)) @ rng.normal(size=(3, 20_000)) / 10
    for name, data in (("noise", noise), ("three components", signal)):
        measured = ratio(partial(pca_test, data), partial(svdvals, data))
        yield Figure(f"pca_test, 500 x 20,000, {name}", *measured, "of svdvals", 3)

    levels = (0.05 + k / 2**30 for k in count())  # a new level, so that no run is kept
    measured = ratio(
        lambda: roy_power(4, 2, 27, np.linspace(0.3, 30, 100), next(levels)),
        lambda: roy_power(4, 2, 27, 15, next(levels)),
    )
    yield Figure("a power curve of 100 points", *measured, "single values", 3)

    with tempfile.TemporaryDirectory() as folder:
        runs = []
        for rows in (100_000, 10_000):
            table = np.column_stack([rng.normal(size=(rows, 4)), np.arange(rows) % 3])
            np.savetxt(
                path := Path(folder, f"{rows}.csv"),
                table,
                delimiter=",",
                header="a,b,c,d,g",
                comments="",
            )
            runs.append(partial(main, ["test", "manova", str(path), "--group", "g"]))
        with contextlib.redirect_stdout(io.StringIO()):
            measured = ratio(*runs)
    yield Figure("a file of 100,000 rows, over 10,000", *measured, "times", 11)
