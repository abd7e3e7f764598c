import pytest

from tests.floor import FOK, SMALL_MARKET

pytestmark = pytest.mark.rule("P5")


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


def take(floor, size, symbol="FIBXF7"):
    floor["BETA1"].order(1 + (size > 0), f"{abs(size)}@10000", symbol, ())
    floor["HFTX1"].order(1 + (size < 0), f"{abs(size)}@10000", symbol, ())


def test_only_one_sides_aggression_in_one_product_and_a_rolling_second_counts(floor, alfa):
    hft = floor["HFTX1"]
    hft.buy("50@10000")
    alfa.sell("50@10000")
    take(floor, 40)
    floor.ops("clock advance 600ms")
    take(floor, 20)
    take(floor, -50)
    take(floor, 100, "FMIXF7")
    floor.ops("clock advance 600ms")
    take(floor, 40)
    resting = hft.buy("1@3.99", "FTEFF7")
    assert hft.outcome(resting) == "open"
    take(floor, 1)
    assert (hft.outcome(resting), hft.attempt("1@9990")) == ("cancelled HftFilter", "rejected HftFilter")
    alfa.command("reinstate HFTX 1")
    assert hft.attempt("1@9990") == "rejected HftFilter"
    floor.ops("reinstate HFTX 1")
    assert hft.attempt("1@9990") == "open"


@pytest.mark.parametrize(("tags", "fills"), [({}, "15@10001"), (FOK, "15@10001 15@10002")])
def test_the_fill_that_passes_the_limit_stands_and_a_fok_completes(floor, beta, tags, fills):
    hft = floor["HFTX1"]
    take(floor, 50)
    beta.sell("15@10001")
    beta.sell("15@10002")
    assert (hft.fills(hft.buy("30@10002", tags=tags)), hft.attempt("1@9990")) == (fills, "rejected HftFilter")


def test_it_cannot_be_set_where_it_would_do_nothing(floor):
    assert floor["OPS"].command("limit member GAMA FTEF hft 100").startswith("BadCommand: the HFT filter is for IBEX")


def test_a_lowered_limit_is_not_held_against_an_earlier_second(floor, beta):
    hft = floor["HFTX1"]
    take(floor, 20)
    floor.ops("clock advance 1h", "limit trader HFTX 1 FIBX hft 10")
    passive = hft.sell("1@10001")
    beta.buy("1@10001")
    assert (hft.outcome(passive), hft.attempt("1@9990")) == ("filled", "open")


@pytest.mark.rule("P5")
def test_the_micro_never_counts(floor, alfa, beta):
    floor.ops("limit member ALFA ALL hft 1")
    beta.sell("5@10000", "FMICF7")
    assert [alfa.attempt("2@10000", "FMICF7") for _ in range(2)] == ["filled"] * 2
    assert floor["OPS"].command("limit member ALFA FMIC hft 1").startswith("BadCommand")
