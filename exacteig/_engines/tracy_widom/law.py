"""The three Tracy-Widom laws in terms of the Painleve state."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any

from flint import arb, ctx, fmpq

from ..._laws.law import BallLaw, Values
from ..._laws.quantiles import quantile
from ..._numbers.exact import whole_bits
from ..._numbers.limits import check_work, operation_seconds
from ..._numbers.precision import power_of_two, widened
from ..._numbers.rounding import Double
from ..._vocabulary import Kind
from .painleve import SLACK_BITS, state

if TYPE_CHECKING:
    from numpy import float64
    from numpy.random import Generator
    from numpy.typing import NDArray

# F_4(x) = cosh(J/2) exp(-E/2) at 2^power x, with these powers.
BETA_4_SCALINGS = {"chiani": fmpq(1, 2), "general-beta": fmpq(2, 3), "rmtstat": fmpq(0)}


class TracyWidomLaw(BallLaw):
    def __init__(self, beta: int, power: fmpq) -> None:
        self.beta, self.power = beta, power
        self.stretch: float = 2 ** float(power)

    def values(self, x: fmpq | arb) -> Values:
        check_work(self.pass_seconds(ctx.prec), "this value")
        stretch = arb(2) ** self.power if self.power else arb(1)
        q, J, u, E = state(stretch * x)
        if self.beta == 1:
            log_cdf, rate = -(E + J) / 2, (u + q) / 2
        elif self.beta == 2:
            log_cdf, rate = -E, u
        else:
            log_cosh = (2 * _near_identity(arb.sinh, J / 4) ** 2).log1p()
            log_cdf, rate = (
                log_cosh - E / 2,
                (u - q * _near_identity(arb.tanh, J / 2)) * stretch / 2,
            )
        cdf = log_cdf.exp()
        return Values(cdf, -_near_identity(arb.expm1, log_cdf), cdf * rate)

    def guard_bits(self, x: fmpq, kind: Kind) -> int:
        magnitude = whole_bits(x)
        near_one = kind == ("cdf" if x > 0 else "sf")
        return SLACK_BITS + 8 + (0 if near_one else (6 if x > 0 else 3) * magnitude)

    def centre_and_width(self) -> tuple[float, float]:
        centre, width = {1: (-1.25, 1.25), 2: (-1.75, 0.9), 4: (-3.25, 1.0)}[self.beta]
        return centre / self.stretch, width / self.stretch

    def pass_seconds(self, bits: int) -> float:
        return 3 * bits * operation_seconds(bits)

    def sample(self, count: int, rng: Generator) -> NDArray[float64]:
        from ..._laws.arrays.functions import float_values

        def inverse(q: float) -> Any:
            return quantile(self, "cdf", fmpq(*q.as_integer_ratio()), fmpq(1), Double())

        return float_values(
            self, fmpq(1), "ppf", (rng.integers(2**52, size=count) + 0.5) / 2**52, inverse
        )


def _near_identity(function: Callable[[arb], arb], z: arb) -> arb:
    """function(z) = z + O(z^2). Arb gives only 28 bits of these once z is below 2^-(2^62)."""
    tiny = power_of_two(-ctx.prec)
    return widened(z, tiny) if abs(z) < tiny else function(z)


@cache
def tracy_widom_law(beta: int, scaling: str) -> TracyWidomLaw:
    return TracyWidomLaw(beta, BETA_4_SCALINGS[scaling] if beta == 4 else fmpq(0))
