"""Every message that the venue reads or writes: the one definition behind both dictionaries.

A layout lists tags. `!` marks a required one, `453[448 447]` is a repeating group, and `:4` or `:5` keeps a tag to
one FIX version, for the few groups whose order differs between them.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

UNSUPPORTED = "U0"


class Item(NamedTuple):
    tag: int
    required: bool
    only_in: str
    group: tuple["Item", ...]


class Definition(NamedTuple):
    name: str
    inbound: bool
    items: tuple[Item, ...]


def parse_layout(layout: str) -> tuple[Item, ...]:
    return _items(iter(re.findall(r"\d+!?(?::[45])?\[?|\]", layout)))


def _items(tokens: Iterator[str]) -> tuple[Item, ...]:
    items = []
    for token in tokens:
        if token == "]":
            break
        tag, _, only_in = token.rstrip("[").partition(":")
        group = _items(tokens) if token.endswith("[") else ()
        items.append(Item(int(tag.rstrip("!")), tag.endswith("!"), only_in, group))
    return tuple(items)


def tags(items: tuple[Item, ...]) -> frozenset[int]:
    """All the tags of a layout, those inside groups included."""
    return frozenset(tag for item in items for tag in (item.tag, *tags(item.group)))


def _reads(name: str, layout: str) -> Definition:
    return Definition(name, True, parse_layout(layout))


def _writes(name: str, layout: str) -> Definition:
    return Definition(name, False, parse_layout(layout))


HEADER = parse_layout("8! 9! 35! 49! 56! 115 128 34! 50 142 57 143 116 144 129 145 43 97 52! 122")
TRAILER = parse_layout("10!")

_PARTIES = "453[448 447 452 2376]"
_OWNER = f"1 {_PARTIES} 528 2593[2594 2595] 2362 2964"
# Often sent and never read. Any other standard tag is accepted too, but the front door must first take it out.
_CUSTOMARY = "15 21 22 48 58 60 77 100 167 207"
_ORDER = f"{_OWNER} 55 54! 38 40! 44 99 59 432 1107 1109 18 110 111 1138 {_CUSTOMARY}"
_QUOTE = "132 133 134 135"
_NAME = "55 762 107"
_LEGS = "555[600 623 624 566]"
_CONTRACT = "55 167 762 200 541 201:4 202 231 969 1194 201:5 107"
_ENTRY = "270 271 272 273 346"

SESSION = {
    "0": _reads("Heartbeat", "112"),
    "1": _reads("TestRequest", "112!"),
    "2": _reads("ResendRequest", "7! 16!"),
    "3": _reads("Reject", "45! 371 372 373 58"),
    "4": _reads("SequenceReset", "123 36!"),
    "5": _reads("Logout", "58"),
    "A": _reads("Logon", "98! 108! 141 789 553 554 1137:5 20002 20003"),
}

APPLICATION = {
    "D": _reads("NewOrderSingle", f"11! {_ORDER}"),
    "F": _reads("OrderCancelRequest", f"11! 41 37 1 55 54 38 {_CUSTOMARY}"),
    "G": _reads("OrderCancelReplaceRequest", f"11! 41 37 {_ORDER}"),
    "q": _reads("OrderMassCancelRequest", "11! 530! 55 311 54"),
    "H": _reads("OrderStatusRequest", "11 37 790 55 54"),
    "AF": _reads("OrderMassStatusRequest", "584! 585! 55 311 54"),
    "8": _writes(
        "ExecutionReport",
        f"37! 11 41 693 17! 19 527 150! 39! 103 378 790 584 911 912 {_OWNER} 55 54! 38 40 44 99 59 432 1107 1109"
        " 32 31 851 442 555[600 624 687 654 637] 151! 14! 6 60 58",
    ),
    "9": _writes("OrderCancelReject", "37! 11! 41 39! 434! 102 60 58"),
    "r": _writes("OrderMassCancelReport", "11 37! 1369:5 530! 531! 532 533 55 311 54 60 58"),
    "S": _reads("Quote", f"131 117! 537 301 1390 {_OWNER} 55 {_QUOTE} 60"),
    "i": _reads("MassQuote", f"117! 301 {_OWNER} 296![302 311 304 893 295[299 55 {_QUOTE}]]"),
    "Z": _reads("QuoteCancel", "131 117 298 295[55]"),
    "AI": _reads("QuoteStatusReport", "131 117 693 55 297 32 31 20020 20021 20022 60 58"),
    "R": _reads("QuoteRequest", f"131! 528 1390 146![{_NAME} 537 54 38 1 {_LEGS} 60 44 {_PARTIES} 77] 58"),
    "AG": _reads("QuoteRequestReject", "131! 658 146[55] 58"),
    "AJ": _reads("QuoteResponse", "693! 117 694! 55 54 38 1390"),
    "c": _reads("SecurityDefinitionRequest", f"320! 321 762 {_LEGS} 38 44 20023"),
    "d": _writes("SecurityDefinition", f"320! 322! 323! {_NAME} 167 {_LEGS} 561:4 58"),
    "AB": _reads("NewOrderMultileg", f"11! {_ORDER} {_LEGS}"),
    "AC": _reads("MultilegOrderCancelReplace", f"11! 41 37 {_ORDER} {_LEGS}"),
    "6": _reads("IOI", f"23! 28 {_NAME} 54 38 27 {_LEGS} 44 62 60 58"),
    "s": _reads("NewOrderCross", f"548 549 550 552![54! 11! {_PARTIES} 1 38 528 2593[2594 2595]] 55 40! 44 59 60"),
    "AE": _reads(
        "TradeCaptureReport",
        f"571! 856 568 828 150 748 912 572 818 820 880 527 570 {_NAME} 32 31 75 442 60 1390"
        f" 552[54! 37:4 11:4 {_PARTIES} 1 528:4 58 37:5 11:5 528:5 2593[2594 2595]]",
    ),
    "AR": _writes("TradeCaptureReportAck", "571! 150! 939 751 818 55 58"),
    "AD": _reads("TradeCaptureReportRequest", "568! 569! 263 880 55"),
    "AQ": _writes("TradeCaptureReportRequestAck", "568! 569! 748 749! 750! 58"),
    "b": _writes("MassQuoteAcknowledgement", "117 297! 58"),
    "UD": _reads("DeltaProtectionRequest", "11! 55! 1 20010 20011 20012 20013"),
    "UE": _writes("DeltaProtectionReport", "11! 20001! 58"),
    "x": _reads("SecurityListRequest", "320! 559! 55 167 263"),
    "y": _writes("SecurityList", f"320! 322! 560! 393 893 146[{_CONTRACT} 711[311] 15 {_LEGS} 58]"),
    "e": _reads("SecurityStatusRequest", "324! 55 263!"),
    "f": _writes("SecurityStatus", "324 55 325 326 625 60 58"),
    "V": _reads("MarketDataRequest", "262! 263! 264 265 266 267[269] 146[55]"),
    "W": _writes("MarketDataSnapshotFullRefresh", f"262 55 779:5 268![269! {_ENTRY} 58]"),
    "X": _writes(
        "MarketDataIncrementalRefresh",
        "262 268![279! 269 278 55 270 15 271 272 273 828 2668[2669 2670] 1003 346 58]",
    ),
    "Y": _writes("MarketDataRequestReject", "262! 281 58"),
    "DH": _reads("PartyActionRequest", f"2328! 2329! {_PARTIES}"),
    "DI": _writes("PartyActionReport", f"2328 2331! 2329! 2332! {_PARTIES} 60 58"),
    "UA": _reads("CommandRequest", "11! 58!"),
    "UB": _writes("CommandReport", "11! 20001! 58"),
    "B": _writes("News", "42 61 148! 33![58!]"),
    "j": _reads("BusinessMessageReject", "45 372! 379 380! 58"),
    # The front door puts this in the place of a message whose type the venue does not read.
    UNSUPPORTED: _reads("UnsupportedMessage", "372!"),
}
