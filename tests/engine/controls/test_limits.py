import pytest

from tests.floor import SMALL_MARKET, gtd


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


@pytest.mark.rule("F5", "F6")
def test_the_volume_limit_is_the_tightest_and_the_reject_says_whose(floor, alfa):
    trader = floor["ALFA2"]
    for line, most, whose in [
        ("limit member ALFA FIBX volume none", 50, "market"),
        ("limit member ALFA FIBX volume 80", 50, "market"),
        ("limit clearer ALFA FIBX volume 30", 30, "clearer"),
        ("limit member ALFA FIBX volume 20", 20, "member"),
        ("limit trader ALFA 2 FIBX volume 25", 20, "member"),
        ("limit trader ALFA 2 FIBX volume 10", 10, "trader"),
        ("limit trader ALFA 2 FIBX volume none", 20, "member"),
    ]:
        alfa.command(line)
        assert trader.attempt(f"{most}@9990") == "open", line
        text = trader.reports(trader.buy(f"{most + 1}@9990"))[-1].text
        assert all(word in text for word in ("VolumeFilter:", whose, str(most), str(most + 1))), text


@pytest.mark.rule("F5")
def test_the_default_applies_until_a_limit_is_set(floor, gama):
    assert [gama.attempt("5@9990"), gama.attempt("6@9990")] == ["open", "rejected VolumeFilter"]
    floor.ops("limit clearer GAMA FIBX volume 8")
    assert [gama.attempt("8@9990"), gama.attempt("9@9990")] == ["open", "rejected VolumeFilter"]


@pytest.mark.rule("F4")
def test_notional_is_by_price_for_futures_and_by_strike_for_options(floor, alfa):
    floor.ops("limit market OIBX notional 30000")
    for symbol, most, price in [("FTEFF7", 375, "4.00"), ("CIBX10000F7", 3, 100)]:
        assert [alfa.attempt(f"{n}@{price}", symbol) for n in (most, most + 1)] == ["open", "rejected NotionalFilter"]


@pytest.mark.rule("F2")
def test_the_circulars_filter_of_one_and_a_half_percent(floor, alfa):
    floor.ops("limit market FIBX price 1.5%")
    orders = [alfa.buy("1@10151"), alfa.sell("1@9849"), alfa.buy("1@10150")]
    alfa.cancel(orders[-1])
    orders.append(alfa.sell("1@9850"))
    assert [alfa.reports(order)[0][150] for order in orders] == list("8800")


@pytest.mark.rule("F6")
def test_a_members_price_limit_only_tightens_and_is_not_doubled(floor, alfa):
    alfa.command("limit trader ALFA 2 FIBX price 5")
    alfa.command("limit member ALFA FIBX price 5%")
    floor.ops("fast-market IBX on")
    for trader, edge in [(floor["ALFA2"], 10005), (alfa, 10200)]:
        assert [trader.attempt(f"1@{price}") for price in (edge, edge + 1)] == ["open", "rejected PriceFilter"]


@pytest.mark.rule("F6")
def test_permissions_and_the_record_of_changes(floor, alfa):
    before = floor.ops("limit-changes")
    for sender, line in [
        ("ALFA2", "limit member ALFA FIBX volume 9"),
        ("ALFADC", "limit member ALFA FIBX volume 9"),
        ("BETA1", "limit clearer BETA FIBX volume 9"),
        ("ALFA1", "limit member BETA FIBX volume 9"),
        ("ALFA1", "limit clearer GAMA FIBX volume 9"),
        ("ALFA1", "limit market FIBX volume 9"),
        ("ALFA1", "limit member ALFA FIBX hft 9"),
        ("HFTX1", "iftl HFTX none"),
        ("HFTX1", "iftl-start HFTX -100"),
        ("GAMA1", "limits ALFA"),
    ]:
        assert floor[sender].command(line).startswith("NotAllowed:"), (sender, line)
    assert floor.ops("limit-changes") == before
    alfa.command("limit clearer BETA FIBX volume 9")
    assert {"ALFA1", "FIBX", "9"} <= set(floor.ops("limit-changes BETA").split())
    assert "9 clearer ALFA's" in floor["BETA1"].command("limits BETA FIBX")


@pytest.mark.rule("F7")
@pytest.mark.parametrize(
    "change",
    [
        "member ALFA FIBX volume 2",
        "member ALFA FIBX notional 250000",
        "market FIBX fluctuation 2%",
        "market FIBX price 0.2%",
    ],
)
def test_a_gtd_order_outside_a_changed_filter_goes_the_next_day(floor, alfa, change):
    outside = alfa.buy("3@10050" if "price" in change else "3@9700", tags=gtd("20270108"))
    inside = alfa.buy("2@9990", tags=gtd("20270108"))
    floor.ops(f"limit {change}", "clock set 2027-01-04T21:00:00")
    assert alfa.outcome(outside) == "open"
    floor.ops("clock set 2027-01-05T07:56:00")
    assert (alfa.reports(outside)[-1][150], alfa.outcome(inside), alfa.book()) == ("4", "open", ("2@9990", ""))


@pytest.mark.rule("F7")
def test_a_filter_changed_at_the_weekend_applies_on_monday_and_only_then(open_floor):
    floor = open_floor("2027-01-08T10:00:00", SMALL_MARKET)
    alfa = floor["ALFA1"]
    outside, inside = (alfa.buy(f"1@{price}", tags=gtd("20270114")) for price in (10050, 9990))
    floor.ops("clock set 2027-01-09T10:00:00", "limit market FIBX price 20", "clock set 2027-01-11T07:56:00")
    assert (alfa.outcome(outside), alfa.outcome(inside)) == ("cancelled PriceFilter", "open")
    floor.ops("closing-price FIBXF7 9500", "clock set 2027-01-12T07:56:00")
    assert alfa.outcome(inside) == "open"


@pytest.mark.rule("F3")
def test_the_fluctuation_limit_spares_options_and_can_be_widened(floor, alfa):
    outside = "rejected FluctuationLimit"
    assert [alfa.attempt("1@9000"), alfa.attempt("1@8999")] == ["open", outside]
    assert [alfa.outcome(alfa.sell(f"1@{price}")) for price in (11000, 11001)] == ["open", outside]
    assert [alfa.attempt("1@-191", "SIBXF7G7"), alfa.attempt("1@1", "CIBX10000F7")] == [outside, "open"]
    floor.ops("limit market FIBX fluctuation 15%")
    assert alfa.attempt("1@8999") == "open"


@pytest.mark.rule("F4")
def test_a_market_orders_notional_is_at_the_base_price(alfa):
    outcomes = [alfa.outcome(alfa.buy(size, "FTEFF7")) for size in ("375", "376")]
    assert outcomes == ["cancelled NoCounterpart", "rejected NotionalFilter"]
