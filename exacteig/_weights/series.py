"""Sums the series behind the incomplete gamma and beta functions, with a proven error.

Arb has both functions, but for large parameters near the mean they take seconds and return few
bits or none (P(5000.5, 4950) at 1,024 bits: 14 s for 35 bits).
"""

from __future__ import annotations

import math
from collections.abc import Callable

from flint import arb, ctx, fmpq
from gmpy2 import mpz

from .._numbers.precision import working_precision

_GUARD_BITS = 48


def ratio_series(z: fmpq, u: fmpq, du: int, v: fmpq, dv: int) -> arb | None:
    """1 + r_0 + r_0 r_1 + ... with r_k = z (u + k du) / (v + k dv), or None if it diverges.

    The caller promises that only leading, positive ratios pass 1, and that what follows term k
    is bounded by a geometric series whose ratio is the largest of 0 and the r_j, j >= k. That
    holds for positive series, and for those that integration by parts gives.
    """
    top, bottom = mpz(int(z.p * v.q)), mpz(int(z.q * u.q))
    numerator, numerator_step = top * int(u.p), top * int(u.q * du)
    denominator, denominator_step = bottom * int(v.p), bottom * int(v.q * dv)
    scale = ctx.prec + _GUARD_BITS
    term, total, count = mpz(1) << scale, mpz(0), 1
    while term > 1 or term < -1:
        if numerator <= -denominator:
            return None
        total += term
        term = term * numerator // denominator
        numerator += numerator_step
        denominator += denominator_step
        count += 1
    # The ratios are monotone, so the largest to come is the next one or their limit.
    tail_factor = denominator // (denominator - max(numerator, 0))
    if numerator_step > 0:
        tail_factor = max(tail_factor, denominator_step // (denominator_step - numerator_step))
    # Each floor is off by under one unit, which grows no faster than the terms themselves.
    error = count * (count + tail_factor + 2) * (2 + (abs(total) >> scale))
    return arb((int(total), -scale), (int(error), -scale))


def positive_series(z: fmpq, u: fmpq, du: int, v: fmpq, dv: int) -> arb:
    total = ratio_series(z, u, du, v, dv)
    assert total is not None
    return total


def complement(large_part: Callable[[], arb], estimate: arb) -> arb:
    """1 - large_part(), with as many more bits as a result the size of `estimate` cancels."""
    lost = -float(estimate.mid().log()) / math.log(2) if estimate > 0 else 0.0
    with working_precision(ctx.prec + 8 + int(max(0.0, min(lost, 8.0 * ctx.prec)))):
        return 1 - large_part()
