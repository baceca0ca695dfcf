"""The eight functions on arrays: by cells where that pays, and point by point elsewhere."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, cast

import numpy as np
from flint import arb, fmpq

from ..._numbers.exact import log2_abs
from ..._numbers.precision import working_precision
from ..._numbers.progress import tracked
from ..._numbers.rounding import Digits
from ..._vocabulary import QUANTILES, Kind
from ..law import Law
from ..quantiles import USUAL_PASSES
from .cells import Cell, cell_width, function_cell, quantile_cell
from .cover import Budget, Cover, Floats, Node, exactly
from .pieces import Fitter, Piece
from .table import Table

# Gives the correctly rounded value at one point.
Scalar = Callable[[float], Any]

_PIECE_BITS = 86
_GOOD_ERROR = 2.0**-67
_CHUNK = 2**17
_MOST_CELLS = 8192
_CELL_SECONDS = 4e-4
# With fewer points nothing is fitted, or even looked up.
_FEWEST_TO_FIT, _FEWEST_TO_LOOK_UP = 64, 8


@lru_cache(maxsize=16)
def _cover(law: Law, scale: fmpq, bits: int, skips_faint: bool) -> Cover:
    return Cover(Fitter(law, scale, bits), skips_faint)


class _Function:
    def __init__(self, law: Law, scale: fmpq, name: str) -> None:
        self.law, self.scale, self.name, self.table = law, scale, name, Table([])
        self.cover = _cover(law, scale, _PIECE_BITS, name in ("cdf", "sf", "pdf"))

    def extend(self, points: Floats, served: int, scalar: Scalar) -> None:
        """Adds cells for sorted points that have none. `served` others had one."""
        budget, cells = (
            Budget(),
            list(self.table.cells) if len(self.table.cells) < _MOST_CELLS else [],
        )
        budget.saved, cost = served, _CELL_SECONDS / max(self.law.pass_seconds(128), 3e-5)
        with working_precision(128):
            for _ in range(2):  # first what pays for itself, then what the savings allow
                if self.name in QUANTILES:
                    new = self._quantile_cells(points, budget, 3 * cost, scalar)
                else:
                    new = self._function_cells(points, budget, cost)
                cells += new
                points = points[~Table(new).evaluate(points, np.empty(len(points)))[1]]
                if not len(points) or not budget.saved:
                    break
        self.table = Table(_outermost(cells)[-2 * _MOST_CELLS :])

    def _function_cells(self, points: Floats, budget: Budget, cost: float) -> list[Cell]:
        cells = []
        for node, piece, inside in self.cover.leaves(points, budget):
            if not isinstance(piece, Piece):
                cells.append(Cell.constant(node, float(self.name not in (piece, "pdf"))))
                budget.saved += len(inside)
                continue
            with working_precision(piece.precision):
                width = cell_width(piece, node)
                nodes = [
                    Node(lo, width) for lo in np.unique(np.floor(inside / width) * width).tolist()
                ]
                cells += _cells(
                    nodes, inside, budget, cost, 1, partial(function_cell, piece, self.name)
                )
        return cells

    def _quantile_cells(
        self, points: Floats, budget: Budget, cost: float, scalar: Scalar
    ) -> list[Cell]:
        tail: Kind = "cdf" if self.name == "ppf" else "sf"
        widths = np.ldexp(1.0, np.frexp(np.minimum(points, 1 - points))[1] - 4)
        usable = widths > 64 * np.spacing(points) + 1e-290
        widths = widths[usable]
        starts, first = np.unique(np.floor(points[usable] / widths) * widths, return_index=True)
        last: list[Any] = []  # the piece that served the cell before, and a point of it

        def build(node: Node) -> Cell | None:
            q = node.lo + node.width / 2
            if last:
                with working_precision(last[0].precision):
                    if cell := quantile_cell(last[0], tail, node, last[1]):
                        last[1] = arb(cell.high[0]) * arb((1, cell.exponent))
                        return cell
            # A piece serves about all the points within a factor of two in the tail.
            reach = min(q, 1 - q) / 2
            near = int(np.diff(np.searchsorted(points, (q - reach, q + reach)))[0])
            if not budget.allows(near * USUAL_PASSES, 4 * self.cover.fitter.usual_degree):
                return None
            budget.charge(near * USUAL_PASSES, USUAL_PASSES)
            if not 1e-290 < abs(x := scalar(q)) < 1e290:
                x = 0.0 if x == 0 and self.law.support.lower is None else math.nan
            for _, piece, _ in (
                self.cover.leaves(np.array([x]), budget, near * USUAL_PASSES) if x == x else ()
            ):
                last[:] = piece, arb(x)
                with working_precision(last[0].precision):
                    return quantile_cell(last[0], tail, node, last[1])
            return None

        nodes = list(map(Node, starts.tolist(), widths[first].tolist()))
        return _cells(nodes[::-1], points, budget, cost, USUAL_PASSES, build)


def _outermost(cells: list[Cell]) -> list[Cell]:
    """A cell inside another would hide the rest of that one from the search."""
    kept: list[Cell] = []
    for cell in sorted(cells, key=lambda cell: (cell.node.lo, -cell.node.width)):
        if not kept or cell.node.lo >= kept[-1].node.lo + kept[-1].node.width:
            kept.append(cell)
    return kept


def _cells(
    nodes: list[Node],
    points: Floats,
    budget: Budget,
    cost: float,
    worth: int,
    build: Callable[[Node], Cell | None],
) -> list[Cell]:
    """A cell whose error would leave many points in doubt is halved, a few times at most."""
    cells, pending = [], [(node, 0) for node in nodes]
    while pending:
        node, depth = pending.pop()
        count = len(node.holding(points)) * worth
        if not count or not budget.allows(count, cost):
            continue
        budget.charge(count, cost)
        cell = build(node)
        if (
            depth < 3
            and node.can_halve
            and (cell is None or cell.error > _GOOD_ERROR)
            and budget.allows(count // 2, 2 * cost)
        ):
            pending += [(half, depth + 1) for half in node.halves()[::-1]]
        elif cell is not None:
            cells.append(cell)
            budget.saved += count
    return cells


_function = lru_cache(maxsize=32)(_Function)


def forget() -> None:
    """Drops every piece and cell."""
    _cover.cache_clear()
    _function.cache_clear()


def _beyond(law: Law, scale: fmpq, name: str, x: Floats) -> tuple[Any, Any]:
    """Masks of the points that are surely below and above the function's domain."""
    ends = (
        (fmpq(0), fmpq(1))
        if name in QUANTILES
        else [end if end is None else end * scale for end in (law.support.lower, law.support.upper)]
    )
    lower, upper = (
        bound if end is None else float(end)
        for end, bound in zip(ends, (-math.inf, math.inf), strict=True)
    )
    return x < lower, x > upper


