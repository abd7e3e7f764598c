"""Commands that stage a book, or make a request go wrong on purpose."""

import re

from msgspec.structs import replace

from venue.engine.terms.commands import StageBook
from venue.engine.terms.ledger import Staged
from venue.engine.terms.order import BUY, SELL
from venue.engine.terms.refusal import Refusal
from venue.gateway.command_language.grammar import Call, Verb, verb
from venue.market import house
from venue.market.units import parse_decimal
from venue.market.values import MAXIMUM, parse_volume

VERBS: list[Verb] = []
MOST_PARTS = 1000
_ORDER = re.compile(r"(buy|sell) (\S+)@(\S+)(?: |$)", re.IGNORECASE)


@verb(VERBS, "stage book SYMBOL [--more] [ORDERS...]")
def book(call: Call) -> str:
    """With --faults: replace a contract's staged orders with these, as in `buy 5@9999 sell 5@10001`, or add more."""
    _check_allowed(call)
    orders = call.read("ORDERS", _orders)
    call.adapter.run(StageBook(call["SYMBOL"], orders, replaces=not call["--more"]))
    return f"staged {len(orders)} in {call['SYMBOL']}"


@verb(VERBS, "stage refusal CONNECTION [--count=COUNT] [REASON...]")
def refusal(call: Call) -> str:
    """With --faults: refuse a connection's next order."""
    count = call.read_optional("COUNT", parse_volume) or 1
    _stage(call, refusals=count, words=call["REASON"] or "refused on purpose")
    return f"orders of {call['CONNECTION']} to be refused: {count}"


@verb(VERBS, "stage race CONNECTION [VOLUME]")
def race(call: Call) -> str:
    """With --faults: fill an order, or this much of it, just before the connection's next cancel or amendment of it."""
    _stage(call, race=call.read_optional("VOLUME", parse_volume) or MAXIMUM)
    return f"a fill will beat the next cancel or amendment of {call['CONNECTION']}"


@verb(VERBS, "stage parts CONNECTION COUNT")
def parts(call: Call) -> str:
    """With --faults: fill the connection's next order that rests, in this many parts."""
    if (count := call.read("COUNT", parse_volume)) > MOST_PARTS:
        raise Refusal("TooMany", f"an order can be filled in at most {MOST_PARTS} parts")
    _stage(call, parts=count)
    return f"the next order of {call['CONNECTION']} that rests will be filled in {count}"


@verb(VERBS, "stage clear CONNECTION")
def clear(call: Call) -> str:
    """With --faults: take back what is staged for a connection."""
    _check_allowed(call)
    if peer := call.adapter.peers.by_comp_id.get(call["CONNECTION"]):
        call.state.ledger.staged.pop(peer.trader, None)
        return f"nothing is staged for {call['CONNECTION']}"
    raise Refusal("UnknownConnection", f"there is no connection {call['CONNECTION']}")


def _check_allowed(call: Call) -> None:
    if house.BUYER not in call.state.market.members:
        raise Refusal("NotAllowed", "staging needs a venue that was started with --faults")


def _stage(call: Call, **changes: int | str) -> None:
    _check_allowed(call)
    peer, staged = call.adapter.peers.by_comp_id.get(call["CONNECTION"]), call.state.ledger.staged
    if peer is None or not peer.trader:
        raise Refusal("UnknownConnection", f"{call['CONNECTION']} is not a trader's connection")
    staged[peer.trader] = replace(staged.get(peer.trader, Staged()), **changes)


def _orders(text: str) -> list[tuple[int, int, int]]:
    if _ORDER.sub("", text):
        raise ValueError("write each like `buy 5@9999`")
    found = _ORDER.findall(text)
    return [(BUY if side.lower() == "buy" else SELL, parse_volume(size), parse_decimal(at)) for side, size, at in found]
