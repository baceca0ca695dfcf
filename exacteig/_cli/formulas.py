"""The commands that print closed forms."""

from __future__ import annotations

import json

from .._law_names import law_text
from .._numbers.precision import long_integers
from .._vocabulary import KINDS, LANGUAGES
from .options import Arguments, Commands, chosen_law

_FORMATS = ("text", "latex", *LANGUAGES)


def register(commands: Commands) -> None:
    parser = commands.add("formula", "a closed form", "wishart:4x4 --format latex", _formula)
    parser.add_argument("--function", choices=KINDS, default="cdf", type=str.lower)
    parser.add_argument("--format", choices=_FORMATS, default="text", type=str.lower)
    parser.add_argument("--json", action="store_true", help="wrap the formula in JSON")
    parser = commands.add("mixture", "the density as a gamma mixture", "wishart:2x5", _mixture)
    parser.add_argument("--format", choices=("text", "latex"), default="text", type=str.lower)
    parser.add_argument("--json", action="store_true", help="print JSON, with numbers as strings")


@long_integers()
def _formula(arguments: Arguments) -> None:
    law, kind, form = chosen_law(arguments), arguments.function, arguments.format
    if form == "text":
        text = str(law.closed_form(kind))
    else:
        text = law.latex(kind) if form == "latex" else law.source(kind, form).rstrip("\n")
    document = {"law": law_text(law), "function": kind, "format": form, "formula": text}
    print(json.dumps(document, indent=1) if arguments.json else text)


@long_integers()
def _mixture(arguments: Arguments) -> None:
    law = chosen_law(arguments)
    mixture = law.gamma_mixture()
    if arguments.json:
        terms = [{name: str(v) for name, v in term._asdict().items()} for term in mixture.terms]
        print(json.dumps({"law": law_text(law), "terms": terms}, indent=1))
    else:
        print(mixture.latex() if arguments.format == "latex" else mixture)
