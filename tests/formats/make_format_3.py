"""Made the fixture in format_3/: `python -m tests.formats.make_format_3`. A released fixture is never regenerated.

It is a market with a contracts table, a volatility surface, identifiers and staging, on its second day. The newest
segment starts from a snapshot that has all of those. The cache has a later one, and after that come a reload of the
table, more of each, and a crash. market.yaml and contracts.csv are the inputs, and their figures are invented.
"""

import json
import shutil
import sys
import tempfile
import time
from datetime import date
from pathlib import Path

from tests.floor import parties
from tests.formats import make_format_1, make_format_2
from tests.formats.make_format_1 import remembered, run
from tests.formats.make_format_2 import has_cached, keep_cache
from venue.client import Client
from venue.client.http import Http
from venue.testing.process import VenueProcess

FIXTURE = Path(__file__).with_name("format_3")
NAMES = "ALFA1", "BETA1", "GAMA1", "OPS"
FILES = "added-sessions.cfg", "clean.snapshot"
FUTURE, CALL, PUT, ADDED = "FIBXH7", "CIBX 10000H27", "PIBX 9600H27", "CIBX 10200H27"
REMOVED = "PIBX 10400H27"
UNTIL = date(2027, 1, 29)
DIRECT_ACCESS = [(528, "A"), (1724, 5), *parties("CLIENT", 3)]
QUESTIONS = (
    *("trades", "trades --earlier", "underlying IBX", "underlying TEF"),
    *("surface IBX", "surface IBX 2027-03-19", "surface TEF 2027-01-15"),
    *(f'base-price "{symbol}"' for symbol in (FUTURE, CALL, PUT, ADDED, "CIBX 10000G27", "CTEFAM400F7")),
)


def open_venue(folder, *arguments, **options):
    """With no market file and no table, unless they are given: the journal has both."""
    sessions = make_format_1.FIXTURE / "sessions.cfg"
    return VenueProcess(folder, sessions=sessions, arguments=("--faults", *arguments), **options)


def answers(ops):
    return make_format_2.answers(ops, QUESTIONS)


def yesterday(venue, alfa, beta, ops, **_):
    Http(venue.console_url, "OPS", "demo").post("connections", {"comp_id": "ADDED1", "member": "BETA", "trader": "2"})
    beta.sell(3, FUTURE, 10050)
    alfa.buy(3, FUTURE, 10050)
    beta.sell(2, CALL, 385)
    alfa.buy(2, CALL, 385)
    alfa.buy(4, CALL, 370, until=UNTIL, tags=[(11, "dated"), *DIRECT_ACCESS])
    beta.sell(2, FUTURE, 10070, until=UNTIL, tags={11: "dated-future"})
    run(ops, "clock set 2027-01-05T10:00:00")


def morning(alfa, gama, ops, **_):
    run(ops, "smile IBX 2027-02-19 9800=23% 10200=21%", "forward IBX 2027-02-19 10031", "rate IBX 90 2.5%")
    run(ops, f"stage book {FUTURE} buy 5@10040 sell 5@10060", "stage refusal GAMA1 --count 2 kept in the snapshot")
    run(ops, "stage race BETA1 1", "stage parts BETA1 2")
    gama.buy(1, FUTURE, 10030)
    alfa.buy(1, FUTURE, 10060, tags={11: "lifted"})


def into_the_cache(venue, alfa, **_):
    alfa.buy(1, FUTURE, 10060, tags=[(11, "ended"), *DIRECT_ACCESS])
    while not has_cached(venue, "ended", "20270105"):
        alfa.cancel(alfa.buy(1, FUTURE, 10000))
        time.sleep(0.2)


def tail(venue, alfa, ops, **_):
    table = venue.data.with_name("contracts.csv")
    rows = [row for row in table.read_text().splitlines() if not row.startswith(REMOVED)]
    table.write_text("\n".join([*rows, f"{ADDED},OIBX,2027-03-19,call,10200,275,,"]) + "\n")
    run(ops, "reload", "rate IBX 30 2.25%", f'stage book "{PUT}" sell 3@205', "stage parts ALFA1 2")
    alfa.buy(2, ADDED, 270, tags=[(11, "parts"), *DIRECT_ACCESS])
    alfa.buy(1, PUT, 205)
    alfa.sell(1, ADDED, 300, until=UNTIL, tags={11: "tail"})
    return answers(ops)


def play(folder, clients, snapshot_every, scenes, end):
    """One run of the venue. The clients keep their sequence numbers, and all that they have heard."""
    arguments = "--contracts", str(folder / "contracts.csv"), "--snapshot-every", snapshot_every
    with open_venue(folder, *arguments, market=FIXTURE / "market.yaml", console=True) as venue:
        for client in clients:
            client.port = venue.port
            client.connect(reset=client.session.next_out == 1)
        for scene in scenes:
            said = scene(venue=venue, **{client.comp_id.lower().removesuffix("1"): client for client in clients})
        for client in clients:
            client.sync()
        if end is VenueProcess.stop:
            for client in clients:
                client.close()
        end(venue)
    for client in clients:
        client.drop()
    return venue, said


def main():
    if (FIXTURE / "journal").exists():
        sys.exit(f"{FIXTURE} has its journal, and a released fixture is never regenerated")
    *members, _ = clients = [Client(name, "demo") for name in NAMES]
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(FIXTURE / "contracts.csv", folder)
        play(Path(folder), clients, "1h", [yesterday, morning], VenueProcess.stop)
        play(Path(folder), clients, "1ms", [into_the_cache], VenueProcess.crash)
        venue, said = play(Path(folder), clients, "1h", [tail], VenueProcess.crash)
        shutil.copytree(venue.data / "journal", FIXTURE / "journal")
        keep_cache(venue, FIXTURE)
        for name in FILES:
            shutil.copy(venue.data / name, FIXTURE)
    expected = {"answers": said, "members": {client.comp_id: remembered(client) for client in members}}
    (FIXTURE / "expected.json").write_text(json.dumps(expected, indent=1) + "\n")


if __name__ == "__main__":
    main()
