"""Execution reports: to the order's trader, and to its member's drop copies."""

from typing import Final

from venue.engine.books import orders
from venue.engine.state import Order, State
from venue.engine.terms import events
from venue.engine.terms.events import OrderEvent
from venue.engine.terms.order import BUY, DAY, IOC, Status
from venue.engine.terms.trade import Trade
from venue.fix.writing import fields, group, message, template
from venue.gateway import codes
from venue.gateway.peers import Peer, Peers
from venue.gateway.reports.owners import owner_fields
from venue.market.units import decimal, divide

_FINAL_STATUSES: Final = {Status.FILLED: "2", Status.CANCELLED: "4", Status.EXPIRED: "C"}
_NEITHER_ADDED_NOR_TOOK: Final = 4

_REPORT: Final = template("MsgType=8")
_HEAD: Final = template("ClOrdID ExecID ExecType OrdStatus")
_ACCEPTED: Final = template("ClOrdID ExecID ExecType=0 OrdStatus=0")
_AMENDED: Final = template("ClOrdID ExecID ExecType=5 OrdStatus OrigClOrdID")
_CANCELLED: Final = template("ClOrdID OrigClOrdID ExecID ExecType=4 OrdStatus=4")
_FILLED: Final = template("ClOrdID ExecID ExecType=F OrdStatus SecondaryExecID LastQty LastPx *")
_LIQUIDITY: Final = template("LastLiquidityInd")
_TEXT: Final = template("Text")
_FIGURES: Final = "OrderID Symbol Side OrderQty LeavesQty CumQty AvgPx TransactTime"
_DAY_LIMIT_ORDER: Final = template(f"{_FIGURES} OrdType=2 Price TimeInForce=0")
_IOC_LIMIT_ORDER: Final = template(f"{_FIGURES} OrdType=2 Price TimeInForce=3")
_ANY_ORDER: Final = template(f"{_FIGURES} *")


def fill_id(trade_id: int, side: int) -> str:
    """A fill's ExecID follows from its trade, so that a later correction can refer to it."""
    return f"T{trade_id}{'B' if side == BUY else 'S'}"


def status_code(order: Order) -> str:
    return _FINAL_STATUSES.get(order.status) or ("1" if order.filled else "0")


