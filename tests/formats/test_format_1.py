"""Every release must open the format 1 fixture. make_format_1.py tells what is in it."""

import json
import shutil
import zlib
from contextlib import ExitStack, contextmanager
from decimal import Decimal

import msgspec
import pytest

from tests.formats.make_format_1 import FIXTURE, FUTURE, STOCK, last, open_venue, send
from venue.client import Client, Message, Refused
from venue.journal.files import segments
from venue.journal.frames import read_frames
from venue.server.state_machine import StateMachine

MEMBERS = json.loads((FIXTURE / "members.json").read_text())
# By OrderID: ClOrdID, contract, side, what is left, and price.
LIVE_ORDERS = """
3 dated FIBXF7 1 1 9990
19 strategy ETEF-9 2 10 0.06
20 amended FIBXF7 1 4 9990
21 quote FIBXF7 1 3 9990
22 quote FIBXF7 2 7 10010
24 stop FIBXF7 2 1 9980
26 market FTEFG7 1 2 4
27 spread STEFF7G7 2 5 0.09
28 option CTEFAM400F7 2 2 0.1
29 in-auction FSANF7 1 5 5.01
30 at-auction FSANF7 2 3 -
31 currency XEURUSD 2 1 1.1
32 held XEURUSD 1 1 1.1
33 tail FIBXF7 1 1 9990
"""


def resumed(venue, name, member):
    """The member carries on its own numbers, and asks for everything that it was ever sent."""
    client = Client(name, "demo", port=venue.port, timeout_s=60)
    client.session.next_out = member["next_out"]
    client.session.version = Message.parse(raw(member["heard"][0]))[8]
    client.connect(reset=False)
    client.sync()
    return client


def check_resent(client, member):
    *resent, _ = client.poll()
    assert [essence(message) for message in resent] == [essence(Message.parse(raw(text))) for text in member["heard"]]


@contextmanager
def reopened(folder):
    shutil.copytree(FIXTURE / "journal", folder / "data/journal")
    with open_venue(folder) as venue, ExitStack() as stack:
        yield {name: stack.enter_context(resumed(venue, name, member)) for name, member in MEMBERS.items()}


def raw(text):
    return f"{text}|".replace("|", "\x01").encode("latin-1")


def essence(message):
    """Without the envelope, and without the words of a Text, which a release may improve."""
    fields = [(tag, value) for tag, value in message.pairs if tag not in (9, 10, 43, 52, 58, 122)]
    return fields if message.type == "UB" else [*fields, message.text.partition(":")[0]]


def fills(client):
    """Since the last call."""
    client.sync()
    return [f"{m[11]} {m[32]}@{m[31]}" for m in client.poll() if m.get(150) == "F" and m.type == "8"]


def leaves(data, path=()):
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(value, (*path, key))
    else:
        yield path, data


def check_nothing_is_dropped(fixture):
    """The decoder skips names that it does not know, so a renamed field would vanish without an error."""
    snapshot, *tail = (payload for payload, _ in read_frames(segments(fixture)[-1]))
    stored, understood = (
        set(leaves(msgspec.msgpack.decode(zlib.decompress(each))))
        for each in (snapshot, StateMachine(snapshot).snapshot(0))
    )
    assert stored - understood == set()
    assert tail
    return stored


def test_no_field_of_the_snapshot_is_dropped_in_the_reading():
    assert len(check_nothing_is_dropped(FIXTURE)) > 1000


def test_the_books_are_exact_and_every_message_is_resent_unchanged(tmp_path):
    with reopened(tmp_path) as clients:
        for name, client in clients.items():
            check_resent(client, MEMBERS[name])
        ops = clients["OPS"]
        live = sorted(ops.orders(), key=lambda order: int(order[37]))
        rows = [" ".join(order.get(tag, "-") for tag in (37, 11, 55, 54, 151, 44)) for order in live]
        assert rows == LIVE_ORDERS.strip().splitlines()
        book = ops.book(FUTURE)
        assert (book.bids, book.offers) == ([(9990, 9, 4)], [(10010, 7, 1)])
        assert [book.statistics[name] for name in ("last", "high", "volume", "open interest")] == [9990, 10010, 7, 3]
        assert ops.book(STOCK).bids == [(Decimal("3.91"), 2, 1)]  # implied


