"""Commands for RFQ, xRolling and prearranged trades. Their parameters follow their usage lines in COMMANDS."""

import secrets

from venue.client import Refused
from venue.client.orders import Pairs
from venue.client.terminal.grammar import SIDES
from venue.client.terminal.state import Terminal

_MEMBER, _CONTRA_FIRM, _CASH_BROKER = 1, 17, 30
_CONFIRM, _DECLINE, _WITHDRAW = 2, 3, 6


def ask(
    terminal: Terminal,
    side: str,
    size: str,
    symbol: str,
    price: str,
    members: str,
    broker: str,
    closing: str,
    deferred: str,
) -> None:
    request_id = f"M{secrets.token_hex(3).upper()}"  # short enough to type
    parties = [(member, _CONTRA_FIRM) for member in members.split(",")] + [(broker, _CASH_BROKER)]
    entry: Pairs = [(55, symbol), (54, SIDES.get(side)), (38, size), (44, price), *_parties(parties)]
    answer = terminal.client.ask("R", [(131, request_id), _deferral(deferred), (146, 1), *entry, (77, closing and "C")])
    if answer.type != "AG":
        terminal.remember_request(request_id, symbol)


def go_firm(terminal: Terminal, request_id: str) -> None:
    request_id, symbol = terminal.own_request(request_id)
    terminal.client.ask("R", {131: request_id, 146: 1, 55: symbol, 537: 1})


def respond(
    terminal: Terminal, request_id: str, bid_size: str, bid: str, offer_size: str, offer: str, deferred: str
) -> None:
    sides = {132: bid, 133: offer, 134: bid_size, 135: offer_size}
    terminal.client.ask("S", [(131, request_id), _deferral(deferred), *sides.items()])


def accept(terminal: Terminal, name: str, side: str) -> None:
    """The venue's names for requests start with R, and those for responses with Q."""
    if name.removeprefix("VENUE-").startswith("R"):
        terminal.client.ask("S", {131: name})
    else:
        terminal.client.ask("AJ", {117: name, 694: 1, 54: SIDES.get(side)})


def decline(terminal: Terminal, name: str) -> None:
    if _is_trade(name):
        _answer(terminal, name, _DECLINE)
    else:
        terminal.client.ask("AG", {131: name})


def withdraw(terminal: Terminal, name: str) -> None:
    if _is_trade(name):
        _answer(terminal, name, _WITHDRAW)
    else:
        terminal.client.ask("Z", {131: name or terminal.own_request("")[0]})


def cash_order(terminal: Terminal, request_id: str, number: str) -> None:
    terminal.client.ask("AI", {131: request_id, 20020: number})


def cash_execution(terminal: Terminal, request_id: str, number: str, size: str, price: str, auction: str) -> None:
    terminal.client.ask("AI", {131: request_id, 20021: number, 32: size, 31: price, 20022: auction and "Y"})


def report(
    terminal: Terminal, size: str, symbol: str, price: str, buyer: str, seller: str, broker: str, deferred: str
) -> None:
    fields: Pairs = [(55, symbol), (32, size), (31, price), _deferral(deferred), (552, 2)]
    for side, member in zip(SIDES.values(), (buyer, seller), strict=True):
        fields += [(54, side), *_parties([(member, _MEMBER), (broker, _CASH_BROKER)])]
    terminal.client.ask("AE", fields)


def confirm(terminal: Terminal, name: str) -> None:
    _answer(terminal, name, _CONFIRM)


def trades(terminal: Terminal, pending: str) -> None:
    """The reports themselves are printed as news."""
    answer = terminal.client.ask("AD", {569: 2 if pending else 0})
    if answer[749] != "0":
        raise Refused(answer.text)
    if answer.text or answer[748] == "0":
        terminal.say(answer.text or "No trades.")


def _is_trade(name: str) -> bool:
    return name.removeprefix("VENUE-").startswith("P")


def _answer(terminal: Terminal, name: str, action: int) -> None:
    terminal.client.ask("AE", {856: action, 818: name})


def _deferral(word: str) -> tuple[int, int | None]:
    return 1390, 2 if word else None


def _parties(parties: list[tuple[str, int]]) -> Pairs:
    named: list[Pairs] = [[(448, name), (447, "D"), (452, role)] for name, role in parties if name]
    return [(453, len(named) or None), *(field for party in named for field in party)]
