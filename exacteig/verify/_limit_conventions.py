"""The usual mix-ups of the limit laws."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

from .. import Distribution, HardEdge, MarchenkoPastur, TracyWidom

_SCALINGS = ("chiani", "general-beta", "rmtstat")


def named_scales(law: Distribution) -> list[tuple[str, float]]:
    """Multiples of the variable that the literature uses in its place."""
    if isinstance(law, HardEdge):
        return [
            ("they are for 4p times the eigenvalue, the Bessel kernel's variable, and not p", 4.0),
            (
                "x is a quarter of ours, as if the Bessel kernel's factor of 4 were undone twice",
                0.25,
            ),
        ]
    if isinstance(law, MarchenkoPastur) and 1e-300 < law.ratio < 1e300 and law.ratio != 1:
        return [
            (
                "they are for the matrix over p and not over n, or the inverse ratio",
                float(1 / law.ratio),
            )
        ]
    return []


def limit_relatives(law: Distribution) -> list[Distribution]:
    """The laws that a slip in one parameter would give."""
    calls: list[tuple[type, tuple[object, ...], dict[str, object]]] = []
    if isinstance(law, TracyWidom):
        own: dict[str, object] = {"j": law.j, "spikes": law.spikes}
        kinds = [(1,), (2,), *((4, scaling) for scaling in _SCALINGS)]
        calls = [(TracyWidom, kind, dict(own)) for kind in kinds]
        # A stronger signal has a lower w, which invites the other sign.
        changes: list[dict[str, object]] = [{"spikes": [-w for w in law.spikes]}, {"spikes": None}]
        changes += [{"j": law.j + step} for step in (-1, 1) if law.j > 1]
        calls += [(TracyWidom, (law.beta, law.scaling), own | change) for change in changes]
    elif isinstance(law, HardEdge):
        # The weight's own exponent is beta (a + 1) / 2 - 1, and is called a as often as not.
        excesses = (Fraction(2 * law.a + 2, law.beta) - 1, law.a + 1, law.a - 1)
        calls = [(HardEdge, (a, law.beta, law.j), {}) for a in excesses]
        calls += [(HardEdge, (law.a, beta, law.j), {}) for beta in (1, 2, 4)]
        calls += [(HardEdge, (law.a, law.beta, law.j + k), {}) for k in (-1, 1) if law.j > 1]
    elif isinstance(law, MarchenkoPastur):
        calls = [(MarchenkoPastur, (law.ratio, scale), {}) for scale in (law.scale**2, 1)]
    relatives = []
    for family, arguments, options in calls:
        with suppress(ValueError):  # not every relative is offered
            relatives.append(family(*arguments, **options))
    return relatives


def atoms(law: Distribution) -> list[tuple[str, Distribution, float]]:
    """For code that counts the eigenvalues at 0: a description, the law of the rest, the share."""
    if not isinstance(law, MarchenkoPastur) or law.ratio == 1:
        return []
    wide = MarchenkoPastur(max(law.ratio, 1 / Fraction(law.ratio)), law.scale)
    share = float(1 - 1 / Fraction(wide.ratio))
    prefix = "" if wide == law else f"they are those of {wide}, the inverse ratio, and "
    description = (
        f"{prefix}they count the eigenvalues at 0 as an atom of {share:.6g}, as RMTstat does"
    )
    return [(description, wide, share)] if share < 1 else []
