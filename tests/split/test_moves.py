"""An underlying changes partition, or a whole market is split. Members must see no change but the port."""

import pytest

from scripts.simulation.run import MemoryStore
from tests.floor import DEFER, FUTURE, SMALL_MARKET, gtd, session, stop
from tests.split_floor import TEF, TEF_MOVED
from venue.errors import VenueError
from venue.server import splitting

TOMORROW, WEEK = "2027-01-05T10:00:00", gtd(20270111)
QUESTIONS = "contracts TEF", "underlying TEF", "xrolling-positions", "base-price FTEFG7", "base-price CTEFAM400H7"


def rest_orders(floor):
    """The amendment puts the oldest order last."""
    first = floor["BETA1"].buy("1@3.99", TEF, WEEK)
    floor["GAMA1"].buy("2@3.99", TEF, WEEK | {11: "gama"})
    floor["ALFA2"].buy("3@3.99", TEF, WEEK | {11: "alfa"})
    floor["BETA1"].amend(first, "4@3.99", {11: "beta"})
    floor["GAMA1"].sell("1@3.98", TEF, WEEK | stop("3.99") | {11: "stop"})
    floor["GAMA1"].buy("9@3.99", TEF, {11: "day"})


def sweep(floor):
    return floor["SIMA1"].fills(floor["SIMA1"].sell("8@3.99", TEF, {11: "sweep"}))


def busy_day(floor):
    floor.ops("underlying TEF --price 4.02 --rate 3%", "dividend TEF 2027-02-01 0.1", "fast-market TEF on")
    floor.trade(4.01, TEF, 7)
    rest_orders(floor)
    floor["BETA1"].protect(TEF, side=500)
    floor.ops("halt FTEFH7")
    floor.prearrange("4000@4.01", TEF, tags=DEFER, buyer_tags={528: "P"})


def observed(floor):
    """All that follows from yesterday, without the numbers."""
    answers = [floor.ops(line) for line in QUESTIONS]
    answers += [floor.state.listings[TEF].day.open_interest, floor.state.ledger.fast_markets]
    answers += [sweep(floor), *(floor[name].executions() for name in ("GAMA1", "ALFA2"))]
    answers.append(floor["BETA1"].quote("1@3.9", "", TEF))
    floor.ops("clock set 2027-01-06T19:00:00")
    return answers + [one.text.split(", ", 1)[1] for one in floor["BETA1"].received("B") if "DeferredTrade" in one.text]


@pytest.fixture
def unsplit(open_floor):
    floor = open_floor(market=SMALL_MARKET)
    busy_day(floor)
    return floor


@pytest.mark.rule("A12")
@pytest.mark.parametrize("first", ["index", "rest"])
def test_a_moved_underlying_goes_on_as_if_it_had_stayed(market, unsplit, first):
    busy_day(market["rest"])
    market.reload(TEF_MOVED)
    assert market["index"]["BETA1"].attempt("1@3.99", TEF) == "rejected WrongPartition"
    market[first].ops(f"clock set {TOMORROW}")
    market.set_clocks(TOMORROW)
    unsplit.ops(f"clock set {TOMORROW}")
    assert market["rest"]["BETA1"].cancel("beta").text.startswith("UnknownOrder")
    assert market["rest"]["BETA1"].attempt("1@3.99", TEF) == "rejected WrongPartition"
    expected = observed(unsplit)
    assert observed(market["index"]) == expected
    assert expected[7] == "2@3.99 3@3.99 3@3.99"
    assert expected[-1].startswith("4000 FTEFF7")
    assert market["index"]["GAMA1"].reports("gama")[0][37] == market["rest"]["GAMA1"].reports("gama")[0][37]


def test_a_split_market_goes_on_as_if_it_were_whole(open_split, open_floor, unsplit):
    unsplit["ALFA2"].buy("1@9990", FUTURE, WEEK | {11: "ibex"})
    unsplit.ops("kill HFTX", "clock set 2027-01-04T23:30:00")
    twin = open_floor(snapshot=unsplit.machine.snapshot(0))
    store = MemoryStore(snapshot := unsplit.machine.snapshot(0))
    writer = splitting.end_day(store, type(unsplit.machine)(snapshot), SMALL_MARKET)
    market = open_split(snapshots=splitting.first_snapshots(writer.machine))
    market.set_clocks(TOMORROW)
    twin.ops(f"clock set {TOMORROW}")
    assert market["index"]["ALFA2"].cancel("ibex")[37] == unsplit["ALFA2"].reports("ibex")[0][37]
    assert (
        market["index"]["HFTX1"].attempt("1@9990") == market["rest"]["HFTX1"].attempt("1@4", TEF) == "rejected Killed"
    )
    assert observed(market["rest"]) == observed(twin)
    assert int(market["rest"]["SIMA1"].reports("sweep")[0][37]) > unsplit.state.last_order_id
    assert market["index"].machine.outbox("GAMA1").next_out > 1


def test_a_partition_added_after_a_split_gives_none_of_the_whole_markets_numbers(open_split, open_floor):
    whole = open_floor(market=SMALL_MARKET)
    for _ in range(110):
        whole["BETA1"].buy("1@1", TEF)
    market = open_split(snapshots=splitting.first_snapshots(whole.machine))
    wider = SMALL_MARKET.replace("  rest: {", "  new: {number: 3, underlyings: []}\n  rest: {")
    market.reload(wider)
    market.add("new", wider)
    beta = market["new"]["BETA1"]
    (report,) = beta.reports(beta.buy("1@1", "NOTHING"))
    assert (report[37], report[17]) == ("303", "E303")


