PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
# A copy, so that a stale compiled module can never hide an edit to the source.
COMPILED := build/compiled
RUN_COMPILED := PYTHONPATH=$(COMPILED):. $(BIN)/python -P
DIGEST := -m scripts.simulation --seeds 2 --commands 20000 --digest

.PHONY: help setup run test lint generated compiled parity bench soak fuzz crashes partitions steady

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-10s %s\n", $$1, $$2}' Makefile

setup: $(INSTALLED) ## Install everything into .venv; the targets below do this when needed

run: setup ## Start the demo market
	@$(BIN)/venue demo $(ARGS)

test: setup ## Run the tests; ARGS="-k stop" picks some
	$(BIN)/pytest -n 2 $(ARGS)

lint: setup ## Check style, format and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

generated: setup ## Write the dictionaries and reference pages again from the source
	$(BIN)/python -m scripts.generate

compiled: setup ## Compile the order path with mypyc, in a copy under build/ (about a minute)
	@mkdir -p $(COMPILED) && rm -rf $(COMPILED)/venue
	@cp -RLp venue setup.py pyproject.toml README.md LICENSE NOTICE $(COMPILED)
	cd $(COMPILED) && VENUE_COMPILE=1 $(CURDIR)/$(BIN)/python setup.py --quiet build_ext --inplace

parity: compiled ## Check that the compiled and the plain venue give the same events and messages
	$(RUN_COMPILED) -c 'import venue.engine.state.book as book; assert book.__file__.endswith(".so")'
	$(BIN)/python $(DIGEST) > build/plain.digest
	$(RUN_COMPILED) $(DIGEST) > build/compiled.digest
	cmp build/plain.digest build/compiled.digest

bench: compiled ## Measure speed beside a bare QuickFIX acceptor; ARGS=throughput picks one benchmark
	@$(RUN_COMPILED) -m scripts.bench $(ARGS)

fuzz: setup ## Fuzz the gateway with a million messages, then it and the door by coverage; ARGS go to libFuzzer
	nice $(BIN)/python -m scripts.fuzz.rounds
	$(BIN)/python -m pip --disable-pip-version-check --quiet install atheris==3.0.0
	nice $(BIN)/python -m scripts.fuzz door $(ARGS)
	nice $(BIN)/python -m scripts.fuzz gateway $(ARGS)

crashes: setup ## Kill the venue 200 times under load and check that nothing is lost; ARGS="--kills 20 --seed 2"
	@$(BIN)/python -m scripts.crashes $(ARGS)

partitions: setup ## Cut links and freeze processes around a primary, a standby and NATS; ARGS="--only freeze"
	@$(BIN)/python -m scripts.standby.partitions $(ARGS)

steady: setup ## Trade for an hour beside a standby that must not take over; ARGS="--minutes 5"
	@$(BIN)/python -m scripts.standby.steady $(ARGS)

soak: compiled ## Simulate ten million commands, with every invariant checked; ARGS="--seed 201" takes other seeds
	@$(RUN_COMPILED) -m scripts.simulation --seeds 200 --commands 50000 $(ARGS)

$(INSTALLED): pyproject.toml scripts/setup.sh
	@PYTHON="$(PYTHON)" bash scripts/setup.sh
	@touch $@
