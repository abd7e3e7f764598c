"""The door as a process, between real sockets and a fake core."""

import signal
import socket
import ssl
import time
from contextlib import suppress

import pytest

from tests.door.fake_core import LOGON, ORDER, TIMEOUT_S, logon, message, read_to_end
from tests.door.real_venue import certify
from venue.door.link import Tls
from venue.door.packets import Kind
from venue.door.tls import context
from venue.errors import VenueError
from venue.fix.wire import FIXT, timestamp

WRONG = "98=0|108=30|554=wrong|"
GARBAGE = b"8=FIX garbage" * 200
REPORT = message("8", 2, f"58={'x' * 1000}|")


def test_a_logon_and_an_order_in_one_write_pass_without_the_password(start):
    core = start()
    options = {"sender": "GAMA1", "version": FIXT, "sent": timestamp(time.time_ns())}
    order = message("D", 2, ORDER, **options)
    core.connect(logon(f"43=Y|{LOGON}553=u|95=1|96=||1137=9|", **options) + order).close()
    assert core.read_until(Kind.CLOSE) == [
        (Kind.OPEN, 1, b"GAMA1"),
        (Kind.DATA, 1, logon("98=0|108=30|1137=9|", **options)),
        (Kind.DATA, 1, order),
        (Kind.CLOSE, 1, b""),
    ]


def test_refused_logons_reach_the_core_only_as_notices(start):
    core = start(logon_ms=60_000)
    for data, text in [
        (logon(WRONG), "BadCredentials: unknown SenderCompID or wrong password"),
        (logon(sender="\x1b[2J\n"), "BadCredentials: unknown SenderCompID or wrong password"),
        (logon("98=0|108=30|"), "BadCredentials: Password(554) is missing"),
        (logon(sender="GAMA1"), "BeginString: this session speaks FIXT.1.1"),
        (message("D", 1, ORDER), "LogonFirst: the first message must be a Logon"),
    ]:
        assert f"\x0158={text}\x01".encode() in read_to_end(core.connect(data))
        kind, _, line = core.read()
        assert kind == Kind.NOTICE
        assert line.decode().isprintable()
        assert line.decode().endswith(text)


def test_a_refused_logon_that_carries_on_its_sequence_gets_no_logout_to_count(start):
    core = start()
    assert read_to_end(core.connect(logon(WRONG, number=7))) == b""
    assert b"BadCredentials" in core.read()[2]


def test_a_silent_peer_is_dropped(start):
    core = start(logon_ms=50)
    assert read_to_end(core.connect()) == b""
    assert b"LogonTimeout" in core.read()[2]


def test_wrong_passwords_are_slowed_but_the_member_gets_in(start):
    core = start(free_password_failures=1, password_delay_ms=200)
    began_s = time.monotonic()
    read_to_end(core.connect(logon(WRONG)))
    read_to_end(core.connect(logon(WRONG)))
    assert time.monotonic() - began_s >= 0.2
    core.log_on()


def test_a_second_connection_is_refused_and_the_first_untouched(start):
    core = start(reconnect_ms=50)
    first, number = core.log_on()
    assert b"58=AlreadyLoggedOn" in read_to_end(core.connect(logon()))
    first.sendall(message("0", 2))
    assert core.read()[0] == Kind.NOTICE
    assert core.read() == (Kind.DATA, number, message("0", 2))


def test_a_member_reconnects_at_once(start):
    core = start()
    for expected in range(1, 30):
        peer, number = core.log_on()
        assert number == expected
        peer.close()


def test_two_hundred_members_get_past_idle_connections(start):
    core = start(anonymous_connections=250)
    for _ in range(260):
        core.connect()
    for n in range(200):
        core.connect(logon(sender=f"M{n}"))
    assert len({core.read_until(Kind.OPEN)[-1][2] for _ in range(200)}) == 200


def test_a_flood_of_garbage_ends_a_session_after_its_whole_frames(start):
    core = start(close_ms=60_000)
    peer, number = core.log_on()
    peer.sendall(message("D", 2, ORDER) + GARBAGE)
    packets = core.read_until(Kind.LOGOUT)
    assert [packet[0] for packet in packets] == [Kind.DATA, Kind.NOTICE, Kind.NOTICE, Kind.LOGOUT]
    assert packets[-1][2].startswith(b"Garbled")
    core.send(Kind.DATA, number, REPORT)
    core.send(Kind.CLOSE, number)
    assert read_to_end(peer) == REPORT


