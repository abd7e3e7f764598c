"""Engines that share no code with QuickFIX or with us trade through the FIX port, and pass certification."""

import asyncio
import json
import sys
from contextlib import closing
from functools import partial

import pytest

from tests.interop.other_engines import AsyncfixMember, FixcoreMember
from venue import resources
from venue.fix.wire import FIXT
from venue.testing import Exchange
from venue.testing.process import VenueProcess
from venue.testing.relay import Relay

MEMBERS = {
    "asyncfix": partial(AsyncfixMember, "BETA1"),
    "fixcore-FIX44": partial(FixcoreMember, "BETA1"),
    "fixcore-FIX50SP2": partial(FixcoreMember, "GAMA1", FIXT),
}
BUY = {55: "FIBXF7", 54: 1}
LIMIT = {40: 2, 44: 10000, 59: 0}


@pytest.fixture(params=MEMBERS)
async def member(request):
    member = MEMBERS[request.param]()
    yield member
    await member.close()


def pick(messages, *tags):
    return [tuple(message.get(tag) for tag in tags) for message in messages]


async def test_an_engine_trades_takes_market_data_and_recovers_from_a_dropped_connection(member):
    with Exchange() as exchange:
        port = exchange.login(member.comp_id).port
        await member.log_on(port)
        await _take_market_data(member, exchange)
        await _amend_cancel_and_be_rejected(member)
        await _recover_fills_made_while_away(member, exchange, port)
        await member.log_out()


async def _take_market_data(member, exchange):
    exchange.stage_book("FIBXG7", bids=[(4, 10008), (1, 10007)], offers=[(5, 10012)])
    entry_types = [{269: kind} for kind in "012"]
    await member.send("V", {262: "book", 263: 1, 264: 0, 265: 1, 267: entry_types, 146: [{55: "FIBXG7"}]})
    snapshot = await member.expect("W", {262: "book", 55: "FIBXG7"})
    assert pick(snapshot[268], 269, 270, 271) == [("0", "10008", "4"), ("0", "10007", "1"), ("1", "10012", "5")]

    order = await member.request("D", {55: "FIBXG7", 54: 1, 38: 2, 40: 2, 44: 10012})
    fill = await member.expect("8", {11: order, 150: "F", 39: 2, 32: 2, 31: 10012})
    update = await member.expect("X", {262: "book"})
    assert pick(update[268], 279, 269, 270, 271) == [("0", "2", "10012", "2"), ("1", "1", "10012", "3")]
    assert update[268][0][278] == fill[527]


async def _amend_cancel_and_be_rejected(member):
    order = await member.request("D", BUY | LIMIT | {38: 2})
    await member.expect("8", {11: order, 150: 0, 151: 2})
    amendment = await member.request("G", BUY | LIMIT | {41: order, 38: 3})
    await member.expect("8", {11: amendment, 150: 5, 151: 3})
    cancel = await member.request("F", BUY | {41: amendment, 38: 3})
    await member.expect("8", {11: cancel, 150: 4, 151: 0})
    too_late = await member.request("F", BUY | {41: amendment, 38: 3})
    await member.expect("9", {11: too_late, 102: 0})
    off_the_tick = await member.request("D", BUY | LIMIT | {38: 1, 44: "9999.5"})
    await member.expect("8", {11: off_the_tick, 150: 8})


async def _recover_fills_made_while_away(member, exchange, port):
    order = await member.request("D", BUY | LIMIT | {38: 5})
    await member.expect("8", {11: order, 150: 0})
    exchange.drop_connection(member.comp_id)
    for quantity in (1, 2):  # these calls block the engine's loop, so it cannot be back before they end
        exchange.stage_book("FIBXF7", offers=[(quantity, 10000)])
    await member.wait("the end of the connection", lambda: not member.is_logged_on)
    await member.log_on(port)
    await member.expect("8", {11: order, 14: 3})
    exchange.stage_book("FIBXF7", offers=[(1, 10000)])
    cancel = await member.request("F", BUY | {41: order, 38: 5})
    await member.expect("8", {11: cancel, 150: 4, 14: 4})
    fills = member.find("8", {11: order, 150: "F"})
    assert pick(fills, 32, 14, 43) == [("1", "1", "Y"), ("2", "3", "Y"), ("1", "4", None)]


