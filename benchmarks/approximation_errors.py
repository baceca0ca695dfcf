"""How far the approximations are from the exact laws: python -m benchmarks.approximation_errors"""

from __future__ import annotations

from collections.abc import Callable

import exacteig as ee

LEVELS = (("cdf", "1e-6"), ("cdf", "0.01"), *(("sf", q) for q in ("0.05", "1e-3", "1e-6", "1e-12")))


def main() -> None:
    laws: list[ee.Distribution] = []
    for n in (5, 50, 500):
        laws += [ee.Wishart(n, n).largest, ee.Wishart(n, n, 2).largest]
        laws += [ee.GOE(n).largest, ee.GUE(n).largest]
    laws += [ee.GSE(50).largest, ee.Wishart(50, 150).smallest, ee.Jacobi(10, 10, 200).largest]
    print(f"| law | {' | '.join(' '.join(level) for level in LEVELS)} |")
    print("| --- " * (len(LEVELS) + 1) + "|")
    for law in [*laws, *map(ee.TracyWidom, (1, 2, 4))]:
        kinds = ("gamma",) if isinstance(law, ee.TracyWidom) else ("tracy-widom", "gamma")
        cells = []
        for tail, level in LEVELS:
            x = law.ppf(level) if tail == "cdf" else law.isf(level)
            values = (getattr(law.approximation(kind), tail)(x) for kind in kinds)
            cells.append(" / ".join(f"{float(value) / float(level):.3g}" for value in values))
        print(f"| {law!r} | {' | '.join(cells)} |")
    print_limits()


def print_limits() -> None:
    """The exact cdf at the approximation's median, less 1/2."""
    sizes, soft = (10, 100, 1000, 10000), "tracy-widom"
    laws: dict[str, tuple[Callable[[int], ee.Distribution], str]] = {
        "Wishart(p, 4p).eigenvalue(3)": (lambda p: ee.Wishart(p, 4 * p).eigenvalue(3), soft),
        "Wishart(p, 4p), one variance at the threshold 3/2": (
            lambda p: ee.Wishart(p, 4 * p, covariance=[1.5] + [1] * (p - 1)).largest,
            soft,
        ),
        "GOE(p), with the mean √(p/2)": (lambda p: ee.GOE(p, mean=(p / 2) ** 0.5).largest, soft),
        "Wishart(p, p).smallest": (lambda p: ee.Wishart(p, p).smallest, "hard-edge"),
        "Wishart(p, p + 5, 2).eigenvalue(-2)": (
            lambda p: ee.Wishart(p, p + 5, 2).eigenvalue(-2),
            "hard-edge",
        ),
    }
    print(f"\n| law | {' | '.join(f'p = {p:,}' for p in sizes)} |")
    print("| --- " * (len(sizes) + 1) + "|")
    for name, (make, kind) in laws.items():
        errors = (make(p).cdf(make(p).approximation(kind).median()) - 0.5 for p in sizes)
        print(f"| {name} | {' | '.join(f'{float(error):.2g}' for error in errors)} |")


if __name__ == "__main__":
    main()
