"""N1 and N2: trades agreed outside the market, reported, confirmed, and accepted by the supervisor."""

from typing import Final

from msgspec.structs import replace

from venue.engine.commands import AnswerDeal, ReportDeal
from venue.engine.controls import kills
from venue.engine.events import DealChanged, Notice
from venue.engine.offbook import trading
from venue.engine.offbook.lifecycles import PREARRANGED
from venue.engine.offbook.records import Deal, DealSide
from venue.engine.records import TradeType
from venue.engine.refusal import Refusal
from venue.engine.state import Listing, State, Trader
from venue.engine.strategies.creation import hedge_doubt
from venue.engine.terms import BUY, SELL, Identity, Terms
from venue.engine.trading import admission
from venue.market.model import Family
from venue.market.units import decimal

MAX_PENDING: Final = 1000
_LONG_DATED_MONTHS: Final = 6


def report(state: State, command: ReportDeal) -> None:
    trader, listing = state.traders[command.trader], state.listing(command.symbol)
    kills.check_alive(state, trader)
    admission.claim_id(trader, command.client_id)
    owner = listing.contract.strategy.prearranged_by if listing.contract.strategy else ""
    if owner not in ("", trader.member, command.buy.member, command.sell.member):
        raise state.not_listed(listing.symbol)
    for side in (command.buy, command.sell):
        kills.find_target(state, side.member, "")
    if listing.product.family is Family.XROLLING_STOCK:
        raise Refusal("BadTrade", "xRolling on stocks trades only by RFQ")
    if listing.contract.strategy is not None and not listing.is_private():
        raise Refusal("BadTrade", f"{listing.symbol} was made for the book; create it again for prearranged trades")
    if sum(deal.reporter == trader.name for deal in state.ledger.deals.values()) >= MAX_PENDING:
        raise Refusal("TooMany", f"a trader can have {MAX_PENDING} prearranged trades pending")
    trading.check_hours(state, listing)
    admission.check_quantity(listing, command.quantity)
    trading.check_price(state, listing, command.price)
    _check_hedge_price(state, listing)
    _check_size(state, listing, command.quantity, command.price)
    trading.check_clearers(state, listing, command.quantity, command.buy.member, command.sell.member)
    buy, sell = DealSide(command.buy.member), DealSide(command.sell.member)
    deal = Deal(
        "", PREARRANGED.first, trader.name, listing.symbol, command.price, command.quantity, buy, sell, command.defers
    )
    for side_sign, given in ((BUY, command.buy), (SELL, command.sell)):
        if given.member == trader.member:
            deal = _confirmed(state, deal, side_sign, trader, command, given.account, given.identity)
    _store(state, replace(deal, id=f"P{state.next_name()}"))


def answer(state: State, command: AnswerDeal) -> None:
    trader, deal = state.traders[command.trader], state.ledger.deals.get(command.deal_id)
    kills.check_alive(state, trader)
    if deal is None or trader.member not in members_of(deal):
        raise Refusal("UnknownId", f"{trader.member} has no pending trade {command.deal_id}")
    PREARRANGED.after(deal.state, command.action)
    waiting = [sign for sign, side in ((BUY, deal.buy), (SELL, deal.sell)) if side == DealSide(trader.member)]
    if command.action == "withdraw" and deal.reporter.partition("/")[0] != trader.member:
        raise Refusal("NotAllowed", f"only the member that reported {deal.id} can withdraw it")
    if command.action != "withdraw" and not waiting:
        raise Refusal("NotAllowed", f"{deal.id} is not waiting for {trader.member}")
    if command.action != "confirm":
        end(state, deal, command.action, f"by {trader.member}")
        return
    if command.price not in (None, deal.price) or command.quantity not in (0, deal.quantity):
        raise Refusal("BadTrade", f"{deal.id} is for {deal.quantity} at {decimal(deal.price)}")
    for sign in waiting:
        deal = _confirmed(state, deal, sign, trader, command, command.account, command.identity)
    if state.market.supervision.accept_prearranged:
        _check_again(state, deal)
    _store(state, replace(deal, defers=deal.defers or command.defers))


