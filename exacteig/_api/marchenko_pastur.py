"""The limit law of a Wishart matrix's whole spectrum."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from flint import arb, fmpq

from .._engines.marchenko_pastur import marchenko_pastur_law, whole_moment
from .._laws.law import Law
from .._numbers.errors import UnsupportedError
from .._numbers.exact import Extended, brief, finite, plain
from .._numbers.expressions import as_sympy, has_symbols, numeric, warn_of_float
from .._numbers.limits import lifted
from .._numbers.result import Result
from .._numbers.rounding import Digits, Outcome, Rounding
from .._vocabulary import Kind
from .distribution import Distribution
from .options import checked_scale
from .signatures import Number
from .value import call_text, storable

if TYPE_CHECKING:
    import sympy

    from .._formulas.bulk import Bulk
    from .._formulas.terms import Term
    from .._printing.source import Formula

T = TypeVar("T")


class MarchenkoPastur(Distribution):
    """The limit of a non-zero eigenvalue of Wishart(p, n) / n, picked at random, for any beta.

    It lies between (1 - sqrt(ratio))^2 and (1 + sqrt(ratio))^2, times the scale. For a ratio above
    1, all p eigenvalues together have the mass 1 - 1/ratio at 0, and this law for the rest.

    Parameters
    ----------
    ratio : positive number
        p / n: the variables over the samples.
    scale : positive number
        The variance of the entries.

    References
    ----------
    V. A. Marchenko and L. A. Pastur, Distribution of eigenvalues for some sets of random matrices
    (1967).

    Examples
    --------
    >>> print(MarchenkoPastur(1).median(dps=4))
    0.6528
    """

    ratio: int | Fraction
    scale: Any
    _ratio: fmpq

    def __init__(self, ratio: Number, scale: Number | sympy.Expr = 1) -> None:
        if not (number := finite(ratio, "ratio")) > 0:
            raise ValueError(f"ratio is p / n, and may be any positive number, not {brief(ratio)}")
        if has_symbols(scale := checked_scale(scale)):
            raise UnsupportedError(
                f"MarchenkoPastur takes a number as its scale, not {scale}; in its closed form, "
                "put x over the symbol for x"
            )
        self._set(ratio=plain(number), scale=scale, _ratio=number, _scale=numeric(scale))
        self._set(_law=marchenko_pastur_law(number))

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return rebuild, storable((self.ratio, self.scale))

    def _text(self, short: bool) -> str:
        scale = None if self.scale == 1 else self.scale
        return call_text("MarchenkoPastur", short, self.ratio, scale=scale)

    def mode(self, *, dps: int | None = None) -> Result:
        """The point of greatest density: (1 - ratio)^2 / (1 + ratio), times the scale."""
        peak = (1 - self._ratio) ** 2 / (1 + self._ratio)
        return self._rounded(lambda: arb(peak), 1, Digits.requested(dps))

    def _value(self, law: Law, kind: str, x: Extended, target: Rounding) -> Any:
        if kind.endswith("pdf") and self.ratio == 1 and isinstance(x, fmpq) and not x:
            return target.special(math.inf)
        return super()._value(law, kind, x, target)

    def _takes_order(self, order: fmpq) -> bool:
        return True

    def _moment(self, order: fmpq, target: Outcome[T]) -> T:
        if self.ratio == 1 and 2 * order <= -1:
            return target.special(math.inf)
        return super()._moment(order, target)

    def _exact_moment(self, order: int) -> Any:
        return as_sympy(whole_moment(self._ratio, order)) * as_sympy(self.scale) ** order

    def _form(self, kind: Kind) -> Bulk:
        from .._formulas.bulk import bulk_form

        warn_of_float("ratio", self.ratio)
        warn_of_float("scale", self.scale)
        return bulk_form(as_sympy(self.ratio), as_sympy(self.scale), kind)

    def _terms(self, x: sympy.Symbol, kind: Kind) -> list[Term]:
        return self._form(kind).terms(x)

    def _expression(self, x: sympy.Symbol, kind: Kind, compact: bool) -> sympy.Expr:
        return sum(term.expr for term in self._terms(x, kind))

    def _latex(self, x: sympy.Symbol, kind: Kind, compact: bool, points: float) -> str:
        from .._printing.bulk import bulk_latex

        return bulk_latex(self._form(kind), x, points)

    def _formula(self, kind: Kind, compact: bool = False) -> Formula:
        from .._printing.bulk import BulkFormula

        return BulkFormula.of(self._form(kind))

    def _why_no_mixture(self) -> str:
        return "its support is bounded"


# Pickles name this function, so its path and arguments must stay.
def rebuild(ratio: Any, scale: Any) -> MarchenkoPastur:
    with lifted():
        return MarchenkoPastur(ratio, scale)
