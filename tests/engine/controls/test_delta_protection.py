import pytest

from tests.floor import FOK, FUTURE, SMALL_MARKET

pytestmark = pytest.mark.rule("P3", "P4")
CALL, PUT = "CIBX10000F7", "PIBX10000F7"


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


def trade(floor, size, symbol=FUTURE, price=10000, tags=()):
    """ALFA1 buys, or sells if the size is negative."""
    for comp_id, side, terms in (("BETA1", 1 + (size > 0), ()), ("ALFA1", 1 + (size < 0), tags)):
        floor[comp_id].order(side, f"{abs(size)}@{price}", symbol, terms)


def trips(member):
    return [report.text for report in member.received("UE") if report[20001] == "N"]


@pytest.mark.parametrize(
    ("measure", "sizes"), [("side", [50, -50, 1]), ("side", [-50, -1]), ("total", [30, -25]), ("total", [30, -20, 1])]
)
def test_the_circulars_limits_of_50_trip_only_above_50(floor, alfa, measure, sizes):
    alfa.protect(**{measure: 50})
    for size in sizes:
        assert not trips(alfa)
        trade(floor, size)
    assert len(trips(alfa)) == 1


def test_the_circulars_delta_of_60(floor, alfa):
    """150 calls bought, 200 puts sold, 100 calls sold and 190 puts bought, passing 50 only at the end."""
    alfa.protect(CALL, delta=50)
    for size, symbol in [
        *[(50, CALL), (-50, CALL)] * 2,
        *[(-50, PUT), (50, PUT)] * 3,
        (40, PUT),
        (-50, PUT),
        (50, CALL),
    ]:
        assert not trips(alfa)
        trade(floor, size, symbol, 140)
    (text,) = trips(alfa)
    assert {"60", "50"} <= set(text.split())


def test_the_window_rolls_and_accounts_are_apart(floor, alfa):
    alfa.protect(window_s=5, side=3)
    trade(floor, 9, tags={1: "OTHER"})
    for size in (2, 1, 2):
        trade(floor, size)
        floor.ops("clock advance 3s")
    assert not trips(alfa)
    trade(floor, 2)
    assert trips(alfa)


def test_a_trip_stops_the_sweep_and_blocks_the_group_until_a_new_set_up(floor, alfa, beta):
    alfa.protect(side=1)
    orders = [alfa.sell("2@10000"), alfa.sell("2@10001"), alfa.buy("1@9990", "FMIXF7"), alfa.buy("1@100", CALL)]
    assert beta.fills(beta.buy("4@10001")) == "2@10000"
    assert [alfa.outcome(order) for order in orders] == ["filled", *["cancelled DeltaProtection"] * 2, "open"]
    assert (alfa.attempt("1@9990"), alfa.quote("1@9990", "")) == ("rejected DeltaProtection", "DeltaProtection")
    assert floor["ALFA2"].attempt("1@9990") == "open"
    alfa.protect(side=1)
    assert alfa.attempt("1@9990") == "open"


@pytest.mark.parametrize("in_auction", [False, True])
def test_a_fok_or_an_uncrossing_completes_first(floor, alfa, beta, in_auction):
    alfa.protect(side=1)
    orders = [alfa.sell(offer) for offer in ("2@10000", "2@10001", "2@10005")]
    if in_auction:
        floor.ops("auction start FIBX")
    beta.buy("4@10001", tags={} if in_auction else FOK)
    if in_auction:
        floor.ops("auction end FIBX")
    assert [alfa.outcome(order) for order in orders] == ["filled", "filled", "cancelled DeltaProtection"]


def test_a_time_spread_counts_as_its_legs(floor, alfa):
    alfa.protect(total=3)
    trade(floor, 2, "SIBXF7G7", 10)
    assert trips(alfa)


def test_all_currency_pairs_are_one_group(floor, alfa, beta):
    alfa.protect("XEURGBP", side=1)
    other_pair = alfa.buy("1@0.85", "XEURGBP")
    trade(floor, 2, "XEURUSD", 1.1)
    floor.ops("clock advance 10ms")
    assert alfa.outcome(other_pair) == "cancelled DeltaProtection"


def test_the_window_is_1_to_60_seconds(alfa):
    assert [alfa.protect(window_s=window_s)[20001] for window_s in (0, 1, 60, 61)] == list("NYYN")
