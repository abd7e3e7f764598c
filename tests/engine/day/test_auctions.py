"""What an auction admits, shows and allocates; halts and resumptions."""

import pytest

from tests.floor import AT_AUCTION, FOK, FUTURE, IOC, stop

OPEN = "clock set 2027-01-04T08:00:31"


def phases(floor, *symbols):
    """Such as `OPENING CONTINUOUS`."""
    return " ".join(floor.state.listings[symbol].phase.name.removesuffix("_AUCTION") for symbol in symbols)


@pytest.fixture
def floor(open_floor):
    return open_floor("2027-01-04T07:56:00")


@pytest.mark.rule("A1")
@pytest.mark.parametrize(
    ("products", "before", "start", "end"),
    [
        ("FIBX FMIX FMIC FB10", "2027-01-05T07:54:59", "07:55", "08:00"),
        ("FIBB FIBE FIDV FTEF FSAN FTEFD FTEFP", "2027-01-05T08:29:59", "08:30", "09:00"),
        ("XEURUSD XEURGBP", "2027-01-04T23:59:59", "00:00", "00:05"),
    ],
)
def test_every_family_opens_with_its_auction(open_floor, products, before, start, end):
    floor = open_floor(before)

    def seen():
        return {phases(floor, floor.state.by_product[code][0].symbol) for code in products.split()}

    assert seen() == {"CLOSED"}
    floor.ops(f"clock set 2027-01-05T{start}:00")
    assert seen() == {"OPENING"}
    floor.ops("clock advance 299s" if start != "08:30" else "clock advance 1799s")
    assert seen() == {"OPENING"}
    floor.ops(f"clock set 2027-01-05T{end}:30")
    assert seen() == {"CONTINUOUS"}


@pytest.mark.rule("A1")
def test_the_end_differs_from_day_to_day(floor):
    delays_s = set()
    for day in range(4, 9):
        floor.ops(f"clock set 2027-01-0{day}T08:00:00")
        delay_s = 0
        while phases(floor, FUTURE) == "OPENING":
            floor.ops("clock advance 2s")
            delay_s += 2
        delays_s.add(delay_s)
    assert len(delays_s) > 1 and max(delays_s) <= 30


@pytest.mark.rule("A1")
def test_time_spreads_open_with_their_legs_and_no_auction(floor, alfa):
    assert alfa.outcome(alfa.buy("1@10", "SIBXF7G7")) == "rejected MarketClosed"
    floor.ops(OPEN)
    assert alfa.outcome(alfa.buy("1@10", "SIBXF7G7")) == "open"


@pytest.mark.rule("A2")
@pytest.mark.parametrize(
    ("order", "tags", "in_auction", "afterwards"),
    [
        ("1@10000", {}, "open", "open"),
        ("1@10000", stop(10010), "open", "open"),
        ("1", AT_AUCTION, "open", "rejected Phase"),
        ("1", {}, "rejected Phase", "cancelled NoCounterpart"),
        ("1@10000", IOC, "rejected Phase", "cancelled Ioc"),
        ("1@10000", FOK, "rejected Phase", "cancelled Fok"),
        ("1@10101", {}, "rejected PriceFilter", "rejected PriceFilter"),
    ],
)
def test_what_an_auction_admits(floor, alfa, order, tags, in_auction, afterwards):
    assert alfa.outcome(alfa.buy(order, tags=tags)) == in_auction
    floor.ops(OPEN)
    assert alfa.outcome(alfa.buy(order, tags=tags)) == afterwards


@pytest.mark.rule("A2", "A7")
def test_the_display_follows_entries_amendments_and_cancels_and_nothing_trades(floor, alfa, beta):
    bid, _, _, _ = alfa.buy("3@9999"), alfa.buy("4@9998"), beta.sell("2@10001"), beta.sell("9@10005")
    unpriced = alfa.buy("5", tags=AT_AUCTION)
    assert alfa.book() == ("3@9999", "2@10001")
    bid = alfa.amend(bid, "3@10002")[11]
    assert alfa.book() == ("8@10002", "2@10002")
    alfa.amend(unpriced, "1")
    assert alfa.book() == ("4@10002", "2@10002")
    alfa.cancel(bid)
    assert (alfa.book(), floor.story("trade")) == (("4@9998", "2@10001"), [])
    floor.ops(OPEN)
    assert alfa.book() == ("4@9998", "2@10001 9@10005")


@pytest.mark.rule("A4")
@pytest.mark.parametrize(
    ("bid", "offer", "fills"),
    [(None, None, ""), (None, "2@10000", ""), ("1@9999", "2@10000", ""), ("1@10000", "2@10000", "3@10000")],
)
def test_at_auction_orders_need_limit_orders_to_cross_and_never_rest(floor, alfa, beta, bid, offer, fills):
    unpriced = alfa.buy("5", tags=AT_AUCTION)
    beta.sell("1", tags=AT_AUCTION)
    for send, order in ((alfa.buy, bid), (beta.sell, offer)):
        if order:
            send(order)
    floor.ops(OPEN)
    report = alfa.reports(unpriced)[-1]
    assert (report[39], f"{report[14]}@{report[6]}", phases(floor, FUTURE)) == ("4", fills or "0@0", "CONTINUOUS")


