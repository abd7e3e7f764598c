"""S5: a hedge's price, its cash broker, and the controls that reach it."""

import pytest

from tests.floor import SMALL_MARKET, code_of, parties, session

CALL, PUT, MINI = "CIBX10000F7", "PIBX10000F7", "FMIXF7"
WITH_SHARES, PREARRANGED = "+1 FTEFF7, -100 TEF 4.07", {20023: "Y"}
pytestmark = pytest.mark.rule("S5")


def brokers(report):
    return [party[1] for party, role in zip(report.pairs, report.pairs[2:], strict=False) if role == (452, "30")]


@pytest.mark.parametrize(("hedge", "fair"), [(f"{MINI} 10100", 100), ("FMIXH7 10120", 100), (f"{MINI} 9000", -1000)])
def test_a_synthetic_is_worth_its_hedge_less_its_strike(floor, alfa, hedge, fair):
    """By parity, with no rate. The March future stands 20 points above January's."""
    answer = alfa.define(f"+1 {CALL}, -1 {PUT}, -1 {hedge}")
    if answer[323] == "2":
        floor.ops(f"approve {answer[55]}")
    edge = fair + max(abs(fair) // 2, 70)
    outcomes = [alfa.attempt(f"1@{price}", answer[55]) for price in (edge - 1, edge + 1)]
    assert outcomes == ["open", "rejected PriceFilter"]


def test_legs_are_priced_at_the_hedge(alfa, beta):
    """Black-76 gives 194.9 and 94.9 at 10100, with 20% and 11 days."""
    symbol = alfa.define(f"+1 {CALL}, -1 {PUT}, -1 {MINI} 10100")[55]
    beta.sell("1@100", symbol)
    assert [leg[637] for leg in alfa.reports(alfa.buy("1@100", symbol))[-1].group(555)] == ["195", "95", "10100"]


@pytest.mark.rule("A11")
def test_a_halted_hedge_halts_the_strategy_and_resumes_it(floor, alfa, beta):
    symbol = alfa.define(f"+1 {CALL}, -1 {MINI} 10000")[55]
    beta.sell("1@139", symbol)
    floor.ops(f"halt {MINI}")
    assert code_of(alfa.define(f"+1 {PUT}, +1 {MINI} 10000")) == "Phase"
    assert alfa.attempt("1@139", symbol) == "rejected Halted"
    floor.ops(f"resume {MINI} --auction 1m", "clock advance 1m")
    assert alfa.attempt("1@139", symbol) == "filled"


@pytest.mark.rule("P6")
def test_a_live_order_counts_as_its_hedge(floor, alfa):
    symbol, hft = alfa.define(f"+1 {CALL}, -0.5 {MINI} 10000")[55], floor["HFTX1"]
    floor.ops("iftl HFTX 40")
    assert [hft.attempt(size, symbol) for size in ("82@139", "80@139")] == ["rejected Iftl", "open"]
    assert floor.iftl() == (0, 40)
    alfa.sell("80@139", symbol)
    floor.restart()
    assert floor.iftl() == (-40, 40)


def test_in_the_book_shares_go_to_the_members_own_broker(open_floor):
    floor = open_floor(market=SMALL_MARKET, more_sessions=session("CCP", Role="clearing_house"))
    alfa, gama = floor["ALFA1"], floor["GAMA1"]
    symbol = alfa.define(WITH_SHARES)[55]
    gama.sell("1@4.07", symbol)
    assert brokers(alfa.reports(alfa.buy("1@4.07", symbol, parties("OTHER", 30)))[-1]) == ["ALFA"]
    assert brokers(floor["CCP"].trades()[-1]) == ["GAMA", "ALFA"]


@pytest.mark.rule("N1")
def test_a_prearranged_trade_names_its_broker_and_the_clearing_house_is_told(open_floor):
    floor = open_floor(market=SMALL_MARKET, more_sessions=session("CCP", Role="clearing_house"))
    alfa, beta, clearing = floor["ALFA1"], floor["BETA1"], floor["CCP"]
    symbol = alfa.define(WITH_SHARES, PREARRANGED)[55]
    assert alfa.report_trade("100@4.07", symbol) == "CashBroker"
    assert alfa.report_trade("100@4.07", symbol, buyer="", buyer_tags=parties("BOLSA", 30)) == "ok"
    assert beta.answer_trade() == "ok"
    floor.ops(f"approve {alfa.last_deal()}")
    assert brokers(clearing.received("AE")[-1]) == ["BOLSA", "BOLSA"]


@pytest.mark.rule("R1")
def test_a_responder_has_the_requests_broker_unless_it_names_one(alfa, beta):
    alfa.ask("1", alfa.define(WITH_SHARES)[55], broker="BOLSA")
    alfa.go_firm()
    for tags in ((), parties("OWN", 30)):
        beta.respond("1@4.07", tags=tags)
        alfa.accept(alfa.received("S")[-1])
    assert [brokers(fill) for fill in beta.received("8")] == [["BOLSA"], ["OWN"]]


@pytest.mark.rule("S1")
@pytest.mark.parametrize(
    ("time", "book", "prearranged"), [("10:00", "1", "1"), ("18:00", "5", "1"), ("19:00", "5", "5")]
)
def test_a_strategy_can_be_created_while_its_legs_trade_that_way(floor, alfa, time, book, prearranged):
    floor.ops(f"clock set 2027-01-04T{time}:00")
    assert [alfa.define(f"+1 {CALL}, +1 {PUT}", tags)[323] for tags in ((), PREARRANGED)] == [book, prearranged]
