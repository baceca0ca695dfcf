"""Exports many laws, and audits every language at many points. It takes minutes.

Other laws are named as for the command, with any depth after an @:

    python -m tests.every_export "goe:4 smallest" "goe:3 mean=2@4"
"""

import sys

import numpy as np

from exacteig._law_names import parse_law

from .export.judging import absolute_below, levels_for, points_for, verdict
from .export.runners import TOOLS, is_installed, loaded, run

LAWS = [
    *("tw:1", "tw:2", "tw:4", "tw:1 approximation=gamma"),
    *("goe:1", "gue:10 smallest", "gse:3", "goe:6 statistic=3", "goe:5 statistic=3 scale=1e9"),
    *("goe:1 scale=1e-300", "goe:1 scale=1e307"),
    *("wishart:30x30", "wishart:30x30 smallest", "wishart:5x10 beta=4 smallest"),
    *("wishart:1x0.01", "wishart:1x1000000", "wishart:3x5 scale=1e-300"),
    *("wishart:3x5 smallest scale=1e300", "wishart:5x10 smallest approximation=gamma"),
    *("jacobi:1x1x1", "jacobi:1x2x2", "jacobi:3x10x100 scale=1/3", "jacobi:2x30x1.05"),
    *("jacobi:1x0.02x0.02 scale=sqrt(2)", "jacobi:5x10x20 approximation=tracy-widom"),
    *("f:2x5x6", "f:1x4x4", "f:3x3x3 smallest"),
    *("wishart:3x6 beta=2 covariance=3,2,1 statistic=2", "wishart:2x4 beta=2 noncentrality=5"),
    *("wishart:2x5 statistic=largest/trace", "wishart:2x5 statistic=largest/smallest"),
    *("wishart:3x3 statistic=largest/trace@6", "wishart:3x5 statistic=largest/smallest@15"),
    *("gue:6 statistic=any", "wishart:3x3 statistic=any", "gse:30 statistic=any@30"),
    *("mp:1/2", "mp:1", "mp:3 scale=sqrt(2)", "mp:0.999999"),
    *("hard-edge:1 beta=2@4", "tw:2 statistic=2@2", "tw:2 spikes=1@2", "gue:3 mean=2@2"),
]


def worst_error(law, depth):
    """The greatest relative error, over every language and function."""
    python = law.export(depth=depth)
    levels = levels_for(depth, 1 if depth else 100, np.random.default_rng(1))
    points = points_for(law, loaded(python), levels)
    calls = {("law", kind): some for kind, some in points.items()}
    worst, seen = 0.0, set()
    for language in filter(is_installed, TOOLS):
        text = law.export(language, name="law", depth=depth)
        for (_, kind), values in run(language, {"law": text}, calls).items():
            if (kind, values.tobytes()) not in seen:
                seen.add((kind, values.tobytes()))
                report = verdict(law, kind, points[kind], values, python)
                if not report.passed:
                    sys.exit(f"{language}: {report}")
                floor = absolute_below(kind, python)
                errors = (p.relative_error for p in report.points if abs(p.reference) >= floor)
                worst = max(worst, max(errors, default=0.0))
    return worst


if __name__ == "__main__":
    for name in sys.argv[1:] or LAWS:
        text, _, depth = name.partition("@")
        worst = worst_error(parse_law(text), float(depth) if depth else None)
        print(f"{name}: at most {worst:.1e}", flush=True)
