"""The simulated members in a market with its own codes and the default limits."""

from contextlib import contextmanager

import pytest

from tests.console.visitor import Visitor
from venue.client import Client
from venue.demo.activity import SimulatedMembers
from venue.resources import EXAMPLE_MARKET
from venue.testing.process import VenueProcess

PRODUCTS = """
products:
  FUT: {name: Future, family: index_future, underlying: IBX, timetable: ibex, multiplier: 10, tick: 1, close_step: 10,
    expiries: {months: 3}, price_filter: 1%, fluctuation_limit: 10%, volume_default: 2, volume_maximum: 2}
  ROLL: {name: Spread, family: time_spread, future: FUT, underlying: IBX, timetable: ibex, multiplier: 10, tick: 0.5,
    price_filter: 20, fluctuation_limit: 200, volume_default: 3, volume_maximum: 3, error_distance: 10}
  OPT: {name: Option, family: index_option, future: FUT, underlying: IBX, timetable: general, multiplier: 1, tick: 1,
    expiries: {months: 2}, strikes: {step: 100, each_side: 1}, price_filter: 50%, volume_default: 4, volume_maximum: 4}
members:
"""
MEMBERS = ("ALFA", "BETA", "GAMA", "HFTX", "SIMA", "SIMB", "SIMC", "SIMD")


@pytest.fixture(scope="module")
def venue(tmp_path_factory):
    market = tmp_path_factory.mktemp("venue") / "market.yaml"
    members = "".join(f"  {name}: {{clearer: {name}}}\n" for name in MEMBERS)
    market.write_text(EXAMPLE_MARKET.read_text().partition("\nproducts:")[0] + PRODUCTS + members)
    with VenueProcess(market.parent, market=market, console=True, arguments=["--faults"]) as process:
        yield process


def reset(venue):
    operator = Visitor(venue)
    operator.log_in()
    assert operator.ask("/api/reset", {}).status == 200


@contextmanager
def fresh_crowd(venue, seed=1):
    reset(venue)
    crowd = SimulatedMembers(venue.port, seed)
    yield crowd
    for member in crowd.members:
        member.client.close()


def books(venue):
    with Client("ALFA1", "demo", port=venue.port) as alfa:
        found = [alfa.book(one[55]) for one in alfa.securities()]
    return {book.symbol: (book.bids, book.offers, book.statistics) for book in found}


def unquoted(venue):
    return [symbol for symbol, (bids, offers, _) in books(venue).items() if not (bids and offers)]


def test_one_step_fills_every_book_within_the_limits_also_after_a_reset(venue):
    with fresh_crowd(venue) as crowd:
        for _ in range(2):
            assert len(unquoted(venue)) == 3 + 3 + 12
            crowd.step()
            assert unquoted(venue) == []
            reset(venue)


def test_the_quotes_come_back_after_a_kill_is_lifted(venue):
    with fresh_crowd(venue) as crowd, Client("OPS", "demo", port=venue.port) as ops:
        crowd.step()
        for verb, missing in (("kill", 6), ("reinstate", 0)):
            ops.command(f"{verb} SIMB")
            for _ in range(20):
                crowd.step()
            assert sum(not bids and not offers for bids, offers, _ in books(venue).values()) == missing


def test_a_seed_always_gives_the_same_market(venue):
    def run(seed):
        with fresh_crowd(venue, seed) as crowd:
            for _ in range(40):
                crowd.step()
        return books(venue)

    assert run(1) == run(1) != run(2)
