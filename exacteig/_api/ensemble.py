"""What every ensemble offers: the laws of its eigenvalues, and interval probabilities."""

from __future__ import annotations

import math
from abc import abstractmethod
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn

from flint import fmpq

from .._engines.approximations.centring import Centring
from .._laws.functions import function_value, rounded_exact
from .._laws.intervals import Interval, IntervalLaw, interval_probability
from .._laws.odds import inner_point
from .._models.choice import LARGEST, OVER_SMALLEST, OVER_TRACE, SMALLEST, interval_law_for
from .._models.model import Model
from .._numbers.caching import cached_property
from .._numbers.exact import Extended, brief, choice, plain, whole
from .._numbers.limits import exceeded, lifted, limit
from .._numbers.rounding import Rounding
from .._weights import Spectrum, Weight
from .containers import elementwise
from .distribution import Distribution
from .options import checked_scale
from .signatures import interval_bounds, of_interval
from .statistic import Statistic
from .value import Value, call_text, storable


class Ensemble(Value):
    """A random matrix ensemble. `scale` multiplies its eigenvalues."""

    beta: int
    scale: int | Fraction
    _sizes: tuple[int | Fraction, ...]
    _model: Model
    _scale: fmpq

    def _define(self, weight: Weight, count: int, beta: Any, scale: Any, **sizes: fmpq) -> None:
        if count > limit("size"):
            raise exceeded("size", f"this ensemble has {brief(count)} eigenvalues")
        beta, factor = choice(beta, "beta", (1, 2, 4)), checked_scale(scale)
        public = {name: plain(size) for name, size in sizes.items()}
        self._set(**public, beta=beta, scale=plain(factor), _sizes=tuple(public.values()))
        whole_sizes = all(size.q == 1 for size in sizes.values())
        model = Model(Spectrum(weight, beta, count), whole_sizes, weight.support)
        self._set(_model=model, _scale=factor)

    def _options(self) -> dict[str, Any]:
        """The keyword arguments that differ from their defaults."""
        options = {"beta": self.beta, "scale": self.scale}
        return {name: value for name, value in options.items() if value != 1}

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        options = tuple((name, storable(value)) for name, value in self._options().items())
        return rebuild, (type(self), tuple(map(storable, self._sizes)), options)

    if not TYPE_CHECKING:  # or a type checker would accept any name

        def __getattr__(self, name: str) -> NoReturn:
            hint = ""
            if not name.startswith("_") and hasattr(Distribution, name):
                hint = f"; choose an eigenvalue first, as in {self!r}.largest.{name}"
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}{hint}")

    def __repr__(self) -> str:
        return call_text(type(self).__name__, *self._sizes, **self._options())

    @cached_property
    def largest(self) -> Statistic:
        """The distribution of the largest eigenvalue."""
        return Statistic(self, LARGEST)

    @cached_property
    def smallest(self) -> Statistic:
        """The distribution of the smallest non-zero eigenvalue."""
        return Statistic(self, SMALLEST)

    def eigenvalue(self, j: int) -> Statistic:
        """The distribution of the j-th largest non-zero eigenvalue; -1 is the smallest.

        >>> import exacteig as ee
        >>> print(ee.Wishart(5, 10).eigenvalue(2).cdf(12))
        0.362734057490870
        """
        count = self._model.spectrum.size
        try:
            number = whole(j, "j", least=-count)
        except ValueError:
            number = 0
        if not 0 < abs(number) <= count:
            raise ValueError(
                f"{self!r} has {count} non-zero eigenvalue{'s' * (count > 1)}, so j must be from 1 "
                f"(the largest) to {count}, or from -1 (the smallest) to {-count}, not {brief(j)}"
            )
        rank = number if number > 0 else count + 1 + number
        if rank in (1, count):
            return self.largest if rank == 1 and number != -1 else self.smallest
        return self._ranked.get(rank) or self._ranked.setdefault(rank, Statistic(self, rank))

    @cached_property
    def _ranked(self) -> dict[int, Statistic]:
        return {}

    @cached_property
    def largest_over_trace(self) -> Statistic:
        """The largest eigenvalue's share of the trace. It does not depend on the noise level.

        >>> import exacteig as ee
        >>> print(ee.Wishart(10, 1000).largest_over_trace.cdf("0.1185"))
        0.685091880021669
        """
        return Statistic(self, OVER_TRACE)

    @cached_property
    def largest_over_smallest(self) -> Statistic:
        """The condition number of a Wishart matrix, which is the square of that of X.

        >>> import exacteig as ee
        >>> print(ee.Wishart(2, 3).largest_over_smallest.sf(9))
        0.360000000000000
        """
        return Statistic(self, OVER_SMALLEST)

    @of_interval
    def within(self, lo: Any, hi: Any, *, dps: int | None = None) -> Any:
        """The probability that every non-zero eigenvalue lies in [lo, hi].

        >>> import exacteig as ee
        >>> print(ee.GOE(50).within("-inf", 0, dps=15))
        2.43298039410387e-307
        """
        return elementwise(partial(self._interval, True), {"lo": lo, "hi": hi}, dps)

    @of_interval
    def outside(self, lo: Any, hi: Any, *, dps: int | None = None) -> Any:
        """1 - within(lo, hi), with full relative accuracy however small it is."""
        return elementwise(partial(self._interval, False), {"lo": lo, "hi": hi}, dps)

    @interval_bounds
    def enclose(self, kind: str, lo: Any, hi: Any, *, dps: int | None = None) -> Any:
        """Two bounds, proven to hold the true value of "within" or "outside"."""
        inside = choice(kind, "kind", ("within", "outside")) == "within"
        return elementwise(partial(self._interval, inside), {"lo": lo, "hi": hi}, dps, cap=1)

    def _interval(self, inside: bool, target: Rounding, lo: Extended, hi: Extended) -> Any:
        if any(isinstance(end, float) and math.isnan(end) for end in (lo, hi)):
            return target.special(math.nan)
        if _rank(lo) > _rank(hi):
            raise ValueError("lo must not be greater than hi")
        model, support, scale = self._model, self._model.support, self._scale
        bottom = _rank(-math.inf if support.lower is None else support.lower * scale)
        top = _rank(math.inf if support.upper is None else support.upper * scale)
        if _rank(lo) <= bottom:
            return function_value(self.largest._law, "cdf" if inside else "sf", hi, scale, target)
        if _rank(hi) >= top:
            return function_value(self.smallest._law, "sf" if inside else "cdf", lo, scale, target)
        if _rank(lo) == _rank(hi):
            return rounded_exact(fmpq(int(not inside)), target)
        assert isinstance(lo, fmpq) and isinstance(hi, fmpq)
        walls = [lo / scale, hi / scale]
        if model.is_mapped:
            walls = [inner_point(wall, support, model.odds_factor) for wall in walls]
        return interval_probability(self._interval_law, Interval(*walls), inside, target)

    @cached_property
    def _interval_law(self) -> IntervalLaw:
        return interval_law_for(self._model, f"{self!r}.within")

    @abstractmethod
    def _centring(self, largest: bool, a1: fmpq | None, a2: fmpq | None) -> Centring:
        """How an extreme eigenvalue tends to Tracy-Widom. None is a default adjustment."""


# Pickles name this function, so its path and arguments must stay.
def rebuild(kind: Any, sizes: tuple[Any, ...], options: tuple[tuple[str, Any], ...]) -> Any:
    with lifted():  # the object passed its limits when it was made
        return kind(*sizes, **dict(options))


def _rank(value: Extended) -> tuple[int, fmpq]:
    """A key that orders rationals and infinities together."""
    return (1 if value > 0 else -1, fmpq(0)) if isinstance(value, float) else (0, value)
