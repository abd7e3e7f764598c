"""Time spreads: their own books, their legs, and implied prices."""

import random
from decimal import Decimal

import pytest

from tests.engine.controls.test_volatility import NARROW_STOCK_RANGE
from tests.engine.day.test_auctions import phases
from tests.floor import EXAMPLE, FOK, IOC, SMALL_MARKET

pytestmark = pytest.mark.rule("A13")

NEAR, FAR, SPREAD = "FTEFF7", "FTEFG7", "STEFF7G7"
# Three orders that fill each other, as (symbol, side, price). Any two imply the third's counterpart.
TRIANGLE = [(SPREAD, 1, "0.02"), (NEAR, 1, "4.01"), (FAR, 2, "4.03")]


def legs(member, order):
    (report,) = (report for report in member.reports(order) if report[150] == "F")
    assert report[442] == "3"
    return {leg[600]: (leg[624], leg[687], Decimal(leg[637])) for leg in report.group(555)}


@pytest.mark.parametrize("price", ["12.5", "0", "-3"])
@pytest.mark.parametrize("buyer_buys", ["far", "near"])
def test_a_spread_trade_registers_both_legs_without_moving_their_last_price(open_floor, price, buyer_buys):
    market = EXAMPLE.replace("family: time_spread", f"family: time_spread\n    buyer_buys: {buyer_buys}")
    floor = open_floor(market=market.replace("price_filter: 20", "price_filter: 50"))
    alfa, beta = floor["ALFA1"], floor["BETA1"]
    bought, sold = ("FIBXG7", "FIBXF7")[:: 1 if buyer_buys == "far" else -1]
    bid, offer = alfa.buy(f"3@{price}", "SIBXF7G7"), beta.sell(f"3@{price}", "SIBXF7G7")
    buyer, seller = legs(alfa, bid), legs(beta, offer)
    assert [who[leg][:2] for who in (buyer, seller) for leg in (bought, sold)] == [(side, "3") for side in "1221"]
    assert buyer[bought][2] - buyer[sold][2] == seller[bought][2] - seller[sold][2] == Decimal(price)
    assert sorted(line[-1] for line in floor.story("^trade")) == list("RSS")
    assert [(alfa.statistics(leg)["volume"], alfa.statistics(leg).get("last")) for leg in buyer] == [("3", None)] * 2
    assert alfa.statistics("SIBXF7G7")["last"] == price


def test_ibex_spreads_have_no_implied_prices(alfa):
    alfa.sell("1@10000")
    alfa.buy("1@10010", "FIBXG7")
    assert alfa.book("SIBXF7G7") == ("", "")
    assert alfa.fills(alfa.sell("1@10", "SIBXF7G7")) == ""


@pytest.mark.parametrize("is_mirrored", [False, True])
@pytest.mark.parametrize("last", range(3))
def test_any_two_books_imply_a_price_in_the_third(floor, alfa, beta, last, is_mirrored):
    triangle = [(symbol, 3 - side if is_mirrored else side, price) for symbol, side, price in TRIANGLE]
    symbol, side, price = triangle.pop(last)
    resting = [
        alfa.order(way, f"{size}@{at}", name, {}) for size, (name, way, at) in zip((3, 5), triangle, strict=True)
    ]
    assert beta.book(symbol) == (("", f"3@{price}") if side == 1 else (f"3@{price}", ""))
    assert beta.outcome(beta.order(side, f"4@{price}", symbol, FOK)) == "cancelled Fok"
    assert beta.fills(beta.order(side, f"4@{price}", symbol, IOC)) == f"3@{price}"
    assert [alfa.fills(order) for order in resting] == [f"3@{at}" for _, _, at in triangle]
    assert sorted(floor.story("^trade")) == [
        f"trade {NEAR} 3@4.01 M",
        f"trade {FAR} 3@4.03 M",
        f"trade {SPREAD} 3@0.02 R",
    ]
    assert beta.book(symbol) == ("", "")


@pytest.mark.parametrize(("real_price", "fills"), [("4.03", ("1@4.03", "")), ("4.02", ("", "1@0.02"))])
def test_price_comes_first_and_then_real_orders_before_implied(alfa, beta, real_price, fills):
    spread, _ = alfa.buy("1@0.02", SPREAD), alfa.buy("1@4.01", NEAR)
    real = alfa.buy(f"1@{real_price}", FAR)
    assert beta.fills(beta.sell("1@4", FAR)) == "1@4.03"
    assert (alfa.fills(real), alfa.fills(spread)) == fills


def test_a_fok_does_not_count_one_order_twice(alfa, beta):
    alfa.buy("1@0.02", SPREAD)
    alfa.buy("1@0.01", SPREAD)
    alfa.buy("1@4.01", NEAR)
    order = beta.sell("2@4", FAR, FOK)
    assert (beta.fills(order), beta.outcome(order)) == ("", "cancelled Fok")


