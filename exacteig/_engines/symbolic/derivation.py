"""Derives a law's closed form: the paper's matrices in the ring, then their Pfaffian."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..._numbers.progress import tracked
from ..._vocabulary import Kind
from ..._weights import Spectrum
from ..paper.elimination import ring_determinant, ring_pfaffian
from ..paper.matrices import Triangle, algorithm_1, bordered, goe_recursion, hankel, skew_hankel
from .products import Product, merged, polynomial_product, rational
from .ring import ONE, Basis, E


def closed_form(spectrum: Spectrum, largest: bool, kind: Kind, scale: fmpq) -> list[Product]:
    """The function as a sum of products, each with its own exponential and special functions."""
    basis, integral = _confined_integral(spectrum, largest)
    constant = 1 / basis.far_value(integral)
    if kind == "pdf":
        slope = basis.sigma_derivative(integral)
        factor = constant * (1 if largest else -1) / rational(scale)
        products = _products(basis, slope, factor, over_sigma=True)
    elif (kind == "cdf") == largest:
        products = _products(basis, integral, constant)
    else:
        products = merged([Product(sympy.S.One), *_products(basis, integral, -constant)])
    return [product.rescaled(scale) for product in products]


@lru_cache(maxsize=8)
def _confined_integral(spectrum: Spectrum, largest: bool) -> tuple[Basis, fmpq_mpoly]:
    """The integral of the joint density from the anchor to x, up to a constant factor."""
    basis, n = Basis(spectrum.single, largest), spectrum.size
    eliminate = ring_determinant if spectrum.beta == 2 else ring_pfaffian
    if spectrum.beta == 2:
        A = hankel(n, basis.moments(spectrum.single, 2 * n - 1))
    elif spectrum.beta == 4:
        A = skew_hankel(n, basis.moments(spectrum.single, 4 * n - 3))
    else:
        A = _real_matrix(spectrum, basis)
    # Only Wishart's largest eigenvalue has enough terms in each power of E for that to pay.
    dense_in_E = largest and basis.degree == 1 and basis.rate
    integral = _by_interpolation(eliminate, A, n) if dense_in_E else eliminate(A)
    return basis, basis.reduced(integral)


def _by_interpolation(
    eliminate: Callable[[Triangle], fmpq_mpoly], A: Triangle, degree: int
) -> fmpq_mpoly:
    """Eliminates at whole values of E, then interpolates: several times faster than with E in."""
    # Not 1, since 1 - E can be a pivot. At 0 the matrix is that of the whole support.
    nodes = [0, *((-1) ** k * (k // 2 + 2) for k in range(degree))]
    result, vanishing = 0 * ONE, ONE
    for node in tracked(nodes, len(nodes), "nodes"):
        at: dict[str | int, int] = {"E": node}
        value = eliminate([[entry.subs(at) for entry in row] for row in A])
        result += (value - result.subs(at)) * vanishing / vanishing.subs(at)
        vanishing *= E - node
    return result


def _real_matrix(spectrum: Spectrum, basis: Basis) -> Triangle:
    """Scaling all the gamma values alike only scales the Pfaffian, so here they are rational."""
    n, single = spectrum.size, spectrum.single
    m, pair_moments = basis.moments(single, n), basis.moments(spectrum.weight, 2 * n)
    gamma, delta = {1: fmpq(1), 2: fmpq(1)}, {}
    if basis.degree == 2:
        for j in range(1, n):
            gamma[j + 2] = gamma[j] * j / 2
        p = {j: m[j] / gamma[j] for j in m}
        A = goe_recursion(n, p, pair_moments, gamma)
    else:
        for j in range(1, n):
            delta[j + 1] = gamma[j] * (single.t0 + j - 1)
            gamma[j + 1] = delta[j + 1] / -(single.t1 + (j - 1) * single.s2)
        p = {j: m[j] / gamma[j] for j in m}
        A = algorithm_1(n, p, {k + 1: q for k, q in pair_moments.items()}, gamma, delta)
    A = [[basis.reduced(entry) for entry in row] for row in A]
    return bordered(A, list(p.values()), []) if n % 2 else A


def _products(
    basis: Basis, polynomial: fmpq_mpoly, constant: sympy.Expr, over_sigma: bool = False
) -> list[Product]:
    by_factor: dict[tuple[int, ...], dict[int, fmpq]] = defaultdict(dict)
    for exponents, coefficient in polynomial.terms():
        *factor, power = map(int, exponents)
        by_factor[tuple(factor)][power] = coefficient
    products = []
    for (root, *powers, decay), terms in by_factor.items():
        used = [(each, k) for each, k in zip(basis.generators, powers, strict=False) if k]
        shell = Product(
            constant * sympy.Mul(*(generator.unit**k for generator, k in used)),
            x_power=root * basis.x_root - over_sigma * basis.single.s1,
            mirror_power=root * basis.mirror_root + over_sigma * basis.single.s2,
            rate=decay * basis.rate,
            degree=basis.degree,
            specials=tuple((generator.function, k) for generator, k in used),
        )
        dense = fmpq_poly([terms.get(k, 0) for k in range(max(terms) + 1)])
        products.append(polynomial_product(shell, dense, mirrored=bool(basis.single.s2)))
    return sorted(products, key=Product.order)
