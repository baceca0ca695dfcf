"""The largest closed form that each ensemble reaches in a minute. This takes about half an hour."""

from __future__ import annotations

import subprocess
from collections.abc import Iterator

from .formulas import SETUP
from .timing import Figure, in_new_process

# Each search starts at a size that takes some seconds.
FIRST_SIZES = {
    "Wishart({0}, {0} + 1)": 32,
    "Wishart({0}, {0})": 28,
    "Wishart({0}, {0}, 2)": 26,
    "Wishart({0}, {0}, 4)": 17,
    "GOE({0})": 36,
    "GUE({0})": 27,
    "GSE({0})": 20,
    "Jacobi({0}, {0}, 2 * {0})": 26,
}


def figures() -> Iterator[Figure]:
    for template, size in FIRST_SIZES.items():
        found = None
        while True:
            ensemble = template.format(size)
            statement = f"with limits(formula_size=None): {ensemble}.largest.closed_form()"
            try:
                seconds = in_new_process(statement, SETUP, timeout=61)
            except subprocess.TimeoutExpired:
                break
            found = Figure(template.format("n"), seconds, size, "is the largest n", None)
            size += 1 if seconds > 25 else 2
        yield found or Figure(f"{ensemble} takes over a minute", 61, size, "is too large", None)
