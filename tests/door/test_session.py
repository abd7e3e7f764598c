"""Framing, normalising and the limits of a session, without sockets."""

import random
import time

import pytest

from tests.door.fake_core import LOGON, ORDER, logon, message, raw
from venue.door import stand_in
from venue.door.faults import Fault
from venue.door.framing import measure, read_fields, to_link, to_network
from venue.door.header import check_header, sequence_number
from venue.door.limits import Limits
from venue.door.logon import Logon, read_logon
from venue.door.normalise import normalise
from venue.door.refusal import Refusal
from venue.door.session import Session
from venue.fix.wire import FIX44, FIXT
from venue.market.session_settings import SessionSettings

SETTINGS = SessionSettings("M1")


def session(logon_number=1, **limits):
    return Session(Logon(FIX44, "M1", b"", logon_number), SETTINGS, Limits(**limits))


def orders(numbers):
    return b"".join(message("D", number, ORDER) for number in numbers)


def refusal(member, data, now_s=0):
    return str(member.from_member(data, now_s)[1] or "")


def verdict(passed):
    """The reason and the tag of the Reject that a stand-in asks for."""
    fields = dict(parse(bytes(passed))[1])
    return (int(fields[stand_in.REASON]), int(fields[stand_in.REF_TAG])) if stand_in.REASON in fields else None


def parse(data):
    version, body_start, end = measure(data, 0, 1 << 20)
    return version, read_fields(data, 0, body_start, end)


@pytest.mark.parametrize(
    ("sent", "passed"),
    [
        (ORDER, ORDER),
        (f"369=1|{ORDER}63=0|526=x|554=p|925=q|", ORDER),
        (f"90=1|91=||{ORDER}354=9|355=|10=000|a|93=2|89=|||", ORDER),
        (f"{ORDER}453=1|448=X|802=1|523=y|803=2|", f"{ORDER}453=1|448=X|"),
        (f"{ORDER}50=desk|115=|", f"50=desk|{ORDER}"),
        (f"{ORDER}1=Peña\xff|", f"{ORDER}1=Peña\xff|"),
        (f"{ORDER}1={'~' * 900}|", f"{ORDER}1={'~' * 900}|"),
    ],
)
def test_an_order_is_reduced_to_known_tags(sent, passed):
    assert session().from_member(message("D", 2, sent), 0) == ([message("D", 2, passed, encoding="utf-8")], None)


@pytest.mark.parametrize("kind", ["8", "U7", "U0"])
def test_a_type_that_is_not_read_is_replaced(kind):
    assert session().from_member(message(kind, 2, "372=D|9999=x|"), 0) == ([message("U0", 2, f"372={kind}|")], None)


GARBLED = [
    b"GET / HTTP/1.1\r\n",
    b"8=FIX.4.4\x019=-5\x01",
    b"8=FI" * 3000,
    orders([3])[:-4] + b"999\x01",
    orders([3])[:-4] + b"0\x01",
    orders([3]).replace(b"11=a", b"11=ab"),
    orders([3]).replace(b"11=a", b"11="),
    message("D", 3, f"{ORDER}x|"),
    raw("49=M1|35=D|"),
]


@pytest.mark.parametrize("garbled", GARBLED, ids=range(len(GARBLED)))
@pytest.mark.parametrize("piece_bytes", [1, 7, 1 << 20])
def test_a_garbled_frame_is_skipped_wherever_the_stream_is_cut(garbled, piece_bytes):
    stream, member = orders([2]) + garbled + orders([4, 5]), session()
    results = [member.from_member(stream[at : at + piece_bytes], 0) for at in range(0, len(stream), piece_bytes)]
    assert b"".join(b"".join(payloads) for payloads, _ in results) == orders([2, 4, 5])
    assert not any(cause for _, cause in results)
    assert len(member.skipped) == 1


