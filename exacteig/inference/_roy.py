"""Roy's largest-root test: from groups, from a fitted model, from H and E, or between two sets."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from typing import Any, overload

import numpy as np
from scipy import linalg

from .. import Jacobi, MatrixF
from .._numbers.errors import warn
from .._numbers.exact import brief, whole
from ._observations import Observations, centred, factored, observations, too_few_rows
from ._results import Result, Terms, tested

_ROY = "Roy's root"
_GAUSSIAN = "Assumes independent Gaussian rows with one covariance."
# Matrices are often typed in from a printout, so only a gross fault counts.
_GROSS = 1e-2


@overload
def manova(data: Any, groups: None = None) -> Terms: ...
@overload
def manova(data: Any, groups: Any) -> Result: ...
def manova(data: Any, groups: Any = None) -> Result | Terms:
    """Roy's test that several groups have the same mean, with its exact p-value.

    Parameters
    ----------
    data
        An array or frame, real or complex, with a row for each observation. Or a statsmodels
        ``MANOVA``, or its ``mv_test()``: that gives a dict with a result for each term.
    groups
        A label for each row, or the name of the frame's column that holds them.

    The statistic is the largest eigenvalue of E^-1 H, as SAS, R and statsmodels print it.

    >>> rows = [[1, 2], [2, 1], [3, 4], [6, 2], [7, 5], [9, 3], [4, 9], [5, 7], [3, 8]]
    >>> result = manova(rows, list("aaabbbccc"))
    >>> round(result.pvalue, 5), result.law
    (0.02254, MatrixF(2, 2, 6).largest)

    Reference: S. N. Roy, Ann. Math. Statist. 24 (1953), 220-238.
    """
    if hasattr(data, "mv_test") or hasattr(data, "summary_frame"):
        if groups is not None:
            raise ValueError("a fitted model has its own terms, so leave out groups")
        return _terms(data.mv_test() if hasattr(data, "mv_test") else data)
    if groups is None:
        raise TypeError(
            "manova needs groups, a label for each row, unless data is a statsmodels MANOVA"
        )
    if np.ndim(groups) == 0 and hasattr(data, "columns") and hasattr(data, "drop"):
        if groups not in data.columns:
            raise ValueError(f"data has no column {brief(groups)} for the groups")
        data, groups = data.drop(columns=groups), data[groups]
    _check_aligned(data, groups, "data and groups")
    found = observations(data, "data")
    members = _members(groups, found)
    (count, p), q = found.values.shape, len(members) - 1
    if count - q - 1 < p:
        raise too_few_rows(count, p + q + 1, f"{p} variables in {q + 1} groups need")
    overall, residuals = centred(found.values), np.empty_like(found.values)
    for rows in members:
        residuals[rows] = centred(found.values[rows])
    between = np.array([overall[rows].mean(axis=0) * np.sqrt(len(rows)) for rows in members])
    root = _largest_root(between, factored(residuals, found, " within the groups")[1])
    return tested(_ROY, root, MatrixF(p, q, count - q - 1, found.beta).largest, [_GAUSSIAN])


def _largest_root(factor: Any, R: Any) -> float:
    """Of E^-1 H, for H = factor* factor and E = R* R."""
    return float(linalg.svdvals(linalg.solve_triangular(R, factor.T, trans="T"))[0] ** 2)


def _check_aligned(first: Any, second: Any, names: str) -> None:
    """Rows are paired by position. pandas would pair these by their labels."""
    if hasattr(first, "iloc") and hasattr(second, "iloc") and len(first) == len(second):
        one, other = first.index, second.index
        if not one.equals(other) and set(one) == set(other):
            raise ValueError(f"{names} have their rows in different orders; sort them alike")


def _members(groups: Any, data: Observations) -> list[list[int]]:
    """The rows of each group."""
    labels = np.asarray(groups, dtype=object)
    labels = labels[:, 0] if labels.shape[1:] == (1,) else labels
    if labels.shape != data.values.shape[:1]:
        raise ValueError(
            f"groups must have one label for each of the {len(data.values)} rows, "
            f"but its shape is {labels.shape}"
        )
    members: dict[Any, list[int]] = {}
    for index, label in enumerate(labels):
        if label is None or type(label).__name__ == "NAType" or label != label:
            raise ValueError(
                f"the group of {data.row(index)} is missing; no row is dropped for you"
            )
        members.setdefault(label, []).append(index)
    if len(members) < 2:
        raise ValueError(
            f"every row is in the group {brief(labels[0])}; the test needs two or more"
        )
    for label, rows in members.items():
        if len(rows) == 1:
            raise ValueError(
                f"the group {brief(label)} has only one observation, in {data.row(rows[0])}"
            )
    spellings = Counter(str(label).strip().casefold() for label in members)
    if alike := [repr(label) for label in members if spellings[str(label).strip().casefold()] > 1]:
        warn(f"{' and '.join(alike)} count as different groups")
    return list(members.values())


def _terms(results: Any) -> Terms:
    terms = Terms()
    for name, term in results.results.items():
        roy, q = (
            term["stat"].loc["Roy's greatest root"],
            int(np.linalg.matrix_rank(term["contrast_L"])),
        )
        v = round(roy["Den DF"] + roy["Num DF"]) - q
        terms[name] = _from_matrices(term["H"], term["E"], q, v, str(name))
    return terms


def roy_test(H: Any, E: Any, q: int, v: int) -> Result:
    """Roy's test from the hypothesis and error matrices of any linear model.

    Parameters
    ----------
    H, E
        Sums of squares and products, p x p, real or complex. Do not divide them by q and v.
    q, v
        Their degrees of freedom: groups - 1 and observations - groups in a one-way layout. They
        are not the "Num DF" and "Den DF" that are printed beside an F value.

    >>> round(roy_test([[8, 2], [2, 3]], [[10, 1], [1, 12]], 2, 27).pvalue, 6)
    0.001798

    Reference: S. N. Roy, Ann. Math. Statist. 24 (1953), 220-238.
    """
    return _from_matrices(H, E, whole(q, "q"), whole(v, "v"), _ROY)


def _from_matrices(H: Any, E: Any, q: int, v: int, label: str) -> Result:
    hypothesis, error = (_square(matrix, name) for matrix, name in ((H, "H"), (E, "E")))
    p = len(error.values)
    if len(hypothesis.values) != p:
        raise ValueError(f"H and E must have the same order, not {len(hypothesis.values)} and {p}")
    if v < p:
        raise ValueError(f"v must be at least the number of variables, {p}, not {v}")
    R, failed = linalg.get_lapack_funcs("potrf", [error.values])(error.values)
    lost = np.abs(R.diagonal()) ** 2 <= 16 * p * error.spacing * error.values.diagonal().real
    if failed or lost.any():
        column = error.column(failed - 1 if failed else lost.argmax())
        raise ValueError(
            f"E must be positive definite, but {column} "
            "is constant, or collinear with the columns before it"
        )
    half = linalg.solve_triangular(R, hypothesis.values, trans="C")
    roots = linalg.eigvalsh(linalg.solve_triangular(R, half.conj().T, trans="C"))[::-1]
    if roots[-1] < -_GROSS * abs(roots[0]) - 1e-12:
        raise ValueError("H must be positive semidefinite, but it has a negative eigenvalue")
    if q < p and roots[q] > _GROSS * roots[0] + 1e-12:
        raise ValueError(f"H has a rank above q = {q}; q is the hypothesis' degrees of freedom")
    law = MatrixF(p, q, v, max(hypothesis.beta, error.beta)).largest
    return tested(label, max(float(roots[0]), 0.0), law, [_GAUSSIAN])


def _square(matrix: Any, name: str) -> Observations:
    found = observations(np.atleast_2d(matrix) if np.isscalar(matrix) else matrix, name)
    values = found.values
    if values.shape[0] != values.shape[1]:
        raise ValueError(f"{name} must be a square matrix, but its shape is {values.shape}")
    sizes = np.sqrt(np.abs(values.diagonal()))
    uneven = (
        np.abs(values - values.conj().T) > 1e-5 * np.outer(sizes, sizes) + 1e-14 * sizes.max() ** 2
    )
    if uneven.any():
        i, j = np.argwhere(uneven)[0]
        raise ValueError(
            f"{name} must be symmetric (Hermitian), but not at {found.row(i)}, {found.column(j)}"
        )
    return found._replace(values=(values + values.conj().T) / 2)


def canonical_correlation(X: Any, Y: Any, *, center: bool = True) -> Result:
    """The largest canonical correlation of two sets of variables, and the test that it is 0.

    Parameters
    ----------
    X, Y
        Arrays or frames, real or complex, with the same observations as their rows.
    center
        Whether to subtract the columns' means, which costs a degree of freedom.

    The statistic is the correlation, and the result's `law` is that of its square.

    >>> result = canonical_correlation([1, 2, 3, 4, 5], [2, 1, 4, 3, 6])
    >>> round(result.statistic, 4), round(result.pvalue, 4)
    (0.822, 0.0877)

    Reference: H. Hotelling, Biometrika 28 (1936), 321-377.
    """
    _check_aligned(X, Y, "X and Y")
    x, y = observations(X, "X"), observations(Y, "Y")
    (count, p), q = x.values.shape, y.values.shape[1]
    if len(y.values) != count:
        raise ValueError(
            f"X and Y must have the same rows, but they have {count} and {len(y.values)}"
        )
    if x.beta != y.beta:
        raise ValueError("X and Y must both be real or both be complex")
    if count - center < p + q:
        raise too_few_rows(count, p + q + center, f"{p} and {q} variables need")
    names = [
        *(f"{y.column(j)[7:]} of Y" for j in range(q)),
        *(f"{x.column(j)[7:]} of X" for j in range(p)),
    ]
    both = Observations(np.hstack([y.values, x.values]), names, x.rows, max(x.spacing, y.spacing))
    R = factored(centred(both.values) if center else both.values, both)[1]
    # The odds r^2 / (1 - r^2) keep the digits of a correlation next to 1.
    odds = Fraction(_largest_root(R[:q, q:], R[q:, q:]))
    square, law = odds / (1 + odds), Jacobi(p, q, count - center - q, x.beta).largest
    notes = [_GAUSSIAN, "The law is that of the squared correlation."]
    return tested("canonical correlation", float(square) ** 0.5, law, notes, square)
