"""The session protocol and the settings that a member can feel, against the real venue."""

import re
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

import pytest

from tests.door.fake_core import ORDER, raw
from tests.door.real_venue import Peer
from venue.cli.main import main
from venue.client import Client
from venue.door.accounts import Accounts
from venue.door.link import Account
from venue.door.refusal import Refusal
from venue.fix.wire import FIX42, FIX44, FIXT, timestamp
from venue.market.session_settings import SessionSettings
from venue.testing.process import VenueProcess

BID = ORDER.replace("44=10000", "44=9990|21=1")
ROUTE = "50=desk|57=book|142=MAD|115=FUND|116=pm|144=LON|"
ROUTED_BACK = {57: "desk", 50: "book", 143: "MAD", 128: "FUND", 129: "pm", 145: "LON"}
SESSIONS = {
    "PLAIN": "",
    "STRICT": "UseDataDictionary=Y",
    "OLD": "BeginString=FIX.4.2\nUseDataDictionary=Y\nPassword=secret",
    "NEW": "BeginString=FIXT.1.1\nUseDataDictionary=Y",
    "ONLOGON": "ResetOnLogon=Y",
    "ONLOGOUT": "ResetOnLogout=Y",
    "ONDROP": "ResetOnDisconnect=Y",
    "LATE": "MaxLatency=1000\nTimestampPrecision=6",
    "LAX": "CheckLatency=N\nCheckCompID=N\nValidateUserDefinedFields=N\nValidateFieldsHaveValues=N\nValidateChecksum=N",
    "FAR": "AllowedRemoteAddresses=192.0.2.1",
    "BOSS": "Role=supervisor",
    "TWICE": "\n[SESSION]\nTargetCompID=TWICE\nSenderCompID=OTHER\n[SESSION]\nTargetCompID=TWICE\nBeginString=FIXT.1.1",
}


class Member(Peer):
    target, late_s = "EXCH", 0

    def next(self, kind, body=""):
        self.number += 1
        sent = timestamp(time.time_ns() - self.late_s * 10**9)
        return raw(f"35={kind}|49={self.comp_id}|56={self.target}|34={self.number - 1}|52={sent}|{body}", self._version)

    def ask(self, kind, body=""):
        self.send(kind, body)
        return self.read()

    def greet(self, more="141=Y|"):
        return self.ask("A", f"98=0|108=30|{more}")


def configured(folder, sessions, defaults=""):
    text = f"[DEFAULT]\nSenderCompID=EXCH\nBeginString=FIX.4.4\nFileStorePath=store\n{defaults}\n"
    text += "".join(f"[SESSION]\nTargetCompID={name}\n{keys}\n" for name, keys in sessions.items())
    (folder / "acceptor.cfg").write_text(text)
    return VenueProcess(folder, sessions=folder / "acceptor.cfg")


@pytest.fixture(scope="module")
def venue(tmp_path_factory):
    with configured(tmp_path_factory.mktemp("venue"), SESSIONS, "DoorReconnectMs=20000") as process:
        yield process
    assert "Traceback" not in process.log


@pytest.fixture
def connect(request):
    with ExitStack() as stack:

        def connect(comp_id="PLAIN", number=1, version=FIX44, venue=None):
            member = Member((venue or request.getfixturevalue("venue")).port, comp_id, number, version)
            stack.enter_context(member.socket)
            return member

        yield connect


def pick(message, *tags):
    return tuple(message.get(tag) for tag in tags)


def test_the_start_names_once_what_it_passes_over_and_who_has_no_password(venue):
    assert venue.log.count("FileStorePath") == 1
    assert "served on loopback only: PLAIN, STRICT, NEW" in venue.log


def test_a_garbled_order_is_recovered_by_resend(connect):
    (member := connect()).greet()
    member.socket.sendall(member.next("D", BID).replace(b"9990", b"9991"))
    assert pick(member.ask("1", "112=after|"), 35, 7) == ("2", "2")
    member.number = 2
    member.send("D", f"43=Y|122={timestamp(0)}|{BID}")
    assert {pick(member.read(), 35, 44, 112) for _ in range(2)} == {("8", "9990", None), ("0", None, "after")}


def test_an_early_fault_is_rejected_in_its_turn(connect):
    (member := connect("STRICT")).greet()
    member.number = 3
    assert member.ask("D", f"{BID}59=?|").type == "2"
    member.send("1", "112=after|")
    member.number = 2
    assert pick(member.ask("0"), 35, 45, 371, 372, 373) == ("3", "3", "59", "D", "5")
    assert member.read()[112] == "after"


def test_an_early_reject_from_the_member_does_not_hide_a_gap(connect):
    (member := connect()).greet()
    member.number = 3
    assert pick(member.ask("3", "45=1|"), 35, 7) == ("2", "2")


def test_a_faulty_sequence_reset_is_rejected_and_takes_no_number(connect):
    (member := connect()).greet()
    assert pick(member.ask("4"), 35, 371, 373) == ("3", "36", "1")
    member.number = 2
    assert member.ask("1", "112=next|")[112] == "next"


