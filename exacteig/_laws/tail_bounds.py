"""The three kinds of bound that a proven moment needs. See docs/moment-methods.md."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, fmpq


class Growth(NamedTuple):
    """|T(u)| <= factor * max(T(left), T(right))^power, where T is the cdf or the sf."""

    factor: arb
    left: arb
    right: arb
    power: fmpq = fmpq(1)


class Envelope(NamedTuple):
    """P(Y > y) <= (scale / y)^order for every y > 0."""

    scale: arb
    order: fmpq


class TailBounds(ABC):
    """Bounds in terms of the variable u of the real line. For a positive variable, t is exp(u)."""

    @abstractmethod
    def off_line(self, left: arb, right: arb, height: arb) -> Iterator[Growth]:
        """Each of the bounds that hold for left <= Re u <= right and |Im u| <= height."""

    @abstractmethod
    def envelope(self, upper: bool, power: fmpq) -> Envelope:
        """Bounds Y = t at the upper end and 1 / t at the lower, or |x| on the real line.

        The order is that of the end, and where the end has none it is well above `power`.
        """

    def settling(self, upper: bool) -> arb:
        """A K such that the tail is C Y^-order (1 + e), with |e| <= K / Y, once Y >= 2 K."""
        return arb("inf")
