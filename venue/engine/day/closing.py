"""A12: a product's close, and the change of day."""

from collections import Counter
from datetime import date, timedelta

from venue.engine.books import phases, removals
from venue.engine.controls import iftl, validation
from venue.engine.day import positions
from venue.engine.off_book import approvals
from venue.engine.state import Listing, Order, State
from venue.engine.state.finished import Table, TradeLog
from venue.engine.terms.commands import SetClosingPrice
from venue.engine.terms.contract_day import Day, Phase
from venue.engine.terms.events import DayEnded
from venue.engine.trading import trades
from venue.market import calendar
from venue.market.units import MINUTE, divide, round_to

_CLOSES_FOR_A_SMILE = 3  # one odd trade must not set the volatility of its whole expiry


def close(state: State, listings: list[Listing]) -> None:
    """An auction that is still running lapses: only the supervisor may uncross it (A10)."""
    tomorrow = _next_day(state)
    for listing in listings:
        if listing.phase is not Phase.HALTED:
            is_expiring = listing.last_trading_day() < tomorrow
            phases.set_phase(state, listing, Phase.CLOSED, "this was its last day" if is_expiring else "")
        removals.expire_orders(state, removals.CLOSE, listing, lambda order: why_it_expires(order, tomorrow))
        settle(state, listing)
    books = [listing for listing in listings if listing.contract.strategy and not listing.is_private()]
    approvals.lapse(state, books)
    for listing in books:
        listing.day.is_withdrawn = True


def settle(state: State, listing: Listing) -> None:
    listing.day.close = closing_price(state, listing)
    _note_level(listing)
    _publish_totals(state, listing)


def _note_level(listing: Listing) -> None:
    """A close that only repeats a volatility that was given says nothing of the market's."""
    day = listing.day
    if listing.contract.right and (_is_implied(day) or day.last is not None or day.supervisors_close is not None):
        day.level_at_close = day.level_at_close or listing.pricing.underlying_level()


def _is_implied(day: Day) -> bool:
    return day.theoretical is not None and day.theoretical.is_implied


def close_off_book(state: State, listings: list[Listing]) -> None:
    approvals.lapse(state, listings)
    for listing in listings:
        if listing.traded.in_all:
            _publish_totals(state, listing)


def _publish_totals(state: State, listing: Listing) -> None:
    """N4: these include the deferred trades."""
    day = listing.day
    day.volume, day.deferred_volume = day.volume + day.deferred_volume, 0
    day.open_interest = positions.open_interest(positions.of_contract(state, listing))
    state.touch(listing)


def closing_price(state: State, listing: Listing) -> int:
    if listing.day.supervisors_close is not None:
        return listing.day.supervisors_close
    tick = listing.product.close_tick or listing.tick
    if listing.day.last is None:
        return round_to(listing.pricing.fair_price(), tick)
    start = calendar.hours(state.market, listing.product, state.ledger.day).closing_minute
    minute = [
        trade
        for trade in trades.standing_in(state, listing, since=start)
        if trade.sets_last and start <= (trade.first_time or trade.time) < start + MINUTE
    ]
    if not minute:
        return listing.day.last
    volume = sum(trade.quantity for trade in minute)
    return divide(sum(trade.price * trade.quantity for trade in minute), volume * tick) * tick


def set_closing_price(state: State, command: SetClosingPrice) -> None:
    listing = state.listing(command.symbol)
    validation.check_tick(listing, command.price, listing.product.close_tick)
    validation.check_price_range(listing, command.price)
    listing.day.supervisors_close = command.price
    if listing.day.close is not None:
        listing.day.close = command.price
        _note_level(listing)
        state.touch(listing)


def turn_day(state: State) -> None:
    """Closing prices become references, expired contracts go, and all that is kept for one day is let go."""
    ledger = state.ledger
    ended, totals = ledger.day, []
    ledger.indications.clear()
    ledger.day = _next_day(state)
    held = {}
    smiles = Counter((one.code, one.contract.expiry) for one in state.listings.values() if one.day.level_at_close)
    for listing in list(state.listings.values()):
        held[listing.symbol] = positions.of_contract(state, listing)
        close_price = listing.pricing.last_or_close() if listing.day.close is None else listing.day.close
        listing.day.close, listing.day.open_interest = close_price, positions.open_interest(held[listing.symbol])
        totals.append((listing.contract, listing.day))
        has_smile = _is_implied(listing.day) or smiles[listing.code, listing.contract.expiry] >= _CLOSES_FOR_A_SMILE
        level = listing.day.level_at_close if has_smile else 0
        listing.start_day(Day(close_price, open_interest=listing.day.open_interest, level_at_previous_close=level))
        state.touch(listing)
        if listing.last_trading_day() < ledger.day or listing.contract.strategy:
            removals.expire_orders(state, removals.EXPIRY, listing, lambda order: why_it_expires(order, ledger.day))
            del state.listings[listing.symbol]
    ledger.positions = {symbol: holders for symbol, holders in held.items() if holders and symbol in state.listings}
    state.events.append(DayEnded(ended, tuple(totals)))
    ledger.stages.clear()
    state.trades = TradeLog({})
    ledger.changed_yesterday, ledger.changed_today = ledger.changed_today, {}
    ledger.iftl_starts.clear()
    iftl.recount(state)


def forget_orders(state: State) -> None:
    """And their ClOrdIDs, but for the orders that are still live."""
    state.ended_orders, state.stored = Table({}), None
    for trader in state.traders.values():
        trader.quotes.clear()
        trader.client_ids = Table({order.terms.client_id: order.id for order in trader.live.values()})
        trader.client_id_count = len(trader.live)


def _next_day(state: State) -> date:
    return calendar.nearest_trading_day(state.market, state.ledger.day + timedelta(1))


def why_it_expires(order: Order, tomorrow: date) -> str:
    if order.terms.expires is None:
        return "EndOfDay: the order was for the day"
    if order.listing.contract.strategy:
        return "EndOfDay: a strategy's book lasts for the day"
    if order.listing.last_trading_day() < tomorrow:
        return f"ContractExpired: {order.listing.symbol} has had its last day"
    return f"EndOfValidity: the order was good until {order.terms.expires}" if order.terms.expires < tomorrow else ""
