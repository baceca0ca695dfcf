"""Irrational numbers that can be enclosed at will, such as the eigenvalues of an exact matrix."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mat, fmpz_poly

from .caching import cached_property
from .precision import Accuracy, midpoint, refine, working_precision


class _Roots:
    """Those of an irreducible polynomial, which are all real, in increasing order."""

    def __init__(self, polynomial: fmpz_poly) -> None:
        self.polynomial = polynomial
        self._known: tuple[int, list[arb]] = (0, [])

    def balls(self) -> list[arb]:
        if self._known[0] < ctx.prec:
            with working_precision(max(2 * ctx.prec, 256)):
                found: Any = self.polynomial.complex_roots()
                roots = [root.real for root, _ in found]
                self._known = ctx.prec, sorted(roots, key=lambda root: root.mid())
        return self._known[1]


class Irrational(ABC):
    @abstractmethod
    def ball(self) -> arb: ...

    @abstractmethod
    def height_bits(self) -> int:
        """The length of its definition."""

    @cached_property
    def near(self) -> fmpq:
        return midpoint(refine(self.ball, Accuracy(120)))


class Root(Irrational):
    """An irrational eigenvalue."""

    def __init__(self, roots: _Roots, index: int) -> None:
        self._roots, self._index = roots, index

    def ball(self) -> arb:
        return self._roots.balls()[self._index]

    def height_bits(self) -> int:
        return self._roots.polynomial.height_bits()


Real = fmpq | Irrational
# Distinct numbers, each with its multiplicity.
Groups = tuple[tuple[Real, int], ...]


def ball(number: Real) -> arb:
    return number.ball() if isinstance(number, Irrational) else arb(number)


def near(number: Real) -> fmpq:
    """A rational for estimates. Those of distinct eigenvalues differ."""
    return number.near if isinstance(number, Irrational) else number


def grouped(numbers: Iterable[fmpq]) -> Groups:
    return tuple(sorted(Counter(numbers).items(), reverse=True))


def positive_eigenvalues(
    real: Sequence[Sequence[fmpq]], imaginary: Sequence[Sequence[fmpq]]
) -> Groups:
    """Raises a ValueError that says so unless the matrix is positive definite."""
    rows, copies = [list(row) for row in real], 1
    if any(map(any, imaginary)):
        # As a real matrix of twice the order, it has each eigenvalue twice.
        pairs, copies = list(zip(real, imaginary, strict=True)), 2
        rows = [[*a, *(-x for x in b)] for a, b in pairs] + [[*b, *a] for a, b in pairs]
    polynomial = (-fmpq_mat(rows)).charpoly()
    # All roots are real, so by Descartes' rule the signs decide.
    if min(polynomial.coeffs()) <= 0:
        fault = (
            "singular"
            if min(polynomial.coeffs()) == 0
            else "indefinite, with a negative eigenvalue"
        )
        raise ValueError(f"covariance must be positive definite, but it is {fault}")
    groups: list[tuple[Real, int]] = []
    for factor, count in polynomial.numer()(fmpz_poly([0, -1])).factor()[1]:
        if factor.degree() == 1:
            groups.append((fmpq(-factor[0], factor[1]), count // copies))
        else:
            roots = _Roots(factor)
            groups += [(Root(roots, index), count // copies) for index in range(factor.degree())]
    return tuple(groups)
