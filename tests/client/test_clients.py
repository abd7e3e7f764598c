"""Both clients against a running venue. Each test has a contract to itself."""

import asyncio

import pytest

from venue.client import AsyncClient, Client, Disconnected, LogonRefused, NoAnswer, Refused
from venue.fix.wire import FIXT


def fills(client):
    return [(report[32], report[31]) for report in client.inbox if report.get(150) == "F"]


@pytest.mark.parametrize("comp_id", ["ALFA1", "GAMA1"])
def test_an_order_is_entered_amended_and_cancelled(venue, comp_id):
    with Client(comp_id, "demo", port=venue.port) as client:
        order = client.amend(client.buy(2, "FIBXF7", 9990), price="9991")
        assert client.book("FIBXF7").bids == [(9991, 2, 1)]
        assert [report[37] for report in client.orders()] == [order[37]]
        assert client.cancel(order)[150] == "4"
        assert (client.orders(), client.cancel(order).type) == ([], "9")
        assert (client.session.version == FIXT) == (comp_id == "GAMA1")


def test_refusals_name_their_cause(venue):
    with pytest.raises(LogonRefused, match=r"(?i)password"):
        Client("ALFA1", "wrong", port=venue.port).connect()
    with Client("ALFA1", "demo", port=venue.port) as client:
        with pytest.raises(Refused, match="NOPE"):
            client.book("NOPE")
        with pytest.raises(Refused, match="refused the D message"):
            client.ask("D", {55: "FIBXF7"})
        assert client.securities("FIBX")[0][55] == "FIBXF7"


def test_a_fill_missed_while_away_arrives_once(venue):
    with Client("ALFA2", "demo", port=venue.port) as alfa, Client("BETA1", "demo", port=venue.port) as beta:
        alfa.buy(1, "FIBXG7", 10010)
        alfa.close()
        beta.sell(1, "FIBXG7")
        alfa.connect(reset=False)
        alfa.sync()
        assert fills(alfa) == [("1", "10010")]


async def test_tasks_that_share_a_client_get_their_own_answers(venue):
    async with AsyncClient("GAMA1", "demo", port=venue.port) as client:
        reports = await asyncio.gather(*(client.buy(size, "FIBXH7", 10000) for size in range(1, 5)))
        assert [report[38] for report in reports] == ["1", "2", "3", "4"]
        assert await client.cancel_all("FIBXH7") == 4
    with pytest.raises(Disconnected):
        await client.sync()


async def test_an_empty_inbox_times_out_and_a_full_one_counts_its_losses(venue):
    async with AsyncClient("BETA1", "demo", port=venue.port, inbox_size=2) as client:
        client.timeout_s = 0.01
        with pytest.raises(NoAnswer):
            await client.receive()
        client.timeout_s = 10
        for _ in range(3):
            await client.sync()
        assert (len(client.inbox), client.dropped) == (2, 1)
