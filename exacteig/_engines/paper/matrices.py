"""The matrices A(x) of Chiani (2014), over whatever arithmetic their integrals come in.

mpmath numbers give values; polynomials give closed forms. Indices start at 1, as in the paper.
A matrix is returned as its upper triangle, row by row; a skew one without its zero diagonal.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

Indexed = Mapping[int, Any]
Triangle = list[list[Any]]


def algorithm_1(n: int, p: Indexed, q: Indexed, gamma: Indexed, delta: Indexed) -> Triangle:
    """Theorem 1, real Wishart. There `delta` is `gamma`; it differs only for the Jacobi weight."""
    A: Triangle = [[] for _ in range(n)]
    for i in range(1, n + 1):
        b = p[i] ** 2 / 2
        for j in range(i, n):
            b = b - q[i + j] / (gamma[i] * delta[j + 1])
            A[i - 1].append(p[i] * p[j + 1] - 2 * b)
    return A


def goe_recursion(n: int, psi: Indexed, m: Indexed, gamma: Indexed) -> Triangle:
    """Theorem 2, GOE, with gamma[i] = Gamma(i/2) and m[k] the integral of t^(k-1) exp(-t^2).

    The paper writes m[i+j-1] with a P((i+j-1)/2, x^2) that lacks its factor sgn(x)^(i+j-1).
    """
    I_G: dict[tuple[int, int], Any] = {}
    for i in range(1, n + 1):
        I_G[i, 0] = 0
        I_G[i, 1] = psi[1] ** 2 / 2 if i == 1 else psi[i] * psi[1] - I_G[1, i]
        for j in range(1, n):
            I_G[i, j + 1] = 2 * I_G[i, j - 1] - m[i + j - 1] / (gamma[i] * gamma[j + 1])
    return [[I_G[j, i] - I_G[i, j] for j in range(i + 1, n + 1)] for i in range(1, n + 1)]


def hankel(n: int, m: Indexed) -> Triangle:
    """Theorems 3 and 4, complex Wishart and GUE: a_ij = m[i + j - 1], the weight's moments."""
    return [[m[i + j - 1] for j in range(i, n + 1)] for i in range(1, n + 1)]


def skew_hankel(n: int, m: Indexed) -> Triangle:
    """De Bruijn's matrix for n quaternion eigenvalues: a_ij = (j - i) m[i + j - 2]."""
    return [[(j - i) * m[i + j - 2] for j in range(i + 1, 2 * n + 1)] for i in range(1, 2 * n + 1)]


def bordered(A: Triangle, column: list[Any], last_row: list[Any]) -> Triangle:
    return [*([*row, entry] for row, entry in zip(A, column, strict=True)), last_row]
