"""What a Logon must be before its password is looked at, and the door's own Logout. No I/O."""

from datetime import datetime
from typing import NamedTuple

from msgspec.structs import replace

from venue.door.faults import Fault
from venue.door.framing import Fields, to_link
from venue.door.header import check_header, sequence_number
from venue.door.normalise import make_unrejectable, normalise
from venue.door.refusal import Refusal
from venue.door.strict import check_strictly
from venue.fix.wire import FIX42, FIXT, frame, join, timestamp
from venue.market.session_settings import SessionSettings

LONGEST_HEARTBEAT_S = 600
# QuickFIX would neither answer nor close on a Logon with too low a number that is marked as a duplicate.
_DUPLICATE_TAGS = (43, 97, 122)


class Logon(NamedTuple):
    version: str
    name: str  # the connection's; empty if the CompIDs are those of no session
    password: bytes
    number: int = 1
    frame: bytes = b""  # for the core: known tags only, and no credentials
    new_password: bytes | None = None


def read_logon(version: str, name: str, settings: SessionSettings, fields: Fields, now_s: float) -> Logon:
    number = sequence_number(fields)
    try:
        fields = check_header(version, settings, fields)
        if settings.validation.is_strict:
            check_strictly(version, settings.validation, fields)
        in_any_order = replace(settings.validation, checks_field_order=False)
        kept = make_unrejectable(normalise(version, in_any_order, fields), required=(52, 98, 108))
    except Fault as fault:
        raise Refusal(str(fault)) from None
    given = dict(fields)
    if number == 0:
        raise Refusal("BadField: MsgSeqNum(34) starts at 1")
    if given.get(141) == b"Y" and number != 1:
        raise Refusal(f"BadField: with ResetSeqNumFlag(141), MsgSeqNum(34) must be 1, not {number}; nothing was reset")
    if given[98] != b"0":
        raise Refusal("BadField: EncryptMethod(98) must be 0")
    if not given[108].isdigit() or len(given[108]) > 9 or int(given[108]) > LONGEST_HEARTBEAT_S:
        raise Refusal(f"BadField: HeartBtInt(108) must be from 0 to {LONGEST_HEARTBEAT_S}")
    if version == FIXT and given.get(1137) != b"9":
        raise Refusal("BadField: DefaultApplVerID(1137) must be 9, for FIX 5.0 SP2")
    latency_s, most_s = abs(_seconds(given[52].decode()) - now_s), settings.validation.max_latency_s
    if most_s is not None and latency_s > most_s:
        raise Refusal(f"SendingTime: SendingTime(52) is more than {most_s} seconds from UTC")
    # FIX 4.2 has no Password field, so its engines often use RawData.
    password = given.get(554) or (given.get(96, b"") if version == FIX42 else b"")
    kept = [field for field in kept if field[0] not in _DUPLICATE_TAGS]
    return Logon(version, name, password, number, to_link(version, kept), given.get(925))


def _seconds(text: str) -> float:
    try:
        minute = datetime.fromisoformat(f"{text[:4]}-{text[4:6]}-{text[6:8]}T{text[9:14]}Z")
    except ValueError:
        raise Refusal("BadField: tag 52 must be a UTC timestamp") from None
    return minute.timestamp() + float(text[15:])


def logout(version: str, sender: str, target: str, text: str, now_ns: int) -> bytes:
    """For a peer that has no session, and so no numbers: always number 1."""
    fields = [(35, 5), (49, sender), (56, target), (34, 1), (52, timestamp(now_ns)), (58, text)]
    return frame(version, join(fields).encode("latin-1"))
