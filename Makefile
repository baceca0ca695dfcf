PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint docs benchmarks notebooks

demo: $(VENV)/.installed
	$(BIN)/exacteig cdf wishart:500x500 1980 --dps 40
	$(BIN)/exacteig sf wishart:500x500 6000 --dps 30
	$(BIN)/exacteig ppf goe:10 0.05 0.95
	$(BIN)/exacteig formula wishart:2x2

test: $(VENV)/.dev-installed
	$(BIN)/python -m pytest -q -n auto --dist worksteal

lint: $(VENV)/.dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(VENV)/.docs-installed
	$(BIN)/python -m sphinx -q -E --fail-on-warning -c docs/site -d build/doctrees . build/site
	@echo "Open build/site/index.html"

benchmarks: $(VENV)/.dev-installed
	$(BIN)/python -m benchmarks

notebooks: $(VENV)/.dev-installed
	PATH="$(abspath $(BIN)):$$PATH" jupyter execute --inplace notebooks/*.ipynb

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: setup.cfg | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

$(VENV)/.dev-installed: setup.cfg | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[dev]"
	touch $@

$(VENV)/.docs-installed: setup.cfg | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[docs]"
	touch $@
