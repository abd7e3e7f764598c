"""What each account has traded in a contract today, for open interest (A12) and for IFTL (P6)."""

from venue.engine.terms.order import Terms


class NetTraded:
    """Contracts bought less those sold, by trader and account. A reversal counts as any trade, so it undoes its own."""

    def __init__(self) -> None:
        self.in_all: dict[tuple[str, str], int] = {}
        self.in_book: dict[tuple[str, str], int] = {}  # by orders in this contract's own book

    def add(self, terms: Terms, quantity: int, is_in_book: bool) -> None:
        key = terms.trader, terms.account
        self.in_all[key] = self.in_all.get(key, 0) + quantity
        if is_in_book:
            self.in_book[key] = self.in_book.get(key, 0) + quantity
