"""Reduces a member's message to what the venue's lean dictionaries know. No I/O."""

import re
from functools import cache

from venue.door.faults import Fault, Reason
from venue.door.formats import COUNT, FLAG, TIMESTAMP
from venue.door.framing import LENGTH_TAG_OF, Fields
from venue.door.header import HEADER_TAGS, ROUTED_BACK_AS, routing
from venue.fix import messages, screening, standard
from venue.fix.screening import is_user_defined
from venue.fix.wire import FIX42, FIX44, FIXT
from venue.market.session_settings import Validation

_NEVER_PASSED = frozenset({553, 554, 925, *LENGTH_TAG_OF})
_SEQUENCING_TAGS = HEADER_TAGS - ROUTED_BACK_AS.keys()
_FORMATS = {
    **dict.fromkeys((34, 36, 789), COUNT),
    **dict.fromkeys((43, 97, 123, 141, 20002, 20003), FLAG),
    **dict.fromkeys((52, 122), TIMESTAMP),
}

# Version, then message type, to the tags of the body.
BODY_TAGS = {
    version: screening.BODY_TAGS[version]
    | {
        kind.encode(): frozenset(item.tag for item in definition.items if item.only_in in ("", major)) - _NEVER_PASSED
        for kind, definition in messages.SESSION.items()
    }
    for version, major in ((FIX42, "4"), (FIX44, "4"), (FIXT, "5"))
}


def is_read(kind: bytes) -> bool:
    return kind in BODY_TAGS[FIXT]


def normalise(version: str, validation: Validation, fields: Fields) -> Fields:
    """The fields to pass on: MsgType(35), the rest of the header, and the body in its order."""
    kind = fields[0][1]
    if not validation.checks_fields_have_values:
        fields = [field for field in fields if field[1]]
    header = [field for field in fields if field[0] in _SEQUENCING_TAGS] + routing(fields)
    if not is_read(kind):
        # QuickFIX's session definitions expect the answer to such a message to name the application's version.
        named = [(1137, b"9")] if version == FIXT and validation.is_strict else []
        return _without_nul([(35, messages.UNSUPPORTED.encode()), *header, (372, kind), *named])
    body = _body(version, kind, validation, fields[1:])
    if kind in screening.BODY_TAGS[version]:
        body = screening.screen(version, kind, body)
    else:
        body = [field for field in body if field[0] in BODY_TAGS[version][kind]]
    return _without_nul([fields[0], *header, *body])


def _body(version: str, kind: bytes, validation: Validation, fields: Fields) -> Fields:
    known, body, has_begun = BODY_TAGS[version][kind], [], False
    for tag, value in fields:
        if tag in known:
            has_begun = True
        elif tag in _SEQUENCING_TAGS and has_begun and validation.checks_field_order:
            raise Fault(Reason.OUT_OF_ORDER, tag)
        elif is_user_defined(tag) and validation.checks_user_defined_fields:
            raise Fault(Reason.TAG_NOT_IN_MESSAGE if tag in standard.OUR_TAGS else Reason.INVALID_TAG, tag)
        elif tag in HEADER_TAGS or tag in _NEVER_PASSED or is_user_defined(tag):
            continue
        body.append((tag, value))
    return body


def _without_nul(fields: Fields) -> Fields:
    """QuickFIX cannot resend an answer that echoes one."""
    for tag, value in fields:
        if 0 in value:
            raise Fault(Reason.BAD_FORMAT, tag, "holds a NUL byte")
    return fields


def make_unrejectable(normalised: Fields, required: tuple[int, ...]) -> Fields:
    """For Logon and SequenceReset, which QuickFIX rejects without counting them."""
    seen = set()
    for tag, value in normalised[1:]:
        if tag in seen:
            raise Fault(Reason.REPEATED_TAG, tag)
        if not value:
            raise Fault(Reason.NO_VALUE, tag)
        if tag in _FORMATS:
            _FORMATS[tag].check(tag, value)
        seen.add(tag)
    for tag in required:
        if tag not in seen:
            raise Fault(Reason.REQUIRED_TAG_MISSING, tag)
    return normalised


@cache
def clean_pattern(version: str, kind: bytes) -> re.Pattern[bytes]:
    """Matches a frame that `normalise` would leave alone. Its groups are tags 9, 49, 56, 34, 52 and 10.

    The header has four fields in any order, so if all four groups matched, each came exactly once.
    """
    head = rb"8=%b\x019=(\d{1,9})\x0135=%b\x01" % (re.escape(version.encode()), re.escape(kind))
    header_field = rb"(?:49=([^\x01]*+)|56=([^\x01]*+)|34=([1-9]\d{0,17}+)|52=()[^\x01]*+)\x01"
    body_tag = _any_of([b"%d=" % tag for tag in BODY_TAGS[version][kind]])
    return re.compile(rb"%b(?:%b){4}(?:%b[^\x01]*+\x01)*10=(\d\d\d)\x01" % (head, header_field, body_tag))


def _any_of(words: list[bytes]) -> bytes:
    """An alternation shaped as a trie, so that the matcher looks at each digit once."""
    if words == [b""]:
        return b""
    initials = sorted({word[:1] for word in words}, reverse=True)
    branches = [first + _any_of([word[1:] for word in words if word[:1] == first]) for first in initials]
    return b"(?:%b)" % (b"|".join(branches) or b"(?!)")
