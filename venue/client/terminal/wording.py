"""FIX messages in plain words."""

import re
from itertools import zip_longest

from venue.client.book import Book, Level
from venue.client.message import Message

_SIDES = {"1": "buy", "2": "sell"}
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
    words = [_SIDES.get(report[54]), report.get(38), report.get(55)]
    words += [f"@ {report[44]}" if 44 in report else None, f"stop {report[99]}" if 99 in report else None]
    words += [_TIMES_IN_FORCE.get(report.get(59, "")), re.sub(r"(....)(..)(..)", r"\1-\2-\3", report.get(432, ""))]
    return " ".join(filter(None, words))


def live_order(report: Message) -> str:
    return f"order {report[37]}: {order_terms(report)}, {report[14]} filled, {report[151]} left"


def news(message: Message) -> str | None:
    """A line for a message that the member should hear of, or None for one that only answers a query."""
    match message.type:
        case "8" if message[150] != "I":
            return _report(message)
        case "9":
            return f"{'cancel' if message[434] == '1' else 'amendment'} refused: {message.text}"
        case "B":
            return "\n".join([f"news: {message[148]}", *(line.text for line in message.group(33))])
        case "8" | "W" | "X" | "Y" | "y" | "r" | "UB" | "3" | "j":
            return None
    return f"message {message.type}: {message.text or repr(message)}"


def _report(report: Message) -> str:
    order = "order" if report[37] == "NONE" else f"order {report[37]}"
    if report[150] == "F":
        rest = "complete" if report[151] == "0" else f"{report[151]} left"
        return f"{order} {'bought' if report[54] == '1' else 'sold'} {report[32]} {report[55]} @ {report[31]}, {rest}"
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
