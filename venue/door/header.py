"""What every session's messages are held to, strict or not: the envelope, the CompIDs and the MsgType. No I/O."""

from venue.door.faults import Fault, Reason
from venue.door.formats import COUNT
from venue.door.framing import Fields
from venue.door.refusal import Refusal
from venue.fix import messages, standard
from venue.fix.wire import FIXT
from venue.market.session_settings import SessionSettings

_FRAME_TAGS = frozenset({8, 9, 10, 35})
_ONCE_ONLY = _FRAME_TAGS | {34, 49, 56}
_PAIRS = ((50, 57), (142, 143), (115, 128), (116, 129), (144, 145))
ROUTED_BACK_AS = dict(_PAIRS) | {answer: request for request, answer in _PAIRS}
"""Each Sub, Location, OnBehalfOf and DeliverTo ID, to the tag that carries it on an answer."""
HEADER_TAGS = messages.tags(messages.HEADER) - _FRAME_TAGS
_OUR_TYPES = frozenset(kind.encode() for kind in messages.SESSION | messages.APPLICATION)
_HIGHEST_TAG = (1 << 31) - 1


def sequence_number(fields: Fields) -> int:
    """Without one, not even a Reject can be sent."""
    digits = next((value for tag, value in fields if tag == 34), b"")
    if not COUNT.pattern.fullmatch(digits):
        raise Refusal(f"BadField: tag 34 must be {COUNT.description}")
    return int(digits)


def routing(fields: Fields) -> Fields:
    """The routing tags that can be sent back, each once."""
    return list({tag: value for tag, value in fields if tag in ROUTED_BACK_AS and value and 0 not in value}.items())


def check_header(version: str, settings: SessionSettings, fields: Fields) -> Fields:
    """Returns the fields, with the session's own CompIDs if it does not check them."""
    seen: dict[int, bytes] = {}
    for tag, value in fields[1:]:
        if tag in _ONCE_ONLY:
            if tag in seen or tag in _FRAME_TAGS:
                raise Fault(Reason.REPEATED_TAG, tag)
            seen[tag] = value
        elif not 0 < tag <= _HIGHEST_TAG:
            raise Fault(Reason.INVALID_TAG, tag)
    comp_ids = {49: settings.member_comp_id.encode(), 56: settings.venue_comp_id.encode()}
    for tag, expected in comp_ids.items():
        if not seen.get(tag):
            raise Fault(Reason.NO_VALUE if tag in seen else Reason.REQUIRED_TAG_MISSING, tag)
        if seen[tag] != expected and settings.validation.checks_comp_ids:
            raise Fault(Reason.COMP_ID, tag, f"must be {expected.decode()}")
    if not _is_message_type(version, fields[0][1], settings.validation.is_strict):
        raise Fault(Reason.INVALID_MSG_TYPE, 35)
    return fields if settings.validation.checks_comp_ids else [(tag, comp_ids.get(tag, v)) for tag, v in fields]


def _is_message_type(version: str, kind: bytes, is_strict: bool) -> bool:
    if kind in _OUR_TYPES or kind in standard.message_types(version):
        return True
    # The standard leaves the types that start with U to private use.
    return not is_strict and (kind.startswith(b"U") or kind in standard.message_types(FIXT))
