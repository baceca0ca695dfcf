"""The stored 40-digit values."""

from itertools import groupby

import mpmath
import pytest

import exacteig as ee

from .helpers import assert_digits, ensemble_of, reference

EXTREMES = [
    pytest.param(list(rows), id="-".join(key))
    for key, rows in groupby(
        reference("extremes"), lambda r: (r["ensemble"], r["size"], r["beta"], r["eigenvalue"])
    )
]


@pytest.mark.parametrize("rows", EXTREMES)
def test_extreme_eigenvalues(rows):
    first = rows[0]
    law = getattr(ensemble_of(first), first["eigenvalue"])
    in_paper = first["eigenvalue"] == "largest" and first["beta"] != "4"
    methods = ["ladder"] + ["chiani"] * (in_paper and first["ensemble"] != "jacobi")
    for row in rows:
        for kind in ("cdf", "sf", "pdf"):
            for method in methods:
                assert_digits(getattr(law, kind)(row["x"], dps=42, method=method), row[kind], 38)
        tail, inverse = ("cdf", law.ppf) if float(row["cdf"]) < 0.5 else ("sf", law.isf)
        with mpmath.workdps(60):
            x = mpmath.mpf(row["x"])
            assert abs(inverse(row[tail], dps=42) - x) < 1e-36 * (abs(x) or 1)
            assert_digits(law.logpdf(row["x"], dps=42) - 1000, mpmath.log(row["pdf"]) - 1000, 38)
            assert_digits(getattr(law, f"log{tail}")(row["x"], dps=42), mpmath.log(row[tail]), 38)
            other = law.logsf if tail == "cdf" else law.logcdf
            assert_digits(other(row["x"], dps=42), mpmath.log1p(-mpmath.mpf(row[tail])), 38)
            low, high = law.enclose(tail, row["x"], dps=20)
            truth = mpmath.mpf(row[tail])
            assert (
                low <= truth * (1 + mpmath.mpf("1e-38"))
                and truth * (1 - mpmath.mpf("1e-38")) <= high
            )
            assert high - low < 1e-20 * truth


def test_intervals():
    for row in reference("intervals"):
        ensemble = ensemble_of(row)
        assert_digits(ensemble.within(row["lo"], row["hi"], dps=42), row["probability"], 38)
        with mpmath.workdps(60):
            complement = 1 - mpmath.mpf(row["probability"])
        assert_digits(ensemble.outside(row["lo"], row["hi"], dps=42), complement, 32)


@pytest.mark.parametrize("row", reference("large"), ids=lambda row: f"{row['size']}-{row['x']}")
def test_large_matrices(row):
    kind = "cdf" if float(row["cdf"]) < 0.5 else "sf"
    assert_digits(getattr(ensemble_of(row).largest, kind)(row["x"], dps=40), row[kind], 38)


def test_tracy_widom():
    for row in reference("tracy_widom"):
        for kind in ("cdf", "sf"):
            value = getattr(ee.TracyWidom(int(row["beta"])), kind)(row["x"], dps=40)
            assert_digits(value, row[kind], 38)
