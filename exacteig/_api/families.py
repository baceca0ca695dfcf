"""The classical ensembles. Each is a weight, a number of eigenvalues, and a centring."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any, ClassVar

from flint import fmpq

from .._engines.approximations import centring
from .._engines.approximations.centring import Centring, default_adjustment
from .._numbers.errors import UnsupportedError
from .._numbers.exact import brief, finite, plain
from .._numbers.expressions import has_symbols
from .._weights import BetaWeight, HermiteWeight, LaguerreWeight
from .._weights.support import HALF_LINE
from .ensemble import Ensemble
from .options import checked_degrees, checked_dimension
from .sample_ensemble import SampleEnsemble


class Wishart(SampleEnsemble):
    """X X* for a p x n matrix X of Gaussian entries with E|X_ij|^2 = 1.

    There are min(p, n) non-zero eigenvalues. For beta 1 this is
    ``scipy.stats.wishart(df=n, scale=numpy.eye(p))``.

    Parameters
    ----------
    p : int
        The number of variables.
    n : number
        The number of observations, or any real degrees of freedom above p - 1.
    beta : 1, 2 or 4
        Real, complex or quaternion entries.
    scale : number
        Multiplies the eigenvalues.
    covariance : p variances, or a positive definite matrix
        That of X's columns.
    noncentrality : number or list
        The non-zero eigenvalues of M M*, for a mean M added to X.

    References
    ----------
    M. Chiani, J. Multivariate Anal. 129 (2014), 69-81.

    Examples
    --------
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
        rows = checked_dimension(p, "p")
        columns = checked_degrees(n, "n", rows, may_be_singular=True)
        count = min(rows, columns) if columns.q == 1 else rows
        weight = LaguerreWeight(rows + columns - 2 * count + 1, fmpq(1))
        self._define(weight, int(count), beta, scale, p=rows, n=n if has_symbols(n) else columns)
        self._depart(covariance, noncentrality, columns, None)

    def _centring(self, largest: bool, a1: fmpq | None, a2: fmpq | None) -> Centring:
        n, p = _adjusted(self.n, a1, "a1", self.beta), _adjusted(self.p, a2, "a2", self.beta)
        if not largest and (n == p or abs(finite(self.n - self.p, "n")) < 1):
            raise _hard_edge(self, "smallest", "p and n to differ")
        return centring.wishart(n, p, self.beta, largest)


class _TwoSamples(SampleEnsemble):
    n1: int | Fraction
    n2: int | Fraction
    _white_sizes: tuple[fmpq, fmpq, fmpq]  # the p, n1 and n2 of its white law

    def _define_pair(
        self, p: fmpq, n1: fmpq, n2: fmpq, beta: Any, scale: Any, given: tuple[Any, Any]
    ) -> None:
        rows, second = (p, n2) if n2 > p - 1 else (n2, p)
        count = min(rows, n1) if n1.q == 1 else rows
        weight = BetaWeight(rows + n1 - 2 * count + 1, second - rows + 1)
        first, other = (
            size if has_symbols(size) else n for size, n in zip(given, (n1, n2), strict=True)
        )
        self._define(weight, int(count), beta, scale, p=p, n1=first, n2=other)
        self._set(_white_sizes=(rows, n1, second))

    def _centring(self, largest: bool, a1: fmpq | None, a2: fmpq | None) -> Centring:
        rows, first, second = self._white_sizes
        n1, p = (
            _adjusted(plain(first), a1, "a1", self.beta),
            _adjusted(plain(rows), a2, "a2", self.beta),
        )
        small, excess, slack = min(n1, p), abs(n1 - p), second - rows
        if (slack if largest else min(excess, abs(first - rows))) < 1:
            which = "largest" if largest else "smallest"
            raise _hard_edge(self, which, "n2 > p" if largest else "p and n1 to differ")
        if small + min(excess, slack) <= 0:
            raise ValueError(f"a1 and a2 must leave n1 and p above p - n2 = {brief(plain(-slack))}")
        large = small + (excess if largest else slack)
        return self._placed(centring.jacobi(small, large, 2 * small + excess + slack, largest))


