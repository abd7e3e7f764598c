"""xRolling FX: latency protection and the six stop references."""

import pytest

from tests.engine.controls.test_volatility import FX
from tests.floor import FOK, IOC, stop

OFFER, LAST, BID, BID_OR_LAST, OFFER_OR_LAST, MID = range(1, 7)


def is_triggered(member, order):
    return any(report[150] in "DL" for report in member.reports(order))


@pytest.mark.rule("X1")
@pytest.mark.parametrize(("order", "tags"), [("1@1.1", {}), ("1", {}), ("1@1.1", IOC), ("1@1.1", FOK)])
def test_an_order_that_would_trade_is_held_unseen_for_ten_milliseconds(floor, alfa, beta, order, tags):
    alfa.sell("1@1.1", FX)
    taker = beta.buy(order, FX, tags)
    floor.ops("clock advance 9ms")
    assert (beta.outcome(taker), beta.book(FX)) == ("open", ("", "1@1.1"))
    floor.ops("clock advance 1ms")
    assert beta.fills(taker) == "1@1.1"


@pytest.mark.rule("X1")
@pytest.mark.parametrize(
    ("action", "book"),
    [
        (lambda alfa, beta: alfa.cancel("o1"), ("2@1.1", "")),
        (lambda alfa, beta: alfa.send("q", {11: "all", 530: 7}), ("2@1.1", "")),
        (lambda alfa, beta: alfa.amend("o1", "1@1.101"), ("2@1.1", "1@1.101")),
        (lambda alfa, beta: beta.amend("o2", "2@1.099"), ("2@1.099", "1@1.1")),
        (lambda alfa, beta: beta.cancel("o2"), ("", "1@1.1")),
    ],
    ids=["maker cancels", "maker cancels all", "maker amends", "taker amends", "taker cancels"],
)
def test_a_held_order_leaves_early_once_it_would_not_trade(floor, alfa, beta, action, book):
    alfa.sell("1@1.1", FX)
    beta.buy("2@1.1", FX)
    action(alfa, beta)
    assert beta.book(FX) == book
    floor.ops("clock advance 1s")
    assert (beta.book(FX), floor.story("^trade")) == (book, [])


@pytest.mark.rule("X1")
def test_held_orders_enter_in_turn(floor, alfa, beta, gama):
    alfa.sell("1@1.1", FX)
    first, second = beta.buy("1@1.1", FX), gama.buy("1@1.101", FX, IOC)
    floor.ops("clock advance 10ms")
    assert (beta.fills(first), gama.outcome(second)) == ("1@1.1", "cancelled Ioc")


@pytest.mark.rule("X1")
def test_an_amendment_that_would_trade_is_held_for_a_whole_period_of_its_own(floor, alfa, beta):
    alfa.sell("1@1.1", FX)
    passive = beta.amend(beta.buy("1@1.1", FX), "1@1.099")[11]
    floor.ops("clock advance 5ms")
    taker = beta.amend(passive, "1@1.1")[11]
    floor.ops("clock advance 9ms")
    assert beta.fills(taker) == ""
    floor.ops("clock advance 1ms")
    assert beta.fills(taker) == "1@1.1"


@pytest.mark.rule("X1", "A2")
def test_a_held_order_joins_an_auction_that_starts(floor, alfa, beta):
    alfa.sell("1@1.1", FX)
    taker = beta.buy("1@1.1", FX)
    floor.ops(f"auction start {FX}", "clock advance 1s")
    assert (beta.fills(taker), beta.book(FX)) == ("", ("1@1.1", "1@1.1"))
    floor.ops(f"auction end {FX}")
    assert beta.fills(taker) == "1@1.1"