def float_values(law: Law, scale: fmpq, name: str, x: Floats, scalar: Scalar) -> Floats:
    """Just what `scalar` gives at each point of a flat array."""
    results = np.empty(len(x))
    usable = len(x) >= _FEWEST_TO_LOOK_UP and abs(log2_abs(scale)) < 900
    function = _function(law, scale, name) if usable else None
    starts = range(0, len(x), _CHUNK)
    for start in tracked(starts, len(starts), "blocks") if len(starts) > 1 else starts:
        points, out = np.asarray(x[start : start + _CHUNK], float), results[start : start + _CHUNK]
        left = (
            np.arange(len(points)) if function is None else _by_cells(function, points, out, scalar)
        )
        if len(left) >= _FEWEST_TO_FIT and function is not None:
            for outside in _beyond(law, scale, name, points[left]):
                if outside.any() and name not in QUANTILES:
                    points = points.copy()  # all points on one side of the support are alike
                    points[left[outside]] = points[left[outside][0]]
        distinct, places = np.unique(points[left], return_inverse=True)
        out[left] = np.array(
            [scalar(p) for p in tracked(distinct.tolist(), len(distinct), "points")], float
        )[places]
    return results


def _by_cells(function: _Function, points: Floats, out: Floats, scalar: Scalar) -> Any:
    """Fills `out` where it can, and gives the indices that are left."""
    if function.table.cells:
        sure, covered = function.table.evaluate(points, out)
    else:
        sure, covered = np.zeros((2, len(points)), bool)
    missed = np.flatnonzero(~covered)
    if len(missed) and len(points) >= _FEWEST_TO_FIT:
        wanted = points[missed]
        below, above = _beyond(function.law, function.scale, function.name, wanted)
        inside = np.sort(wanted[~below & ~above & (np.abs(wanted) < 1e300)])
        if function.name in QUANTILES:
            inside = inside[(inside > 0) & (inside < 1)]
        elif function.law.support.lower is not None:
            inside = inside[inside > 0]
        if len(inside):
            function.extend(inside, len(points) - len(missed), scalar)
            found = np.empty(len(missed))
            sure[missed] = function.table.evaluate(wanted, found)[0]
            out[missed] = found
    return np.flatnonzero(~sure)


def digit_values(law: Law, scale: fmpq, name: str, x: Floats, digits: Digits) -> dict[float, Any]:
    """The results that pieces give to these digits, where they are cheaper than passes."""
    if (
        name in QUANTILES
        or law.pass_seconds(2 * digits.bits) < 3e-4
        or digits.bits > 400
        or abs(log2_abs(scale)) > 900
    ):
        return {}
    below, above = _beyond(law, scale, name, x)
    points = np.unique(x[~below & ~above & (np.abs(x) < 1e300) & (x != 0)])
    results, kind = {}, cast(Kind, name.removeprefix("log"))
    cover = _cover(law, scale, digits.bits + 24, False)
    with working_precision(128):
        for _, piece, inside in cover.leaves(points, Budget()) if len(points) else ():
            assert isinstance(piece, Piece)
            with working_precision(piece.precision):
                for point in inside.tolist():
                    values = piece.values(exactly(point))
                    results[point] = digits.finish(
                        values.of(kind) if kind == name else values.log(kind), tie=False
                    )
    return {point: result for point, result in results.items() if result is not None}
