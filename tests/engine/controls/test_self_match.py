import pytest

from tests.floor import FOK, SMALL_MARKET

pytestmark = pytest.mark.rule("P1")
GONE, ID = "cancelled SelfMatch", {2362: 7}


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


@pytest.mark.parametrize(
    ("tags", "incoming", "resting", "fills"),
    [
        (ID, GONE, "open", "1@10000"),
        (ID | {2964: 1}, GONE, "open", "1@10000"),
        (ID | {2964: 2}, "filled", GONE, "1@10000 1@10002"),
        (ID | {2964: 3}, GONE, GONE, "1@10000"),
        (ID | FOK, "filled", "filled", "1@10000 1@10001"),
        ({2362: 8}, "filled", "filled", "1@10000 1@10001"),
        ({2362: 0}, "filled", "filled", "1@10000 1@10001"),
        ({2362: 1000}, "rejected BadField", "open", ""),
    ],
)
def test_the_incoming_order_decides_and_earlier_fills_stand(floor, alfa, beta, tags, incoming, resting, fills):
    beta.sell("1@10000", tags=ID)
    own = floor["ALFA2"].sell("1@10001", tags=ID | {2964: 3})
    beta.sell("1@10002")
    order = alfa.buy("2@10002", tags=tags)
    assert (alfa.outcome(order), floor["ALFA2"].outcome(own), alfa.fills(order)) == (incoming, resting, fills)


def test_an_uncrossing_is_exempt(floor, alfa):
    floor.ops("auction start FIBX")
    orders = [alfa.buy("1@10000", tags=ID), alfa.sell("1@10000", tags=ID)]
    floor.ops("auction end FIBX")
    assert [alfa.outcome(order) for order in orders] == ["filled", "filled"]


@pytest.mark.rule("A13")
@pytest.mark.parametrize("last", ["spread", "far"])
def test_through_an_implied_price(floor, alfa, beta, last):
    orders = {"spread": (alfa.buy, "1@0.01", "STEFF7G7"), "far": (alfa.sell, "1@4.01", "FTEFG7")}
    beta.buy("1@4.00", "FTEFF7")
    sent = [send(order, symbol, ID) for send, order, symbol in (orders[n] for n in sorted(orders, key=last.__eq__))]
    assert ([alfa.outcome(order) for order in sent], floor.story("trade")) == (["open", GONE], [])
