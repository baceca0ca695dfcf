"""What theory says of a law, worked out from its public attributes alone."""

import math
from fractions import Fraction
from functools import cached_property

import mpmath
import numpy as np

import exacteig as ee

from .centring import centring
from .numbers import real

TRACE, CONDITION = "largest_over_trace", "largest_over_smallest"
ANY = "any_eigenvalue"


class Facts:
    """For an approximation, all but the tails' orders describe the law that it imitates."""

    def __init__(self, law):
        self.law, self.is_approximation = law, hasattr(law, "original")
        self.original = getattr(law, "original", law)
        self.ensemble = ensemble = getattr(self.original, "ensemble", None)
        self.which = getattr(self.original, "which", None)
        self.is_ratio = self.which in (TRACE, CONDITION)
        self.is_eigenvalue = ensemble is not None and not (self.is_ratio or self.is_approximation)
        self.family = type(ensemble or self.original)
        self.is_gaussian = self.family in (ee.GOE, ee.GUE, ee.GSE)
        self.beta = getattr(ensemble or self.original, "beta", 1)
        self.k = Fraction(self.beta, 2)
        self.scale = 1 if self.is_ratio else getattr(ensemble or self.original, "scale", 1)
        names = ("p", "n", "n1", "n2")
        self.sizes = [getattr(ensemble, name) for name in names if hasattr(ensemble, name)]
        self.count = math.ceil(min(self.sizes, default=0))
        self.covariance = getattr(ensemble, "covariance", None)
        mean = getattr(ensemble, "noncentrality", None) or ()
        self.noncentralities = mean if isinstance(mean, tuple) else (mean,)
        mean = getattr(ensemble, "mean", None) or ()
        self.mean = mean if isinstance(mean, tuple) else (mean,)  # of a Gaussian ensemble

    @property
    def rank(self):
        """The place of an eigenvalue, from the top; None for one that is picked at random."""
        if self.which == ANY:
            return None
        named = {"largest": 1, "smallest": self.count}
        return named.get(self.which) or int(self.which[len("eigenvalue(") : -1])

    def on(self, ensemble, mirrored=False):
        """The same eigenvalue of another ensemble, or that as far from the other end."""
        if self.which == ANY:
            return ensemble.any_eigenvalue
        return ensemble.eigenvalue(-self.rank if mirrored else self.rank)

    @property
    def is_extreme(self):
        return self.is_eigenvalue and self.which in ("largest", "smallest")

    @property
    def has_whole_sizes(self):
        return all(isinstance(size, int) for size in self.sizes)

    @property
    def has_matrix(self):
        return self.covariance is not None and isinstance(self.covariance[0], tuple)

    @property
    def has_mean_matrix(self):
        return bool(self.mean) and isinstance(self.mean[0], tuple)

    @property
    def has_mean(self):
        return any(map(any, self.mean) if self.has_mean_matrix else self.mean)

    @property
    def means(self):
        """All the eigenvalues of a mean that is no matrix."""
        return [*map(Fraction, self.mean), *[Fraction(0)] * (self.count - len(self.mean))]

    @cached_property
    def is_white(self):
        """Whether it has no mean, and no covariance but a multiple of the identity."""
        diagonal = self.covariance or ()
        if self.has_matrix:
            if any(entry for i, row in enumerate(diagonal) for entry in row[:i]):
                return False
            diagonal = [row[i] for i, row in enumerate(diagonal)]
        return len(set(diagonal)) <= 1 and not self.noncentralities and not self.has_mean

    @cached_property
    def variances(self):
        """The eigenvalues of the covariance; those of a matrix only to about 10 digits."""
        if self.has_matrix:
            entries = [[complex(entry) for entry in row] for row in self.covariance]
            return [Fraction(round(s, 12)) for s in np.linalg.eigvalsh(entries)]
        return list(self.covariance or [1])

    @property
    def unit_ends(self):
        """The ends of the support at the scale 1; None is infinite.

        A gamma approximation has no mass on a stretch next to one of them.
        """
        if self.is_ratio:
            return (Fraction(1, self.count), 1) if self.which == TRACE else (1, None)
        if self.family is ee.HardEdge:
            return 0, None
        if self.family is ee.MarchenkoPastur:
            top, bottom = Fraction(self.law.ratio).as_integer_ratio()
            root = Fraction(math.isqrt(top * bottom * 10**3000), bottom * 10**1500)
            return (1 - root) ** 2, (1 + root) ** 2
        is_linear = self.is_approximation and (self.family, self.which) == (ee.Wishart, "largest")
        if self.ensemble is None or self.is_gaussian or is_linear:
            return None, None
        return 0, 1 if self.family is ee.Jacobi else None

    @property
    def ends(self):
        """The ends of the support as fractions; an irrational one has 1500 digits."""
        with mpmath.workdps(1500):
            scale = self.scale
            if not isinstance(scale, (int, Fraction)):
                mantissa, exponent = real(scale).man_exp
                scale = int(mantissa) * Fraction(2) ** int(exponent)
        return tuple(end and end * scale for end in self.unit_ends)

    @cached_property
    def orders(self):
        """The exponents r of the lower and the upper tail: distance^r, or x^-r at infinity.

        None is a tail thinner than any power. A power comes from counting, in the joint density,
        the eigenvalues that must go to that end; a covariance or a mean does not change it.
        """
        if self.unit_ends[0] is None:
            return None, None
        if self.family is ee.HardEdge:
            return self.k * self.law.j * (self.law.a + self.law.j), None
        if self.family is ee.MarchenkoPastur:
            return Fraction(1 if self.law.ratio == 1 else 3, 2), Fraction(3, 2)
        if self.is_approximation:
            return self._approximate_orders()
        (p, n, *second), k, count = self.sizes, self.k, self.count
        if second and second[0] <= p - 1:  # the pseudo-inverse
            p, second = second[0], [p]
        a = n - p if n > p - 1 else p - n
        if self.is_ratio:
            all_equal = (count - 1) * (1 + k * count)
            others_small = k * (count - 1) * (a + count - 1)
            return all_equal, others_small if self.which == TRACE else k * (a + 1)
        above, below = (self.rank, count + 1 - self.rank) if self.rank else (1, 1)
        return k * below * (a + below), k * above * (second[0] - p + above) if second else None

    def _approximate_orders(self):
        """The gamma law's exponential tail becomes a power, when it is placed in a logarithm."""
        if self.law.kind != "gamma":
            return None, None
        limit = ee.TracyWidom(self.beta, "general-beta").approximation("gamma")
        order = 1 / (abs(centring(self)[1]) * limit.parameters(dps=20)[1])
        order = Fraction(mpmath.nstr(order, 20))
        return (None, order) if self.which == "largest" else (order, None)

    def slack(self, order):
        """How far an order of moment stays from the critical one of each tail."""
        (lower, upper), (at_lower, at_upper) = self.unit_ends, self.orders
        return (
            at_lower and at_lower + (order if lower == 0 else 0),
            at_upper and at_upper - (order if upper is None else 0),
        )

    def has_moment(self, order):
        return all(slack is None or slack > 0 for slack in self.slack(order))