def test_a_subscriber_sees_an_implied_price_come_and_go(alfa, beta):
    beta.watch(FAR, "01")
    alfa.buy("2@0.02", SPREAD)
    alfa.cancel(alfa.buy("3@4.01", NEAR))
    assert [(e[279], e[270]) for update in beta.received("X") for e in update.group(268)] == [
        ("0", "4.03"),
        ("2", "4.03"),
    ]


@pytest.mark.parametrize("in_auction", [NEAR, FAR, SPREAD])
def test_nothing_is_implied_during_an_auction_and_the_books_meet_after_it(floor, alfa, in_auction):
    floor.ops(f"auction start {in_auction}")
    orders = [alfa.order(side, f"1@{price}", symbol, {}) for symbol, side, price in TRIANGLE]
    assert (floor.story("^trade"), alfa.book(FAR)) == ([], ("", "1@4.03"))
    floor.ops(f"auction end {in_auction}")
    assert [alfa.outcome(order) for order in orders] == ["filled"] * 3


@pytest.mark.rule("A8")
@pytest.mark.parametrize("last", range(3))
def test_an_implied_fill_with_a_leg_outside_its_range_starts_an_auction(open_floor, last):
    floor = open_floor(market=NARROW_STOCK_RANGE)
    for symbol, side, price in [*TRIANGLE[:last], *TRIANGLE[last + 1 :], TRIANGLE[last]]:
        floor["ALFA1"].order(side, f"1@{price}", symbol, {})
    assert (floor.story("^trade"), phases(floor, NEAR, FAR, SPREAD)) == ([], "VOLATILITY VOLATILITY VOLATILITY")


def best_real(floor, symbol):
    listing = floor.state.listings[symbol]
    bid, offer = listing.book.bids.best, listing.book.offers.best
    return bid.price if bid else float("-inf"), offer.price if offer else float("inf")


@pytest.mark.parametrize("market", [EXAMPLE, NARROW_STOCK_RANGE], ids=["wide", "narrow"])
@pytest.mark.parametrize("seed", range(3))
def test_in_continuous_trading_no_book_is_crossed_directly_or_through_implied_prices(open_floor, market, seed):
    floor, chance = open_floor(market=market), random.Random(seed)
    triangles = [
        (f"FTEF{near}", f"FTEF{far}", f"STEF{near}{far}") for near, far in (("F7", "G7"), ("F7", "H7"), ("G7", "H7"))
    ]
    symbols, orders, alfa = sorted({symbol for triangle in triangles for symbol in triangle}), [], floor["ALFA1"]
    for step in range(300):
        symbol, roll = chance.choice(symbols), chance.random()
        if roll < 0.03:
            floor["OPS"].command(f"auction start {chance.choice([symbol, 'TEF'])}")
        elif roll < 0.15:
            floor["OPS"].command(f"auction end {chance.choice([symbol, 'TEF', 'TEF'])}")
        elif roll < 0.25 and orders:
            alfa.cancel(orders.pop(chance.randrange(len(orders))))
        else:
            price = Decimal(400 * symbol.startswith("F") + chance.randint(-3, 3)) / 100
            tags = chance.choice([{}, {}, {}, {}, IOC, FOK])
            orders.append(alfa.order(chance.randint(1, 2), f"{chance.randint(1, 4)}@{price}", symbol, tags))
            assert tags is not FOK or alfa.outcome(orders[-1]) == "filled" or not alfa.fills(orders[-1]), step
        trading = {name: best_real(floor, name) for name in symbols if phases(floor, name) == "CONTINUOUS"}
        assert all(bid < offer for bid, offer in trading.values()), step
        for near, far, spread in (
            [trading[name] for name in names] for names in triangles if trading.keys() >= {*names}
        ):
            assert spread[0] < far[1] - near[0] and far[0] - near[1] < spread[1], step
        if symbol in trading and all(shown := alfa.book(symbol)):
            bid, offer = (Decimal(side.split()[0].partition("@")[2]) for side in shown)
            assert bid < offer, step
    assert floor.story("^trade STEF")
    for future in symbols[:3]:
        assert net_position(alfa, future) == 0, "a leg was filled on one side only"


def net_position(member, future):
    fills = [report for report in member.received("8") if report[150] == "F"]
    sides = [(fill[54], fill[32]) for fill in fills if fill[55] == future]
    sides += [(leg[624], leg[687]) for fill in fills if fill.get(555) for leg in fill.group(555) if leg[600] == future]
    return sum(int(size) if side == "1" else -int(size) for side, size in sides)


@pytest.mark.rule("A11")
def test_a_time_spread_listed_on_a_halted_future_waits_for_it(open_floor):
    floor = open_floor("2027-01-15T10:00:00", SMALL_MARKET)
    alfa = floor["ALFA1"]
    floor.ops("halt FIBXH7", "clock set 2027-01-18T10:00:00")
    assert [alfa.attempt("1@5", symbol) for symbol in ("SIBXH7J7", "SIBXG7J7")] == ["rejected Halted", "open"]
    floor.ops("resume FIBXH7 --auction 1m", "clock advance 1m")
    assert alfa.attempt("1@5", "SIBXH7J7", IOC) == "cancelled Ioc"