@pytest.mark.parametrize("flood", [GARBLED[3] * 11, b"x" * 50_000], ids=["frames", "noise"])
def test_only_a_flood_of_garbled_input_ends_the_session(flood):
    member = session(garbled_messages=10)
    assert refusal(member, GARBLED[3] * 10 + orders([2])) == ""
    assert refusal(member, flood, now_s=10).startswith("Garbled: more than 10")


@pytest.mark.parametrize(
    ("data", "reason", "tag"),
    [
        *[(message("D", 2, f"{ORDER}{tag}=1|"), 13, tag) for tag in (8, 9, 10, 34, 35, 49, 56)],
        *[(message("D", 2, f"{ORDER}{tag}=a|"), 0, tag) for tag in (0, -1, 9999, 4294967307, stand_in.REASON)],
        *[(message("D", 2, ORDER + data), 6, 96) for data in ("96=a|", "95=-1|96=a|", "95=999|96=a|", "95=1|96=ab|")],
        (message("D", 2, f"{ORDER}1=\0|"), 6, 1),
        (message("D", 2, f"{ORDER}20010=1|"), 2, 20010),
        (message("D", 2, f"{ORDER}43=N|"), 14, 43),
        (message("D", 2, ORDER, sender=""), 4, 49),
        (raw(f"35=D|49=M1|34=2|52=x|{ORDER}"), 1, 56),
        (message("ZZ", 2), 11, 35),
        (message("4", 2, "36=x|"), 6, 36),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else value,
)
def test_a_whole_but_faulty_message_is_replaced_by_a_stand_in(data, reason, tag):
    (replaced, following), cause = session().from_member(data + orders([3]), 0)
    assert (verdict(replaced), following, cause) == ((reason, tag), orders([3]), None)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"8=FIX.4.4\x019=999999999\x01", "TooLarge"),
        (message("D", 3, ORDER, version=FIXT), "BeginString"),
        (message("D", "9" * 5000, ORDER), "BadField"),
        (logon(number=3), "AlreadyLoggedOn"),
        (logon(f"{LOGON}141=Y|", number=3), "BadField"),
        (logon(f"{LOGON}141=Y|20002=Y|"), "BadField"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_ends_the_session_after_the_good(data, code):
    payloads, cause = session().from_member(orders([2]) + data, 0)
    assert (payloads, str(cause).split(":")[0]) == ([orders([2])], code)


def test_session_messages_go_alone_and_runs_are_capped():
    sent = [orders([2]) + message("F", 3, "11=b|"), message("0", 4), message("0", 5), orders(range(6, 1000))]
    payloads, _ = session().from_member(b"".join(sent), 0)
    assert payloads[:3] == sent[:3]
    assert b"".join(payloads[3:]) == sent[3]
    assert 3800 < max(map(len, payloads)) <= 4 << 10


def test_the_stream_may_be_cut_anywhere():
    stream, member = orders([2, 3]) + message("0", 4), session()
    assert b"".join(b"".join(member.from_member(bytes([byte]), 0)[0]) for byte in stream) == stream


def test_the_fast_path_agrees_with_the_slow_on_damaged_orders():
    chance = random.Random(1)
    for _ in range(3000):
        text = list(f"35=D|49=M1|56=VENUE|34=2|52=x|{ORDER}")
        for _ in range(chance.randint(1, 2)):
            text[chance.randrange(5, len(text))] = chance.choice([*"0123459=|\0é", "", "|10=", "|34="])
        data = raw("".join(text))
        try:
            fields = check_header(FIX44, SETTINGS, parse(data)[1])
            sequence_number(fields)
            expected = [to_link(FIX44, normalise(FIX44, SETTINGS.validation, fields))]
        except (Refusal, Fault):
            expected = []
        assert [passed for passed in session().from_member(data, 0)[0] if not verdict(passed)] == expected


def test_text_goes_back_as_latin_1():
    reports = message("8", 2, "58=ñ€|", encoding="utf-8") + message("0", 3)
    assert to_network(reports) == message("8", 2, "58=ñ?|") + message("0", 3)


@pytest.mark.parametrize(
    ("body", "options", "words"),
    [
        ("98=1|108=30|554=demo|", {}, "98"),
        ("98=0|108=601|554=demo|", {}, "108"),
        ("98=0|108=-1|554=demo|", {}, "108"),
        ("98=0|554=demo|", {}, "108"),
        (f"{LOGON}141=Y|", {"number": 2}, "must be 1"),
        *[(f"{LOGON}{tag}=x|", {}, str(tag)) for tag in (141, 789, 20002, 20003, 9999, 108, 96)],
        (LOGON, {"version": FIXT}, "1137"),
        (LOGON, {"number": 0}, "34"),
        (LOGON, {"sent": "20200101-00:00:00"}, "120 seconds"),
        (LOGON, {"sent": "20270231-00:00:00"}, "timestamp"),
    ],
)
def test_a_bad_logon_is_refused_by_name(body, options, words):
    with pytest.raises(Refusal, match=words):
        version, fields = parse(logon(body, **options))
        read_logon(version, "M1", SETTINGS, fields, time.time())


def test_session_messages_are_limited_and_recover():
    member = session(session_messages=2)
    assert refusal(member, message("0", 2) + message("0", 3)) == ""
    assert refusal(member, message("0", 4), now_s=5) == ""
    assert refusal(member, message("0", 5), now_s=5).startswith("SessionRate")


def test_a_recovery_may_ask_for_one_number_at_a_time():
    requests = b"".join(message("2", number, f"7={number}|16={number}|") for number in range(2, 100))
    assert refusal(session(session_messages=2), requests) == ""


def test_an_early_faulty_message_leaves_no_gap_when_it_is_rejected_in_its_turn():
    member = session(gap_messages=10)
    assert refusal(member, message("ZZ", 3) + orders([4, 2])) == ""
    member.from_venue(message("3", 2, "45=3|"))
    assert refusal(member, orders(range(5, 50))) == ""


@pytest.mark.parametrize("limit", [{"gap_messages": 10}, {"gap_bytes": 45_000}])
def test_messages_beyond_a_gap_are_limited(limit):
    member = session(**limit)
    assert refusal(member, orders(range(3, 13))) == ""
    assert refusal(member, orders(range(13, 16))).startswith("SequenceGap")


def test_a_gap_before_the_logon_is_learnt_from_the_venue():
    member = session(logon_number=50, gap_messages=10)
    member.from_venue(message("2", 2, "7=5|16=0|"))
    assert "number 5 is missing" in refusal(member, orders(range(51, 70)))


def test_an_early_message_that_the_venue_rejects_leaves_a_gap():
    member = session(gap_messages=10)
    assert refusal(member, orders([3, 4, 2])) == ""
    member.from_venue(message("3", 2, "45=3|"))
    assert "number 3 is missing" in refusal(member, orders(range(5, 20)))


def test_an_early_resend_request_leaves_a_gap():
    stream = message("2", 3, "7=1|16=0|") + orders([2, *range(4, 20)])
    assert "number 3 is missing" in refusal(session(gap_messages=10), stream)


def test_a_frame_the_size_of_a_thousand_quotes_passes():
    large = message("D", 2, f"{ORDER}453=1000|" + f"448={'x' * 120}|447=D|452=1|" * 1000)
    assert session().from_member(large, 0) == ([large], None)


def test_a_member_recovers_thousands_of_messages():
    member = session(logon_number=3000, gap_messages=10, session_messages=5)
    assert refusal(member, orders([3001, 3002])) == ""
    member.from_venue(message("2", 2, "7=5|16=0|"))
    fills = b"".join(message("4", number, f"43=Y|123=Y|36={number + 1}|") for number in range(1500, 3000))
    assert refusal(member, orders(range(5, 1500)) + fills + orders(range(3003, 3100))) == ""
