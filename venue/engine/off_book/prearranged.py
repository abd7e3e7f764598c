"""N1 and N2: trades agreed outside the market, reported, confirmed, and accepted by the supervisor."""

from typing import Final

from msgspec.structs import replace

from venue.engine.books import off_book_endings, sizes, venue_names
from venue.engine.controls import gate, kills, validation
from venue.engine.off_book import registration
from venue.engine.state import Listing, State, Trader
from venue.engine.strategies.creation import hedge_doubt
from venue.engine.terms.commands import AnswerDeal, DealParty, ReportDeal
from venue.engine.terms.events import DealChanged, Notice
from venue.engine.terms.lifecycles import PREARRANGED
from venue.engine.terms.off_book import Deal, DealSide
from venue.engine.terms.order import BUY, CASH_BROKER, SELL, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.trade import TradeType
from venue.engine.trading import admission
from venue.market.model import Family
from venue.market.units import decimal

MAX_PENDING: Final = 1000
_LONG_DATED_MONTHS: Final = 6


def report(state: State, command: ReportDeal) -> None:
    trader, listing = state.traders[command.trader], state.listing(command.symbol)
    gate.check_trader(state, gate.PREARRANGED, trader)
    venue_names.check_not_reserved(state, command.client_id)
    admission.spend_id(state, trader, command.client_id)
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
    gate.check_hours(state, gate.PREARRANGED, listing)
    validation.check_quantity(listing, command.quantity)
    validation.check_tick(listing, command.price, listing.product.prearranged_tick)
    registration.check_price(state, listing, command.price)
    _check_hedge_price(state, listing)
    _check_size(state, listing, command.quantity, command.price)
    gate.check_clearers(state, gate.PREARRANGED, listing, command.quantity, command.buy.member, command.sell.member)
    buy, sell = _reported_sides(state, listing, command)
    deal = Deal(
        "", PREARRANGED.first, trader.name, listing.symbol, command.price, command.quantity, buy, sell, command.defers
    )
    for side_sign, given in ((BUY, command.buy), (SELL, command.sell)):
        if given.member == trader.member:
            deal = _confirmed(state, deal, side_sign, trader, command, given)
    _store(state, replace(deal, id=venue_names.new(state, "P")))


def answer(state: State, command: AnswerDeal) -> None:
    trader, deal = state.traders[command.trader], find(state, command.trader, command.deal_id)
    gate.check_trader(state, gate.PREARRANGED, trader)
    if deal is None or trader.member not in members_of(deal):
        raise Refusal("UnknownId", f"{trader.member} has no pending trade {command.deal_id}")
    PREARRANGED.after(deal.state, command.action)
    waiting = [
        sign for sign, side in ((BUY, deal.buy), (SELL, deal.sell)) if side.member == trader.member and not side.terms
    ]
    if command.action == "withdraw" and deal.reporter.partition("/")[0] != trader.member:
        raise Refusal("NotAllowed", f"only the member that reported {deal.id} can withdraw it")
    if command.action != "withdraw" and not waiting:
        raise Refusal("NotAllowed", f"{deal.id} is not waiting for {trader.member}")
    if command.action != "confirm":
        off_book_endings.end_deal(state, deal, command.action, f"by {trader.member}")
        return
    if command.price not in (None, deal.price) or command.quantity not in (0, deal.quantity):
        raise Refusal("BadTrade", f"{deal.id} is for {deal.quantity} at {decimal(deal.price)}")
    if not state.is_first_edition:
        gate.check_halt(gate.PREARRANGED, state.listings[deal.symbol])
    for sign in waiting:
        deal = _confirmed(state, deal, sign, trader, command, command.own_sides.get(sign, DealParty(trader.member)))
    if state.market.supervision.accept_prearranged:
        _check_again(state, deal)
    _store(state, replace(deal, defers=deal.defers or command.defers))


def accept(state: State, deal: Deal) -> None:
    PREARRANGED.after(deal.state, "accept")
    _check_again(state, deal)
    assert deal.buy.terms is not None and deal.sell.terms is not None, "both have confirmed"
    buy, sell = (state.next_order_id(), deal.buy.terms), (state.next_order_id(), deal.sell.terms)
    listing = state.listings[deal.symbol]
    trade, legs = registration.register(
        state, listing, TradeType.CROSS, deal.price, deal.quantity, buy, sell, deal.defers
    )
    for order_id, terms in (buy, sell):
        registration.report_fill(state, order_id, terms, trade, legs)
    off_book_endings.end_deal(
        state,
        deal,
        "accept",
        f"as trade {trade.id}, {'with publication deferred' if trade.publish_at else 'published now'}",
    )


