"""The prices and switches that the filters depend on, as the supervisor and the pricing library set them."""

from typing import Final

from attrs import evolve

from venue.engine.controls import fluctuation, limits, validation
from venue.engine.state import State
from venue.engine.terms.commands import SetFastMarket, SetReference, SetTheoreticals, SetUnderlying
from venue.engine.terms.editions import SURFACE_EDITION
from venue.engine.terms.events import Notice
from venue.engine.terms.refusal import Refusal
from venue.market.units import ONE, round_to

# After a bigger jump than this, an option's delta and gamma are too rough to stand in until it is priced again.
_LARGE_MOVE: Final = ONE // 100


def set_reference(state: State, command: SetReference) -> None:
    listing = state.listing(command.symbol)
    validation.check_tick(listing, command.price, listing.product.close_tick)
    validation.check_price_range(listing, command.price)
    listing.day.previous_close = command.price
    state.touch(listing)
    fluctuation.cancel_what_could_trade_outside(state)
    if listing.contract.right and listing.day.level_at_previous_close and state.ledger.edition >= SURFACE_EDITION:
        state.ledger.unpriced.append(listing.product.underlying)
    else:
        _reprice_if_far(state, listing.product.underlying)


def set_underlying(state: State, command: SetUnderlying) -> None:
    validation.check_price_size(command.inputs.price)
    old = state.inputs(command.code)
    new = state.ledger.inputs[command.code] = command.inputs
    state.conditions_version += 1
    for listing in state.on_underlying(command.code):
        listing.pricing.spot = new.price
    if evolve(old, price=new.price) != new:
        state.ledger.unpriced.append(command.code)
    else:
        _reprice_if_far(state, command.code)


def set_fast_market(state: State, command: SetFastMarket) -> None:
    check_underlying(state, command.underlying)
    others = [code for code in state.ledger.fast_markets if code != command.underlying]
    state.ledger.fast_markets = [*others, command.underlying] if command.on else others
    limits.forget_filters(state)
    state.events.append(Notice(f"FastMarket: {'on' if command.on else 'off'} for {command.underlying}", None))


def set_theoreticals(state: State, command: SetTheoreticals) -> None:
    for symbol, theoretical in (command.prices or {}).items():
        listing = state.listings[symbol]
        listing.day.theoretical = theoretical
        if listing.day.awaits_first_close:
            listing.day.awaits_first_close = False
            listing.day.previous_close = round_to(theoretical.price, listing.tick)
    ledger = state.ledger
    ledger.unpriced = [code for code in ledger.unpriced if code != command.underlying]
    ledger.being_priced = [code for code in ledger.being_priced if code != command.underlying]
    if command.prices is None:
        ledger.being_priced.append(command.underlying)


def check_underlying(state: State, code: str) -> None:
    state.check_here(code)
    if code not in state.market.underlyings:
        raise Refusal("UnknownSymbol", f"there is no underlying {code}")


def _reprice_if_far(state: State, code: str) -> None:
    if any(listing.pricing.drift() > _LARGE_MOVE for listing in state.on_underlying(code)):
        state.ledger.unpriced.append(code)
