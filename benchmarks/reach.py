"""The largest closed form that each ensemble reaches in a minute. It takes about 20 minutes."""

from __future__ import annotations

import subprocess
from collections.abc import Iterator

from .formulas import SETUP
from .timing import Figure, in_new_process

# Where each search starts.
FIRST_SIZES = {
    "Wishart({0}, {0} + 1)": 33,
    "Wishart({0}, {0})": 29,
    "Wishart({0}, {0}, 2)": 25,
    "Wishart({0}, {0}, 4)": 18,
    "GOE({0})": 34,
    "GUE({0})": 27,
    "GSE({0})": 19,
    "Jacobi({0}, {0}, 2 * {0})": 36,
}


def within_a_minute(ensemble: str) -> float | None:
    statement = f"with limits(formula_size=None): {ensemble}.largest.closed_form()"
    try:
        seconds = in_new_process(statement, SETUP, timeout=62)
    except subprocess.TimeoutExpired:
        return None
    return seconds if seconds <= 60 else None


def figures() -> Iterator[Figure]:
    for template, first in FIRST_SIZES.items():
        size = first
        while (seconds := within_a_minute(template.format(size))) is None:
            size -= 1
        while size >= first and (longer := within_a_minute(template.format(size + 1))):
            size, seconds = size + 1, longer
        yield Figure(template.format("n"), seconds, size, "is the largest n", None)
