"""Quotes, strategies, RFQ, xRolling and prearranged trades, typed at two terminals."""

import re

import pytest

from venue.client import Client
from venue.client.terminal.commands import execute
from venue.client.terminal.screen import Screen
from venue.client.terminal.state import Terminal


def terminal(venue, comp_id, capsys):
    with Client(comp_id, "demo", port=venue.port, timeout_s=60) as client:
        terminal = Terminal(client, Screen(""))

        def type_in(line, expected):
            """Returns the first group of `expected`, which the news or the line's output must match."""
            client.sync()
            execute(terminal, line)
            output = capsys.readouterr().out
            found = re.search(expected, output, re.DOTALL)
            assert found, output
            return found[1] if found.groups() else None

        yield type_in


@pytest.fixture
def alfa(venue, capsys):
    yield from terminal(venue, "ALFA1", capsys)


@pytest.fixture
def beta(venue, capsys):
    yield from terminal(venue, "BETA1", capsys)


@pytest.fixture
def ops(venue, capsys):
    yield from terminal(venue, "OPS", capsys)


def test_a_quote_trades_until_its_protection_trips(alfa, beta):
    alfa("quote FMIXF7 bid 5 @ 9995", "quote in FMIXF7: refused: DeltaProtection")
    alfa("protect FMIXF7 5 side 3", "protection on")
    alfa("quote fmixf7 bid 5@9995 offer 5 @ 10005", "quote in FMIXF7: done")
    beta("buy 4 FMIXF7 @ 10005", "bought 4")
    alfa("", "sold 4 FMIXF7 @ 10005.*protection off: DeltaProtection")
    alfa("protect FMIXF7 5", "protection on")


def test_strategies_are_created_and_traded(alfa, beta):
    symbol = alfa("strategy buy CIBX10000F7 sell CIBX10100F7", r"strategy (\S+): E IBX BUL")
    alfa(f"sell 10 {symbol} @ 45", "accepted")
    beta(f"buy 10 {symbol} @ 45", f"interest: {symbol}.*leg: bought 10 CIBX10000F7 @ .*leg: sold 10 CIBX10100F7")
    alfa("strategy buy CTEFAM400F7 sell 50 TEF @ 4.00", r"strategy \S+: E TEF CALL .* vs -50@4.00")
    alfa("strategy buy CIBX10000F7 buy PIBX10000F7 prearranged", r"strategy \S+: .*STD")
    beta("", r"\A(?!.*STD).*vs -50@4.00")
    alfa("strategy buy CIBX10000F7 buy NOPE", "strategy refused: .*NOPE")


def test_a_cross_follows_its_indication(alfa, ops):
    alfa("ioi 5 FIBXF7", "error: BadOrder")
    alfa("cross 5 CTEFAM400F7 @ 0.10", "rejected.*NoIndication")
    alfa("ioi 5 CTEFAM400F7", "interest: 5 CTEFAM400F7")
    ops("ctl clock advance 6s", "2027")
    alfa("cross 5 CTEFAM400F7 @ 0.10", "bought 5 CTEFAM400F7")


def test_a_request_for_quote(alfa, beta):
    alfa("rfq 4 FIBXF7 to beta,gama", r"request M\w+: done")
    request = beta("", r"request (R\d+) from ALFA: 4 FIBXF7")
    beta(f"respond {request} bid 4 @ 9999 offer 4 @ 10003", "done")
    response = alfa("firm", r"response (Q\d+) to M\w+ from BETA: FIBXF7 bid 4 @ 9999 offer 4 @ 10003")
    alfa(f"accept {response}", "acceptance: refused")
    alfa(f"accept {response} buy", "bought 4 FIBXF7 @ 10003")
    alfa("withdraw", "Cancelled")
    beta("", f"firm request {request}.*sold 4 FIBXF7.*request {request}: Cancelled")
    alfa("rfq 4 NOPE", "refused: UnknownSymbol")


def test_xrolling_as_requester_and_as_provider(alfa, beta):
    alfa("rfq buy 100 XTEF @ 4.01 to BETA", "done")
    beta("decline " + beta("", r"firm request (R\d+)"), "done")
    alfa("rfq buy 500 XTEF @ 4.01 to BETA", "done")
    request = beta("", r"request (R\d+) from ALFA: buy 500 XTEF @ 4.01")
    beta(f"accept {request}", "Awarded")
    beta(f"cash {request} c100", "Firm")
    beta(f"executed {request} t7 200 @ 4.005", "sold 200 XTEF @ 4.005, 300 left")
    alfa("withdraw", "bought 200 XTEF.*CancelPending")
    beta(f"withdraw {request}", "Cancelled: by BETA, with 200 of 500")


def test_prearranged_trades(alfa, beta, ops):
    declined, withdrawn, agreed = (
        alfa("report 60 FIBXG7 @ 10001 seller BETA", r"trade (P\d+): done") for _ in range(3)
    )
    beta(f"decline {declined}", f"60 FIBXG7 @ 10001, buyer ALFA, seller BETA.*`confirm {agreed}`.*Declined")
    alfa(f"withdraw {withdrawn}", "Withdrawn")
    beta(f"confirm {agreed}", "waiting for the supervisor")
    beta("trades pending", rf"\Atrade {agreed}: 60 FIBXG7")
    ops(f"ctl approve {agreed}", agreed)
    alfa("trades", r"bought 60 FIBXG7.*trade \d+: 60 FIBXG7 @ 10001, buyer ALFA, seller BETA \(H")
    alfa("trades pending", "No trades")
    alfa("confirm P999", "trade report refused")


def test_mistyped_commands_show_their_usage(alfa):
    alfa("rfq 4 FIBXF7 10000", "error: .*usage: rfq")
    alfa("quote FIBXF7 bid many @ 1", "error: the quantity")
    alfa("strategy buy FIBXF7", "error: .*two legs")
    alfa("firm", "error: you have made no request")
