"""What every ensemble offers: the laws of its eigenvalues, and interval probabilities."""

from __future__ import annotations

import math
from abc import abstractmethod
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn

from flint import fmpq

from .._laws.functions import function_value, rounded_exact, unscaled
from .._laws.intervals import Interval, IntervalLaw, interval_probability, probability_between
from .._laws.odds import inner_point
from .._models.choice import interval_law_for
from .._models.model import ANY, LARGEST, OVER_SMALLEST, OVER_TRACE, SMALLEST, Given, Model
from .._numbers.caching import cached_property
from .._numbers.exact import Extended, brief, choice, plain, whole
from .._numbers.expressions import has_symbols
from .._numbers.limits import exceeded, lifted, limit
from .._numbers.rounding import Bounds, DoubleBounds, Rounding
from .._numbers.support import Support
from .._spectra import Spectrum
from .._weights import Weight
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
    _support: ClassVar[Support | None] = None  # where that is not the weight's

    def _define(
        self,
        weight: Weight,
        count: int,
        white_sizes: tuple[fmpq, ...],
        beta: Any,
        scale: Any,
        **sizes: Any,
    ) -> None:
        """Each of `sizes` is a checked number, or an expression with a symbol."""
        if count > limit("size"):
            raise exceeded("size", f"this ensemble has {brief(count)} eigenvalues")
        beta, factor = choice(beta, "beta", (1, 2, 4)), checked_scale(scale)
        public = {name: _public_size(size) for name, size in sizes.items()}
        self._set(**public, beta=beta, scale=factor, _sizes=tuple(public.values()))
        spectrum, given = Spectrum(weight, beta, count), Given(self._sizes, factor)
        self._set(_model=Model(spectrum, white_sizes, self._support or weight.support, given))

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
                hint = f"; choose an eigenvalue first, as in {self}.largest.{name}"
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}{hint}")

    def _text(self, short: bool) -> str:
        return call_text(type(self).__name__, short, *self._sizes, **self._options())

    @cached_property
    def largest(self) -> Statistic[Ensemble]:
        """The distribution of the largest eigenvalue.

        >>> import exacteig as ee
        >>> print(ee.Wishart(5, 10).largest.sf(30, dps=6))
        0.0767410
        """
        return Statistic(self, self._model, LARGEST)

    @cached_property
    def smallest(self) -> Statistic[Ensemble]:
        """The distribution of the smallest non-zero eigenvalue.

        >>> import exacteig as ee
        >>> print(ee.Wishart(5, 10).smallest.cdf(1, dps=6))
        0.179006
        """
        return Statistic(self, self._model, SMALLEST)

    def eigenvalue(self, j: int) -> Statistic[Ensemble]:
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
                f"{self} has {count} non-zero eigenvalue{'s' * (count > 1)}, so j must be from 1 "
                f"(the largest) to {count}, or from -1 (the smallest) to {-count}, not {brief(j)}"
            )
        rank = number if number > 0 else count + 1 + number
        if rank in (1, count):
            return self.largest if rank == 1 and number != -1 else self.smallest
        return self._ranked.get(rank) or self._ranked.setdefault(
            rank, Statistic(self, self._model, rank)
        )

    @cached_property
    def _ranked(self) -> dict[int, Statistic[Ensemble]]:
        return {}

    @cached_property
    def any_eigenvalue(self) -> Statistic[Ensemble]:
        """The distribution of a non-zero eigenvalue picked at random: the spectral density.

        >>> import exacteig as ee
        >>> d = ee.Wishart(5, 10).any_eigenvalue
        >>> print(d.sf(12, dps=6), d.var(exact=True))
        0.338851 60
        """
        is_single = self._model.spectrum.size == 1
        return self.largest if is_single else Statistic(self, self._model, ANY)

    @cached_property
    def largest_over_trace(self) -> Statistic[Ensemble]:
        """The largest eigenvalue's share of the trace. It does not depend on the noise level.

        >>> import exacteig as ee
        >>> print(ee.Wishart(10, 1000).largest_over_trace.cdf("0.1185"))
        0.685091880021669
        """
        return Statistic(self, self._model, OVER_TRACE)

    @cached_property
    def largest_over_smallest(self) -> Statistic[Ensemble]:
        """The condition number of a Wishart matrix, which is the square of that of X.

        >>> import exacteig as ee
        >>> print(ee.Wishart(2, 3).largest_over_smallest.sf(9))
        0.360000000000000
        """
        return Statistic(self, self._model, OVER_SMALLEST)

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
        """1 - within(lo, hi), with full relative accuracy however small it is.

        >>> import exacteig as ee
        >>> print(ee.GOE(10).outside(-14, 14, dps=6))
        2.27057e-35
        """
        return elementwise(partial(self._interval, False), {"lo": lo, "hi": hi}, dps)

    @interval_bounds
    def enclose(self, kind: str, lo: Any, hi: Any, *, dps: int | None = None) -> Any:
        """Two bounds, proven to hold the true value of "within" or "outside".

        >>> import exacteig as ee
        >>> ee.GOE(3).enclose("within", -2, 2, dps=6)
        (mpf('0.559580'), mpf('0.559581'))
        """
        inside = choice(kind, "kind", ("within", "outside")) == "within"
        return elementwise(partial(self._interval, inside), {"lo": lo, "hi": hi}, dps, cap=1)

    def _interval(self, inside: bool, target: Rounding, lo: Extended, hi: Extended) -> Any:
        if any(isinstance(end, float) and math.isnan(end) for end in (lo, hi)):
            return target.special(math.nan)
        if _rank(lo) > _rank(hi):
            raise ValueError("lo must not be greater than hi")
        self._model.given.check_numeric(self)
        model, support, scale = self._model, self._model.support, self._model.scale
        low, high = (
            end if isinstance(end, float) else unscaled(end, scale, support.upper)
            for end in (lo, hi)
        )
        if _rank(low) <= _rank(-math.inf if support.lower is None else support.lower):
            return _one_wall(self.largest, "cdf" if inside else "sf", hi, target)
        if _rank(high) >= _rank(math.inf if support.upper is None else support.upper):
            return _one_wall(self.smallest, "sf" if inside else "cdf", lo, target)
        if _rank(lo) == _rank(hi):
            return rounded_exact(fmpq(int(not inside)), target)
        assert isinstance(lo, fmpq) and isinstance(hi, fmpq)

        def wall(x: fmpq) -> fmpq:
            return inner_point(x, support, model.odds_factor) if model.is_mapped else x

        if isinstance(scale, fmpq):
            interval = Interval(wall(lo / scale), wall(hi / scale))
            return interval_probability(self._interval_law, interval, inside, target)
        return probability_between(
            self._interval_law,
            lambda: (lo / scale.ball(), hi / scale.ball()),
            wall,
            support,
            inside,
            target,
        )

    @cached_property
    def _interval_law(self) -> IntervalLaw:
        return interval_law_for(self._model, f"{self}.within")

    @abstractmethod
    def __init__(self) -> None:
        """A family checks its arguments, and calls `_define`."""


# Pickles name this function, so its path and arguments must stay.
def rebuild(kind: Any, sizes: tuple[Any, ...], options: tuple[tuple[str, Any], ...]) -> Any:
    with lifted():  # the object passed its limits when it was made
        return kind(*sizes, **dict(options))


def _one_wall(extreme: Statistic[Ensemble], tail: str, wall: Extended, target: Rounding) -> Any:
    is_bounds = isinstance(target, (Bounds, DoubleBounds))
    law = extreme._proven_law("within or outside") if is_bounds else extreme._law
    return function_value(law, tail, wall, extreme._scale, target)


def _public_size(size: Any) -> Any:
    """A float beside a symbol means its exact value, as it does alone."""
    if not has_symbols(size):
        return plain(size)
    import sympy

    return size.xreplace({number: sympy.Rational(number) for number in size.atoms(sympy.Float)})


def _rank(value: Extended) -> tuple[int, fmpq]:
    """A key that orders rationals and infinities together."""
    return (1 if value > 0 else -1, fmpq(0)) if isinstance(value, float) else (0, value)
