"""Draws distributions with matplotlib, which is imported only here and only when needed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import Distribution, TracyWidom, UnsupportedError
from ._numbers.exact import choice, finite, positive
from ._text.jobs import job
from ._vocabulary import KINDS, QUANTILES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 241
_BODY = "1e-3"
_AXIS_DEPTH = 300
_OVERLAY_STYLES = {"tracy-widom": "--", "gamma": ":", "hard-edge": "-."}


def new_axes() -> Axes:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError(
            "plots need matplotlib: run `pip install matplotlib`, or install exacteig[plot]"
        ) from None
    return pyplot.subplots(layout="constrained")[1]


def plot_distribution(
    law: Distribution,
    kind: str,
    ax: Axes | None,
    log: bool | str,
    depth: float,
    span: tuple[Any, Any] | None,
    approximations: bool | str | Sequence[str],
    style: dict[str, Any],
) -> Axes:
    kind = choice(kind, "kind", KINDS)
    decades = math.ceil(float(positive(depth, "depth")))
    if log == "axis" and decades > _AXIS_DEPTH:
        raise ValueError(
            f"a true log axis ends at a depth of {_AXIS_DEPTH}; use log=True for a deeper tail"
        )
    overlays = {name: law.approximation(name) for name in _overlay_names(law, approximations)}
    ends = [f"1e-{decades}" if log else _BODY]
    edges = sum(law._seconds(quantile, ends) for quantile in QUANTILES)
    # The two quantiles take about 16 passes, and the curve takes one for each point.
    with job(edges * (_POINTS / 16 + (span is None)), "this plot"):
        return _draw(law, kind, ax, log, decades, span, overlays, style)


def _draw(
    law: Distribution,
    kind: str,
    ax: Axes | None,
    log: bool | str,
    decades: int,
    span: tuple[Any, Any] | None,
    overlays: dict[str, Distribution],
    style: dict[str, Any],
) -> Axes:
    left, right = _natural_span(law, kind, bool(log), decades) if span is None else _checked(span)
    ax = ax or new_axes()
    # A tail that is a power of x is a straight line only against log x.
    log_x = log and kind == "cdf" and left > 0 and right > 1000 * left
    x = (np.geomspace if log_x else np.linspace)(left, right, _POINTS)
    if log and span is None:
        # Next to an end of the support the whole tail lies inside one step of that grid.
        closer = np.geomspace(1e-16, 1, 32)
        x = np.union1d(x, [left + closer * (x[1] - left), right - closer * (right - x[-2])])
    if getattr(law, "which", None) == "any_eigenvalue":
        # Variances that lie far apart give peaks that an even grid would step over.
        peaks = law.ppf((np.arange(_POINTS) + 0.5) / _POINTS)
        x = np.union1d(x, peaks[(left < peaks) & (peaks < right)])

    def heights(curve: Distribution) -> Any:
        if log == "axis":
            y = getattr(curve, kind)(x)
            return np.where(np.isfinite(y) & (y > 10.0 ** (-_AXIS_DEPTH - 7)), y, np.nan)
        # Logarithms go on a linear axis, since a log axis would end at 1e-308.
        y = getattr(curve, "log" + kind)(x) / math.log(10) if log else getattr(curve, kind)(x)
        return np.where(np.isfinite(y), y, np.nan)

    ax.plot(x, heights(law), **{"label": str(law), **style})
    if log == "axis":
        ax.set_yscale("log")
    if log and overlays:
        ax.set_ylim(ax.get_ylim())  # an approximation may plunge far below the law
    for name, approximation in overlays.items():
        ax.plot(x, heights(approximation), _OVERLAY_STYLES[name], label=name)
    if log and log != "axis":
        from matplotlib.ticker import MaxNLocator

        ax.yaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
        ax.yaxis.set_major_formatter(lambda exponent, _: f"$10^{{{exponent + 0.0:.10g}}}$")
    if log_x:
        ax.set_xscale("log")
    ax.set(xlabel="x", ylabel=kind)
    ax.grid(True, alpha=0.3)
    ax.legend()
    return ax


def _overlay_names(law: Distribution, wanted: bool | str | Sequence[str]) -> list[str]:
    if isinstance(wanted, bool):
        return _offered(law) if wanted else []
    return [wanted] if isinstance(wanted, str) else list(wanted)


def _offered(law: Distribution) -> list[str]:
    """The soft edge's approximations, or else the hard edge's. A law with none says why."""
    names, refusals = [], []
    for name in ["gamma"] if isinstance(law, TracyWidom) else _OVERLAY_STYLES:
        try:
            law.approximation(name)
            names.append(name)
        except UnsupportedError as refusal:
            refusals.append(refusal)
    if not names:
        raise refusals[0]
    return [name for name in names if name != "hard-edge"] or names


def _natural_span(law: Distribution, kind: str, log: bool, decades: int) -> tuple[float, float]:
    deep = f"1e-{decades}" if log else _BODY
    left = float(law.ppf(_BODY if kind == "sf" else deep, dps=15))
    right = float(law.isf(_BODY if kind == "cdf" else deep, dps=15))
    lower, upper = map(float, law.support(dps=15))
    if not log and kind == "pdf":
        # A density without bound at an end would flatten the rest of the picture.
        margin = (right - left) / 100
        left += margin if law.pdf(lower) == math.inf else 0
        right -= margin if law.pdf(upper) == math.inf else 0
    return max(left, 1e-300) if lower == 0 else left, right


def _checked(span: tuple[Any, Any]) -> tuple[float, float]:
    if not isinstance(span, (tuple, list)) or len(span) != 2:
        raise TypeError("span must be a pair (left, right)")
    left, right = (float(finite(end, "span")) for end in span)
    if not left < right:
        raise ValueError("span must be (left, right) with left < right")
    return left, right
