"""TradeCaptureReport and TradeCaptureReportRequest, inbound."""

from itertools import islice

from venue.engine.off_book.prearranged import find, members_of
from venue.engine.state import State
from venue.engine.terms.commands import AnswerDeal, DealParty, ReportDeal
from venue.engine.terms.events import DealChanged
from venue.engine.terms.off_book import Deal
from venue.engine.terms.order import BUY, SELL, SIDE_NAMES
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.trade import Trade
from venue.fix import tag
from venue.fix.wire import timestamp
from venue.fix.writing import NOT_APPLICABLE, fields, message
from venue.gateway import codes
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.requests import contracts
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_identity, wants_deferral
from venue.market.calendar import madrid

MAX_TRADES_AN_ANSWER = 20_000
_ACTIONS = {"0": "report", "2": "confirm", "3": "decline", "6": "withdraw"}
_REJECT_REASONS = {"UnknownMember": 1, "UnknownSymbol": 2, "Killed": 3, "NotAllowed": 3}
_MEMBER_ROLES = ("1", codes.CONTRA_FIRM)


def trade_report(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    action, client_id = request.choice(tag.TradeReportType, _ACTIONS, "0"), request.text(tag.TradeReportID)
    place, sides = len(peer.outgoing), request.group(tag.NoSides)
    parties = {side.choice(tag.Side, codes.SIDES): _party(peer, side) for side in sides}
    if action == "report":
        request.choice(tag.TradeReportTransType, {"0": "new"}, "0")
        if len(sides) != 2 or len(parties) != 2:
            raise Refusal("BadTrade", "NoSides(552) has the buyer and the seller")
        _check_contract(adapter.state, request)
        terms = request.text(tag.Symbol), request.price(tag.LastPx), request.count(tag.LastQty)
        both = parties[BUY], parties[SELL]
        events = adapter.run(ReportDeal(peer.trader, client_id, *terms, *both, wants_deferral(request), request.route))
    else:
        member = peer.connection.member
        own = {sign: party for sign, party in parties.items() if party.member == member}
        if own and adapter.state.is_first_edition:
            own = dict.fromkeys((BUY, SELL), next(iter(own.values())))
        figures, defers = (request.optional_price(tag.LastPx), request.count(tag.LastQty, 0)), wants_deferral(request)
        deal_id = request.optional(tag.SecondaryTradeReportID) or request.text(tag.TradeReportRefID)
        if action == "confirm":
            _check_confirmation(adapter.state, member, request, find(adapter.state, peer.trader, deal_id), parties)
        named = peer.trader, client_id, deal_id, action
        events = adapter.run(AnswerDeal(*named, *figures, own, defers, request.route))
    deal = next(event.deal for event in events if isinstance(event, DealChanged))
    ids = fields(TradeReportID=client_id, SecondaryTradeReportID=deal.id)
    peer.insert(place, [message("AR", ids, ExecType=0, TrdRptStatus=0, Symbol=deal.symbol)])


def refuse_trade_report(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    peer.send(
        "AR",
        TradeReportID=request.get(tag.TradeReportID),
        Symbol=request.get(tag.Symbol) or NOT_APPLICABLE,
        ExecType=8,
        TrdRptStatus=1,
        TradeReportRejectReason=_REJECT_REASONS.get(codes.code_of(reason), 99),
        Text=reason,
    )


def trade_request(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    """Today's trades of the sender's member; everyone's for a supervisor or the clearing house."""
    request_id, member = request.text(tag.TradeRequestID), peer.connection.member
    symbol = request.get(tag.Symbol).removeprefix(NOT_APPLICABLE)
    wants_pending = request.choice(tag.TradeRequestType, {"0": False, "1": False, "2": True})
    request.choice(tag.SubscriptionRequestType, {"0": "snapshot"}, "0")
    wanted, ledger = _TradeFilter(member, request), adapter.state.ledger
    deals = [d for d in ledger.deals.values() if symbol in ("", d.symbol) and member in ("", *members_of(d))]
    candidates = () if wants_pending else adapter.state.trades.select(symbol, member, wanted.after)
    trades = list(islice(filter(wanted.allows, candidates), MAX_TRADES_AN_ANSWER + 1))
    total = len(deals if wants_pending else trades)
    count = min(total, MAX_TRADES_AN_ANSWER)
    cut_short = f"TooMany: these are the first {count}; ask again with the last number in 880"
    _acknowledge(peer, request, fields(TotNumTradeReports=count, Text=cut_short * (count < total)), 0, int(not count))
    for index in range(count):
        is_last = "Y" if index == count - 1 else "N"
        extra = fields(TradeRequestID=request_id, TotNumTradeReports=count, LastRptRequested=is_last)
        if wants_pending:
            adapter.trade_reports.send_deal(peer, deals[index], "", extra)
        else:
            adapter.trade_reports.send_trade(peer, trades[index], extra)


def refuse_trade_request(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    _acknowledge(peer, request, fields(Text=reason), 99, 2)


class _TradeFilter:
    def __init__(self, member: str, request: Fields) -> None:
        self._member, self._side = member, request.side()
        self.after, self._id = request.count(tag.TrdMatchID, 0), request.count(tag.TradeID, 0)
        self._order_id, self._client_id = request.get(tag.OrderID), request.get(tag.ClOrdID)
        self._dates = request.group(tag.NoDates)[:2]

    def allows(self, trade: Trade) -> bool:
        sides = (BUY, trade.buy_order, trade.buyer), (SELL, trade.sell_order, trade.seller)
        return (
            self._id in (0, trade.id)
            and (not self._dates or self._is_within_dates(trade))
            and any(
                self._member in ("", terms.member)
                and self._side in (0, side)
                and self._order_id in ("", str(order_id))
                and self._client_id in ("", terms.client_id)
                for side, order_id, terms in sides
            )
        )

    def _is_within_dates(self, trade: Trade) -> bool:
        """One entry is a day, or a time to start from. Two are a range."""
        day, time, first, last = f"{madrid(trade.time):%Y%m%d}", timestamp(trade.time), self._dates[0], self._dates[-1]
        until = last.get(tag.TransactTime) if last is not first else ""
        is_on_a_day = first.get(tag.TradeDate) <= day <= (last.get(tag.TradeDate) or day)
        return is_on_a_day and first.get(tag.TransactTime) <= time and time[: len(until)] <= until


def _acknowledge(peer: Peer, request: Fields, written: str, result: int, status: int) -> None:
    asked = fields(TradeRequestID=request.get(tag.TradeRequestID), TradeRequestType=request.get(tag.TradeRequestType))
    peer.send("AQ", asked, written, TradeRequestResult=result, TradeRequestStatus=status)


def _check_contract(state: State, request: Fields, symbol: str = "") -> None:
    """FIX 4.4 has the currency in each side."""
    contracts.check(state, request, symbol)
    for side in request.group(tag.NoSides):
        if side.get(tag.Currency):
            currency = Fields({tag.Symbol: request.get(tag.Symbol), tag.Currency: side.get(tag.Currency)})
            contracts.check(state, currency, symbol)


def _check_confirmation(
    state: State, member: str, request: Fields, deal: Deal | None, parties: dict[int, DealParty]
) -> None:
    if deal is None or member not in members_of(deal) or state.is_first_edition:
        return
    if request.get(tag.Symbol) not in ("", NOT_APPLICABLE, deal.symbol):
        raise Refusal("WrongContract", f"{deal.id} is in {deal.symbol}, not {request.text(tag.Symbol)}")
    _check_contract(state, request, deal.symbol)
    own_sides = [sign for sign, side in ((BUY, deal.buy), (SELL, deal.sell)) if side.member == member]
    claimed = [sign for sign, party in parties.items() if party.member == member]
    if own_sides and claimed and not set(own_sides) & set(claimed):
        raise Refusal("BadTrade", f"in {deal.id}, {member} is to {SIDE_NAMES[own_sides[0]]}")


def _party(peer: Peer, side: Fields) -> DealParty:
    """A side that names no member is the sender's."""
    parties = side.group(tag.NoPartyIDs)
    named = (party.text(tag.PartyID) for party in parties if party.get(tag.PartyRole) in _MEMBER_ROLES)
    member = next(named, peer.connection.member)
    side.groups[tag.NoPartyIDs] = [party for party in parties if party.get(tag.PartyRole) not in _MEMBER_ROLES]
    return DealParty(member, side.optional(tag.Account), read_identity(side))
