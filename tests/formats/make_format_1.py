"""Made the fixture in format_1/: `python -m tests.formats.make_format_1`.

A released fixture is never regenerated. It stands for the data folders that users already have, so if a later release
cannot open it, that release is wrong. A new format gets a new folder and a new script, and this one refuses to run
while its journal exists.
"""

import json
import shutil
import sys
import tempfile
from datetime import date
from pathlib import Path

from tests.floor import DEFER, legs, parties, quote_request, trade_report, verdict
from venue.client import Client, TimeInForce
from venue.journal.files import segments
from venue.testing.process import VenueProcess

FIXTURE = Path(__file__).with_name("format_1")
NAMES = "ALFA1", "BETA1", "GAMA1", "HFTX1", "KILL1", "ALFADC", "OPS"
FUTURE, STOCK, CALL = "FIBXF7", "FTEFF7", "CTEFAM400F7"


def open_venue(folder):
    return VenueProcess(folder, market=FIXTURE / "market.yaml", sessions=FIXTURE / "sessions.cfg")


def send(client, kind, fields):
    """Returns the answers, none of which may be a refusal."""
    client.sync()
    before = len(client.inbox)
    client.send(kind, fields)
    client.sync()
    answers = list(client.inbox)[before:]
    assert verdict(answers) == "ok" and answers[0].type != "3", answers
    return answers


def last(client, kind):
    client.sync()
    return [message for message in client.inbox if message.type == kind][-1]


def run(client, *lines):
    for line in lines:
        client.command(line)


def remembered(client):
    return {"next_out": client.session.next_out, "heard": [repr(message) for message in client.inbox]}


def yesterday(alfa, beta, ops, **_):
    beta.sell(3, FUTURE, 10000)
    alfa.buy(3, FUTURE, 10000)
    alfa.buy(2, FUTURE, 9990, until=date(2027, 1, 29), tags={11: "dated"})
    run(alfa, "limit member ALFA FIBX volume 40")
    run(ops, "clock set 2027-01-05T10:00:00")


def corrections(alfa, beta, ops, **_):
    """A choice to make, an open claim, and a review."""
    for _ in range(2):
        beta.sell(50, STOCK, "4.00")
        alfa.command(f"claim {alfa.buy(50, STOCK, '4.00')[37]}")
    run(ops, "claim-reference C1 3.8", "uphold C1", "claim-reference C2 3.8")
    beta.sell(1, FUTURE, 10000)
    alfa.buy(1, FUTURE, 10000)
    trade = last(alfa, "8")[527]
    run(ops, f"review open {trade} {trade} a malfunction")
    run(alfa, f"keep {trade}")


def controls(alfa, beta, hftx, kill, ops, **_):
    beta.sell(3, FUTURE, 10000)
    hftx.buy(3, FUTURE, 10000)  # trips its HFT filter
    kill.buy(1, FUTURE, 9990)
    run(
        alfa,
        "limit member ALFA FTEF volume 60",
        "limit member ALFA FIBX price 0.9%",
        "iftl BETA 9000",
        "iftl-start BETA 100",
    )
    run(ops, "kill KILL", "fast-market SAN on", "underlying TEF --volatility 30%", "dividend TEF 2027-01-12 0.05")


