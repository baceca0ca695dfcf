"""Estimates of the bits that a pass loses and of the time it takes.

They choose the first precision and refuse hopeless work. No digit rests on them.
"""

from __future__ import annotations

import math

from flint import fmpq

from ..._laws.intervals import Interval
from ..._numbers.exact import clamped_float, log2_abs, whole_bits
from ..._numbers.limits import operation_seconds
from ..._spectra import Spectrum
from ..._weights import Weight
from .poles import is_on_pole

# A row whose zeros keep the share theta of their band loses about 2 log2(1 / theta) bits, and
# this many times sqrt(1 - theta) more. Fitted to measured passes, and on the generous side.
_ONSET_BITS = 4.8
_FEW_ROWS = 10
# A tail that loses more is 0 as a float, which a pass with few bits may already show.
_MOST_CROWDING_BITS = 900


def steady_loss(spectrum: Spectrum) -> int:
    """The loss in the body of a law."""
    per_doubling = 2.4 if spectrum.beta == 4 else 1.7
    sizes = per_doubling * math.log2(spectrum.rows) + math.log2(2 + spectrum.weight.exponent_sum)
    return 5 + int(sizes + _pole_loss(spectrum))


def _pole_loss(spectrum: Spectrum) -> float:
    """Beside a pole, the quaternion Jacobi recurrence divides by its distance from it."""
    if spectrum.beta != 4 or not spectrum.weight.s2 or spectrum.size == 1:
        return 0.0
    total = -spectrum.orthogonal.t1
    divisors = (total, total, total, total + 1, total + 2)
    return math.fsum(max(0.0, -log2_abs(divisor)) for divisor in divisors if divisor)


def confinement_loss(spectrum: Spectrum, interval: Interval) -> int:
    """The loss from the rows whose polynomials would have zeros outside the interval."""
    weight = spectrum.weight
    lo = -math.inf if interval.lo is None else clamped_float(interval.lo)
    hi = math.inf if interval.hi is None else clamped_float(interval.hi)
    bands = spectrum.bands_by_row
    _, _, left, right = bands[0]
    if spectrum.size == 1 or (lo <= left and right <= hi):
        return 0
    if spectrum.size <= _FEW_ROWS and min(hi, right) - max(lo, left) > (right - left) / 8:
        return 5 * spectrum.rows  # the sum below would cost more than it saves
    room = _log2_room(weight, interval)
    stiffness = _log2_stiffness(weight, interval)
    total = 0.0
    for rows, degree, left, right in bands:
        if lo <= left and right <= hi:
            break
        width = max(right - left, 1e-300)
        z = max(min(2 * (hi - left), 2 * (right - lo)) / width - 1, -1e100)
        # Against a wall z half-widths from its centre, a semicircle shrinks to this share.
        share = 1 / (math.hypot(z, math.sqrt(3)) - z) if z < 1 else 1.0
        log_share = min(math.log2(share), room - math.log2(width))
        displacement = 0.0
        if z < -1:
            log_share = min(-1.5, min(room, math.log2(4 * degree) - stiffness) - math.log2(width))
            displacement = math.log2(-z)
        if len(interval.walls) == 2:
            displacement += max(0.0, math.log2(width) - room - 2)
        onset = _ONSET_BITS * math.sqrt(1 - 2**log_share)
        total += rows * (onset + 2 * (displacement - log_share))
    return int(total * spectrum.rows / spectrum.size)


def _log2_room(weight: Weight, interval: Interval) -> float:
    lo = weight.support.lower if interval.lo is None else interval.lo
    hi = weight.support.upper if interval.hi is None else interval.hi
    return math.inf if lo is None or hi is None else log2_abs(hi - lo)


def _log2_stiffness(weight: Weight, interval: Interval) -> float:
    """log2 of how steeply the weight presses the eigenvalues against a wall."""
    steepest = -math.inf
    for wall, outwards in ((interval.hi, 1), (interval.lo, -1)):
        if wall is not None and (push := outwards * (weight.t0 + weight.t1 * wall)) > 0:
            steepest = max(steepest, log2_abs(push / weight.sigma(wall)))
    return steepest


def loss_at_depth(spectrum: Spectrum, depth: float) -> int:
    """The confinement loss where the probability is 2^-depth. Measured; low for a few rows."""
    return int(5.9 * math.sqrt(depth / spectrum.beta) * spectrum.rows / spectrum.size)


def far_loss(spectrum: Spectrum, wall: fmpq) -> int:
    """The loss at a wall far out: in the exponential and, for beta 4, in the small tail."""
    weight = spectrum.weight
    magnitude = whole_bits(wall)
    loss = magnitude if weight.s1 else 2 * magnitude
    if spectrum.beta == 4:
        loss += int(abs(log2_abs(weight.sigma(wall)))) if weight.s1 else loss
    return loss


def crowding_loss(spectrum: Spectrum, wall: fmpq, j: int) -> int:
    """The loss as j eigenvalues, which repel each other, lie between a wall and a finite end."""
    weight = spectrum.weight
    spacing = math.log2(spectrum.rows * (spectrum.rows + weight.exponent_sum + 2))
    nearness = max(0.0, -log2_abs(weight.sigma(wall)) - spacing)
    return int(min(nearness * spectrum.beta * j * (j - 1) / 2, _MOST_CROWDING_BITS))


def pass_seconds(spectrum: Spectrum, walls: int, bits: int) -> float:
    passes = 3 if is_on_pole(spectrum) else 1  # three tilts, each at three times the bits
    bits *= passes
    operations = spectrum.rows * (15 + 12 * walls - 12 * spectrum.weight.s2)
    series_terms = bits / 20 + math.sqrt(spectrum.orthogonal.exponent_sum * bits)
    if passes > 1:
        operations += bits // 4  # each tilt has new gamma functions
    return passes * (operations + walls * series_terms) * operation_seconds(bits)
