import pytest


@pytest.mark.rule("F1", "F2")
@pytest.mark.parametrize(
    ("commands", "symbol", "highest_buy", "too_high", "lowest_sell", "too_low"),
    [
        ([], "FIBXF7", 10120, 10121, 9920, 9919),
        ([], "FIBXH7", 10140, 10141, 9940, 9939),
        ([], "FMIXF7", 10100, 10105, 9900, 9895),
        ([], "FTEFG7", "4.05", "4.06", "3.95", "3.94"),
        (["fast-market IBX on"], "FIBXF7", 10220, 10221, 9820, 9819),
        (["fast-market TEF on"], "FTEFG7", "4.08", "4.09", "3.92", "3.91"),
        (["fast-market IBX on", "fast-market IBX off"], "FIBXF7", 10120, 10121, 9920, 9919),
        (["reference FMIXF7 500"], "FMIXF7", 510, 515, 490, 485),
    ],
)
def test_the_edges_after_a_front_month_trade(
    floor, alfa, commands, symbol, highest_buy, too_high, lowest_sell, too_low
):
    floor.trade(10020)
    floor.ops("clock", *commands)
    sends = [(alfa.buy, highest_buy), (alfa.buy, too_high), (alfa.sell, lowest_sell), (alfa.sell, too_low)]
    outcomes = [alfa.outcome(send(f"1@{price}", symbol, {59: 3})) for send, price in sends]
    assert outcomes == ["cancelled Ioc", "rejected PriceFilter"] * 2


@pytest.mark.rule("F2")
def test_it_is_one_sided_and_says_the_numbers(alfa):
    assert alfa.outcome(alfa.buy("1@9500")) == "open"
    assert alfa.reports(alfa.buy("1@10101"))[0].text.startswith("PriceFilter: buy at 10101 is above 10100")


@pytest.mark.rule("F1")
def test_the_base_price_can_be_asked_for(floor):
    floor.trade(10005)
    assert floor.ops("base-price FIBXH7") == "10025"
