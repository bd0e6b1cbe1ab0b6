# Make the environment, then hand over to the relialib command.

SUPPORTED = import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13))
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python; do \
	$$p -c '$(SUPPORTED)' 2>/dev/null && echo $$p && break; done)
BIN = .venv/bin
RELIALIB = $(BIN)/python -m relialib
PIP = -m pip install --quiet --disable-pip-version-check
PYTEST = OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --dist worksteal
export PARAMS

.PHONY: reproduce comparison robustness refresh run report lab test unit bench

reproduce: .venv/installed
	@$(RELIALIB) reproduce $(if $(SEED),--seed="$(SEED)")

comparison robustness: .venv/installed
	@$(RELIALIB) reproduce $@ $(if $(SEED),--seed="$(SEED)")

refresh: .venv/installed
	@$(RELIALIB) refresh $(NOTEBOOK)

run: .venv/installed
	@$(RELIALIB) run "$(NOTEBOOK)" --params="$$PARAMS"

report: .venv/installed
	@$(RELIALIB) report

# Containers often run as root. The server still listens on localhost only, behind its token.
lab: .venv/installed-dev
	JUPYTER_PATH="$(CURDIR)/.venv/share/jupyter" $(BIN)/python -m jupyterlab --allow-root

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(PYTEST)

# The library alone: no notebook, kernel or browser.
unit: .venv/installed-dev
	$(PYTEST) $(addprefix tests/,model searches tables results evaluation design_point probability compendium)

bench: .venv/installed build/peers/installed
	OPENBLAS_NUM_THREADS=1 PYTHONPATH=. build/peers/bin/python benchmarks/speed.py $(PARTS)

.venv/installed: requirements.txt pyproject.toml
	@$(or $(PYTHON),false) -c '$(SUPPORTED)' || \
		{ echo "Python 3.11 to 3.13 is needed; name one with PYTHON=..."; exit 1; }
	@echo "Installing the pinned packages into .venv; this takes a minute or two, once."
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/python $(PIP) -r requirements.txt
	@$(BIN)/python $(PIP) --no-deps -e .
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	@echo "Installing the pinned development tools into .venv."
	@$(BIN)/python $(PIP) -r requirements-dev.txt
	@touch $@

# The peers get an environment of their own. With Python 3.11 it has Pystra 1, else Pystra 2.
PEER_PYTHON ?= $(PYTHON)
build/peers/installed: benchmarks/requirements.txt
	$(PEER_PYTHON) -m venv --clear build/peers
	build/peers/bin/python $(PIP) -r benchmarks/requirements.txt
	@touch $@
