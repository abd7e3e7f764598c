"""E1 and E7: what `controls/surveillance` keeps at hand to watch a contract's trades."""

from typing import Generic

from venue.engine.state.implied import ListingT


class Surveillance(Generic[ListingT]):
    def __init__(self, least_error: int) -> None:
        # No smaller gap from the theoretical price can be an error, which spares most trades the full check.
        self.least_error = least_error
        self.index_price: int | None = None  # what the index makes an index future worth
        self.conditions_version = 0  # the state's, when those two were last set
        self.nearby: list[ListingT] = []  # an option, and those of its expiry and kind up to two strikes away
