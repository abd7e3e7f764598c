"""Crashes, stops, and starts that are refused."""

import pytest

from venue import resources
from venue.errors import VenueError
from venue.market.textfile import read_text
from venue.server import startup
from venue.testing.process import VenueProcess

MARKET = read_text(resources.EXAMPLE_MARKET)


def saved(path, text):
    path.write_text(text)
    return path


@pytest.mark.parametrize(("end", "is_custom"), [("crash", False), ("crash", True), ("stop", False)])
async def test_a_restart_with_no_files_named_keeps_the_queue_and_every_report(tmp_path, log_on, end, is_custom):
    files, name, symbol = {}, "ALFA1", "FIBXF7"
    if is_custom:
        name, symbol = "MINE1", "FOWNF7"
        files["market"] = saved(tmp_path / "market.yaml", MARKET.replace("FIBX", "FOWN"))
        files["sessions"] = saved(tmp_path / "my.cfg", read_text(resources.EXAMPLE_SESSIONS).replace("ALFA1", name))
    with VenueProcess(tmp_path, **files) as first:
        seller, buyer = await log_on(name, to=first), await log_on("BETA1", to=first)
        a, b, c = [await seller.sell(1, symbol, 10000) for _ in range(3)]
        a = await seller.amend(a, 2)  # to the back of the queue
        seller.drop()
        await buyer.buy(1, symbol, 10000)
        assert getattr(first, end)() == {"crash": None, "stop": 0}[end]
    with VenueProcess(tmp_path) as second:
        seller.port = buyer.port = second.port
        await buyer.connect(reset=False)
        await seller.connect(reset=False)
        await buyer.buy(3, symbol, 10000)
        for member in (seller, buyer):
            await member.sync()
            await member.close()
    sold, bought = ([m for m in member.inbox if m.type == "8"] for member in (seller, buyer))
    assert [m[11] for m in sold if m[150] == "F"] == [b[11], c[11], a[11]]
    assert ["".join(m[150] for m in reports) for reports in (sold, bought)] == ["0005FFF", "0F0FF"]
    assert len({m[17] for m in sold + bought}) == len(sold + bought)


async def test_a_market_that_does_not_fit_the_journal_is_refused_and_changes_nothing(tmp_path, log_on):
    with VenueProcess(tmp_path) as first:
        order = await (await log_on("BETA1", to=first)).buy(1, "FIBXF7", 9999)
    for old, new, cause in [("tick: 1 ", "tick: 2 ", "cancel it first"), ("plier: 5 ", "plier: 6 ", "cannot change")]:
        market = saved(tmp_path / "market.yaml", MARKET.replace(old, new, 1))
        with pytest.raises(VenueError, match=cause), VenueProcess(tmp_path, market=market):
            pass
    with VenueProcess(tmp_path) as second:
        assert [m[37] for m in await (await log_on("BETA1", to=second)).orders()] == [order[37]]


async def test_a_second_venue_on_the_folder_is_refused(venue, tmp_path, log_on):
    second = VenueProcess(tmp_path, arguments=["--data", str(venue.data)])
    with pytest.raises(VenueError, match=rf"another venue \(process {venue.pid}\)"), second:
        pass
    assert (await (await log_on("BETA1")).buy(1, "FIBXF7", 9990))[150] == "0"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "venue.invalid"])
def test_the_example_passwords_are_refused_off_loopback_before_anything_is_bound(tmp_path, monkeypatch, host):
    monkeypatch.setattr(startup, "listen", lambda *_: pytest.fail("the venue tried to listen"))
    sessions = saved(tmp_path / "my.cfg", read_text(resources.EXAMPLE_SESSIONS).replace("127.0.0.1", host))
    with pytest.raises(VenueError, match="loopback only"):
        startup.serve(startup.Options(data=tmp_path / "data", sessions=sessions), print)
