"""The prices and switches that the filters depend on, as the supervisor and the pricing library set them."""

from venue.engine import admission
from venue.engine.commands import SetFastMarket, SetReference, SetTheoreticals
from venue.engine.events import Notice
from venue.engine.refusal import Refusal
from venue.engine.state import State
from venue.market.units import round_to


def set_reference(state: State, command: SetReference) -> None:
    listing = state.listing(command.symbol)
    admission.check_tick(listing, command.price)
    admission.check_positive(listing, command.price)
    listing.day.previous_close = command.price
    state.touch(listing)


def set_fast_market(state: State, command: SetFastMarket) -> None:
    check_underlying(state, command.underlying)
    others = [code for code in state.ledger.fast_markets if code != command.underlying]
    state.ledger.fast_markets = [*others, command.underlying] if command.on else others
    for trader in state.traders.values():
        trader.filters.clear()
    state.events.append(Notice(f"FastMarket: {'on' if command.on else 'off'} for {command.underlying}", None))


def set_theoreticals(state: State, command: SetTheoreticals) -> None:
    for symbol, theoretical in command.prices.items():
        listing = state.listings[symbol]
        listing.day.theoretical = theoretical
        if listing.day.awaits_first_close:
            listing.day.awaits_first_close = False
            listing.day.previous_close = round_to(theoretical.price, listing.tick)
    state.ledger.unpriced = [code for code in state.ledger.unpriced if code != command.underlying]


def check_underlying(state: State, code: str) -> None:
    if code not in state.market.underlyings:
        raise Refusal("UnknownSymbol", f"there is no underlying {code}")
