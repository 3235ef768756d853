NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for each in python3 python3.13 python3.12 python3.11; do \
	$$each $(NEW_ENOUGH) 2>/dev/null && echo $$each && break; done)
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# An editable install runs the build hook, so it is repeated when anything that it builds changes.
BUILT_FROM := pyproject.toml constraints.txt hatch_build.py frontend/package-lock.json \
	$(shell find frontend/src -type f) $(wildcard archive/locale/*/*.po)

.PHONY: run test test-services test-install lint dev train wheel

run: .venv/installed
	@$(BIN)/stroka serve $(ARGS)

test: dev
	cd frontend && npm run --silent test
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

# The archive's tests again, on a PostgreSQL and a Redis that are started for them.
test-services: dev
	$(BIN)/python -m tests.support.services $(BIN)/pytest -n 2 --dist loadfile tests/archive tests/access $(ARGS)

# Installs the last commit as a user would, and uses it away from the checkout.
test-install: dev
	$(BIN)/pytest tests/install/check_install.py

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy archive processing
	$(BIN)/lint-imports
	cd frontend && npm run --silent lint && npm run --silent types

dev: .venv/installed-dev

train: $(BIN)/python
	$(INSTALL) --editable '.[train]'

wheel: $(BIN)/python
	$(BIN)/python -m pip wheel --no-deps --wheel-dir dist .

$(BIN)/python:
	@$(or $(PYTHON),false) $(NEW_ENOUGH) || { echo "Stroka needs Python 3.11 or newer. Install it, or name it: make run PYTHON=PATH"; exit 1; }
	@$(PYTHON) -m venv .venv || { rm -rf .venv; echo "On Debian and Ubuntu, install python3-venv first."; exit 1; }

.venv/installed: $(BUILT_FROM) | $(BIN)/python
	@echo "Installing Stroka. The first time takes a few minutes."
	@$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: $(BUILT_FROM) | $(BIN)/python
	$(INSTALL) --editable '.[dev$(EXTRAS)]'
	$(BIN)/python -m tests.support.chromium
	@touch $@ .venv/installed
