"""What belongs to one error, its reference price, and who may claim it. ALFA errs, and BETA is on the other side."""

import re

import pytest

from tests.engine.corrections.test_erroneous_trades import NO_RANGES, STOCK, corrections, err, news, uphold
from tests.floor import FUTURE, stop

MARCH, CALL = "FIBXH7", "CIBX10000F7"  # the call is worth 138.5


@pytest.fixture
def floor(open_floor):
    return open_floor(market=NO_RANGES)


def order_id(member, order):
    return member.reports(order)[0][37]


def lift(floor, size_at_price, symbol=FUTURE):
    floor["BETA1"].sell(size_at_price, symbol)
    order = floor["ALFA1"].buy(size_at_price, symbol)
    assert floor["ALFA1"].outcome(order) == "filled"
    return order_id(floor["ALFA1"], order)


def come_back(floor, price, symbol=FUTURE):
    product = floor.state.listings[symbol].code
    floor.ops(f"limit market {product} price 1000")
    floor.trade(price, symbol)
    floor.ops(f"limit market {product} price none")


def claim(floor, order, by="OPS"):
    return re.match(r"C\d+", floor[by].command(f"claim {order}"))[0]


def rows(floor, name):
    """Each trade's price, reference, limit and outcome."""
    return [" ".join(line.split()[3:7]) for line in floor.ops(f"preview {name}").splitlines()[1:]]


@pytest.mark.rule("E1")
@pytest.mark.rule("E4")
def test_one_claim_corrects_a_whole_run_and_the_others_follow_it(floor, alfa):
    floor.trade(9990)
    orders = [lift(floor, f"5@{price}") for price in (10080, 10160, 10240, 10320, 10320)]
    come_back(floor, 10010)
    first, last = claim(floor, orders[0], "ALFA1"), claim(floor, orders[-1], "ALFA1")
    expected = [f"{price} 10000 10200 stands" for price in (10080, 10160)]
    expected += [f"{price} 10000 10200 repriced" for price in (10240, 10320, 10320)]
    assert rows(floor, first) == rows(floor, last) == expected
    assert "mean of 9990 before (trade 1) and 10010 after (trade 7), for a run of 5" in floor.ops(f"preview {last}")
    floor.ops(f"claim-reference {last} 10050", f"uphold {last}", f"uphold {first}")
    assert (corrections(alfa), len(news(alfa, "ClaimUpheld"))) == (["G 5@10251"] * 2, 1)


@pytest.mark.rule("E1")
@pytest.mark.parametrize(("between", "reference"), [("nothing", 10000), ("a pause", 10040), ("a trade", 10030)])
def test_a_pause_or_a_normal_trade_ends_a_run(floor, between, reference):
    floor.trade(10000)
    lift(floor, "1@10080")
    floor.ops("clock advance 61s" if between == "a pause" else "clock advance 60s")
    if between == "a trade":
        floor.trade(10060)
    orders = [lift(floor, f"5@{price}") for price in (10160, 10250, 10340)]
    come_back(floor, 10000)
    assert rows(floor, claim(floor, orders[-1]))[-1].split()[1] == str(reference)


@pytest.mark.rule("E1")
def test_an_ordinary_trade_just_before_a_leap_is_the_market(floor):
    floor.trade(10000)
    lift(floor, "1@10020")
    order = err(floor, FUTURE, "5@10400")
    come_back(floor, 10000)
    assert rows(floor, claim(floor, order)) == ["10400 10010 10210 repriced"]


@pytest.mark.rule("E1")
@pytest.mark.rule("E2")
def test_an_amendment_is_judged_from_the_market_that_it_met(floor, alfa, beta):
    floor.trade(10020, MARCH)
    order = alfa.buy("6@10000", MARCH)
    beta.sell("1@10000", MARCH)
    floor.trade(10100, MARCH)
    floor.ops("reference FIBXF7 10300")
    beta.sell("5@10400", MARCH)
    alfa.amend(order, "6@10400")
    floor.ops("reference FIBXF7 10100")
    floor.trade(10100, MARCH)
    assert rows(floor, claim(floor, order_id(alfa, order), "ALFA1")) == [
        "10000 - - stands",
        "10400 10100 10302 repriced",
    ]


@pytest.mark.rule("E2")
@pytest.mark.parametrize(("after", "is_back"), [(10150, True), (10151, False), (9800, True), (9799, False)])
def test_the_price_must_be_back_nearer_to_where_it_was_than_to_the_error(floor, after, is_back):
    floor.trade(10000)
    name = claim(floor, err(floor, FUTURE, "5@10300"))
    come_back(floor, after)
    assert ("has not come back" in floor.ops(f"preview {name}")) != is_back


