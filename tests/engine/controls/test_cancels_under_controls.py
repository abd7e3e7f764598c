"""Whatever cancels an order, its owner and drop copy are told, market data shows it, and IFTL releases it."""

import pytest

from tests.floor import AT_AUCTION, FOK, FUTURE, IOC, SMALL_MARKET, gtd, session, stop

pytestmark = pytest.mark.rule("P1", "P2", "P4", "P5", "P6", "A8", "A12")
SPREAD, PAIR, GTD, ID = "SIBXF7G7", "XEURUSD", gtd("20270108"), {2362: 7}
MINI_UNITS = {"FIBX": 10, "FMIX": 1, "FMIC": 0.1}
WATCHED = (FUTURE, "FMIXF7", "FMICF7", SPREAD, PAIR)


def prepare(open_floor, time="10:00"):
    copy = session("HFTXDC", Role="drop_copy", Member="HFTX")
    floor = open_floor(f"2027-01-04T{time}:00", SMALL_MARKET, copy)
    floor.member("HFTX1").log_on(cancel_on_disconnect=True)
    floor["HFTX1"].protect()
    for symbol in WATCHED:
        floor["GAMA1"].watch(symbol, "01")
    return floor, floor["HFTX1"], floor["BETA1"]


def audit(floor):
    """Checks that the owner, the drop copy and IFTL agree. Returns what market data shows."""
    reports, copies = (floor.member(name).received("8") for name in ("HFTX1", "HFTXDC"))
    # The owner's answer to a quote is a status report, where the drop copy gets an execution report for each side.
    told = [r for r in copies if (r[11], r[150]) != ("q1", "0")]
    assert [(r[17], r[150], r.text) for r in told] == [(r[17], r[150], r.text) for r in reports]
    position, live = 0, {"1": 0, "2": 0}
    for report in {report[37]: report for report in copies}.values():
        units = MINI_UNITS.get(report[55][:4], 0)
        position += int(report[14]) * units * (1 if report[54] == "1" else -1)
        live[report[54]] += int(report[151]) * units
    assert floor.iftl() == pytest.approx((live["1"] + position, live["2"] - position))
    return shown(floor)


def shown(floor):
    """The levels that the updates add up to."""
    levels = {}
    for entry in (entry for update in floor["GAMA1"].received("X") for entry in update.group(268)):
        levels[entry[55], entry[269], entry[270]] = None if entry[279] == "2" else entry[271]
    return {f"{symbol} {size}@{price}" for (symbol, _, price), size in levels.items() if size}


def ending(owner, order):
    """How each side of it stands."""
    last = {report[37]: report for report in owner.reports(order)}.values()
    return {report.text.partition(":")[0] if report[39] in "4C" else "not cancelled" for report in last}


def trip(floor, set_up):
    set_up()
    floor["BETA1"].sell("2@10020", "FMIXH7")
    floor["HFTX1"].buy("2@10020", "FMIXH7")


CAUSES = {
    "kill": ("Killed", lambda floor: floor.ops("kill HFTX")),
    "clearer's kill": ("Killed", lambda floor: floor["ALFA1"].command("kill HFTX 1")),
    "disconnect": ("Disconnected", lambda floor: floor["HFTX1"].log_off()),
    "mass cancel": ("MassCancel", lambda floor: floor["HFTX1"].send("q", {11: "all", 530: 7})),
    "delta": ("DeltaProtection", lambda floor: trip(floor, lambda: floor["HFTX1"].protect(side=1))),
    "hft": ("HftFilter", lambda floor: trip(floor, lambda: floor.ops("limit trader HFTX 1 FMIX hft 1"))),
    "close": ("EndOfDay", lambda floor: floor.ops("clock set 2027-01-04T20:01:00")),
}
PHASES = {"continuous": "clock", "opening": "clock", "auction": "auction start FIBX", "halted": "halt FIBX"}
# Nothing trades in the opening auction, and the close is far from it.
CASES = [(c, p) for c in CAUSES for p in PHASES if p != "opening" or c not in ("delta", "hft", "close")]


