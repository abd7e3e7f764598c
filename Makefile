PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
DIGEST := -m scripts.simulation --seeds 2 --commands 20000 --digest
OR_NONE_PICKED := $(if $(ARGS),|| [ $$? = 5 ])

.PHONY: help setup run cluster test lint generated compiled parity installed bench soak fuzz crashes partitions split steady

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-10s %s\n", $$1, $$2}' Makefile

setup: $(INSTALLED) ## Install everything into .venv; the targets below do this when needed

run: compiled ## Start the demo market
	@$(BIN)/venue demo $(ARGS)

cluster: compiled ## Start the example market as two partitions, each with a standby, on three NATS servers
	@$(BIN)/venue cluster $(ARGS)

test: compiled ## Run the tests; ARGS="-k stop" picks some
	$(BIN)/pytest -n 2 -m 'not plain' $(ARGS) $(OR_NONE_PICKED)
	VENUE_COMPILE=0 $(BIN)/pytest -n 2 -m plain $(ARGS) $(OR_NONE_PICKED)

lint: setup ## Check style, format and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

generated: setup ## Write the dictionaries and reference pages again from the source
	$(BIN)/python -m scripts.generate

compiled: setup ## Compile the order path again, if its source has changed; VENUE_COMPILE=0 skips it
	@$(BIN)/python -m scripts.compile

parity: compiled ## Check that the compiled and the plain venue give the same events and messages
	@mkdir -p build
	$(BIN)/venue --version | grep ', compiled$$'
	VENUE_COMPILE=0 $(BIN)/python $(DIGEST) > build/plain.digest & $(BIN)/python $(DIGEST) > build/compiled.digest && wait $$!
	cmp build/plain.digest build/compiled.digest

installed: setup ## Install the last commit from a git URL, as a user would, and check that it runs compiled
	bash scripts/check_wheel.sh

bench: compiled ## Measure speed beside a bare QuickFIX acceptor; ARGS=throughput picks one benchmark
	@$(BIN)/python -m scripts.bench $(ARGS)

fuzz: setup ## Fuzz the gateway with a million messages, then it and the door by coverage; ARGS go to libFuzzer
	nice $(BIN)/python -m scripts.fuzz.rounds
	$(BIN)/python -m pip --disable-pip-version-check --quiet install atheris==3.0.0
	VENUE_COMPILE=0 nice $(BIN)/python -m scripts.fuzz door $(ARGS)
	VENUE_COMPILE=0 nice $(BIN)/python -m scripts.fuzz gateway $(ARGS)

crashes: compiled ## Kill the venue 200 times under load and check that nothing is lost; ARGS="--kills 20 --seed 2"
	@$(BIN)/python -m scripts.crashes $(ARGS)

partitions: compiled ## Cut links and freeze processes around a primary, a standby and NATS; ARGS="--only freeze"
	@$(BIN)/python -m scripts.standby.partitions $(ARGS)

split: compiled ## Do the same to a market in two partitions, while members are killed; ARGS="--only kill --hold 1"
	@$(BIN)/python -m scripts.split $(ARGS)

steady: compiled ## Trade for an hour beside a standby that must not take over; ARGS="--minutes 5"
	@$(BIN)/python -m scripts.standby.steady $(ARGS)

soak: compiled ## Simulate ten million commands, with every invariant checked; ARGS="--seed 201" takes other seeds
	@$(BIN)/python -m scripts.simulation --seeds 200 --commands 50000 $(ARGS)

$(INSTALLED): pyproject.toml scripts/setup.sh
	@PYTHON="$(PYTHON)" bash scripts/setup.sh
	@touch $@
