"""Every example in the README, the docs and the notebooks runs, and every formula is valid."""

import doctest
import re
import runpy
import shlex
import shutil

import nbformat
import pytest
from markdown_it import MarkdownIt
from math_core import LatexToMathML
from nbclient import NotebookClient

import exacteig as ee
from exacteig import inference, verify
from exacteig._cli.main import main

from .helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "examples"))
    assert all(block.startswith(">>> ") for block in blocks(page, "python"))
    results = doctest.testfile(
        str(page), module_relative=False, optionflags=FLAGS, encoding="utf-8"
    )
    assert not results.failed
    for example in re.split(r"^\$ exacteig ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, expected = example.partition("\n")
        main(shlex.split(command))
        printed = "".join(capsys.readouterr())
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), (command, printed)
    for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / link).exists(), link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_formulas_are_valid_and_survive_on_github(page):
    """GitHub reads the Markdown first, and looks for formulas in the plain text that is left."""
    source = page.read_text("utf-8")
    prose = re.sub(r"^```.*?^```|`[^`]*`", "code", source, flags=re.S | re.M)
    assert all(line.count("$") % 2 == 0 for line in prose.splitlines())
    texts = [
        child.content
        for token in MarkdownIt().enable(["table", "strikethrough"]).parse(source)
        for child in token.children or []
        if child.type == "text"
    ]
    found = [f for text in texts for f in re.findall(r"(?<![^ (])\$(\S[^$]*)(?<! )\$(?!\w)", text)]
    assert found == re.findall(r"\$([^$]*)\$", prose)
    for formula in [*found, *blocks(page, "math")]:
        assert not re.search(r"\\tag|\\operatorname|<[A-Za-z]", formula), formula
        LatexToMathML().convert_with_local_state(formula, displaystyle=True)  # raises on bad LaTeX


def test_the_site_lists_every_page_once():
    parts = runpy.run_path(str(ROOT / "docs" / "site" / "navigation.py"))["PARTS"]
    listed = re.findall(r"docs/([\w-]+)['>]", str(parts))
    assert sorted(listed) == sorted(page.stem for page in PAGES[1:])


def test_the_reference_names_everything_public():
    text = (ROOT / "docs" / "reference.md").read_text("utf-8")
    objects = [ee.GOE(1).largest, ee.GOE(1), verify.Report, verify.Sweep, verify.Table]
    members = [name for each in objects for name in dir(each) if not name.startswith("_")]
    missing = [
        n
        for n in [*ee.__all__, *verify.__all__, *inference.__all__, *members]
        if not re.search(rf"\b{n}\b", text)
    ]
    assert not missing


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda p: p.name)
def test_notebook(path, tmp_path, monkeypatch):
    def kinds_of_output(notebook):
        return [
            sorted({o.output_type for o in c.get("outputs", [])} - {"stream"})
            for c in notebook.cells
        ]

    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(path, as_version=4)
    stored = kinds_of_output(notebook)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    assert kinds_of_output(notebook) == stored
