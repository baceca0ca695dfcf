"""The command that draws a law."""

from __future__ import annotations

import io
import os
from typing import Any

from .._text.files import by_suffix, check_writable, write_whole
from .._vocabulary import KINDS
from .options import Arguments, Commands, add_output, chosen_law

_FORMATS = {f".{name}": name for name in ("pdf", "png", "svg", "eps")}


def register(commands: Commands) -> None:
    parser = commands.add("plot", "draw a law", "wishart:5x10 --output f.pdf", _plot)
    parser.add_argument("--function", choices=KINDS, default="pdf", type=str.lower)
    parser.add_argument("--log", action="store_true", help="show the tails on a log scale")
    parser.add_argument("--depth", help="the same, down to 10^-DEPTH (default 20)")
    parser.add_argument("--span", nargs=2, metavar=("LEFT", "RIGHT"), help="the range of x")
    parser.add_argument("--overlay", action="store_true", help="add the approximations")
    add_output(parser, "a .pdf, .png, .svg or .eps file", required=True)


def _plot(arguments: Arguments) -> None:
    law, form = chosen_law(arguments), by_suffix(arguments.output, _FORMATS)
    check_writable(arguments.output, arguments.force)
    os.environ.setdefault("MPLBACKEND", "agg")  # a file needs no display
    axes: Any = law.plot(
        arguments.function,
        log=arguments.log or arguments.depth is not None,
        depth=arguments.depth or 20,
        span=arguments.span,
        approximations=arguments.overlay,
    )
    picture = io.BytesIO()
    axes.figure.savefig(picture, format=form, dpi=150)
    write_whole(arguments.output, picture.getvalue(), arguments.force)
