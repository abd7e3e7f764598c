PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: help setup run test lint bench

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

$(INSTALLED): pyproject.toml scripts/setup.sh
	@PYTHON="$(PYTHON)" bash scripts/setup.sh
	@touch $@
