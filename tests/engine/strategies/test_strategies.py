"""Strategies: the 30 types, their books, and the prices of their legs."""

import random
import re
from decimal import Decimal

import pytest

from tests.floor import FOK, SMALL_MARKET, legs, verdict

C, P = "CTEFAM{}H7".format, "PTEFAM{}H7".format
# A type, the signs of its hedges (a dot for none), its legs, and its description after `E`.
SHAPES = [
    ("BUL", ".-", f"+1 {C(390)}, -1 {C(410)}", "TEF BUL AM MAR27 +C3.90 -C4.10"),
    ("BER", ".+", f"+1 {P(410)}, -1 {P(390)}", "TEF BER AM MAR27 +P4.10 -P3.90"),
    ("STD", ".+-", f"+1 {C(400)}, +1 {P(400)}", "TEF STD AM MAR27 +C4.00 +P4.00"),
    ("STG", ".+-", f"+1 {P(390)}, +1 {C(410)}", "TEF STG AM MAR27 +P3.90 +C4.10"),
    ("BLT", ".+-", f"-1 CTEFAM400G7, +1 {C(400)}", "TEF BLT AM FEB27 -C4.00 MAR27 +C4.00"),
    ("BRT", ".+-", f"-1 PTEFAM400G7, +1 {P(400)}", "TEF BRT AM FEB27 -P4.00 MAR27 +P4.00"),
    ("RBUL", ".+-", f"+1 {C(390)}, -2 {C(400)}", "TEF RBUL AM MAR27 +C3.90 -2C4.00"),
    ("RBER", ".+-", "+1 PTEFEU410H7, -2 PTEFEU400H7", "TEF RBER EU MAR27 +P4.10 -2P4.00"),
    ("RSK", ".-", "-1 PTEFEU390H7, +1 CTEFEU410H7", "TEF RSK EU MAR27 -P3.90 +C4.10"),
    ("SYNTHETIC", ".-", "+1 CTEFEU400H7, -1 PTEFEU400H7", "TEF SYNT EU MAR27 +C4.00 -P4.00"),
]
ROWS = [
    (code, text, words)
    if sign == "."
    else (f"{code}{sign}U", f"{text}, {sign}30 TEF 4.01", f"{words} vs {sign}30@4.01")
    for code, signs, text, words in SHAPES
    for sign in signs
] + [
    ("CALL-U", "+1 CIBX10100G7, -0.25 FMIXG7 10010", "IBX CALL FEB27 +C10100 vs -25@10010"),
    ("PUT+U", "+1 PIBX9900G7, +0.05 FMIXG7 10010", "IBX PUT FEB27 +P9900 vs +5@10010"),
    ("FUT-U", "+1 FTEFH7, -100 TEF 4.01", "TEF FUT MAR27 vs -100@4.01"),
    ("ROLL", "-1 FTEFG7, +1 FTEFH7", "TEF ROLL FUT FEB27 -1 FUT MAR27 +1"),
]
SPREAD = "+1 CIBX10000F7, -1 CIBX10100F7"


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


def base_price(floor, symbol, tick):
    header, row = (line.split() for line in floor.ops(f"contracts {symbol}").splitlines()[:2])
    return Decimal(row[header.index("base")]).quantize(tick)


def trade_and_check_legs(floor, symbol, leg_text, size, price, tick):
    floor["BETA1"].sell(f"{size}@{price}", symbol)
    order = floor["ALFA1"].buy(f"{size}@{price}", symbol)
    fill = floor["ALFA1"].reports(order)[-1]
    assert (fill[150], fill.get(32), Decimal(fill.get(31, 0))) == ("F", str(size), price), fill
    prices, net = {leg[600]: Decimal(leg[637]) for leg in fill.group(555)}, 0
    for ratio, leg, *hedge_price in map(str.split, leg_text.split(",")):
        leg_price = prices.pop(leg)
        assert leg_price >= 0 and leg_price % tick == 0, fill
        assert hedge_price in ([], [str(leg_price)])
        net += 0 if hedge_price else int(ratio) * leg_price
    assert (net, prices) == (price, {}), fill


@pytest.mark.rule("S1")
@pytest.mark.rule("S4")
@pytest.mark.rule("S5")
def test_each_of_the_30_types_is_created_described_and_traded(floor, alfa, beta):
    symbols = set()
    for code, leg_text, words in ROWS:
        made = alfa.define(leg_text, {762: code})
        assert (made[323], re.sub(" ?@ ?", "@", made.get(107, ""))) == ("1", f"E {words}"), made
        assert beta.received("6")[-1][55] == made[55]
        assert beta.define(",".join(reversed(leg_text.split(","))))[55] == made[55]
        symbols.add(made[55])
        tick = Decimal(1 if "IBX" in words else "0.01")
        trade_and_check_legs(floor, made[55], leg_text, 20, base_price(floor, made[55], tick), tick)
    assert len(symbols) == len({row[0] for row in ROWS}) == 30