class Jacobi(_TwoSamples):
    """(A + B)^-1 A for independent A = Wishart(p, n1) and B = Wishart(p, n2).

    Its largest eigenvalue is Roy's largest root, for p variables, n1 hypothesis and n2 error
    degrees of freedom. There are min(p, n1) non-zero eigenvalues. n1 and n2 may be any real
    numbers above p - 1, and n1 any whole number too.

    Parameters
    ----------
    p : int
        The number of variables.
    n1, n2 : number
        The degrees of freedom of A (the hypothesis) and of B (the error).
    beta : 1, 2 or 4
        Real, complex or quaternion entries.
    scale : number
        Multiplies the eigenvalues.
    covariance, noncentrality
        Those of A, as for `Wishart`.

    References
    ----------
    M. Chiani, J. Multivariate Anal. 143 (2016), 467-471.

    Examples
    --------
    >>> print(Jacobi(10, 10, 200).largest.cdf("0.15", dps=10))
    0.5600178597
    """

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
        rows = checked_dimension(p, "p")
        first = checked_degrees(n1, "n1", rows, may_be_singular=True)
        second = checked_degrees(n2, "n2", rows, may_be_singular=False)
        self._define_pair(rows, first, second, beta, scale, (n1, n2))
        self._depart(covariance, noncentrality, first, second)


class MatrixF(_TwoSamples):
    """B^-1 A for independent A = Wishart(p, n1) and B = Wishart(p, n2): Jacobi's x / (1 - x).

    Its largest eigenvalue is Roy's root as SAS, R and statsmodels print it. A whole n2 below p
    means the pseudo-inverse of B. The upper tail is heavy, so high moments are infinite.

    Parameters
    ----------
    p : int
        The number of variables.
    n1, n2 : number
        The degrees of freedom of A (the hypothesis) and of B (the error).
    beta : 1, 2 or 4
        Real, complex or quaternion entries.
    scale : number
        Multiplies the eigenvalues.
    covariance, noncentrality
        Those of A, as for `Wishart`.

    References
    ----------
    M. Chiani, J. Multivariate Anal. 143 (2016), 467-471.

    Examples
    --------
    >>> print(MatrixF(5, 2, 9).largest.sf("10.08336"))
    0.0323881180598003
    """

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
        rows = checked_dimension(p, "p")
        first = checked_degrees(n1, "n1", rows, may_be_singular=True)
        second = checked_degrees(n2, "n2", rows, may_be_singular=True)
        self._define_pair(rows, first, second, beta, scale, (n1, n2))
        self._set(_model=replace(self._model, support=HALF_LINE))
        self._depart(covariance, noncentrality, first, second)
        if second <= rows - 1 and self._model.alternative is not None:
            raise UnsupportedError(
                f"{self!r} is not offered: with n2 below p, only white, central matrices are"
            )


class _Gaussian(Ensemble):
    n: int
    _BETA: ClassVar[int]

    def __init__(self, n: int, *, scale: Any = 1) -> None:
        size = checked_dimension(n, "n")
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

    Parameters
    ----------
    n : int
        The number of rows, and of eigenvalues.
    scale : number
        Multiplies the eigenvalues.

    References
    ----------
    M. Chiani, J. Multivariate Anal. 129 (2014), 69-81.

    Examples
    --------
    >>> print(GOE(10).largest.isf("0.05", dps=6))
    4.81304
    """

    _BETA = 1


class GUE(_Gaussian):
    """Complex Hermitian n x n matrices with E|H_ij|^2 = 1/2; the weight is exp(-x^2).

    Parameters
    ----------
    n : int
        The number of rows, and of eigenvalues.
    scale : number
        Multiplies the eigenvalues.

    References
    ----------
    M. Chiani, J. Multivariate Anal. 129 (2014), 69-81.

    Examples
    --------
    >>> print(GUE(10).largest.isf("0.05", dps=6))
    4.34693
    """

    _BETA = 2


class GSE(_Gaussian):
    """Quaternion Hermitian n x n matrices with E|H_ij|^2 = 1/2 off the diagonal.

    The weight is exp(-2 x^2), and each of the n eigenvalues counts once.

    Parameters
    ----------
    n : int
        The number of rows, and of eigenvalues.
    scale : number
        Multiplies the eigenvalues.

    References
    ----------
    M. L. Mehta, Random Matrices, third edition (2004).

    Examples
    --------
    >>> print(GSE(10).largest.isf("0.05", dps=6))
    4.04711
    """

    _BETA = 4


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
