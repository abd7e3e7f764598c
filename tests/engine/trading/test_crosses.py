"""Pre-agreed crosses in the book. For this option LIS is 63 contracts, and an IOI is good from 5 s to 60 s."""

import pytest

from tests.floor import SMALL_MARKET, verdict

pytestmark = pytest.mark.rule("B10")
OPTION = "CTEFAM400H7"


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


def indicate(member, size):
    return verdict(member.send("6", {23: member.floor.new_id("i"), 55: OPTION, 38: size}))


def cross(member, size, symbol=OPTION, price="0.18"):
    sides = [field for side in (1, 2) for field in ((54, side), (11, member.floor.new_id()), (38, size))]
    return verdict(member.send("s", [(552, 2), *sides, (55, symbol), (40, 2), (44, price)]))


def test_a_small_cross_needs_its_own_indication_inside_the_window_and_uses_it_up(floor, alfa, beta):
    assert (cross(alfa, 10), indicate(alfa, 10)) == ("NoIndication", "ok")
    assert beta.indications() == [("Cross", "10", None)]
    assert "ALFA" not in repr(beta.inbox)
    floor.ops("clock advance 4999ms")
    assert cross(alfa, 10) == "TooEarly"
    floor.restart()
    floor.ops("clock advance 1ms")
    assert [cross(beta, 10), cross(alfa, 11), cross(alfa, 10, "PTEFAM400H7")] == ["NoIndication"] * 3
    assert [cross(alfa, 10), cross(alfa, 10)] == ["ok", "NoIndication"]
    indicate(alfa, 10)
    floor.ops("clock advance 60s")
    assert (cross(alfa, 10), alfa.executions()) == ("NoIndication", ["10@0.18"] * 2)


def test_the_book_trades_first_and_large_or_unconfigured_crosses_need_no_indication(alfa, beta):
    beta.sell("3@0.17", OPTION)
    assert [cross(alfa, 62), cross(alfa, 63)] == ["NoIndication", "ok"]
    assert (beta.executions(), beta.book(OPTION)) == (["3@0.17"], ("", "3@0.18"))
    assert cross(alfa, 1, "FIBXF7", 10000) == "ok"


@pytest.mark.rule("P2")
def test_a_killed_member_cannot_indicate_or_cross(floor, alfa):
    floor.ops("kill ALFA")
    assert [indicate(alfa, 10), cross(alfa, 63)] == ["Killed"] * 2
