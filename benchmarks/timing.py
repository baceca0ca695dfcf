"""Clocks, and the floor that the ladder is measured against."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable
from itertools import pairwise
from statistics import median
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


def ratio(work: Callable[[], object], unit: Callable[[], object]) -> tuple[float, float]:
    """The best time of `work`, and its median ratio to runs of `unit` just before and after.

    Pairing the runs keeps the ratio steady on a machine whose speed is not.
    """
    work()
    times, units = [], [once(unit)]
    while len(times) < 3 or sum(times) < 0.5:
        times.append(once(work))
        units.append(once(unit))
    pairs = zip(times, pairwise(units), strict=True)
    return min(times), median(2 * seconds / sum(around) for seconds, around in pairs)


def floor(rows: int) -> None:
    """A Python loop of 20 arb multiplications a row, at 128 bits."""
    with ctx.workprec(128):
        a, b = arb(2).sqrt(), arb(3).sqrt()
        for _ in range(rows):
            _ = a * b * a * b * a * b * a * b * a * b * a * b * a * b * a * b * a * b * a * b * a


def in_new_process(statement: str, setup: str = "", timeout: float | None = None) -> float:
    """The time of a statement that no cache has helped."""
    code = (
        f"import time\n{setup}\nstart = time.perf_counter()\n{statement}\n"
        "print(time.perf_counter() - start)"
    )
    return float(subprocess.check_output([sys.executable, "-c", code], timeout=timeout))


def memory_growth(statement: str, setup: str) -> tuple[float, int]:
    """The time of a statement in a new process, and the bytes that it adds to the peak memory."""
    # getrusage would carry this process's own peak over to its child.
    peak = "int(re.search(r'VmHWM:\\s*(\\d+)', open('/proc/self/status').read())[1])"
    code = (
        f"import re, time\n{setup}\nbefore, start = {peak}, time.perf_counter()\n{statement}\n"
        f"print(time.perf_counter() - start, {peak} - before)"
    )
    seconds, kilobytes = subprocess.check_output([sys.executable, "-c", code]).split()
    return float(seconds), int(kilobytes) * 1024
