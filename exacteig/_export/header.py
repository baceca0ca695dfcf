"""What an exported file says of itself."""

from __future__ import annotations

import re
import textwrap
from string import Template
from typing import NamedTuple

from flint import arb

from .._version import __version__
from .check import ERROR_BOUND
from .languages.language import WIDTH
from .reach import Beyond
from .tables import Side, Tables

# Nothing else is needed to name a law, and none of these can end a comment or a docstring.
_UNSAFE = re.compile(r"[^A-Za-z0-9 _.,;:=+\-*/^~()\[\]<>']")


class Origin(NamedTuple):
    law: str
    commands: list[str]  # each of which makes the file again


def header(origin: Origin, usage: str, name: str, tables: Tables) -> list[str]:
    paragraphs = [
        f"The law of {_inert(origin.law)}, in double precision.",
        Template(usage).substitute(name=name),
        _range(tables),
        _error(tables),
        "Assumes: IEEE 754 doubles that round to nearest, with or without fused multiply-add, and "
        "that exp and log1p, the only log in use, err by at most one unit in the last place.",
    ]
    lines = []
    for paragraph in paragraphs:
        lines += [*textwrap.wrap(paragraph, WIDTH - 4, break_on_hyphens=False), ""]
    made = f"Made by exacteig {__version__}. Do not edit it; make it again with"
    return [*lines, made, *(f"    {_inert(command)}" for command in origin.commands)]


def _inert(text: str) -> str:
    return _UNSAFE.sub("_", text)


def _range(tables: Tables) -> str:
    lower, upper = tables.lower, tables.upper
    return (
        f"Range: the support is from {lower.end!r} to {upper.end!r}, and the fit from "
        f"{lower.fitted!r} to {upper.fitted!r}. {_beyond(lower, 'Below', 'cdf')} "
        f"{_beyond(upper, 'Above', 'sf')} Outside the support and at infinity the functions give "
        "their limits, and NaN gives NaN."
    )


def _beyond(side: Side, where: str, tail: str) -> str:
    if side.beyond is Beyond.NO_DOUBLE:
        return f"{where} the fit, the support has no finite double."
    if side.beyond is Beyond.UNDERFLOW:
        return f"{where} the fit, the {tail} and the pdf underflow to 0, and their logs are NaN."
    bound = arb(side.log_tail).exp().str(2, radius=False)
    return (
        f"{where} the fit, the {tail} falls from about {bound}, and a value or a quantile "
        "there is either right or NaN."
    )


def _error(tables: Tables) -> str:
    size = tables.least_size
    near_zero = (
        f", and so is that of a quantile between -{size:g} and {size:g}, at {ERROR_BOUND * size:g}"
    )
    return (
        f"Error: at most {ERROR_BOUND:g}, relative, wherever the result is a normal double, in "
        f"both tails. The error of a log density between -1 and 1 is absolute, at {ERROR_BOUND:g}"
        f"{'' if tables.is_positive else near_zero}. The bound is confirmed against "
        "the law, not proven. A function is monotone only to within it."
    )
