"""Options are priced beside the loop: the command's sender waits, and nobody else does."""

import os
import signal
from pathlib import Path

import pytest

from venue.client import Client
from venue.testing.process import VenueProcess

CALL = "CIBX10000F7"


@pytest.fixture
def venue(tmp_path):
    with VenueProcess(tmp_path) as process:
        yield process


def pricing_pid(venue):
    """The one child that was forked and not started afresh."""
    own = Path(f"/proc/{venue.pid}/cmdline").read_bytes()
    children = Path(f"/proc/{venue.pid}/task/{venue.pid}/children").read_text().split()
    return next(int(pid) for pid in children if Path(f"/proc/{pid}/cmdline").read_bytes() == own)


def test_members_trade_while_a_supervisor_waits_for_prices(venue):
    with Client("OPS", "demo", port=venue.port) as ops, Client("ALFA1", "demo", port=venue.port) as alfa:
        os.kill(pricing_pid(venue), signal.SIGSTOP)
        for name, line in (("set", "underlying IBX --volatility 40%"), ("show", f"base-price {CALL}")):
            ops.send("UA", {11: name, 58: line})
        assert alfa.buy(1, "FIBXF7", 9990)[150] == "0"
        assert ops.poll() == []
        os.kill(pricing_pid(venue), signal.SIGCONT)
        assert ops.receive()[11] == "set"
        assert ops.receive().text.startswith("276.9")  # Black-76, with 11 days to go


def test_prices_that_were_on_their_way_come_after_a_crash(venue):
    with Client("OPS", "demo", port=venue.port) as ops, Client("ALFA1", "demo", port=venue.port) as alfa:
        os.kill(pricing_pid(venue), signal.SIGSTOP)
        ops.send("UA", {11: "set", 58: "underlying IBX --volatility 40%"})
        while "volatility 40%" not in venue.log:
            alfa.sync()
        alfa.sync()
        venue.crash()
    venue.start()
    with Client("OPS", "demo", port=venue.port) as ops:
        assert ops.command(f"base-price {CALL}").startswith("276.9")


def test_without_the_process_the_venue_prices_by_itself(venue):
    os.kill(pricing_pid(venue), signal.SIGKILL)
    with Client("OPS", "demo", port=venue.port) as ops:
        ops.command("underlying IBX --volatility 40%")
        assert ops.command(f"base-price {CALL}").startswith("276.9")
    assert "the pricing process is gone" in venue.log
