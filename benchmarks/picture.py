"""Draws the README's picture: python -m benchmarks.picture"""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import exacteig as ee


def main() -> None:
    law, x = ee.Wishart(10, 10).largest, np.linspace(20, 190, 341)
    axes = Figure(figsize=(6.4, 3.4), layout="constrained").subplots()
    axes.semilogy(x, law.sf(x), linewidth=2.5, label="exact")
    axes.semilogy(x, law.approximation("tracy-widom").sf(x), "--", label="Tracy-Widom")
    # A zero is drawn below the picture, so that the curve falls out of it.
    axes.semilogy(
        x, np.maximum(1 - law.cdf(x), 1e-99), ":", color="black", label="1 - cdf in floats"
    )
    axes.set(xlim=(20, 190), ylim=(1e-32, 3), ylabel="p-value")
    axes.set_xlabel("largest eigenvalue of a 10 x 10 Wishart matrix")
    axes.grid(alpha=0.3)
    axes.legend()
    axes.figure.savefig(Path(__file__).parent.parent / "docs" / "why-exact.png", dpi=110)


if __name__ == "__main__":
    main()
