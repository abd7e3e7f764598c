"""Each example is run as its reader would run it. They share a venue, so each has a contract of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from venue.testing import Exchange
from venue.testing.process import VenueProcess

EXAMPLES = Path(__file__).parents[2] / "examples"
TIMEOUT_S = 240


@pytest.fixture(scope="module")
def exchange():
    with Exchange() as shared:
        yield shared


@pytest.fixture
def node_modules():
    if not shutil.which("npm"):
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("the jspurefix example needs node and npm, and npm is not on the PATH")
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "venue/jspurefix"
    wanted, installed = EXAMPLES / "jspurefix/package-lock.json", cache / "installed.json"
    if not installed.exists() or installed.read_text() != wanted.read_text():
        cache.mkdir(parents=True, exist_ok=True)
        for name in ("package.json", "package-lock.json"):
            shutil.copy(wanted.with_name(name), cache)
        run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", cwd=cache)
        shutil.copy(wanted, installed)
    return cache / "node_modules"


def run(*command, **options):
    result = subprocess.run([*map(str, command)], capture_output=True, text=True, timeout=TIMEOUT_S, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout.splitlines()


def test_the_quickfix_member_buys(exchange):
    exchange.stage_book("FMIXF7", offers=[(3, 10005)])
    printed = run(sys.executable, EXAMPLES / "quickfix_member.py", exchange.login().port, "FMIXF7", 10010)
    assert printed == ["bought 1 FMIXF7 at 10005"]
    assert exchange.book("FMIXF7").offers == [(10005, 2, 1)]


def test_the_jspurefix_member_buys(node_modules, exchange):
    exchange.stage_book("FMIXG7", offers=[(3, 10005)])
    environment = os.environ | {"NODE_PATH": str(node_modules)}
    printed = run("node", EXAMPLES / "jspurefix/member.js", exchange.login().port, "FMIXG7", 10010, env=environment)
    assert printed == ["bought 1 FMIXG7 at 10005"]
    assert exchange.book("FMIXG7").offers == [(10005, 2, 1)]


def test_the_market_maker_follows_its_fills_until_delta_protection_trips(exchange):
    command = [sys.executable, EXAMPLES / "market_maker.py", str(exchange.login("ALFA2").port), "FIBXF7"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as maker:
        try:
            assert maker.stdout.readline() == "quoting 9998 / 10002\n"
            exchange.stage_book("FIBXF7", bids=[(5, 10002)])
            assert maker.stdout.readline() == "sold 5 at 10002\n"
            assert maker.stdout.readline() == "quoting 10000 / 10004\n"
            exchange.stage_book("FIBXF7", bids=[(4, 10004)])
            assert maker.wait(TIMEOUT_S) == 0
            assert maker.stdout.read().endswith("9 sold is above the trader's limit of 8\n")
        finally:
            maker.kill()
    book = exchange.book("FIBXF7")
    assert book.bids == book.offers == []


def test_the_request_for_quote_trades(exchange):
    printed = run(sys.executable, EXAMPLES / "rfq.py", exchange.login().port, "FIBXG7", 10003)
    assert printed == ["ALFA asks for 4 FIBXG7", "BETA offers 4 at 10003", "ALFA bought 4 at 10003"]


def test_the_java_suite_passes(tmp_path):
    if not shutil.which("javac"):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("the Java example needs a JDK on the PATH")
    with VenueProcess(tmp_path, console=True, arguments=["--faults"]) as venue:
        printed = run("java", EXAMPLES / "ApiTest.java", venue.console_url, venue.port)
    assert [line[:4] for line in printed] == ["ok: "] * 5
