"""The classical ensembles. Each is a weight, a number of eigenvalues, and a centring."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any, ClassVar

from flint import arb, fmpq

from .._engines.approximations import centring
from .._engines.approximations.centring import Centring, default_adjustment
from .._numbers.algebraic import near
from .._numbers.errors import UnsupportedError
from .._numbers.exact import brief, exact, finite, plain, whole
from .._numbers.limits import exceeded, limit
from .._weights import Alternative, BetaWeight, HermiteWeight, LaguerreWeight
from .ensemble import Ensemble
from .options import checked_covariance, checked_noncentrality


class _SampleEnsemble(Ensemble):
    """One whose matrix A = X X* may have a covariance or a mean."""

    p: int
    covariance: tuple[Any, ...] | None
    noncentrality: int | Fraction | tuple[int | Fraction, ...] | None

    def _depart(self, covariance: Any, noncentrality: Any, n: fmpq, n2: fmpq | None) -> None:
        model = self._model
        given, variances = checked_covariance(covariance, self.p, self.beta)
        mean, omegas = checked_noncentrality(noncentrality, model.spectrum.size)
        self._set(covariance=given, noncentrality=mean)
        if len(variances) == 1:  # white: one variance, which is rational
            variance, variances = near(variances[0][0]), ()
            omegas = tuple((near(omega) / variance, count) for omega, count in omegas)
            if model.support.upper is None:
                self._set(_scale=self._scale * variance)
            else:
                model = replace(model, odds_factor=variance)
        if variances or omegas:
            matrix = Alternative(model.spectrum, self.p, n, n2, variances, omegas)
            model = replace(model, alternative=matrix)
        self._set(_model=model)

    def _placed(self, white: Centring) -> Centring:
        """Jacobi's centring is in the log odds, where a white covariance is a shift."""
        model = self._model

        def placement() -> tuple[arb, arb]:
            centre, spread = white.placement()
            return centre + arb(model.odds_factor).log(), spread

        return Centring(model.support, placement, white.reverses)

    def _options(self) -> dict[str, Any]:
        given = {"covariance": self.covariance, "noncentrality": self.noncentrality}
        return super()._options() | {name: v for name, v in given.items() if v is not None}


class Wishart(_SampleEnsemble):
    """X X* for a p x n matrix X of Gaussian entries with E|X_ij|^2 = 1.

    beta is 1, 2 or 4 for real, complex or quaternion entries. There are min(p, n) non-zero
    eigenvalues. n may be any real number above p - 1. For beta 1 this is
    ``scipy.stats.wishart(df=n, scale=numpy.eye(p))``.

    `covariance` is that of X's columns: p variances, or a positive definite matrix.
    `noncentrality` lists the non-zero eigenvalues of M M*, for a mean M added to X.

    >>> print(Wishart(500, 500).largest.cdf(1980, dps=20))
    0.61358073953034677974
    """

    n: int | Fraction

    def __init__(
        self,
        p: int,
        n: Any,
        beta: int = 1,
        *,
        scale: Any = 1,
        covariance: Any = None,
        noncentrality: Any = None,
    ) -> None:
        rows = _dimension(p, "p")
        columns = _degrees(n, "n", rows, may_be_singular=True)
        count = min(rows, columns) if columns.q == 1 else rows
        weight = LaguerreWeight(rows + columns - 2 * count + 1, fmpq(1))
        self._define(weight, int(count), beta, scale, p=rows, n=columns)
        self._depart(covariance, noncentrality, columns, None)

    def _centring(self, largest: bool, a1: fmpq | None, a2: fmpq | None) -> Centring:
        n, p = _adjusted(self.n, a1, "a1", self.beta), _adjusted(self.p, a2, "a2", self.beta)
        if not largest and (n == p or abs(finite(self.n - self.p, "n")) < 1):
            raise _hard_edge(self, "smallest", "p and n to differ")
        return centring.wishart(n, p, self.beta, largest)


