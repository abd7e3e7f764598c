"""What prearranged and RFQ trades share: the market-price check, cash brokers, and deferral (N4)."""

from typing import Final

from msgspec.structs import replace

from venue.engine.books import sizes
from venue.engine.controls import limits, validation
from venue.engine.state import Listing, State
from venue.engine.terms.events import OffBookFilled
from venue.engine.terms.order import CASH_BROKER, Party, Terms, with_party
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.trade import Trade, TradeType
from venue.engine.trading import packages, trades
from venue.market import calendar
from venue.market.units import decimal

_OWN_ACCOUNT: Final = ("P", "G")


def check_price(state: State, listing: Listing, price: int, side: int = 0) -> None:
    """A market price is within the market's price filter of the base price: both ways, unless a side is given."""
    validation.check_price_range(listing, price)
    base, distance = listing.pricing.fair_price(), market_distance(state, listing, listing.pricing.fair_price())
    if ((price - base) * side if side else abs(price - base)) > distance:
        band = f"{decimal(base - distance)} to {decimal(base + distance)}"
        raise Refusal("MarketPrice", f"{decimal(price)} is outside the market's {band}")


def market_distance(state: State, listing: Listing, base: int) -> int:
    return max(limits.market_price_filter(state, listing.product).around(base), listing.product.price_filter_minimum)


def check_names_broker(listing: Listing, terms: Terms) -> None:
    if has_share_hedge(listing) and not terms.party(CASH_BROKER):
        raise Refusal("CashBroker", "a share hedge needs its cash broker, as a party with role 30")


def with_broker(state: State, listing: Listing, terms: Terms, named: str) -> Terms:
    """S5: a party that names no cash broker has the one that was named for the trade."""
    if not has_share_hedge(listing) or terms.party(CASH_BROKER):
        return terms
    if state.is_first_edition or not named:
        if not packages.own_broker(state, terms):
            check_names_broker(listing, terms)
        return terms
    return replace(terms, identity=with_party(terms.identity, Party(named, "D", CASH_BROKER)))


def has_share_hedge(listing: Listing) -> bool:
    return listing.hedge is not None and listing.hedge.is_shares


def register(
    state: State, listing: Listing, kind: TradeType, price: int, quantity: int,
    buy: tuple[int, Terms], sell: tuple[int, Terms], defers: bool,
) -> tuple[Trade, tuple[Trade, ...]]:  # fmt: skip
    """It counts in the volume and never sets the last price. Returns the trade and its legs."""
    flag = _deferral(state, listing, quantity, price, buy[1], sell[1]) if defers else ""
    rule = state.market.publication
    due = rule.deferral_time.on(calendar.add_trading_days(state.market, state.ledger.day, rule.deferral_days))
    trade = Trade(
        trades.next_id(state), state.now, listing.symbol, price, quantity, kind, *buy, *sell,
        sets_last=False, flags=(flag,) if flag else (), publish_at=due if flag else 0,
    )  # fmt: skip
    trades.register(state, listing, trade)
    return trade, packages.register_legs(state, listing, trade) if listing.legs else ()


def report_fill(
    state: State, order_id: int, terms: Terms, trade: Trade, legs: tuple[Trade, ...], response_id: str = ""
) -> None:
    """For a side that one trade fills whole."""
    value = trade.price * trade.quantity
    state.events.append(OffBookFilled(order_id, terms, trade.price, 0, trade.quantity, value, trade, legs, response_id))


def _deferral(state: State, listing: Listing, quantity: int, price: int, buyer: Terms, seller: Terms) -> str:
    notionals = sizes.notionals(state, listing, quantity, price)
    if any(0 < leg.product.thresholds.lis_post < value for leg, value in notionals):
        return "LRGS"
    on_own_account = any(
        terms.identity is not None and terms.identity.capacity in _OWN_ACCOUNT for terms in (buyer, seller)
    )
    return (
        "SIZE"
        if on_own_account and any(0 < leg.product.thresholds.ssti_post < value for leg, value in notionals)
        else ""
    )
