"""P6: the Intraday Future Trading Limit on an HFT member's position, in Mini IBEX units."""

from venue.engine.books.exposures import adjust, exposure_of
from venue.engine.state import Listing, Order, State, Trader
from venue.engine.state.iftl import Exposure
from venue.engine.terms.order import BUY, Terms
from venue.engine.terms.refusal import Refusal
from venue.market.units import ONE, decimal


def check(trader: Trader, listing: Listing, terms: Terms, leaves: int, replaced: Order | None) -> None:
    """Only an order that takes its own side above the limit is refused, so a member can always reduce."""
    exposure = exposure_of(trader, terms.account)
    if exposure is None:
        return
    is_same = replaced is not None and exposure_of(trader, replaced.terms.account) is exposure
    added = (leaves - (replaced.leaves if replaced is not None and is_same else 0)) * listing.iftl.units
    side = terms.side * listing.iftl.side
    total = exposure.position * side + exposure.live[side] + added
    if added > 0 and total > exposure.limit:
        words = f"{'long' if side == BUY else 'short'} {decimal(total)} Mini units, live orders included,"
        raise Refusal("Iftl", f"{words} is above {decimal(exposure.limit)}, the clearer's limit for {exposure.name}")


def recount(state: State) -> None:
    """The counters follow from the limits, today's trades and the live orders, so snapshots do not hold them."""
    by_member = {code: _exposures(state, code) for code in state.market.members}
    for trader in state.traders.values():
        trader.exposures = by_member[trader.member]
        for order in trader.live.values() if trader.exposures else ():
            adjust(order, order.leaves, 0)
    for listing in state.listings.values():
        for (name, account), bought in listing.traded.in_book.items():
            if name in state.traders and (exposure := exposure_of(state.traders[name], account)) is not None:
                exposure.position += bought * listing.iftl.side * listing.iftl.units


def _exposures(state: State, member: str) -> dict[str, Exposure]:
    limits = {"": state.market.members[member].iftl or 0} | state.ledger.iftl_limits.get(member, {})
    exposures = {
        account: Exposure(f"{member} account {account}" if account else member, limit * ONE)
        for account, limit in limits.items()
        if limit
    }
    for account, start in state.ledger.iftl_starts.get(member, {}).items():
        if exposure := exposures.get(account) or exposures.get(""):
            exposure.position += start
    return exposures
