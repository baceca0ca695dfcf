"""The text files that Octave's `save` writes by default, whatever their suffix."""

from __future__ import annotations

import re

from .decoding import check_size
from .grid import Grid
from .variables import Matrix, grid_of_variables

_NAME = re.compile(r"^# name: (.*)\n(?=# type: )", re.MULTILINE)
_NUMERIC = re.compile(r"(global )?(float |u?int\d+ )?(complex )?(matrix|scalar)")


def is_octave_text(text: str) -> bool:
    return text.startswith("# Created by Octave") or bool(_NAME.match(text))


def octave_grid(text: str) -> Grid:
    _, *parts = _NAME.split(text)
    variables, skipped = {}, []
    for name, block in zip(parts[::2], parts[1::2], strict=True):
        lines = [line.strip() for line in block.split("\n") if line.strip()]
        kind = lines[0].removeprefix("# type: ")
        rows = [line.split() for line in lines if not line.startswith("#")]
        if kind.endswith("range"):
            variables[name] = _range(name, rows)
        elif _NUMERIC.fullmatch(kind) and "# ndims" not in block:
            if len(set(map(len, rows))) > 1:
                raise ValueError(f"the rows of {name} differ in length")
            variables[name] = rows
        elif _NUMERIC.fullmatch(kind) and len(rows[0]) == 2 and rows[0][0].isdigit():
            # Its shape, then one number to a line, column by column.
            height, cells = int(rows[0][0]), [row[0] for row in rows[1:]]
            variables[name] = [cells[i::height] for i in range(min(height, len(cells)))]
        elif "struct" not in kind:  # whose fields follow under their own names
            skipped.append(name)
    return grid_of_variables(variables, tuple(skipped))


def _range(name: str, rows: Matrix) -> Matrix:
    try:
        first, last, step = map(float, rows[0])
        count = int((last - first) / step * (1 + 2**-50)) + 1
    except (ArithmeticError, IndexError, ValueError):
        raise ValueError(f"{name} is not a range that can be read") from None
    check_size(8 * count, f"the range {name} has too many bytes once it is written out")
    clip = min if step > 0 else max
    return [[repr(clip(first + k * step, last))] for k in range(count)]
