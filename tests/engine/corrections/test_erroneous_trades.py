"""Claims. ALFA makes the error and BETA is the innocent side, unless a test says otherwise."""

import re

import pytest

from tests.floor import DEFER, FUTURE, SMALL_MARKET, code_of

# With no volatility ranges, an order can sweep a book.
NO_RANGES = re.sub(r" +volatility_ranges:.*\n", "", SMALL_MARKET)
STOCK = "FTEFF7"


@pytest.fixture
def floor(open_floor):
    floor = open_floor(market=NO_RANGES)
    floor.member("OPS").log_on()
    return floor


def err(floor, symbol, *offers, buyer="ALFA1", sellers=("BETA1",)):
    """Bid while the price filter is wide, have these offers meet the bid once it is not, and return the OrderID."""
    product = floor.state.listings[symbol].product.code
    size = sum(int(offer.partition("@")[0]) for offer in offers)
    floor.ops(f"limit market {product} price 1000")
    order = floor[buyer].buy(f"{size}@{offers[-1].partition('@')[2]}", symbol)
    floor.ops(f"limit market {product} price none")
    for index, offer in enumerate(offers):
        floor[sellers[index % len(sellers)]].sell(offer, symbol)
    assert floor[buyer].outcome(order) == "filled"
    return floor[buyer].reports(order)[0][37]


def uphold(floor, order, reference, options=""):
    claim = floor.ops(f"claim {order}").partition(",")[0]
    return floor.ops(f"claim-reference {claim} {reference}", f"uphold {claim} {options}")


def corrections(member):
    return [f"{m[150]} {m[32]}@{m[31]}" for m in member.received("8") if m.text.startswith("Trade")]


def cleared(floor):
    return [f"{m.text.split()[0]} {m[55]} {m[32]}@{m[31]}" for m in floor["CLEARING"].received("AE")]


def news(member, code):
    return [message.text for message in member.received("B") if message[148] == code]


@pytest.mark.rule("E1")
@pytest.mark.rule("E3")
@pytest.mark.rule("E4")
@pytest.mark.rule("E6")
def test_ibex_trades_beyond_the_limit_are_repriced_and_everyone_concerned_is_told(floor, alfa, beta, gama):
    copy, _ = floor["ALFADC"], floor["CLEARING"]
    floor.trade(9990)
    first = err(floor, FUTURE, "1@10150")
    order = err(floor, FUTURE, "5@10400")
    assert alfa.command(f"claim {first}").startswith("NotAnError")
    assert alfa.command(f"claim {order}").startswith("C1,")
    assert "has not come back" in floor["OPS"].command("uphold C1")
    floor.ops("limit market FIBX price 1000")
    floor.trade(10250)
    floor.trade(10010)
    gama.watch(types="2")
    assert re.findall("stands|repriced", floor.ops("preview C1")) == ["stands", "repriced"]
    assert corrections(alfa) == []
    floor.ops("uphold C1")
    assert corrections(alfa) == corrections(beta) == corrections(copy) == ["G 5@10200"]
    fill, correction = beta.received("8")[-2:]
    assert (correction[19], correction[14], correction[39]) == (fill[17], "5", "2")
    assert cleared(floor) == ["X FIBXF7 5@10400", "W FIBXF7 5@10200"]
    assert [side[448] for side in floor["CLEARING"].received("AE")[0].group(552)] == ["BETA", "ALFA"]
    assert gama.tape() == ["5@10400 X CANC", "5@10200 W AMND"]
    assert [gama.statistics()[name] for name in ("high", "last", "volume")] == ["10250", "10010", "9"]
    assert not any("ALFA" in report.values() for report in beta.trades())
    assert code_of(alfa.send("UA", {11: "again", 58: "uphold C1"})[-1]) == "NotAllowed"


@pytest.mark.rule("E6")
@pytest.mark.parametrize(("sellers", "is_public"), [("BETA1 SIMA1", False), ("BETA1 SIMA1 SIMB1", True)])
def test_the_market_is_told_when_over_three_members_are_involved(floor, beta, gama, sellers, is_public):
    uphold(floor, err(floor, FUTURE, *["1@10300"] * 3, sellers=sellers.split()), 10000)
    told = ["ErroneousTrades: in FIBXF7 the reference price was 10000 and the limit price 10200"]
    assert (news(beta, "ErroneousTrades"), news(gama, "ErroneousTrades")) == (told, told * is_public)


@pytest.mark.rule("E4")
@pytest.mark.parametrize(
    ("step", "restored"),
    [("restore 1", True), ("forgo 1", False), ("clock advance 30m", True), ("clock advance 1799s", False)],
)
def test_the_innocent_side_has_thirty_minutes_to_choose(floor, alfa, beta, gama, step, restored):
    uphold(floor, err(floor, STOCK, "50@4.3"), 4)
    assert (len(news(beta, "Choice")), news(alfa, "Choice"), gama.statistics(STOCK).get("last")) == (1, [], None)
    assert alfa.command("forgo 1").startswith("UnknownId")
    floor.restart()
    floor["OPS" if "clock" in step else "BETA1"].command(step)
    assert corrections(alfa) == corrections(beta) == ["H 50@4.3"] + ["F 50@4.05"] * restored
    floor.ops("forgo 1" if "1799" in step else "clock", "clock set 2027-01-04T18:00:00")
    assert gama.statistics(STOCK).get("interest", "0") == ("50" if restored else "0")
    assert beta.command("restore 1").startswith("UnknownId")


