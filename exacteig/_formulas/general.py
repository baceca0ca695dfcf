"""Closed forms for any degrees of freedom, in a few incomplete gamma or beta functions.

The generators are G, the integral of one eigenvalue's weight up to x (from x on, for the smallest);
F, sigma times that weight; and for beta 1, H, the like integral of the complex weight, and T,
its limit at the far end. The rank -1 is the smallest eigenvalue, and 0 one picked at random.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, cast

import sympy
from flint import fmpq, fmpq_mpoly
from sympy import Expr, S

from .._engines.paper.elimination import ring_determinant, ring_pfaffian
from .._engines.paper.matrices import Triangle, bordered, hankel, skew_hankel
from .._vocabulary import Kind
from .first_order import FirstOrder
from .parameters import ParameterRing
from .products import Product, complement
from .specials import Special, gamma


class Sizes(NamedTuple):
    """The complex weight is t^(a - 1) exp(-t), or t^(a - 1) (1 - t)^(b - 1)."""

    beta: int
    size: int
    a: Expr
    b: Expr | None


class _Derivation:
    def __init__(self, sizes: Sizes, is_any: bool) -> None:
        self.sizes, self.is_beta = sizes, sizes.b is not None
        shapes = [shape for shape in sizes[2:] if shape is not None]
        # With the number taken off, the factors come out as n - 1 and not in a = n - p + 1.
        parts = [(shape, S.Zero) if shape.is_Rational else shape.as_coeff_Add() for shape in shapes]
        self.ring = ring = ParameterRing(
            4, list(dict.fromkeys(rest for _, rest in parts if rest != 0))
        )
        self.shapes = [ring.element(number) + ring.element(rest) for number, rest in parts]
        self.G, self.H, self.F, self.T = ring.generators
        self.sigma = ring.x * (1 - ring.x) if self.is_beta else ring.x
        self._eliminate = ring_determinant if sizes.beta == 2 else ring_pfaffian
        self.integral = self._mean_count() if is_any else self._confined()

    def _pearson(self, power: fmpq) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """t0 and t1 of the weight (sigma w)^power / sigma."""
        return self.shapes[0] * power, -power * (
            self.shapes[0] + self.shapes[1] if self.is_beta else self.ring.one
        )

    def _moments(
        self, power: fmpq, first: fmpq_mpoly, flux: fmpq_mpoly, count: int
    ) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
        """The moments from the anchor to x, and the factor that cleared their denominators."""
        t0, t1 = self._pearson(power)
        divisors = [-t1 + k * self.is_beta for k in range(count - 1)]
        factor = math.prod(divisors, start=self.ring.one)
        moments = [first * factor]
        for k, divisor in enumerate(divisors):
            moments.append(((t0 + k) * moments[-1] - factor * flux * self.ring.x**k) / divisor)
        return moments, factor

    def _confined(self) -> fmpq_mpoly:
        return cast(fmpq_mpoly, self._eliminate(self._matrix(), self.ring.primitive))

    def _mean_count(self) -> fmpq_mpoly:
        """Of the eigenvalues below x, up to a factor. Each of them has the mark s."""
        A, x = self._matrix(), self.ring.x
        far = (self.ring.one, self.T, 0 * x, *self.ring.context.gens()[3:])
        marked = [[FirstOrder(entry.compose(*far), entry) for entry in row] for row in A]
        if self.sizes.beta == 1:
            # But for the border, an entry holds two eigenvalues. The part with one on each side
            # of x is the term in G, with its sign reversed and 1 for G.
            for i, row in enumerate(A):
                for j, entry in enumerate(row[: self.sizes.size - 1 - i]):
                    marked[i][j] = replace(marked[i][j], slope=2 * entry - entry.derivative(0))
        return cast(fmpq_mpoly, self._eliminate(marked).slope)

    def _matrix(self) -> Triangle:
        beta, n = self.sizes[:2]
        if beta == 1:
            return self._real_matrix()
        moments, _ = self._moments(
            fmpq(beta, 2), self.G, self.F, 2 * n - 1 if beta == 2 else 4 * n - 3
        )
        return (hankel if beta == 2 else skew_hankel)(n, dict(enumerate(moments, 1)))

    def _real_matrix(self) -> Triangle:
        """In the basis of the weight and the derivatives of F t^j, no entry needs a division."""
        n, x = self.sizes.size, self.ring.x
        mu, factor = self._moments(fmpq(1), self.H, self.F**2, max(1, 2 * n - 3))
        fluxes = [self.F * x**j for j in range(n - 1)]
        A = [[self.G * flux * factor - 2 * mu[j] for j, flux in enumerate(fluxes)]]
        for i in range(n - 1):
            A.append(
                [
                    (j - i) * (mu[i + j] - (mu[i + j + 1] if self.is_beta else 0))
                    for j in range(i + 1, n - 1)
                ]
            )
        return bordered(A, [self.G, *fluxes], []) if n % 2 else A

    def sigma_derivative(self) -> fmpq_mpoly:
        t0, t1 = self._pearson(fmpq(self.sizes.beta, 2))
        images = (self.F, self.F**2, self.F * (t0 + t1 * self.ring.x), 0 * self.T, self.sigma)
        return sum(
            (self.integral.derivative(k) * image for k, image in enumerate(images)), 0 * self.G
        )


_derived = lru_cache(maxsize=8)(_Derivation)


def general_form(sizes: Sizes, rank: int, kind: Kind, in_odds: bool) -> list[Product]:
    """`in_odds` takes x / (1 - x) as the variable."""
    largest = rank != -1  # or else the integrals start from the upper end
    derived, sign = _derived(sizes, not rank), 1 if largest else -1
    ring, k, pairs = (
        derived.ring,
        sympy.Rational(sizes.beta, 2),
        sizes.size // 2 * (sizes.beta == 1),
    )
    whole = derived.integral.subs({0: sign, 1: sign, 2: 0, 3: 1})
    shapes = [k * shape for shape in sizes[2:] if shape is not None]
    masses = [*map(gamma, shapes), *([1 / gamma(sum(shapes))] if derived.is_beta else [])]
    # For beta 1, H at the far end: by the duplication formula it needs only these gamma functions.
    halves = [gamma(shape + S.Half) for shape in shapes] + (
        [1 / gamma(sum(shapes) + S.Half)] if derived.is_beta else []
    )
    mass = sympy.Mul(*masses)
    total = sympy.Mul(*halves) / (2 * sympy.sqrt(sympy.pi) * mass)
    functions = [
        _incomplete(shapes, k, largest, in_odds),
        _incomplete([2 * s for s in shapes], S.One, largest, in_odds),
    ]
    is_density, products = kind == "pdf", []
    polynomial = derived.sigma_derivative() * sign if is_density else derived.integral
    for (g, h, f, t), coefficients in ring.by_generators(polynomial):
        shell = Product(
            sign ** (g + h) * total ** (h + t - pairs) / mass**f,
            x_power=f * shapes[0] - int(is_density),
            specials=tuple(
                (function, power)
                for function, power in zip(functions, (g, h), strict=True)
                if power
            ),
        )
        if not derived.is_beta:
            shell = replace(
                shell, rate=f * k, unit=1 / k, constant=shell.constant * k ** int(is_density)
            )
        elif in_odds:
            mirror_power = -f * sum(shapes) - len(coefficients) + 1
            shell, coefficients = (
                replace(shell, end=-S.One, mirror_power=mirror_power),
                _in_odds(coefficients),
            )
        else:
            shell = replace(shell, mirror_power=f * shapes[1] - int(is_density))
        product = ring.product(shell, coefficients, whole)
        products.append(replace(product, constant=_absorbed(product.constant)))
    products.sort(
        key=lambda product: [
            -sum(k * (1 + (s is functions[1])) for s, k in product.specials),
            product.family(),
        ]
    )
    return products if is_density or (kind == "cdf") == largest else complement(products)


def _incomplete(shapes: list[Expr], rate: Expr, largest: bool, in_odds: bool) -> Special:
    if len(shapes) == 1:
        return Special("P" if largest else "Q", rate, shapes=tuple(shapes))
    form = " ".join(["mirror"] * (not largest) + ["odds"] * in_odds)
    return Special("I", S.One, shapes=tuple(shapes if largest else shapes[::-1]), form=form)


def _in_odds(coefficients: list[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """The coefficients of (1 + t)^degree times the polynomial at t / (1 + t)."""
    top = len(coefficients) - 1
    found = [
        sum(
            (coefficients[k] * math.comb(top - k, m - k) for k in range(1, m + 1)),
            coefficients[0] * math.comb(top, m),
        )
        for m in range(top + 1)
    ]
    while not found[-1]:
        found.pop()
    return found


def _absorbed(constant: Expr) -> Expr:
    """Writes z Gamma(z) as Gamma(z + 1), and Gamma(z) / (z - 1) as Gamma(z - 1)."""
    powers = constant.as_powers_dict()
    for base, power in powers.items():
        if isinstance(base, sympy.gamma) and not base.args[0].is_number:
            z = base.args[0]
            for linear, step in ((z, 1), (z - 1, -1)):
                number, factor = linear.as_content_primitive()
                if powers.get(factor, 0) * step / power >= 1:
                    rest = [
                        b ** (p - step * power * (b == factor))
                        for b, p in powers.items()
                        if b != base
                    ]
                    return _absorbed(
                        sympy.Mul(*rest, gamma(z + step) ** power, number ** (-step * power))
                    )
    return constant
