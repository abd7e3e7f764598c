"""The contracts table: a product that it names lists exactly its contracts."""

from msgspec.structs import replace

from venue.engine.day import positions
from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import Day
from venue.engine.terms.refusal import Refusal
from venue.market import contracts
from venue.market.contracts import Contract
from venue.market.model import CARRY_FAMILIES, Market


def named_products(market: Market) -> set[str]:
    return {row.product for row in market.table}


def missing(state: State) -> list[tuple[Contract, int | None]]:
    """Those that are not yet listed and have not expired, each with its close."""
    closes = {row.symbol: row.close for row in state.market.table}
    return [
        (contract, closes[symbol])
        for symbol, contract in contracts.of_table(state.market).items()
        if symbol not in state.listings
        and state.holds(state.market.products[contract.product].underlying)
        and (contract.expiry is None or contract.expiry.last_trading_day >= state.ledger.day)
    ]


def first_day(state: State, contract: Contract, close: int | None) -> Day:
    """Without a close, a theoretical price stands in; or for a future that has none, the nearest expiry's close."""
    product = state.market.products[contract.product]
    if close is not None or product.is_option:
        return Day(close or 0, awaits_first_close=close is None)
    own = contract.expiry.date if contract.expiry else state.ledger.day
    others = [
        (abs(row.expiry - own), row.close)
        for row in state.market.table
        if row.product == product.code and row.expiry and row.close is not None
    ]
    start = state.inputs(product.underlying).price if product.first_close is None else product.first_close
    return Day(min(others)[1] if others else start, awaits_first_close=product.family in CARRY_FAMILIES)


def note_level(listing: Listing) -> None:
    """For a close that the table gives: it was made with the underlying at its own close."""
    future = listing.pricing.future
    listing.day.level_at_previous_close = listing.pricing.spot if future is None else future.day.previous_close


def unwanted(state: State, market: Market) -> set[str]:
    """The symbols that a new table drops or gives other terms, with all that has them as legs."""
    if market.table == state.market.table:
        return set()
    wanted, named = contracts.of_table(market), named_products(market)
    gone = {
        symbol
        for symbol, listing in state.listings.items()
        if not listing.is_strategy
        and (listing.code in named or symbol in wanted)
        and (symbol not in wanted or _terms(wanted[symbol]) != _terms(listing.contract))
    }
    gone |= {
        symbol for symbol, one in state.listings.items() if any(leg.symbol in gone for leg in one.legs_and_hedge())
    }
    for listing in (state.listings[symbol] for symbol in sorted(gone)):
        words = f"the table would delist {listing.symbol} or change its terms"
        if listing.orders():
            raise Refusal("LiveOrders", f"{words}, and it has live orders; cancel them first")
        if listing.traded.in_all or positions.of_contract(state, listing):
            raise Refusal("ListedContracts", f"{words}, and it has open positions or has traded today; keep its row")
    return gone


def take_changes(state: State, earlier: Market) -> None:
    """Of contracts that stay listed. An underlying whose closes are all as before keeps its own, which may be later."""
    before = {row.symbol: row.close for row in earlier.table}
    rows = [(row, state.listings[row.symbol]) for row in state.market.table if row.symbol in state.listings]
    moved = {
        one.product.underlying for row, one in rows if row.close != before.get(row.symbol) and row.close is not None
    }
    given = []
    for row, listing in rows:
        listing.contract = replace(listing.contract, isin=row.isin)
        if row.close is not None and listing.product.underlying in moved:
            listing.day.previous_close, listing.day.awaits_first_close = row.close, False
            given.append(listing)
    symbols = {listing.symbol for listing in given}
    for spread in (one for one in state.listings.values() if one.symbol not in symbols and not one.is_strategy):
        if any(leg.symbol in symbols for leg, _ in spread.legs):
            spread.day.previous_close = sum(leg.day.previous_close * ratio for leg, ratio in spread.legs)
    for listing in given:
        note_level(listing)


def _terms(contract: Contract) -> object:
    expiry = contract.expiry and (contract.expiry.date, contract.expiry.last_trading_day)
    return contract.product, expiry, contract.right, contract.strike, contract.legs
