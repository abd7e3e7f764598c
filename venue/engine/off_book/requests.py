"""Finds the request that a command is about, and hands it to the right life cycle.

A requester names a request by its own QuoteReqID, and a participant by the venue's. To anyone else it does not exist.
"""

from venue.engine.books import venue_names
from venue.engine.off_book import rfq, xrolling
from venue.engine.state import State
from venue.engine.terms.commands import AskForQuote, CancelRfq, Decline, ReportCashExecution, ReportCashOrder, Respond
from venue.engine.terms.off_book import Rfq, XRollingRfq
from venue.engine.terms.refusal import Refusal
from venue.market.model import Family


def ask(state: State, command: AskForQuote) -> None:
    venue_names.check_not_reserved(state, command.terms.client_id)
    listing = state.listing(command.terms.symbol)
    if listing.is_private():
        raise Refusal("BadRfq", f"{listing.symbol} was made for prearranged trades; create it for the book")
    (xrolling.ask if listing.product.family is Family.XROLLING_STOCK else rfq.ask)(state, command, listing)


def respond(state: State, command: Respond) -> None:
    venue_names.check_not_reserved(state, command.quote_id)
    found = _addressed(state, command.trader, command.request_id)
    if isinstance(found, Rfq):
        rfq.respond(state, command, found)
    else:
        xrolling.accept(state, command, found)


def decline(state: State, command: Decline) -> None:
    """In an ordinary request, silence does as well."""
    found = _addressed(state, command.trader, command.request_id)
    if isinstance(found, XRollingRfq):
        xrolling.decline(state, command, found)


def report_cash_order(state: State, command: ReportCashOrder) -> None:
    xrolling.report_cash_order(state, command, _xrolling(state, command.trader, command.request_id))


def report_cash_execution(state: State, command: ReportCashExecution) -> None:
    xrolling.report_execution(state, command, _xrolling(state, command.trader, command.request_id))


def cancel(state: State, command: CancelRfq) -> None:
    own = _own(state, command.trader, command.request_id)
    found = own or _addressed(state, command.trader, command.request_id)
    if isinstance(found, Rfq):
        rfq.cancel(state, command, found)
    else:
        xrolling.cancel(state, command, found, is_requester=own is not None)


def _own(state: State, trader: str, client_id: str) -> Rfq | XRollingRfq | None:
    if (ordinary := rfq.own_request(state, state.traders[trader], client_id)) is not None:
        return ordinary
    for one in reversed(state.ledger.xrolling.values()):
        if (one.request.terms.trader, one.request.terms.client_id, one.day) == (trader, client_id, state.ledger.day):
            return one
    return None


def _addressed(state: State, trader: str, request_id: str) -> Rfq | XRollingRfq:
    ordinary, rolling = state.ledger.rfqs, state.ledger.xrolling
    found = ordinary.get(venue_names.in_full(request_id, ordinary)) or rolling.get(
        venue_names.in_full(request_id, rolling)
    )
    if found is None or state.traders[trader].member not in found.request.members:
        raise Refusal("UnknownId", f"{trader} has no open request {request_id}")
    return found


def _xrolling(state: State, trader: str, request_id: str) -> XRollingRfq:
    found = _addressed(state, trader, request_id)
    if isinstance(found, Rfq):
        raise Refusal("BadRfq", f"{request_id} is not an xRolling request")
    return found
