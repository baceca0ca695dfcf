"""The trapezoidal rule on the whole line, for several smooth integrands at once."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count

from flint import arb

from .._numbers.errors import PrecisionError
from .._numbers.limits import check_work
from .._numbers.progress import tracked

_MOST_HALVINGS = 14


class Trapezoid:
    """Starts with the step 1, goes out until the terms are negligible, and then halves the step.

    `tolerance` is relative to the integral of the absolute value. `seconds` is a node's time.
    """

    def __init__(
        self,
        terms: Callable[[float], list[arb]],
        tolerance: arb,
        seconds: float,
        subject: str,
        is_even: bool = False,
    ) -> None:
        self.terms, self.tolerance, self.is_even = terms, tolerance, is_even
        self.seconds, self.subject, self.halvings = seconds, subject, 0
        self.sums = list(terms(0.0))
        self.sizes = at_centre = [abs(term.mid()) for term in self.sums]
        self.first = 0 if is_even else self._reach(-1, at_centre)
        self.last = self._reach(1, at_centre)

    def _add(self, t: float) -> list[arb]:
        terms = [2 * term for term in self.terms(t)] if self.is_even else self.terms(t)
        self.sums = [total + term for total, term in zip(self.sums, terms, strict=True)]
        self.sizes = [size + abs(term.mid()) for size, term in zip(self.sizes, terms, strict=True)]
        return terms

    def _reach(self, direction: int, previous: list[arb]) -> int:
        for t in count(direction, direction):
            check_work(abs(t) * self.seconds, self.subject)
            terms = self._add(t)
            sizes = [abs(term.mid()) for term in terms]
            if all(
                # A ball that holds 0 is all rounding, and its radius is already in the sum.
                term.contains(0) or (size <= before and size * 4 <= self.tolerance * total)
                for term, size, before, total in zip(
                    terms, sizes, previous, self.sizes, strict=True
                )
            ):
                break
            previous = sizes
        return t

    def halve(self) -> arb:
        """Gives the greatest relative change that the balls' radii do not explain."""
        if self.halvings == _MOST_HALVINGS:
            raise PrecisionError(f"the quadrature for {self.subject} did not settle")
        self.halvings += 1
        step, nodes = 2.0**-self.halvings, (self.last - self.first) << (self.halvings - 1)
        check_work(2 * nodes * self.seconds, self.subject)
        coarse = self.sums
        for index in tracked(range(nodes), nodes, "nodes"):
            self._add(self.first + (2 * index + 1) * step)
        changes = zip(self.sums, coarse, self.sizes, strict=True)
        return max(
            ((new - 2 * old).abs_lower() / size).mid() if size > 0 else arb(0)
            for new, old, size in changes
        )

    def settle(self, enough: int | None = None) -> list[arb]:
        """Each halving about squares the error, so the next change is foreseen from the last two.

        After `enough` halvings, a bound shows that the step is short enough.
        """
        previous = arb(0)
        while self.halvings != enough and all(total.is_finite() for total in self.sums):
            change = self.halve()
            # A change can be small by chance, so count on no more than its power 3/2.
            shrink = max(change / previous, change.sqrt()) if previous > 0 else arb(1)
            if change * shrink <= self.tolerance:
                break
            previous = change
        return self.integrals()

    def integrals(self) -> list[arb]:
        step = 2.0**-self.halvings
        return [
            (total + arb(0, (self.tolerance * size).upper())) * step
            for total, size in zip(self.sums, self.sizes, strict=True)
        ]