@pytest.mark.parametrize(("cause", "phase"), CASES)
def test_every_kind_of_waiting_order(open_floor, cause, phase):
    floor, owner, other = prepare(open_floor, "07:56" if phase == "opening" else "10:00")
    orders = {"limit": owner.buy("1@9990"), "GTD": owner.buy("1@9989", tags=GTD), "quote": "q1"}
    orders["stop"] = owner.buy("1@10045", tags=stop(10045))
    assert owner.quote("1@9980", "2@10030", "FMICF7") == "accepted"
    left = set()
    if phase != "opening":
        other.sell("1@10000", "FMIXF7")
        orders |= {"market remainder": owner.buy("2", "FMIXF7"), "time spread": owner.buy("1@5", SPREAD)}
    if cause not in ("delta", "close"):  # another group, and a later close
        other.sell("1@1.1", PAIR)
        orders["held"] = owner.buy("1@1.1", PAIR)
        left.add(f"{PAIR} 1@1.1")
    floor.ops(PHASES[phase])
    if phase in ("opening", "auction"):
        orders["at auction"] = owner.buy("1", tags=AT_AUCTION)
    assert "FMICF7 2@10030" in shown(floor)
    code, cancel = CAUSES[cause]
    cancel(floor)
    floor.ops("clock advance 1s")
    expected = {kind: {code} for kind in orders}
    if cause == "close":
        expected["GTD"] = {"not cancelled"}
        left.add(f"{FUTURE} 1@9989")
    assert {kind: ending(owner, order) for kind, order in orders.items()} == expected
    assert audit(floor) == left


def cascade(floor, owner):
    """One stop's fill triggers the owner's."""
    order = owner.buy("5@10070", tags=stop(10001) | ID)
    floor["SIMA1"].sell("1@10001")
    floor["SIMB1"].buy("1@10001", tags=stop(10000))
    floor.trade(10000)
    return order


def quote(floor, owner):
    assert owner.quote("5@10070", "1@10090", tags=ID) == "accepted"
    return "q1"


INCOMING = {
    "limit": lambda floor, owner: owner.buy("5@10070", tags=ID),
    "GTD": lambda floor, owner: owner.buy("5@10070", tags=GTD | ID),
    "market": lambda floor, owner: owner.buy("5", tags=ID),
    "amendment": lambda floor, owner: owner.amend(owner.buy("5@9990", tags=ID), "5@10070")[11],
    "triggered stop": cascade,
    "quote": quote,
}


@pytest.mark.parametrize("kind", INCOMING)
@pytest.mark.parametrize("code", ["DeltaProtection", "HftFilter", "SelfMatch"])
def test_every_kind_of_incoming_order_in_mid_sweep(open_floor, code, kind):
    floor, owner, other = prepare(open_floor)
    other.sell("2@10002")
    (owner if code == "SelfMatch" else other).sell("2@10003", tags=ID)
    if code == "DeltaProtection":
        owner.protect(side=1)
    if code == "HftFilter":
        floor.ops("limit trader HFTX 1 FIBX hft 1")
    order = INCOMING[kind](floor, owner)
    assert (owner.fills(order), ending(owner, order)) == ("2@10002", {code})
    if (code, kind) == ("SelfMatch", "quote"):  # its offer met nothing, and stays
        owner.send("Z", {298: 4})
    assert audit(floor) == {f"{FUTURE} 2@10003"}


@pytest.mark.parametrize(("symbol", "price"), [(SPREAD, 10), (PAIR, 1.1), (FUTURE, 10000)])
def test_self_match_cancels_both_in_any_book(open_floor, symbol, price):
    floor, owner, _ = prepare(open_floor)
    orders = [owner.sell(f"1@{price}", symbol, GTD | ID if symbol == FUTURE else ID)]
    orders.append(owner.buy(f"1@{price}", symbol, ID | {2964: 3}))
    floor.ops("clock advance 1s")
    assert ([ending(owner, order) for order in orders], audit(floor)) == ([{"SelfMatch"}] * 2, set())


@pytest.mark.parametrize(
    ("tags", "left"), [(IOC, {f"{FUTURE} 2@10060"}), (FOK, {f"{FUTURE} 2@10060", f"{FUTURE} 2@10002"})]
)
def test_the_volatility_range(open_floor, tags, left):
    floor, owner, other = prepare(open_floor)
    other.sell("2@10002")
    other.sell("2@10060")
    assert (ending(owner, owner.buy("4@10070", tags=tags)), audit(floor)) == ({"Auc"}, left)
