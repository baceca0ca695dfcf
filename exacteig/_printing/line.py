"""The points at which a formula's code is tried: short decimals, from the body to each end."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

_GROWTH = 1.6


class Line(NamedTuple):
    """Stretches the support over the real line, logarithmically towards each end."""

    lower: float
    upper: float
    unit: float  # the law's spread, which matters only if there is no end

    def place(self, x: float) -> float:
        if math.isinf(self.lower):
            return math.asinh(x / self.unit)
        return math.log(x - self.lower) - (math.log(self.upper - x) if self.upper < math.inf else 0)

    def point(self, place: float, step: float) -> float:
        """The shortest decimal within a quarter of a step of the place."""
        low, x, high = (self._exactly(place + k * abs(step) / 4) for k in (-1, 0, 1))
        return next(y for d in range(17) if low <= (y := float(f"{x:.{d}e}")) <= high or d == 16)

    def _exactly(self, place: float) -> float:
        place = max(-700.0, min(place, 700.0))
        if math.isinf(self.lower):
            return math.sinh(place) * self.unit
        if math.isinf(self.upper):
            return self.lower + math.exp(place)
        return self.lower + (self.upper - self.lower) / (1 + math.exp(-place))

    def walk(self, start: float, step: float) -> Iterator[float]:
        """Points in growing steps, as far as doubles can tell them from the end."""
        place = self.place(start)
        while abs(place := place + step) < 700:
            x = self.point(place, step)
            if not self.lower < x < self.upper:
                return
            yield x
            step *= _GROWTH

    def widened(self, low: float, high: float) -> tuple[float, float]:
        """Two points, each moved a little outward to a short decimal.

        Raises ValueError if doubles cannot tell them from each other, or from the ends.
        """
        slack = (self.place(high) - self.place(low)) / 100
        first = self.point(self.place(low) - slack / 4, slack)
        last = self.point(self.place(high) + slack / 4, slack)
        if not (0 < slack < math.inf and self.lower < first <= low < high <= last < self.upper):
            raise ValueError("doubles do not resolve this law")
        return first, last
