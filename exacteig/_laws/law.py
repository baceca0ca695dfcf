"""What every engine gives the layer above: one law, evaluated as balls."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

from flint import arb, ctx, fmpq

from .._numbers.limits import exceeded, limit
from .._numbers.precision import Accuracy, midpoint, refine
from .._vocabulary import Kind
from .._weights.support import REAL_LINE, Support
from .off_axis import Scaling, off_axis

if TYPE_CHECKING:
    from numpy import float64
    from numpy.random import Generator
    from numpy.typing import NDArray

OTHER_TAIL: dict[Kind, Kind] = {"cdf": "sf", "sf": "cdf"}

# Solvers and quadratures aim this many bits short of the working precision.
HEADROOM = 56


class Values(NamedTuple):
    cdf: arb
    sf: arb
    pdf: arb

    def of(self, kind: Kind) -> arb:
        return self.cdf if kind == "cdf" else self.sf if kind == "sf" else self.pdf

    def log(self, kind: Kind) -> arb:
        if kind != "pdf" and (other := self.of(OTHER_TAIL[kind])) < 0.5:
            return (-other).log1p()
        return self.of(kind).log()


class Law(ABC):
    """A continuous law on its support. Methods that give balls use the working precision."""

    support: Support = REAL_LINE
    # Whether its balls are proven to hold the truth, or only confirmed by a second route.
    proven = False
    # The length of its parameters: long ones can put a value very near a rounding tie.
    input_bits = 0
    # Whether `centre_and_width` may be off by many widths.
    is_roughly_placed = False
    # What bounds it off the real line, if anything is known to.
    scaling: Scaling | None = None

    @abstractmethod
    def values(self, x: fmpq) -> Values:
        """One pass at a point inside the support."""

    def values_near(self, x: arb) -> Values:
        """At an irrational point. Cauchy's estimate covers the step from a rational one."""
        point, ends = midpoint(x), (self.support.lower, self.support.upper)
        room = min([abs(point) or fmpq(1), *(abs(point - end) for end in ends if end is not None)])
        radius = room / 2 ** (ctx.prec // 4)
        bound = self.scaling and off_axis(
            self.scaling, self.support, point - 2 * radius, point + 2 * radius, radius
        )
        if not bound or not x.rad() < radius:
            return Values(arb("nan"), arb("nan"), arb("nan"))
        cdf, sf, pdf = self.values(point)
        greatest = bound.of(
            self.values(bound.right).cdf if cdf < sf else self.values(bound.left).sf
        )
        step = arb(0, (greatest * x.rad() / radius).upper())
        return Values(cdf + step, sf + step, pdf + 2 * step / radius)

    def values_for(self, x: fmpq, kind: Kind) -> Values:
        """The same, but the density may be left out if it is not the one that is wanted."""
        return self.values(x)

    @abstractmethod
    def guard_bits(self, x: fmpq, kind: Kind) -> int:
        """About how many bits that pass loses in this one of its values."""

    @abstractmethod
    def centre_and_width(self) -> tuple[float, float]:
        """A rough centre and width of the base law, with its support mapped onto the real line."""

    @abstractmethod
    def pass_seconds(self, bits: int) -> float:
        """About how long a pass takes in the body."""

    @abstractmethod
    def sample(self, count: int, rng: Generator) -> NDArray[float64]: ...

    def sample_on_line(self, count: int, rng: Generator) -> NDArray[float64]:
        """The log odds of draws from a Jacobi law, with their digits also next to 1."""
        raise NotImplementedError

    def ends(self) -> tuple[arb | None, arb | None]:
        """Where the mass begins and ends; None is an infinite end."""
        lower, upper = self.support.lower, self.support.upper
        return None if lower is None else arb(lower), None if upper is None else arb(upper)

    def order_at_end(self, upper: bool) -> fmpq | None:
        """The tail at this end goes like exp(-order |u|); None if it is thinner than all those.

        At a finite end that is distance^order, and at the far end of the half line x^-order.
        """
        return None

    def flat_density(self, upper: bool) -> fmpq | arb:
        """The limit of the density at a finite end whose order is 1."""
        raise NotImplementedError

    def is_negligible(self, x: fmpq, tail: Kind, bits: int) -> bool:
        """True only if a shortcut proves this tail, or the density, to be below 2^-bits."""
        return False

    def is_costly(self, x: fmpq) -> bool:
        """Whether a pass there is long even at a low precision, so that shortcuts come first."""
        return False

    def tail_loss(self, tail: Kind, depth: float) -> int:
        """At least about the bits that a pass loses where this tail is 2^-depth."""
        return 0

    def rational_moment(self, order: int) -> fmpq | None:
        """The raw moment, where it is a known rational number."""
        return None

    def derived_moment(self, order: fmpq) -> arb | None:
        """The raw moment, where it follows from those of other laws."""
        return None

    def with_noncentrality(self, omega: fmpq) -> Law:
        """For a real mean of rank one: the same law at a smaller one, sharing this one's work."""
        raise NotImplementedError

    def kinks(self, bits: int) -> list[fmpq]:
        """Where the density is not smooth enough for this accuracy, with the two ends; or none."""
        return []

    @property
    def is_even(self) -> bool:
        """Whether the law is symmetric about zero."""
        return False

    @property
    def base_law(self) -> Law:
        """The law that this one is a monotone image of. Quantiles and moments are found there."""
        return self

    @property
    def reverses_base(self) -> bool:
        return False

    def from_base(self, x: arb) -> arb:
        return x

    def point_at(self, u: arb, piece: Support | None = None) -> fmpq:
        """The exact point of the support, or of a piece of it, whose image is u."""
        if self.support.lower is not None and abs(u) > 10 * limit("exponent"):
            raise exceeded("exponent", "this needs a point with too large a decimal exponent")
        return (piece or self.support).point_near(u)

    def density(self, x: fmpq, bits: int, allowance: arb) -> arb:
        """With this relative accuracy, or else an error below the allowance."""
        guard = min(self.guard_bits(x, "cdf"), self.guard_bits(x, "pdf"))
        length = self.input_bits + x.height_bits()
        return refine(lambda: self.values(x).pdf, Accuracy(bits, allowance), guard, length)

    def accurate_values(self, x: fmpq, bits: int, *kinds: Kind) -> Values:
        """A pass whose named values all have this relative accuracy."""
        passes: list[Values] = []

        def weakest() -> arb:
            passes.append(self.values(x))
            return least_accurate([passes[-1].of(kind) for kind in kinds])

        length = self.input_bits + x.height_bits()
        refine(weakest, Accuracy(bits), self.guard_bits(x, kinds[0]), length)
        return passes[-1]


class BallLaw(Law):
    """A law that can also be evaluated at a point known only as a ball."""

    @abstractmethod
    def values(self, x: fmpq | arb) -> Values: ...

    def values_near(self, x: arb) -> Values:
        return self.values(x)


def least_accurate(balls: list[arb]) -> arb:
    return min(balls, key=lambda ball: (ball.is_finite(), ball.rel_accuracy_bits()))
