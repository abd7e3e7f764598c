"""F3: the band around a contract's previous close. `controls/fluctuation` keeps waiting orders inside it."""

from venue.engine.state.filters import Width
from venue.engine.terms.contract_day import Day


class FluctuationLimit:
    def __init__(self, day: Day) -> None:
        self.day = day
        self.width: Width | None = None  # None if the contract has no limit

    def band(self) -> tuple[int, int] | None:
        """The lowest and the highest price of the day."""
        if self.width is None:
            return None
        close = self.day.previous_close
        distance = self.width.around(close)
        return close - distance, close + distance

    def allows(self, price: int) -> bool:
        close = self.day.previous_close
        return self.width is None or abs(price - close) <= self.width.around(close)
