"""Checks a law's arguments: its sizes, scale, covariance, noncentrality and mean."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat

from .._numbers.algebraic import Groups, grouped
from .._numbers.eigenvalues import eigenvalues, middle_of_symmetry, positive_eigenvalues
from .._numbers.errors import UnsupportedError, say
from .._numbers.exact import brief, exact, finite, is_number_text, plain, positive, whole
from .._numbers.expressions import Constant, has_symbols, is_expression, numeric, parse_expression
from .._numbers.limits import exceeded, limit
from .._numbers.matrices import exact_complex, hermitian, nested, rounding_unit
from .._spectra import Mean


class Option(NamedTuple):
    """`given` is the attribute: the argument in exact numbers and tuples."""

    given: Any = None
    groups: Groups = ()
    exact: tuple[tuple[Any, int], ...] = ()  # `groups` as formulas need them, with any symbols


class _MatrixAsScale(TypeError, ValueError):
    """Both the wrong type for a scale, and a covariance in the wrong place."""


def checked_covariance(value: Any, p: int, beta: int) -> Option:
    if value is None:
        return Option()
    rows = _vector_or_rows(value)
    wanted = f"covariance must be {p} variances or a {p} x {p} matrix"
    if not isinstance(rows, list):
        if p > 1:
            raise ValueError(f"{wanted}, not the single value {brief(value)}")
        rows = [rows]
    if not any(isinstance(row, list) for row in rows):
        if len(rows) != p:
            raise ValueError(f"{wanted}, but its length is {len(rows)}")
        given = [checked_positive(s, f"the variance covariance[{i}]") for i, s in enumerate(rows)]
        exact_groups = tuple(Counter(given).items())
        # Each symbol is given a number that differs from every other variance.
        top = sum(s for s, _ in exact_groups if not is_expression(s)) + 2
        groups = tuple((numeric(s, top + g), count) for g, (s, count) in enumerate(exact_groups))
        return Option(tuple(given), groups, exact_groups)
    matrix, real, imaginary = _checked_matrix(rows, p, "covariance", wanted)
    for i in (i for i in range(p) if real[i, i] <= 0):
        variance = brief(plain(real[i, i]))
        raise ValueError(
            f"covariance[{i}][{i}] is a variance, and must be positive, not {variance}"
        )
    if beta == 1 and any(imaginary.entries()):
        raise ValueError("covariance has complex entries, and so needs beta 2")
    groups = positive_eigenvalues(real, imaginary)
    rational = tuple((plain(s), count) for s, count in groups if isinstance(s, fmpq))
    return Option(matrix, groups, rational if len(rational) == len(groups) else ())


def checked_mean(value: Any, n: int, beta: int) -> tuple[Any, Mean | None]:
    """The attribute, and the matrix that is added to a Gaussian ensemble unless that is zero."""
    if value is None:
        return None, None
    rows = _vector_or_rows(value)
    rows = rows if isinstance(rows, list) else [rows]
    wanted = f"mean must be at most {n} eigenvalue{'s' * (n > 1)} or a {n} x {n} matrix"
    given: Any
    if any(isinstance(row, list) for row in rows):
        given, real, imaginary = _checked_matrix(rows, n, "mean", wanted)
        if beta == 1 and any(imaginary.entries()):
            raise ValueError(f"mean has complex entries, and so needs {say('GUE', 'gue:N')}")
        groups = eigenvalues(real, imaginary)
        middle = middle_of_symmetry(groups, (real, imaginary))
    else:
        if len(rows) > n:
            raise ValueError(f"{wanted}, but its length is {len(rows)}")
        numbers = [finite(item, "mean") for item in rows]
        given = tuple(map(plain, numbers)) if len(numbers) > 1 else plain(sum(numbers, fmpq(0)))
        groups = tuple((Counter(numbers) + Counter({fmpq(0): n - len(numbers)})).items())
        middle = middle_of_symmetry(groups)
    if len(groups) == 1 and middle == 0:
        return given, None
    if beta == 4:
        raise UnsupportedError(
            "GSE is not offered with a mean. GOE and GUE take one, and GSE is offered without"
        )
    return given, Mean(groups, middle)


def _checked_matrix(
    rows: list[Any], order: int, name: str, wanted: str
) -> tuple[tuple[Any, ...], fmpq_mat, fmpq_mat]:
    """A Hermitian matrix as an attribute, and its real and imaginary parts."""
    lengths = {len(row) if isinstance(row, list) else 1 for row in rows}
    if len(rows) != order or lengths != {order}:
        shape = f"{len(rows)} x {min(lengths)}" if len(lengths) == 1 else "ragged"
        raise ValueError(f"{wanted}, but its shape is {shape}")
    entries = [
        [exact_complex(entry, f"{name}[{i}][{j}]") for j, entry in enumerate(row)]
        for i, row in enumerate(rows)
    ]
    entries = hermitian(entries, max(rounding_unit(entry) for row in rows for entry in row), name)
    real, imaginary = (fmpq_mat([[entry[k] for entry in row] for row in entries]) for k in (0, 1))
    return tuple(tuple(entry.stored() for entry in row) for row in entries), real, imaginary


def checked_noncentrality(value: Any, most: int) -> Option:
    if value is None:
        return Option()
    given = _vector_or_rows(value)
    is_list = isinstance(given, list)
    if is_list and any(isinstance(item, list) for item in given):
        raise ValueError("noncentrality must be a number or a list: the eigenvalues of M M*, not M")
    numbers = [finite(item, "noncentrality") for item in (given if is_list else [given])]
    if any(number < 0 for number in numbers):
        raise ValueError(f"noncentrality must not be negative, not {brief(plain(min(numbers)))}")
    nonzero = [number for number in numbers if number]
    if len(nonzero) > most:
        raise ValueError(
            f"noncentrality has the rank {len(nonzero)}, but the mean can have at most {most}"
        )
    return Option(
        tuple(map(plain, numbers)) if len(numbers) > 1 else plain(sum(numbers, fmpq(0))),
        grouped(nonzero),
    )


def checked_positive(value: Any, name: str) -> Any:
    """An int, a Fraction, or a SymPy expression with or without symbols."""
    if isinstance(value, str):
        value = (
            value if is_number_text(value.strip()) else parse_expression(value, name, symbols=False)
        )
    if not is_expression(value):
        return plain(positive(value, name))
    if value.is_positive is False:
        raise ValueError(f"{name} must be positive, not {value}")
    if not value.free_symbols:
        Constant(value, name)  # says so if it cannot be enclosed
    return value


def checked_scale(value: Any) -> Any:
    if isinstance(nested(value), list):
        raise _MatrixAsScale(
            "scale must be one number, which multiplies the eigenvalues; "
            "pass variances or a matrix as covariance="
        )
    return checked_positive(value, "scale")


def _vector_or_rows(value: Any) -> Any:
    """SymPy and mpmath have no vectors but matrices of one row or column."""
    rows = nested(value)
    if isinstance(rows, list) and rows and all(isinstance(row, list) for row in rows):
        if len(rows) == 1:
            return rows[0]
        if all(len(row) == 1 for row in rows):
            return [row[0] for row in rows]
    return rows


def checked_dimension(value: Any, name: str) -> fmpq:
    if has_symbols(value):
        raise TypeError(
            f"{name} must be a whole number, not the symbol {value}: a form's length grows with it"
        )
    return _within_limit(fmpq(whole(value, name)), name)


def checked_rank(j: Any) -> int:
    """Of a limit law's eigenvalue, from the edge."""
    if isinstance(number := exact(j, "j"), fmpq) and number < 1:
        raise ValueError(
            f"j must be 1 for the extreme eigenvalue, 2 for the next and so on, not {brief(j)}"
        )
    return int(_within_limit(fmpq(whole(j, "j")), "j"))