@pytest.mark.rule("S4")
def test_leg_prices_add_up_are_on_the_tick_and_are_never_negative(open_floor):
    floor, chance, tick = open_floor(), random.Random(5), Decimal("0.01")
    for _ in range(60):
        low, high = sorted(chance.sample(range(360, 441, 10), 2))
        month = chance.choice("FGHZ")
        call, put = (f"{right}TEFEU{{}}{month}7".format for right in "CP")
        shapes = [(call(low), -1, call(high)), (call(low), -2, call(high)), (put(high), -2, put(low))]
        bought, ratio, other = chance.choice([*shapes, (put(low), 1, call(high)), (call(high), -1, put(low))])
        leg_text = f"+1 {bought}, {ratio:+} {other}"
        symbol = floor["ALFA1"].define(leg_text)[55]
        for step in chance.sample(range(-19, 20), 4):
            price = base_price(floor, symbol, tick) + step * tick
            trade_and_check_legs(floor, symbol, leg_text, 3, max(price, tick) if ratio > 0 else price, tick)


@pytest.mark.rule("S1")
def test_legs_that_fit_no_type_are_refused(alfa):
    for code, leg_text in [
        ("BER", SPREAD),
        ("BUL", "-1 CIBX10000F7, +1 CIBX10100F7"),
        (None, "+1 CIBX10000W2F7, -1 CIBX10100W2F7"),
        (None, "+1 CIBX10000F7, -3 CIBX10100F7"),
        (None, "+1 CIBX10000F7, -1 CIBX10100G7"),
        (None, "+1 CTEFAM390H7, -1 CTEFEU410H7"),
        (None, "+1 CIBX10000F7"),
        (None, "+1 CIBX10000F7, -0.5 FIBXF7 10000"),
        (None, f"+1 {C(390)}, -1 {C(410)}, +30 TEF 4"),
    ]:
        assert verdict([alfa.define(leg_text, {762: code})]) == "BadStrategy", leg_text
    assert alfa.indications() == []


@pytest.mark.rule("S2")
def test_a_far_price_waits_for_the_supervisor(floor, alfa, beta):
    made = alfa.define(SPREAD, {38: 5, 44: 400})
    floor.restart()
    assert (made[323], beta.indications()) == ("2", [])
    assert beta.attempt("1@40", made[55]) == "rejected ApprovalNeeded"
    floor.ops(f"approve {made[55]}")
    assert (len(beta.indications()), beta.attempt("1@40", made[55])) == (1, "open")


@pytest.mark.rule("S3")
@pytest.mark.rule("S4")
def test_the_book_is_independent_goes_by_price_and_time_and_ends_at_the_close(floor, alfa, beta, gama):
    symbol = alfa.define(SPREAD)[55]
    for order in ("1@0", "2@-1", "3@0"):
        beta.buy(order, symbol)
    assert alfa.outcome(alfa.sell("7@-1", symbol, FOK)).startswith("cancelled")
    alfa.send("AB", [(11, "m"), (54, 2), *legs(SPREAD), (38, 4), (40, 2), (44, -1)])
    assert alfa.fills("m") == "1@0 3@0"
    assert (gama.book(symbol), gama.book("CIBX10000F7")) == (("2@-1", ""), ("", ""))
    statistics = gama.statistics("CIBX10000F7")
    assert (statistics["volume"], statistics.get("last")) == ("4", None)
    floor.ops("halt CIBX10100F7")
    assert alfa.attempt("1@40", symbol).startswith("rejected")
    floor.ops("clock set 2027-01-05T10:00:00")
    assert beta.received("8")[-1][39] in "4C"
    assert alfa.attempt("1@40", symbol) == "rejected UnknownSymbol"


@pytest.mark.rule("S5")
def test_orders_come_in_lots_and_shares_name_the_cash_broker(floor, alfa, beta, gama):
    made = alfa.define("+1 CIBX10000F7, -0.05 FMIXF7 10000")
    assert (made[561], alfa.attempt("30@170", made[55])) == ("20", "rejected BadQuantity")
    beta.sell("40@170", made[55])
    assert (alfa.attempt("40@170", made[55]), gama.statistics("FMIXF7")["volume"]) == ("filled", "2")
    symbol = alfa.define("+1 FTEFH7, -100 TEF 4")[55]
    beta.sell("1@4", symbol)
    gama.buy("1@4", symbol)
    for member, broker in ((beta, "ALFA"), (gama, "GAMA")):
        assert (broker, "30") in [(party[448], party[452]) for party in member.received("8")[-1].group(453)]


@pytest.mark.rule("S6")
def test_a_strategy_is_for_the_book_or_for_prearranged_trades(alfa):
    public, private = alfa.define(SPREAD)[55], alfa.define(SPREAD, {20023: "Y"})[55]
    assert [alfa.attempt("5@45", symbol) for symbol in (public, private)] == ["open", "rejected NoBook"]
    assert [alfa.report_trade("5@45", symbol) for symbol in (public, private)] == ["BadTrade", "ok"]
    assert [alfa.ask("5", symbol) == "ok" for symbol in (public, private)] == [True, False]


@pytest.mark.rule("P2")
def test_a_kill_empties_strategy_books_and_stops_creation(floor, alfa):
    order = alfa.buy("1@40", alfa.define(SPREAD)[55])
    floor.ops("kill ALFA")
    assert alfa.outcome(order).startswith("cancelled")
    assert verdict([alfa.define(ROWS[0][1])]) == "Killed"
