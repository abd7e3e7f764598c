"""TradeCaptureReports, outbound: pending prearranged trades, and registered trades of every kind."""

from venue.engine.corrections import lookup
from venue.engine.off_book.prearranged import members_of
from venue.engine.state import State
from venue.engine.terms.events import DealChanged
from venue.engine.terms.off_book import Deal
from venue.engine.terms.order import BUY, SELL, Terms
from venue.engine.terms.trade import BOOK_TRADE_TYPES, Trade
from venue.fix.wire import timestamp
from venue.fix.writing import fields, group
from venue.gateway import codes
from venue.gateway.peers import Peer, Peers
from venue.gateway.reports import contract_fields
from venue.gateway.reports.executions import Reports
from venue.gateway.reports.owners import member_party
from venue.market.calendar import madrid
from venue.market.connections import Role
from venue.market.units import decimal

_EXEC_TYPES = {"reported": "A", "confirmed": "A", "registered": "F", "refused": "8", "lapsed": "C"}
_SUBMITTED, _ALLEGED = 0, 1


class TradeReports:
    def __init__(self, state: State, peers: Peers, reports: Reports) -> None:
        self._state, self._peers, self._reports = state, peers, reports

    def deal_changed(self, event: DealChanged) -> None:
        for member in members_of(event.deal):
            for peer in self._peers.by_member.get(member, []):
                self.send_deal(peer, event.deal, fields(Text=event.text))

    def to_clearing_house(self, trades: tuple[Trade, ...]) -> None:
        for peer in self._peers.of("", Role.CLEARING_HOUSE):
            for trade in trades:
                self.send_trade(peer, trade, "")

    def send_deal(self, peer: Peer, deal: Deal, words: str, extra: str = "") -> None:
        member = peer.connection.member
        is_awaited = deal.state == "reported" and any(s.member == member and not s.terms for s in (deal.buy, deal.sell))
        is_new_edition = not self._state.is_first_edition
        sides = [
            _side(peer, sign, "NONE", side.member, side.terms, side.cash_broker * is_new_edition) + words
            for sign, side in ((BUY, deal.buy), (SELL, deal.sell))
        ]
        kind = fields(
            SecondaryTradeReportID=deal.id,
            TradeReportType=_ALLEGED if is_awaited else _SUBMITTED,
            ExecType=_EXEC_TYPES.get(deal.state, "4"),
            TrdType=1,
        )
        self._send(peer, kind + extra, deal.symbol, deal.price, deal.quantity, self._state.now, sides)

    def send_trade(self, peer: Peer, trade: Trade, extra: str) -> None:
        """Off the book the parties know each other. In the book a member sees only its own side."""
        recorded = self._state.trades
        first = recorded.get(trade.first_id) or trade
        parent = recorded.get(first.parent) or first
        is_of_earlier_day = trade.first_id != 0 and first is trade  # its original may have been in the book
        is_anonymous = (parent.type in BOOK_TRADE_TYPES or is_of_earlier_day) and bool(peer.connection.member)
        words = fields(Text=" ".join([trade.type.value, *trade.flags]))
        brokers = ("", "") if self._state.is_first_edition else trade.cash_brokers or ("", "")
        sides = [
            _side(peer, sign, order_id, terms.member, terms, brokers[sign == SELL]) + words
            for sign, order_id, terms in ((BUY, trade.buy_order, trade.buyer), (SELL, trade.sell_order, trade.seller))
            if terms.trader and not (is_anonymous and terms.member != peer.connection.member)
        ]
        contract = lookup.contract(self._state, trade.symbol)
        legs = 2 if trade.parent else 3 if contract and contract.legs else 1
        kind = fields(
            SecondaryExecID=trade.id,
            TradeLinkID=trade.parent or None,
            TrdMatchID=trade.corrects or None,
            ExecType="F",
            TrdType=int(trade.type in codes.BLOCK_TRADE_TYPES),
        )
        self._send(
            peer,
            kind + fields(MultiLegReportingType=legs) + extra,
            trade.symbol,
            trade.price,
            trade.quantity,
            trade.time,
            sides,
        )

    def _send(self, peer: Peer, kind: str, symbol: str, price: int, quantity: int, time: int, sides: list[str]) -> None:
        listing = self._state.listings.get(symbol)
        contract = contract_fields.identify(listing) if listing else fields(Symbol=symbol)
        terms = fields(
            LastQty=quantity, LastPx=decimal(price), TradeDate=f"{madrid(time):%Y%m%d}", TransactTime=timestamp(time)
        )
        head = fields(TradeReportID=self._reports.next_id(), PreviouslyReported="N")
        peer.send("AE", head, terms, kind, contract, group("NoSides", sides))


def _side(peer: Peer, sign: int, order_id: object, member: str, terms: Terms | None, broker: str) -> str:
    """A member sees the identifiers, account and cash broker of its own side only."""
    own = terms if peer.connection.member in ("", member) else None
    ids = fields(Side=codes.SIDE_CODES[sign], OrderID=order_id if own else "NONE", ClOrdID=own and own.client_id)
    return (
        ids
        + member_party(member, "1", broker if peer.connection.member in ("", member) else "")
        + fields(Account=own and own.account)
    )