def checked_excess(a: Any) -> fmpq:
    """The hard edge's n - p."""
    if not (number := finite(a, "a")) > -1:
        raise ValueError(f"a is n - p, and may be any number above -1, not {brief(a)}")
    return _within_limit(number, "a")


def checked_degrees(value: Any, name: str, p: fmpq, may_be_singular: bool) -> fmpq:
    """A symbol is given a number that is not whole, as its formula holds for any real size."""
    if has_symbols(value):
        return p + fmpq(1, 2)
    number = exact(value, name)
    if isinstance(number, fmpq) and (
        number > p - 1 or (may_be_singular and number.q == 1 and number > 0)
    ):
        return _within_limit(number, name)
    allowed = "a whole number of at least 1, or any number" if may_be_singular else "a number"
    hint = ""
    if isinstance(number, fmpq) and number.q == 1 and number > 0:  # only Jacobi's n2 comes here
        family = say("MatrixF(p, n1, n2)", "f:PxN1xN2")
        hint = f"; B is then singular, and {family} takes its pseudo-inverse"
    raise ValueError(f"{name} must be {allowed} above p - 1 = {p - 1}, not {brief(value)}{hint}")


def _within_limit(size: fmpq, name: str) -> fmpq:
    if int(size.ceil()) > limit("degrees"):
        raise exceeded("degrees", f"{name} is {brief(int(size))}")
    return size
