"""Made the fixture in format_2/: `python -m tests.formats.make_format_2`. A released fixture is never regenerated.

It is format 1's market, carried on by the release that brought format 2: a claim that outlasts its day, a hedged
strategy, a request with the venue's long name, and then a crash with part of the day in the cache.
"""

import json
import shutil
import sqlite3
import sys
import tempfile
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from tests.floor import legs, quote_request
from tests.formats import make_format_1
from tests.formats.make_format_1 import FUTURE, STOCK, last, remembered, run, send
from venue.client import Client
from venue.journal.files import segments
from venue.testing.process import VenueProcess

FIXTURE = Path(__file__).with_name("format_2")
NAMES = "ALFA1", "BETA1", "OPS"
QUESTIONS = "claims", "trades --earlier", "trades", "limits BETA FIBX", "underlying TEF", "base-price CTEFAM400F7"


def open_venue(folder, *arguments):
    files = make_format_1.FIXTURE
    return VenueProcess(folder, market=files / "market.yaml", sessions=files / "sessions.cfg", arguments=arguments)


def has_cached(venue, client_id, day="20270106"):
    query = f"SELECT 1 FROM client_ids_{day} WHERE instr(key, ?)"
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(venue.data / "cache/day.sqlite")) as database:
        return database.execute(query, (client_id.encode(),)).fetchall()
    return False


def scenes(venue, alfa, beta, ops):
    run(ops, "auction end FSANF7")
    beta.sell(50, "FSANF7", "5.03")
    alfa.command(f"claim {alfa.buy(50, 'FSANF7', '5.03')[37]}")
    run(ops, "clock set 2027-01-06T10:00:00")
    strategy = send(alfa, "c", [(320, "hedged"), (321, 1), *legs(f"+1 {STOCK}, -100 TEF 4.01")])[0][55]
    beta.sell(5, strategy, "3.96", tags={11: "hedged"})
    alfa.buy(2, strategy, "3.96", tags={11: "ended"})
    send(alfa, "R", quote_request("rfq", "4"))
    send(beta, "S", {131: last(beta, "R")[131], 117: "response", 55: FUTURE, 133: 9990, 135: 4})
    while not has_cached(venue, "ended"):
        alfa.cancel(alfa.buy(1, FUTURE, 9950))
    run(ops, "underlying TEF --volatility 40%")
    alfa.buy(1, FUTURE, 9960, tags={11: "tail"})


def answers(ops, questions=QUESTIONS):
    return [ops.command(line) for line in questions] + [[order[37], order[11], order[151]] for order in ops.orders()]


def keep_cache(venue, fixture):
    shutil.copytree(venue.data / "cache", fixture / "cache", ignore=shutil.ignore_patterns("lock", "*-shm"))


def main():
    if FIXTURE.exists():
        sys.exit(f"{FIXTURE} exists, and a released fixture is never regenerated")
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        shutil.copytree(make_format_1.FIXTURE / "journal", Path(name) / "data/journal")
        venue = stack.enter_context(open_venue(Path(name), "--snapshot-every", "50ms"))
        alfa, beta, ops = clients = [Client(comp_id, "demo", port=venue.port) for comp_id in NAMES]
        for client in clients:
            client.connect()
        scenes(venue, alfa, beta, ops)
        beta.sync()
        expected = {"answers": answers(ops)} | remembered(beta)
        venue.crash()
        (FIXTURE / "journal").mkdir(parents=True)
        shutil.copy(segments(venue.data)[-1], FIXTURE / "journal")
        keep_cache(venue, FIXTURE)
    (FIXTURE / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")


if __name__ == "__main__":
    main()
