"""How far the approximations are from the exact laws: python -m benchmarks.approximation_errors"""

from __future__ import annotations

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


if __name__ == "__main__":
    main()