@pytest.mark.rule("E4")
@pytest.mark.rule("E6")
@pytest.mark.parametrize(
    ("day", "symbol", "offer", "reference", "restored"),
    [
        (4, STOCK, "50@4.3", "4", "F 50@4.05"),
        (15, STOCK, "50@4.3", "4", "F 50@4.05"),  # its last day
        (15, "STEFF7G7", "50@0.3", "0", "F 50@0.1"),
    ],
)
def test_a_choice_runs_across_midnight(floor, alfa, beta, gama, day, symbol, offer, reference, restored):
    floor.ops(f"clock set 2027-01-{day:02}T10:00:00")
    gama.watch(symbol)
    order = err(floor, symbol, offer)
    floor.ops(f"clock set 2027-01-{day:02}T23:50:00")
    uphold(floor, order, reference)
    floor.ops("clock advance 15m")
    floor.restart()
    floor.ops("clock advance 15m")
    assert corrections(alfa)[-1] == corrections(beta)[-1] == restored
    assert not any("ALFA" in report.values() for report in beta.trades())
    assert floor["OPS"].command("review open 1 99 test").startswith("V")
    floor.ops(f"clock set 2027-01-{day + 3:02}T18:00:00")
    held = gama.statistics(STOCK if day == 4 else "FTEFG7")
    assert (held.get("interest", "0"), held.get("volume", "0")) == ("0" if (day, symbol) == (15, STOCK) else "50", "0")


@pytest.mark.rule("E5")
@pytest.mark.parametrize(
    ("price", "options", "done"), [(10250, "", True), (10249, "", False), (10201, "--waive", True)]
)
def test_the_difference_must_reach_500_euros(floor, alfa, price, options, done):
    floor.ops(f"claim {err(floor, FUTURE, f'1@{price}')}", "claim-reference C1 10000")
    assert floor["OPS"].command(f"uphold C1 {options}").startswith("NothingToCorrect") != done
    assert corrections(alfa) == ["G 1@10200"] * done


@pytest.mark.rule("E2")
@pytest.mark.rule("E5")
def test_who_may_claim_and_until_when(floor, alfa, beta, gama):
    order = err(floor, STOCK, "50@4.3")
    resting = beta.received("8")[0][37]
    attempts = [(gama, order), (floor["ALFADC"], order), (alfa, 0), (alfa, "R9"), (beta, resting)]
    assert [who.command(f"claim {what}").partition(":")[0] for who, what in attempts] == [
        "UnknownOrder", "UnknownOrder", "UnknownOrder", "UnknownId", "NotAnError",
    ]  # fmt: skip
    floor.ops("clock set 2027-01-04T17:35:00")
    assert alfa.command(f"claim {order}").startswith("TooLate")
    floor.ops(f"claim {order}", f"claim {resting}", "dismiss C2")
    assert floor["OPS"].command(f"claim {order}").startswith("DuplicateId")
    assert "C1" in floor.ops("claims")
    floor.ops("clock advance 7h")
    assert (len(news(beta, "ClaimDismissed")), "C1" in floor.ops("claims")) == (1, True)
    assert [who.command(f"claim {order}").partition(":")[0] for who in (alfa, gama)] == ["TooLate", "UnknownOrder"]


@pytest.mark.rule("E4")
def test_a_time_spread_is_repriced_whole_and_its_far_leg_takes_the_difference(floor, alfa):
    floor.member("CLEARING").log_on()
    uphold(floor, err(floor, "SIBXF7G7", "5@60"), 10)
    assert cleared(floor)[3:] == ["W SIBXF7G7 5@30", "W FIBXF7 5@10000", "W FIBXG7 5@10030"]
    assert [leg[637] for leg in alfa.received("8")[-1].group(555)] == ["10000", "10030"]


@pytest.mark.rule("E4")
def test_an_implied_time_spread_is_cancelled_and_restored_with_both_outright_orders(floor, alfa, beta, gama):
    floor.ops("limit market STEF price 1")
    order = alfa.reports(alfa.buy("50@0.3", "STEFF7G7"))[-1][37]
    floor.ops("limit market STEF price none")
    gama.buy("50@4", STOCK)
    beta.sell("50@4.3", "FTEFG7")
    uphold(floor, order, 0)
    assert beta.command("restore 1") == "restored 1"
    assert [corrections(member) for member in (alfa, beta, gama)] == [
        ["H 50@0.3", "F 50@0.1"], ["H 50@4.3", "F 50@4.1"], ["H 50@4", "F 50@4"],
    ]  # fmt: skip


