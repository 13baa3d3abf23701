PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

# The problems are small: BLAS threads would only compete with the worker processes.
export OPENBLAS_NUM_THREADS := 1
export OMP_NUM_THREADS := 1

.PHONY: test lint verify detection invariance peers bench

test: $(READY)
	$(BIN)/pytest -n auto --maxprocesses 4

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

verify: $(READY)
	$(BIN)/optcheck verify $(if $(OPTCHECK_DATA),--data $(OPTCHECK_DATA))

detection: $(READY)
	$(BIN)/python -m benchmarks.detection

invariance: $(READY)
	$(BIN)/python -m benchmarks.invariance

peers: $(READY)
	$(BIN)/python -m benchmarks.peers

bench: $(READY)
	$(BIN)/python -m benchmarks.speed

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