def test_a_market_is_not_split_in_the_middle_of_its_day(unsplit):
    snapshot = unsplit.machine.snapshot(0)
    with pytest.raises(VenueError, match="2027-01-04 trades until 2027-01-04T23:00"):
        splitting.end_day(MemoryStore(snapshot), type(unsplit.machine)(snapshot), SMALL_MARKET)


@pytest.mark.rule("E5", "E8")
def test_yesterdays_claim_and_review_are_decided_where_the_contract_now_trades(market):
    index, rest = market["index"], market["rest"]
    rest.trade(4, TEF)
    rest.trade(5, "FSANF7")
    rest.ops("review open 20000000001 20000000002 malfunction", "limit market FTEF price 10%")
    rest["ALFA2"].sell("300@4.19", TEF)
    error = rest["BETA1"].reports(rest["BETA1"].buy("300@4.19", TEF))[0][37]
    rest.ops("limit market FTEF price none")
    rest.trade(4, TEF)
    rest.ops(f"claim {error}")
    market.reload(TEF_MOVED)
    market.set_clocks(TOMORROW)
    assert "C202" in index.ops("claims")
    assert "C202" not in rest.ops("claims")
    index.ops("dismiss C202", "review cancel V102")
    assert [(one[150], one[55], one[19]) for one in index["SIMC1"].received("8")] == [("H", TEF, "T20000000001S")]
    rest.ops("review cancel V102")
    assert rest["SIMC1"].received("8")[-1][19] == "T20000000002S"


@pytest.mark.rule("F7")
def test_a_filter_that_changed_before_the_move_is_applied_after_it(market):
    for _ in range(5):
        market["rest"]["BETA1"].buy("1@3.9", TEF)
    market["rest"]["BETA1"].buy("5@3.99", TEF, WEEK | {11: "five"})
    market["rest"]["BETA1"].buy("3@3.99", TEF, WEEK | {11: "three"})
    market["index"].ops("limit member BETA FTEF volume 4")
    market.reload(TEF_MOVED)
    market.set_clocks(TOMORROW)
    beta = market["index"]["BETA1"]
    assert (beta.outcome("five"), beta.reports("three")) == ("cancelled VolumeFilter", [])
    market["index"].ops("limit member BETA FTEF volume 2", "clock set 2027-01-06T10:00:00")
    assert beta.outcome("three") == "cancelled VolumeFilter"


@pytest.mark.rule("P2")
def test_a_kill_reaches_orders_that_are_on_their_way_even_if_it_is_lifted(market):
    rest_orders(market["rest"])
    market.reload(TEF_MOVED)
    market["rest"].ops(f"clock set {TOMORROW}", "kill GAMA", "reinstate GAMA")
    market["index"].ops(f"clock set {TOMORROW}")
    assert market["index"]["GAMA1"].outcome("gama") == "cancelled Killed"
    assert sweep(market["index"]) == "3@3.99 4@3.99"


def test_orders_that_arrive_late_end_if_their_time_has_passed(market):
    index, beta = market["index"], market["rest"]["BETA1"]
    beta.buy("1@3.99", TEF, gtd(20270201) | {11: "january"})
    beta.buy("1@3.99", "FTEFH7", WEEK | {11: "week"})
    beta.buy("1@3.98", "FTEFH7", gtd(20270201) | {11: "stays"})
    market.reload(TEF_MOVED)
    index.ops("clock set 2027-01-19T10:00:00")
    market["rest"].ops(f"clock set {TOMORROW}")
    assert [index["BETA1"].outcome(name) for name in ("january", "week")] == [
        "expired ContractExpired",
        "expired EndOfValidity",
    ]
    assert [one.symbol for one in index.state.by_product["FTEF"]] == ["FTEFG7", "FTEFH7", "FTEFJ7"]
    assert index["GAMA1"].fills(index["GAMA1"].sell("1@3.98", "FTEFH7")) == "1@3.98"


def test_an_order_that_cannot_go_on_is_cancelled_and_somebody_is_told(market, open_split):
    index, rest = market["index"], market["rest"]
    wider = open_split(names=["rest"], more_sessions=session("BETA2", Member="BETA", Trader=2))["rest"]
    rest.apply(wider.machine.gateway.configuration)
    rest["BETA2"].buy("1@3.99", TEF, WEEK)
    index["BETA1"].buy("1@9990", FUTURE, WEEK | {11: "twice"})
    rest["BETA1"].buy("1@3.99", TEF, WEEK | {11: "twice"})
    market.reload(TEF_MOVED)
    market.set_clocks(TOMORROW)
    assert index["BETA1"].reports("twice")[-1].text.startswith("DuplicateId: twice names order 101")
    assert index["BETA1"].cancel("twice")[55] == FUTURE
    assert any("no session for BETA/2, so its order 102 is" in one.text for one in index["BETA1"].received("B"))
    assert not index.state.listings[TEF].orders()


def test_the_index_and_the_currency_pairs_move_there_and_back(market):
    index, rest = market["index"], market["rest"]
    index["HFTX1"].buy("5@9990", FUTURE, WEEK)
    rest["BETA1"].protect("XEURUSD")
    market.reload(SMALL_MARKET.replace("[IBX]", "[EURUSD, EURGBP]"))
    market.set_clocks(TOMORROW)
    assert rest.iftl() == (50, 0)
    assert index["BETA1"].quote("1@1.099", "", "XEURUSD") == "accepted"
    market.reload(SMALL_MARKET, at="rest")
    market.set_clocks("2027-01-06T10:00:00")
    assert index.iftl() == (50, 0)
    assert index.state.ledger.placement.owners == rest.state.ledger.placement.owners
