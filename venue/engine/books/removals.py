"""The one way out: what each cause removes of what a member has working.

docs/reference/where-rules-meet.md is made from the table.
"""

from collections.abc import Callable
from typing import Final

from venue.engine.books import off_book_endings, orders
from venue.engine.state import Listing, Order, State, Trader
from venue.engine.terms import rule_table
from venue.engine.terms.order import HELD, STOPPED, Terms

TABLE: Final = rule_table.read("""
cause          order  stop  held  quote  rfq   response  xrolling  report
cancel         B2     B6    X1    B8     R2    R2        R10       N1
mass-cancel    B2     B6    X1    B8     -R2   R2        R10       -N1
cancel-quotes  -B8    -B8   -B8   B8     -R2   R2        -R10      -N1
disconnection  B2     B6    X1    B8     -R2   R2        R10       -N1
kill           P2     P2    P2    P2     -P2   -P2       -P2       -P2
trip           P4     P4    P4    P4     -P4   P4        -P4       -P4
suspension     P5     P5    P5    P5     -P5   P5        -P5       -P5
halt           -A11   -A11  -A11  -A11   -A11  -A11      -A11      -A11
close          A12    A12   A12   A12    A12   A12       A12       A12
expiry         A12    A12   A12   A12    A12   A12       A12       A12
""")
Cause = frozenset[str]
"""The kinds of thing that it removes."""
Choice = Callable[[Listing, Terms], bool]


def _cause(name: str) -> Cause:
    return frozenset(kind for kind, cell in TABLE[name].items() if cell.applies)


MASS_CANCEL: Final = _cause("mass-cancel")
CANCEL_QUOTES: Final = _cause("cancel-quotes")
DISCONNECTION: Final = _cause("disconnection")
KILL: Final = _cause("kill")
TRIP: Final = _cause("trip")
SUSPENSION: Final = _cause("suspension")
CLOSE: Final = _cause("close")
EXPIRY: Final = _cause("expiry")


def pull(state: State, cause: Cause, trader: Trader, reason: str, is_chosen: Choice | None = None) -> None:
    """Remove what one trader has working: all that the cause reaches, or the chosen part of it."""
    for order in list(trader.live.values()):
        if _kind(order) in cause and (is_chosen is None or is_chosen(order.listing, order.terms)):
            orders.cancel(state, order, reason)

    def is_own(terms: Terms) -> bool:
        return terms.trader == trader.name and (is_chosen is None or is_chosen(state.listings[terms.symbol], terms))

    if not state.is_first_edition:
        _pull_off_book(state, cause, reason, is_own)


def has_off_book(state: State, trader: Trader) -> bool:
    """Whether a mass cancel would reach anything of the trader's outside the books."""
    rolling = state.open_xrolling.values()
    responses = [one for rfq in state.ledger.rfqs.values() for one in rfq.responses.values()]
    responses += [one for rfq in rolling if rfq.state == "asking" for one in rfq.accepted.values()]
    working = [one.sides[0] for one in responses] + [rfq.request.terms for rfq in rolling]
    return any(terms.trader == trader.name for terms in working)


def expire_orders(state: State, cause: Cause, listing: Listing, why: Callable[[Order], str]) -> None:
    """An order for which there is no reason stays."""
    for order in listing.orders():
        if _kind(order) in cause and (reason := why(order)):
            orders.expire(state, order, reason)


def lapse_off_book(state: State, cause: Cause, symbols: set[str]) -> None:
    """A request's responses go with it."""
    words = "the contract has closed for the day"
    for rfq in list(state.ledger.rfqs.values()) if "rfq" in cause else []:
        if rfq.request.terms.symbol in symbols:
            off_book_endings.end_rfq(state, rfq, "lapse", f"Lapsed: {words}")
    for request in list(state.open_xrolling.values()) if "xrolling" in cause else []:
        if request.request.terms.symbol in symbols:
            off_book_endings.end_xrolling(state, request, "lapse", f"Lapsed: {words}")
    for deal in list(state.ledger.deals.values()) if "report" in cause else []:
        if deal.symbol in symbols:
            off_book_endings.end_deal(state, deal, "lapse", words)


def _pull_off_book(state: State, cause: Cause, reason: str, is_own: Callable[[Terms], bool]) -> None:
    for rfq in state.ledger.rfqs.values() if "response" in cause else ():
        for response in [one for one in rfq.responses.values() if any(map(is_own, one.sides))]:
            off_book_endings.withdraw_response(state, rfq, response, reason)
    for request in list(state.open_xrolling.values()):
        if "response" in cause and request.state == "asking":
            for member in [member for member, one in request.accepted.items() if is_own(one.sides[0])]:
                off_book_endings.withdraw_acceptance(state, request, member, reason)
        if "xrolling" in cause and is_own(request.request.terms):
            off_book_endings.pull_xrolling(state, request)


def _kind(order: Order) -> str:
    if order.terms.is_quote:
        return "quote"
    return "stop" if order.status is STOPPED else "held" if order.status is HELD else "order"
