"""Each input that harms a bare QuickFIX acceptor, against the real venue, while two other members trade."""

import time
from contextlib import suppress

import pytest

from tests.door.fake_core import LOGON, ORDER, read_to_end
from tests.door.real_venue import configured, watched
from venue.fix.wire import FIXT

WRONG = "98=0|108=30|554=wrong|"
BID = ORDER.replace("44=10000", "44=9990|59=3")
DELAY_MS = 300
GARBAGE = b"8=FIX garbage" * 200


@pytest.fixture(scope="module")
def venue(tmp_path_factory):
    limits = {"DoorReconnectMs": 20_000}
    limits |= {"DoorBacklogBytes": 10 << 20, "DoorResendRequests": 1, "DoorResendWindowMs": 3_600_000}
    limits |= {
        "DoorGapBytes": 8 << 20,
        "DoorNotices": 10_000,
        "DoorPasswordDelayMs": DELAY_MS,
        "DoorLongestPasswordDelayMs": DELAY_MS,
    }
    with configured(tmp_path_factory.mktemp("venue"), **limits) as process:
        yield process


@pytest.fixture
def market(venue):
    with watched(venue) as market:
        yield market


@pytest.mark.parametrize(
    ("fields", "code"),
    [("95=2000000000|96=x|", "Garbled"), ("95=-5|96=x|", "Garbled"), ("9999=x|", "BadField")],
    ids=["oversized data", "negative data", "unknown tag"],
)
def test_a_bad_logon_is_answered_and_does_not_lock_the_member_out(market, fields, code):
    (stranger := market.peer()).send("A", LOGON + fields)
    assert stranger.refusal() == code
    market.member()


def test_a_wrong_password_with_a_reset_wipes_nothing(market):
    member = market.member()
    member.send("D", BID)
    member.send("5")
    report = member.read_until("5")[0]
    (stranger := market.peer()).send("A", WRONG + "141=Y|")
    assert stranger.refusal() == "BadCredentials"
    (member := market.peer(number=member.number)).log_on("789=2|")
    assert member.read_until("8")[-1][17] == report[17]


def test_dripped_bytes_and_garbage_before_a_logon_stall_nobody(market):
    drippers = [market.peer() for _ in range(20)]
    logon = drippers[0].next("A", LOGON)
    for at in range(30):
        for dripper in drippers:
            dripper.socket.sendall(logon[at : at + 1])
        market.carries_on()
    noisy = market.peer().socket
    with suppress(ConnectionError):
        for _ in range(48):
            noisy.sendall(b"garbage!" * (1 << 17))
            market.carries_on()
        assert read_to_end(noisy) == b""


@pytest.mark.parametrize("is_logged_on", [False, True])
def test_a_huge_body_is_not_buffered(market, is_logged_on):
    peer = market.member() if is_logged_on else market.peer()
    peer.socket.sendall(b"8=FIX.4.4\x019=2000000000\x01")
    assert peer.refusal() == "TooLarge" if is_logged_on else peer.read() is None
    with suppress(ConnectionError):
        for _ in range(48):
            peer.socket.sendall(bytes(1 << 20))


def test_a_member_that_never_reads_is_cut_off(market):
    member = market.member()
    with pytest.raises(ConnectionError):
        for _ in range(1000):
            member.send("1", f"112={'x' * 50_000}|", times=4)
            market.carries_on()
    assert "ALFA1 at 127.0.0.1: SlowReader" in market.venue.log


@pytest.mark.parametrize(
    ("more", "times"),
    [("", 1000), (f"58={'x' * 50_000}|", 20), ("453=1000|" + "448=x|" * 1000, 20)],
    ids=["plain orders", "long texts", "tiny group entries"],
)
def test_messages_after_a_gap_are_bounded(market, more, times):
    member = market.member()
    member.number += 1
    for _ in range(12):
        member.send("D", BID + more, times)
        market.carries_on()
    assert member.refusal() == "SequenceGap"


def test_repeated_full_resends_are_cut_off(market):
    member = market.member("ALFA2")
    member.send("H", "11=none|", times=1200)
    for _ in range(1200):
        member.read_until("8")
    for _ in range(5):  # the first is free, and 5000 messages may then be sent again
        member.send("2", "7=1|16=0|")
        market.carries_on()
        assert [member.read_until("8")[-1][43] for _ in range(1200)] == ["Y"] * 1200
    member.send("2", "7=1|16=0|")
    assert member.refusal() == "ResendRate"


def test_an_order_in_the_same_write_as_the_logon_is_answered(market):
    member = market.peer()
    member.socket.sendall(member.next("A", LOGON + "141=Y|") + member.next("D", BID.replace("11=a", "11=early")))
    assert [(answer.type, answer.get(150)) for answer in member.read_until("8")] == [("A", None), ("8", "0")]


def test_a_flood_of_large_queries_is_throttled(market):
    member = market.member("BETA1")
    member.send("x", "320=all|559=4|", times=600)
    member.send("1", "112=end|")
    received = bytearray()
    while b"\x01112=end" not in received[-200:] and (data := member.socket.recv(1 << 22)):
        received += data
        market.carries_on()
    assert b"58=Throttle" in received
    assert b"\x01112=end" in received[-200:]


def test_a_flood_of_malformed_messages_is_rejected_one_by_one(market):
    member = market.member()
    faults = [("D", "11=a|"), ("D", f"{BID}9999=x|"), ("D", BID.replace("38=1", "38=x")), ("ZZ", ""), ("V", "267=9|")]
    for kind, body in faults:
        member.send(kind, body, times=1000)
        market.carries_on()
        answers = [member.read() for _ in range(1000)]
        assert {answer.type for answer in answers} <= {"3", "j"}
        assert [int(answer[45]) for answer in answers] == list(range(member.number - 1000, member.number))


def test_guesses_side_by_side_are_slowed_and_the_member_goes_ahead_of_them(market):
    guessers = [market.peer("HFTX1") for _ in range(60)]
    began_s = time.monotonic()
    for guesser in guessers:
        guesser.send("A", WRONG)
    while (checked := market.venue.log.count("HFTX1 at 127.0.0.1: BadCredentials")) < 6:
        market.carries_on()
        time.sleep(0.05)
    assert checked <= 3 + (time.monotonic() - began_s) * 1000 / DELAY_MS
    market.member("HFTX1")


def test_the_doors_logout_is_in_sequence_and_survives_a_crash(tmp_path):
    with configured(tmp_path) as venue:
        with watched(venue) as market:
            member = market.peer()
            member.log_on("141=Y|20002=Y|")
            member.socket.sendall(member.next("D", ORDER.replace("44=10000", "44=9990")) + GARBAGE)
            report, logout = member.read_until("5")
            assert (report[34], logout[34], logout.text[:7]) == ("2", "3", "Garbled")
        venue.crash()
        venue.start()
        with watched(venue) as market:
            member = market.peer(number=member.number)
            assert member.log_on("789=4|")[34] == "5"
            cancelled = member.read()
            assert (cancelled[34], cancelled[150]) == ("4", "4")


def test_the_doors_logout_is_in_sequence_on_fixt_too(market):
    member = market.peer("GAMA1", version=FIXT)
    member.log_on("141=Y|1137=9|")
    member.socket.sendall(GARBAGE)
    logout = member.read()
    assert (logout.type, logout[34], logout.text[:7]) == ("5", "2", "Garbled")
