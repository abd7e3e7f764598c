"""Reduces a member's message to what the venue's lean dictionaries know. No I/O."""

import re
from functools import cache

from venue.door.framing import LENGTH_TAG_OF, Fields
from venue.door.refusal import Refusal, printable
from venue.fix import messages, screening
from venue.fix.screening import is_user_defined
from venue.fix.wire import FIX44, FIXT, VENUE_COMP_ID

_NEVER_PASSED = frozenset({553, 554, 925, *LENGTH_TAG_OF})
_FRAME_TAGS = frozenset({8, 9, 10, 35})
_ONCE_ONLY = _FRAME_TAGS | {34, 49, 56}
HEADER_TAGS = messages.tags(messages.HEADER) - _FRAME_TAGS

_NUMBER = re.compile(rb"\d{1,18}"), "a whole number of at most 18 digits"
_FLAG = re.compile(rb"[YN]"), "Y or N"
_TIME = (
    re.compile(rb"\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])-([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d{1,9})?"),
    "a UTC timestamp",
)
_FORMATS = {
    **dict.fromkeys((34, 36, 789), _NUMBER),
    **dict.fromkeys((43, 97, 123, 141, 20002, 20003), _FLAG),
    **dict.fromkeys((52, 122), _TIME),
}


# Version, then message type, to the tags of the body.
BODY_TAGS = {
    version: screening.BODY_TAGS[version]
    | {
        kind.encode(): frozenset(item.tag for item in definition.items if item.only_in in ("", major)) - _NEVER_PASSED
        for kind, definition in messages.SESSION.items()
    }
    for version, major in ((FIX44, "4"), (FIXT, "5"))
}


def normalise(version: str, comp_id: bytes, fields: Fields) -> Fields:
    """The fields to pass on, in their order. The first is MsgType(35)."""
    _check_header(comp_id, fields)
    kind = fields[0][1]
    body_tags = BODY_TAGS[version].get(kind)
    header = [field for field in fields if field[0] in HEADER_TAGS]
    if body_tags is None:
        return [(35, messages.UNSUPPORTED.encode()), *header, (372, kind)]
    if kind in screening.BODY_TAGS[version]:
        return [fields[0], *header, *screening.screen(version, kind, fields[1:])]
    kept = [(tag, value) for tag, value in fields if tag in body_tags or tag in HEADER_TAGS or is_user_defined(tag)]
    return [fields[0], *kept]


def _check_header(comp_id: bytes, fields: Fields) -> None:
    seen: dict[int, bytes] = {}
    for tag, value in fields[1:]:
        if tag in _ONCE_ONLY:
            if tag in seen or tag in _FRAME_TAGS:
                raise Refusal(f"Garbled: tag {tag} appears more than once")
            seen[tag] = value
    if seen.get(49) != comp_id:
        raise Refusal(f"CompID: SenderCompID(49) must be {printable(comp_id) or 'given'}")
    if seen.get(56) != VENUE_COMP_ID.encode():
        raise Refusal(f"CompID: TargetCompID(56) must be {VENUE_COMP_ID}")
    _check_format(34, seen.get(34, b""))


def _check_format(tag: int, value: bytes) -> None:
    pattern, description = _FORMATS[tag]
    if not pattern.fullmatch(value):
        raise Refusal(f"BadField: tag {tag} must be {description}")


def make_unrejectable(version: str, normalised: Fields, required: tuple[int, ...]) -> Fields:
    """For Logon and SequenceReset, which QuickFIX rejects without counting them. Puts the header first."""
    known = BODY_TAGS[version][normalised[0][1]] | HEADER_TAGS
    seen = set()
    for tag, value in normalised[1:]:
        if tag not in known:
            raise Refusal(f"BadField: tag {tag} is unknown")
        if tag in seen:
            raise Refusal(f"BadField: tag {tag} appears more than once")
        if not value:
            raise Refusal(f"BadField: tag {tag} has no value")
        if tag in _FORMATS:
            _check_format(tag, value)
        seen.add(tag)
    for tag in required:
        if tag not in seen:
            raise Refusal(f"BadField: tag {tag} is missing")
    return [normalised[0], *sorted(normalised[1:], key=lambda field: field[0] not in HEADER_TAGS)]


@cache
def clean_pattern(version: str, kind: bytes) -> re.Pattern[bytes]:
    """Matches a frame that `normalise` would leave alone. Its groups are tags 9, 49, 56, 34, 52 and 10.

    The header has four fields in any order, so if all four groups matched, each came exactly once.
    """
    head = rb"8=%b\x019=(\d{1,9})\x0135=%b\x01" % (re.escape(version.encode()), re.escape(kind))
    header_field = rb"(?:49=([^\x01]*+)|56=(%b)|34=([1-9]\d{0,17}+)|52=()[^\x01]*+)\x01" % VENUE_COMP_ID.encode()
    body_tag = _any_of([b"%d=" % tag for tag in BODY_TAGS[version][kind]])
    return re.compile(rb"%b(?:%b){4}(?:%b[^\x01]*+\x01)*10=(\d\d\d)\x01" % (head, header_field, body_tag))


def _any_of(words: list[bytes]) -> bytes:
    """An alternation shaped as a trie, so that the matcher looks at each digit once."""
    if words == [b""]:
        return b""
    initials = sorted({word[:1] for word in words}, reverse=True)
    branches = [first + _any_of([word[1:] for word in words if word[:1] == first]) for first in initials]
    return b"(?:%b)" % (b"|".join(branches) or b"(?!)")
