"""Off-book business through the port, across a kill -9."""

import pytest

from tests.floor import DEFER, FUTURE, quote_request, trade_report
from venue.testing.process import VenueProcess


async def send(client, kind, fields):
    await client.send(kind, fields)
    await client.sync()


async def last(client, kind):
    await client.sync()
    return [message for message in client.inbox if message.type == kind][-1]


@pytest.mark.rule("R4")
@pytest.mark.rule("R9")
@pytest.mark.rule("N1")
@pytest.mark.rule("N4")
async def test_requests_pending_trades_and_deferrals_survive_a_crash(tmp_path, log_on):
    names = "ALFA1", "BETA1", "OPS"
    with VenueProcess(tmp_path) as first:
        alfa, beta, ops = [await log_on(name, to=first) for name in names]
        await send(alfa, "AE", trade_report("t1", "600@10001", tags=DEFER))
        deferred = (await last(alfa, "AR"))[818]
        await send(beta, "AE", {571: "t2", 856: 2, 818: deferred})
        await ops.command(f"approve {deferred}")
        await send(alfa, "AE", trade_report("t3", "60@10002"))
        pending = (await last(alfa, "AR"))[818]
        await send(alfa, "R", quote_request("r1", "4"))
        await send(beta, "S", {131: (await last(beta, "R"))[131], 117: "q1", 55: FUTURE, 133: 10003, 135: 4})
        response = (await last(alfa, "S"))[117]
        await send(alfa, "R", quote_request("r2", "500@4.01", "XTEF"))
        rolling = {131: (await last(beta, "R"))[131], 117: "q2"}
        await send(beta, "S", rolling)
        first.crash()
    with VenueProcess(tmp_path) as second:
        alfa, beta, ops = [await log_on(name, to=second) for name in names]
        await send(ops, "V", [(262, "m"), (263, 1), (264, 0), (267, 1), (269, 2), (146, 1), (55, FUTURE)])
        await send(beta, "AE", {571: "t4", 856: 2, 818: pending})
        await ops.command(f"approve {pending}")
        await send(alfa, "R", [(131, "r1"), (146, 1), (55, FUTURE), (537, 1)])
        await send(alfa, "AJ", {693: "x1", 117: response, 694: 1, 55: FUTURE, 54: 1})
        await send(beta, "AI", rolling | {20020: "C1"})
        await send(beta, "AI", rolling | {20021: "T1", 32: 500, 31: 4})
        await ops.command("clock set 2027-01-06T19:00:00")
        for client in (alfa, beta, ops):
            await client.sync()
            await client.close()
    assert [m[32] for m in alfa.inbox if m.type == "8" and m[150] == "F"] == ["60", "4", "500"]
    tape = [(entry[271], entry.text) for m in ops.inbox if m.type == "X" for entry in m.group(268)]
    assert tape == [("60", "H"), ("4", "3"), ("600", "H LRGS")]
