# Each target sets up its own environment in .venv. It needs Python 3.11 or later.
PYTHON ?= python3
PROFILE ?= standard
OUT ?= out
ROWS ?=
SEEDS ?= 0-19
CLAIMS ?=
SEED ?= 0
COUNT ?= 200
TESTS ?=
JOBS ?= auto
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
LINKS := build/typecheck/lqgopt

FLOORS := build/floors
PYTEST := pytest -n $(JOBS) --dist worksteal $(TESTS)

.PHONY: report prove seeds test test-slow floors vectors mutants bench api docs regret lint

report: $(VENV)/.runtime
	$(BIN)/lqgopt audit --profile $(PROFILE) --out "$(OUT)"

# It needs Coq: see docs/proofs.md.
prove: $(VENV)/.runtime
	$(BIN)/lqgopt prove

# Prints every verdict that hangs on the seed, as in: make seeds PROFILE=standard SEEDS=1-3
seeds: PROFILE = quick
seeds: $(VENV)/.runtime
	$(BIN)/python tests/sweeps/seeds.py $(PROFILE) $(SEEDS) build/seeds $(CLAIMS)

# TESTS chooses some, as in: make test TESTS=tests/bounds JOBS=0
test: $(VENV)/.development
	OPENBLAS_NUM_THREADS=1 $(BIN)/$(PYTEST) -m "not slow"

# The sweeps: a wrong bound for every check, the oracle's vectors, the manual's examples and more.
test-slow: $(VENV)/.development
	OPENBLAS_NUM_THREADS=1 $(BIN)/$(PYTEST) -m slow

# Both sets of tests, on the lowest version of each dependency that pyproject.toml allows.
floors: $(FLOORS)/.installed
	OPENBLAS_NUM_THREADS=1 $(FLOORS)/bin/$(PYTEST)

# Computes every vector of the oracle again, and compares the bytes with the published ones.
vectors: $(VENV)/.runtime
	rm -rf build/vectors
	$(BIN)/lqgopt oracle export build/vectors --regenerate
	diff -r build/vectors checks/oracle/vectors

# Plants faults in the formulas, as in: make mutants SEED=7 COUNT=60
mutants: $(VENV)/.development
	OPENBLAS_NUM_THREADS=1 PYTHONPATH=tests$${PYTHONPATH:+:$$PYTHONPATH} $(BIN)/python -P -m mutants $(SEED) $(COUNT)

# The API reference, from the docstrings.
api: $(VENV)/.development
	$(BIN)/python -P docs/api.py build/api

docs: report $(VENV)/.development
	$(BIN)/python docs/regenerate.py "$(OUT)"

# It is slow at first, and resumes, from build/plants.
regret: report
	OPENBLAS_NUM_THREADS=1 PYTHONPATH=tests$${PYTHONPATH:+:$$PYTHONPATH} $(BIN)/python docs/regret.py "$(OUT)"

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

$(FLOORS)/.installed: pyproject.toml tests/support/floors.py
	$(PYTHON) -m venv --clear $(FLOORS)
	$(FLOORS)/bin/python -P tests/support/floors.py > $(FLOORS)/floors.txt
	$(FLOORS)/bin/python -m pip install --quiet --disable-pip-version-check -c $(FLOORS)/floors.txt -e ".[dev]"
	touch $@
