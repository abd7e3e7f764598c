"""The auction price: the circular's annex, and a brute force over every tick."""

import random

import pytest

from tests.floor import AT_AUCTION, FUTURE


def enter(member, side, orders, symbol=FUTURE):
    return [member.order(side, order, symbol, {} if "@" in order else AT_AUCTION) for order in orders]


@pytest.mark.rule("A3", "A4", "A5", "A7")
@pytest.mark.parametrize(
    ("bids", "offers", "close", "shown", "left"),
    [
        ("10@8000 5@7950", "10@8000 2", 8000, ("10@8000", "12@8000"), ("5@7950", "2@8000")),
        ("50@7500 50@7500 5@7499", "30@7490", 7495, ("100@7500", "30@7500"), ("70@7500 5@7499", "")),
        ("50@7500 50@7500", "30@7490", 7495, ("100@7500", "30@7500"), ("70@7500", "")),
        ("30@7500", "50@7490 50@7490", 7495, ("30@7490", "100@7490"), ("", "70@7490")),
        ("30@7500", "30@7490", 7502, ("30@7500", "30@7500"), ("", "")),
        ("30@7500", "30@7490", 7489, ("30@7490", "30@7490"), ("", "")),
        ("30@7500", "30@7490", 7496, ("30@7496", "30@7496"), ("", "")),
    ],
)
def test_the_annex(open_floor, bids, offers, close, shown, left):
    floor = open_floor("2027-01-04T07:56:00")
    alfa = floor["ALFA1"]
    floor.ops(f"reference {FUTURE} {close}")
    enter(alfa, 1, bids.split())
    enter(floor["BETA1"], 2, offers.split())
    assert alfa.book() == shown
    floor.ops("clock set 2027-01-04T08:00:31")
    assert (alfa.book(), alfa.statistics()["last"]) == (left, shown[0].partition("@")[2])


def brute_force(bids, offers, reference, tick):
    """(price, demand, supply), or None. An order is (size, price), with no price if it is at the auction price."""
    best_bid = max((price for _, price in bids if price), default=0)
    best_offer = min((price for _, price in offers if price), default=10**9)
    rows = [
        (
            at,
            sum(size for size, price in bids if (price or best_bid) >= at),
            sum(size for size, price in offers if (price or best_offer) <= at),
        )
        for at in range(best_offer, best_bid + 1, tick)
    ]
    if not rows:
        return None
    for cost in (lambda row: -min(row[1:]), lambda row: abs(row[1] - row[2])):
        rows = [row for row in rows if cost(row) == min(map(cost, rows))]
    if all(demand > supply for _, demand, supply in rows):
        return rows[-1]
    if all(demand < supply for _, demand, supply in rows):
        return rows[0]
    return min(rows, key=lambda row: abs(row[0] - reference))


@pytest.mark.rule("A3", "A4", "A7")
@pytest.mark.parametrize(("symbol", "tick"), [(FUTURE, 1), ("FMIXF7", 5)])
@pytest.mark.parametrize("seed", range(2))
def test_the_price_agrees_with_a_brute_force(floor, alfa, beta, symbol, tick, seed):
    chance, reference, crossed = random.Random(f"{seed}{symbol}"), 10000, 0
    for _ in range(60):
        floor.ops(f"auction start {symbol}")
        sides = ([], [])
        for _ in range(chance.randint(2, 9)):
            side, size = chance.randrange(2), chance.randint(1, 3)
            price = 10000 + tick * chance.randint(-8, 8) if chance.random() < 0.85 else None
            sides[side].append((size, price))
            enter((alfa, beta)[side], side + 1, [f"{size}@{price}" if price else str(size)], symbol)
            if expected := brute_force(*sides, reference, tick):
                assert alfa.book(symbol) == tuple(f"{volume}@{expected[0]}" for volume in expected[1:]), sides
        floor.story()
        floor.ops(f"auction end {symbol}")
        trades = [line.split()[2].split("@") for line in floor.story("^trade")]
        assert {int(price) for _, price in trades} == ({expected[0]} if expected else set()), sides
        if expected:
            assert sum(int(size) for size, _ in trades) == min(expected[1:]), sides
            reference, crossed = expected[0], crossed + 1
        for member in (alfa, beta):
            member.send("q", {11: floor.new_id(), 530: 7})
    assert 15 < crossed < 60
