"""The trading day through the real port."""

from datetime import date

import pytest

from venue.journal.files import segments
from venue.testing.process import VenueProcess

FUTURE = "FIBXF7"


@pytest.mark.rule("A1", "A7", "A12")
async def test_a_day_from_the_opening_auction_to_a_new_journal_segment(tmp_path, log_on):
    with VenueProcess(tmp_path, clock="2027-01-04T07:50:00") as venue:
        alfa, beta, ops = [await log_on(name, to=venue) for name in ("ALFA1", "BETA1", "OPS")]
        await beta.send("e", {324: "status", 55: FUTURE, 263: 1})
        await beta.sync()
        await ops.command("clock set 2027-01-04T07:56:00")
        await alfa.buy(3, FUTURE, 10005)
        await beta.sell(2, FUTURE, 9995)
        shown = await alfa.ask("V", [(263, 0), (264, 0), (267, 2), (269, 0), (269, 1), (146, 1), (55, FUTURE)])
        assert [(entry[270], entry[271]) for entry in shown.group(268)] == [("10005", "3"), ("10005", "2")]
        await ops.command("clock set 2027-01-04T23:59:59")
        await ops.sync()
        before = len(segments(venue.data))
        await ops.command("clock advance 1s")
        for member in (alfa, beta):
            await member.sync()
        assert len(segments(venue.data)) == before + 1
    assert [m[326] for m in beta.inbox if m.type == "f"] == ["18", "21", "17", "18"]
    assert [(m[150], m.get(31)) for m in alfa.inbox if m.type == "8"] == [("0", None), ("F", "10005"), ("C", None)]


@pytest.mark.rule("A1", "A12", "B2")
async def test_a_venue_that_was_down_over_a_weekend_catches_up_in_order(tmp_path, log_on):
    with VenueProcess(tmp_path, clock="2027-01-08T07:56:00") as friday:
        alfa, beta = await log_on("ALFA1", to=friday), await log_on("BETA1", to=friday)
        await alfa.buy(2, FUTURE, 10005)
        await alfa.buy(1, FUTURE, 9990, until=date(2027, 1, 10))
        kept = await alfa.buy(1, FUTURE, 9980, until=date(2027, 1, 11))
        await beta.sell(1, FUTURE, 10005)
        friday.crash()
        alfa.drop()
    with VenueProcess(tmp_path, clock="2027-01-11T10:00:00") as monday:
        alfa.port = monday.port
        await alfa.connect(reset=False)
        await alfa.sync()
        missed = [(m[150], m[60][:14]) for m in alfa.inbox if m.type == "8" and m[150] != "0"]
        assert missed == [("F", "20270108-07:00"), ("C", "20270108-19:00"), ("C", "20270108-19:00")]
        assert [m[37] for m in await alfa.orders()] == [kept[37]]
        close = await alfa.ask("V", [(263, 0), (264, 0), (267, 1), (269, 6), (146, 1), (55, FUTURE)])
        assert close[270] == "10005"


@pytest.mark.rule("A12")
async def test_a_wall_clock_behind_the_journal_does_not_take_venue_time_back(tmp_path, log_on):
    with VenueProcess(tmp_path, clock="2097-01-07T10:00:00") as ahead:
        time = await (await log_on("OPS", to=ahead)).command("clock")
    with VenueProcess(tmp_path, clock=None) as behind:
        assert (await (await log_on("OPS", to=behind)).command("clock"))[:19] == time[:19]
        assert (await (await log_on("ALFA1", to=behind)).buy(1, FUTURE, 10000))[60].startswith("20970107-09:00:00")
        assert "the venue's clock waits" in behind.log