@pytest.mark.rule("E4")
@pytest.mark.parametrize(("claimant", "alfas"), [("ALFA1", ["G 5@10200"]), ("GAMA1", [])])
def test_the_stops_that_an_error_set_off_are_corrected_with_its_reference(floor, alfa, beta, gama, claimant, alfas):
    floor.trade(10000, MARCH)
    floor.ops("reference FIBXF7 10220")
    orders = {"GAMA1": gama.buy("2@10320", MARCH, stop(10250))}
    floor["SIMA1"].buy("1@10330", MARCH, stop(10310))  # set off by the first stop
    for offer in ("5@10300", "2@10310", "1@10330"):
        beta.sell(offer, MARCH)
    orders["ALFA1"] = alfa.buy("5@10300", MARCH)
    floor.ops("reference FIBXF7 10000")
    floor.trade(10000, MARCH)
    answer = floor.ops(f"uphold {claim(floor, order_id(floor[claimant], orders[claimant]), claimant)}")
    assert (corrections(alfa), corrections(gama)) == (alfas, ["G 2@10200"])
    assert corrections(floor["SIMA1"]) == ["G 1@10200"] * len(alfas)
    assert "the error set off stop order" in answer
    assert len(news(floor["SIMC1"], "ErroneousTrades")) == len(alfas)  # four members are involved


@pytest.mark.rule("E4")
def test_a_stop_that_a_later_move_sets_off_is_not_the_errors(floor, beta, gama):
    floor.trade(10000)
    order = err(floor, FUTURE, "5@10300")
    come_back(floor, 10000)
    gama.buy("5@10280", tags=stop(10250))
    beta.sell("5@10280")
    come_back(floor, 10250)
    floor.ops(f"uphold {claim(floor, order)}")
    assert (gama.executions(), corrections(gama)) == (["5@10280"], [])


@pytest.mark.rule("E2")
@pytest.mark.parametrize(
    ("symbol", "move", "price", "answer"),
    [
        (STOCK, "underlying TEF --price 4.2", "4.2", "NotAnError"),
        (STOCK, "underlying TEF --price 4.2", "4.21", "C1"),
        (CALL, "clock", "138", "NotAnError"),
        (CALL, "clock", "139", "C1"),
        (FUTURE, "underlying IBX --price 10090", "10090", "NotAnError"),
        (FUTURE, "reference FIBXF7 10200", "10200", "NotAnError"),
        (FUTURE, "reference FIBXF7 10201", "10201", "C1"),  # the index does not bear that base price out
    ],
)
def test_an_order_no_worse_than_the_theoretical_price_is_only_the_supervisors_to_claim(
    floor, alfa, symbol, move, price, answer
):
    floor.ops(move)
    order = lift(floor, f"5@{price}", symbol)
    floor.ops("underlying TEF --price 3.8", "underlying IBX --price 9500")
    assert alfa.command(f"claim {order}").startswith(answer)
    assert floor["OPS"].command(f"claim {order}").startswith("DuplicateId" if answer == "C1" else "C1")


@pytest.mark.rule("E2")
def test_an_order_in_the_opening_auction_is_compared_with_the_theoretical_price(open_floor):
    floor = open_floor("2027-01-04T08:45:00", NO_RANGES)
    floor.ops("reference FIBXF7 10100")  # the call is now worth 195, and its previous close is still 139
    order = floor["ALFA1"].buy("5@190", CALL)
    floor["BETA1"].sell("5@190", CALL)
    floor.ops("clock set 2027-01-04T09:01:00")
    assert floor["ALFA1"].command(f"claim {order_id(floor['ALFA1'], order)}").startswith("NotAnError")


@pytest.mark.rule("E2")
def test_each_trade_keeps_the_filter_of_its_time(floor):
    floor.ops("limit market FTEF price 2.5%")
    wide = claim(floor, lift(floor, "100@4.05", STOCK))
    floor.ops("limit market FTEF price none", "clock advance 2m")
    floor.restart()
    usual = claim(floor, lift(floor, "100@4.05", STOCK))
    floor.ops("limit market FTEF price 5%", f"claim-reference {wide} 4", f"claim-reference {usual} 4")
    assert rows(floor, wide) + rows(floor, usual) == ["4.05 4 4.1 stands", "4.05 4 4.05 stands"]
    assert "the price filter at the trade, 2.5%" in floor.ops(f"preview {wide}")


