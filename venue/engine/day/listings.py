"""Lists each day's contracts, and ties related ones together."""

from venue.engine.books import implied
from venue.engine.controls import gate, limits
from venue.engine.day import directory, table
from venue.engine.state import Listing, State
from venue.engine.state.implied import ImpliedLinks
from venue.engine.strategies import links
from venue.engine.terms.contract_day import Day, Phase
from venue.market import contracts
from venue.market.contracts import Contract
from venue.market.model import (
    CARRY_FAMILIES,
    FRONT_MONTH_FAMILIES,
    FUTURE_FAMILIES,
    XROLLING_FAMILIES,
    Family,
    Product,
    Strikes,
)


def list_by_rule(state: State) -> None:
    """Add what is missing today, from the table or by each product's rule. Nothing is delisted before its expiry."""
    followed = [(one, one.pricing.future) for one in state.listings.values() if one.day.level_at_previous_close]
    named, from_table = table.named_products(state.market), table.missing(state)
    by_rule = [one for one in state.market.products.values() if one.code not in named and state.holds(one.underlying)]
    for contract, close in from_table:
        if not contract.legs:
            state.add_listing(contract, table.first_day(state, contract, close))
    for product in by_rule:
        if product.family in FUTURE_FAMILIES:
            _list_futures(state, product)
        elif product.family in XROLLING_FAMILIES and product.code not in state.listings:
            state.add_listing(Contract(product.code, product.code), Day(_first_close(state, product)))
    link(state)
    for contract, close in from_table:
        if contract.legs and all(symbol in state.listings for symbol, _ in contract.legs):
            _list_time_spread(state, contract, close)
    for product in by_rule:
        if product.family is Family.TIME_SPREAD:
            _list_time_spreads(state, product)
        elif product.strikes is not None:
            _list_options(state, product, product.strikes)
    link(state)
    for contract, close in from_table:
        if close is not None and not contract.legs:
            table.note_level(state.listings[contract.symbol])
    for option, future in followed:
        if option.pricing.future is not future:  # else the gap between the two would pass for a move
            table.note_level(option)
    state.ledger.unpriced = [code for code in state.market.underlyings if state.holds(code)]


def link(state: State) -> None:
    state.by_product = {code: [] for code in state.market.products}
    state.strategies = [listing for listing in state.listings.values() if listing.contract.strategy]
    for listing in state.listings.values():
        listing.legs = [(state.listings[symbol], ratio) for symbol, ratio in listing.contract.legs]
    for listing in sorted([one for one in state.listings.values() if not one.contract.strategy], key=_place_in_product):
        state.by_product[listing.product.code].append(listing)
        listing.pricing.front = listing.pricing.front_spread = None
        listing.pricing.spot = state.inputs(listing.product.underlying).price
        listing.implied = ImpliedLinks()
    state.listings = {one.symbol: one for chain in (*state.by_product.values(), state.strategies) for one in chain}
    state.by_isin = {one.isin: code for code, one in state.market.underlyings.items() if one.isin}
    state.by_isin |= {one.contract.isin: symbol for symbol, one in state.listings.items() if one.contract.isin}
    for product in state.market.products.values():
        chain = state.by_product[product.code]
        if product.family in FRONT_MONTH_FAMILIES:
            for later in chain[1:]:
                later.pricing.front = chain[0].pricing
        if product.family is Family.INDEX_FUTURE:
            # A9: only the first two expiries start a volatility auction.
            for index, future in enumerate(chain):
                future.volatility.is_enforced = index < 2
        for option in chain if product.family is Family.INDEX_OPTION else []:
            futures = state.by_product[product.future]
            later_futures = [future for future in futures if future.last_trading_day() >= option.last_trading_day()]
            option.pricing.future = next((future.pricing for future in later_futures + futures[-1:]), None)
        if product.strikes is not None:
            _link_strikes(chain)
        for spread in chain if product.family is Family.TIME_SPREAD else []:
            (near, _), (far, sign) = spread.legs
            if near is state.by_product[product.future][0]:
                far.pricing.front_spread = spread.pricing, sign
            if product.implied:
                implied.connect(spread, gate.IMPLIED.fluctuation_limit and not state.is_first_edition)
    for strategy in state.strategies:
        links.link(state, strategy)
    limits.set_fluctuation_limits(state)
    directory.index(state)


def _place_in_product(listing: Listing) -> tuple[int, int]:
    """The sort is stable, so this keeps calls before puts and time spreads in the order of their listing."""
    return listing.last_trading_day().toordinal(), listing.contract.strike


def _link_strikes(options: list[Listing]) -> None:
    series: dict[tuple[object, str], list[Listing]] = {}
    for option in options:
        series.setdefault((option.contract.expiry, option.contract.right), []).append(option)
    for strikes in series.values():
        for index, option in enumerate(strikes):
            option.surveillance.nearby = strikes[max(index - 2, 0) : index + 3]


def _list_time_spreads(state: State, product: Product) -> None:
    futures = [listing.contract for listing in state.by_product[product.future]]
    for contract in contracts.time_spreads(product, futures):
        if contract.symbol not in state.listings:
            _list_time_spread(state, contract, None)


def _list_time_spread(state: State, contract: Contract, close: int | None) -> None:
    of_legs = sum(state.listings[symbol].day.previous_close * ratio for symbol, ratio in contract.legs)
    spread = state.add_listing(contract, Day(of_legs if close is None else close))
    if any(state.listings[symbol].phase is Phase.HALTED for symbol, _ in contract.legs):
        spread.phase = Phase.HALTED


def _list_options(state: State, product: Product, strikes: Strikes) -> None:
    """Strikes are added around each new close, and stay until they expire."""
    futures = state.by_product[product.future] if product.family is Family.INDEX_OPTION else []
    close = futures[0].day.previous_close if futures else state.inputs(product.underlying).price
    for expiry in contracts.expiries(state.market, product, state.ledger.day):
        for contract in contracts.options(product, strikes, expiry, close, state.market.like_meff):
            if contract.symbol not in state.listings:
                state.add_listing(contract, Day(0, awaits_first_close=True))


def _list_futures(state: State, product: Product) -> None:
    close = _first_close(state, product) - product.close_step
    for expiry in contracts.expiries(state.market, product, state.ledger.day):
        contract = contracts.future(product, expiry, state.market.like_meff)
        if contract.symbol not in state.listings:
            state.add_listing(contract, Day(close + product.close_step, product.family in CARRY_FAMILIES))
        close = state.listings[contract.symbol].day.previous_close


def _first_close(state: State, product: Product) -> int:
    """Where a product starts, or where its last contract left off."""
    expired = state.by_product.get(product.code)
    if expired:
        return expired[0].day.previous_close
    return state.market.underlyings[product.underlying].price if product.first_close is None else product.first_close