class Jacobi(_SampleEnsemble):
    """(A + B)^-1 A for independent A = Wishart(p, n1) and B = Wishart(p, n2).

    Its largest eigenvalue is Roy's largest root, for p variables, n1 hypothesis and n2 error
    degrees of freedom. There are min(p, n1) non-zero eigenvalues. n1 and n2 may be any real
    numbers above p - 1, and n1 any whole number too.

    >>> print(Jacobi(10, 10, 200).largest.cdf("0.15", dps=10))
    0.5600178597
    """

    n1: int | Fraction
    n2: int | Fraction

    def __init__(
        self,
        p: int,
        n1: Any,
        n2: Any,
        beta: int = 1,
        *,
        scale: Any = 1,
        covariance: Any = None,
        noncentrality: Any = None,
    ) -> None:
        rows = _dimension(p, "p")
        first = _degrees(n1, "n1", rows, may_be_singular=True)
        second = _degrees(n2, "n2", rows, may_be_singular=False)
        count = min(rows, first) if first.q == 1 else rows
        weight = BetaWeight(rows + first - 2 * count + 1, second - rows + 1)
        self._define(weight, int(count), beta, scale, p=rows, n1=first, n2=second)
        self._depart(covariance, noncentrality, first, second)

    def _centring(self, largest: bool, a1: fmpq | None, a2: fmpq | None) -> Centring:
        n1, p = _adjusted(self.n1, a1, "a1", self.beta), _adjusted(self.p, a2, "a2", self.beta)
        small, excess = min(n1, p), abs(n1 - p)
        slack = finite(self.n2 - self.p, "n2")
        if (slack if largest else min(excess, abs(finite(self.n1 - self.p, "n1")))) < 1:
            which = "largest" if largest else "smallest"
            raise _hard_edge(self, which, "n2 > p" if largest else "p and n1 to differ")
        large = small + (excess if largest else slack)
        if small + min(excess, slack) <= 0:
            raise ValueError(f"a1 and a2 must leave n1 and p above p - n2 = {brief(plain(-slack))}")
        return self._placed(centring.jacobi(small, large, 2 * small + excess + slack, largest))


class _Gaussian(Ensemble):
    n: int
    _BETA: ClassVar[int]

    def __init__(self, n: int, *, scale: Any = 1) -> None:
        size = _dimension(n, "n")
        self._define(HermiteWeight(fmpq(1)), int(size), self._BETA, scale, n=size)

    def _options(self) -> dict[str, Any]:
        return {} if self.scale == 1 else {"scale": self.scale}

    def _centring(self, largest: bool, a1: fmpq | None, a2: fmpq | None) -> Centring:
        for name, value in (("a1", a1), ("a2", a2)):
            if value is not None and value >= self.n:
                raise ValueError(
                    f"{name} must be less than n = {self.n}, not {brief(plain(value))}"
                )
        if a1 is None and self.beta != 1:
            a1 = -default_adjustment(self.beta)
        if a2 is None:
            # The paper's a2 = 1 for the GUE would divide by zero at n = 1.
            a2 = {1: fmpq(0), 2: fmpq(int(self.n > 1)), 4: -default_adjustment(4)}[self.beta]
        return centring.gaussian(self.n, a1, a2, largest)


class GOE(_Gaussian):
    """Real symmetric n x n matrices, with variance 1 on the diagonal and 1/2 off it.

    The eigenvalue weight is exp(-x^2 / 2), and the spectrum's edge is near sqrt(2 n).
    """

    _BETA = 1


class GUE(_Gaussian):
    """Complex Hermitian n x n matrices with E|H_ij|^2 = 1/2; the weight is exp(-x^2)."""

    _BETA = 2


class GSE(_Gaussian):
    """Quaternion Hermitian n x n matrices with E|H_ij|^2 = 1/2 off the diagonal.

    The weight is exp(-2 x^2), and each of the n eigenvalues counts once.
    """

    _BETA = 4


def _dimension(value: Any, name: str) -> fmpq:
    return _within_limit(fmpq(whole(value, name)), name)


def _degrees(value: Any, name: str, p: fmpq, may_be_singular: bool) -> fmpq:
    number = exact(value, name)
    if isinstance(number, fmpq) and (
        number > p - 1 or (may_be_singular and number.q == 1 and number > 0)
    ):
        return _within_limit(number, name)
    allowed = "a whole number of at least 1, or any number" if may_be_singular else "a number"
    raise ValueError(f"{name} must be {allowed} above p - 1 = {p - 1}, not {brief(value)}")


def _within_limit(size: fmpq, name: str) -> fmpq:
    if int(size.ceil()) > limit("degrees"):
        raise exceeded("degrees", f"{name} is {brief(int(size))}")
    return size


def _adjusted(size: int | Fraction, adjustment: fmpq | None, name: str, beta: int) -> fmpq:
    adjusted = finite(size, name) + (default_adjustment(beta) if adjustment is None else adjustment)
    if adjusted <= 0:
        raise ValueError(f"{name} must be greater than {brief(-size)}, to leave a positive size")
    return adjusted


def _hard_edge(ensemble: Ensemble, which: str, need: str) -> UnsupportedError:
    return UnsupportedError(
        f"{ensemble!r}.{which} presses on an end of its support, where Tracy-Widom is not the "
        f"limit (that needs {need}); the exact law itself is offered at any size"
    )
