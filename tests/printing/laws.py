"""A law of every kind that has a closed form, for any scale."""

import sympy

import exacteig as ee

from ..formulas.helpers import SYMBOLS, m, n, s, t

VALUES = {"n": sympy.Rational(9, 2), "m": sympy.S(6), "s": sympy.Rational(3, 4), "t": sympy.S(2)}

# Each takes the scale, and the two sizes that may be symbols.
KINDS_OF_LAW = {
    "real wishart": lambda c, n, m: ee.Wishart(3, 3, scale=c).largest,
    "its smallest": lambda c, n, m: ee.Wishart(2, 4, scale=c).smallest,
    "a rank": lambda c, n, m: ee.Wishart(3, 3, 2, scale=c).eigenvalue(2),
    "goe": lambda c, n, m: ee.GOE(3, scale=c).largest,
    "gue": lambda c, n, m: ee.GUE(2, scale=c).smallest,
    "gse": lambda c, n, m: ee.GSE(2, scale=c).largest,
    "jacobi": lambda c, n, m: ee.Jacobi(2, 2, 4, scale=c).smallest,
    "complex jacobi": lambda c, n, m: ee.Jacobi(2, 3, 4, 2, scale=c).largest,
    "f": lambda c, n, m: ee.MatrixF(2, 2, 4, scale=c).largest,
    "its smallest f": lambda c, n, m: ee.MatrixF(2, 4, 4, scale=c).smallest,
    "a variance": lambda c, n, m: ee.Wishart(2, 3, 2, covariance=[c, 5]).largest,
    "variances": lambda c, n, m: ee.Wishart(2, 2, 2, covariance=[c, c + 1], scale=c).smallest,
    "any n": lambda c, n, m: ee.Wishart(2, n, scale=c).largest,
    "any n, complex": lambda c, n, m: ee.Wishart(2, n, 2, scale=c).smallest,
    "any jacobi": lambda c, n, m: ee.Jacobi(2, n, m, scale=c).smallest,
    "any f": lambda c, n, m: ee.MatrixF(2, n, m, scale=c).largest,
    "any f, smallest": lambda c, n, m: ee.MatrixF(1, n, m, 2, scale=c).smallest,
    "any_eigenvalue": lambda c, n, m: ee.Wishart(2, n, scale=c).any_eigenvalue,
}
_ROOT = sympy.sqrt(2)
SCALES = [
    *(s + 1, 1 - s / 3, s + t, 1 + _ROOT, _ROOT - sympy.S.Half, s + 1 / t),
    *(_ROOT, sympy.cbrt(3), 3 * sympy.root(2, 4), sympy.sqrt(s), sympy.sqrt(s + 1)),
    *(s / t, 2 / s, s / (s + 1), (s + 1) / (2 * t), 3 / sympy.pi, 1 / (1 + _ROOT), 1 / _ROOT),
    *(s**2, 2 * s * t, 10 ** (s / 10), sympy.exp(s), sympy.log(3), sympy.gamma(sympy.S(1) / 3)),
]


def with_numbers(value):
    return value.xreplace({SYMBOLS[name]: number for name, number in VALUES.items()})


def law_and_twin(kind_of_law, scale):
    """The law, and the same with numbers for its symbols."""
    make = KINDS_OF_LAW[kind_of_law]
    return make(scale, n, m), make(with_numbers(scale), VALUES["n"], VALUES["m"])
