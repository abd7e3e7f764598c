import json
import socket
from contextlib import suppress

import pytest

from tests.door.fake_core import LOGON, ORDER, logon, message, read_to_end
from venue.cli.main import main
from venue.client import Disconnected
from venue.console import traffic
from venue.door.recorder import KEPT_BYTES, Recorder, Tape

FUTURE = "FIBXF7"


def test_both_ways_are_shown_with_names_and_an_order_is_followed_through_its_ids(api, log_on):
    alfa = log_on()
    first = alfa.buy(2, FUTURE, 9990, tags={11: "first"})
    alfa.buy(1, FUTURE, 9980)
    log_on("BETA1").sell(1, FUTURE, 10020, tags={11: "theirs"})
    alfa.cancel(alfa.amend(first, price=9991))
    for name in ("first", first[37]):
        chain = api.get("traffic", order=name)
        assert [f"{one['direction']} {one['type']}" for one in chain] == [
            "in D",
            "out 8",
            "in G",
            "out 8",
            "in F",
            "out 8",
        ]
    assert {"tag": 54, "name": "Side", "value": "1", "meaning": "buy"} in chain[0]["fields"]
    assert [one["connection"] for one in api.get("traffic", type="newordersingle")] == ["ALFA1", "ALFA1", "BETA1"]
    assert api.get("traffic", after=chain[-2]["number"]) == api.get("traffic", limit=1) == chain[-1:]


@pytest.mark.parametrize(
    ("sent", "advice"),
    [
        (lambda: logon(sender="ALFA"), "no session has the SenderCompID(49) ALFA; did you mean ALFA"),
        (lambda: logon(LOGON.replace("demo", "secret"), sender="ALFA1"), "ALFA1 is known, so send its own password"),
        (lambda: logon(sender="GAMA1"), "set BeginString(8) to FIXT.1.1"),
        (lambda: logon(sender="ALFA1", sent="20200101-00:00:00"), "send SendingTime(52) in UTC"),
        (lambda: message("D", 1, ORDER, "ALFA1"), "send a Logon"),
        (lambda: logon(sender="ALFA1").replace(b"\x01", b"|"), "with SOH between fields"),
        (lambda: b"GET / HTTP/1.1\r\nAuthorization: Basic secret\r\n\r\n", "send plain FIX"),
    ],
)
def test_a_refused_logon_says_what_to_change_and_keeps_its_password(sandbox, api, sent, advice):
    with socket.create_connection(("127.0.0.1", sandbox.port)) as peer:
        peer.sendall(sent())
        assert b"What to change" not in read_to_end(peer)
    seen = api.get("traffic")
    assert seen[0]["direction"] == "in"
    assert advice in seen[0]["note"].partition("What to change: ")[2]
    assert "demo" not in json.dumps(seen)
    assert "secret" not in json.dumps(seen)


def test_a_number_that_is_too_low_says_what_to_send(sandbox, api, log_on):
    log_on().close()
    with socket.create_connection(("127.0.0.1", sandbox.port)) as peer:
        peer.sendall(logon(sender="ALFA1"))
        read_to_end(peer)
    assert "log on with MsgSeqNum(34)=3" in api.get("traffic", connection="ALFA1")[-1]["note"]


@pytest.mark.parametrize("body", ["554=hunter2|925=hunter3|", "95=9|96=hun|ter=2|", "96=hunter2|", "554=hun 8=FIXter|"])
def test_no_password_shows_however_the_bytes_are_cut(body):
    sent = message("A", 1, f"98=0|{body}108=30|") * 2
    for cut in range(len(sent)):
        tape = Tape(recorder := Recorder())
        tape.came_in(sent[:cut])
        if cut % 2:
            tape.note("something")
        tape.came_in(sent[cut:])
        shown = " ".join(one.message for one in traffic.read(recorder.since("", 0), "", "", 0, 9))
        assert "108=30" in shown
        assert [part for part in ("hun", "ter", "r2", "r3") if part in shown] == []


def test_what_is_kept_is_bounded_and_strangers_push_out_no_member():
    recorder = Recorder()
    for number in range(5000):
        recorder.add("M1", True, True, message("D", number, ORDER))
    for number in range(500):
        recorder.add(f"stranger {number}", False, True, b"x")
    recorder.add("M2", True, False, message("8", 1) * 20_000)
    assert 0 < sum(len(one.data) for one in recorder.since("M1", 0)) <= KEPT_BYTES
    assert len({one.connection for one in recorder.since("", 0)}) == 2 + 32
    assert {one.type for one in traffic.read(recorder.since("M2", 0), "", "", 0, 10_000)} == {"8"}


def test_the_command_shows_it(sandbox, log_on, capsys):
    log_on().buy(1, FUTURE, 9990, tags={11: "a\x1bb"})
    assert main(["traffic", "ALFA1", "--type", "D", "--console", sandbox.console_url]) == 0
    (line,) = capsys.readouterr().out.splitlines()
    assert "ALFA1 -> NewOrderSingle " in line
    assert "Side(54)=1 [buy]" in line
    assert "\x1b" not in line


def test_following_waits_for_a_venue_that_has_crashed_and_starts_from_its_first_message(monkeypatch, capsys):
    def note(number, text):
        return {"number": number, "time": "", "connection": "A", "direction": "in", "type": "", "fields": []} | {
            "message": text,
            "note": "",
        }

    answers, asked = [[note(9, "before")], Disconnected("gone"), Disconnected("gone"), [note(1, "after")]], []

    def get(self, route, after=0, **query):
        asked.append(after)
        answer = answers.pop(0) if answers else KeyboardInterrupt()
        if isinstance(answer, BaseException):
            raise answer
        return answer

    monkeypatch.setattr("venue.client.http.Http.get", get)
    with suppress(KeyboardInterrupt):
        main(["traffic", "--follow"])
    said = capsys.readouterr()
    assert (said.out.split()[2::3], said.err.count("waiting"), asked) == (["before", "after"], 1, [0, 9, 0, 0, 1])
