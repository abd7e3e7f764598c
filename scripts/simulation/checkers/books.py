"""Invariants of what is live once a command has finished."""

from scripts.simulation.checkers.base import Checker
from scripts.simulation.checkers.price_limits import FluctuationChecker
from venue.engine.state import Listing
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.events import Event
from venue.engine.terms.order import BUY, SELL


class NoCrossedBook(FluctuationChecker):
    """In continuous trading, neither within a book nor between a time spread and its legs.

    Three books may stand crossed while two imply a price beyond the third's fluctuation limit.
    """

    def after_command(self, events: list[Event]) -> None:
        super().after_command(events)
        for listing in self.adapter.engine.changed:
            self._check(listing)

    def audit(self) -> None:
        for listing in self.state.listings.values():
            self._check(listing)

    def _check(self, listing: Listing) -> None:
        if listing.phase is not CONTINUOUS:
            return
        bid, offer = listing.book.bids.best, listing.book.offers.best
        if bid is not None and offer is not None and bid.price >= offer.price:
            self.fail(f"{listing.symbol} is bid at {bid.price} and offered at {offer.price}")
        if listing.legs and listing.implied.combinations and all(leg.phase is CONTINUOUS for leg, _ in listing.legs):
            for side in (BUY, SELL):
                self._check_against_legs(listing, side)

    def _check_against_legs(self, spread: Listing, side: int) -> None:
        (one, one_ratio), (other, other_ratio) = spread.legs
        own = spread.book.side(side).best
        first, second = one.book.side(-side * one_ratio).best, other.book.side(-side * other_ratio).best
        if own and first and second:
            gap = own.price - first.price * one_ratio - second.price * other_ratio
            if gap * side >= 0:
                implied = (
                    (spread.symbol, own.price - gap),
                    (one.symbol, first.price + gap * one_ratio),
                    (other.symbol, second.price + gap * other_ratio),
                )
                if not any(self.is_beyond_limit(symbol, price) for symbol, price in implied):
                    self.fail(f"{spread.symbol} at {own.price} crosses its legs' {own.price - gap}")


class KilledHaveNothingLive(Checker):
    """Nor has a trader that the HFT filter suspended."""

    def after_command(self, events: list[Event]) -> None:
        kills, suspensions = self.state.ledger.kills, self.state.ledger.suspensions
        if kills or suspensions:
            for name, trader in self.state.traders.items():
                if trader.live and (name in kills or trader.member in kills or name in suspensions):
                    self.fail(f"{name} has orders {list(trader.live)}")
