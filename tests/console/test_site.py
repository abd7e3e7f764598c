"""The console's login, its monitoring routes, and that the market does not depend on it."""

import asyncio
import os
import signal
import socket
import time

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.console.visitor import Visitor, console_pid, eventually, frozen
from venue.console import core, logins
from venue.console.protocol import ViewRequest
from venue.door.link import Account
from venue.errors import VenueError
from venue.market.passwords import GENERATED_COST, hash_password
from venue.testing.process import VenueProcess


def test_only_a_named_supervisor_on_the_consoles_own_page_gets_in(venue):
    visitor, kill = Visitor(venue), {"line": "kill BETA"}
    assert [visitor.ask("/api/view/overview").status, visitor.ask("/api/command", kill).status] == [401, 401]
    for wrong in ({"comp_id": "ALFA1"}, {"operator": " "}, {"operator": "a\x01b"}, *[{"password": "guess-me"}] * 3):
        started_s = time.monotonic()  # the delay runs from the last wrong attempt
        assert visitor.log_in(**wrong).status == 401
    cookie = visitor.log_in().headers["Set-Cookie"]
    assert time.monotonic() - started_s >= 0.25
    assert all(word in cookie for word in ("HttpOnly", "SameSite=Strict", "Max-Age"))
    assert "default-src 'none'" in visitor.ask("/").headers["Content-Security-Policy"]

    assert visitor.ask("/api/command", kill, Origin="http://127.0.0.1:1").status == 403
    assert visitor.ask("/api/view/overview", Host="elsewhere.invalid").status == 403
    for body in ([], {"line": 1}, {"line": "refuse P1 a\x01b"}, {"line": "refuse P1 €"}):
        assert visitor.ask("/api/command", body).status == 400
    words = "UnknownMember: there is no member NOBODY"
    assert visitor.command("kill NOBODY") == {"is_done": False, "text": words, "ok": False, "answer": words}
    assert "not listed" in visitor.view("contract", "NOTHING")["error"]
    assert "no view" in visitor.view("nothing")["error"]
    visitor.ask("/api/logout", {})
    assert visitor.ask("/api/command", kill).status == 401
    assert "kill BETA" not in venue.log and "guess-me" not in venue.log


async def test_a_session_expires(monkeypatch):
    accounts = logins.Logins({"OPS": Account("FIX.4.4", hash_password("secret", GENERATED_COST))})
    attempt = logins.Attempt("OPS", "secret", "Desk 1")
    assert accounts.find(await accounts.open("127.0.0.1", attempt)).operator == "Desk 1"
    monkeypatch.setattr(logins, "SESSION_S", 0)
    assert accounts.find(await accounts.open("127.0.0.1", attempt)) is None


async def test_browsers_share_a_view_while_it_is_fresh(monkeypatch):
    link, asked = core.Core(), []

    async def ask(look):
        asked.append(look.key)

    monkeypatch.setattr(link, "ask", ask)
    monkeypatch.setattr(core, "FRESH_S", 3600)
    await asyncio.gather(*(link.look(ViewRequest("contract", key)) for key in "AB" * 50))
    await link.look(ViewRequest("contract", "A"))
    assert asked == ["A", "B"]
    monkeypatch.setattr(core, "FRESH_S", 0)
    await link.look(ViewRequest("contract", "A"))
    assert asked == ["A", "B", "A"]


def test_the_examples_passwords_keep_the_console_on_loopback(tmp_path):
    with pytest.raises(VenueError, match="may listen on loopback only"):
        VenueProcess(tmp_path, console=True, arguments=["--console-host", "0.0.0.0"]).start()


def test_commands_are_logged_and_they_and_their_alerts_survive_a_crash(venue, operator, log_on):
    with log_on("OPS") as supervisor:
        supervisor.command("connections")
        supervisor.command("halt FTEF")
    assert operator.command("kill BETA")["is_done"]
    assert "OPS sent: halt FTEF" in venue.log and "sent: connections" not in venue.log
    venue.crash()
    venue.start()
    operator = Visitor(venue)
    operator.log_in()
    alerts = [text for _, _, text in operator.view("overview")["alerts"]]
    assert alerts.count("Killed: BETA was killed by the supervisor (Desk 1 (OPS))") == 1
    assert [one["stops"] for one in operator.view("members")["traders"] if one["stops"]] == [["BETA killed"]]


def test_the_members_view_spells_out_each_limit(venue):
    operator = Visitor(venue)
    operator.log_in()
    operator.command("limit member BETA FIBX price 20")
    row = next(row for row in operator.view("members", "BETA")["limits"] if row[1] == "FIBX")
    assert row == ["BETA/1", "FIBX", "1%, 20", 50, "the market's", "50000000", None]


def test_metrics_and_health(venue, log_on):
    alfa, beta, visitor = log_on("ALFA1"), log_on("BETA1"), Visitor(venue)
    alfa.sell(3, "FIBXF7", 10000)
    beta.buy(1, "FIBXF7", 10000)
    beta.buy(1, "FIBXF7", 20000)
    text = visitor.ask("/metrics").text
    samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
    values = {
        "/".join([sample.name.removeprefix("venue_"), *sample.labels.values()]): sample.value for sample in samples
    }
    counted = {"messages_total": 3, "orders_total": 2, "rejects_total": 1, "trades_total": 1}
    assert values.items() >= (counted | {"live_orders": 1, "connections": 2, "contracts/halted": 0}).items()
    assert min(values["contracts/continuous"], values["journal_sync_seconds_count"], values["turn_seconds_count"]) >= 3
    assert "ALFA" not in text

    assert visitor.ask("/health").status == 200
    with frozen(venue.pid):
        eventually(lambda: visitor.ask("/health").status == 503)
    eventually(lambda: visitor.ask("/health").status == 200)


def test_orders_flow_past_a_browser_that_never_reads_and_a_console_that_stalls_or_dies(venue, operator, log_on):
    alfa = log_on("ALFA1")

    def orders_flow():
        return all(alfa.buy(1, "FIBXF7", 9990)[150] == "0" for _ in range(20))

    request = f"GET /api/view/chain HTTP/1.1\r\nHost: {operator.host}\r\nCookie: {operator.headers['Cookie']}\r\n\r\n"
    with socket.socket() as deaf:
        deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        deaf.connect(("127.0.0.1", int(operator.host.partition(":")[2])))
        deaf.send(request.encode() * 2000, socket.MSG_DONTWAIT)  # megabytes of answers
        assert deaf.recv(12, socket.MSG_PEEK) == b"HTTP/1.1 200"
        assert orders_flow()
        assert operator.view("contract", "FIBXF7")["bids"] == [["9990", 20, 20]]
    with frozen(console_pid(venue)):
        assert orders_flow()
    os.kill(console_pid(venue), signal.SIGKILL)
    eventually(lambda: "the console has ended" in venue.log)
    assert orders_flow()
    assert venue.stop() == 0
