"""How each of FIX's data types is written."""

import re
from typing import NamedTuple

from venue.door.faults import Fault, Reason


class Format(NamedTuple):
    pattern: re.Pattern[bytes]
    description: str

    def check(self, tag: int, value: bytes) -> None:
        if not self.pattern.fullmatch(value):
            raise Fault(Reason.BAD_FORMAT, tag, f"must be {self.description}")


_MONTH = rb"\d{4}(0[1-9]|1[0-2])"
_DAY = rb"(0[1-9]|[12]\d|3[01])"
_MINUTE = rb"([01]\d|2[0-3]):[0-5]\d"
_SECOND = rb":([0-5]\d|60)(\.\d{1,9})?"
_ZONED = rb"%b(%b)?(Z|[+-]\d\d(:\d\d)?)?" % (_MINUTE, _SECOND)

COUNT = Format(re.compile(rb"\d{1,18}"), "a whole number of at most 18 digits")
FLAG = Format(re.compile(rb"[YN]"), "Y or N")
TIMESTAMP = Format(re.compile(_MONTH + _DAY + b"-" + _MINUTE + _SECOND), "a UTC timestamp")
_DECIMAL = Format(re.compile(rb"-?(\d++\.?\d*+|\.\d++)"), "a number with no plus sign or exponent")
_DATE = Format(re.compile(_MONTH + _DAY), "a date like 20270108")

OF_TYPE = {
    **dict.fromkeys(("LENGTH", "NUMINGROUP", "SEQNUM", "TAGNUM"), COUNT),
    **dict.fromkeys(("FLOAT", "QTY", "PRICE", "PRICEOFFSET", "AMT", "PERCENTAGE"), _DECIMAL),
    **dict.fromkeys(("UTCDATE", "UTCDATEONLY", "LOCALMKTDATE"), _DATE),
    "BOOLEAN": FLAG,
    "UTCTIMESTAMP": TIMESTAMP,
    "INT": Format(re.compile(rb"-?\d+"), "a whole number"),
    "CHAR": Format(re.compile(rb"(?s)."), "one character"),
    "DAYOFMONTH": Format(re.compile(rb"[1-9]|" + _DAY), "a day of the month"),
    "MONTHYEAR": Format(re.compile(rb"%b(%b|w[1-5])?" % (_MONTH, _DAY)), "a month like 202701"),
    "UTCTIMEONLY": Format(re.compile(_MINUTE + _SECOND), "a time like 17:30:00"),
    "TZTIMEONLY": Format(re.compile(_ZONED), "a time like 17:30+01"),
    "TZTIMESTAMP": Format(re.compile(_MONTH + _DAY + b"-" + _ZONED), "a timestamp like 20270108-17:30+01"),
}