def test_a_wrong_comp_id_is_rejected_counted_and_logged_out(connect):
    (member := connect()).greet()
    member.target = "OTHER"
    assert pick(member.ask("D", BID), 35, 45, 371, 373, 49) == ("3", "2", "56", "9", "EXCH")
    assert member.refusal() == "CompID"
    (member := connect(number=3)).greet("")
    assert member.ask("1", "112=no gap|")[112] == "no gap"


@pytest.mark.parametrize(
    ("kind", "body", "answer"),
    [("1", "112=x|", "0"), ("D", "54=1|", "3"), ("D", f"{BID}9999=x|", "3"), ("ZZ", "", "3"), ("5", "", "5")],
)
def test_routing_tags_go_back_on_session_answers(connect, kind, body, answer):
    (member := connect()).greet()
    message = member.ask(kind, ROUTE + body)
    assert message.type == answer
    assert {tag: message.get(tag) for tag in ROUTED_BACK} == ROUTED_BACK


def test_a_reset_inside_a_session_forgets_what_was_beyond_a_gap(connect):
    (member := connect()).greet()
    member.number = 3
    assert member.ask("1", "112=stale|").type == "2"
    member.number = 1
    assert pick(member.ask("A", "50=desk|98=0|108=30|141=Y|"), 35, 34, 141, 57) == ("A", "1", "Y", "desk")
    assert [pick(member.ask("1", f"112={n}|"), 34, 112) for n in "23"] == [("2", "2"), ("3", "3")]


def test_a_reset_with_another_number_resets_nothing(connect):
    (member := connect()).greet()
    member.send("A", "98=0|108=30|141=Y|")
    assert member.refusal() == "BadField"
    assert "nothing was reset" in connect(number=2).greet().text
    assert connect(number=2).greet("")[34] == "3"


@pytest.mark.parametrize(
    ("comp_id", "after_logout", "after_drop"),
    [("ONLOGON", True, True), ("ONLOGOUT", True, False), ("ONDROP", True, True), ("PLAIN", False, False)],
)
def test_the_reset_on_keys(connect, comp_id, after_logout, after_drop):
    for logs_out, resets in ((True, after_logout), (False, after_drop)):
        (member := connect(comp_id)).greet()
        member.ask(*(("5",) if logs_out else ("1", "112=x|")))
        member.socket.close()
        member = connect(comp_id)
        assert member.greet("").type == ("A" if resets else "5")
        member.socket.close()


@pytest.mark.parametrize(
    ("password", "kind"), [("554=secret|", "A"), ("95=6|96=secret|", "A"), ("554=x|", "5"), ("", "5")]
)
def test_fix_42_takes_its_password_in_either_field(connect, password, kind):
    assert pick(connect("OLD", version=FIX42).greet(f"141=Y|{password}"), 8, 35) == (FIX42, kind)


def test_fix_42_gets_only_its_own_reject_codes(connect):
    (member := connect("OLD", version=FIX42)).greet("141=Y|554=secret|")
    assert pick(member.ask("D", f"{BID}59=?|"), 35, 371, 373) == ("3", "59", "5")
    assert pick(member.ask("D", f"{BID}40=2|"), 35, 371, 373) == ("3", "40", None)


def test_the_latency_and_precision_keys(connect):
    plain, late = connect(), connect("LATE")
    plain.late_s = late.late_s = 500
    assert plain.greet().text.startswith("SendingTime")
    assert len(late.greet()[52]) == len("20270104-09:00:00.000000")
    assert late.ask("1", "112=x|").type == "0"
    late.late_s = 1500
    assert late.ask("1", "112=x|")[373] == "10"


def test_checks_can_be_turned_off(connect):
    member = connect("LAX")
    member.late_s = 10**6
    member.greet()
    member.target = "ANYONE"
    member.socket.sendall(member.next("D", f"{BID}1=|9999=x|").replace(b"9990", b"9991"))
    assert pick(member.read(), 150, 44) == ("0", "9991")


def test_sessions_that_share_a_target_comp_id_are_separate(connect):
    first, second, third = connect("TWICE"), connect("TWICE"), connect("TWICE", version=FIXT)
    second.target = "OTHER"
    answers = first.greet(), second.greet(), third.greet("141=Y|1137=9|")
    assert [pick(answer, 8, 49, 56) for answer in answers] == [
        (FIX44, "EXCH", "TWICE"),
        (FIX44, "OTHER", "TWICE"),
        (FIXT, "EXCH", "TWICE"),
    ]
    assert [member.ask("D", BID)[150] for member in (first, second, third)] == ["0"] * 3
    assert pick(second.ask("2", "7=2|16=2|"), 35, 43, 49, 56) == ("8", "Y", "OTHER", "TWICE")


