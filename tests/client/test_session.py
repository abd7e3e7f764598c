"""The session layer against a scripted venue, with no network."""

import random
from decimal import Decimal

import pytest

from venue.client import Book, ClientError, Disconnected, LogonRefused, Message, session
from venue.client.message import encode, take_frame
from venue.client.session import Session, State
from venue.fix.wire import FIX44, FIXT, frame


def from_venue(number, kind, fields=""):
    body = f"35={kind}|49=VENUE|56=ALFA1|34={number}|{fields}{'|' if fields else ''}"
    return frame(FIX44, body.replace("|", "\x01").encode())


def sent(fix, *tags):
    buffer = bytearray(fix.take_output())
    messages = map(Message.parse, iter(lambda: take_frame(buffer), None))
    return [" ".join(message[tag] for tag in (35, *tags) if tag in message) for message in messages]


def ids(messages):
    return [message[11] for message in messages]


@pytest.fixture
def now_s():
    return [0]


@pytest.fixture
def fix(now_s):
    fix = Session("ALFA1", clock=lambda: now_s[0])
    fix.log_on("demo")
    fix.receive(from_venue(1, "A"))
    fix.take_output()
    return fix


def test_a_fixt_logon_names_sp2_and_carries_extra_fields():
    fix = Session("GAMA1", FIXT)
    fix.log_on("demo", extra={20002: "Y"})
    assert sent(fix, 8, 141, 1137, 20002) == ["A FIXT.1.1 Y 9 Y"]


def test_a_refused_logon_gives_the_reason():
    fix = Session("ALFA1")
    fix.log_on("wrong")
    fix.receive(from_venue(7, "5", "58=wrong password"))
    with pytest.raises(LogonRefused, match="wrong password"):
        fix.send("0")


def test_a_gap_is_asked_for_once_and_delivered_in_order(fix):
    assert fix.receive(from_venue(4, "8", "11=c") + from_venue(5, "8", "11=d")) == []
    assert sent(fix, 7, 16) == ["2 2 0"]
    resent = from_venue(2, "8", "43=Y|11=a") + from_venue(3, "4", "43=Y|123=Y|36=4") + from_venue(4, "8", "43=Y|11=c")
    assert ids(fix.receive(resent)) == ["a", "c", "d"]
    assert (fix.next_in, sent(fix)) == (6, [])


@pytest.mark.parametrize("seed", range(20))
def test_losses_and_split_reads_neither_lose_nor_repeat_a_message(fix, seed):
    chance, delivered = random.Random(seed), []

    def feed(data):
        cut = chance.randrange(len(data))
        delivered.extend(fix.receive(data[:cut]) + fix.receive(data[cut:]))

    for number in range(2, 60):
        if number < 58 and chance.random() < 0.3:
            continue
        feed(from_venue(number, "8", f"11={number}"))
        for request in sent(fix, 7):
            for again in range(int(request.split()[1]), number + 1):
                feed(from_venue(again, "8", f"43=Y|11={again}"))
    assert ids(delivered) == [str(number) for number in range(2, 60)]


def test_a_logon_without_reset_asks_for_what_was_missed(fix):
    fix.close("dropped")
    fix.log_on("demo", reset=False)
    fix.receive(from_venue(3, "A"))
    assert sent(fix, 34, 141, 7) == ["A 2", "2 3 2"]
    resent = from_venue(2, "8", "43=Y|11=a") + from_venue(3, "4", "43=Y|123=Y|36=5")
    assert ids(fix.receive(resent + from_venue(5, "8", "11=b"))) == ["a", "b"]


def test_a_resend_repeats_what_is_stored_and_fills_the_rest_singly(fix, monkeypatch):
    monkeypatch.setattr(session, "STORE_SIZE", 2)
    for name in "abc":
        fix.send("D", {11: name})
    fix.take_output()
    fix.receive(from_venue(2, "2", "7=1|16=0"))
    assert sent(fix, 34, 43, 36, 11) == ["4 1 Y 2", "4 2 Y 3", "D 3 Y b", "D 4 Y c"]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (from_venue(1, "8"), "MsgSeqNum too low"),
        (from_venue(2, "8").replace(b"VENUE", b"VENU") + b"x", "BodyLength"),
        (from_venue(2, "1"), "lacks tag 112"),
        (from_venue(2, "5", "58=closing down"), "closing down"),
        (b"HTTP/1.1 400 Bad Request\r\n", "not valid FIX"),
        (b"8=FIX.4.4\x019=999999999\x01", "longer than"),
    ],
)
def test_what_ends_a_session(fix, data, reason):
    assert fix.receive(data) == []
    with pytest.raises(Disconnected, match=reason):
        fix.send("0")


def test_silence_brings_a_heartbeat_then_a_test_request_then_the_end(fix, now_s):
    for now_s[0], expected in [(29, []), (30, ["0"]), (37, ["1"]), (60, [])]:
        fix.keep_alive()
        assert (sent(fix), fix.state) == (expected, State.OPEN)
    now_s[0] = 74
    fix.keep_alive()
    assert fix.state is State.CLOSED


def test_a_test_request_is_answered(fix):
    fix.receive(from_venue(2, "1", "112=ping"))
    assert sent(fix, 112) == ["0 ping"]


@pytest.mark.parametrize("value", [1.5, "a\x0135=D", "€"])
def test_a_value_that_fix_cannot_carry_uses_no_sequence_number(fix, value):
    with pytest.raises(ClientError, match="tag 44"):
        fix.send("D", {44: value})
    assert fix.send("0") == 2


def test_a_decimal_is_written_without_an_exponent():
    assert encode({44: Decimal("1E+4"), 99: None}) == b"44=10000\x01"


def test_a_book_follows_its_own_updates():
    book = Book(Message.parse(from_venue(2, "W", "55=A|268=2|269=0|270=9|271=1|346=1|269=1|270=11|271=2|346=1")))
    entries = ["279=0|269=0|55=A|270=10|271=5|346=2", "279=2|269=1|55=A|270=11", "279=0|269=1|55=B|270=12|271=1"]
    book.apply(Message.parse(from_venue(3, "X", "|".join(["268=3", *entries]))))
    assert (book.bids, book.offers) == ([(10, 5, 2), (9, 1, 1)], [])
