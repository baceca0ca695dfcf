"""The number handed to the user: an mpf that prints the digits it was asked for."""

from __future__ import annotations

from typing import Any

import mpmath
from flint import fmpz

from .formatting import formatted


class UfuncReady(mpmath.mpf):
    """NumPy's log, log10, exp and sqrt call the method of that name on an object."""

    __slots__ = ()

    def log(self) -> Any:
        return _ready(mpmath.log(self))

    def log10(self) -> Any:
        return _ready(mpmath.log10(self))

    def exp(self) -> Any:
        return _ready(mpmath.exp(self))

    def sqrt(self) -> Any:
        return _ready(mpmath.sqrt(self))


def _ready(value: Any) -> Any:
    return UfuncReady(value) if isinstance(value, mpmath.mpf) else value


class Result(UfuncReady):
    """An mpf whose text does not depend on ``mp.dps``. Arithmetic on it gives a plain mpf."""

    __slots__ = ("_side", "_text")
    _text: str
    _side: int  # the sign of the true value less the printed one; 0 if it is not known

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"mpf('{self._text}')"

    def __format__(self, spec: str) -> str:
        if not spec:
            return self._text
        if not mpmath.isfinite(self):
            return format(float(self), spec)
        return formatted(spec, self._text, signed_parts(self), self._side)

    def __reduce__(self) -> tuple[Any, ...]:
        if not mpmath.isfinite(self):
            return not_finite, (float(self),)
        return binary, (*signed_parts(self), self._text, self._side)


class ResultMatrix(mpmath.matrix):
    """An mpmath matrix whose entries print their own digits. A plain one keeps only values."""

    def __init__(self, rows: list[list[Result]]) -> None:
        super().__init__(rows)
        self._results = {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row)}

    def __getitem__(self, key: Any) -> Any:
        value = super().__getitem__(key)
        if isinstance(value, mpmath.mpf) and value == self._results.get(key):
            return self._results[key]
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        return ResultMatrix, (self.tolist(),)


def signed_parts(value: Any) -> tuple[int, int]:
    """The mantissa and exponent of a finite mpf. Its own `man_exp` drops the sign."""
    mantissa, exponent = map(int, value.man_exp)
    return -abs(mantissa) if value < 0 else abs(mantissa), exponent


# Pickles name the next two functions, so their paths and arguments must stay.
def binary(mantissa: int, exponent: int, text: str, side: int = 0) -> Result:
    """Exactly mantissa * 2^exponent, printing as `text`."""
    result = Result((mantissa, exponent), prec=max(mantissa.bit_length(), 1))
    result._text, result._side = text, side
    return result


def not_finite(value: float) -> Result:
    result = Result(value)
    result._text = str(value)
    return result


def decimal_text(digits: int, exponent: int) -> str:
    """Lay out d.ddd * 10^exponent as mpmath does, but keep trailing zeros: they are digits too."""
    # fmpz prints integers of any length; int stops at 4,300 digits.
    sign, text = "-" if digits < 0 else "", str(fmpz(abs(digits)))
    if not -5 < exponent < len(text):
        power = ("+" if exponent > 0 else "") + str(fmpz(exponent))
        return f"{sign}{text[0]}{'.' if text[1:] else ''}{text[1:]}e{power}"
    if exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{text}"
    fraction = text[exponent + 1 :]
    return f"{sign}{text[: exponent + 1]}{'.' if fraction else ''}{fraction}"
