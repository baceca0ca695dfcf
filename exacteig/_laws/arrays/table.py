"""Evaluates cells in NumPy, and says where the rounding is in doubt."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .cells import DEGREE, LEADING, Cell
from .cover import Floats

_BLOCK = 4096  # so that every temporary stays in the cache
_SPLITTER = 2.0**27 + 1
_TINY = float(np.finfo(float).tiny)


class Table:
    """It never changes, so threads can share one."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.cells = sorted(cells)
        # Place 0 stands for every point before the first cell.
        self._starts = np.array([cell.node.lo for cell in self.cells])
        rows = [
            [c.node.lo + c.node.width, c.centre, c.stretch, c.error, *c.high, *c.low]
            for c in self.cells
        ]
        self._columns = np.array([[-np.inf, *[0] * (DEGREE + LEADING + 4)], *rows]).T.copy()
        self._exponents = np.array([0, *(cell.exponent for cell in self.cells)], dtype=np.intc)

    def evaluate(self, x: Floats, out: Floats) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Fills `out`. Gives where that is correctly rounded, and where there is a cell."""
        sure, covered = np.empty(len(x), bool), np.empty(len(x), bool)
        with np.errstate(all="ignore"):
            for start in range(0, len(x), _BLOCK):
                part = slice(start, start + _BLOCK)
                out[part], sure[part], covered[part] = self._block(x[part])
        return sure, covered

    def _block(self, x: Floats) -> tuple[Floats, NDArray[np.bool_], NDArray[np.bool_]]:
        places = np.searchsorted(self._starts, x, side="right")
        end, centre, stretch, error, *terms = self._columns.take(places, axis=1, mode="clip")
        t = (x - centre) * stretch
        high = terms[DEGREE]
        for term in terms[DEGREE - 1 : LEADING - 1 : -1]:
            high *= t
            high += term
        # Horner's rule with Dekker's product and Knuth's sum; `low` gathers their exact errors.
        t_upper, t_lower = _halves(t)
        low = np.zeros(len(x))
        for k in reversed(range(LEADING)):
            upper, lower = _halves(high)
            product = high * t
            lost = (upper * t_upper - product) + upper * t_lower + lower * t_upper + lower * t_lower
            high = product + terms[k]
            back = high - product
            lost += (product - (high - back)) + (terms[k] - back)
            low *= t
            low += lost + terms[DEGREE + 1 + k]
        above, below = high + (low + error), high + (low - error)
        values, covered = np.ldexp(above, self._exponents.take(places, mode="clip")), x < end
        # A subnormal number would be rounded twice. Only a constant cell has no error.
        is_normal = (np.abs(values) > _TINY) | (error == 0)
        return values, covered & (above == below) & is_normal, covered


def _halves(x: Floats) -> tuple[Floats, Floats]:
    """Veltkamp's split into two floats of 26 bits."""
    scaled = x * _SPLITTER
    upper = scaled - (scaled - x)
    return upper, x - upper