def test_the_client_trades_in_a_strict_session(venue):
    client = Client("STRICT", "any", port=venue.port)
    client.session.venue_comp_id = "EXCH"
    with client:
        order = client.amend(client.buy(1, "FIBXG7", 9990), 2)
        assert [live[38] for live in client.orders() if live[55] == "FIBXG7"] == ["2"]
        assert client.book("FIBXG7").symbol == "FIBXG7"
        assert client.cancel(order)[150] == "4"
        assert client.cancel_all("FIBXG7") == 0


def test_an_unsupported_type_in_a_strict_fixt_session_names_the_version(connect):
    (member := connect("NEW", version=FIXT)).greet("141=Y|1137=9|")
    assert pick(member.ask("8"), 35, 372, 380, 1137) == ("j", "8", "3", "9")


def test_ctl_reaches_a_venue_with_its_own_comp_id(venue, capsys):
    assert main(["ctl", "--port", str(venue.port), "--as", "BOSS", "--venue-comp-id", "EXCH", "kill", "LATE"]) == 0
    assert "LATE" in capsys.readouterr().out


def test_an_address_that_is_not_allowed_is_refused(connect):
    assert connect("FAR").greet().text.startswith("Address")


def test_a_session_with_no_password_is_served_on_loopback_only():
    accounts = Accounts(
        {name: Account(FIX44, stored, SessionSettings(name)) for name, stored in (("A", ""), ("B", "x"))}
    )
    for name, address in (("A", "127.0.0.1"), ("A", "::1"), ("A", "::ffff:127.0.0.1"), ("B", "192.0.2.1")):
        accounts.check_address(name, address)
    with pytest.raises(Refusal, match="loopback only"):
        accounts.check_address("A", "192.0.2.1")


def test_a_long_resend_waits_for_a_slow_reader(tmp_path, connect):
    with configured(tmp_path, {"SLOW": ""}, "DoorBacklogBytes=6000000") as venue:
        (member := connect("SLOW", venue=venue)).greet()
        member.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
        for _ in range(40):
            member.send("H", f"11={'x' * 60}|790={'y' * 60}|55={'z' * 60}|54=1|", times=1000)
            read_raw(member, 1000)
        member.send("2", "7=2|16=0|")
        time.sleep(2)
        resent = read_raw(member, 40_000)
        assert len(resent) > 12_000_000
        assert resent.count(b"\x0143=Y\x01") == 40_000


def read_raw(member, count):
    """Whole messages, unparsed."""
    received = bytearray()
    while count > 0 or not re.search(rb"\x0110=...\x01$", received[-8:]):
        data = member.socket.recv(1 << 20)
        assert data
        count -= (received[-3:] + data).count(b"\x0110=")
        received += data
    return received


def test_every_port_serves(tmp_path, connect):
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        ports = [listener.getsockname()[1] for listener in (one, other)]
    keys = "\nSendNextExpectedMsgSeqNum=Y"
    venue = configured(
        tmp_path, {name: f"SocketAcceptPort={port}{keys}" for name, port in zip("AB", ports, strict=True)}
    )
    command = [sys.executable, "-m", "venue", "run", "--console-port", "0", "--sessions", "acceptor.cfg"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        try:
            assert process.stdout.readline().startswith(b"ready")
            for name, port in zip("AB", ports, strict=True):
                venue.port = port
                assert pick(connect(name, venue=venue).greet(""), 35, 789) == ("A", "2")
        finally:
            process.terminate()


def ending_in(seconds, closed_s=0):
    end = datetime.now(UTC).replace(microsecond=0) + timedelta(seconds=seconds)
    return end, f"StartTime={end + timedelta(seconds=closed_s):%H:%M:%S}\nEndTime={end:%H:%M:%S}"


def test_the_end_of_a_period_logs_out_and_resets_for_good(tmp_path, connect):
    _, daily = ending_in(8)
    with configured(tmp_path, {"DAILY": daily, "SHUT": ending_in(-60, closed_s=3600)[1]}) as venue:
        (member := connect("DAILY", venue=venue)).greet("20002=Y|")
        assert member.ask("D", BID)[150] == "0"
        assert connect("SHUT", venue=venue).greet().text.startswith("SessionClosed")
        assert member.refusal() == "SessionClosed"
        venue.crash()
        venue.start()
        member = connect("DAILY", venue=venue)
        assert pick(member.greet("789=1|"), 35, 34) == ("A", "2")
        assert pick(member.read(), 34, 150) == ("1", "4")


def test_a_period_that_ends_while_the_venue_is_down_resets_too(tmp_path, connect):
    with configured(tmp_path, {"DAILY": ending_in(3600)[1], "GOING": ending_in(3600)[1]}) as venue:
        for name in ("DAILY", "GOING"):
            connect(name, venue=venue).greet("")
        venue.stop()
        time.sleep(1)
        configured(tmp_path, {"DAILY": ending_in(0)[1], "GOING": ending_in(3600)[1]})
        venue.start()
        assert pick(connect("DAILY", venue=venue).greet(""), 35, 34) == ("A", "1")
        assert "too low" in connect("GOING", venue=venue).greet("").text
