"""Settings files as QuickFIX, QuickFIX/J and QuickFIX/n acceptors have them."""

from datetime import datetime
from pathlib import Path

import pytest

from venue import resources
from venue.errors import VenueError
from venue.market import passwords, session_keys
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.market.units import SECOND

MARKET = parse_market(resources.EXAMPLE_MARKET.read_text())


def read(keys="", more=""):
    return parse_sessions(f"[DEFAULT]\nBeginString=FIX.4.4\n{keys}\n[SESSION]\nTargetCompID=M\n{more}", MARKET)


def at(text):
    return int(datetime.fromisoformat(f"{text}Z").timestamp()) * SECOND


def test_keys_that_do_not_apply_are_named_once():
    sessions = read(
        "ConnectionType=acceptor\nFileStorePath=a\nSocketUseSSL=N\nAppDataDictionary.FIX.4.4=x.xml",
        "filestorepath=b\nSLF4JLogHeartbeats=N\n[SESSION]\nTargetCompID=N\nFileStorePath=c",
    )
    assert sessions.passed_over == ("FileStorePath", "AppDataDictionary", "SLF4JLogHeartbeats")


def test_a_session_with_no_member_is_a_member_of_its_own():
    names = ["client-1", "CLIENT_1", "A VERY LONG COMP ID/1", "A VERY LONG COMP ID/2", "GAMA"]
    members = [c.member for c in read(more="".join(f"[SESSION]\nTargetCompID={n}\n" for n in names)).connections]
    assert len(set(members)) == 6
    assert (members[0], members[2], members[5]) == ("M", "CLIENT_1", "GAMA")


def test_a_drop_copy_may_name_a_sessions_own_member():
    assert [c.member for c in read(more="[SESSION]\nTargetCompID=DC\nRole=drop_copy\nMember=M").connections] == [
        "M",
        "M",
    ]


def test_each_sessions_port_is_listened_on():
    assert read("SocketAcceptPort=5001", "[SESSION]\nTargetCompID=N\nSocketAcceptPort=5002").ports == (5001, 5002)


def test_a_password_in_the_clear_is_required_of_the_member():
    assert passwords.matches(b"s3cret", read(more="Password=s3cret").password_hashes["M"])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("ResetOnLogn=Y", "did you mean ResetOnLogon"),
        ("FileStorPath=x", "did you mean FileStorePath"),
        ("ResetOnLogon=true", "choose from Y, N"),
        ("ConnectionType=initiator", "the venue is an acceptor"),
        ("BeginString=FIX.4.1", "speaks FIX.4.2, FIX.4.4, FIXT.1.1"),
        ("BeginString=FIXT.1.1\nDefaultApplVerID=FIX.5.0", "FIX.5.0SP2 only"),
        ("SenderCompID=*", "write the CompID itself"),
        ("AcceptorTemplate=Y", "its own"),
        ("SocketUseSSL=Y", "TlsCertificate"),
        ("NeedClientAuth=Y", "TlsClientAuthority"),
        ("PasswordHash=", "missing"),
        ("Member=", "missing"),
        ("Role=drop_copy", "Member: missing"),
        ("StartTime=08:00:00", "needs EndTime"),
        ("StartDay=Mon\nEndDay=Fri", "needs StartTime"),
        ("StartTime=8am\nEndTime=17:00:00", "not a time"),
        ("StartTime=08:00:00\nEndTime=17:00:00\nTimeZone=Eastern Standard Time", "not a time zone"),
        ("[SESSION]\nTargetCompID=N\nSocketAcceptHost=::1", "one address"),
    ],
)
def test_what_cannot_be_served_is_refused_by_name(keys, words):
    with pytest.raises(VenueError, match=words):
        read(more=keys)


DAY = "StartTime=08:00:00\nEndTime=17:00:00"
NIGHT = "StartTime=22:00:00\nEndTime=06:00:00"
MIDNIGHT = "StartTime=00:00:00\nEndTime=00:00:00"


# 4 January 2027 is a Monday, and Madrid's clocks go forward on 28 March.
@pytest.mark.parametrize(
    ("keys", "now", "is_open", "latest_end", "next_end"),
    [
        (DAY, "01-05T08:00", True, "01-04T17:00", "01-05T17:00"),
        (DAY, "01-05T17:00", False, "01-05T17:00", "01-06T17:00"),
        (NIGHT, "01-05T03:00", True, "01-04T06:00", "01-05T06:00"),
        (MIDNIGHT, "01-05T00:00", True, "01-05T00:00", "01-06T00:00"),
        (f"{DAY}\nStartDay=monday\nEndDay=Fr", "01-06T03:00", True, "01-01T17:00", "01-08T17:00"),
        (f"{DAY}\nStartDay=monday\nEndDay=Fr", "01-09T12:00", False, "01-08T17:00", "01-15T17:00"),
        (f"{MIDNIGHT}\nStartDay=Sun\nEndDay=Sun", "01-09T12:00", True, "01-03T00:00", "01-10T00:00"),
        (f"{NIGHT}\nWeekdays=Mon, Fri", "01-07T03:00", False, "01-05T06:00", "01-09T06:00"),
        (f"{DAY}\nTimeZone=Europe/Madrid", "03-28T06:30", True, "03-27T16:00", "03-28T15:00"),
        (
            "StartTime=08:00 Asia/Tokyo\nEndTime=17:00 America/New_York",
            "01-04T23:00",
            True,
            "01-04T22:00",
            "01-05T22:00",
        ),
        (f"{DAY}\nLogonTime=09:00:00", "01-05T08:30", False, "01-04T17:00", "01-05T17:00"),
    ],
)
def test_schedules(keys, now, is_open, latest_end, next_end):
    settings, now = read(keys).settings["M"], at(f"2027-{now}")
    assert settings.is_open(now) == is_open
    assert settings.schedule.latest_end(now) == at(f"2027-{latest_end}")
    assert settings.schedule.next_end(now) == at(f"2027-{next_end}")


def test_a_non_stop_session_has_no_schedule():
    assert read(DAY, "NonStopSession=Y").settings["M"].schedule is None


def test_the_manual_names_every_key_that_is_honoured():
    page = (Path(__file__).parents[2] / "docs/running/sessions-file.md").read_text()
    assert [key for key in (*session_keys.SESSION, *session_keys.TLS) if f"`{key}" not in page] == []