def accept(state: State, deal: Deal) -> None:
    PREARRANGED.after(deal.state, "accept")
    _check_again(state, deal)
    assert deal.buy.terms is not None and deal.sell.terms is not None, "both have confirmed"
    buy, sell = (state.next_order_id(), deal.buy.terms), (state.next_order_id(), deal.sell.terms)
    listing = state.listings[deal.symbol]
    trade, legs = trading.register(state, listing, TradeType.CROSS, deal.price, deal.quantity, buy, sell, deal.defers)
    for order_id, terms in (buy, sell):
        trading.report_fill(state, order_id, terms, trade, legs)
    end(
        state,
        deal,
        "accept",
        f"as trade {trade.id}, {'with publication deferred' if trade.publish_at else 'published now'}",
    )


def end(state: State, deal: Deal, action: str, words: str) -> None:
    ended = replace(deal, state=PREARRANGED.after(deal.state, action))
    del state.ledger.deals[deal.id]
    state.events.append(DealChanged(ended, f"{ended.state.title()}: {words}"))


def members_of(deal: Deal) -> list[str]:
    return list(dict.fromkeys([deal.buy.member, deal.sell.member, deal.reporter.partition("/")[0]]))


def _store(state: State, deal: Deal) -> None:
    waiting = [side.member for side in (deal.buy, deal.sell) if side.terms is None]
    deal = state.ledger.deals[deal.id] = replace(
        deal, state=PREARRANGED.after(deal.state, "confirm" if waiting else "last confirmation")
    )
    state.events.append(DealChanged(deal, f"Pending: waiting for {' and '.join(waiting) or 'the supervisor'}"))
    if not waiting and state.market.supervision.accept_prearranged:
        accept(state, deal)
    elif not waiting:
        words = f"{deal.buy.member} buys {deal.quantity} {deal.symbol} at {decimal(deal.price)} from {deal.sell.member}"
        state.events.append(Notice(f"ApprovalNeeded: {deal.id}, {words}"))


def _confirmed(
    state: State,
    deal: Deal,
    sign: int,
    trader: Trader,
    command: ReportDeal | AnswerDeal,
    account: str,
    identity: Identity | None,
) -> Deal:
    terms = Terms(
        trader.name, command.client_id, deal.symbol, sign, deal.quantity, deal.price,
        account=account, identity=identity, route=command.route,
    )  # fmt: skip
    trading.check_broker(state, state.listings[deal.symbol], terms)
    return (
        replace(deal, buy=DealSide(trader.member, terms))
        if sign == BUY
        else replace(deal, sell=DealSide(trader.member, terms))
    )


def _check_again(state: State, deal: Deal) -> None:
    """A halt or a clearer's limit may have come since the report. The price was checked then, and stands."""
    listing = state.listing(deal.symbol)
    trading.check_hours(state, listing)
    trading.check_clearers(state, listing, deal.quantity, deal.buy.member, deal.sell.member)


def _check_hedge_price(state: State, listing: Listing) -> None:
    if doubt := hedge_doubt(state, listing):
        raise Refusal("MarketPrice", doubt)


def _check_size(state: State, listing: Listing, quantity: int, price: int) -> None:
    sizes = trading.notionals(state, listing, quantity, price)
    lis = listing.product.thresholds.lis_pre
    words = f"the notional is {' and '.join([decimal(value) for _, value in sizes])}, and LIS is {decimal(lis)}"
    if not listing.legs:
        if listing.product.liquid and sizes[0][1] < lis:
            raise Refusal("BelowLis", f"{words}; use an RFQ or the book")
        return
    large = [value > leg.product.thresholds.lis_pre for leg, value in sizes]
    if not (all(large) or (any(large) and _is_illiquid(state, listing))):
        raise Refusal(
            "BelowLis", f"every leg must be above LIS, or one if the strategy is illiquid: {words}; use an RFQ"
        )


def _is_illiquid(state: State, listing: Listing) -> bool:
    """A hedge is a second kind of asset, and no type has a third leg without one."""
    today, expiries = state.ledger.day, {leg.last_trading_day() for leg, _ in listing.legs}
    months_to_last = (max(expiries).year - today.year) * 12 + max(expiries).month - today.month
    is_long_dated = (months_to_last, max(expiries).day) > (_LONG_DATED_MONTHS, today.day)
    return listing.hedge is not None or is_long_dated or (listing.product.strikes is not None and len(expiries) > 1)
