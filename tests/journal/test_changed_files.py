"""Restarts with an edited market file or sessions.cfg, while the state still refers to what was there."""

import re

import pytest
from msgspec.structs import replace

from tests.engine.corrections.test_erroneous_trades import NO_RANGES, err, uphold
from tests.floor import DEFER, SMALL_MARKET, code_of
from venue.engine.terms.editions import CURRENT_EDITION
from venue.engine.terms.refusal import Refusal
from venue.journal.records import Configuration
from venue.server.state_machine import StateMachine

STOCK = "FSANF7"
NO_SANTANDER = re.sub(r"(?m)^  [FS]?SAN:.*\n(    .*\n)*", "", NO_RANGES)


def restart(floor, market=None, edit=lambda connection: connection):
    """`edit` returns each connection as it is to be, or None to remove it."""
    for comp_id in sorted(floor.online):
        floor[comp_id].log_off()
    floor.online.clear()
    old = floor.machine.gateway.configuration
    new = Configuration(market or old.market, tuple(filter(None, map(edit, old.connections))), True, CURRENT_EDITION)
    StateMachine(floor.machine.snapshot(0)).gateway.apply(0, 0, new)  # a refusal must not touch the floor
    floor.apply(new)


def without(comp_id):
    return lambda connection: None if connection.comp_id == comp_id else connection


def resendable(floor, comp_id):
    return [text for _, _, text in floor.machine.outbox(comp_id).between(1, 1000)]


def test_a_product_and_its_underlying_can_go_on_a_day_that_they_traded(open_floor):
    floor = open_floor(market=NO_RANGES)
    order = err(floor, STOCK, "20@5.40")
    uphold(floor, err(floor, STOCK, "20@5.40"), 5)
    floor.prearrange("5000@5", STOCK, tags=DEFER)
    floor.ops("underlying SAN --price 5.01", "fast-market SAN on", f"auction start {STOCK}")
    restart(floor, NO_SANTANDER)
    assert code_of(floor["OPS"].send("UA", {11: "c", 58: f"claim {order}"})[-1]) == "UnknownOrder"
    assert {trade[55] for trade in floor["ALFA1"].trades()} == {STOCK}
    floor.ops("trades", "clock advance 3d")
    assert "DeferredTrade" in [news[148] for news in floor["ALFA1"].received("B")]


def test_a_product_stays_while_one_of_its_trades_is_under_review(open_floor):
    floor = open_floor(market=NO_RANGES)
    floor.trade(5, STOCK)
    floor.ops("review open 1 1 a fault")
    with pytest.raises(Refusal, match=f"V1 is about a trade in {STOCK}"):
        restart(floor, NO_SANTANDER)
    floor.ops("clock advance 1d")
    with pytest.raises(Refusal, match="until it is decided"):
        restart(floor, NO_SANTANDER)
    floor.ops("review keep V1")
    restart(floor, NO_SANTANDER)
    assert STOCK not in floor.state.listings


@pytest.mark.parametrize(
    "begin",
    [
        lambda alfa, beta: [alfa.report_trade("60@10000"), beta.answer_trade()],
        lambda alfa, beta: [alfa.ask("500@4.01", "XTEF", to="BETA"), beta.respond(), beta.reply("AI", {20020: "C"})],
    ],
    ids=["prearranged", "xrolling"],
)
@pytest.mark.parametrize("comp_id", ["ALFA1", "BETA1"])
def test_a_trader_stays_while_it_can_still_be_filled_off_the_book(open_floor, begin, comp_id):
    floor = open_floor(market=SMALL_MARKET)
    assert set(begin(floor["ALFA1"], floor["BETA1"])) == {"ok"}
    with pytest.raises(Refusal, match="pending in"):
        restart(floor, edit=without(comp_id))
    floor.ops("clock advance 12h")
    restart(floor, edit=without(comp_id))


def test_a_comp_id_that_changes_hands_cannot_have_the_old_reports_resent(open_floor):
    floor = open_floor(market=SMALL_MARKET)
    floor["ALFA1"].buy("1@10000")
    assert resendable(floor, "ALFADC")
    following = floor.machine.outbox("ALFADC").next_out
    restart(floor, edit=lambda c: replace(c, member="GAMA") if c.comp_id == "ALFADC" else replace(c, throttle_per_s=9))
    assert (resendable(floor, "ALFADC"), floor.machine.outbox("ALFADC").next_out) == ([], following)
    assert resendable(floor, "ALFA1")


def test_listed_strikes_cannot_be_given_second_symbols(open_floor):
    with pytest.raises(Refusal, match="symbol_unit"):
        restart(open_floor(market=SMALL_MARKET), SMALL_MARKET.replace("symbol_unit: 0.01", "symbol_unit: 0.001"))
