"""Format codes on a result: never padded with false zeros, and never rounded twice."""

from __future__ import annotations

import re
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, localcontext

from .errors import warn

_CODE = re.compile(r"(?:\.(\d+))?([eEfFgGn%]?)\Z")
_SPARE_DIGITS = 40


def formatted(spec: str, text: str, stored: tuple[int, int], side: int) -> str:
    """`stored` is a mantissa and an exponent; `side` is the sign of the true value less `text`."""
    with localcontext(Context(rounding=ROUND_HALF_EVEN, traps=[], flags=[], clamp=0)) as context:
        context.Emin, context.Emax, context.capitals = MIN_EMIN, MAX_EMAX, 1
        number = Decimal(text)
        if not number.is_finite():
            raise ValueError("the exponent is too large for a format code; use str()")
        held, wanted = len(number.as_tuple().digits), _digits_shown(spec, number)
        if wanted is None or not number:
            return format(number, spec)
        context.prec = max(held, wanted) + _SPARE_DIGITS
        if wanted > held:
            warn(
                f"the format code {spec!r} shows {wanted} digits of a result that holds {held}, "
                f"and the rest may be wrong; compute it with dps={wanted}"
            )
            number = Decimal(stored[0]) * Decimal(2) ** stored[1]
        elif wanted < held and side:
            # A last digit of 5 is no tie where the true value is known to lie beside it.
            number = number.next_plus() if side > 0 else number.next_minus()
        return format(number, spec)


def _digits_shown(spec: str, number: Decimal) -> int | None:
    """The significant digits that a code asks for; None for just those that there are."""
    match = _CODE.search(spec)
    assert match is not None
    places, style = match[1] and int(match[1]), match[2].lower()
    if style in ("f", "%"):
        whole = number.adjusted() + (3 if style == "%" else 1)
        if places is None:
            return whole if whole > len(number.as_tuple().digits) else None
        return whole + int(places)
    return None if places is None else int(places) + (style == "e")
