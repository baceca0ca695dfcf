"""One module for each language: its runtime, and how it spells numbers and tables."""

from . import c, matlab, python, r
from .language import Language

__all__ = ["LANGUAGES", "Language"]

LANGUAGES: dict[str, Language] = {
    "c": c.C(),
    "python": python.Python(),
    "r": r.R(),
    "matlab": matlab.Matlab(),
}
