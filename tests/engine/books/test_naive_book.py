"""The real book and one too simple to be wrong take the same seeded commands, and must agree."""

import random

import pytest
from attrs import define

from tests.floor import FOK, IOC, stop


@define(eq=False)
class Naive:
    name: str
    side: int
    leaves: int
    price: int
    trigger: int | None = None
    seat: int | None = None  # where a triggered stop rests while the order that triggered it is trading


class NaiveBook:
    def __init__(self):
        self.resting, self.stops, self.waiting, self.last, self.fills = [], [], [], None, []

    def submit(self, order, validity):
        if order.trigger is not None and not self._is_reached(order):
            self.stops.append(order)
            return
        self._enter(order, validity)
        while self.waiting:
            self._enter(self.waiting.pop(0), {})

    def remove(self, order):
        for orders in (self.resting, self.stops):
            if order in orders:
                orders.remove(order)

    def _is_reached(self, order):
        return self.last is not None and (self.last - order.trigger) * order.side >= 0

    def _counterparts(self, order):
        others = [
            o for o in self.resting if o.side != order.side and ((o.seat or o.price) - order.price) * order.side <= 0
        ]
        return sorted(others, key=lambda o: (o.seat or o.price) * order.side)

    def _enter(self, order, validity):
        if validity is FOK and sum(other.leaves for other in self._counterparts(order)) < order.leaves:
            return
        while order.leaves and (others := self._counterparts(order)):
            size, self.last = min(order.leaves, others[0].leaves), others[0].seat or others[0].price
            for party in (order, others[0]):
                party.leaves -= size
                self.fills.append(f"filled {party.name} {size}@{self.last}")
            self.resting = [other for other in self.resting if other.leaves]
            for due in sorted(filter(self._is_reached, self.stops), key=lambda s: -abs(self.last - s.trigger)):
                self.stops.remove(due)
                self.waiting.append(due)
                if due.side != order.side and validity is not FOK:
                    own_side = [other.price for other in self.resting if other.side == order.side]
                    due.seat = max([due.price, *own_side], key=lambda price: price * order.side)
                    self.resting.append(due)
        self.resting = [other for other in self.resting if other.seat is None]
        for other in self.waiting:
            other.seat = None
        if order.leaves and not validity:
            self.resting.append(order)

    def book(self):
        def side_text(side):
            prices = sorted({o.price for o in self.resting if o.side == side}, key=lambda price: -price * side)
            return " ".join(f"{sum(o.leaves for o in self.resting if o.price == price)}@{price}" for price in prices)

        return side_text(1), side_text(-1)


@pytest.mark.rule("B1", "B3", "B4", "B6", "B7", "B9")
@pytest.mark.parametrize("seed", range(6))
def test_both_books_agree(floor, alfa, seed):
    dice, naive = random.Random(seed), NaiveBook()
    for _ in range(600):
        size, price, roll = dice.randint(1, 9), dice.randint(9994, 10006), dice.random()
        if roll < 0.1 and naive.resting + naive.stops:
            order = dice.choice(naive.resting + naive.stops)
            alfa.cancel(order.name)
            naive.remove(order)
        elif roll < 0.25 and naive.resting:
            order = dice.choice(naive.resting)
            price = dice.choice([price, order.price])
            filled = int(alfa.reports(order.name)[-1][14])
            order.name = alfa.amend(order.name, f"{filled + size}@{price}", {40: 2, 99: None})[11]
            loses_priority = size > order.leaves or price != order.price
            order.leaves, order.price, order.trigger = size, price, None
            if loses_priority:
                naive.remove(order)
                naive.submit(order, {})
        else:
            side, validity = dice.choice([1, -1]), dice.choice([{}, {}, {}, {}, IOC, FOK])
            trigger = dice.randint(9994, 10006) if not validity and dice.random() < 0.4 else None
            name = (alfa.buy if side == 1 else alfa.sell)(
                f"{size}@{price}", tags=stop(trigger) if trigger else validity
            )
            naive.submit(Naive(name, side, size, price, trigger), validity)
        assert alfa.book() == naive.book()
    assert floor.story("^filled") == naive.fills
    assert len(naive.fills) > 300
