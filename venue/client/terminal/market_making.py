"""Commands for quotes, strategies and crosses. Their parameters follow their usage lines in COMMANDS."""

import re

from venue.client import Refused
from venue.client.orders import Pairs
from venue.client.terminal import grammar, usage
from venue.client.terminal.grammar import SIDES, Misuse
from venue.client.terminal.state import Terminal

LEG = "buy|sell [RATIO] SYMBOL [@ PRICE]"


def protect(terminal: Terminal, symbol: str, window_s: str, side: str, delta: str, total: str) -> None:
    terminal.client.ask("UD", {55: symbol, 20010: window_s, 20011: side, 20012: delta, 20013: total})


def quote(terminal: Terminal, symbol: str, bid_size: str, bid: str, offer_size: str, offer: str) -> None:
    terminal.client.ask("S", {55: symbol, 132: bid, 133: offer, 134: bid_size, 135: offer_size})


def strategy(terminal: Terminal, words: list[str]) -> None:
    is_prearranged = [word.lower() for word in words[-1:]] == ["prearranged"]
    legs = re.split(r"(?i)\n(?=buy\n|sell\n)", "\n".join(words[:-1] if is_prearranged else words))
    if len(legs) < 2:
        raise Misuse(f"a strategy has at least two legs, each like `{LEG}`")
    fields: Pairs = [(321, 1), (20023, "Y" if is_prearranged else None), (555, len(legs))]
    for leg in legs:
        side, ratio, symbol, price = usage.read(LEG, leg.split("\n"))
        fields += [(600, symbol), (623, grammar.price(ratio or "1", "ratio")), (624, SIDES[side]), (566, price)]
    terminal.symbol = terminal.client.ask("c", fields).get(55, terminal.symbol)


def indicate(terminal: Terminal, size: str, symbol: str) -> None:
    client = terminal.client
    client.send("6", {23: client.new_id(), 28: "N", 55: symbol, 38: size})
    # The published IOI is anonymous, so only a refusal can be told to be this one's.
    client.sync()
    if refusal := next((message for message in client.inbox if message.type in ("3", "j")), None):
        client.inbox.remove(refusal)
        raise Refused(refusal.text)


def cross(terminal: Terminal, size: str, symbol: str, price: str) -> None:
    sides = [field for side in SIDES.values() for field in ((54, side), (11, terminal.client.new_id()), (38, size))]
    terminal.client.ask("s", [(552, 2), *sides, (55, symbol), (40, 2), (44, price)])