async def test_an_engine_resends_an_order_that_was_lost(member, tmp_path):
    is_asyncfix = isinstance(member, AsyncfixMember)
    sessions, line = tmp_path / "sessions.cfg", f"TargetCompID={member.comp_id}\n"
    keys = "ValidateFieldsOutOfOrder=N\n" if is_asyncfix else ""
    sessions.write_text((resources.FOLDER / "sessions.cfg").read_text().replace(line, line + keys))
    with VenueProcess(tmp_path, sessions=sessions) as venue, closing(Relay(venue.port)) as relay:
        await member.log_on(relay.port)
        order = await _lose_an_order(member, relay.cut, relay.port)
        assert 43 not in await member.expect("8", {11: order, 150: 0})  # so the venue had not seen it before
        if is_asyncfix:  # its gap fill lacks PossDupFlag, for which FIX prescribes a Logout
            assert "too low" in (await member.expect("5", {}))[58]
            await member.wait("the end of the connection", lambda: not member.is_logged_on)
            await member.log_on(relay.port)
        cancel = await member.request("F", BUY | {41: order, 38: 2})
        await member.expect("8", {11: cancel, 150: 4})
        assert len(member.find("8", {11: order})) == 1
        await member.log_out()


@pytest.mark.parametrize("member", ["asyncfix"], indirect=True)
async def test_by_default_asyncfix_is_told_that_it_resends_with_fields_out_of_order(member):
    with Exchange() as exchange:
        port = exchange.login(member.comp_id).port
        await member.log_on(port)
        with pytest.raises(AssertionError, match="a message was rejected"):
            order = await _lose_an_order(member, partial(exchange.drop_connection, member.comp_id), port)
            await member.expect("8", {11: order})
        assert pick(member.rejects, 371, 372, 373) == [("43", "D", "14")]
        assert exchange.book("FIBXF7").bids == []


async def _lose_an_order(member, cut, port):
    """Sends it before the engine has noticed the cut, and logs on again."""
    cut()
    order = await member.request("D", BUY | LIMIT | {38: 2})
    await member.wait("the end of the connection", lambda: not member.is_logged_on)
    await member.log_on(port)
    return order


async def test_an_engine_passes_certification(member, tmp_path):
    """All of it, but for the step in which asyncfix would resend an order with its fields out of order."""
    skipped = ["resend"] if isinstance(member, AsyncfixMember) else []
    options = ["--port", "0", "--timeout", "20", "--report", str(tmp_path), *(f"--skip={step}" for step in skipped)]
    exam = await asyncio.create_subprocess_exec(
        sys.executable, "-m", "venue", "certify", *options, stdout=asyncio.subprocess.PIPE
    )
    try:
        candidate = _Candidate(member)
        async for line in exam.stdout:
            await candidate.obey(json.loads(line))
    except BaseException:
        exam.terminate()
        raise
    finally:
        await exam.wait()
    report = json.loads((tmp_path / "report.json").read_text())
    not_passed = {
        step["step"]: step["reason"] or step["outcome"] for step in report["steps"] if step["outcome"] != "passed"
    }
    assert not_passed == dict.fromkeys(skipped, "skipped")
    assert (report["verdict"], exam.returncode) == ("partial" if skipped else "passed", 0)


class _Candidate:
    """Follows the lines of `venue certify`. It adds up fills itself, so one that is lost or repeated fails a step."""

    def __init__(self, member):
        self._member, self._port, self._client_id = member, 0, ""

    async def obey(self, event):
        member = self._member
        if event["event"] == "ready":
            self._port = event["port"]
        elif event["event"] == "do":
            if event["action"] not in ("logon", "reconnect", "wait"):
                await member.wait(event["text"], lambda: member.is_logged_on and member.last_number() >= event["after"])
            await self._act(event)

    async def _act(self, event):
        member = self._member
        match event["action"]:
            case "logon":
                await member.log_on(self._port)
            case "reconnect":
                await member.wait("the end of the connection", lambda: not member.is_logged_on)
                await member.log_on(self._port)
            case "logout":
                await member.log_out()
            case "order":
                await self._request("D", {int(tag): value for tag, value in event["fields"].items()})
            case "cancel":
                await self._request("F", BUY | {41: self._client_id, 38: self._reports()[-1][38]})
            case "keep-open" if self._reports()[-1][39] in "01":
                filled = sum(int(report[32]) for report in self._reports() if report[150] == "F")
                await self._request("G", BUY | LIMIT | {41: self._client_id, 38: filled + event["quantity"]})
            case "keep-open":
                await self._request("D", BUY | LIMIT | {38: event["quantity"]})

    async def _request(self, message_type, fields):
        self._client_id = await self._member.request(message_type, fields)

    def _reports(self):
        return self._member.find("8", {11: self._client_id})
