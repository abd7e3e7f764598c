"""The fuzzer's targets on their seeds, without the fuzzer."""

import random

import pytest

from scripts.fuzz import targets
from scripts.fuzz.mutator import Mutator
from scripts.fuzz.targets import TARGETS
from venue.gateway.requests.handlers import HANDLERS


@pytest.mark.parametrize("name", TARGETS)
def test_no_seed_finds_a_fault(name):
    seeds = TARGETS[name].seeds()
    assert len(seeds) > 10
    for seed in seeds:
        TARGETS[name].run(seed)


def test_a_fault_behind_the_door_is_found_from_a_mutated_seed(monkeypatch):
    seeds = TARGETS["gateway"].seeds()
    mutated = Mutator(seeds).mutate(seeds[0], random.Random(1))
    assert mutated != seeds[0]
    monkeypatch.setattr(HANDLERS["D"], "run", lambda *_: 1 // 0)
    with pytest.raises(ZeroDivisionError):
        targets.fuzz_gateway(mutated)
