"""The identifiers that regulators use. Each function gives one in its usual form, or raises ValueError."""

import re

from stdnum import cfi, isin, lei


def parse_isin(text: str) -> str:
    if not isin.is_valid(text):
        raise ValueError(f"{text!r} is not an ISIN: 12 characters, from a country code to a right check digit")
    return isin.compact(text)


def parse_lei(text: str) -> str:
    if not (re.fullmatch("[0-9A-Z]{18}[0-9]{2}", lei.compact(text)) and lei.is_valid(text)):
        raise ValueError(f"{text!r} is not an LEI: 20 characters, the last two being right check digits")
    return lei.compact(text)


def parse_cfi(text: str) -> str:
    if not cfi.is_valid(text):
        raise ValueError(f"{text!r} is not a CFI code of ISO 10962, such as FFICSX")
    return cfi.compact(text)


def parse_mic(text: str) -> str:
    if not re.fullmatch("[0-9A-Z]{4}", text):
        raise ValueError(f"{text!r} is not a MIC: 4 capital letters or digits")
    return text
