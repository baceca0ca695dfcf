"""Audits of a callable and of a file of results."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from functools import partial
from typing import IO, Any

import numpy as np

from .. import Distribution
from .._numbers.exact import brief, choice, exact, positive
from .._numbers.progress import tracked
from .._text.decoding import read_text
from .._text.files import PathLike
from .._vocabulary import FUNCTIONS
from ._calling import Function, call_at
from ._conventions import fitting_convention
from ._faults import with_faults
from ._judge import Judge, Sample
from ._points import given_points, natural_points
from ._reading.results import read_results
from ._report import Report


def audit(
    function: Function,
    distribution: Distribution,
    kind: str = "cdf",
    *,
    rtol: float | None = None,
    atol: float = 0,
    points: Any = None,
    depth: float | None = None,
    dtype: Any = "float64",
    vectorized: bool | None = None,
) -> Report:
    """Compare `function` with the true `kind` (cdf, sf, pdf, their logs, ppf or isf) of a law.

    A value passes if |value - true| <= rtol |true| + atol. rtol is 1e-10 by default, or 1e-4 for
    dtype float32. Without `points` the audit runs through the body and both tails, down to
    underflow or to 10^-depth. `function` gets scalars; with `vectorized`, or if it takes no
    scalar, it gets an array.

    >>> import math, exacteig as ee
    >>> law = ee.Wishart(1, 2).largest
    >>> audit(lambda x: math.exp(-x / 2), law, "sf").passed
    True
    >>> list(audit(lambda x: 1 + math.expm1(-x / 2), law, "sf").faults)
    ['flushed to zero', '1 - cdf']
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {brief(function)}")
    judge = Judge.checked(distribution, kind, rtol, atol, dtype)
    if points is None:
        decades = None if depth is None else float(positive(depth, "depth"))
        chosen = natural_points(distribution, kind, judge.dtype, decades)
    elif depth is not None:
        raise ValueError("give points or depth, not both")
    else:
        chosen = _as_floats(points, judge.dtype)
    named = function.func if isinstance(function, partial) else function
    label = getattr(named, "__name__", type(named).__name__)
    return _report(judge, call_at(function, chosen, judge.dtype, vectorized), label)


def assert_accurate(
    function: Function, distribution: Distribution, kind: str = "cdf", **options: Any
) -> Report:
    """`audit` for a test suite: raises AssertionError, with the report, unless it passes."""
    __tracebackhide__ = True
    report = audit(function, distribution, kind, **options)
    if not report.passed:
        raise AssertionError(str(report))
    return report


def audit_file(
    source: PathLike | IO[bytes] | IO[str],
    distribution: Distribution,
    kind: str | None = None,
    *,
    rtol: float | None = None,
    atol: float = 0,
    dtype: Any = "float64",
    x_column: str | int | None = None,
    column: str | int | None = None,
) -> list[Report]:
    """Audit a text file of points and values: one report for each function that it holds.

    The header names the functions, or `kind` does. `x_column` and `column` pick columns by name
    or by number, from 1. A file that cannot be read raises ValueError with the line and the cause.
    """
    Judge.checked(distribution, "cdf", rtol, atol, dtype)
    kind = None if kind is None else choice(kind, "kind", FUNCTIONS)
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as stream:
            text = read_text(stream)
    else:
        text = read_text(source)
    reports = []
    for series in read_results(text, distribution, kind, x_column, column):
        judge = Judge.checked(distribution, series.kind, rtol, atol, dtype)
        with np.errstate(over="ignore", under="ignore"):
            samples = [sample._replace(x=float(judge.dtype(sample.x))) for sample in series.samples]
        reports.append(_report(judge, samples, series.label, series.notes))
    return reports


def _as_floats(points: Any, dtype: Any) -> list[float]:
    given = [exact(x, "points") for x in given_points(points)]
    try:
        with np.errstate(over="raise", under="ignore"):
            return [float(dtype(float(x))) for x in given]
    except (OverflowError, FloatingPointError):
        raise ValueError(f"points must lie in the range of {dtype.__name__}") from None


def _report(
    judge: Judge, samples: Sequence[Sample], label: str, notes: Sequence[str] = ()
) -> Report:
    samples = sorted(samples, key=lambda sample: (math.isnan(sample.x), sample.x))
    points = [judge.point(sample) for sample in tracked(samples, len(samples), "points")]
    return Report(
        *(judge.law, judge.kind, judge.rtol, judge.atol, judge.dtype.__name__, label),
        points=tuple(with_faults(judge, samples, points)),
        convention=fitting_convention(judge, points),
        notes=tuple(notes),
    )
