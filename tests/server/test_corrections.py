"""Corrections through the port."""

import subprocess
import sys

import pytest

from tests.floor import quote_request
from tests.server.test_off_book import last, send
from venue.testing.process import VenueProcess


@pytest.mark.rule("E4")
async def test_a_choice_survives_a_crash(tmp_path, log_on):
    names = "ALFA1", "BETA1", "OPS"
    with VenueProcess(tmp_path) as first:
        alfa, beta, ops = [await log_on(name, to=first) for name in names]
        for client, side in ((beta, 2), (alfa, 1)):
            await send(client, "D", {11: "o1", 55: "FTEFF7", 54: side, 38: 50, 40: 2, 44: 4})
        await ops.command(f"claim {(await last(alfa, '8'))[37]}")
        await ops.command("claim-reference C1 3.8")
        await ops.command("uphold C1")
        assert (await last(beta, "8"))[150] == "H"
        first.crash()
    with VenueProcess(tmp_path) as second:
        alfa, beta, ops = [await log_on(name, to=second) for name in names]
        await ops.command("clock advance 30m")
        reports = [await last(client, "8") for client in (alfa, beta)]
    assert [(report[150], report[31]) for report in reports] == [("F", "3.85")] * 2


@pytest.mark.rule("E9")
async def test_the_cash_file_corrects_an_xrolling_trade(venue, log_on, tmp_path):
    alfa, beta = await log_on("ALFA1"), await log_on("BETA1")
    await send(alfa, "R", quote_request("r1", "500@4.01", "XTEF"))
    request = {131: (await last(beta, "R"))[131], 117: "q1"}
    await send(beta, "S", request)
    await send(beta, "AI", request | {20020: "C1"})
    await send(beta, "AI", request | {20021: "T1", 32: 500, 31: 4})
    (file := tmp_path / "cash.csv").write_text(
        "order,trade,share,side,price,volume,time\n"
        "C1,,TEF,buy,4.01,500,2027-01-04 10:00:00\n"
        "C1,T1,TEF,buy,3.995,500,2027-01-04 10:00:00\n"
    )
    command = [sys.executable, "-m", "venue", "reconcile", "--apply", "--port", str(venue.port), file]
    assert "becomes 500 at 3.995" in subprocess.check_output(command, text=True, timeout=60)
    report = await last(alfa, "8")
    assert (report[150], report[31]) == ("G", "3.995")