class Reports:
    def __init__(self, state: State, peers: Peers, last_id: int) -> None:
        self._state, self._peers = state, peers
        self.last_id = last_id
        self.stamp = ""  # TransactTime(60)

    def next_id(self) -> str:
        self.last_id += self._state.step
        return f"E{self.last_id}"

    def accepted(self, event: events.Accepted) -> None:
        self._report(event, _ACCEPTED % (event.terms.client_id, self.next_id()))

    def rejected(self, event: events.Rejected) -> None:
        terms = event.terms
        if terms.is_quote or not self.reject_repeat(terms.trader, terms.client_id, event.reason):
            self._report(event, self._head(event, "8", "8") + _why_rejected(event.reason))

    def reject_repeat(self, trader: str, client_id: str, reason: str) -> bool:
        """If the ClOrdID names an order already, the rejection shows that order as it is, and the result is true."""
        order = self.order_named(trader, client_id) or self._quote_side_named(trader, client_id)
        if order is not None:
            head = _HEAD % (client_id, self.next_id(), "8", status_code(order))
            self._report(_as_it_is(order), head + _why_rejected(reason))
        return order is not None

    def order_named(self, trader: str, client_id: str) -> Order | None:
        if not trader or self._state.is_first_edition:
            return None
        return self._state.order_named(self._state.traders[trader], client_id)

    def _quote_side_named(self, trader: str, quote_id: str) -> Order | None:
        if not trader or self._state.is_first_edition:
            return None
        sides = self._state.traders[trader].quotes.values()
        return next((side for side in sides if side.leaves and side.terms.client_id == quote_id), None)

    def triggered(self, event: events.Triggered) -> None:
        ids, status = (event.terms.client_id, self.next_id()), _working(event)
        restated = fields(ExecRestatementReason=99, Text="Triggered: the stop is live")
        self._report(event, _HEAD % (*ids, "L", status), _HEAD % (*ids, "D", status) + restated)

    def amended(self, event: events.Amended) -> None:
        terms = event.terms
        if terms.is_quote and not self._peers.drop_copies[terms.trader]:
            self.last_id += self._state.step  # as if reported, so that ExecIDs do not depend on who has a drop copy
            return
        self._report(event, _AMENDED % (terms.client_id, self.next_id(), _working(event), event.previous_id))

    def filled(self, event: events.Filled, extra: str = "") -> None:
        trade, terms = event.trade, event.terms
        if event.legs:
            extra += _legs(event.order_id, event.legs)
        # The supervisor can give a trade to an xRolling request that has ended.
        status = "1" if event.leaves else "2" if event.filled == terms.quantity or self._state.is_first_edition else "4"
        head = _FILLED % (
            terms.client_id,
            fill_id(trade.id, terms.side),
            status,
            trade.id,
            trade.quantity,
            decimal(trade.price),
            extra,
        )
        broker = _cash_broker(event) if event.legs else ""
        if trade.aggressor:
            self._report(event, head + _LIQUIDITY % ("2" if trade.aggressor == terms.side else "1"), "", broker)
        else:  # FIX 4.4 has no LastLiquidityInd for this
            self._report(event, head + _LIQUIDITY % _NEITHER_ADDED_NOR_TOOK, head, broker)

    def corrected(self, event: events.Corrected) -> None:
        old, side = event.old, event.terms.side
        trade = event.new or old
        assert trade is not None, "a correction has a trade"
        ended = "C" if event.has_expired else "2" if event.filled == event.terms.quantity else "4"
        head = fields(
            ClOrdID=event.terms.client_id,
            ExecID=fill_id(trade.id, side) if event.new else self.next_id(),
            ExecRefID=old and fill_id(old.id, side),
            ExecType="F" if old is None else "G" if event.new else "H",
            OrdStatus="1" if event.leaves else ended,
            SecondaryExecID=trade.id,
            LastQty=trade.quantity,
            LastPx=decimal(trade.price),
            MultiLegReportingType=2 if event.is_of_one_leg else None,
            Text=event.reason,
        )
        self._report(event, head + (_legs(event.order_id, event.legs) if event.legs else ""))

    def cancelled(self, event: events.Cancelled) -> None:
        if event.request_id:
            self._report(event, _CANCELLED % (event.request_id, event.terms.client_id, self.next_id()))
        else:
            self._report(event, self._head(event, "4", "4") + _TEXT % event.reason)

    def expired(self, event: events.Expired) -> None:
        self._report(event, self._head(event, "C", "C") + _TEXT % event.reason)

    def request_ended(self, event: events.Cancelled | events.Expired, to_owner: bool) -> None:
        """Of a request or a response. A trader that has a QuoteStatusReport gets this too only after a fill."""
        status = "4" if isinstance(event, events.Cancelled) else "C"
        head = self._head(event, status, status) + _TEXT % event.reason
        self._report(event, head, to_owner=to_owner or event.filled > 0)

    def status(self, peer: Peer, order: Order, extra: str = "", client_id: str = "") -> None:
        head = _HEAD % (client_id or order.terms.client_id, 0, "I", status_code(order))
        figures, whose = self._figures(_as_it_is(order)), owner_fields(peer, order.terms, "")
        peer.send_text(f"{_REPORT}{head}{extra}{figures}{whose}")

    def without_order(self, peer: Peer, written: str) -> None:
        """A report about an order that the engine never had."""
        nothing = {"LeavesQty": 0, "CumQty": 0, "AvgPx": 0}
        peer.send_text(message("8", written, OrderID="NONE", OrdStatus=8, TransactTime=self.stamp, **nothing))

    def _head(self, event: OrderEvent, kind: str, status: str) -> str:
        return _HEAD % (event.terms.client_id, self.next_id(), kind, status)

    def _report(
        self, event: OrderEvent, head: str, fix44_head: str = "", broker: str = "", to_owner: bool = True
    ) -> None:
        terms = event.terms
        owner = self._peers.by_trader.get(terms.trader)
        if owner is None:
            return
        audience = self._peers.drop_copies[terms.trader]
        # A quote's owner has its answer in a QuoteStatusReport.
        if to_owner and not (terms.is_quote and isinstance(event, events.Accepted | events.Amended | events.Rejected)):
            audience = [owner, *audience]
        figures = self._figures(event) if audience else ""
        for peer in audience:
            own_head = fix44_head if fix44_head and not peer.is_fixt else head
            route = terms.route if peer is owner else ""
            peer.send_text(f"{_REPORT}{route}{own_head}{figures}{owner_fields(peer, terms, broker)}")

    def _figures(self, event: OrderEvent) -> str:
        terms, price, filled = event.terms, event.price, event.filled
        validity = terms.validity
        side, average = (
            codes.SIDE_CODES.get(terms.side, codes.UNDISCLOSED_SIDE),
            decimal(divide(event.value, filled)) if filled else "0",
        )
        if (
            price is not None
            and terms.price is not None
            and (validity is DAY or validity is IOC)
            and terms.stop is None
        ):
            layout, last = _DAY_LIMIT_ORDER if validity is DAY else _IOC_LIMIT_ORDER, decimal(price)
        else:
            layout, last = _ANY_ORDER, _order_type(event)
        return layout % (
            event.order_id,
            terms.symbol,
            side,
            terms.quantity,
            event.leaves,
            filled,
            average,
            self.stamp,
            last,
        )


def _as_it_is(order: Order) -> OrderEvent:
    return OrderEvent(order.id, order.terms, orders.limit_of(order), order.leaves, order.filled, order.value)


def _order_type(event: OrderEvent) -> str:
    terms = event.terms
    return fields(
        OrdType=4 if terms.stop else 1 if terms.price is None else 2,
        Price=None if event.price is None else decimal(event.price),
        StopPx=terms.stop and decimal(terms.stop.trigger),
        TimeInForce=codes.VALIDITY_CODES[terms.validity],
        ExpireDate=terms.expires and f"{terms.expires:%Y%m%d}",
    )


def _why_rejected(reason: str) -> str:
    return fields(OrdRejReason=codes.order_reject_reason(reason), Text=reason)


def _legs(order_id: int, legs: tuple[Trade, ...]) -> str:
    entries = [
        fields(
            LegSymbol=leg.symbol,
            LegSide=1 if leg.buy_order == order_id else 2,
            LegQty=leg.quantity,
            LegRefID=leg.id,
            LegLastPx=decimal(leg.price),
        )
        for leg in legs
    ]
    return fields(MultiLegReportingType=3) + group("NoLegs", entries)


def _cash_broker(event: events.Filled) -> str:
    hedge = event.legs[-1]
    return hedge.cash_brokers[hedge.buy_order != event.order_id] if hedge.cash_brokers else ""


def _working(event: OrderEvent) -> str:
    return "1" if event.filled else "0"