def off_book(alfa, beta, ops, **_):
    deferred = send(alfa, "AE", trade_report("deferred", "60@10001", tags=DEFER))[0][818]
    send(beta, "AE", {571: "confirmed", 856: 2, 818: deferred})
    run(ops, f"approve {deferred}")
    send(alfa, "AE", trade_report("pending", "10@10002"))
    send(alfa, "R", quote_request("rfq", "4"))
    send(beta, "S", {131: last(beta, "R")[131], 117: "response", 55: FUTURE, 133: 10003, 135: 4})
    send(alfa, "R", quote_request("rolling", "500@4.01", "XTEF"))
    rolling = {131: last(beta, "R")[131], 117: "provided"}
    send(beta, "S", rolling)
    send(beta, "AI", rolling | {20020: "K1"})
    send(beta, "AI", rolling | {20021: "T1", 32: 200, 31: 4})
    run(ops, "cash K1 TEF buy 4.01 500 2027-01-05T10:00:00", "cash T1 TEF buy 4 200 2027-01-05T10:00:00 K1")
    strategy = send(alfa, "c", [(320, "bull"), (321, 1), *legs(f"+1 CTEFAM390F7, -1 {CALL}")])[0][55]
    alfa.sell(10, strategy, "0.06", tags={11: "strategy"})
    send(alfa, "c", [(320, "doubtful"), (321, 1), *legs(f"+1 {CALL}, -50 TEF 4.15")])
    send(alfa, "6", {23: "cross", 55: CALL, 38: 10})


def books(alfa, beta, gama, ops, **_):
    """At 9990 the queue is not in the order of the OrderIDs."""
    amended = beta.buy(1, FUTURE, 9990, tags={11: "small"})
    send(gama, "UD", {11: "protection", 55: FUTURE, 20010: 60, 20011: 5})
    send(gama, "S", {117: "quote", 55: FUTURE, 132: 9990, 134: 3, 133: 10010, 135: 9})
    beta.amend(amended, 4, tags={11: "amended"})
    run(ops, "limit member ALFA FIBX hft 100")  # so that the HFT filter is counting
    alfa.buy(2, FUTURE, 10010, tags=[(11, "named"), (1, "ACCOUNT"), (528, "A"), (2362, 7), *parties("CLIENT", 3)])
    beta.sell(1, FUTURE, 9980, stop=9985, tags={11: "stop"})
    beta.sell(1, "FTEFG7", "3.98")
    alfa.buy(3, "FTEFG7", tags={11: "market"})
    beta.sell(5, "STEFF7G7", "0.09", tags={11: "spread"})
    beta.sell(2, CALL, "0.10", tags={11: "option"})
    run(ops, "auction start FSANF7")
    alfa.buy(5, "FSANF7", "5.01", tags={11: "in-auction"})
    beta.sell(3, "FSANF7", time_in_force=TimeInForce.AUCTION, tags={11: "at-auction"})
    run(ops, "halt PTEFAM400F7")
    beta.sell(1, "XEURUSD", "1.1", tags={11: "currency"})
    alfa.buy(1, "XEURUSD", "1.1", tags={11: "held"})


def tail(alfa, beta, ops, **_):
    """Records after the snapshot, one of them with theoretical prices."""
    alfa.buy(1, FUTURE, 9990, tags={11: "tail"})
    beta.sell(1, FUTURE, 9990)
    alfa.cancel(alfa.buy(1, FUTURE, 9970))
    run(ops, "underlying TEF --volatility 35%")


def main():
    if (FIXTURE / "journal").exists():
        sys.exit(f"{FIXTURE} has its journal, and a released fixture is never regenerated")
    with tempfile.TemporaryDirectory() as folder, open_venue(Path(folder)) as venue:
        clients = [Client(name, "demo", port=venue.port) for name in NAMES]
        cast = {client.comp_id.lower().removesuffix("1"): client for client in clients}
        for client in clients:
            client.connect()
        for scene in (yesterday, corrections, controls, off_book, books):
            scene(**cast)
        for client in clients:
            client.close()
        venue.stop()
        venue.start()
        for client in clients:
            client.connect(reset=False)
        tail(**cast)
        for client in clients:
            client.sync()
        venue.crash()
        (FIXTURE / "journal").mkdir()
        shutil.copy(segments(venue.data)[-1], FIXTURE / "journal")
    members = {client.comp_id: remembered(client) for client in clients}
    (FIXTURE / "members.json").write_text(json.dumps(members, indent=1) + "\n")


if __name__ == "__main__":
    main()
