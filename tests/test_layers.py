"""Imports point one way, and the heavy libraries stay out of start-up."""

import ast
import subprocess
import sys
from importlib.util import resolve_name

import pytest

from .helpers import ROOT

GROUND = {"_numbers", "_vocabulary"}
# "" is the package itself, which stands for the public API.
MAY_IMPORT = {
    "_numbers": set(),
    "_text": GROUND,
    "_tables": GROUND,
    "_weights": GROUND,
    "_laws": GROUND | {"_weights"},
    "_engines": GROUND | {"_weights", "_laws"},
    "_models": GROUND | {"_weights", "_laws", "_engines", "_text"},
    # For _plots, see Distribution.plot.
    "_api": GROUND | {"_weights", "_laws", "_engines", "_models", "_text", "_plots"},
    "verify": GROUND | {"", "_text", "_tables", "_law_names", "_plots"},
    "_cli": GROUND | {"", "_text", "_tables", "_law_names", "verify", "inference"},
    "inference": GROUND | {"", "_text", "_law_names"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below(layer):
    used = set()
    for path in (ROOT / "exacteig" / layer).rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                target = resolve_name("." * node.level + (node.module or ""), package)
                used.add([*target.split("."), ""][1])
    assert used and used - {layer} <= MAY_IMPORT[layer]


def test_a_value_needs_no_heavy_library():
    code = (
        "import sys, exacteig; exacteig.GOE(3).largest.cdf(1); "
        "print({'sympy', 'matplotlib', 'scipy', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
