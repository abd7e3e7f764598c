"""A8: the range of prices in which a contract may trade without a volatility auction."""

from bisect import bisect_right

from venue.engine.state.filters import Width
from venue.engine.terms.contract_day import Day
from venue.market.model import VolatilityRange
from venue.market.units import NEVER


class VolatilityRanges:
    def __init__(self, day: Day, rules: tuple[VolatilityRange, ...]) -> None:
        self.day = day
        self.is_enforced = True
        self._ranges = [(rule.look_back, Width(rule.range)) for rule in rules]
        self._longest_look_back = max([rule.look_back for rule in rules], default=0)

    def bounds(self, now: int) -> tuple[int, int]:
        low, high = -NEVER, NEVER
        for look_back, width in self._ranges if self.is_enforced else []:
            centre = self._price_at(now - look_back) if look_back else self.day.last
            centre = self.day.previous_close if centre is None else centre
            distance = width.around(centre)
            low, high = max(low, centre - distance), min(high, centre + distance)
        return low, high

    def remember(self, now: int, price: int) -> None:
        """For a trade that sets the last price."""
        if not self._longest_look_back:
            return
        recent = self.day.recent
        if recent and recent[-1][0] == now:
            recent.pop()
        recent.append((now, price))
        del recent[: max(bisect_right(recent, (now - self._longest_look_back, NEVER)) - 1, 0)]

    def reset(self, auction_price: int) -> None:
        self.day.recent = [(0, auction_price)]

    def _price_at(self, time: int) -> int | None:
        index = bisect_right(self.day.recent, (time, NEVER))
        return self.day.recent[index - 1][1] if index else None
