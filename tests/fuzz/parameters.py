"""Random parameters, tame or hostile. Each is Python text, so that a fault can be pasted back."""

import operator
from dataclasses import dataclass
from fractions import Fraction
from random import Random

import numpy as np

import exacteig as ee


def clustered(spikes, size, seed):
    """The float matrix Q diag(spikes, 1, ..., 1) Q^T, in which rounding splits the ones."""
    rng, matrix = Random(seed), np.diag([*spikes, *[1.0] * (size - len(spikes))])
    # Plain rotations, as a BLAS would round differently on each processor.
    for _ in range(3 * size):
        (i, j), t = rng.sample(range(size), 2), rng.uniform(-1, 1)
        cosine, sine = (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)
        for rows in (matrix, matrix.T):
            rows[i], rows[j] = cosine * rows[i] + sine * rows[j], cosine * rows[j] - sine * rows[i]
    return (matrix + matrix.T) / 2


def built(text):
    """The number, ensemble or law that this text spells."""
    names = {name: getattr(ee, name) for name in ee.__all__}
    return eval(text, {**names, "Fraction": Fraction, "clustered": clustered})


def hair(rng):
    return (
        f"Fraction('{rng.randint(1, 9)}e-{rng.choice((3, 12, 16, 17, 20, 30, 40, 100, 200, 400))}')"
    )


def long_fraction(rng):
    """A fraction between 0 and 1, of up to 2000 bits."""
    bottom = rng.getrandbits(rng.choice((53, 200, 2000))) + 2
    return f"Fraction({rng.randrange(1, bottom)}, {bottom})"


