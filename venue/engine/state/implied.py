"""A13: which other books make implied prices in a contract. `books/implied` works the prices out."""

from typing import Generic, TypeVar

ListingT = TypeVar("ListingT")


class Source(Generic[ListingT]):
    """One of the two books behind an implied price: the side that is taken, and the sign of its price in the sum."""

    def __init__(self, listing: ListingT, side: int, weight: int) -> None:
        self.listing, self.side, self.weight = listing, side, weight


class Combination(Generic[ListingT]):
    """Two other books through which an incoming order on one side can trade."""

    def __init__(self, side: int, one: Source[ListingT], other: Source[ListingT], obeys_limits: bool) -> None:
        self.side, self.obeys_limits = side, obeys_limits
        self.sources = (one, other)


class ImpliedLinks(Generic[ListingT]):
    def __init__(self) -> None:
        self.combinations: list[Combination[ListingT]] = []
        self.dependants: list[ListingT] = []  # those whose implied prices depend on this book
