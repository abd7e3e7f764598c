"""Runs commands on the engine and routes each event to those who may hear of it."""

from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from venue.engine.dispatch.engine import Engine
from venue.engine.state import Listing, State
from venue.engine.terms import events
from venue.engine.terms.commands import Command, MemberWide, SetTheoreticals
from venue.engine.terms.contract_day import Theoretical
from venue.engine.terms.order import Terms
from venue.engine.terms.refusal import Alarm
from venue.fix.wire import timestamp
from venue.fix.writing import fields
from venue.gateway import codes
from venue.gateway.mailbox import ForAllPartitions, Mailbox
from venue.gateway.market_data import status
from venue.gateway.market_data.feed import Feed
from venue.gateway.peers import Peer, Peers
from venue.gateway.reload_request import ReloadRequest
from venue.gateway.reports.executions import Reports, status_code
from venue.gateway.reports.rfqs import RfqReports
from venue.gateway.reports.trades import TradeReports
from venue.journal.letters import CONTROL, Suspension
from venue.market.connections import Role

Pricer = Callable[[State, list[Listing]], dict[str, Theoretical] | None]
"""None: the prices are being worked out elsewhere, and will come in a Reprice."""
Observer = Callable[[list[events.Event]], None]


class EngineAdapter:
    def __init__(self, engine: Engine, peers: Peers, last_report_id: int, manual_clock: bool, pricer: Pricer) -> None:
        self.engine = engine
        self.state = engine.state
        self.peers = peers
        self.manual_clock = manual_clock
        self.reports = Reports(self.state, peers, last_report_id)
        self.trade_reports = TradeReports(self.state, peers, self.reports)
        self.feed = Feed(self.state)
        rfq_reports = RfqReports(self.state, peers, self.reports)
        self.observers: list[Observer] = []
        self.message = ""
        """The request being handled, for when it hits a fault."""
        self.cause = ""
        """For observers: the FIX message or console line being handled, or `timer: <kind> <key>`."""
        self.is_pricing_for_command = False
        self.joins_updates = False
        """Whether market data waits for the caller to flush it."""
        self.reload_requests: list[ReloadRequest] = []
        """Those of the latest entry."""
        self.mailbox: Mailbox | None = None
        """Of a partition."""
        self.is_hearing = False
        """Whether the command being run has come through the control channel."""
        self.on_new_day: Callable[[], None] | None = None
        self._pricer = pricer
        self._routes: dict[type, Callable[[Any], None]] = {
            events.Accepted: self.reports.accepted,
            events.Rejected: self.reports.rejected,
            events.Triggered: self.reports.triggered,
            events.Amended: self.reports.amended,
            events.Filled: self.reports.filled,
            events.Cancelled: self.reports.cancelled,
            events.Expired: self.reports.expired,
            events.ChangeRefused: self._change_refused,
            events.ProtectionTripped: self._protection_tripped,
            events.OffBookFilled: self._off_book_filled,
            events.StrategyDefined: lambda _: None,
            events.Indicated: rfq_reports.indicated,
            events.RfqSent: rfq_reports.sent,
            events.RfqAnswered: rfq_reports.answered,
            events.RfqStatus: rfq_reports.status,
            events.DealChanged: self.trade_reports.deal_changed,
            events.Corrected: self.reports.corrected,
            events.CorrectionRegistered: lambda event: self.trade_reports.to_clearing_house(event.trades),
            events.Reviewed: lambda _: None,
            events.Published: self._published,
            events.PhaseChanged: lambda event: status.announce(self.state, peers, self.feed, event),
            events.DayEnded: self._forget_delisted,
            events.Suspended: self._suspended,
            events.MovedOut: self._forget_delisted,
            events.MovedIn: lambda _: None,
            events.Notice: self._notice,
        }

    def run(self, command: Terms | Command) -> list[events.Event]:
        try:
            happened = self.engine.apply(command)
        except Alarm as alarm:
            self._publish([events.Notice(alarm.text, alarm.members, to_clearing_house=True)])
            raise
        self._publish(happened)
        return happened

    def run_on_all(self, command: MemberWide, check: Callable[[State, Any], object]) -> None:
        """For what is member-wide. A partition only checks it now, and runs it in the control channel's order."""
        if self.mailbox is not None and not self.is_hearing:
            check(self.state, command)
            raise ForAllPartitions
        self.run(replace(command, is_checked=self.is_hearing))

    def advance(self, until: int) -> None:
        """Run every timer up to a time, in order, each on fresh theoretical prices."""
        self.reprice()
        cause = self.cause
        while self.engine.next_due() <= max(until, self.state.now):
            timer = self.state.ledger.timers[0]
            self.cause = f"timer: {timer.kind} {timer.key}"
            happened = self.engine.run_next_timer()
            self.reports.stamp = timestamp(self.state.now)
            self._publish(happened)
            self.reprice()
            if self.on_new_day is not None and timer.kind == "end of day":
                self.on_new_day()
        self.cause = cause
        self.engine.wait_until(until)
        self.reports.stamp = timestamp(self.state.now)

    def reprice(self) -> None:
        while self.state.ledger.unpriced:
            code = self.state.ledger.unpriced[0]
            self.run(SetTheoreticals(self._pricer(self.state, self.state.on_underlying(code)), code))

    def reprice_for_command(self) -> None:
        """Unlike a new day's first prices, these can be waited for."""
        self.is_pricing_for_command = True
        self.reprice()
        self.is_pricing_for_command = False

    def reprice_some(self, symbols: list[str], completes: str) -> None:
        listings = [self.state.listings[symbol] for symbol in symbols if symbol in self.state.listings]
        self.run(SetTheoreticals(self._pricer(self.state, listings), completes))

    def tell_supervisors(self, text: str) -> None:
        self._publish([events.Notice(text, ())])

    def refuse_change(self, peer: Peer, event: events.ChangeRefused) -> None:
        order = self.state.order_named(self.state.traders[peer.trader], event.previous_id) if peer.trader else None
        order = order or self.reports.order_named(peer.trader, event.client_id)
        peer.send(
            "9",
            OrderID=order.id if order else "NONE",
            ClOrdID=event.client_id,
            OrigClOrdID=event.previous_id or "NONE",
            OrdStatus=status_code(order) if order else 8,
            CxlRejResponseTo=2 if event.is_amendment else 1,
            CxlRejReason=codes.cancel_reject_reason(event.reason),
            TransactTime=self.reports.stamp,
            Text=event.reason,
        )

    def _publish(self, happened: list[events.Event]) -> None:
        for event in happened:
            self._routes[type(event)](event)
        if self.feed.views:
            self.feed.note_changes(self.engine.changed)
            if not self.joins_updates:
                self.feed.flush()
        for observer in self.observers:
            observer(happened)

    def _change_refused(self, event: events.ChangeRefused) -> None:
        self.refuse_change(self.peers.by_trader[event.trader], event)

    def _protection_tripped(self, event: events.ProtectionTripped) -> None:
        self.peers.by_trader[event.trader].send("UE", ClOrdID=event.client_id, Done="N", Text=event.reason)

    def _off_book_filled(self, event: events.OffBookFilled) -> None:
        self.reports.filled(event, fields(QuoteRespID=event.response_id))
        if event.order_id == event.trade.buy_order:
            self.trade_reports.to_clearing_house((event.trade, *event.legs))

    def _published(self, event: events.Published) -> None:
        self.feed.add_trade(event.trade)

    def _suspended(self, event: events.Suspended) -> None:
        assert self.mailbox is not None, "only a partition has this event"
        self.mailbox.post(CONTROL, self.state.now, Suspension(event.trader, event.words))

    def _forget_delisted(self, _: events.Event) -> None:
        for symbol in self.feed.views.keys() - self.state.listings.keys():
            del self.feed.views[symbol]

    def _notice(self, event: events.Notice) -> None:
        if event.members is None:
            audience = self.peers.online()
        else:
            audience = self.peers.of("", Role.SUPERVISOR)
            audience += self.peers.of("", Role.CLEARING_HOUSE) if event.to_clearing_house else []
            audience += [peer for member in event.members for peer in self.peers.by_member.get(member, [])]
        for peer in audience:
            peer.send(
                "B", OrigTime=self.reports.stamp, Headline=codes.code_of(event.text), NoLinesOfText=1, Text=event.text
            )
