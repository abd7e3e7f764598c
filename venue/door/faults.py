"""A message that is whole but wrong, and so earns a session-level Reject."""

from enum import IntEnum


class Reason(IntEnum):
    """SessionRejectReason(373)."""

    INVALID_TAG = 0
    REQUIRED_TAG_MISSING = 1
    TAG_NOT_IN_MESSAGE = 2
    NO_VALUE = 4
    BAD_VALUE = 5
    BAD_FORMAT = 6
    COMP_ID = 9
    INVALID_MSG_TYPE = 11
    REPEATED_TAG = 13
    OUT_OF_ORDER = 14
    GROUP_OUT_OF_ORDER = 15
    WRONG_GROUP_COUNT = 16


_WORDS = {
    Reason.INVALID_TAG: "is unknown",
    Reason.REQUIRED_TAG_MISSING: "is missing",
    Reason.TAG_NOT_IN_MESSAGE: "does not belong there in this type of message",
    Reason.NO_VALUE: "has no value",
    Reason.BAD_VALUE: "has a value that this version of FIX does not define",
    Reason.INVALID_MSG_TYPE: "is not a type of message",
    Reason.REPEATED_TAG: "appears more than once",
    Reason.OUT_OF_ORDER: "is out of order: the header comes first, then the body, then the trailer",
}


class Fault(Exception):
    """Its text is `Code: plain words`, and never quotes a value, which might be a password."""

    def __init__(self, reason: Reason, tag: int, words: str = "") -> None:
        code = "CompID" if reason is Reason.COMP_ID else "BadField"
        super().__init__(f"{code}: tag {tag} {words or _WORDS[reason]}")
        self.reason, self.tag = reason, tag
