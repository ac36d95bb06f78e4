# Each target sets up what it needs in .venv. To choose the Python: make run PYTHON=python3.12
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check -r requirements.txt

.PHONY: run quick test lint messages benchmarks-env

run: .venv/.installed
	$(BIN)/shipwhen $(ARGS)

# Leaves out the pages, the trackers' servers, the fuzzing and the sweeps over models.
SLOW := application browser trackers core/test_fit_properties.py core/test_policy_properties.py \
	reading/test_damage.py reading/test_dialects.py reading/test_fuzz.py reading/test_limits.py

quick: .venv/.installed-dev
	$(BIN)/python -m pytest -n 2 $(SLOW:%=--ignore tests/%) $(ARGS)

# The tests in tests/browser need a Chromium on PATH.
test: .venv/.installed-dev
	$(BIN)/python -m pytest -n 2 $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

messages: .venv/.installed-dev
	$(BIN)/python -m shipwhen.locale

benchmarks-env: .venv/.installed-benchmarks

# pip arrives last in a new environment, so one that was left half made is made again.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
		echo "shipwhen needs Python 3.11 or newer, and '$(PYTHON)' is older or missing." >&2; \
		echo "Install a newer one and name it, for example: make run PYTHON=python3.12" >&2; \
		exit 1; }
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(INSTALL) -e .
	@touch $@

.venv/.installed-%: pyproject.toml requirements.txt | $(BIN)/pip
	$(INSTALL) -e '.[$*]'
	@touch $@ .venv/.installed
