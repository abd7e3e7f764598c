"""The fuzzer's targets on their seeds, without the fuzzer."""

import random

import pytest

from scripts.fuzz import rounds, targets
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


def test_a_fault_in_a_round_is_saved_as_a_script_that_repeats_it(monkeypatch, tmp_path):
    assert rounds.run(400, 1, tmp_path) == []
    monkeypatch.setattr(HANDLERS["G"], "run", lambda *_: 1 // 0)
    (script,) = rounds.run(400, 1, tmp_path)
    with pytest.raises(ZeroDivisionError):
        targets.fuzz_gateway(script.read_bytes())


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        (b"OPS > 35=UA|11=c|58=dividend TEF 2027-01-05 4", "20001=Y"),  # the whole of the share's price
        (b"ALFA1 > 35=D|11=a|55=FIBXF7|461=|54=1|38=1|40=2|44=9990", "150=0"),
    ],
)
def test_what_once_raised_is_answered(line, answer):
    assert answer in targets.FreshMarket().play(line)[0]
