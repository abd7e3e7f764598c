"""Runs commands on the engine and routes each event to those who may hear of it."""

from collections.abc import Callable
from typing import Any

from venue.engine import events
from venue.engine.commands import Command, SetTheoreticals
from venue.engine.engine import Engine
from venue.engine.records import Phase, Theoretical
from venue.engine.refusal import Alarm
from venue.engine.state import Listing, State
from venue.engine.terms import Terms
from venue.fix import tag
from venue.fix.wire import join, timestamp
from venue.gateway import codes
from venue.gateway.market_data.feed import Feed
from venue.gateway.peers import Peer, Peers
from venue.gateway.reports.executions import Reports, status_code
from venue.gateway.reports.rfqs import RfqReports
from venue.gateway.reports.trades import TradeReports
from venue.market.connections import Role

Pricer = Callable[[State, list[Listing]], dict[str, Theoretical]]
Observer = Callable[[list[events.Event]], None]


class Hub:
    def __init__(self, engine: Engine, peers: Peers, last_report_id: int, manual_clock: bool, pricer: Pricer) -> None:
        self.engine = engine
        self.state = engine.state
        self.peers = peers
        self.manual_clock = manual_clock
        self.reports = Reports(peers, last_report_id)
        self.trade_reports = TradeReports(self.state, peers, self.reports)
        self.feed = Feed(self.state)
        rfq_reports = RfqReports(self.state, peers, self.reports)
        self.observers: list[Observer] = []
        self.cause = ""
        """For observers: the FIX message or console line being handled, or `timer: <kind> <key>`."""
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
            events.PhaseChanged: self._phase_changed,
            events.DayEnded: self._day_ended,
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
        self.cause = cause
        self.engine.wait_until(until)
        self.reports.stamp = timestamp(self.state.now)

    def reprice(self) -> None:
        while self.state.ledger.unpriced:
            code = self.state.ledger.unpriced[0]
            self.run(SetTheoreticals(self._pricer(self.state, self.state.on_underlying(code)), code))

    def reprice_some(self, symbols: list[str]) -> None:
        listings = [self.state.listings[symbol] for symbol in symbols if symbol in self.state.listings]
        self.run(SetTheoreticals(self._pricer(self.state, listings)))

    def refuse_change(self, peer: Peer, event: events.ChangeRefused) -> None:
        order = self.state.traders[peer.trader].client_ids.get(event.previous_id) if peer.trader else None
        peer.send(
            "9",
            (tag.OrderID, order.id if order else "NONE"),
            (tag.ClOrdID, event.client_id),
            (tag.OrigClOrdID, event.previous_id or "NONE"),
            (tag.OrdStatus, status_code(order) if order else 8),
            (tag.CxlRejResponseTo, 2 if event.is_amendment else 1),
            (tag.CxlRejReason, codes.cancel_reject_reason(event.reason)),
            (tag.TransactTime, self.reports.stamp),
            (tag.Text, event.reason),
        )

    def send_status(
        self, peer: Peer, request_id: str, symbol: str, phase: Phase, reason: str = "", asked: bool = False
    ) -> None:
        status, session = codes.PHASE_CODES[phase]
        words = f"{symbol} is {phase.value}{'; ' if reason else ''}{reason}"
        fields = (
            (tag.SecurityStatusReqID, request_id),
            (tag.Symbol, symbol),
            (tag.UnsolicitedIndicator, "N" if asked else "Y"),
            (tag.SecurityTradingStatus, status),
            (tag.TradingSessionSubID, session),
        )
        peer.send("f", *fields, (tag.TransactTime, self.reports.stamp), (tag.Text, words))

    def _publish(self, happened: list[events.Event]) -> None:
        for event in happened:
            self._routes[type(event)](event)
        if self.feed.views:
            self.feed.flush(self.engine.changed)
        for observer in self.observers:
            observer(happened)

    def _change_refused(self, event: events.ChangeRefused) -> None:
        self.refuse_change(self.peers.by_trader[event.trader], event)

    def _protection_tripped(self, event: events.ProtectionTripped) -> None:
        self.peers.by_trader[event.trader].send(
            "UE", (tag.ClOrdID, event.client_id), (tag.Done, "N"), (tag.Text, event.reason)
        )

    def _off_book_filled(self, event: events.OffBookFilled) -> None:
        self.reports.filled(event, join([(tag.QuoteRespID, event.response_id)]))
        if event.order_id == event.trade.buy_order:
            self.trade_reports.to_clearing_house((event.trade, *event.legs))

    def _published(self, event: events.Published) -> None:
        self.feed.add_trade(event.trade)

    def _phase_changed(self, event: events.PhaseChanged) -> None:
        """Goes to the contract's status subscribers, and to those who take its market data."""
        listing = self.state.listings[event.symbol]
        audience = dict.fromkeys(self.feed.subscribers(event.symbol), "")
        for peer in self.peers.status_watchers:
            for request_id, scope in peer.presence.status_watches.items() if peer.presence else ():
                if listing.is_in(scope) and not listing.is_private():
                    audience[peer] = request_id
        for peer, request_id in audience.items():
            self.send_status(peer, request_id, event.symbol, event.phase, event.reason)

    def _day_ended(self, _: events.DayEnded) -> None:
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
                "B",
                (tag.OrigTime, self.reports.stamp),
                (tag.Headline, codes.code_of(event.text)),
                (tag.NoLinesOfText, 1),
                (tag.Text, event.text),
            )
