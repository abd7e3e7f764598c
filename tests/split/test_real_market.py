"""One market's life on real NATS servers, through the FIX ports: whole, split, reloaded, moved and killed."""

import subprocess
import sys
import time
from contextlib import ExitStack
from datetime import date

import pytest

from tests.floor import FUTURE, SMALL_MARKET, session
from tests.split_floor import TEF, TEF_MOVED
from venue import resources
from venue.client import Client, Refused
from venue.errors import VenueError
from venue.testing.process import VenueProcess

WEEK = date(2027, 1, 11)


def split(data, url):
    command = [sys.executable, "-m", "venue", "split", "--data", data, "--journal", url]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.stdout + done.stderr


def on_all(ops, line):
    """Then every partition has read all that came before it. A busy machine can make one late."""
    assert any(ops.command(line).endswith("acted: index, rest") for _ in range(20))


def test_a_market_is_split_reloaded_moved_and_killed(tmp_path, url):
    market, sessions = tmp_path / "market.yaml", tmp_path / "sessions.cfg"
    market.write_text(SMALL_MARKET)
    copy = session("BETADC", Member="BETA", Role="drop_copy", HomePartition="index")
    sessions.write_text(resources.EXAMPLE_SESSIONS.read_text() + copy)

    def venue(name, *arguments, **options):
        return VenueProcess(tmp_path / name, market=market, sessions=sessions, arguments=arguments, **options)

    with ExitStack() as stack:

        def client(name, process):
            return stack.enter_context(Client(name, "demo", port=process.port))

        whole = venue("whole")
        with whole, Client("BETA1", "demo", port=whole.port) as beta, Client("OPS", "demo", port=whole.port) as ops:
            first, second = (beta.buy(size, TEF, "3.99", until=WEEK)[37] for size in (1, 2))
            ops.command("clock set 2027-01-04T23:30:00")
        assert "rest       2027-01-05  " in split(whole.data, url)
        assert split(whole.data, url).startswith("partition"), "a split that was cut short can be run again"
        with pytest.raises(VenueError, match="this market was split"):
            whole.start()

        index, rest = (venue(name, "--journal", url, "--partition", name) for name in ("index", "rest"))
        for process in (index, rest):
            process.launch()
            stack.callback(process.__exit__)
        for process in (index, rest):
            process.wait_until_ready()
        ops, beta_copy = client("OPS", index), client("BETADC", index)

        with Client("OPS", "demo", port=rest.port) as rest_ops, Client("ALFA1", "demo", port=rest.port) as alfa:
            market.write_text(TEF_MOVED.replace("number: 2", "number: 7"))
            with pytest.raises(Refused, match="BadSplit"):
                ops.command("reload")
            market.write_text(TEF_MOVED)
            assert "TEF moves from rest to index at the next change of day" in ops.command("reload")
            on_all(ops, "reinstate BETA")
            assert "TEF         rest       index" in rest_ops.command("partitions")
            rest_ops.command("clock set 2027-01-05T08:45:00")
            alfa.sell(1, TEF, "3.99")
            alfa.buy(1, "FSANF7", 5)
            with Client("GAMA1", "demo", port=rest.port) as gama:
                gama.sell(1, "FSANF7", 5)

        # The kill is sent while the partition is down, and goes before the auction that it misses.
        rest.crash()
        assert ops.command("kill GAMA").endswith("acted: index; not yet: rest")
        # Its market file is stale, and its sessions name a member that only the reload which it missed will bring.
        market.write_text(TEF_MOVED + "  NEWC: {clearer: ALFA}\n")
        sessions.write_text(sessions.read_text() + session("NEWC1", Member="NEWC"))
        assert ops.command("reload").endswith("not yet: rest")
        ops.command("kill NEWC 1")
        market.write_text(SMALL_MARKET)
        rest = stack.enter_context(venue("rest", "--journal", url, "--partition", "rest", clock="2027-01-05T09:10:00"))
        assert "files differ from the market in force" in rest.log
        assert client("NEWC1", rest).buy(1, "FSANF7", 5).text.startswith("Killed")
        rest_ops = client("OPS", rest)
        assert client("ALFA2", rest).book("FSANF7").bids == [(5, 1, 1)]

        for one in (rest_ops, ops):
            one.command("clock set 2027-01-06T10:00:00")
        on_all(rest_ops, "reinstate GAMA")
        client("GAMA1", index).sell(2, TEF, "3.99")
        assert client("BETA1", rest).buy(1, TEF, 4).text == f"WrongPartition: {TEF} trades on partition index"
        assert client("BETA1", index).buy(1, FUTURE, 9990)[39] == "0"
        fills, deadline_s = [], time.monotonic() + 20
        while len(fills) < 2 and time.monotonic() < deadline_s:
            fills += [(report[37], report[32]) for report in beta_copy.poll(0.1) if report.get(150) == "F"]
        assert sorted(fills) == [(first, "1"), (second, "2")]
