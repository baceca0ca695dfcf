"""The limit laws beside plain Tracy-Widom. Each figure is the first call of its process."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from .timing import Figure, floor, in_new_process, once

_SETUP = "import exacteig as ee, exacteig._engines.contour.law; law = ee."
# Each law, and a point in its body.
_LAWS = (
    ("TracyWidom(1, j=3)", -5),
    ("TracyWidom(1, j=6)", -8.5),
    ("TracyWidom(2, j=6)", -8.7),
    ("TracyWidom(4, j=6)", -10),
    ("TracyWidom(1, spikes=[-1, 0])", 2),
    ("HardEdge(2)", 2),
    ("HardEdge(2, 2, 6)", 110),
    ("HardEdge(2, 4, 6)", 115),
    ("HardEdge(1000)", 255_000),
)


def figures() -> Iterator[Figure]:
    for law, x in _LAWS:
        yield _figure(law, f"cdf({x})", 500)
    for law, _ in _LAWS:
        yield _figure(law, "stats()", 40_000)


def _figure(law: str, call: str, target: float) -> Figure:
    before = once(partial(floor, 500 * 500))
    seconds = in_new_process(f"law.{call}", _SETUP + law)
    floors = 1000 * seconds / (before + once(partial(floor, 500 * 500)))
    return Figure(f"{law}.{call}", seconds, floors, "500-row floors", target)
