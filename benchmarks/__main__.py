"""Prints one Markdown table for each group. The status is 1 if a target is missed."""

from __future__ import annotations

import argparse
import importlib
import sys

GROUPS = (
    "ladder",
    "alternatives",
    "contour",
    "statistics",
    "inference",
    "reading",
    "arrays",
    "chiani",
    "formulas",
    "export",
    "tracy_widom",
    "limit_laws",
    "verification",
)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"of {', '.join(GROUPS)} (the default), or reach")
    missed = False
    for group in parser.parse_args().groups or GROUPS:
        print(f"\n### {group}\n\n| case | time | measure | target |\n| --- | ---: | --- | --- |")
        for figure in importlib.import_module(f"benchmarks.{group}").figures():
            case, seconds, measure, unit, target = figure
            over = target is not None and measure > target
            missed |= over
            time = f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"
            shown = f"{measure:.3g}" if measure < 1000 else f"{measure:.0f}"
            goal = "" if target is None else f"{target:g}{' MISSED' * over}"
            print(f"| {case} | {time} | {shown} {unit} | {goal} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
