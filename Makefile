PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: help setup run test lint bench soak fuzz crashes

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-6s %s\n", $$1, $$2}' Makefile

setup: $(INSTALLED) ## Install everything into .venv; the targets below do this when needed

run: setup ## Start the demo market
	@$(BIN)/venue demo $(ARGS)

test: setup ## Run the tests; ARGS="-k stop" picks some
	$(BIN)/pytest -n 2 $(ARGS)

lint: setup ## Check style, format and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: setup ## Measure speed beside a bare QuickFIX acceptor; ARGS=throughput picks one benchmark
	@$(BIN)/python -m scripts.bench $(ARGS)

fuzz: setup ## Fuzz the front door, then the gateway and engine, for two minutes each; ARGS go to libFuzzer
	$(BIN)/python -m pip --disable-pip-version-check --quiet install atheris==3.0.0
	nice $(BIN)/python -m scripts.fuzz door $(ARGS)
	nice $(BIN)/python -m scripts.fuzz gateway $(ARGS)

crashes: setup ## Kill the venue 200 times under load and check that nothing is lost; ARGS="--kills 20 --seed 2"
	@$(BIN)/python -m scripts.crashes $(ARGS)

soak: setup ## Simulate ten million commands, with every invariant checked; ARGS="--seed 201" takes other seeds
	@$(BIN)/python -m scripts.simulation --seeds 200 --commands 50000 $(ARGS)

$(INSTALLED): pyproject.toml scripts/setup.sh
	@PYTHON="$(PYTHON)" bash scripts/setup.sh
	@touch $@
