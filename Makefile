# Each target sets up what it needs in .venv. ARGS goes to pytest or to the benchmarks, as in
#     make test ARGS="-k formats"        make bench ARGS="speed reading"

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
KERNELS := $(wildcard $(addprefix qds_cli/kernels/*.,pyx pxd))

.PHONY: run test lint format bench reproduce check-package test-oldest clean

run: $(VENV)/.built
	$(BIN)/qds detect sample_data/karate.edges \
		| $(BIN)/qds score sample_data/karate.edges - --truth sample_data/karate.truth --quiet

test: $(VENV)/.built $(VENV)/.group-test
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/.built $(VENV)/.group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(KERNELS)
	$(BIN)/mypy

format: $(VENV)/.group-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

bench: $(VENV)/.built $(VENV)/.group-bench
	$(BIN)/python -m benchmarks $(ARGS)

reproduce: $(VENV)/.built $(VENV)/.group-bench
	$(BIN)/python -m benchmarks.study $(ARGS)

check-package:
	PYTHON=$(PYTHON) bash .ci/check-package $(ARGS)

test-oldest:
	PYTHON=$(PYTHON) bash .ci/test-oldest $(ARGS)

clean:
	rm -rf $(VENV) build dist *.egg-info qds_cli/kernels/*.so

# Dependency groups need pip 25.1.
$(VENV)/.created:
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) "pip>=25.1"
	@touch $@

$(VENV)/.built: $(VENV)/.created pyproject.toml setup.py $(KERNELS)
	@echo "Compiling the kernels, which takes about a minute"
	PYTHONWARNINGS="ignore:Editable installation" $(INSTALL) --editable .
	@touch $@

$(VENV)/.group-%: $(VENV)/.created pyproject.toml
	$(INSTALL) --group $*
	@touch $@

# Two pips in one environment would trip over each other.
.NOTPARALLEL:
