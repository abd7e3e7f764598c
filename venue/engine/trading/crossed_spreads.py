"""A13: a time spread and its legs can come to cross with no incoming order, and then they trade."""

from venue.engine.books import implied
from venue.engine.controls import protections
from venue.engine.state import Listing, State
from venue.engine.terms.order import BUY, SELL
from venue.engine.trading import fills, stops


def uncross_if_freed(state: State, listing: Listing) -> None:
    """A fluctuation limit may have kept three crossed books from trading, until an order left or the limit moved."""
    for spread in [one for one in (listing, *listing.implied.dependants) if one.legs and _crosses_its_legs(one)]:
        for one in (spread, *spread.legs_and_hedge()):
            uncross_implied(state, one)


def _crosses_its_legs(spread: Listing) -> bool:
    for side in (BUY, SELL):
        own = spread.book.side(side).best_price()
        legs = [(leg.book.side(-side * ratio).best_price(), ratio) for leg, ratio in spread.legs]
        net = [price * ratio for price, ratio in legs if price is not None]
        if own is not None and len(net) == len(legs) and (own - sum(net)) * side >= 0:
            return True
    return False


def uncross_implied(state: State, listing: Listing) -> None:
    """Books that formed their prices apart may cross through a time spread. The newest order counts as incoming."""
    for side in (BUY, SELL):
        while (level := listing.book.side(side).best) is not None:
            match = implied.best(listing, side)
            if match is None or (level.price - match.price) * side < 0:
                break
            newest = max((one.head() for one in (level, *match.levels)), key=lambda order: order.priority)
            own_match = implied.best(newest.listing, newest.side)
            if own_match is None or (newest.price - own_match.price) * newest.side < 0:
                break  # the price that the other two make for it is beyond its fluctuation limit
            if not fills.prevent_implied(state, newest, own_match):
                fills.trade_implied(state, newest, own_match)
                protections.enforce(state)
                for traded, _ in own_match.prices(newest.listing):
                    stops.trigger(state, traded)
