"""F2, F4 and F5 as they stand for one trader. `controls/limits` works them out, and `controls/filters` applies them."""

from venue.market.values import Distance


class Width:
    """A Distance that remembers its latest answer, since the base price changes far less often than it is asked."""

    def __init__(self, distance: Distance) -> None:
        self.distance = distance
        self._base = 0
        self._width = distance.around(0)

    def around(self, base: int) -> int:
        if base != self._base:
            self._base, self._width = base, self.distance.around(base)
        return self._width

    def __str__(self) -> str:
        return str(self.distance)


class Filters:
    """The limits in force for one trader in one product, each with whose it is."""

    def __init__(self, price: Width, price_minimum: int) -> None:
        self.price = price
        self.price_minimum = price_minimum
        self.own_prices: list[tuple[Width, str]] = []
        self.volume = 0
        self.volume_owner = ""
        self.notional = 0
        self.notional_owner = ""
        self.safe_value = 0  # price times quantity up to which the notional cannot be too large
        self.hft = 0