def find(state: State, trader: str, name: str) -> Deal | None:
    """A name that the trader has used itself is never read as short for the venue's."""
    deals = state.ledger.deals
    is_own = state.order_id(state.traders[trader], name) is not None
    return deals.get(name if is_own else venue_names.in_full(name, deals))


def members_of(deal: Deal) -> list[str]:
    return list(dict.fromkeys([deal.buy.member, deal.sell.member, deal.reporter.partition("/")[0]]))


def _store(state: State, deal: Deal) -> None:
    waiting = [side.member for side in (deal.buy, deal.sell) if side.terms is None]
    deal = state.ledger.deals[deal.id] = replace(
        deal, state=PREARRANGED.after(deal.state, "confirm" if waiting else "last confirmation")
    )
    state.events.append(DealChanged(deal, f"Pending: waiting for {' and '.join(waiting) or 'the supervisor'}"))
    if not waiting and _is_accepted_automatically(state, deal):
        accept(state, deal)
    elif not waiting:
        words = f"{deal.buy.member} buys {deal.quantity} {deal.symbol} at {decimal(deal.price)} from {deal.sell.member}"
        state.events.append(Notice(f"ApprovalNeeded: {deal.id}, {words}"))


def _confirmed(
    state: State, deal: Deal, sign: int, trader: Trader, command: ReportDeal | AnswerDeal, given: DealParty
) -> Deal:
    side = deal.buy if sign == BUY else deal.sell
    terms = Terms(
        trader.name, command.client_id, deal.symbol, sign, deal.quantity, deal.price,
        account=given.account, identity=given.identity, route=command.route,
    )  # fmt: skip
    side = replace(side, terms=registration.with_broker(state, state.listings[deal.symbol], terms, side.cash_broker))
    return replace(deal, buy=side) if sign == BUY else replace(deal, sell=side)


def _reported_sides(state: State, listing: Listing, command: ReportDeal) -> tuple[DealSide, DealSide]:
    """S5: the report names a cash broker, which serves both sides unless each has its own."""
    buyer, seller = (Terms("", "", "", 0, 0, identity=side.identity) for side in (command.buy, command.sell))
    if not state.is_first_edition:
        registration.check_names_broker(listing, buyer if buyer.party(CASH_BROKER) else seller)
    buys, sells = buyer.party(CASH_BROKER), seller.party(CASH_BROKER)
    return DealSide(command.buy.member, None, buys or sells), DealSide(command.sell.member, None, sells or buys)


def _is_accepted_automatically(state: State, deal: Deal) -> bool:
    """A party that was killed or suspended since it confirmed leaves the decision to the supervisor."""
    sides = [side.terms for side in (deal.buy, deal.sell) if side.terms is not None]
    are_free = state.is_first_edition or all(gate.is_free_to_trade(state, gate.PREARRANGED, side) for side in sides)
    return state.market.supervision.accept_prearranged and are_free


def _check_again(state: State, deal: Deal) -> None:
    """A halt or a clearer's limit may have come since the report. The price was checked then, and stands."""
    listing = state.listing(deal.symbol)
    gate.check_hours(state, gate.PREARRANGED, listing)
    gate.check_clearers(state, gate.PREARRANGED, listing, deal.quantity, deal.buy.member, deal.sell.member)


def _check_hedge_price(state: State, listing: Listing) -> None:
    if doubt := hedge_doubt(state, listing):
        raise Refusal("MarketPrice", doubt)


def _check_size(state: State, listing: Listing, quantity: int, price: int) -> None:
    notionals = sizes.notionals(state, listing, quantity, price)
    lis = listing.product.thresholds.lis_pre
    words = f"the notional is {' and '.join([decimal(value) for _, value in notionals])}, and LIS is {decimal(lis)}"
    if not listing.legs:
        if listing.product.liquid and notionals[0][1] < lis:
            raise Refusal("BelowLis", f"{words}; use an RFQ or the book")
        return
    large = [value > leg.product.thresholds.lis_pre for leg, value in notionals]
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