@pytest.mark.rule("A5")
@pytest.mark.parametrize(
    ("offered", "filled"), [(3, [0, 0, 0, 0, 2, 1]), (7, [0, 0, 2, 1, 2, 2]), (11, [2, 1, 2, 2, 2, 2])]
)
def test_allocation_is_unpriced_then_better_priced_then_by_time(floor, alfa, beta, offered, filled):
    bids = [alfa.buy(f"2@{price}") for price in (10000, 10000, 10001, 10001)]
    bids += [alfa.buy("2", tags=AT_AUCTION) for _ in range(2)]
    beta.sell(f"{offered}@10000")
    floor.ops(OPEN)
    assert [int(alfa.reports(bid)[-1][14]) for bid in bids] == filled


@pytest.mark.rule("A6")
@pytest.mark.parametrize("kind", ["opening", "intraday"])
def test_stops_wait_and_trigger_on_the_auction_price_after_allocation(floor, alfa, beta, kind):
    if kind == "intraday":
        floor.ops(OPEN)
        floor.trade(10005)
        floor.ops(f"auction start {FUTURE}")
    reached, unreached = alfa.buy("5@10010", tags=stop(10000)), alfa.buy("5@10010", tags=stop(10003))
    bid, _ = alfa.buy("1@10000"), beta.sell("3@10000")
    assert alfa.book() == ("1@10000", "3@10000")
    floor.story()
    floor.ops(OPEN if kind == "opening" else f"auction end {FUTURE}")
    assert floor.story(rf"(filled|triggered) ({bid}|{reached}|{unreached})\b") == [
        f"filled {bid} 1@10000",
        f"triggered {reached}",
        f"filled {reached} 2@10000",
    ]


@pytest.mark.rule("A11")
def test_a_halt_takes_only_cancels_and_ends_through_an_auction_with_the_spreads(floor, alfa, beta):
    floor.ops(OPEN)
    bid, other = alfa.buy("2@10000"), alfa.buy("1@9990")
    floor.ops(f"halt {FUTURE}")
    assert phases(floor, FUTURE, "SIBXF7G7", "FIBXG7", "SIBXG7H7") == "HALTED HALTED CONTINUOUS CONTINUOUS"
    assert beta.outcome(beta.sell("1@10000")) == "rejected Halted"
    assert alfa.amend(bid, "1@10000").text.startswith("Halted:")
    assert alfa.cancel(other)[150] == "4"
    floor.ops(f"resume {FUTURE} --auction 2m")
    beta.sell("2@10000")
    floor.ops("clock advance 119s")
    assert (phases(floor, FUTURE, "SIBXF7G7"), alfa.fills(bid)) == ("RESUMPTION RESUMPTION", "")
    floor.ops("clock advance 31s")
    assert (phases(floor, FUTURE, "SIBXF7G7"), alfa.fills(bid)) == ("CONTINUOUS CONTINUOUS", "2@10000")


@pytest.mark.rule("A11")
def test_a_second_halt_outlasts_the_end_announced_for_the_auction(floor, alfa, beta):
    floor.ops(OPEN, "halt FIBX", "resume FIBX --auction 1m")
    bid, _ = alfa.buy("1@10000"), beta.sell("1@10000")
    floor.ops("halt FIBX", "clock advance 10s", "resume FIBX --auction 10m", "clock advance 5m")
    assert (phases(floor, FUTURE), alfa.fills(bid)) == ("RESUMPTION", "")
    floor.ops("halt FIBX", "clock advance 1h")
    assert (phases(floor, FUTURE), alfa.fills(bid)) == ("HALTED", "")


@pytest.mark.rule("A10", "A11")
@pytest.mark.parametrize(("scope", "reach"), [(FUTURE, 1), ("FIBX", 2), ("IBX", 3), ("all", 4)])
@pytest.mark.parametrize(
    "commands", [("auction start {}", "auction end {}"), ("halt {}", "resume {}", "auction end {}")]
)
def test_the_supervisors_scopes(open_floor, scope, reach, commands):
    floor, symbols = open_floor(), (FUTURE, "FIBXH7", "FMIXF7", "FTEFF7")
    for command in commands:
        assert floor["ALFA1"].send("UA", {11: "c", 58: command.format(scope)})[-1][20001] == "N"
        floor.ops(command.format(scope))
        stopped = 0 if command is commands[-1] else reach
        assert [phases(floor, symbol) != "CONTINUOUS" for symbol in symbols] == [n < stopped for n in range(4)]


@pytest.mark.rule("A10", "A11")
@pytest.mark.parametrize(
    "line", ["halt NOPE", "auction begin FIBX", "resume FIBX --auction soon", "resume FIBX", "auction end FIBX"]
)
def test_a_command_that_makes_no_sense_is_refused(open_floor, line):
    floor = open_floor()
    assert floor["OPS"].send("UA", {11: "c", 58: line})[-1][20001] == "N"
    assert floor.story("phase") == []


@pytest.mark.rule("A2", "F7")
def test_an_auction_filters_volume_and_takes_quotes_on_futures_only(floor, alfa, gama):
    assert [gama.attempt("6@10000"), gama.attempt("6", tags=AT_AUCTION)] == ["rejected VolumeFilter"] * 2
    alfa.protect()
    assert [alfa.quote("51@10000", ""), alfa.quote("2@10000", "2@10010")] == ["VolumeFilter", "accepted"]
    gama.sell("1@10000")
    assert alfa.fills("q2") == ""
    floor.ops("clock set 2027-01-04T08:31:00")
    assert alfa.fills("q2") == "1@10000"
    alfa.protect("CIBX10000F7")
    assert (alfa.quote("1@100", "", "CIBX10000F7"), alfa.attempt("1@100", "CIBX10000F7")) == ("Phase", "open")
