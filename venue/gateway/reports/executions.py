"""Execution reports: to the order's trader, and to its member's drop copies."""

from functools import lru_cache
from typing import Final

from msgspec.structs import replace

from venue.engine import orders
from venue.engine.book import Order, Status
from venue.engine.events import (
    Accepted,
    Amended,
    Cancelled,
    Corrected,
    Expired,
    Filled,
    OrderEvent,
    Rejected,
    Triggered,
)
from venue.engine.records import Trade
from venue.engine.terms import BUY, DAY, Identity, Party, Terms
from venue.engine.trading.packages import CASH_BROKER_ROLE, named_broker
from venue.fix import tag
from venue.fix.wire import Field, join
from venue.gateway import codes
from venue.gateway.peers import Peer, Peers
from venue.market.units import decimal, divide

_FINAL_STATUSES: Final = {Status.FILLED: "2", Status.CANCELLED: "4", Status.EXPIRED: "C"}
_FIX44_PARTY_ROLES: Final = frozenset(str(role) for role in range(1, 39) if role != 23)
_EXECUTING_FIRM: Final = "1"
_ENTERING_TRADER: Final = "36"


def fill_id(trade_id: int, side: int) -> str:
    """A fill's ExecID follows from its trade, so that a later correction can refer to it."""
    return f"T{trade_id}{'B' if side == BUY else 'S'}"


def status_code(order: Order) -> str:
    return _FINAL_STATUSES.get(order.status) or ("1" if order.filled else "0")


class Reports:
    def __init__(self, peers: Peers, last_id: int) -> None:
        self._peers = peers
        self.last_id = last_id
        self.stamp = ""  # TransactTime(60)

    def next_id(self) -> str:
        self.last_id += 1
        return f"E{self.last_id}"

    def accepted(self, event: Accepted) -> None:
        self._report(event, f"11={event.terms.client_id}\x0117={self.next_id()}\x01150=0\x0139=0\x01")

    def rejected(self, event: Rejected) -> None:
        why = f"103={codes.order_reject_reason(event.reason)}\x0158={event.reason}\x01"
        self._report(event, self._head(event, "8", "8") + why)

    def triggered(self, event: Triggered) -> None:
        head = self._head(event, "L", _working(event))
        self._report(event, head, head.replace("\x01150=L", "\x01378=99\x0158=Triggered: the stop is live\x01150=D"))

    def amended(self, event: Amended) -> None:
        terms = event.terms
        if terms.is_quote and not self._peers.drop_copies[terms.trader]:
            self.last_id += 1  # as if reported, so that ExecIDs do not depend on who has a drop copy
            return
        self._report(event, f"{self._head(event, '5', _working(event))}41={event.previous_id}\x01")

    def filled(self, event: Filled, extra: str = "") -> None:
        trade, terms = event.trade, event.terms
        liquidity = 4 if trade.aggressor == 0 else 2 if trade.aggressor == terms.side else 1
        head = (
            f"11={terms.client_id}\x0117={fill_id(trade.id, terms.side)}\x01150=F\x0139={1 if event.leaves else 2}\x01"
            f"527={trade.id}\x0132={trade.quantity}\x0131={decimal(trade.price)}\x01851={liquidity}\x01"
            f"{extra}{_legs(event.order_id, event.legs) if event.legs else ''}"
        )
        # FIX 4.4 has no LastLiquidityInd for a fill that neither added liquidity nor took it.
        fix44_head = head.replace("\x01851=4", "") if liquidity == 4 else ""
        self._report(event, head, fix44_head, _cash_broker(event) if event.legs else "")

    def corrected(self, event: Corrected) -> None:
        old, side = event.old, event.terms.side
        trade = event.new or old
        assert trade is not None, "a correction has a trade"
        ids = (
            (tag.ClOrdID, event.terms.client_id),
            (tag.ExecID, fill_id(trade.id, side) if event.new else self.next_id()),
        )
        kind = (
            (tag.ExecRefID, old and fill_id(old.id, side)),
            (tag.ExecType, "F" if old is None else "G" if event.new else "H"),
        )
        status = 1 if event.leaves else 2 if event.filled == event.terms.quantity else 4
        figures = (
            (tag.OrdStatus, status),
            (tag.SecondaryExecID, trade.id),
            (tag.LastQty, trade.quantity),
            (tag.LastPx, decimal(trade.price)),
            (tag.Text, event.reason),
        )
        self._report(event, join([*ids, *kind, *figures]) + (_legs(event.order_id, event.legs) if event.legs else ""))

    def cancelled(self, event: Cancelled) -> None:
        if event.request_id:
            ids = f"11={event.request_id}\x0141={event.terms.client_id}\x0117={self.next_id()}\x01"
            self._report(event, f"{ids}150=4\x0139=4\x01")
        else:
            self._report(event, f"{self._head(event, '4', '4')}58={event.reason}\x01")

    def expired(self, event: Expired) -> None:
        self._report(event, f"{self._head(event, 'C', 'C')}58={event.reason}\x01")

    def status(self, peer: Peer, order: Order, extra: str) -> None:
        view = OrderEvent(order.id, order.terms, orders.limit_of(order), order.leaves, order.filled, order.value)
        head = f"11={order.terms.client_id}\x0117=0\x01150=I\x0139={status_code(order)}\x01{extra}"
        peer.send_text(f"35=8\x01{head}{self._state(view)}{_owner(peer, order.terms)}")

    def without_order(self, peer: Peer, *fields: Field) -> None:
        """A report about an order that the engine never had."""
        peer.send(
            "8",
            (tag.OrderID, "NONE"),
            (tag.OrdStatus, 8),
            (tag.LeavesQty, 0),
            (tag.CumQty, 0),
            (tag.AvgPx, 0),
            (tag.TransactTime, self.stamp),
            *fields,
        )

    def _head(self, event: OrderEvent, kind: str, status: str) -> str:
        return f"11={event.terms.client_id}\x0117={self.next_id()}\x01150={kind}\x0139={status}\x01"

    def _report(self, event: OrderEvent, head: str, fix44_head: str = "", broker: str = "") -> None:
        terms = event.terms
        owner = self._peers.by_trader.get(terms.trader)
        if owner is None:
            return
        audience = self._peers.drop_copies[terms.trader]
        # A quote's owner has its answer in a QuoteStatusReport.
        if not (terms.is_quote and isinstance(event, Accepted | Amended | Rejected)):
            audience = [owner, *audience]
        state = self._state(event) if audience else ""
        for peer in audience:
            own_head = fix44_head if fix44_head and not peer.is_fixt else head
            peer.send_text(f"35=8\x01{own_head}{state}{_owner(peer, terms, broker)}")

    def _state(self, event: OrderEvent) -> str:
        terms, price, filled = event.terms, event.price, event.filled
        text = (
            f"37={event.order_id}\x0155={terms.symbol}\x0154={1 if terms.side == BUY else 2}\x0138={terms.quantity}\x01"
            f"151={event.leaves}\x0114={filled}\x016={decimal(divide(event.value, filled)) if filled else 0}\x01"
            f"60={self.stamp}\x01"
        )
        if price is not None and terms.price is not None and terms.validity is DAY and terms.stop is None:
            return f"{text}40=2\x0144={decimal(price)}\x0159=0\x01"
        return text + join(
            [
                (tag.OrdType, 4 if terms.stop else 1 if terms.price is None else 2),
                (tag.Price, None if price is None else decimal(price)),
                (tag.StopPx, terms.stop and decimal(terms.stop.trigger)),
                (tag.TimeInForce, codes.VALIDITY_CODES[terms.validity]),
                (tag.ExpireDate, terms.expires and f"{terms.expires:%Y%m%d}"),
            ]
        )


