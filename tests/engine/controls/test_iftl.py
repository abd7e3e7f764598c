import pytest

from tests.floor import SMALL_MARKET

pytestmark = pytest.mark.rule("P6")


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


def test_one_ibex_is_ten_minis_or_a_hundred_micros_and_spreads_are_nothing(floor, alfa):
    hft = floor["HFTX1"]
    alfa.command("iftl HFTX 30")
    for order, symbol, long in [
        ("1@9990", "FIBXG7", 10),
        ("10@9990", "FMIXF7", 20),
        ("100@9990", "FMICF7", 30),
        ("9@5", "SIBXF7G7", 30),
    ]:
        assert (hft.attempt(order, symbol), floor.iftl()) == ("open", (long, 0))
    text = hft.reports(hft.buy("1@9990", "FMICF7"))[-1].text
    assert text.startswith("Iftl:")
    assert "30.1" in text
    assert hft.outcome(hft.sell("3@10050")) == "open"


def test_fills_amendments_and_quotes_move_it_and_each_day_starts_again(floor, alfa, beta):
    hft = floor["HFTX1"]
    alfa.command("iftl HFTX 100")
    alfa.command("iftl-start HFTX 20")
    order = hft.buy("5@10000")
    beta.sell("2@10000")
    assert floor.iftl() == (70, -40)
    assert hft.amend(order, "9@10000").text.startswith("Iftl:")
    hft.amend(order, "8@10000")
    assert floor.iftl() == (100, -40)
    hft.cancel(hft.inbox[-1][11])
    hft.protect()
    assert [hft.quote(f"{size}@9990", "1@10010") for size in (6, 6, 7)] == ["accepted", "accepted", "Iftl"]
    assert floor.iftl() == (100, -30)
    floor.ops("clock set 2027-01-05T10:00:00")
    assert floor.iftl() == (0, 0)


def test_only_the_side_above_the_limit_is_refused_and_an_account_can_have_its_own(floor):
    hft = floor["HFTX1"]
    floor.ops("iftl-start HFTX 2500", "iftl HFTX 10 --account OWN")
    assert (hft.attempt("1@9990", tags={1: "ANY"}), hft.outcome(hft.sell("1@10010"))) == ("rejected Iftl", "open")
    assert [hft.attempt("1@9990", tags={1: "OWN"}) for _ in range(2)] == ["open", "rejected Iftl"]
