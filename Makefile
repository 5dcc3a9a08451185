# Each target sets up its own environment in .venv. It needs Python 3.11 or later.
PYTHON ?= python3
PROFILE ?= standard
OUT ?= out
ROWS ?=
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
LINKS := build/typecheck/lqgopt

.PHONY: report test bench docs lint

report: $(VENV)/.runtime
	$(BIN)/lqgopt audit --profile $(PROFILE) --out "$(OUT)"

test: $(VENV)/.development
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist worksteal

docs: report
	$(BIN)/python docs/regenerate.py "$(OUT)"

# ROWS chooses some, as in: make bench ROWS="svd riccati"
bench: $(VENV)/.development
	@$(BIN)/python tests/benchmarks/targets $(ROWS)

# mypy and import-linter cannot follow the mapping of folders to packages, so they get links.
lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p $(LINKS)
	for folder in reference bounds checks report; do ln -sfn ../../../$$folder $(LINKS)/$$folder; done
	cd $(LINKS)/.. && $(BIN)/mypy --config-file ../../pyproject.toml -p lqgopt
	cd $(LINKS)/.. && $(BIN)/lint-imports --no-cache ../../pyproject.toml

$(VENV)/.runtime: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	touch $@

$(VENV)/.development: $(VENV)/.runtime
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	touch $@