def test_a_refused_member_is_not_read_and_is_closed_even_if_the_core_is_silent(start):
    core = start(close_ms=200)
    peer, number = core.log_on()
    peer.sendall(GARBAGE)
    core.read_until(Kind.LOGOUT)
    peer.sendall(message("D", 2, ORDER))
    assert read_to_end(peer) == b""
    assert core.read() == (Kind.CLOSE, number, b"")


def test_close_from_the_core_flushes_first(start):
    core = start(close_ms=60_000)
    peer, number = core.log_on()
    core.send(Kind.DATA, number, REPORT * 8000)
    core.send(Kind.CLOSE, number)
    core.send(Kind.DATA, number, REPORT)
    assert read_to_end(peer) == REPORT * 8000


def test_a_member_that_never_reads_is_cut_off(start):
    core = start(backlog_bytes=100_000)
    _, number = core.log_on()
    for _ in range(200):
        core.send(Kind.DATA, number, REPORT * 100)
    pause, notice, _ = core.read_until(Kind.CLOSE)
    assert pause == (Kind.PAUSE, number, b"")
    assert b"SlowReader" in notice[2]


def test_a_flood_is_held_back_while_a_quiet_member_passes(start):
    core = start()
    (flooder, flooder_number), (quiet, quiet_number) = core.log_on(), core.log_on("M2")
    flooder.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
    flood = b"".join(message("D", n, f"{ORDER}1={'x' * 2000}|") for n in range(2, 10_000))
    flooder.settimeout(0.3)
    sent_bytes = 0
    with suppress(TimeoutError):
        while sent_bytes < len(flood):
            sent_bytes += flooder.send(memoryview(flood)[sent_bytes:])
    assert sent_bytes < len(flood)
    quiet.sendall(message("0", 2, sender="M2"))
    flooder.close()
    packets = [core.read()]
    while packets[-1][0] != Kind.CLOSE:
        if (Kind.DATA, quiet_number, message("0", 2, sender="M2")) in packets:
            core.send(Kind.TAKEN, flooder_number, b"%d" % len(flood))
        packets.append(core.read())
    ahead = packets[: packets.index((Kind.DATA, quiet_number, message("0", 2, sender="M2")))]
    assert sum(len(packet[2]) for packet in ahead) < 100 << 10
    passed = b"".join(packet[2] for packet in packets if packet[1] != quiet_number)
    assert passed == flood[: flood.rindex(b"8=FIX", 0, sent_bytes + 5)]


def test_signals_are_ignored_and_the_end_of_the_link_ends_the_door(start):
    core = start()
    core.process.send_signal(signal.SIGINT)
    core.process.send_signal(signal.SIGTERM)
    peer, number = core.log_on()
    core.send(Kind.DATA, number, REPORT)
    core.link.close()
    assert read_to_end(peer) == REPORT
    assert core.process.wait(TIMEOUT_S) == 0


@pytest.mark.parametrize("needs_certificate", [False, True])
def test_tls(start, tmp_path, needs_certificate):
    server, member = certify(tmp_path, "venue"), certify(tmp_path, "M1")
    core = start(tls=Tls(*server, member[0] if needs_certificate else ""), anonymous_connections=2)
    client = ssl.create_default_context(cafile=server[0])
    client.check_hostname = False
    for data in (b"", b"", b"", logon()):
        core.connect(data)
    if needs_certificate:
        with suppress(OSError):  # an alert, a reset or a plain close: whichever the client sees first
            assert read_to_end(core.connect(logon(), client)) == b""
        while b"PEER_DID_NOT_RETURN_A_CERTIFICATE" not in (packet := core.read())[2]:
            assert packet[0] == Kind.NOTICE
        client.load_cert_chain(*member)
        assert b"58=Certificate" in read_to_end(core.connect(logon(sender="M2"), client))
    peer, number = core.log_on(tls=client)
    peer.sendall(message("D", 2, ORDER))
    assert core.read_until(Kind.DATA)[-1] == (Kind.DATA, number, message("D", 2, ORDER))
    core.send(Kind.DATA, number, REPORT)
    core.send(Kind.CLOSE, number)
    assert read_to_end(peer) == REPORT


def test_bad_tls_files_are_named(tmp_path):
    certificate, key = certify(tmp_path, "venue")
    with pytest.raises(VenueError, match=r"missing\.key"):
        context(Tls(certificate, "missing.key"))
    with pytest.raises(VenueError, match="client authority"):
        context(Tls(certificate, key, key))