@pytest.mark.rule("X2")
@pytest.mark.parametrize(
    ("move", "price", "triggered"),
    [
        ("trade", "1.101", {"buy": {LAST}}),
        ("trade", "1.099", {"sell": {LAST}}),
        ("offer", "1.10199", {}),
        ("offer", "1.102", {"buy": {OFFER, OFFER_OR_LAST}}),
        ("offer", "1.1035", {"buy": {OFFER, OFFER_OR_LAST, MID}}),
        ("bid", "1.09801", {}),
        ("bid", "1.098", {"sell": {BID, BID_OR_LAST}}),
        ("bid", "1.0965", {"sell": {BID, BID_OR_LAST, MID}}),
    ],
)
def test_each_stop_follows_its_own_reference(floor, alfa, beta, move, price, triggered):
    """The book is 1.0985 to 1.1015. Stops on the best price wait at 1.098 and 1.102, the others at 1.099 and 1.101."""
    resting = {"bid": alfa.buy("1@1.0985", FX), "offer": alfa.sell("1@1.1015", FX)}
    stops = {}
    for side, limit, best, either, inner, outer in (
        ("buy", "1.095", OFFER, OFFER_OR_LAST, "1.101", "1.102"),
        ("sell", "1.105", BID, BID_OR_LAST, "1.099", "1.098"),
    ):
        for reference in (LAST, MID, best, either):
            trigger = outer if reference in (best, either) else inner
            stops[side, reference] = getattr(beta, side)(f"1@{limit}", FX, stop(trigger) | {1107: reference})
    if move == "trade":
        maker_side = 1 if "sell" in triggered else 2  # the maker's order must not take the mid to a trigger
        for side in (maker_side, 3 - maker_side):
            alfa.order(side, f"1@{price}", FX, {})
        floor.ops("clock advance 10ms")
    else:
        alfa.amend(resting[move], f"1@{price}")
    assert {key for key, order in stops.items() if is_triggered(beta, order)} == {
        (side, reference) for side, references in triggered.items() for reference in references
    }


@pytest.mark.rule("X2")
@pytest.mark.parametrize(
    ("side", "reference", "price", "limit"), [(1, OFFER_OR_LAST, "1.101", "1.095"), (2, BID_OR_LAST, "1.099", "1.105")]
)
def test_a_stop_on_the_best_price_or_the_last_is_triggered_by_a_trade_alone(
    floor, alfa, beta, side, reference, price, limit
):
    order = beta.order(side, f"1@{limit}", FX, stop(price) | {1107: reference})
    alfa.order(side, f"1@{price}", FX, {})
    alfa.order(3 - side, f"1@{price}", FX, {})
    assert not is_triggered(beta, order)
    floor.ops("clock advance 10ms")
    assert is_triggered(beta, order)


@pytest.mark.rule("X2")
@pytest.mark.parametrize(
    ("withdrawn", "buy", "sell"), [("o1", "triggered", "cancelled"), ("o2", "cancelled", "triggered")]
)
def test_a_mid_stop_when_one_side_of_the_book_empties(floor, alfa, beta, withdrawn, buy, sell):
    alfa.buy("1@1.098", FX)
    alfa.sell("1@1.102", FX)
    beta.buy("1@1.095", FX, stop("1.101") | {1107: MID})
    beta.sell("1@1.105", FX, stop("1.099") | {1107: MID})
    floor.story()
    alfa.cancel(withdrawn)
    assert {line.split()[1]: line.split()[0] for line in floor.story("o[34]")} == {"o3": buy, "o4": sell}


@pytest.mark.rule("X1", "X2")
def test_a_triggered_stop_that_would_trade_is_held(floor, alfa, beta):
    offer = alfa.sell("1@1.1", FX)
    order = beta.buy("1@1.102", FX, stop("1.101") | {1107: OFFER})
    alfa.amend(offer, "1@1.101")
    assert (is_triggered(beta, order), beta.fills(order)) == (True, "")
    floor.ops("clock advance 10ms")
    assert beta.fills(order) == "1@1.101"


@pytest.mark.rule("X2")
def test_other_products_stop_on_the_last_trade_only(alfa):
    assert alfa.outcome(alfa.buy("1@10010", tags=stop(10010) | {1107: MID})).startswith("rejected")
