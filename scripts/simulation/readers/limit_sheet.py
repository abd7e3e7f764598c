"""The market's and the clearers' limits, from the market file and the command lines that changed them."""

from scripts.simulation.readers.requests import Request
from venue.market.model import ALL_PRODUCTS, Member, Product
from venue.market.values import Distance, parse_distance, parse_volume


class LimitSheet:
    def __init__(self) -> None:
        self._typed: dict[tuple[str, ...], str] = {}  # by the words between `limit` and the value
        self._fast_markets: dict[str, bool] = {}

    def read(self, request: Request) -> None:
        match request.words:
            case ("limit", *subject, product, measure, value):
                self._typed[(*subject, product.upper(), measure.lower())] = value.lower()
            case ("fast-market", underlying, switch):
                self._fast_markets[underlying] = switch == "on"

    def fluctuation(self, product: Product) -> Distance | None:
        return self._markets(product, "fluctuation") or product.fluctuation_limit

    def price_filter(self, product: Product, base: int) -> int:
        usual = self._markets(product, "price") or product.price_filter
        factor = 2 if self._fast_markets.get(product.underlying) else 1
        return max(Distance(usual.amount * factor, usual.relative).around(base), product.price_filter_minimum)

    def off_book(self, member: Member, product: Product) -> int | None:
        for code in (product.code, ALL_PRODUCTS):
            typed, in_file = (
                self._typed.get(("clearer", member.code, code, "off-book")),
                member.clearer_limits.get(code),
            )
            if typed is None and in_file is not None and in_file.off_book is not None:
                return in_file.off_book
            if typed is not None and typed != "none":
                return parse_volume(typed)
        return None

    def _markets(self, product: Product, measure: str) -> Distance | None:
        for code in (product.code, ALL_PRODUCTS):
            if (typed := self._typed.get(("market", code, measure), "none")) != "none":
                return parse_distance(typed)
        return None
