"""The terminal's commands. To add one, write its function and give it a row in COMMANDS."""

import shlex
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from venue.client import Disconnected, Side
from venue.client.terminal import grammar, market_making, off_book, usage, wording
from venue.client.terminal.grammar import Misuse
from venue.client.terminal.state import Terminal
from venue.errors import VenueError

_BOOK_DEPTH = 10
_HELP_COLUMN = 42
_ORDER_TERMS = "TERMS: ioc, fok, auction (at the auction's price), gtd 2027-01-15, stop PRICE"


class Command(NamedTuple):
    action: Callable[[Terminal, list[str]], None]
    arguments: str
    summary: str
    most_words: int | None = None


def _by_usage(action: Callable[..., None], arguments: str, summary: str) -> Command:
    """A command whose action takes the values that its usage line names."""
    return Command(lambda terminal, words: action(terminal, *usage.read(arguments, words)), arguments, summary)


def _trade(side: Side, terminal: Terminal, words: list[str]) -> None:
    quantity, symbol, price, terms = grammar.order(words)
    enter = terminal.client.buy if side is Side.BUY else terminal.client.sell
    if enter(quantity, symbol, price, **terms)[150] != "8":
        terminal.symbol = symbol


def _amend(terminal: Terminal, words: list[str]) -> None:
    order_id, quantity, price = grammar.amendment(words)
    terminal.client.amend(terminal.live_order(order_id), quantity, price)


def _cancel(terminal: Terminal, words: list[str]) -> None:
    if words != ["all"]:
        terminal.client.cancel(terminal.live_order(words[0] if words else None))
    elif not terminal.client.cancel_all():
        terminal.say("No live orders.")


def _orders(terminal: Terminal, _: list[str]) -> None:
    terminal.say("\n".join(map(wording.live_order, terminal.live_orders())) or "No live orders.")


def _book(terminal: Terminal, words: list[str]) -> None:
    book = terminal.client.book(terminal.contract(words), _BOOK_DEPTH)
    terminal.symbol = book.symbol
    terminal.say(wording.ladder(book))


def _watch(terminal: Terminal, words: list[str]) -> None:
    book = None if words == ["off"] else terminal.client.book(terminal.contract(words), subscribe=True)
    if terminal.watched:
        terminal.client.unsubscribe(terminal.watched)
    terminal.watched = book
    if book:
        terminal.symbol = book.symbol
        terminal.say(f"Watching until `watch off`.\n{wording.best_prices(book)}")


def _contracts(terminal: Terminal, words: list[str]) -> None:
    prefix = words[0].upper() if words else ""
    listed = [contract for contract in terminal.client.securities() if contract[55].startswith(prefix)]
    if not listed:
        raise VenueError(f"no symbol starts with {prefix!r}")
    shown = [contract for contract in listed if prefix or 202 not in contract]
    terminal.say(wording.contracts(shown))
    if options := [contract[55] for contract in listed if not prefix and 202 in contract]:
        terminal.say(f"There are also {len(options)} options: try `contracts {options[0][:4]}`.")


def _fix(terminal: Terminal, words: list[str]) -> None:
    if words not in (["on"], ["off"]):
        raise Misuse("say on or off")
    terminal.screen.show_fix = words == ["on"]


def _ctl(terminal: Terminal, words: list[str]) -> None:
    terminal.say(terminal.client.command(shlex.join(words or ["help"])))


def _help(terminal: Terminal, _: list[str]) -> None:
    for name, command in COMMANDS.items():
        line = f"{name} {command.arguments}"
        if len(line) >= _HELP_COLUMN:
            terminal.say(line)
            line = ""
        terminal.say(f"{line:<{_HELP_COLUMN}}{command.summary}")
    terminal.say(f"{_ORDER_TERMS}\nLEG: {market_making.LEG}; only a hedge has a price\nMEMBERS: such as BETA,GAMA")


def _quit(terminal: Terminal, _: list[str]) -> None:
    terminal.finished = True


