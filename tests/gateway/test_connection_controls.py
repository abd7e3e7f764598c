"""The throttle, cancel on disconnect and the MiFID fields."""

import pytest

from tests.floor import SMALL_MARKET, session

PARTIES = [("C42", "3"), ("D7", "122"), ("E9", "12")]
MIFID = [(1, "ACC"), (528, "A"), (453, 3)]
MIFID += [field for name, role in PARTIES for field in ((448, name), (447, "P"), (452, role))]
MIFID += [(2593, 1), (2594, 4), (2595, "Y")]


@pytest.fixture
def floor(open_floor):
    slow = session("SLOW", Member="ALFA", Trader=3, Throttle=3, Permissions="clearer")
    return open_floor(market=SMALL_MARKET, more_sessions=slow)


def test_the_throttle_rolls_and_does_not_spend_the_id(floor):
    slow = floor["SLOW"]
    for wall_time_ms, outcome in [(0, "open"), (600, "open"), (600, "open"), (999, "rejected Throttle")]:
        floor.wall_time = wall_time_ms * 10**6
        assert slow.attempt("1@9990") == outcome
    floor.wall_time = 1001 * 10**6
    assert [slow.attempt("1@9990", tags={11: "o4"}), slow.attempt("1@9990")] == ["open", "rejected Throttle"]


def test_cancels_and_kills_pass_the_throttle(floor, beta):
    slow = floor["SLOW"]
    first, second, _ = (slow.buy("1@9990") for _ in range(3))
    assert (slow.amend(first, "2@9990").text.split(":")[0], slow.quote("1@9990", "")) == ("Throttle", "Throttle")
    assert slow.cancel(first)[150] == "4"
    assert slow.send("Z", {298: 4})[-1][297] == "0"
    slow.send("q", {11: "all", 530: 7})
    slow.command("kill BETA")
    assert (slow.outcome(second), beta.attempt("1@9990")) == ("cancelled MassCancel", "rejected Killed")
    assert slow.send("DH", {2328: "k", 2329: 1, 453: 1, 448: "HFTX", 447: "D", 452: 1})[-1][2332] == "1"


def test_cancel_on_disconnect_is_chosen_at_each_logon_and_spares_colleagues(floor, alfa):
    trader = floor.member("ALFA2")
    alfa.buy("1@9980")
    for chosen, bids in [(True, "1@9980"), (False, "1@9990 1@9980")]:
        trader.log_on(cancel_on_disconnect=chosen)
        trader.buy("1@9990")
        trader.log_off()
        assert alfa.book() == (bids, "")


@pytest.mark.parametrize("later_tags", [True, False])
def test_mifid_fields_are_on_every_report_of_the_owner_and_the_drop_copy(floor, alfa, beta, later_tags):
    floor.member("ALFADC").log_on(later_tags=later_tags)
    order = alfa.buy("2@10000", tags=MIFID)
    beta.sell("1@10000")
    floor.ops("kill ALFA")
    for reader, sees_all in ((alfa, True), (floor["ALFADC"], later_tags)):
        assert [report[150] for report in reader.reports(order)] == list("0F4")
        for report in reader.reports(order):
            parties = {(party[448], party[452]) for party in report.group(453)}
            assert parties & set(PARTIES) == {party for party in PARTIES if sees_all or party[1] != "122"}
            assert (report[1], report[528], report.get(2594)) == ("ACC", "A", "4" if sees_all else None)
    assert not [report for report in beta.received("8") if report.get(448) or report.get(1)]