@pytest.mark.rule("E5")
@pytest.mark.parametrize(
    ("symbol", "price", "reference", "words", "is_corrected"),
    [
        ("XEURUSD", "1.1", "1.07822", "550 USD, or 500 EUR", True),  # the limit is 1.089
        ("XEURUSD", "1.1", "1.07823", "549.5 USD, or 499.54 EUR", False),
        ("XEURGBP", "0.85", "0.83317", "425 GBP, or 500 EUR", True),  # the limit is 0.8415
    ],
)
def test_the_minimum_is_in_euros_at_the_rate_of_the_trade(
    floor, alfa, beta, symbol, price, reference, words, is_corrected
):
    beta.sell(f"5@{price}", symbol)
    order = alfa.buy(f"5@{price}", symbol)
    floor.ops("clock advance 1s", f"underlying {symbol[1:]} --price 2", f"claim {order_id(alfa, order)}")
    assert words in floor.ops(f"claim-reference C1 {reference}")
    assert floor["OPS"].command("uphold C1").startswith("NothingToCorrect") != is_corrected


@pytest.mark.rule("E1")
@pytest.mark.parametrize(
    ("maker", "bid", "offer", "spread", "reference"),
    [
        ("GAMA1", 1, 205, None, None),  # a token bid
        ("GAMA1", 195, 205, None, 200),
        ("ALFA1", 195, 205, None, None),  # the claimant's own
        ("GAMA1", 130, 205, None, None),  # wide, and the theoretical price is inside it
        ("GAMA1", 180, 200, 10, 185),  # twice the makers' spread: as if it were 180 at 190
        ("GAMA1", 179, 200, 10, None),
    ],
)
def test_a_quote_counts_as_far_as_it_is_within_the_makers_spread(open_floor, maker, bid, offer, spread, reference):
    setting = f"    quote_spread: {spread}\n" if spread else ""
    floor = open_floor(market=NO_RANGES.replace("    hedge: FMIX\n", f"    hedge: FMIX\n{setting}"))
    floor[maker].buy(f"1@{bid}", CALL)
    found = rows(floor, claim(floor, lift(floor, f"5@{offer}", CALL)))[0].split()[1]
    assert float(found) == pytest.approx(reference or 138.5, abs=0.05)


@pytest.mark.rule("E1")
@pytest.mark.rule("E7")
def test_a_hedged_option_is_judged_at_its_hedges_price(floor, alfa):
    """With the share at 4.20 the call is worth 0.30, and at 4.00 only 0.18."""
    floor.ops("underlying TEF --price 4.2")
    symbol = alfa.define("+1 CTEFAM400H7, -50 TEF 4.2")[55]
    floor.ops("underlying TEF --price 4")
    name = claim(floor, lift(floor, "200@0.3", symbol))
    assert "with the hedge at 4.2" in floor.ops(f"preview {name}")
    assert (rows(floor, name)[0].split()[2:], news(floor["OPS"], "SuspectTrade")) == (["0.35", "stands"], [])


@pytest.mark.rule("E7")
def test_a_future_that_walks_away_from_its_index_raises_alerts(floor):
    supervisor = floor["OPS"]
    for price in (10100, 10200, 10290):
        floor.trade(price)
    assert [text.split(", ")[1] for text in news(supervisor, "SuspectTrade")] == ["1 FIBXF7 at 10290"]


@pytest.mark.rule("E2")
def test_a_prearranged_trade_at_a_market_price_is_only_the_supervisors_to_claim(floor, alfa):
    floor.prearrange("60@10050")
    order = alfa.received("8")[-1][37]
    assert alfa.command(f"claim {order}").startswith("NotAnError")
    uphold(floor, order, 9800)
    assert corrections(alfa) == ["G 60@9996"]


@pytest.mark.rule("E1")
@pytest.mark.parametrize(("size", "counts"), [(4, False), (5, True)])
def test_a_quote_for_under_a_twentieth_of_the_volume_is_a_token(floor, alfa, beta, gama, size, counts):
    gama.buy(f"{size}@50", "CIBX10100F7")
    gama.sell(f"{size}@51", "CIBX10100F7")
    beta.sell("100@141", "CIBX10000F7")
    floor.ops(f"claim {alfa.reports(alfa.buy('100@141', 'CIBX10000F7'))[0][37]}")
    assert ("by the firm quotes in 1 series" in floor.ops("preview C1")) == counts


@pytest.mark.rule("E2")
def test_a_trade_with_itself_does_not_bring_the_claimants_price_back(floor, alfa, beta):
    floor.trade(10020, "FIBXH7")
    floor.ops("reference FIBXF7 10200")
    beta.sell("10@10300", "FIBXH7")
    order = alfa.buy("10@10300", "FIBXH7")
    alfa.sell("1@10125", "FIBXH7")
    alfa.buy("1@10125", "FIBXH7")
    floor.ops(f"claim {alfa.reports(order)[0][37]}")
    assert "has not come back" in floor["OPS"].command("preview C1")
