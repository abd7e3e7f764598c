"""Reads the QuickFIX keys that a member can feel: CompIDs, schedule, resets, latency and validation."""

import ipaddress
import re
from functools import partial

from venue.market.schedule import (
    EVERY_DAY,
    LOCAL,
    Schedule,
    parse_day,
    parse_days,
    parse_time_of_day,
    parse_zone,
)
from venue.market.session_settings import SessionSettings, Validation
from venue.market.settings_reader import Section, one_of
from venue.market.units import parse_count

_VERSIONS = ("FIX.4.2", "FIX.4.4", "FIXT.1.1")
_DIGITS = {"second": 0, "milli": 3, "micro": 6, "nano": 9}
_LONGEST_S = (1 << 31) - 1  # QuickFIX holds seconds in an int


def read_version(section: Section) -> str:
    version = section.get("BeginString", _version)
    if version == "FIXT.1.1" and section.text("DefaultApplVerID").upper() not in ("", "9", "FIX.5.0SP2"):
        raise section.error("DefaultApplVerID", "on FIXT.1.1 the venue speaks FIX.5.0SP2 only")
    return version


def read_settings(section: Section) -> SessionSettings:
    if section.get("ConnectionType", one_of("acceptor", "initiator"), "acceptor") != "acceptor":
        raise section.error("ConnectionType", "the venue is an acceptor, and this is the member's side of a session")
    if section.flag("AcceptorTemplate"):
        raise section.error("AcceptorTemplate", "templates are not served; give each member its own [SESSION]")
    schedule, logon_schedule = _schedules(section)
    digits = 3 if section.flag("MillisecondsInTimeStamp", True) else 0
    return SessionSettings(
        member_comp_id=section.get("TargetCompID", _comp_id),
        venue_comp_id=section.get("SenderCompID", _comp_id, "VENUE"),
        validation=_validation(section),
        allowed_addresses=section.get("AllowedRemoteAddresses", _addresses, ()),
        schedule=schedule,
        logon_schedule=logon_schedule,
        resets_on_logon=section.flag("ResetOnLogon"),
        resets_on_logout=section.flag("ResetOnLogout"),
        resets_on_disconnect=section.flag("ResetOnDisconnect"),
        sends_next_expected=section.flag("SendNextExpectedMsgSeqNum") or section.flag("EnableNextExpectedMsgSeqNum"),
        sends_redundant_resend_requests=section.flag("SendRedundantResendRequests"),
        timestamp_digits=section.get("TimestampPrecision", _timestamp_digits, digits),
        logout_timeout_s=section.get("LogoutTimeout", _seconds, 2),
    )


def _validation(section: Section) -> Validation:
    max_latency_s = section.get("MaxLatency", _seconds, 120)
    return Validation(
        is_strict=section.flag("UseDataDictionary") and section.flag("ValidateIncomingMessage", True),
        checks_comp_ids=section.flag("CheckCompID", True),
        checks_checksum=section.flag("ValidateLengthAndChecksum", True) and section.flag("ValidateChecksum", True),
        checks_field_order=section.flag("ValidateFieldsOutOfOrder", True),
        checks_fields_have_values=section.flag("ValidateFieldsHaveValues", True),
        checks_user_defined_fields=section.flag("ValidateUserDefinedFields", True),
        allows_unknown_fields=section.flag("AllowUnknownMsgFields"),
        max_latency_s=max_latency_s if section.flag("CheckLatency", True) else None,
    )


def _schedules(section: Section) -> tuple[Schedule | None, Schedule | None]:
    for first, second in (("StartTime", "EndTime"), ("StartDay", "EndDay"), ("LogonDay", "LogoutDay")):
        for given, other in ((first, second), (second, first)):
            if section.text(given) and not section.text(other):
                raise section.error(given, f"it needs {other} too")
    if section.text("Weekdays") and section.text("StartDay"):
        raise section.error("Weekdays", "give this or StartDay and EndDay, not both")
    if section.flag("UseLocalTime") and section.text("TimeZone"):
        raise section.error("TimeZone", "give this or UseLocalTime=Y, not both")
    zone = LOCAL if section.flag("UseLocalTime") else section.get("TimeZone", parse_zone, "UTC")
    if section.flag("NonStopSession"):
        return None, None
    if not section.text("StartTime"):
        for key in ("StartDay", "Weekdays", "LogonTime", "LogoutTime", "LogonDay"):
            if section.text(key):
                raise section.error(key, "it needs StartTime and EndTime too")
        return None, None

    time, day = partial(parse_time_of_day, zone=zone), lambda text: (parse_day(text),)
    hours = Schedule(
        section.get("StartTime", time),
        section.get("EndTime", time),
        section.get("StartDay", day, section.get("Weekdays", parse_days, EVERY_DAY)),
        section.get("EndDay", day, EVERY_DAY),
    )
    logon_hours = Schedule(
        section.get("LogonTime", time, hours.start),
        section.get("LogoutTime", time, hours.end),
        section.get("LogonDay", day, hours.start_days),
        section.get("LogoutDay", day, hours.end_days),
    )
    return hours, None if logon_hours == hours else logon_hours


def _version(text: str) -> str:
    if text.upper() not in _VERSIONS:
        raise ValueError(f"{text!r} is not known; the venue speaks {', '.join(_VERSIONS)}")
    return text.upper()


def _comp_id(text: str) -> str:
    if text == "*" or "${" in text:
        raise ValueError(f"{text!r} stands for other CompIDs; write the CompID itself")
    if text[0] == text[-1] and text[0] in "\"'":
        raise ValueError(f"write {text} without the quotes")
    if not re.fullmatch("[ -~]{1,64}", text):
        raise ValueError(f"{text!r} is not 1 to 64 printable ASCII characters")
    return text


def _seconds(text: str) -> int:
    return min(parse_count(text), _LONGEST_S)


def _timestamp_digits(text: str) -> int:
    if re.fullmatch("[0-9]", text):
        return int(text)
    for word, digits in _DIGITS.items():
        if text.lower().startswith(word):
            return digits
    raise ValueError(f"{text!r} is not 0 to 9, SECONDS, MILLIS, MICROS or NANOS")


def _addresses(text: str) -> tuple[str, ...]:
    return tuple(str(ipaddress.ip_address(word.strip())) for word in text.split(","))
