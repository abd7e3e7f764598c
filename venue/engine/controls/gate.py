"""The one gate for trades: which control applies to which way of trading, and the checks that enforce it.

An order meets the gate when it comes in, and again when a stop triggers, a day starts or a limit moves. A trade off
the book meets it at each step up to its registration. docs/reference/where-rules-meet.md is made from the table.
"""

from typing import Final

from venue.engine.books import sizes
from venue.engine.controls import delta_protection, filters, kills, limits
from venue.engine.state import Listing, State, Trader
from venue.engine.state.filters import Filters
from venue.engine.terms import rule_table
from venue.engine.terms.contract_day import CONTINUOUS, Phase
from venue.engine.terms.order import Terms
from venue.engine.terms.refusal import Alarm, Refusal
from venue.market import calendar

TABLE: Final = rule_table.read("""
way          halt  phase  kill  suspension  price  fluctuation  clearer  self-match  delta  hft  iftl
book         A11   A2     P2    P5          F2     F3           -F8      P1          P4     P5   P6
uncrossing   A11   A10    P2    P5          F7     F3           -F8      -P1         P4     -P5  P6
stop         A11   A6     P2    P5          F2     F3           -F8      P1          P4     P5   P6
earlier-gtd  A11   A2     P2    P5          -F7    F3           -F8      P1          P4     -P5  P6
implied      A11   A13    P2    P5          F2     F3           -F8      P1          P4     P5   P6
leg          A11   S3     P2    P5          -S3    F3           -F8      P1          P4     -P5  P6
cross        A11   B10    P2    P5          F2     F3           -F8      P1          P4     P5   P6
rfq          A11   R1     P2    P5          -F8    -F8          F8       -P1         P4     -P5  -P6
prearranged  A11   N1     P2    P5          -F8    -F8          F8       -P1         -P4    -P5  -P6
xrolling     A11   R6     P2    P5          -F8    -F8          F8       -P1         -P4    -P5  -P6
correction   -E8   -E5    -E8   -E8         -E3    -E3          -E8      -P1         -P4    -P5  P6
""")


class Way:
    """One row of the table."""

    def __init__(self, name: str) -> None:
        row = TABLE[name]
        self.halt, self.phase = row["halt"].applies, row["phase"].applies
        self.kill, self.suspension = row["kill"].applies, row["suspension"].applies
        self.price_filter, self.fluctuation_limit = row["price"].applies, row["fluctuation"].applies
        self.clearer_limit, self.self_match = row["clearer"].applies, row["self-match"].applies
        self.delta_protection, self.hft_filter, self.iftl = (
            row["delta"].applies,
            row["hft"].applies,
            row["iftl"].applies,
        )


BOOK: Final = Way("book")
UNCROSSING: Final = Way("uncrossing")
STOP: Final = Way("stop")
EARLIER_GTD: Final = Way("earlier-gtd")
IMPLIED: Final = Way("implied")
LEG: Final = Way("leg")
CROSS: Final = Way("cross")
RFQ: Final = Way("rfq")
PREARRANGED: Final = Way("prearranged")
XROLLING: Final = Way("xrolling")
CORRECTION: Final = Way("correction")


def check_trader(state: State, way: Way, trader: Trader) -> None:
    if way.kill and state.ledger.kills:
        kills.check_not_killed(state, trader)
    if way.suspension and trader.name in state.ledger.suspensions:
        raise Refusal("HftFilter", state.ledger.suspensions[trader.name])


def check_protection(way: Way, trader: Trader, listing: Listing, terms: Terms) -> None:
    if way.delta_protection and (trader.protections or terms.is_quote):
        delta_protection.check_open(trader, listing, terms)


def check_halt(way: Way, listing: Listing) -> None:
    for one in [listing, *listing.legs_and_hedge()] if way.halt else []:
        if one.phase is Phase.HALTED:
            raise Refusal("Halted", f"{one.symbol} is halted")


def check_hours(state: State, way: Way, listing: Listing) -> None:
    """Off the book, a contract trades from its opening to its off-book close, in auctions too."""
    check_halt(way, listing)
    hours = calendar.hours(state.market, listing.product, state.ledger.day)
    if way.phase and not hours.open <= state.now < hours.off_book_close:
        start, end = (f"{calendar.madrid(time):%H:%M}" for time in (hours.open, hours.off_book_close))
        raise Refusal(
            "MarketClosed", f"{listing.symbol} trades off the book from {start} to {end} on {state.ledger.day}"
        )


def check_legs_trading(state: State, strategy: Listing) -> None:
    """S2 and S3."""
    if strategy.symbol in state.ledger.unapproved:
        raise Refusal("ApprovalNeeded", f"{strategy.symbol} waits for the supervisor")
    if not state.is_first_edition:
        check_halt(LEG, strategy)
    for leg in strategy.legs_and_hedge() if LEG.phase else []:
        if leg.phase is not CONTINUOUS:
            raise Refusal("Phase", f"its leg {leg.symbol} is {leg.phase.value}")


def check_price(state: State, way: Way, own: Filters, listing: Listing, side: int, price: int, base: int) -> None:
    if way.price_filter:
        filters.check_price(own, side, price, base)
    if way.fluctuation_limit:
        check_fluctuation(state, listing, price)


def check_fluctuation(state: State, listing: Listing, price: int) -> None:
    """A strategy has no limit of its own, but a future in it whose price is already fixed has."""
    filters.check_fluctuation(listing, price)
    if listing.is_strategy and LEG.fluctuation_limit and not state.is_first_edition:
        if listing.hedge is not None and listing.hedge_future is not None:
            filters.check_fluctuation(listing.hedge_future, listing.hedge.price)
        if len(listing.legs) == 1:
            filters.check_fluctuation(listing.legs[0][0], price)


def check_clearers(state: State, way: Way, listing: Listing, quantity: int, *members: str) -> None:
    """F8. The figure is the clearer's business, so the other party is not told it."""
    for member in members if way.clearer_limit else ():
        for leg, contracts in sizes.derivative_legs(state, listing, quantity):
            limit = limits.value(state, limits.CLEARER, member, leg.product, "off-book")
            if limit is not None and contracts > limit:
                words = f"{contracts} {leg.symbol} is above {member}'s clearer's limit for one trade"
                raise Alarm("OffBookFilter", words, f"{words}, {limit}", (member, state.market.members[member].clearer))


def is_free_to_trade(state: State, way: Way, terms: Terms) -> bool:
    """Of the other party to a trade, who is not told why not."""
    try:
        if (trader := state.traders.get(terms.trader)) is not None:
            check_trader(state, way, trader)
    except Refusal:
        return False
    return trader is not None
