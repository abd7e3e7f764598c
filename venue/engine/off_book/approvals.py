"""What waits for the supervisor: prearranged trades (N1) and doubtful strategies (S2)."""

from venue.engine.books import off_book_endings, removals, venue_names
from venue.engine.off_book import prearranged
from venue.engine.state import Listing, State
from venue.engine.strategies import creation
from venue.engine.terms.commands import Decide
from venue.engine.terms.refusal import Refusal


def decide(state: State, command: Decide) -> None:
    deal = state.ledger.deals.get(venue_names.in_full(command.id, state.ledger.deals))
    if command.id in state.ledger.unapproved:
        creation.decide(state, command.id, command.approved)
    elif deal is None:
        raise Refusal("UnknownId", f"nothing called {command.id} is waiting")
    elif command.approved:
        prearranged.accept(state, deal)
    else:
        off_book_endings.end_deal(
            state, deal, "refuse", f"by the supervisor{': ' if command.reason else ''}{command.reason}"
        )


def lapse(state: State, listings: list[Listing]) -> None:
    """Everything still pending in these contracts ends."""
    symbols = {listing.symbol for listing in listings}
    removals.lapse_off_book(state, removals.CLOSE, symbols)
    for symbol in [symbol for symbol in state.ledger.unapproved if symbol in symbols]:
        creation.decide(state, symbol, approved=False)