def _legs(order_id: int, legs: tuple[Trade, ...]) -> str:
    fields: list[Field] = [(tag.MultiLegReportingType, 3), (tag.NoLegs, len(legs))]
    for leg in legs:
        side = 1 if leg.buy_order == order_id else 2
        fields += [
            (tag.LegSymbol, leg.symbol),
            (tag.LegSide, side),
            (tag.LegQty, leg.quantity),
            (tag.LegRefID, leg.id),
            (tag.LegLastPx, decimal(leg.price)),
        ]
    return join(fields)


def _cash_broker(event: Filled) -> str:
    hedge = event.legs[-1]
    return hedge.cash_brokers[hedge.buy_order != event.order_id] if hedge.cash_brokers else ""


def _working(event: OrderEvent) -> str:
    return "1" if event.filled else "0"


def _owner(peer: Peer, terms: Terms, broker: str = "") -> str:
    """Whose order it is. Its trader gets back what it sent; anyone else is also told the member and trader."""
    text = f"1={terms.account}\x01" if terms.account else ""
    identity = terms.identity
    if broker and not named_broker(terms):
        identity = identity or _NOBODY
        identity = replace(identity, parties=(*identity.parties, Party(broker, "D", CASH_BROKER_ROLE)))
    if peer.trader != terms.trader:
        text += _identity(identity or _NOBODY, terms.trader, peer.takes_later_tags())
    elif identity is not None:
        text += _identity(identity, "", True)
    if terms.self_match is not None and peer.takes_later_tags():
        instruction = codes.SELF_MATCH_CODES[terms.self_match.cancels_incoming, terms.self_match.cancels_resting]
        text += f"2362={terms.self_match.id}\x012964={instruction}\x01"
    if terms.stop is not None and peer.takes_later_tags():
        text += f"1107={codes.REFERENCE_CODES[terms.stop.reference]}\x011109={'U' if terms.stop.rising else 'D'}\x01"
    return text


_NOBODY: Final = Identity()


@lru_cache(maxsize=4096)
def _identity(identity: Identity, trader: str, later_tags: bool) -> str:
    parties = [party for party in identity.parties if later_tags or party.role in _FIX44_PARTY_ROLES]
    if trader:
        member, _, code = trader.partition("/")
        parties += [Party(member, "D", _EXECUTING_FIRM), Party(code, "D", _ENTERING_TRADER)]
    fields: list[Field] = [(tag.OrderCapacity, identity.capacity), (tag.NoPartyIDs, len(parties) or None)]
    for party in parties:
        source = party.source if later_tags or party.source != "P" else "D"
        fields += [
            (tag.PartyID, party.id),
            (tag.PartyIDSource, source),
            (tag.PartyRole, party.role),
            (tag.PartyRoleQualifier, party.qualifier if later_tags else None),
        ]
    if later_tags and identity.attributes:
        fields.append((tag.NoOrderAttributes, len(identity.attributes)))
        for kind, value in identity.attributes:
            fields += [(tag.OrderAttributeType, kind), (tag.OrderAttributeValue, value)]
    return join(fields)