def test_the_queue_the_controls_and_everything_pending_carry_on(tmp_path):
    with reopened(tmp_path) as clients:
        alfa, beta, gama, hftx, killed, _, ops = clients.values()
        for client in clients.values():
            client.poll()
        for check in (check_controls, check_queue, check_off_book, check_corrections, check_timers):
            check(alfa=alfa, beta=beta, gama=gama, hftx=hftx, killed=killed, ops=ops)


def check_controls(alfa, hftx, killed, ops, **_):
    refusals = [
        killed.buy(1, FUTURE, 9990),
        hftx.buy(1, FUTURE, 9990),
        alfa.buy(41, FUTURE, 9990),
        alfa.buy(1, "PTEFAM400F7", "0.05"),
        alfa.buy(1, FUTURE, 9990, tags={11: "named"}),
    ]
    codes = [report.text.partition(":")[0] for report in refusals]
    assert codes == ["Killed", "HftFilter", "VolumeFilter", "Halted", "DuplicateId"]
    assert "limit 9000" in ops.command("limits BETA FIBX")
    assert all(figure in ops.command("underlying TEF") for figure in ("35%", "0.05", "2027-01-12"))


def check_queue(alfa, beta, gama, **_):
    """The trade numbers give the queue. The quote's fill then passes its Delta Protection, which had counted 2."""
    gama.sell(1, FUTURE, 9990)
    alfa.sell(8, FUTURE, 9990)
    reports = [m for client in (alfa, beta, gama) for m in (client.sync() or client.poll()) if m.get(851) == "1"]
    queue = [(m[11], m[32]) for m in sorted(reports, key=lambda report: int(report[527]))]
    assert queue == [("dated", "1"), ("quote", "3"), ("amended", "4"), ("tail", "1")]
    alfa.buy(4, FUTURE, 10010)
    assert last(gama, "UE").text.startswith("DeltaProtection")
    alfa.buy(2, FUTURE, 9985, tags={11: "trigger"})
    beta.sell(1, FUTURE, 9985, tags={11: "falling"})
    assert fills(beta) == ["falling 1@9985", "stop 1@9985"]


def check_off_book(alfa, beta, ops, **_):
    fills(alfa)
    send(beta, "AE", {571: "late", 856: 2, 818: "P5"})
    ops.command("approve P5")
    send(alfa, "R", [(131, "rfq"), (146, 1), (55, FUTURE), (537, 1)])
    send(alfa, "AJ", {693: "taken", 117: "Q7", 694: 1, 55: FUTURE, 54: 1})
    assert ops.command("reconcile") == "everything agrees"
    send(beta, "AI", {131: "R8", 117: "provided", 20021: "T2", 32: 300, 31: 4})
    beta.buy(10, "ETEF-9", "0.06")
    assert fills(alfa) == ["pending 10@10002", "taken 4@10003", "rolling 300@4", "strategy 10@0.06"]
    ops.command("approve ETEF-10")


def check_corrections(alfa, beta, ops, **_):
    beta.command("restore 2")
    ops.command("review cancel V3")
    ops.command("uphold C2")
    alfa.sync()
    corrections = [(m[150], m[32], m[31]) for m in alfa.poll() if m.type == "8"]
    assert corrections == [("F", "50", "3.85"), ("H", "1", "10000"), ("H", "50", "4")]
    with pytest.raises(Refused):
        ops.command("uphold C1")


def check_timers(alfa, beta, ops, **_):
    """The held order, the auction, and the deferred trade's publication."""
    ops.command("clock advance 10ms")
    beta.sell(1, "FSANF7", "5.01")
    ops.command("auction end FSANF7")
    assert fills(alfa) == ["held 1@1.1", "in-auction 3@5.01", "in-auction 1@5.01"]
    ops.book(FUTURE, subscribe=True)
    ops.command("clock set 2027-01-07T19:30:00")
    ops.sync()
    tape = [
        (entry[271], entry.text) for m in ops.poll() if m.type == "X" for entry in m.group(268) if entry[269] == "2"
    ]
    assert tape == [("60", "H LRGS")]
