"""Ways of trading that random messages seldom complete, with another rule getting in the way."""

from collections.abc import Callable
from datetime import timedelta

from scripts.simulation.dice import Dice
from scripts.simulation.episodes.off_book import PrearrangedTrade, RfqTrade, XRollingTrade
from scripts.simulation.episodes.steps import (
    Episode,
    Send,
    clear_the_way,
    limit_order,
    off_base,
    supervise,
    towards,
    two_members,
    wait_for_morning,
)
from venue.engine.state import Listing
from venue.market.connections import Connection
from venue.market.units import decimal


def hedged_strategies(dice: Dice) -> Episode:
    """In the book, by RFQ and prearranged. As often as not, the hedge or the leg is halted half-way."""
    state, (one, other) = dice.state, two_members(dice)
    mini = state.by_product["FMIX"][0]
    is_index = dice.chance(0.7)
    leg = dice.pick(
        [option for option in state.by_product["OIBX" if is_index else "OTEFAM"] if _is_monthly_call(option)]
    )
    hedge = f"600={mini.symbol}|623=0.5|" if is_index else "600=TEF|623=50|"
    level = off_base(mini, 0) if is_index else decimal(state.inputs("TEF").price)
    legs = f"321=1|555=2|600={leg.symbol}|623=1|624=1|{hedge}624=2|566={level}|"
    yield from clear_the_way(dice, leg, one, other)
    yield from clear_the_way(dice, mini)
    for purpose in ("", "20023=Y|"):
        yield Send(one, "c", f"320={dice.new_id()}|{legs}{purpose}")
    made = {it.is_private(): it for it in state.strategies if it.legs == [(leg, 1)] and it.hedge}
    if len(made) < 2:
        return
    book, side = made[False], dice.side()
    price, size = off_base(book, 0), dice.size(book)
    parts = RfqTrade(dice, book, one, other), PrearrangedTrade(dice, made[True], one, other)
    yield limit_order(dice, one, book, side, 2 * size, price)
    yield limit_order(dice, other, book, 3 - side, size, price)
    for part in parts:
        yield from part.begin()
    halted = mini if is_index and dice.chance(0.8) else leg
    if dice.chance(0.5):
        yield supervise(dice, f"halt {halted.symbol}")
    yield limit_order(dice, other, book, 3 - side, size, price)
    for part in parts:
        yield from part.finish()
    yield from clear_the_way(dice, halted)


def clearers_limit_changes(dice: Dice) -> Episode:
    """While trades outside the book are under way. One of them has the same member on both sides."""
    listing, (one, other) = dice.listing(), two_members(dice)
    parts = (
        RfqTrade(dice, listing, one, other),
        PrearrangedTrade(dice, listing, one, other),
        PrearrangedTrade(dice, listing, other, other),
        XRollingTrade(dice, one),
    )
    yield from clear_the_way(dice, listing, one, other)
    for part in parts:
        yield from part.begin()
    limit = f"limit clearer {one.member} ALL off-book"
    yield supervise(dice, f"{limit} {dice.pick((2, 10))}")
    for part in parts:
        yield from part.finish()
    yield supervise(dice, f"{limit} none")


def far_stop(dice: Dice) -> Episode:
    """An auction takes a stop whose trigger is already passed, so its limit can be far from the base price."""
    listing, (one, other) = dice.state.by_product[dice.pick(("FIBX", "FMIX", "SIBX"))][0], two_members(dice)
    side = dice.side()
    near, far = off_base(listing, 0), off_base(listing, towards(side) * dice.pick((15, 30, 70, 150)))
    yield from clear_the_way(dice, listing, one, other)
    yield supervise(dice, f"auction start {listing.symbol}")
    yield from _meet(dice, listing, one, other, near)
    yield limit_order(dice, other, listing, 3 - side, 5, far)
    stop = f"40=4|44={far}|99={far}|1109={'D' if side == 1 else 'U'}|"
    yield Send(one, "D", f"11={dice.new_id()}|55={listing.symbol}|54={side}|38=100|{stop}")
    yield from clear_the_way(dice, listing)
    yield from clear_the_way(dice, listing)  # the stop may have started another auction


def reference_jumps(dice: Dice) -> Episode:
    """Past the fluctuation limit, under orders that stay: overnight, or by the supervisor's hand."""
    state, (one, other) = dice.state, two_members(dice)
    listing, side = state.by_product[dice.pick(("FMIX", "FB10", "FTEFD", "FIBB"))][-1], dice.side()
    symbol, close = listing.symbol, listing.day.previous_close
    validity = f"59=6|432={state.ledger.day + timedelta(9):%Y%m%d}|"
    price, jumped = off_base(listing, 0), (listing.base_price() * (100 - 25 * towards(side)) // 100)
    yield from clear_the_way(dice, listing, one, other)
    yield limit_order(dice, one, listing, side, 5, price, validity)
    is_overnight = dice.chance(0.6)
    jumped_price = decimal(jumped // listing.tick * listing.tick)
    yield supervise(dice, f"{'closing-price' if is_overnight else 'reference'} {symbol} {jumped_price}")
    if is_overnight:
        yield from wait_for_morning(dice)
    for limit in (price, jumped_price):
        yield limit_order(dice, other, listing, 3 - side, 2, limit, "59=3|")
    yield from clear_the_way(dice, listing)
    yield supervise(dice, f"reference {symbol} {decimal(close)}")


def review(dice: Dice, is_decided_later: bool = False) -> Episode:
    """Of a trade in a busy book, which subscribers are watching."""
    state, (one, other) = dice.state, two_members(dice)
    listing = state.by_product["FIBX"][dice.below(2)]
    yield from clear_the_way(dice, listing, one, other)
    yield Send(one, "V", f"262=review|263=1|264=0|267=1|269=2|146=1|55={listing.symbol}|")
    first, price = state.last_trade_id + 1, off_base(listing, 0)
    yield from _meet(dice, listing, one, other, price)
    yield from _meet(dice, listing, one, other, price)
    last = state.last_trade_id
    yield supervise(dice, f"review open {first} {last} a fault")
    if is_decided_later:
        yield from wait_for_morning(dice)
    yield supervise(dice, f"review cancel {first}")
    yield supervise(dice, f"review reprice {last} {off_base(listing, 1)}")
    yield Send(one, "V", "262=review|263=2|264=0|267=1|269=2|146=1|55=FIBX|")


def review_on_a_later_day(dice: Dice) -> Episode:
    return review(dice, is_decided_later=True)


def _meet(dice: Dice, listing: Listing, buyer: Connection, seller: Connection, price: str) -> Episode:
    yield limit_order(dice, buyer, listing, 1, 2, price)
    yield limit_order(dice, seller, listing, 2, 2, price)


def _is_monthly_call(option: Listing) -> bool:
    return option.contract.right == "C" and not (option.contract.expiry and option.contract.expiry.weekly)


TRADES: tuple[Callable[[Dice], Episode], ...] = (
    hedged_strategies, hedged_strategies, clearers_limit_changes, far_stop, far_stop, reference_jumps, review,
    review_on_a_later_day,
)  # fmt: skip
