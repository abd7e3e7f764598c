"""Prearranged trades. LIS is 55 Mini IBEX futures at 10000."""

import pytest

from tests.floor import SMALL_MARKET, code_of, parties


@pytest.fixture
def floor(open_floor):
    floor = open_floor(market=SMALL_MARKET)
    floor["GAMA1"].watch(types="2")
    return floor


@pytest.mark.rule("N1")
@pytest.mark.rule("N3")
def test_a_brokers_trade_needs_both_parties_and_the_supervisor_across_restarts(floor, alfa, beta, gama):
    broker = floor["HFTX1"]
    assert (broker.report_trade("60@10001"), broker.answer_trade()) == ("ok", "NotAllowed")
    for party in (alfa, beta):
        floor.restart()
        assert floor["OPS"].command(f"approve {broker.last_deal()}").split()[0].endswith(":")
        assert party.answer_trade() == "ok"
    floor.restart()
    assert (len(alfa.trades(pending=True)), alfa.executions(), gama.tape()) == (1, [], [])
    floor.ops(f"approve {broker.last_deal()}")
    floor.restart()
    assert alfa.executions() == beta.executions() == ["60@10001"]
    assert (gama.tape(), gama.statistics()["volume"], gama.statistics().get("last")) == (["60@10001 H"], "60", None)
    assert ([trade[32] for trade in beta.trades()], beta.trades(pending=True)) == (["60"], [])


@pytest.mark.rule("N1")
def test_every_other_ending_leaves_no_trade(floor, alfa, beta, gama):
    for ending, act in {
        "Declined": lambda: beta.answer_trade("decline"),
        "Withdrawn": lambda: alfa.answer_trade("withdraw"),
        "Refused": lambda: floor.ops(f"refuse {alfa.last_deal()}"),
        "Lapsed": lambda: floor.ops("clock set 2027-01-04T20:15:00"),
    }.items():
        assert (alfa.report_trade("60@10001"), beta.answer_trade("withdraw")) == ("ok", "NotAllowed")
        floor.restart()
        act()
        assert [code_of(party.received("AE")[-1]) for party in (alfa, beta)] == [ending] * 2
        assert beta.answer_trade() == "UnknownId"
    assert (gama.tape(), alfa.report_trade("60@10001")) == ([], "MarketClosed")


@pytest.mark.rule("N1")
def test_it_needs_a_market_price_and_lis_if_liquid(alfa):
    for terms, symbol, expected in [
        ("55@10000", "FMIXF7", "ok"),
        ("54@10000", "FMIXF7", "BelowLis"),
        ("60@10100", "FIBXF7", "ok"),
        ("60@10101", "FIBXF7", "MarketPrice"),
        ("60@9899", "FIBXF7", "MarketPrice"),
        ("1@650", "FIBBF7", "ok"),
        ("9000@4", "XTEF", "BadTrade"),
    ]:
        assert alfa.report_trade(terms, symbol) == expected, terms


@pytest.mark.rule("N1")
def test_the_automatic_check_replaces_the_supervisor(open_floor):
    floor = open_floor(market=SMALL_MARKET + "supervision: {accept_prearranged: true}\n")
    alfa, beta = floor["ALFA1"], floor["BETA1"]
    assert (alfa.report_trade("60@10000"), beta.answer_trade(), alfa.executions()) == ("ok", "ok", ["60@10000"])


@pytest.mark.rule("N2")
def test_a_strategy_needs_every_leg_above_lis_or_one_if_illiquid(open_floor):
    alfa = open_floor()["ALFA1"]
    for leg_text, terms, expected in [
        ("+1 CTEFEU390H7, -2 CTEFEU400H7", "65@-0.1", "ok"),
        ("+1 CTEFEU390H7, -2 CTEFEU400H7", "40@-0.1", "BelowLis"),
        ("+1 CTEFEU390Z7, -2 CTEFEU400Z7", "40@-0.3", "ok"),
        ("+1 CTEFEU390H7, -2 CTEFEU400H7, +30 TEF 4", "40@-0.1", "ok"),
        ("+1 CTEFEU390H7, -2 CTEFEU400H7, +30 TEF 4", "31@-0.1", "BelowLis"),
    ]:
        symbol = alfa.define(leg_text, {20023: "Y"})[55]
        assert alfa.report_trade(terms, symbol, buyer="", buyer_tags=parties("BOLSA", 30)) == expected, leg_text


