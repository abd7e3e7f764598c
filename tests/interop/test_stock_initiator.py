"""Each test runs on both stock dictionaries, and fails on a Reject in either direction."""

import pytest

from tests.interop.stock_member import new_id
from venue.fix.wire import FIX44

FUTURE = "FIBXF7"
BUY, SELL = {55: FUTURE, 54: 1}, {55: FUTURE, 54: 2}
ENTRY_TYPES = [{269: kind} for kind in "012478B"]


def limit(side, quantity, price):
    return side | {38: quantity, 40: 2, 44: price}


def rest(member, order):
    return member.expect("8", {11: member.request("D", order), 150: 0})


def ask_for_book(member, subscription, symbol=FUTURE, request=None):
    request = request or new_id()
    member.send("V", {262: request, 263: subscription, 264: 0, 265: 1, 267: ENTRY_TYPES, 146: [{55: symbol}]})
    return request


def test_the_initiator_does_reject_what_its_dictionary_lacks(member):
    member.send("UA", {11: new_id(), 58: "clock"})
    with pytest.raises(AssertionError, match=r"a message was rejected.*372=UB"):
        member.expect("UB", {})


@pytest.mark.rule("B1", "B9")
def test_order_fill_amend_and_cancel(member, other):
    parties = {1: "ACCOUNT", 453: [{448: "7", 447: "D", 452: 12}], 21: 1, 528: "A"}
    order = rest(member, limit(BUY, 4, 10000) | parties)[11]
    other.sell(1, FUTURE, 10000)
    member.expect("8", {11: order, 150: "F", 39: 1, 31: 10000, 32: 1, 151: 3})
    amended = member.request("G", limit(BUY, 3, 9999) | {41: order})
    member.expect("8", {11: amended, 41: order, 150: 5, 151: 2})
    member.expect("8", {11: member.request("F", BUY | {41: amended, 38: 3}), 150: 4, 14: 1})


@pytest.mark.rule("B2", "B3", "B4", "B5")
@pytest.mark.parametrize(
    ("terms", "outcome"),
    [
        pytest.param({40: 2, 44: 10000, 59: 6, 432: "20270108"}, {150: "F", 151: 1}, id="GTD"),
        pytest.param({40: 2, 44: 10000, 59: 3}, {150: 4, 14: 1}, id="IOC"),
        pytest.param({40: 2, 44: 10000, 59: 4}, {150: 4, 14: 0}, id="FOK"),
        pytest.param({40: 1}, {150: "F", 151: 1}, id="market"),
    ],
)
def test_order_types(member, other, terms, outcome):
    other.sell(1, FUTURE, 10000)
    member.expect("8", {11: member.request("D", BUY | {38: 2} | terms)} | outcome)


@pytest.mark.rule("B6")
def test_stop_trigger(member, other):
    def trade_at(price):
        other.sell(1, FUTURE, price)
        other.buy(1, FUTURE, price)

    trade_at(10000)
    stop = rest(member, BUY | {38: 1, 40: 4, 99: 10002, 44: 10003})[11]
    trade_at(10002)
    member.expect("8", {11: stop, 150: "D" if member.version == FIX44 else "L"})


@pytest.mark.parametrize(
    "fault", [{55: "NOTHING"}, {44: "10000.5"}, {44: 10900}, {38: 0}, {38: "1.5"}, {40: "P"}], ids=str
)
def test_order_rejects(member, fault):
    assert member.expect("8", {11: member.request("D", limit(BUY, 1, 10000) | fault), 150: 8}).text


def test_cancel_and_amend_rejects(member):
    member.expect("9", {11: member.request("F", BUY | {41: "unknown", 38: 1}), 434: 1, 102: 1})
    member.expect("9", {11: member.request("G", limit(BUY, 1, 10000) | {41: "unknown"}), 434: 2, 102: 1})
    order = rest(member, limit(BUY, 1, 10000))[11]
    member.expect("9", {11: member.request("G", limit(BUY, 1, 10900) | {41: order}), 434: 2, 39: 0})


def test_mass_cancel(member):
    order = rest(member, limit(SELL, 1, 10005))
    member.expect("r", {11: member.request("q", {530: 1, 55: FUTURE}), 531: 1, 533: 1})
    member.expect("8", {37: order[37], 150: 4})
    member.expect("r", {11: member.request("q", {530: 1, 55: "NOTHING"}), 531: 0})