@pytest.mark.rule("E2")
def test_a_strategy_is_judged_leg_by_leg_and_a_waiting_leg_goes_with_its_package(floor, alfa, beta):
    symbol = alfa.define("+1 CIBX10000G7, -1 CIBX10100G7")[55]
    claim = floor.ops(f"claim {err(floor, symbol, '20@250')}").partition(",")[0]
    bought, sold = (int(leg[637]) for leg in alfa.received("8")[-1].group(555))
    assert floor["OPS"].command(f"claim-reference {claim} 100").startswith("BadCommand")
    floor.ops(f"claim-reference {claim} {sold} CIBX10100G7", f"claim-reference {claim} 250 CIBX10000G7")
    floor.ops(f"uphold {claim}")
    assert (corrections(beta), beta.received("8")[-1][55]) == ([f"H 20@{bought}"], "CIBX10000G7")
    floor.ops("review open 1 1 a fault", "review cancel 1", "clock advance 30m")
    assert corrections(beta) == [f"H 20@{bought}", "H 20@250"]


@pytest.mark.rule("E1")
def test_an_options_reference_follows_the_firm_prices_nearby(floor, gama):
    def reference(order):
        claim = floor.ops(f"claim {order}").partition(",")[0]
        return float(floor.ops(f"preview {claim}").splitlines()[-1].split()[4])

    model = reference(err(floor, "CIBX10000G7", "1@600"))
    floor.ops("clock advance 2m")
    gama.buy("1@290", "CIBX10100G7")
    gama.sell("1@310", "CIBX10100G7")
    order = err(floor, "CIBX10000G7", "1@600")
    gama.send("q", {11: "all", 530: 7})
    assert model + 30 < reference(order) < 360


@pytest.mark.rule("E6")
def test_a_deferred_trade_and_its_corrections_stay_secret_together(floor, alfa, gama):
    gama.watch(types="2")
    floor.prearrange("60@10050", tags=DEFER)
    uphold(floor, alfa.received("8")[-1][37], 9800)
    assert (corrections(alfa), gama.tape(), gama.statistics().get("volume", "0")) == (["G 60@9996"], [], "0")
    floor.ops("clock set 2027-01-04T21:00:00")
    assert gama.statistics()["volume"] == "60"
    floor.ops("clock set 2027-01-06T19:00:00")
    assert gama.tape() == ["60@10050 H LRGS", "60@10050 X CANC LRGS", "60@9996 W AMND LRGS"]


@pytest.mark.rule("E6")
def test_the_closing_price_follows_a_correction_after_the_close(floor, gama):
    floor.ops("clock set 2027-01-04T17:29:10")
    floor.trade(10000)
    order = err(floor, FUTURE, "1@10400")
    floor.ops("clock set 2027-01-04T20:30:00")
    assert (gama.statistics()["close"], gama.statistics("FIBXG7")["close"]) == ("10200", "10410")
    uphold(floor, order, 10000)
    assert [gama.statistics()[name] for name in ("close", "high", "interest")] == ["10100", "10200", "2"]
    assert gama.statistics("FIBXG7")["close"] == "10210"


@pytest.mark.rule("E6")
@pytest.mark.rule("P6")
def test_the_position_limit_counts_a_repriced_trade_once_and_a_cancelled_one_never(floor):
    order = err(floor, FUTURE, "5@10300", buyer="HFTX1")
    before = floor.iftl()
    uphold(floor, order, 10000)
    assert floor.iftl() == before != (0, 0)
    floor.ops("review open 1 3 a fault", "review cancel 3")
    assert floor.iftl() == (0, 0)


@pytest.mark.rule("E7")
@pytest.mark.parametrize(
    ("symbol", "price", "move", "alerts"),
    [
        (FUTURE, 10000, "underlying IBX --price 9804", 0),
        (FUTURE, 10000, "underlying IBX --price 9803", 1),
        (FUTURE, 10000, "reference FIBXF7 9700", 0),
        ("FIBXH7", 10000, "underlying IBX --price 9803 --rate 5%", 0),  # 74 days' interest is 99 points
        ("FIBXH7", 10000, "dividend IBX 2027-02-01 250", 1),
        (FUTURE, 10000, "dividend IBX 2027-02-01 250", 0),
        (STOCK, 4, "underlying TEF --price 3.96", 0),
        (STOCK, 4, "underlying TEF --price 3.9", 1),
        ("CIBX10000G7", 300, "reference FIBXF7 9800", 1),
    ],
)
def test_only_the_supervisor_is_alerted_to_a_suspect_trade(floor, alfa, beta, symbol, price, move, alerts):
    order = alfa.buy(f"1@{price}", symbol)
    floor.ops(move)
    beta.sell(f"1@{price}", symbol)
    assert alfa.outcome(order) == "filled"
    assert (len(news(floor["OPS"], "SuspectTrade")), news(alfa, "SuspectTrade")) == (alerts, [])
