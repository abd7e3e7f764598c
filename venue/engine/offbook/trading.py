"""What prearranged and RFQ trades share: hours, F8 and the market-price check, and deferral (N4)."""

from typing import Final

from venue.engine import trades
from venue.engine.controls import filters, limits
from venue.engine.controls.base_price import fair_price, leg_price
from venue.engine.events import Cancelled, Expired, OffBookFilled
from venue.engine.records import Phase, Trade, TradeType
from venue.engine.refusal import Alarm, Refusal
from venue.engine.state import Listing, State
from venue.engine.terms import CASH_BROKER, Terms
from venue.engine.trading import admission, packages
from venue.market import calendar
from venue.market.units import ONE, decimal

_OWN_ACCOUNT: Final = ("P", "G")


def check_hours(state: State, listing: Listing) -> None:
    hours = calendar.hours(state.market, listing.product, state.ledger.day)
    for one in (listing, *[leg for leg, _ in listing.legs]):
        if one.phase is Phase.HALTED:
            raise Refusal("Halted", f"{one.symbol} is halted")
    if not hours.open <= state.now < hours.off_book_close:
        start, end = (f"{calendar.madrid(time):%H:%M}" for time in (hours.open, hours.off_book_close))
        raise Refusal(
            "MarketClosed", f"{listing.symbol} trades off the book from {start} to {end} on {state.ledger.day}"
        )


def check_price(state: State, listing: Listing, price: int, side: int = 0) -> None:
    """A market price is within the market's price filter of the base price: both ways, unless a side is given."""
    admission.check_tick(listing, price)
    admission.check_price_range(listing, price)
    base, distance = fair_price(listing), market_distance(state, listing, fair_price(listing))
    if ((price - base) * side if side else abs(price - base)) > distance:
        band = f"{decimal(base - distance)} to {decimal(base + distance)}"
        raise Refusal("MarketPrice", f"{decimal(price)} is outside the market's {band}")


def market_distance(state: State, listing: Listing, base: int) -> int:
    return max(limits.market_price_filter(state, listing.product).around(base), listing.product.price_filter_minimum)


def check_clearers(state: State, listing: Listing, quantity: int, *members: str) -> None:
    """F8. The figure is the clearer's business, so the other party is not told it."""
    for member in members:
        for leg, contracts in derivative_legs(state, listing, quantity):
            limit = limits.value(state, limits.CLEARER, member, leg.product, "off-book")
            if limit is not None and contracts > limit:
                words = f"{contracts} {leg.symbol} is above {member}'s clearer's limit for one trade"
                raise Alarm("OffBookFilter", words, f"{words}, {limit}", (member, state.market.members[member].clearer))


def check_broker(state: State, listing: Listing, terms: Terms, must_name: bool = False) -> None:
    has_broker = terms.party(CASH_BROKER) if must_name else packages.cash_broker(state, terms)
    if listing.hedge is not None and listing.hedge.is_shares and not has_broker:
        raise Refusal("CashBroker", "a share hedge needs its cash broker, as a party with role 30")


def derivative_legs(state: State, listing: Listing, quantity: int) -> list[tuple[Listing, int]]:
    """Each listed contract that a trade would register, with its quantity."""
    legs = [(leg, abs(ratio) * quantity) for leg, ratio in listing.legs or [(listing, 1)]]
    hedge = listing.hedge
    if hedge is not None and not hedge.is_shares:
        legs.append((state.listings[hedge.symbol], abs(hedge.per_unit) * quantity // ONE))
    return legs


def notionals(state: State, listing: Listing, quantity: int, price: int) -> list[tuple[Listing, int]]:
    return [
        (leg, filters.notional(leg, contracts, price if leg is listing else leg_price(listing, leg)))
        for leg, contracts in derivative_legs(state, listing, quantity)
    ]


def largest_notional(state: State, listing: Listing, quantity: int, price: int) -> int:
    return max(value for _, value in notionals(state, listing, quantity, price))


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


def ended(order_id: int, terms: Terms, reason: str, filled: int = 0, value: int = 0) -> Cancelled | Expired:
    """The end of a request or a response, told as that of an order."""
    kind = Expired if reason.startswith("Lapsed") else Cancelled
    return kind(order_id, terms, terms.price, 0, filled, value, reason)


def _deferral(state: State, listing: Listing, quantity: int, price: int, buyer: Terms, seller: Terms) -> str:
    sizes = notionals(state, listing, quantity, price)
    if any(0 < leg.product.thresholds.lis_post < value for leg, value in sizes):
        return "LRGS"
    on_own_account = any(
        terms.identity is not None and terms.identity.capacity in _OWN_ACCOUNT for terms in (buyer, seller)
    )
    return (
        "SIZE" if on_own_account and any(0 < leg.product.thresholds.ssti_post < value for leg, value in sizes) else ""
    )
