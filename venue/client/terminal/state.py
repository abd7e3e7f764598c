"""What the terminal remembers between commands, and the news that it prints."""

from contextlib import suppress
from decimal import Decimal

from venue.client import Book, Client, Message, Refused
from venue.client.book import TRADE
from venue.client.terminal import grammar, wording
from venue.client.terminal.news import news
from venue.client.terminal.screen import Screen
from venue.errors import VenueError

FIRST_PRODUCT = "FIBX"
_MAX_REQUESTS = 1000


class Terminal:
    def __init__(self, client: Client, screen: Screen) -> None:
        self.client, self.screen, self.say = client, screen, screen.say
        self.symbol: str | None = None  # the contract that `book` and `watch` mean when none is named
        self.watched: Book | None = None
        self.finished = False
        self._requests: dict[str, str] = {}  # the symbol of each RFQ asked from here, oldest first

    def welcome(self) -> None:
        client = self.client
        self.say(f"Logged on to {client.host}:{client.port} as {client.comp_id} ({client.session.version}).")
        suggestions = ["contracts", "help"]
        with suppress(Refused):
            if futures := client.securities(FIRST_PRODUCT):
                front = min(futures, key=lambda future: future.get(541, ""))
                self.symbol, book = front[55], client.book(front[55])
                price, tick = book.offers[0].price if book.offers else book.reference, Decimal(front.get(969, "1"))
                if price is not None:  # a close need not be on the tick
                    name = f'"{self.symbol}"' if " " in self.symbol else self.symbol
                    suggestions = [f"buy 1 {name} @ {round(price / tick) * tick:f}", "book", "help"]
        self.say(f"Try:  {'   |   '.join(suggestions)}")

    def contract(self, words: list[str]) -> str:
        """The symbol in these words, or else the one used last."""
        if words:
            return grammar.symbol(words[0])
        if self.symbol is None:
            raise VenueError("name a contract; `contracts` lists them")
        return self.symbol

    def live_orders(self) -> list[Message]:
        """Oldest first. The venue is asked each time, so orders from an earlier logon are there too."""
        return sorted(self.client.orders(), key=lambda report: (len(report[37]), report[37]))

    def live_order(self, order_id: str | None) -> Message:
        """The order with this number, or the latest one."""
        matches = [report for report in self.live_orders() if order_id in (None, report[37])]
        if not matches:
            raise VenueError(f"you have no live order {order_id or 'at all'}")
        return matches[-1]

    def remember_request(self, request_id: str, symbol: str) -> None:
        if len(self._requests) >= _MAX_REQUESTS:
            del self._requests[next(iter(self._requests))]
        self._requests[request_id] = symbol

    def own_request(self, request_id: str) -> tuple[str, str]:
        """The name and symbol of this request, or of the latest one."""
        request_id = request_id or next(reversed(self._requests), "")
        if request_id not in self._requests:
            raise VenueError(f"you have made no request {request_id or 'at all'} since logging on")
        return request_id, self._requests[request_id]

    def show_news(self) -> None:
        for message in self.client.poll():
            if message.type == "X":
                self._follow(message)
            elif line := news(message):
                self.say(line)
        if self.client.dropped:
            self.say(f"{self.client.dropped} messages came too fast to be shown; `orders` has the present state")
            self.client.dropped = 0

    def _follow(self, update: Message) -> None:
        book = self.watched
        if book is None or update.get(262) != book.request_id:
            return
        before = wording.best_prices(book)
        book.apply(update)
        for entry in update.group(268):
            if entry.get(269) == TRADE and 270 in entry and 271 in entry:
                self.say(f"{book.symbol} traded {entry[271]} @ {entry[270]}")
        if (after := wording.best_prices(book)) != before:
            self.say(after)
