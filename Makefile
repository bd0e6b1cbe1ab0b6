# Make the environment, then hand over to the relialib command.

TESTED = import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))
PYTHON ?= $(or $(shell for p in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$p -c '$(TESTED)' 2>/dev/null && echo $$p && break; done),python3)
BIN = .venv/bin
PIP = -m pip install --quiet --disable-pip-version-check
PYTEST = OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --dist loadgroup --no-loadscope-reorder
# PARAMS reaches the command as it was typed: make would expand each $ in it.
override PARAMS := $(value PARAMS)
export PARAMS

# Activating the conda environment of environment.yml sets RELIALIB_CONDA. No other one is used.
# Without exec, a shell would stand between make and the command, and not pass SIGTERM on.
ifneq ($(and $(RELIALIB_CONDA),$(CONDA_PREFIX)),)
RELIALIB = exec "$(CONDA_PREFIX)/bin/python" -m relialib
INSTALLED =
INSTALLED_WITH_LAB =
else
RELIALIB = exec $(BIN)/python -m relialib
INSTALLED = .venv/installed
INSTALLED_WITH_LAB = .venv/installed-dev
endif

.PHONY: reproduce comparison robustness refresh run report restore lab test unit bench

# So that a message can name the command to type next.
reproduce comparison robustness refresh run report: export RELIALIB_BY_MAKE = 1

reproduce: $(INSTALLED)
	@$(RELIALIB) reproduce $(NOTEBOOK) $(if $(SEED),--seed="$(SEED)")

comparison robustness: $(INSTALLED)
	@$(RELIALIB) reproduce $@ $(if $(SEED),--seed="$(SEED)")

refresh: $(INSTALLED)
	@$(RELIALIB) refresh $(NOTEBOOK)

run: $(INSTALLED)
	@$(RELIALIB) run "$(NOTEBOOK)" --params="$$PARAMS"

report: $(INSTALLED)
	@$(RELIALIB) report

restore: $(INSTALLED)
	@$(RELIALIB) restore

lab: $(INSTALLED_WITH_LAB)
	@$(RELIALIB) lab -- $(LAB_OPTIONS)

# The checks need exact versions of ruff and mypy, so they run in .venv even under conda.
test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(PYTEST)

# The library alone: no notebook, kernel or browser, and none of the long sweeps.
unit: .venv/installed-dev
	$(PYTEST) -m "not slow" $(addprefix tests/,library tables toolbox compendium)

bench: .venv/installed build/peers/installed
	OPENBLAS_NUM_THREADS=1 PYTHONPATH=. build/peers/bin/python benchmarks/speed.py $(PARTS)

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) install.py
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	@$(PYTHON) install.py requirements-dev.txt
	@touch $@

# The peers get an environment of their own. With Python 3.11 it has Pystra 1, else Pystra 2.
PEER_PYTHON ?= $(PYTHON)
build/peers/installed: benchmarks/requirements.txt
	$(PEER_PYTHON) -m venv --clear build/peers
	build/peers/bin/python $(PIP) -r benchmarks/requirements.txt
	@touch $@