COMMANDS = {
    "buy": Command(partial(_trade, Side.BUY), "SIZE SYMBOL [@ PRICE] [TERMS]", "buy; with no price, at market"),
    "sell": Command(partial(_trade, Side.SELL), "SIZE SYMBOL [@ PRICE] [TERMS]", "sell, likewise"),
    "amend": Command(_amend, "[ORDER] [size SIZE] [@ PRICE]", "change an order, or the latest"),
    "cancel": Command(_cancel, "[ORDER|all]", "cancel an order, the latest or all", 1),
    "orders": Command(_orders, "", "list your live orders", 0),
    "book": Command(_book, "[SYMBOL]", "show prices and the day's figures", 1),
    "watch": Command(_watch, "[SYMBOL|off]", "follow trades and best prices", 1),
    "contracts": Command(_contracts, "[PREFIX]", "list what can be traded", 1),
    "protect": _by_usage(
        market_making.protect,
        "SYMBOL SECONDS [side SIZE] [delta SIZE] [total SIZE]",
        "set up Delta Protection, which quotes need",
    ),
    "quote": _by_usage(
        market_making.quote,
        "SYMBOL [bid SIZE @ PRICE] [offer SIZE @ PRICE]",
        "replace your quote; a side left out is withdrawn",
    ),
    "strategy": Command(
        market_making.strategy, "LEG LEG [LEG] [prearranged]", "create a strategy, to trade by its symbol"
    ),
    "ioi": _by_usage(market_making.indicate, "SIZE SYMBOL", "announce a cross"),
    "cross": _by_usage(market_making.cross, "SIZE SYMBOL @ PRICE", "enter both sides in the book"),
    "rfq": _by_usage(
        off_book.ask,
        "[buy|sell] SIZE SYMBOL [@ PRICE] [to MEMBERS] [broker MEMBER] [closing] [deferred]",
        "ask for quotes, or for xRolling",
    ),
    "respond": _by_usage(
        off_book.respond, "REQUEST [bid SIZE @ PRICE] [offer SIZE @ PRICE] [deferred]", "answer a request"
    ),
    "firm": _by_usage(off_book.go_firm, "[REQUEST]", "make your request firm, or the latest"),
    "accept": _by_usage(off_book.accept, "NAME [buy|sell]", "trade on a response, or take on an xRolling request"),
    "decline": _by_usage(off_book.decline, "NAME", "turn down an xRolling request or a prearranged trade"),
    "withdraw": _by_usage(
        off_book.withdraw, "[NAME]", "end a request (the latest), your responses to one, or a trade that you reported"
    ),
    "cash": _by_usage(off_book.cash_order, "REQUEST NUMBER", "report your cash order for an xRolling request"),
    "executed": _by_usage(
        off_book.cash_execution, "REQUEST NUMBER SIZE @ PRICE [auction]", "report one execution of that cash order"
    ),
    "report": _by_usage(
        off_book.report,
        "SIZE SYMBOL @ PRICE [buyer MEMBER] [seller MEMBER] [broker MEMBER] [deferred]",
        "report a prearranged trade; a side left out is yours",
    ),
    "confirm": _by_usage(off_book.confirm, "TRADE", "agree to a prearranged trade"),
    "trades": _by_usage(off_book.trades, "[pending]", "list your member's trades of the day"),
    "fix": Command(_fix, "on|off", "show the FIX messages", 1),
    "ctl": Command(_ctl, "COMMAND ...", "send a command, as `venue ctl` does"),
    "help": Command(_help, "", "show this list"),
    "quit": Command(_quit, "", "log out; your orders stay", 0),
}


def execute(terminal: Terminal, line: str) -> bool:
    """Run one line and print all that it caused. False if it ended in an error."""
    try:
        _dispatch(terminal, line)
    except Disconnected:
        raise
    except VenueError as error:
        terminal.say(f"error: {error}")
        return False
    if terminal.client.inbox:
        terminal.client.sync()
    terminal.show_news()
    return True


def _dispatch(terminal: Terminal, line: str) -> None:
    if not line.strip() or line.lstrip().startswith("#"):
        return
    try:
        name, *words = shlex.split(line)
    except ValueError as fault:
        raise VenueError(f"cannot read the line: {fault}") from None
    command = COMMANDS.get(name.lower())
    if command is None:
        raise VenueError(f"{name!r} is not a command; `help` lists them")
    try:
        if command.most_words is not None and len(words) > command.most_words:
            raise Misuse("too many words")
        command.action(terminal, words)
    except Misuse as misuse:
        raise VenueError(f"{misuse}\nusage: {name} {command.arguments}") from None
