"""Draws at hostile parameters, against the cdf or against a limit that is exact to rounding."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import exacteig as ee
from exacteig import Jacobi, MatrixF, Wishart

pytestmark = pytest.mark.filterwarnings("error")

DRAWS, LEVEL = 3000, 1e-5
HAIR, SPECK = Fraction(1, 10**20), Fraction(1, 10**400)


def law_of(source):
    names = {"Jacobi": Jacobi, "MatrixF": MatrixF, "Wishart": Wishart}
    return eval(source, {**names, "HAIR": HAIR, "SPECK": SPECK})


def assert_share(hits, chance):
    assert stats.binomtest(int(hits.sum()), len(hits), float(chance)).pvalue > LEVEL


@pytest.mark.parametrize(
    "source",
    [
        # A tiny shape at one end or at both.
        'MatrixF(3, "2.05", "2.05").largest',
        'MatrixF(3, "2.01", "2.01", 2).eigenvalue(2)',
        'MatrixF(2, "1.002", "1.003").smallest',
        'MatrixF(2, "1.002", "1.003").largest',
        'MatrixF(2, "1.003", "1.002", 4).largest',
        'MatrixF(17, "16.01", "16.01", 4).largest',
        'Jacobi(17, "16.01", "16.01").smallest',
        'Jacobi(2, "1.05", "1.05").largest',
        "Jacobi(1, SPECK, 2 * SPECK).largest",
        "Jacobi(1, SPECK, 2 * SPECK, noncentrality=1).largest",
        "Wishart(2, 1 + HAIR, 2, covariance=[1, 2]).smallest",
        'Jacobi(2, 3, "1.01", covariance=[1, 2]).largest',
        'Wishart(1, "0.002", noncentrality=1).largest',
        'Wishart(2, "1.002", 2, noncentrality=[1, "0.5"]).smallest',
        'Wishart(3, "2.002", 2, noncentrality=[2]).smallest',
        'Wishart(3, "2.01", 2, noncentrality=[200, 1, "1e-400"]).smallest',
        # Scales and variances beyond the floats.
        'Wishart(1, "0.0001", scale="7e5000").largest',
        'Wishart(3, "2.001", 4, scale="1e400").smallest',
        'Jacobi(1, "0.001", "0.002", covariance=["1e-400"]).largest',
        'Jacobi(2, 3, 4, covariance=["1e-400"] * 2, scale="1e400").largest',
        'Wishart(2, 3, covariance=["1e-400", "3e-400"], scale="1e400").largest',
        'Wishart(2, 3, 4, covariance=["7e5000", "1e5000"], scale="1e-5000").largest',
        'Wishart(2, "1.001", 2, covariance=["1e300", "2e300"]).smallest',
        'MatrixF(2, 3, "1.001", 2, covariance=["1e-400", "2e-400"]).largest',
        'MatrixF(3, 4, "2.002", 2, covariance=[1, 2, 3]).smallest',
        # Graded variances.
        'Wishart(3, 4, 2, covariance=["1e-20", 1, "1e20"]).smallest',
        'Wishart(3, 4, 2, covariance=["1e-20", 1, "1e20"]).eigenvalue(2)',
        'Wishart(4, 4, 2, covariance=["1e-200", 1, 3, "1e200"]).eigenvalue(3)',
        'Wishart(3, 2 + HAIR, 2, covariance=[1, "1e40", "1e80"]).eigenvalue(2)',
        "Wishart(2, 3, 2, covariance=[[1, 1], [1, 1 + HAIR**2]]).smallest",
        # Huge degrees of freedom.
        "Jacobi(2, 10**12, 3).largest",
        "MatrixF(2, 10**12, 3).smallest",
        "MatrixF(2, 3, 10**12, covariance=[1, 2]).largest",
        "Wishart(2, 10**12).largest_over_smallest",
        # Ratios.
        'Wishart(2, "1.01").largest_over_smallest',
        'Wishart(3, "2.01", 2).largest_over_smallest',
        'Wishart(2, "1.05").largest_over_trace',
        "Wishart(3, 2 + HAIR, 2).largest_over_trace",
        # Approximations.
        'Jacobi(4, 6, 30, covariance=["1e-400"] * 4, scale="1e400").largest.approximation("gamma")',
        'MatrixF(4, 6, 9, covariance=["1e400"] * 4, scale="1e-400").largest.approximation("gamma")',
        'Wishart(4, 10**12, scale="1e-315").largest.approximation("gamma")',
        'Wishart(4, 10**12, scale="1e-315").smallest.approximation("gamma")',
    ],
)
def test_draws_follow_the_cdf(source):
    law = law_of(source)
    draws, top = law.rvs(DRAWS, rng=1), float(law.support()[1])
    assert ((draws >= 0) & (draws <= top)).all()
    # The points come from other draws, and stay inside the support so that the ends count too.
    points = np.clip(np.sort(law.rvs(100, rng=2))[10::26], 1e-305, min(top * (1 - 1e-13), 1e305))
    for point in set(points):
        assert_share(draws <= point, law.cdf(float(point)))


def test_a_draw_is_an_end_only_if_it_rounds_to_it():
    two = Fraction(2)
    law = Jacobi(3, "2.05", "2.05").largest
    assert_share(law.rvs(20_000, rng=1) == 1, law.sf(1 - two**-54))
    law = MatrixF(2, "1.002", "1.002")
    assert_share(law.smallest.rvs(20_000, rng=1) == 0, law.smallest.cdf(two**-1075))
    assert_share(law.largest.rvs(20_000, rng=1) == np.inf, law.largest.sf(two**1024))


# Under a huge mean, a row is fixed; the other rows lose its direction, and so one degree.
@pytest.mark.parametrize(
    ("source", "limit"),
    [
        ('Wishart(3, 4, 2, noncentrality=["1e40"]).smallest', "Wishart(2, 3, 2).smallest"),
        (
            'Wishart(3, 4, 2, noncentrality=["1e400", 3]).eigenvalue(2)',
            "Wishart(2, 3, 2, noncentrality=3).largest",
        ),
        (
            'Wishart(3, "2.01", 2, noncentrality=["1e40", 1, "0.5"]).smallest',
            'Wishart(2, "1.01", 2, noncentrality=[1, "0.5"]).smallest',
        ),
        (
            'Wishart(3, 3, 2, noncentrality=["7e5000", "1e40", 2]).smallest',
            "Wishart(1, 1, 2, noncentrality=2).largest",
        ),
        (
            'MatrixF(2, 1, 5, noncentrality="1e400", scale="1e-400").largest',
            stats.invgamma(2, scale=0.5),
        ),
        # A row with a huge variance takes a degree from A, and one with a tiny variance from B.
        (
            'MatrixF(3, 4, 6, covariance=["1e80", 1, "1e-80"]).eigenvalue(2)',
            "MatrixF(1, 3, 5).largest",
        ),
        (
            'MatrixF(3, 4, 6, 2, covariance=[1, "1e80", "1e40"]).smallest',
            "MatrixF(1, 2, 6, 2).largest",
        ),
        (
            'MatrixF(2, 4, 1 + HAIR, 2, covariance=[1, "1e80"]).smallest',
            "MatrixF(1, 3, 1, 2).largest",
        ),
        ('Wishart(2, 1, noncentrality="1e19").largest', stats.norm(1e19, 2 * 1e19**0.5)),
        ('Wishart(1, HAIR, noncentrality="1e15").largest', stats.norm(1e15, 2 * 1e15**0.5)),
        (
            'Wishart(3, 2 + HAIR, 2, noncentrality=["1e60", "1e20", 1]).eigenvalue(2)',
            stats.norm(1e20, 2e20**0.5),
        ),
        ("Wishart(1, 10**12, 4).largest", stats.norm(1e12, 0.5e12**0.5)),
    ],
    ids=lambda value: value if isinstance(value, str) else "limit",
)
def test_draws_follow_a_limit(source, limit):
    limit = law_of(limit) if isinstance(limit, str) else limit
    draws = law_of(source).rvs(DRAWS, rng=1)
    for level in (0.1, 0.5, 0.9):
        assert_share(draws <= float(limit.ppf(level)), level)


def test_a_mean_beyond_the_floats_leaves_no_noise():
    law = Wishart(3, 4, 2, noncentrality=["1e900", "3e400", 1], scale="1e-400")
    assert law.eigenvalue(2).rvs(20, rng=1) == pytest.approx(3, rel=1e-13)
    assert (law.largest.rvs(20, rng=1) == np.inf).all()
    assert (law.smallest.rvs(20, rng=1) == 0).all()


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("Wishart(17, '16.001').smallest", 20_000),
        ("Wishart(3, 4, 2, covariance=[1, 10**20, 10**40]).eigenvalue(2)", 100_000),
    ],
)
def test_the_work_estimate_counts_the_slow_routes(source, count):
    law = law_of(source)
    with ee.limits(work=1), pytest.raises(ee.LimitError, match="this sample"):
        law.rvs(count, rng=1)
