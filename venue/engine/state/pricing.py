"""F1: a contract's theoretical price, from which the filters measure ("Precio Base Filtro")."""

from __future__ import annotations

from venue.engine.terms.contract_day import Day, Theoretical
from venue.market.units import ONE


class Pricing:
    """What a price follows is set by `day/listings`."""

    def __init__(self, day: Day, right: str) -> None:
        self.day = day
        self.spot = 0
        self.front: Pricing | None = None  # the first expiry, if this is a later one that follows it
        self.front_spread: tuple[Pricing, int] | None = None  # the time spread to it, and this expiry's sign there
        self.future: Pricing | None = None  # what an index option follows
        self.legs: list[tuple[Pricing, int]] = []  # of a strategy
        self.hedge_price: int | None = None
        self.like_hedge: Pricing | None = None  # of the futures that the legs follow, the one of the hedge's month
        self._right = right
        # Orders ask for the price far more often than it moves, so the latest is kept with what it came from.
        self._latest_model: Theoretical | None = None
        self._latest_level = self._latest_price = 0

    def fair_price(self) -> int:
        """The base price outside the opening auction."""
        front = self.front
        if front is not None:
            return front.last_or_close() + self._distance_from(front)
        model = self.day.theoretical
        if model is None:
            return sum([self.leg_price(leg) * ratio for leg, ratio in self.legs]) if self.legs else self.last_or_close()
        level = self.underlying_level()
        if model is not self._latest_model or level != self._latest_level:
            move = level - model.anchor
            change = move * model.delta // ONE + model.curvature * move * move // model.anchor**2
            self._latest_model, self._latest_level, self._latest_price = model, level, max(model.price + change, 0)
        return self._latest_price

    def last_or_close(self) -> int:
        last = self.day.last
        return self.day.previous_close if last is None else last

    def leg_price(self, leg: Pricing) -> int:
        """S5: a leg's theoretical price; in a hedged strategy, with the underlying at the hedge's price."""
        if self.hedge_price is None:
            return leg.fair_price()
        # The hedge and an option's own future can be of different months.
        basis = 0 if self.like_hedge is None else leg.underlying_level() - self.like_hedge.fair_price()
        return leg.price_at(self.hedge_price + basis)

    def price_at(self, level: int) -> int:
        """The theoretical price with the underlying at another level, which may be far from today's."""
        model = self.day.theoretical
        if model is None:
            return self.fair_price()
        move = level - model.anchor
        if model.curvature <= 0:
            return max(model.price + move * model.delta // ONE, 0)
        # An option's delta stops changing once it reaches 0 or 1, so the curve goes on as a straight line from there.
        lowest = -ONE if self._right == "P" else 0
        bend = 2 * model.curvature * ONE
        delta = min(max(model.delta + bend * move // model.anchor**2, lowest), max(lowest + ONE, model.delta))
        curved = (delta - model.delta) * model.anchor**2 // bend
        return max(model.price + (curved * (model.delta + delta) // 2 + (move - curved) * delta) // ONE, 0)

    def underlying_level(self) -> int:
        return self.spot if self.future is None else max(self.future.fair_price(), 1)

    def drift(self) -> int:
        """How far an option's underlying has moved since it was priced, in millionths."""
        model = self.day.theoretical
        if model is None or not self._right:
            return 0
        return abs(self.underlying_level() - model.anchor) * ONE // model.anchor

    def _distance_from(self, front: Pricing) -> int:
        if self.front_spread is None:
            return self.day.previous_close - front.day.previous_close
        spread, sign = self.front_spread
        return spread.day.previous_close * sign
