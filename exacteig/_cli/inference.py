"""The commands that test a data file, and plan a study."""

from __future__ import annotations

import json
import sys
from argparse import BooleanOptionalAction
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .._numbers.errors import warn
from .._numbers.exact import plain, positive, whole
from .._tables.data import label_column, numeric_columns, read_data
from .._tables.grid import Grid, listed
from .._tables.names import is_row_label, key
from .._text.layout import plain_table, printable
from .options import Arguments, Commands

if TYPE_CHECKING:
    from ..inference._observations import Observations

# The options that only one test takes.
_OWN_OPTIONS = {"group": "manova", "against": "cancor", "components": "pca", "alpha": "pca"}


def register(commands: Commands) -> None:
    summary = "an exact p-value from a file with a row for each observation"
    parser = commands.add_bare("test", summary, "manova flowers.csv --group species", _test)
    parser.add_argument("test", choices=("manova", "pca", "cancor"), type=str.lower)
    parser.add_argument("file", nargs="?", default="-", help="default: standard input")
    parser.add_argument("--group", metavar="COLUMN", help="manova: the column of group labels")
    parser.add_argument("--against", nargs="+", metavar="COLUMN", help="cancor: the second set")
    parser.add_argument("--components", type=int, help="pca: how many to test")
    parser.add_argument("--alpha", help="pca: stop at a p-value above this (default 0.05)")
    which = parser.add_mutually_exclusive_group()
    which.add_argument(
        "--columns",
        nargs="+",
        metavar="COLUMN",
        help="names, or numbers from 1 (default: all others)",
    )
    which.add_argument(
        "--drop", nargs="+", default=[], metavar="COLUMN", help="columns to leave out"
    )
    parser.add_argument("--no-center", action="store_true", help="pca, cancor: keep the means")
    parser.add_argument(
        "--header",
        action=BooleanOptionalAction,
        help="whether the first row holds names (default: detect)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with numbers as strings")

    summary = (
        "the power of a one-way Roy's test for an effect of rank one, or the sample size for it"
    )
    example = "--variables 4 --groups 3 --effect 0.5 --power 0.9"
    parser = commands.add_bare("power", summary, example, _power)
    parser.add_argument("--variables", type=int, required=True)
    parser.add_argument("--groups", type=int, required=True)
    parser.add_argument("--effect", required=True, help="the noncentrality for each observation")
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument("--power", help="find the least total size with this power")
    goal.add_argument("--size", type=int, nargs="+", help="find the power at these total sizes")
    parser.add_argument("--alpha", default="0.05", help="the level (default 0.05)")
    parser.add_argument("--json", action="store_true", help="print JSON, with numbers as strings")


def _test(arguments: Arguments) -> None:
    from .. import inference

    test, center = arguments.test, not arguments.no_center
    for option, owner in _OWN_OPTIONS.items():
        if getattr(arguments, option) is not None and owner != test:
            raise ValueError(f"--{option} goes with `test {owner}`")
        if getattr(arguments, option) is None and owner == test != "pca":
            raise ValueError(f"`test {test}` needs --{option} COLUMN")
    if test == "manova" and not center:
        raise ValueError("--no-center goes with `test pca` and `test cancor`")
    special = arguments.against or [arguments.group] * (test == "manova")
    source = getattr(sys.stdin, "buffer", sys.stdin) if arguments.file == "-" else arguments.file
    grid = read_data(source, arguments.header, [*special, *(arguments.columns or arguments.drop)])
    apart = _found(grid, special)
    data = _observations(grid, _variables(grid, arguments, apart))
    result: Any
    if test == "manova":
        result = inference.manova(data, label_column(grid, apart[0]))
    elif test == "cancor":
        result = inference.canonical_correlation(data, _observations(grid, apart), center=center)
    else:
        options = {"alpha": arguments.alpha or "0.05", "components": arguments.components}
        result = inference.pca_test(data, center=center, **options)
    sizes = {"test": test, "rows": len(grid.rows), "columns": data.columns}
    if arguments.json:
        print(json.dumps(sizes | result._document(), indent=1))
    else:
        columns = printable(listed(list(data.columns or [])))
        print(f"{len(grid.rows)} rows; columns {columns}\n{result}")


def _found(grid: Grid, words: Sequence[str]) -> list[int]:
    """A word may list several columns, with commas."""
    names = (name for word in words for name in ([word] if word in grid.names else word.split(",")))
    return [grid.find(name) for name in names]


def _variables(grid: Grid, arguments: Arguments, apart: list[int]) -> list[int]:
    if arguments.columns:
        return _found(grid, arguments.columns)
    left_out = {*apart, *_found(grid, arguments.drop)}
    for index, name in enumerate(grid.header or []):
        if index not in left_out and is_row_label(name) and (index == 0 or key(name)):
            left_out.add(index)
            if key(name) not in ("", "unnamed0"):
                warn(f"the column {name} was taken for row labels, and left out")
    return [index for index in range(grid.width) if index not in left_out]


def _observations(grid: Grid, columns: list[int]) -> Observations:
    from ..inference._observations import Observations

    if not columns:
        raise ValueError("no column is left to test")
    names = grid.names
    return Observations(
        numeric_columns(grid, columns),
        [names[i] for i in columns],
        [row.place for row in grid.rows],
    )


def _power(arguments: Arguments) -> None:
    from ..inference import roy_power, roy_sample_size

    p, groups = whole(arguments.variables, "--variables"), whole(arguments.groups, "--groups", 2)
    effect, alpha = plain(positive(arguments.effect, "--effect")), arguments.alpha
    sizes = arguments.size or [roy_sample_size(p, groups, effect, arguments.power, alpha)]
    rows = [
        (
            size,
            roy_power(
                p, groups - 1, whole(size, "--size", p + groups) - groups, size * effect, alpha
            ),
        )
        for size in sizes
    ]
    note = "For Gaussian data whose group means lie on a line (an effect of rank one)."
    if arguments.json:
        records = [{"size": size, "power": repr(power)} for size, power in rows]
        print(json.dumps({"alpha": alpha, "results": records, "notes": [note]}, indent=1))
    else:
        print(
            plain_table(
                [["size", "power"], *([str(size), f"{power:.15g}"] for size, power in rows)]
            )
        )
        print(note)
