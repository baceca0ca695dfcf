"""Clocks, and the floor that the ladder is measured against."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

from flint import arb, ctx


class Figure(NamedTuple):
    case: str
    seconds: float
    measure: float
    unit: str
    target: float | None


def once(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best(work: Callable[[], object], budget: float = 0.5) -> float:
    """The least of as many runs as fit in the budget, and of at least two."""
    times = [once(work), once(work)]
    while sum(times) < budget:
        times.append(once(work))
    return min(times)


def floor(rows: int) -> float:
    """The time of a Python loop of 20 arb multiplications a row, at 128 bits."""

    def loop() -> None:
        with ctx.workprec(128):
            a, b = arb(2).sqrt(), arb(3).sqrt()
            for _ in range(500):
                _ = (
                    a
                    * b
                    * a
                    * b
                    * a
                    * b
                    * a
                    * b
                    * a
                    * b
                    * a
                    * b
                    * a
                    * b
                    * a
                    * b
                    * a
                    * b
                    * a
                    * b
                    * a
                )

    return best(loop, 0.2) * rows / 500


def in_new_process(statement: str, setup: str = "", timeout: float | None = None) -> float:
    """The time of a statement that no cache has helped."""
    code = (
        f"import time\n{setup}\nstart = time.perf_counter()\n{statement}\n"
        "print(time.perf_counter() - start)"
    )
    return float(subprocess.check_output([sys.executable, "-c", code], timeout=timeout))
