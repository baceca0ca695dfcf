"""What a column's name says it holds."""

from __future__ import annotations

import re
import unicodedata

from .._vocabulary import FUNCTIONS, QUANTILES

POINTS = {"x", "t", "s", "z", "lambda", "point", "points", "eigenvalue", "theta"}
PROBABILITIES = {"p", "q", "prob", "probability", "alpha", "level"}
_ROW_LABELS = {"", "unnamed0", "index", "row", "rownames", "id"}
_ALIASES = {kind: kind for kind in FUNCTIONS} | {
    "ccdf": "sf",
    "survival": "sf",
    "pvalue": "sf",
    "density": "pdf",
    "quantile": "ppf",
    "icdf": "ppf",
}
# Words that may stand beside a function's name without changing what the column is.
_HARMLESS = {"my", "our", "value", "values", "val", "result", "computed", "x", "p", "q", "of"}


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).lower())


def key(name: str) -> str:
    return "".join(_words(name))


def is_row_label(name: str) -> bool:
    return key(name) in _ROW_LABELS


def function_named(name: str) -> str | None:
    if key(name) in _ALIASES:
        return _ALIASES[key(name)]
    core = "".join(
        "log" if word == "ln" else word for word in _words(name) if word not in _HARMLESS
    )
    return "sf" if core == "1cdf" else _ALIASES.get(core)


def is_known(name: str) -> bool:
    return key(name) in POINTS | PROBABILITIES or function_named(name) is not None


def names_of_points(kind: str) -> list[set[str]]:
    """In order of preference. R calls the point of a distribution function q."""
    return [PROBABILITIES] if kind in QUANTILES else [{"x"}, POINTS, {"q"}]
