"""What a Logon must be before its password is looked at, and the door's own Logout. No I/O."""

from datetime import datetime
from typing import NamedTuple

from venue.door.framing import Fields, to_link
from venue.door.normalise import make_unrejectable, normalise
from venue.door.refusal import Refusal
from venue.fix.wire import FIXT, VENUE_COMP_ID, frame, join, timestamp

LONGEST_HEARTBEAT_S = 600
CLOCK_TOLERANCE_S = 120
# QuickFIX would neither answer nor close on a Logon with too low a number that is marked as a duplicate.
_DUPLICATE_TAGS = (43, 97, 122)


class Logon(NamedTuple):
    version: str
    comp_id: str
    password: bytes
    number: int
    may_cause_resend: bool
    frame: bytes  # for the core: known tags only, and no credentials


def read_logon(version: str, fields: Fields, now_s: float) -> Logon:
    given = dict(fields)
    if fields[0][1] != b"A":
        raise Refusal("LogonFirst: the first message must be a Logon")
    comp_id = given.get(49, b"")
    kept = make_unrejectable(version, normalise(version, comp_id, fields), required=(52, 98, 108))
    kept = [field for field in kept if field[0] not in _DUPLICATE_TAGS]
    if int(given[34]) == 0:
        raise Refusal("BadField: MsgSeqNum(34) starts at 1")
    if given[98] != b"0":
        raise Refusal("BadField: EncryptMethod(98) must be 0")
    if not given[108].isdigit() or len(given[108]) > 9 or int(given[108]) > LONGEST_HEARTBEAT_S:
        raise Refusal(f"BadField: HeartBtInt(108) must be from 0 to {LONGEST_HEARTBEAT_S}")
    if version == FIXT and given.get(1137) != b"9":
        raise Refusal("BadField: DefaultApplVerID(1137) must be 9, for FIX 5.0 SP2")
    if abs(_seconds(given[52].decode()) - now_s) > CLOCK_TOLERANCE_S:
        raise Refusal(f"SendingTime: SendingTime(52) is more than {CLOCK_TOLERANCE_S} seconds from UTC")
    if not given.get(554):
        raise Refusal("BadCredentials: Password(554) is missing")
    may_cause_resend = 789 in given and given.get(141) != b"Y"
    name = comp_id.decode("latin-1")
    return Logon(version, name, given[554], int(given[34]), may_cause_resend, to_link(version, kept))


def _seconds(text: str) -> float:
    try:
        minute = datetime.fromisoformat(f"{text[:4]}-{text[4:6]}-{text[6:8]}T{text[9:14]}Z")
    except ValueError:
        raise Refusal("BadField: tag 52 must be a UTC timestamp") from None
    return minute.timestamp() + float(text[15:])


def logout(version: str, comp_id: str, text: str, now_ns: int) -> bytes:
    """For a peer that has no session, and so no numbers: always number 1."""
    fields = [(35, 5), (49, VENUE_COMP_ID), (56, comp_id or "UNKNOWN"), (34, 1), (52, timestamp(now_ns)), (58, text)]
    return frame(version, join(fields).encode("latin-1"))
