"""FIX messages in plain words."""

import re
from itertools import zip_longest

from venue.client.book import Book, Level
from venue.client.message import Message

SIDE_WORDS = {"1": "buy", "2": "sell"}
_TAG = re.compile(r"\{(\d+)\}")
_DEALT = {"1": "bought", "2": "sold"}
_TIMES_IN_FORCE = {"2": "auction", "3": "ioc", "4": "fok", "6": "gtd"}
_EVENTS = {
    "0": "accepted",
    "4": "cancelled",
    "5": "amended",
    "8": "rejected",
    "C": "expired",
    "D": "restated",
    "G": "trade corrected",
    "H": "trade cancelled",
    "L": "triggered",
}


def order_terms(report: Message) -> str:
    """An order as it would be typed."""
    words = [SIDE_WORDS.get(report[54]), report.get(38), report.get(55)]
    words += [f"@ {report[44]}" if 44 in report else None, f"stop {report[99]}" if 99 in report else None]
    words += [_TIMES_IN_FORCE.get(report.get(59, "")), re.sub(r"(....)(..)(..)", r"\1-\2-\3", report.get(432, ""))]
    return " ".join(filter(None, words))


def live_order(report: Message) -> str:
    return f"order {report[37]}: {order_terms(report)}, {report[14]} filled, {report[151]} left"


def phrase(message: Message, *parts: str) -> str:
    """The parts with each `{tag}` filled in. A part is left out if the message lacks one of its tags."""
    whole = (part for part in parts if part and all(int(tag) in message for tag in _TAG.findall(part)))
    return _TAG.sub(lambda tag: message[int(tag[1])], " ".join(whole))


def execution(report: Message) -> str:
    order = "order" if report[37] == "NONE" else f"order {report[37]}"
    if report[150] == "F":
        rest = "complete" if report[151] == "0" else f"{report[151]} left"
        legs = (f"  leg: {_DEALT[leg[624]]} {leg[687]} {leg[600]} @ {leg[637]}" for leg in report.group(555))
        return "\n".join([f"{order} {_DEALT[report[54]]} {report[32]} {report[55]} @ {report[31]}, {rest}", *legs])
    reason = f" ({report.text})" if report.text else ""
    return f"{order} {_EVENTS.get(report[150], 'changed')}: {order_terms(report)}{reason}"


def ladder(book: Book) -> str:
    statistics = ", ".join(f"{name} {figure:f}" for name, figure in book.statistics.items())
    lines = [f"{book.symbol}  {statistics}".rstrip()]
    if not (book.bids or book.offers):
        return f"{lines[0]}\nThe book is empty."
    row = "{:>7} {:>7} {:>10} | {:<10} {:<7} {}".format
    lines.append(row("orders", "size", "bid", "offer", "size", "orders"))
    for bid, offer in zip_longest(book.bids, book.offers):
        lines.append(row(*reversed(_cells(bid)), *_cells(offer)).rstrip())
    return "\n".join(lines)


def _cells(level: Level | None) -> tuple[str, str, str]:
    return (f"{level.price:f}", str(level.quantity), str(level.orders)) if level else ("", "", "")


def best_prices(book: Book) -> str:
    bid, offer = (f"{side[0].quantity} @ {side[0].price:f}" if side else "none" for side in (book.bids, book.offers))
    return f"{book.symbol} bid {bid}, offer {offer}"


def contracts(listed: list[Message]) -> str:
    row = "{:<16} {:<9} {:>10} {:>9}  {}".format
    lines = [row(*(contract.get(tag, "") for tag in (55, 541, 231, 969, 107))).rstrip() for contract in listed]
    return "\n".join([row("symbol", "expiry", "multiplier", "tick", "description"), *lines])