@pytest.mark.rule("P2")
def test_a_pending_trade_stays_out_of_a_killed_members_reach(floor, alfa, beta):
    alfa.report_trade("60@10000")
    floor.ops("kill BETA")
    assert [beta.answer_trade(), beta.answer_trade("decline"), beta.report_trade("60@10000")] == ["Killed"] * 3
    floor.ops("reinstate BETA")
    assert beta.answer_trade() == "ok"


@pytest.mark.rule("F8")
def test_the_clearers_limit_refuses_prearranged_and_rfq_trades_and_tells_the_clearing_house(floor, alfa, beta, gama):
    clearing = floor["CLEARING"]
    alfa.command("limit clearer BETA FIBX off-book 60")
    assert alfa.report_trade("61@10000") == "OffBookFilter"
    assert [gama.ask("61"), beta.respond("61@10000"), gama.go_firm()] == ["ok"] * 3
    assert gama.accept(gama.received("S")[-1]) == "OffBookFilter"
    assert [repr(news).count("OffBookFilter: 61") for news in clearing.received("B")] == [1, 1]
    floor.prearrange("60@10000")
    assert [trade[32] for trade in clearing.received("AE")] == ["60"]
    assert gama.tape() == ["60@10000 H"]


@pytest.mark.rule("N1")
@pytest.mark.parametrize(("right", "wrong"), [({31: 10000}, {31: 10001}), ({32: 60}, {32: 61})])
def test_a_confirmation_may_repeat_the_price_or_the_quantity_alone(alfa, beta, right, wrong):
    assert alfa.report_trade("60@10000") == "ok"
    assert (beta.answer_trade(tags=wrong), beta.answer_trade(tags=right)) == ("BadTrade", "ok")


@pytest.mark.rule("N3")
def test_a_private_strategy_is_unknown_in_a_trade_that_its_creator_has_no_part_in(floor, alfa, beta, gama):
    symbol = alfa.define("+1 CIBX10000F7, -1 CIBX10100F7", {20023: "Y"})[55]
    assert gama.report_trade("50@45", symbol, buyer="GAMA", seller="BETA") == "UnknownSymbol"
    assert beta.report_trade("50@45", symbol) == "ok"


@pytest.mark.rule("N3")
@pytest.mark.parametrize("guess", ["CIBX10000F7", "PIBX10000F7"])
def test_a_private_strategys_legs_cannot_be_guessed(alfa, gama, guess):
    symbol = alfa.define("+1 CIBX10000F7, -1 CIBX10100F7", {20023: "Y"})[55]
    order = {11: "o", 55: symbol, 54: 1, 555: 1, 600: guess, 38: 1, 40: 2, 44: 45}
    assert gama.send("AB", order)[-1].text.startswith("NoBook")


@pytest.mark.rule("N1")
def test_a_member_on_both_sides_gives_each_its_own_account(floor, alfa, gama):
    gama.report_trade("60@10000", seller="ALFA")
    alfa.send("AE", [(571, "t"), (856, 2), (818, gama.last_deal()), (552, 2), (54, 2), (1, "B"), (54, 1), (1, "A")])
    floor.ops(f"approve {gama.last_deal()}")
    assert {fill[54]: fill[1] for fill in alfa.received("8")} == {"1": "A", "2": "B"}


@pytest.mark.rule("N1")
def test_a_product_can_have_a_finer_tick_off_its_book(open_floor):
    floor = open_floor(market=SMALL_MARKET.replace("    close_step: 10\n", "    prearranged_tick: 0.5\n"))
    alfa = floor["ALFA1"]
    assert (alfa.attempt("1@10000.5"), alfa.report_trade("60@10000.25")) == ("rejected BadPrice", "BadPrice")
    floor.prearrange("60@10000.5")
    assert alfa.executions() == ["60@10000.5"]


@pytest.mark.rule("P2")
def test_the_automatic_check_leaves_a_killed_members_trade_to_the_supervisor(open_floor):
    floor = open_floor(market=SMALL_MARKET + "supervision: {accept_prearranged: true}\n")
    floor["ALFA1"].report_trade("60@10000")
    floor.ops("kill ALFA")
    assert floor["BETA1"].answer_trade() == "ok"
    assert (floor["BETA1"].executions(), floor["OPS"].received("B")[-1][148]) == ([], "ApprovalNeeded")
