"""Decides where to fit: it halves intervals until each is one piece, while that pays."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from ..._numbers.errors import LimitError, PrecisionError
from ..._vocabulary import Kind
from .pieces import Fitter, Piece

Floats = NDArray[np.float64]

# Pieces reach this far past their interval, so that a quantile's cell finds one that holds it.
_OVERLAP = fmpq(5, 4)
_MOST_NODES = 4096
_MOST_SPARE_PASSES = 1500


def exactly(x: float) -> fmpq:
    return fmpq(*x.as_integer_ratio())


class Node(NamedTuple):
    """[lo, lo + width), where the width is a power of two that divides lo."""

    lo: float
    width: float

    def halves(self) -> tuple[Node, Node]:
        return Node(self.lo, self.width / 2), Node(self.lo + self.width / 2, self.width / 2)

    def holding(self, points: Floats) -> Floats:
        """Those of the sorted points that lie in it."""
        first, last = np.searchsorted(points, (self.lo, self.lo + self.width))
        return points[first:last]

    @property
    def can_halve(self) -> bool:
        return self.width > max(16 * math.ulp(self.lo), 1e-290)


class Budget:
    """Work that its own points do not pay for is paid from half of what the others have saved."""

    def __init__(self) -> None:
        self.saved = self.spent = 0.0

    def allows(self, points: int, passes: float) -> bool:
        return points >= 2 * passes or self.spent + passes <= min(
            self.saved / 2, _MOST_SPARE_PASSES
        )

    def charge(self, points: int, passes: float) -> None:
        if points < 2 * passes:
            self.spent += passes


class Cover:
    """What is known of each interval: its piece, its faint tail, or None if it must be halved."""

    def __init__(self, fitter: Fitter, skips_faint: bool) -> None:
        self.fitter, self.skips_faint = fitter, skips_faint
        self.known: dict[Node, Piece | Kind | None] = {}

    def leaves(
        self, points: Floats, budget: Budget, weight: float = 1
    ) -> Iterator[tuple[Node, Piece | Kind, Floats]]:
        """For sorted points inside the support. Each is worth `weight` passes."""
        if len(self.known) > _MOST_NODES:
            self.known = {}
        top = math.ldexp(1, min(math.frexp(max(-points[0], points[-1]))[1] + 1, 1020))
        pending = [Node(-top, top), Node(0.0, top)]
        while pending:
            node = pending.pop()
            inside = node.holding(points)
            if not len(inside):
                continue
            if (
                node.lo == 0
                and self.fitter.law.support.lower is not None
                and inside[-1] < node.width / 2
            ):
                node = Node(
                    0.0, math.ldexp(1, math.frexp(inside[-1])[1])
                )  # none of those would fit
            if node not in self.known:
                worth = int(len(inside) * weight)
                if not budget.allows(worth, 1.5 * self.fitter.usual_degree):
                    continue
                before = self.fitter.passes
                self.known[node] = self._examined(node)
                budget.charge(worth, 1 + 1.5 * (self.fitter.passes - before))
            if (found := self.known[node]) is not None:
                yield node, found, inside
            elif node.can_halve:
                pending += node.halves()

    def _examined(self, node: Node) -> Piece | Kind | None:
        lo, half = exactly(node.lo), exactly(node.width) / 2
        try:
            faint = self.skips_faint and self.fitter.faint_tail(lo, lo + 2 * half)
            return faint or self.fitter.fit(lo + half, _OVERLAP * half)
        except (LimitError, PrecisionError):  # the points themselves may yet be within reach
            return None
