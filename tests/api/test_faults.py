"""Each fault, as the member's engine meets it."""

import time
from contextlib import closing
from itertools import product

import pytest

from tests.door.fake_core import ORDER
from tests.door.real_venue import Peer
from venue.client import Disconnected, Refused
from venue.fix.wire import FIX44

FUTURE = "FIBXF7"


@pytest.fixture
def fault(api):
    return lambda name, **terms: api.post("faults", {"connection": "ALFA1", "fault": name} | terms)


@pytest.fixture
def peer(sandbox, api):
    peer = Peer(sandbox.port, "ALFA1", 1, FIX44)
    with closing(peer.socket):
        peer.log_on()
        yield peer


def order(peer, name):
    peer.send("D", ORDER.replace("11=a", f"11={name}"))


@pytest.mark.parametrize(
    ("name", "direction"),
    [*product(["drop", "repeat", "delay", "garble"], ["out", "in"]), ("gap", "out")],
)
def test_a_sound_engine_recovers_with_each_report_once(api, log_on, fault, name, direction):
    alfa = log_on()
    terms = {"count": 2} | ({"milliseconds": 50} if name == "delay" else {})
    fault(name, **terms | ({} if name == "gap" else {"direction": direction}))
    for client_id in "abc":
        alfa.send("D", {11: client_id, 55: FUTURE, 54: 1, 38: 1, 40: 2, 44: 9990})
    alfa.sync()
    assert [one[11] for one in alfa.poll() if one.type == "8"] == ["a", "b", "c"]
    assert [one["cl_ord_id"] for one in api.get("orders")] == ["a", "b", "c"]
    assert sum("on purpose" in one["note"] for one in api.get("traffic")) == (0 if name == "gap" else 2)


def test_a_dropped_report_and_a_gap_show_in_the_numbers(peer, fault):
    fault("drop", type="8")
    order(peer, "lost")
    order(peer, "seen")
    assert [(report := peer.read())[11], report[34]] == ["seen", "3"]
    fault("gap", count=5)
    order(peer, "later")
    assert peer.read()[34] == "9"
    peer.send("2", "7=2|16=0|")
    assert [(one.type, one[34]) for one in (peer.read() for _ in range(4))] == [
        ("8", "2"),
        ("8", "3"),
        ("4", "4"),
        ("8", "9"),
    ]


def test_a_garbled_report_has_a_wrong_checksum_and_its_resend_a_right_one(peer, fault):
    fault("garble")
    order(peer, "a")
    garbled = peer.socket.recv(1 << 16)
    assert int(garbled[-4:-1]) == (sum(garbled[:-7]) + 1) % 256
    peer.send("2", "7=2|16=0|")
    assert peer.read()[11] == "a"


def test_a_repeat_is_marked_as_one(peer, fault):
    fault("repeat")
    order(peer, "a")
    first, again = peer.read(), peer.read()
    assert (again[34], again[43], again[122], again[17]) == (first[34], "Y", first[52], first[17])


def test_a_silent_venue_still_trades_and_speaks_again_when_told(api, peer, fault):
    fault("silence")
    order(peer, "a")
    peer.send("1", "112=there|")
    peer.socket.settimeout(0.3)
    with pytest.raises(TimeoutError):
        peer.read()
    peer.socket.settimeout(30)
    fault("clear")
    assert [peer.read().type, peer.read()[112]] == ["8", "there"]


def test_a_logout_has_its_words_and_a_disconnection_none(sandbox, peer, fault, log_on):
    fault("logout", text="maintenance")
    assert (peer.read().text, peer.read()) == ("Staged: maintenance", None)
    with pytest.raises(Refused, match="NotConnected"):
        fault("disconnect")
    alfa = log_on()
    fault("disconnect")
    with pytest.raises(Disconnected):
        alfa.sync()


def test_the_next_orders_are_refused(log_on, fault):
    alfa = log_on()
    fault("refuse", count=2, text="it's closed")
    assert [alfa.buy(1, FUTURE, 9990).text for _ in range(3)] == ["Staged: it's closed"] * 2 + [""]


@pytest.mark.parametrize(("quantity", "answers"), [(None, [("8", "2"), ("9", "2")]), (2, [("8", "1"), ("8", "4")])])
def test_a_fill_beats_the_next_cancel_wherever_the_order_stands(log_on, fault, quantity, answers):
    alfa, beta = log_on(), log_on("BETA1")
    beta.buy(1, FUTURE, 9995)
    resting = alfa.buy(5, FUTURE, 9990)
    alfa.inbox.clear()
    fault("race", quantity=quantity)
    alfa.cancel(resting)
    assert [(one.type, one[39]) for one in alfa.poll()] == answers
    assert [one[151] for one in beta.orders()] == ["1"]


def test_an_order_is_filled_in_parts_and_that_is_replayed_after_a_crash(sandbox, api, log_on, fault):
    alfa = log_on()
    fault("parts", count=3)
    alfa.sell(10, FUTURE, 10005)
    alfa.sell(1, FUTURE, 10005)
    assert [one[32] for one in alfa.poll() if one.get(150) == "F"] == ["3", "3", "4"]
    before, pid = (api.get("trades"), api.get("orders")), sandbox.pid
    api.post("crash")
    with pytest.raises(Disconnected):
        while True:
            assert alfa.receive().type != "5"
    deadline_s = time.monotonic() + 60
    while sandbox.log.count("ready: ") < 2 and time.monotonic() < deadline_s:
        time.sleep(0.05)
    assert ((api.get("trades"), api.get("orders")), sandbox.pid) == (before, pid)
    alfa.connect(reset=False)
    assert len(alfa.orders()) == 1


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"fault": "drop", "milliseconds": 5}, "takes no milliseconds"),
        ({"fault": "drop", "connection": "ALFA9"}, "no connection ALFA9; did you mean"),
        ({"fault": "race", "connection": "OPS"}, "not a trader's connection"),
        ({"fault": "melt"}, "Invalid enum value 'melt'"),
    ],
)
def test_a_wrong_fault_is_refused(api, terms, words):
    with pytest.raises(Refused, match=words):
        api.post("faults", {"connection": "ALFA1"} | terms)


def test_a_faults_type_may_be_a_name_and_a_slip_is_refused(api, log_on, fault):
    alfa = log_on()
    with pytest.raises(Refused, match="did you mean ExecutionReport"):
        fault("drop", type="Execution")
    with pytest.raises(Refused, match="it is one of delay, drop,"):
        fault("dorp")
    with pytest.raises(Refused, match="it is one of in, out"):
        fault("drop", direction="up")
    fault("drop", type="ExecutionReport")
    alfa.send("D", {11: "lost", 55: FUTURE, 54: 1, 38: 1, 40: 2, 44: 9990})
    alfa.sync()
    assert api.get("traffic", type="8")[0]["note"] == "dropped on purpose"
    assert len(api.get("orders", scope="all")) == 1


def test_an_added_connection_is_refused_in_its_own_terms_and_a_client_finds_its_version(api, log_on):
    with pytest.raises(Refused, match=r"^BadField: [^/]*Member"):
        api.post("connections", {"comp_id": "DC", "role": "drop_copy"})
    api.post("connections", {"comp_id": "OLD", "version": "FIX.4.2"})
    assert log_on("OLD").session.version == "FIX.4.2"
