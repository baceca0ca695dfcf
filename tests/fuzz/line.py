"""A law's support, laid out on the real line by a logarithm or the log odds."""

from functools import cached_property

import mpmath
from mpmath import exp, log, mpf

import exacteig as ee

from .numbers import Inconclusive, real


class Line:
    """Its coordinate u reaches points as near to an end as any tail needs."""

    def __init__(self, facts, law):
        self.facts, self.law = facts, law
        self.lower, self.upper = facts.ends
        self.unit = real(facts.scale)

    def point(self, u):
        """x, with all the digits that keep its distance from an end."""
        if self.lower is None:
            return self.unit * u
        is_near_end = self.upper is not None if u > 0 else self.lower != 0
        with mpmath.workdps(mpmath.mp.dps + int(abs(u) / 2) * is_near_end):
            if self.upper is None:
                return real(self.lower) + self.unit * exp(u)
            return real(self.lower) + real(self.upper - self.lower) / (1 + exp(-u))

    def slope(self, u):
        """dx/du."""
        if self.upper is None:
            return self.unit * (1 if self.lower is None else exp(u))
        return real(self.upper - self.lower) / (2 + exp(u) + exp(-u))

    def place(self, x):
        """u; infinite at or beyond an end."""
        if self.lower is None:
            return x / self.unit
        with mpmath.workdps(1500):
            below = x - real(self.lower)
            above = self.unit if self.upper is None else real(self.upper) - x
        return -mpmath.inf if below <= 0 else mpmath.inf if above <= 0 else log(below / above)

    @cached_property
    def reach(self):
        """A |u| beyond which a tail that is a power is nothing else, to about 15 digits."""
        facts = self.facts
        sizes = [*facts.sizes, *facts.noncentralities, *filter(None, facts.orders), 1]
        largest, least = max(sizes), min(filter(None, (*facts.orders, 1)))
        spread = max(abs(log(real(variance))) for variance in facts.variances)
        if facts.family is ee.MarchenkoPastur and self.lower:  # 1 / x is felt down to that end
            spread += abs(log(real(self.lower / (self.upper - self.lower))))
        return 75 + 2 * log(real(largest)) - 2 * log(real(least)) + spread

    @cached_property
    def centre(self):
        """The median's u, or the reach if a heavy tail holds the median beyond that."""
        for order, tail, u in zip(self.facts.orders, ("cdf", "sf"), (-1, 1), strict=True):
            is_heavy = order is not None and order < 0.1
            if is_heavy and getattr(self.law, tail)(self.point(u * self.reach), dps=3) > 0.4:
                return u * self.reach
        dps = 10 if self.facts.is_ratio and self.facts.count > 2 else 20
        while dps < 2000:
            median = self.law.median(dps=dps)
            u = self.place(median)
            if mpmath.isfinite(u) and self.slope(u) >= abs(median) * mpf(10) ** (5 - dps / 2):
                return u
            dps *= 2
        raise Inconclusive

    @cached_property
    def width(self):
        """About the standard deviation of u, but at most 1."""
        density = self.law.pdf(self.point(self.centre), dps=3) * self.slope(self.centre)
        return min(mpf(1), 0.4 / density)
