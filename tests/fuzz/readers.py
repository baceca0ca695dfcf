"""Turns a formula in SymPy, Python source or LaTeX into a function at mpmath's precision."""

import ast
import re
from fractions import Fraction
from types import SimpleNamespace

import mpmath
import sympy

# A literal is exact, unless it has an exponent: then it is the nearest double, to 17 digits.
_LITERAL_ROUNDING = Fraction(17, 10**17)


def _gamma_p(a, x):
    return mpmath.gammainc(a, 0, x, regularized=True)


def _gamma_q(a, x):
    return mpmath.gammainc(a, x, regularized=True)


def _beta_i(a, b, x):
    return mpmath.betainc(a, b, 0, x, regularized=True)


def sympy_value(expression):
    return sympy.lambdify(sympy.Symbol("x"), expression, "mpmath")


class _InMpmath(ast.NodeTransformer):
    """Drops the imports and makes each literal an mpf, so that no float cancels or overflows.

    Of the literals that may be rounded, the one at the index `nudged` moves by its rounding.
    """

    def __init__(self, source, nudged):
        self.source, self.lines = source, source.splitlines()
        self.nudged, self.rounded_count = nudged, 0

    def visit_Import(self, node):
        return None

    visit_ImportFrom = visit_Import

    def visit_Subscript(self, node):
        return node

    def visit_Constant(self, node):
        digits = self.lines[node.lineno - 1][node.col_offset : node.end_col_offset]
        if "e" in digits:
            if self.rounded_count == self.nudged:
                digits = str(Fraction(digits) * (1 + _LITERAL_ROUNDING))
            self.rounded_count += 1
        return ast.Call(ast.Name("mpf", ast.Load()), [ast.Constant(digits)], [])


def python_value(source):
    return _compiled(_InMpmath(source, None))


def rounding_of_literals(source, x):
    """How far the value at x may be moved by the rounding of the source's long literals."""
    transformer = _InMpmath(source, None)
    value = _compiled(transformer)(x)
    nudged = (_compiled(_InMpmath(source, i))(x) for i in range(transformer.rounded_count))
    return sum(abs(each - value) for each in nudged)


def _compiled(transformer):
    source = transformer.source
    tree = ast.fix_missing_locations(transformer.visit(ast.parse(source)))
    names = {
        "math": SimpleNamespace(**vars(mpmath), lgamma=mpmath.loggamma),
        "mpf": mpmath.mpf,
        "float": mpmath.mpf,
        "log_gamma": mpmath.loggamma,
        "gamma_p": _gamma_p,
        "gamma_q": _gamma_q,
        "beta_i": _beta_i,
    }
    exec(compile(tree, "exported", "exec"), names)
    return next(names[kind] for kind in ("cdf", "sf", "pdf") if kind in names)


_LAYOUT = r"\\\\|&|\\quad|\\,|\\left\.?|\\right\.?|\\[Bb]igg?[lr]|\\end\{align\*\}|\{\}"
_FUNCTIONS = {
    **{name: getattr(sympy, name) for name in ("erf", "erfc", "exp", "log", "sin", "cosh")},
    "abs": sympy.Abs,
    "arcsin": sympy.asin,
    "arccos": sympy.acos,
    "arctan": sympy.atan,
    "Gamma": lambda z: sympy.gamma(z, evaluate=False),
    "P": lambda a, z: sympy.lowergamma(a, z, evaluate=False) / sympy.gamma(a, evaluate=False),
    "Q": lambda a, z: sympy.uppergamma(a, z, evaluate=False) / sympy.gamma(a, evaluate=False),
}
_NAMES = {"x": sympy.Symbol("x"), "e": sympy.E, "pi": sympy.pi}
_NAMES |= {name: sympy.Symbol(name, positive=True) for name in "nmst"}
_ENDS = ("+", "-", ")", "}", "]", ",", "end")


def latex_value(text):
    return sympy_value(read_latex(text))


def read_latex(text):
    """What a reader of the typeset formula would compute. Numerals side by side are one number."""
    text, *definitions = re.split(r"(\\lambda_[-+]) &=", text)
    for name, value in zip(definitions[::2], definitions[1::2], strict=True):
        text = text.replace(name, f"({value})")
    body = text.split("&=", 1)[-1].replace(r"\left|", r"\abs(").replace(r"\right|", ")")
    body = re.sub(_LAYOUT, " ", body)
    body = re.sub(r"(?<=\d)\s+(?=\d)", "", re.sub(r"\\operatorname\{(\w+)\}", r"\\\1", body))
    assert not re.search(r"\d\s*\\frac\{\d+\}\{\d+\}", body), "that is a mixed number"
    tokens = [token.lstrip("\\") for token in re.findall(r"\\[A-Za-z]+|\d+|\S", body)]
    return _LatexReader(tokens).whole()


class _LatexReader:
    """Recursive descent, in which factors that stand side by side multiply."""

    def __init__(self, tokens):
        self.rest = ["end", *tokens[::-1]]

    def takes(self, *tokens):
        return self.rest.pop() if self.rest[-1] in tokens else None

    def whole(self):
        value = self.sum()
        assert self.rest == ["end"], f"unread LaTeX from {self.rest[:-9:-1]}"
        return value

    def sum(self):
        terms, sign = [], self.takes("+", "-") or "+"
        while sign:
            terms.append(self.product() if sign == "+" else -self.product())
            sign = self.takes("+", "-")
        return sympy.Add(*terms)

    def product(self):
        value = self.power()
        while self.rest[-1] not in _ENDS:
            if self.takes("/"):
                value /= self.power()
                assert self.rest[-1] in _ENDS, "a/b c can be read in two ways"
            else:
                self.takes("cdot", "times")
                value *= self.power()
        return value

    def power(self):
        value = self.atom()
        if self.takes("_"):
            assert self.takes("+")
            value = sympy.Max(value, 0, evaluate=False)
        return value ** self.atom() if self.takes("^") else value

    def group(self):
        closing = {"(": ")", "{": "}", "[": "]"}[self.rest.pop()]
        values = [self.sum()]
        while self.takes(","):
            values.append(self.sum())
        assert self.takes(closing)
        return values

    def atom(self):
        if self.rest[-1] in ("(", "{", "["):
            return self.group()[0]
        token = self.rest.pop()
        if token == "frac":
            return self.atom() / self.atom()
        if token == "sqrt":
            degree = self.atom() if self.rest[-1] == "[" else sympy.S(2)
            return self.atom() ** (1 / degree)
        if token == "I" and self.takes("_"):
            point, (a, b) = self.atom(), self.group()
            return sympy.betainc(a, b, 0, point) / sympy.beta(a, b, evaluate=False)
        if token in _FUNCTIONS:
            exponent = self.atom() if self.takes("^") else 1
            values = [self.atom()] if self.rest[-1] == "sqrt" else self.group()
            return _FUNCTIONS[token](*values) ** exponent
        return sympy.Integer(token) if token.isdigit() else _NAMES[token]
