"""The short run, what it covers, and its command line."""

import os
import re
import shlex
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import get_args

import pytest

from scripts.simulation.__main__ import main
from scripts.simulation.census import Census
from scripts.simulation.checkers.base import Checker
from scripts.simulation.run import Simulation
from venue.engine.terms import events
from venue.engine.trading import matching
from venue.gateway.command_language.interpreter import VERBS
from venue.gateway.command_language.market import reload
from venue.gateway.requests.fields import parse
from venue.gateway.requests.handlers import HANDLERS
from venue.journal.records import Configuration, Entry, Mail, Messages, Reloaded, WasSplit
from venue.market.model import Family

EVENTS = {kind for kind in vars(events).values() if isinstance(kind, type) and issubclass(kind, events.Event)}


class Coverage(Checker):
    """What a run has still to reach. A family must trade."""

    def __init__(self):
        self.missing = {*HANDLERS, *VERBS, *Family, *EVENTS, *get_args(Entry), "an expiry"}
        self.missing -= {events.Event, events.OrderEvent, Configuration, Reloaded, reload}
        self.missing -= {*get_args(Mail), WasSplit, events.Suspended, events.MovedOut, events.MovedIn}  # tests/split

    def after_command(self, happened):
        listings = self.state.listings
        for event in happened:
            self.missing.discard(type(event))
            if isinstance(event, events.Filled):
                self.missing.discard(listings[event.trade.symbol].product.family)
            elif isinstance(event, events.DayEnded) and any(
                not contract.legs and contract.symbol not in listings for contract, _ in event.contracts
            ):
                self.missing.discard("an expiry")

    def after_record(self, record, sent):
        self.missing.discard(type(record.entry))
        for text in record.entry.texts if isinstance(record.entry, Messages) else ():
            self.missing.discard(text[3:].partition("\x01")[0])
            if text.startswith("35=UA"):
                words = parse(text).get("58").split()
                self.missing -= {verb for verb in self.missing.intersection(VERBS) if verb.match(words) is not None}


def test_a_short_run_keeps_every_invariant_and_reaches_everything():
    """A change to the venue changes where a seed leads, so it goes on to more seeds if it must."""
    coverage, restarts = Coverage(), 0
    for seed in range(6, 16):
        simulation = Simulation(seed)
        simulation.checkers.append(coverage)
        simulation.run(7000)
        restarts += simulation.restarts
        if restarts > 2 and not coverage.missing:
            break
    assert restarts > 2
    assert not coverage.missing


def test_a_short_run_reaches_every_way_of_trading_and_every_removal_of_everything():
    counts = Counter()
    for seed in range(1, 5):
        census = Census()
        Simulation(seed, [census]).run(6000)
        counts.update(census.counts)
        if min(counts.values()) > 0:
            break
    assert [name for name, count in counts.items() if not count] == []


def test_the_census_is_printed_on_request(capsys):
    assert main(["--census", "--commands", "300"]) == 0
    assert re.search(r"^ +[1-9]\d* book$", capsys.readouterr().out, re.MULTILINE)


def test_the_digest_depends_on_the_seed_and_not_on_the_process(capsys):
    def digest_here(seed):
        assert main(["--digest", "--commands", "600", "--seed", seed]) == 0
        return capsys.readouterr().out

    command = [sys.executable, "-m", "scripts.simulation", "--digest", "--commands", "600", "--seed", "1"]
    environment = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    elsewhere = subprocess.check_output(command, env=environment, cwd=Path(__file__).parents[3], text=True)
    assert digest_here("1") == elsewhere != digest_here("2")


@pytest.mark.plain
def test_an_exception_is_a_failure_and_the_printed_command_repeats_it(monkeypatch, capsys):
    monkeypatch.setattr(matching, "_take", lambda *_: 1 // 0)
    assert main(["--seed", "5"]) == 1
    first = capsys.readouterr().err
    assert re.search(r"seed 5 failed at command \d+: ZeroDivisionError", first)
    assert main(shlex.split(first.partition("python -m scripts.simulation")[2])) == 1
    assert capsys.readouterr().err == first


def test_a_run_of_nothing_is_refused(capsys):
    with pytest.raises(SystemExit):
        main(["--commands", "0"])
    assert "above 0" in capsys.readouterr().err
