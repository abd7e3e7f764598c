"""One test for each cell of the gate's table: a way of trading is made ready, a control is set up, and it goes on."""

import pytest

from tests.floor import SMALL_MARKET, gtd, stop
from venue.engine.controls.gate import TABLE

MINI, CALL = "FMIXF7", "CIBX10000F7"
MARKET = SMALL_MARKET.replace("future: FMIX, multiplier: 1}", "future: FMIX, multiplier: 1, tick: 5, implied: true}")
SAME_ID = {2362: 7}


class Case:
    """ALFA1 buys 60 Minis at 10020, twenty points from the base price. The seller may be its colleague."""

    def __init__(self, floor, is_self_match):
        self.floor, self.buyer, self.seller = floor, floor["ALFA1"], floor["ALFA2" if is_self_match else "BETA1"]
        self.tags = SAME_ID if is_self_match else {}
        self.symbol, self.product, self.tick, self.same_group = MINI, "FMIX", "5", ("FMIXH7", 10020)

    def buy(self, price=10020, more=()):
        return self.buyer.buy(f"60@{price}", MINI, self.tags | dict(more))

    def sell(self, price=10020, symbol=MINI):
        return self.seller.sell(f"60@{price}", symbol, self.tags)

    def try_ops(self, line):
        return self.floor["OPS"].command(line)

    def traded(self):
        return [m for m in self.buyer.received("8") if m[150] in "FGH"]


def book(case):
    case.sell()
    yield
    case.buy()


def uncrossing(case):
    case.floor.ops(f"auction start {MINI}")
    case.sell()
    yield
    case.buy()
    case.try_ops(f"auction end {MINI}")


def triggered_stop(case):
    case.sell()
    case.buy(more=stop(10000))
    yield
    case.floor["SIMC1"].sell("1@10000", MINI)
    case.floor["SIMD1"].buy("1@10000", MINI)


def earlier_gtd(case):
    case.buy(more=gtd(20270108))
    case.floor.ops("clock set 2027-01-05T10:00:00")
    yield
    case.sell(10000)


def implied(case):
    case.floor["SIMC1"].sell("60@10030", "FMIXG7")
    case.seller.buy("60@10", "SMIXF7G7", case.tags)
    yield
    case.buy()


def leg(case):
    """Selling the strategy buys its hedge."""
    case.same_group = ("PIBX10000F7", 139)
    symbol = case.seller.define(f"+1 {CALL}, -1 {MINI} 10020")[55]
    case.seller.buy("60@150", symbol, case.tags)
    yield
    case.buyer.sell("60@150", symbol, case.tags)


def cross(case):
    yield
    case.buyer.send("s", [*cross_of(60, "first"), *case.tags.items()])


def rfq(case):
    """A request never goes to the requester's own member, so self-match cannot arise."""
    requester = case.floor["BETA1"]
    requester.ask("60", MINI, side=2)
    requester.go_firm()
    yield
    if case.buyer.respond(bid="60@10020", tags=case.tags) == "ok":
        requester.accept(requester.received("S")[-1], side=2)


def prearranged(case):
    case.floor["GAMA1"].report_trade("60@10020", MINI, seller=case.seller.comp_id[:4])
    if case.seller.comp_id == "BETA1":
        case.seller.answer_trade()
    yield
    case.buyer.answer_trade()
    case.try_ops(f"approve {case.buyer.last_deal()}")


def xrolling(case):
    case.symbol = case.product = "XTEF"
    case.tick, case.same_group = "0.001", ("FTEFH7", 4)
    provider = case.floor["BETA1"]
    case.buyer.ask("60@4.02", "XTEF", to="BETA")
    yield
    for kind, tags in (("S", {117: "q"} | case.tags), ("AI", {20020: "C"}), ("AI", {20021: "T", 32: 60, 31: "4.02"})):
        provider.reply(kind, tags)


def correction(case):
    case.sell()
    case.buy(more={59: 4})  # a FOK trades with its own member
    yield
    case.floor.ops("review open 1 1 fault", "review cancel 1")


WAYS = {"stop": triggered_stop, "earlier-gtd": earlier_gtd} | {
    way.__name__: way for way in (book, uncrossing, implied, leg, cross, rfq, prearranged, xrolling, correction)
}


def suspend(case):
    case.floor.ops("limit trader ALFA 1 FIBX hft 1")
    case.floor["SIMC1"].sell("2@10020", "FIBXH7")
    case.buyer.buy("2@10020", "FIBXH7")


def trip(case):
    symbol, price = case.same_group
    case.buyer.protect(symbol, total=1, account="OTHER")
    case.floor["SIMC1"].sell(f"2@{price}", symbol)
    case.buyer.buy(f"2@{price}", symbol, {1: "OTHER"})


SET_UP = {
    "halt": "halt {symbol}",
    "phase": "clock advance 11h",
    "kill": "kill ALFA 1",
    "suspension": suspend,
    "price": "limit trader ALFA 1 {product} price {tick}",
    "fluctuation": "limit market {product} fluctuation {tick}",
    "clearer": "limit clearer ALFA {product} off-book 1",
    "self-match": "clock",
    "delta": trip,
    "hft": "limit trader ALFA 1 ALL hft 1",
    "iftl": "iftl ALFA 1000",
}


@pytest.mark.rule("A11", "F2", "F3", "F8", "P1", "P2", "P4", "P5", "P6")
@pytest.mark.parametrize(("way", "control"), [(way, control) for way in TABLE for control in TABLE[way]])
def test_a_control_applies_just_where_the_table_says(open_floor, way, control):
    floor, applies = open_floor(market=MARKET), TABLE[way][control].applies
    case = Case(floor, control == "self-match")
    steps = WAYS[way](case)
    next(steps)
    if callable(set_up := SET_UP[control]):
        set_up(case)
    else:
        floor.ops(set_up.format(**vars(case)))
    before = len(case.traded())
    position = floor.iftl("ALFA") if control == "iftl" else None
    next(steps, None)
    has_traded = len(case.traded()) > before
    if control == "hft":
        assert (has_traded, "ALFA/1" in floor.state.ledger.suspensions) == (True, applies)
    elif control == "iftl" and way == "cross":
        assert (has_traded, floor.iftl("ALFA")) == (True, (0, 0))
        floor.ops("iftl ALFA 59")
        assert [m.text[:4] for m in case.buyer.send("s", cross_of(60))] == ["Iftl"] * 2
    elif control == "iftl":
        assert (has_traded, floor.iftl("ALFA") != position) == (True, applies)
    else:
        assert has_traded != applies


def cross_of(size, name="x"):
    sides = [(552, 2), (54, 1), (11, f"{name}b"), (38, size), (54, 2), (11, f"{name}s"), (38, size)]
    return [*sides, (55, MINI), (40, 2), (44, 10020)]
