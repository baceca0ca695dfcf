"""Sphinx's settings. `make docs` builds the site from the Markdown that GitHub shows."""

import shutil
import sys
from pathlib import Path

import exacteig

sys.path.insert(0, str(Path(__file__).parent))

project = "exacteig"
release = exacteig.__version__
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
    "equations",
    "navigation",
]

# Paths start at the repository's root, so a link means the same here as on GitHub.
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**", "notebooks/*"]
exclude_patterns = [".*", "build", "**/.ipynb_checkpoints"]
myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
nb_execution_mode = "off"
smartquotes_action = "D"  # straight quotes, so that a string in a docstring can be copied

default_role = "literal"
napoleon_use_param = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"exacteig {release}"
html_static_path = ["manual.css"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False


def copy_front_page(app, error):
    if error is None:
        shutil.copy(app.outdir / "README.html", app.outdir / "index.html")


def setup(app):
    app.connect("build-finished", copy_front_page)