def test_order_status(member):
    order = rest(member, limit(BUY, 2, 9990))[11]
    member.send("H", BUY | {11: order, 790: "known"})
    member.expect("8", {790: "known", 150: "I", 39: 0, 151: 2})
    member.send("H", BUY | {11: "unknown", 790: "unknown"})
    member.expect("8", {790: "unknown", 150: "I", 39: 8})


def test_mass_status(member):
    member.send("AF", {584: "none", 585: 7})
    member.expect("8", {584: "none", 150: "I"})
    orders = [rest(member, limit(BUY, 1, price))[11] for price in (9990, 9991)]
    member.send("AF", {584: "two", 585: 7})
    for order in orders:
        member.expect("8", {584: "two", 11: order, 150: "I", 911: 2})


def test_security_list(member):
    member.send("x", {320: "all", 559: 4})
    fragments = [member.expect("y", {320: "all", 560: 0})]
    while fragments[-1].get(893) == "N":
        fragments.append(member.expect("y", {320: "all"}))
    assert FUTURE in [contract[55] for fragment in fragments for contract in fragment.group(146)]
    member.send("x", {320: "unknown", 559: 0, 55: "NOTHING"})
    assert member.expect("y", {320: "unknown"})[560] != "0"


def test_security_status(member):
    member.send("e", {324: "status", 55: FUTURE, 263: 0})
    member.expect("f", {324: "status", 55: FUTURE, 326: 17})


@pytest.mark.rule("B11")
def test_market_data(member, other):
    other.buy(2, FUTURE, 9998)
    request = ask_for_book(member, 1)
    member.expect("W", {262: request}, entry={269: 0, 270: 9998, 271: 2, 346: 1})
    other.sell(3, FUTURE, 10001)
    member.expect("X", {262: request}, entry={279: 0, 269: 1, 270: 10001, 271: 3})
    member.request("D", limit(BUY, 1, 10001))
    member.expect("X", {262: request}, entry={269: 2, 270: 10001, 271: 1})
    other.cancel_all()
    member.expect("X", {262: request}, entry={279: 2, 269: 0, 270: 9998})
    ask_for_book(member, 2, request=request)
    member.expect("W", {262: ask_for_book(member, 0)}, entry={269: "B"})


def test_market_data_for_an_empty_book_and_an_unknown_one(member):
    member.expect("W", {262: ask_for_book(member, 0, "FTEFF7"), 55: "FTEFF7"})
    member.expect("Y", {262: ask_for_book(member, 0, "NOTHING"), 281: 0})


@pytest.mark.rule("P2")
def test_being_killed(member, supervisor):
    order = rest(member, limit(BUY, 1, 9990))
    name = order[56].removesuffix("1")
    supervisor.command(f"kill {name}")
    supervisor.command(f"reinstate {name}")
    assert member.expect("8", {37: order[37], 150: 4}).text.startswith("Killed")


@pytest.mark.rule("B8")
def test_quotes_mass_quotes_and_their_cancel(member, other):
    sides = {132: 9990, 133: 10010, 134: 2, 135: 2}
    member.send("S", {117: "early", 55: FUTURE} | sides)
    member.expect("AI", {117: "early", 297: 5})
    # The stock dictionaries lack the answer to a set-up, so the initiator rejects it; the set-up stands.
    member.send("UD", {11: new_id(), 55: FUTURE, 20010: 5})
    with pytest.raises(AssertionError, match=r"a message was rejected.*372=UE"):
        member.expect("UE", {})
    member.send("S", {117: "one", 55: FUTURE} | sides)
    member.expect("AI", {117: "one", 297: 0})
    other.sell(1, FUTURE, 9990)
    member.expect("8", {11: "one", 150: "F", 151: 1})
    entries = [{299: symbol, 55: symbol} | sides for symbol in (FUTURE, "NOTHING")]
    for level, answer in ((0, "AI"), (2, "b")):
        member.send("i", {117: f"mass{level}", 301: level, 296: [{302: 1, 304: 2, 295: entries}]})
        for status in (0, 5):
            member.expect(answer, {117: f"mass{level}", 297: status})
    member.send("Z", {117: "cancel", 298: 4})
    member.expect("AI", {117: "cancel", 297: 0})
    for side in (1, 2):
        member.expect("8", {11: "mass2", 150: 4, 54: side})


def test_a_list_of_options(member):
    member.send("x", {320: "option", 559: 0, 55: "PTEFAM400F7"})
    (option,) = member.expect("y", {320: "option", 560: 0}).group(146)
    assert (option[167], float(option[202])) == ("OPT", 4)