@dataclass
class Parameters:
    rng: Random
    hostile: bool
    largest_size: int
    # Closed forms grow with the degrees of freedom, and most need whole ones.
    for_formulas: bool = False

    def one_of(self, tame, hostile=()):
        """A hostile law keeps some tame parameters, so that each hard one also comes alone."""
        is_hard = hostile and self.hostile and self.rng.random() < 0.6
        return self.rng.choice(hostile if is_hard else tame)

    def size(self, least=1, most=None):
        most = max(least, min(self.largest_size, most or self.largest_size))
        return max(least, round((most + 0.49) ** self.rng.random() ** 1.25))

    def beta(self):
        return self.rng.choice((1, 2, 4))

    def scale(self):
        rng = self.rng
        tame = (1, 1, 1, 1, "'1/3'", "'2.5e7'")
        if self.for_formulas:
            return rng.choice(tame)
        near_one = (f"1 + {hair(rng)}", f"1 - {hair(rng)}", f"3 * {long_fraction(rng)}")
        return self.one_of(tame, (1, 1, 1, 1, "'1e-300'", "'7e5000'", hair(rng), *near_one))

    def irrational_scale(self):
        return self.rng.choice(("'sqrt(2)'", "'pi'", "'1/sqrt(3)'", "'1000*sqrt(7)'"))

    def degrees(self, size, most=10**11):
        """A number above size - 1: whole, fractional, long, huge, or a hair from a pole or end."""
        rng = self.rng
        if self.for_formulas:
            whole = size + rng.randint(0, 4)
            return self.one_of((whole,), (whole, f"{whole} - Fraction({rng.randint(1, 3)}, 4)"))
        digits = rng.uniform(1, rng.choice((3, 6, 6, 11)) if self.hostile else 3)
        whole = size + rng.choice((0, 0, 1, 2, rng.randint(3, 30), min(round(10**digits), most)))
        quarter = f"{size} - Fraction({rng.randint(1, 3)}, 4)"  # the quaternion poles lie on these
        near = f"{rng.choice('+-')} {hair(rng)}"
        return self.one_of(
            (*[whole] * 5, f"{whole} - Fraction({rng.randint(1, 10)}, 20)"),
            (
                whole,
                f"{whole} - Fraction({rng.randint(1, 19)}, 20)",
                f"{whole} - {long_fraction(rng)}",
                f"{whole} {near}",
                f"{size + rng.randint(0, 9)} {near}",
                quarter,
                f"{quarter} {near}",
                f"{size - 1} + {hair(rng)}",
            ),
        )

    def columns(self, size, most=10**11):
        """Degrees of freedom that may also be whole and below the size, down to 1."""
        if self.rng.random() < 0.2:
            return self.rng.choice((1, self.rng.randint(1, size)))
        return self.degrees(size, most)

    def variances(self, size):
        rng = self.rng
        tame = (1, 2, 3, "Fraction(1, 2)", f"Fraction({rng.randint(4, 60)}, 7)")
        if self.for_formulas or not self.hostile:
            return _listed(rng.choice(tame) for _ in range(size))
        if rng.random() < 0.5:
            reach = rng.choice((4, 4, 20, 20, 60))
            powers = (
                rng.choice((0, -reach, reach, rng.randint(-reach, reach))) for _ in range(size)
            )
            return _listed(f"'{rng.randint(1, 9)}e{power}'" for power in powers)
        unit = rng.choice(("", "", "", f" * {hair(rng)}", f" / {hair(rng)}"))
        return _listed(
            f"{self.one_of(tame, (f'(1 + {hair(rng)})', f'(1 + {long_fraction(rng)})'))}{unit}"
            for _ in range(size)
        )

    def spectrum(self, size):
        """Variances that all differ."""
        rng = self.rng
        tame = ("i", "Fraction(1, i)", "1 + Fraction(i, 50)", "Fraction(9, 10) ** i")
        hostile = (f"1 + i * {hair(rng)}", "i + 10**12 * (i == 1)", "Fraction(1, 3) ** i", "i**4")
        return f"[{self.one_of(tame, hostile)} for i in range(1, {size + 1})]"

    def mean(self, size, beta):
        """Of a Gaussian ensemble: a few spikes, a shift, a whole spectrum, or a matrix."""
        rng = self.rng
        tame = (1, -1, 2, -3, 6, f"Fraction({rng.randint(1, 40)}, 7)")
        hostile = (hair(rng), f"1 + {hair(rng)}", f"-5 * {long_fraction(rng)}", 30, -1000, 10**9)
        form = rng.choice(("spikes", "spikes", "spikes", "shift", "spectrum", "matrix", "floats"))
        if form == "shift":
            return f"[{self.one_of(tame, hostile)}] * {size}"
        if form == "spectrum":
            return f"[Fraction(2 * i - 1, 4) for i in range({-(size // 2)}, {size - size // 2})]"
        if form == "floats" and 2 <= size <= 12:
            return f"{self.float_matrix(size)} - 1"
        if form == "matrix" and 2 <= size <= 12:
            rows = [[rng.choice((-2, -1, 0, 0, 1)) for _ in range(size)] for _ in range(size)]
            rows = [[rows[min(i, j)][max(i, j)] for j in range(size)] for i in range(size)]
            rows[0][1], rows[1][0] = (1, 1) if beta == 1 else (1 + 1j, 1 - 1j)
            return str(rows)
        return _listed(self.one_of(tame, hostile) for _ in range(rng.randint(1, min(size, 3))))

    def exact_matrix(self, size, beta):
        rng = self.rng
        if self.hostile and rng.random() < 0.5:  # its eigenvalues are a hair apart
            e, indices = hair(rng), range(size)
            return _listed(
                _listed(
                    f"1 + {i} * {e}" if i == j else e if abs(i - j) == 1 else 0 for j in indices
                )
                for i in indices
            )
        rows = [[rng.randint(-1, 1) for _ in range(size + 1)] for _ in range(size)]
        gram = [[sum(map(operator.mul, a, b)) + 2 * (a is b) for b in rows] for a in rows]
        if beta == 2 and rng.random() < 0.5:
            gram[0][1], gram[1][0] = complex(gram[0][1], 1), complex(gram[1][0], -1)
        return str(gram)

    def float_matrix(self, size):
        rng = self.rng
        spikes = [self.one_of((3.0, 0.5, 1.0, 7.5), (1e-4, 1e4)) for _ in range(rng.randint(1, 2))]
        return f"clustered({spikes}, {size}, {rng.randrange(1000)})"

    def noncentrality(self, rank):
        rng = self.rng
        tame = (1, 2, 40, 100, f"Fraction({rng.randint(1, 99)}, 7)")
        hostile = (hair(rng), f"1 + {hair(rng)}", f"30 * {long_fraction(rng)}", 100, 400)
        big = f"'1e{rng.choice((3, 4, 6, 10, 19, 60))}'"
        return _listed(self.one_of(tame, (*hostile, big, big)) for _ in range(rank))

    def spikes(self):
        rng = self.rng
        tame = (0, 0, 1, -1, 3, f"Fraction({rng.randint(-14, 30)}, 7)")
        hostile = (hair(rng), f"1 + {hair(rng)}", f"-2 * {long_fraction(rng)}", -4, -1000, 10**30)
        return _listed(self.one_of(tame, hostile) for _ in range(rng.choice((1, 1, 1, 2, 3, 20))))

    def ratio(self):
        rng = self.rng
        tame = (1, 4, "Fraction(1, 9)", f"Fraction({rng.randint(1, 40)}, {rng.randint(1, 40)})")
        near_one = (f"1 + {hair(rng)}", f"1 - {hair(rng)}", f"2 * {long_fraction(rng)}")
        return self.one_of(tame, (*near_one, *(f"'3e{k}'" for k in (-30, -9, 9, 30))))

    def adjustments(self):
        """The a1 and a2 of an approximation, which suit every size."""
        values = ("", "", "", "'1/4'", "0", "'-1/3'")
        chosen = ((name, self.rng.choice(values)) for name in ("a1", "a2"))
        return "".join(f", {name}={value}" for name, value in chosen if value)


def _listed(items):
    return f"[{', '.join(map(str, items))}]"
