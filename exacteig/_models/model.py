"""The matrix behind an ensemble, and one statistic of it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from flint import fmpq

from .._numbers.algebraic import Groups, Real, near
from .._numbers.caching import cached_property
from .._numbers.errors import UnsupportedError, say
from .._numbers.expressions import has_symbols, is_expression, numeric
from .._numbers.support import Support
from .._spectra import Alternative, Mean, Spectrum
from .._variables.eigenvalue import ANY as ANY

# The rank of an eigenvalue from the top, or -1 for the smallest, or ANY; or the name of a ratio.
Statistic = int | str
LARGEST, SMALLEST = 1, -1
OVER_TRACE, OVER_SMALLEST = "largest_over_trace", "largest_over_smallest"


class Given(NamedTuple):
    """The parameters as formulas need them: each is a rational number or a SymPy expression."""

    sizes: tuple[Any, ...]  # (n,), (p, n) or (p, n1, n2)
    scale: Any
    variances: tuple[tuple[Any, int], ...] = ()  # none for the irrational ones of a matrix

    @property
    def n(self) -> Any:
        """n or n1 if that holds a symbol, and otherwise None."""
        return next(filter(has_symbols, self.sizes[1:2]), None)

    @property
    def n2(self) -> Any:
        """n2 if that holds a symbol, and otherwise None."""
        return next(filter(has_symbols, self.sizes[2:]), None)

    def named(self, with_scale: bool) -> list[tuple[str, Any]]:
        sizes = [("a size", size) for size in self.sizes]
        variances = [("a variance", s) for s, _ in self.variances]
        return [*sizes, *variances, *[("scale", self.scale)] * with_scale]

    def symbols(self, with_scale: bool) -> list[Any]:
        values = filter(has_symbols, (value for _, value in self.named(with_scale)))
        return list(dict.fromkeys(s for v in values for s in sorted(v.free_symbols, key=str)))

    def check_numeric(self, name: object, with_scale: bool = True) -> None:
        if symbols := self.symbols(with_scale):
            remedy = say("closed_form, latex, source and asymptotic", "`exacteig formula`")
            raise UnsupportedError(
                f"{name} has the symbol {symbols[0]}, and so gives formulas ({remedy}) and no "
                "numbers; put a number in its place"
            )


@dataclass(frozen=True, eq=False)
class Model:
    """With white, central entries the eigenvalues have the joint law `spectrum`.

    Jacobi's may then have their odds x / (1 - x) multiplied by `odds_factor`, or be replaced by
    their odds: then `support` is the half line. Outside `given`, each symbol is some number.
    """

    spectrum: Spectrum
    white_sizes: tuple[fmpq, ...]  # those of a white ensemble with this spectrum
    support: Support
    given: Given
    alternative: Alternative | None = None
    odds_factor: fmpq = field(default_factory=lambda: fmpq(1))
    mean: Mean | None = None  # of a Gaussian ensemble, which has no `alternative`

    @cached_property
    def scale(self) -> Real:
        return numeric(self.given.scale)

    @property
    def has_whole_sizes(self) -> bool:
        return all(isinstance(size, int) for size in self.given.sizes)

    @property
    def is_mapped(self) -> bool:
        return self.odds_factor != 1 or self.support is not self.spectrum.weight.support

    @property
    def is_white(self) -> bool:
        return self.alternative is None and self.mean is None

    @property
    def is_classical(self) -> bool:
        return self.is_white and not self.is_mapped

    def departing(
        self, variances: Groups, given: tuple[tuple[Any, int], ...], omegas: Groups
    ) -> Model:
        """This white model with variances and noncentralities; `given` has the exact variances."""
        model = self
        if len(variances) == 1:  # a multiple of the identity only scales the matrix
            variance, variances, given = given[0][0], (), ()
            if is_expression(variance) and (omegas or self.support.upper is not None):
                raise UnsupportedError(f"this ensemble needs a rational variance, not {variance}")
            omegas = tuple((near(w) / near(numeric(variance)), count) for w, count in omegas)
            if self.support.upper is None:
                model = replace(self, given=self.given._replace(scale=self.given.scale * variance))
            else:
                model = replace(self, odds_factor=near(numeric(variance)))
        if not (variances or omegas):
            return model
        p, n, *n2 = self.white_sizes
        matrix = Alternative(self.spectrum, int(p), n, next(iter(n2), None), variances, omegas)
        return replace(model, given=model.given._replace(variances=given), alternative=matrix)


class Subject(NamedTuple):
    """One statistic of a model, and what errors call it."""

    model: Model
    statistic: Statistic
    name: str

    @property
    def has_scale(self) -> bool:
        return not isinstance(self.statistic, str)

    @property
    def scale(self) -> Real:
        return self.model.scale if self.has_scale else fmpq(1)

    @property
    def symbols(self) -> list[Any]:
        return self.model.given.symbols(self.has_scale)

    def check_numeric(self) -> None:
        self.model.given.check_numeric(self.name, self.has_scale)
