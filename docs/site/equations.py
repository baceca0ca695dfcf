r"""Moves an equation's number to the margin.

The pages write it as `\qquad (1)`, since GitHub garbles `\tag` in some browsers.
"""

import re

from docutils import nodes

NUMBERED = re.compile(r"(.*)\\qquad \((\d+)\)\s*", re.DOTALL)


def tag_equations(app, doctree):
    for block in doctree.findall(nodes.math_block):
        if numbered := NUMBERED.fullmatch(block.astext()):
            block[:] = [nodes.Text(numbered.expand(r"\\[\1\\tag{\2}\\]"))]
            block["no-wrap"] = block["nowrap"] = True  # Sphinx's own wrapper admits no tag


def setup(app):
    app.connect("doctree-read", tag_equations)
    return {"parallel_read_safe": True}
