"""One console for a split market, and the export of its journals, on real NATS servers."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tests.console.conftest import page  # noqa: F401
from tests.console.test_browser import confirm, press, row
from tests.console.visitor import Visitor, eventually, frozen
from tests.floor import FUTURE, SMALL_MARKET, session
from tests.split_floor import TEF
from venue import resources
from venue.cli.main import main
from venue.client import Client, Refused
from venue.client.http import Http
from venue.errors import VenueError
from venue.server.stores import open_store
from venue.testing.process import VenueProcess


@pytest.fixture
def processes(tmp_path, url):
    """Only `index` knows the supervisor LOCAL."""
    (market := tmp_path / "market.yaml").write_text(SMALL_MARKET)
    (sessions := tmp_path / "sessions.cfg").write_text(
        resources.EXAMPLE_SESSIONS.read_text() + session("LOCAL", Role="supervisor")
    )
    with ExitStack() as stack:
        started = {}
        for name, own in (("index", sessions), ("rest", None)):
            options = "--journal", url, "--partition", name
            started[name] = VenueProcess(tmp_path / name, market=market, sessions=own, console=True, arguments=options)
            started[name].launch()
            stack.callback(started[name].__exit__)
        for process in started.values():
            process.wait_until_ready()
        yield started


@pytest.fixture
def venue(processes):
    return processes["index"]


def test_one_console_reaches_every_partition_and_one_export_copies_them(processes, page, url, tmp_path, capsys):  # noqa: F811
    index, rest = processes.values()
    api = Http(index.console_url, "OPS", "demo")
    eventually(lambda: [one["state"] for one in api.get("partitions")] == ["up", "up"])
    with Client("BETA1", "demo", port=rest.port) as beta:
        order_id = beta.buy(3, TEF, "3.99")[37]
    assert [one["order_id"] for one in api.get("orders", partition="rest")] == [int(order_id)]
    assert api.get("orders") == []
    assert "554=***" in api.get("traffic", partition="rest", connection="BETA1")[0]["message"]
    for words, call in {
        "WrongPartition: FIBXF7 trades on partition index": lambda: api.get("book", partition="rest", symbol=FUTURE),
        "there is no partition rset": lambda: api.get("orders", partition="rset"),
        "name the partition in the URL": lambda: api.post("command", {"line": "halt all", "partition": "rest"}),
        "password is not sent through NATS": lambda: api.post("connections?partition=rest", {"comp_id": "NEW"}),
        "LOCAL is not a supervisor on partition rest": lambda: Http(index.console_url, "LOCAL", "demo").get(
            "orders", partition="rest"
        ),
    }.items():
        with pytest.raises(Refused, match=words):
            call()
    assert Visitor(index).ask("/api/view/overview?partition=rest").status == 401

    expect(page.locator("#partition-rest")).to_contain_text(re.compile("Up.*Orders 1"))
    page.locator("#partition-rest").click()
    press(row(page, "contracts", TEF), TEF)
    expect(page.locator("#ladder")).to_contain_text("3.99")
    press(page, "Halt")
    expect(page.locator("#confirm-note")).to_contain_text("goes to partition rest")
    confirm(page, f"halt {TEF}")
    expect(page.locator("#phase")).to_have_text("Halted")
    assert rest.log.count(f"Desk 1 (OPS) at the console: halt {TEF}") == 1
    assert "acted: " in api.post("command?partition=rest", {"line": "kill BETA"})

    with frozen(rest.pid):
        with pytest.raises(Refused, match="partition rest"):
            api.get("orders", partition="rest")
        expect(page.locator("#partition-rest")).to_contain_text("Unreachable")
        expect(page.locator("#partition-index")).to_contain_text("Up")
    visitor = Visitor(index)
    visitor.log_in()
    assert "venue export" in json.loads(visitor.ask("/history", {"order": order_id}).text)["answer"]

    def run(*words, code=0):
        with ThreadPoolExecutor() as pool:  # the browser has this thread's event loop
            assert pool.submit(main, [str(word) for word in words]).result() == code
        return "".join(capsys.readouterr())

    copy, one, archive = tmp_path / "copy", tmp_path / "one", tmp_path / "archive"
    archive.mkdir()
    export = "export", "--journal", url, "--data"
    assert "each partition's archive" in run(*export, copy, "--archive", archive, code=1)
    (archive / "rest").mkdir()
    assert run(*export, copy, "--archive", archive).count("wrote 1 segments") == 2
    assert [path.readlink() for path in copy.glob("*/archive.link")] == [archive / "rest"]
    assert "a command by API (OPS), sent to partition rest: kill BETA" in run("explain", order_id, "--data", copy)
    with pytest.raises(VenueError, match="holds a split market, which one venue cannot run"):
        open_store(copy, None, 0)
    assert "copy it with `venue export`" in run("report", "--data", index.data, code=1)
    assert "already holds a journal" in run(*export, copy, code=1)
    assert "no partition rset" in run(*export, one, "--partition", "rset", code=1)
    run(*export, one, "--partition", "index")
    assert "Incomplete: the market has a partition rest" in run("replay", "--data", one)
