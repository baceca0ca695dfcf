import csv
import math
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import sympy
from scipy import special

import exacteig as ee

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
KINDS = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf")
GAUSSIAN = {1: ee.GOE, 2: ee.GUE, 4: ee.GSE}
X = sympy.Symbol("x")


def reference(name):
    with (DATA / f"{name}.csv").open() as stream:
        return list(csv.DictReader(stream))


def ensemble_of(row):
    sizes, beta = [Fraction(size) for size in row["size"].split("x")], int(row["beta"])
    if row["ensemble"] == "gaussian":
        return GAUSSIAN[beta](*sizes)
    return {"wishart": ee.Wishart, "jacobi": ee.Jacobi}[row["ensemble"]](*sizes, beta)


def assert_digits(value, expected, digits):
    with mpmath.workdps(digits + 30):
        value, expected = mpmath.mpmathify(value), mpmath.mpmathify(expected)
        assert abs(value - expected) <= abs(expected) * mpmath.mpf(10) ** -digits, (value, expected)


def fraction(number):
    mantissa, exponent = map(int, number.man_exp)
    return (-1 if number < 0 else 1) * abs(mantissa) * Fraction(2) ** exponent


def evaluate(expression, x, dps):
    with mpmath.workdps(dps):
        return mpmath.mpf(sympy.lambdify(X, expression, "mpmath")(mpmath.mpmathify(x)))


def float_algorithm_1(p, n, x):
    """The paper's Algorithm 1 in float64, as a reader would write it."""
    alpha, order = (n - p - 1) / 2, p + p % 2
    shapes = alpha + np.arange(1, order + 1)
    P, log_gamma = special.gammainc(shapes, x / 2), special.gammaln(shapes)
    A = np.zeros((order, order))
    for i in range(p):
        b = P[i] ** 2 / 2
        for j in range(i, p - 1):
            s = shapes[i] + shapes[j]
            log_ratio = special.gammaln(s) - s * math.log(2) - log_gamma[i] - log_gamma[j + 1]
            b -= math.exp(log_ratio) * special.gammainc(s, x)
            A[i, j + 1] = P[i] * P[j + 1] - 2 * b
    if p % 2:
        A[:p, p] = P[:p] * math.exp(-shapes[p] * math.log(2) - log_gamma[p])
    log_constant = (
        p * p / 2 * math.log(math.pi)
        + (alpha * order + order * (order + 1) / 2 - p * n / 2) * math.log(2)
        - special.multigammaln(n / 2, p)
        - special.multigammaln(p / 2, p)
        + log_gamma.sum()
    )
    return math.exp(log_constant + np.linalg.slogdet(A - A.T)[1] / 2)
