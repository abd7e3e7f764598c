"""Cancel on disconnect, through the real port."""

import asyncio
from datetime import date

import pytest

from venue.client import AsyncClient
from venue.testing.process import VenueProcess


@pytest.mark.parametrize("end", ["logout", "drop", "crash"])
async def test_cancel_on_disconnect(tmp_path, log_on, end):
    with VenueProcess(tmp_path) as venue:
        owner = AsyncClient("ALFA1", "demo", port=venue.port, timeout_s=60, logon_fields={20002: "Y"})
        async with owner:
            orders = [await owner.buy(1, "FIBXF7", 9990), await owner.buy(1, "FIBXF7", 9989, until=date(2027, 1, 8))]
            kept = await (await log_on("ALFA2", to=venue)).buy(1, "FIBXF7", 9980)
            if end == "crash":
                venue.crash()
                venue.start()
            if end != "logout":
                owner.drop()
        copy = await log_on("ALFADC", to=venue)
        async with asyncio.timeout(60):
            while len(live := await copy.orders()) > 1:
                await asyncio.sleep(0.01)
        assert [order[37] for order in live] == [kept[37]]
        await owner.connect(reset=False)
        await owner.sync()
        await owner.close()
        cancels = [(m[37], m.text.partition(":")[0]) for m in owner.inbox if m.get(150) == "4"]
        assert cancels == [(order[37], "Disconnected") for order in orders]
