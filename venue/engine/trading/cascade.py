"""What a command sets off: triggered stops enter one by one, with no recursion (B7), until nothing more is due."""

from venue.engine.state import State
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.trading import crossed_spreads, latency, stops


def settle(state: State) -> None:
    while True:
        # An xRolling FX order can depend on the best prices, which change without a trade (X1, X2).
        for listing in state.touched:
            if listing.is_fx:
                latency.release_passive(state, listing)
                if listing.phase is CONTINUOUS:
                    stops.trigger(state, listing)
            elif listing.implied.combinations and not state.is_first_edition:
                crossed_spreads.uncross_if_freed(state, listing)
        if not state.triggered:
            return
        order = state.triggered.popleft()
        if order.leaves:
            latency.submit(state, order)
