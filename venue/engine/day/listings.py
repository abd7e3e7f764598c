"""Lists each day's contracts by rule, and ties related ones together."""

from venue.engine.controls import limits
from venue.engine.records import Day, Phase
from venue.engine.state import Listing, State
from venue.engine.terms import BUY, SELL
from venue.engine.trading import implied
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
from venue.market.units import ONE


def list_by_rule(state: State) -> None:
    """Add what is missing today. Nothing is delisted before its expiry."""
    for product in state.market.products.values():
        if product.family in FUTURE_FAMILIES:
            _list_futures(state, product)
        elif product.family in XROLLING_FAMILIES and product.code not in state.listings:
            add(state, Contract(product.code, product.code), Day(_first_close(state, product)))
    link(state)
    for product in state.market.products.values():
        if product.family is Family.TIME_SPREAD:
            _list_time_spreads(state, product)
        elif product.strikes is not None:
            _list_options(state, product, product.strikes)
    link(state)
    state.ledger.unpriced = list(state.market.underlyings)


def add(state: State, contract: Contract, day: Day) -> Listing:
    listing = state.listings[contract.symbol] = Listing(contract, state.market.products[contract.product], day)
    return listing


def link(state: State) -> None:
    state.by_product = {code: [] for code in state.market.products}
    state.strategies = [listing for listing in state.listings.values() if listing.contract.strategy]
    for listing in state.listings.values():
        listing.legs = [(state.listings[symbol], ratio) for symbol, ratio in listing.contract.legs]
    for listing in sorted([one for one in state.listings.values() if not one.contract.strategy], key=_place_in_product):
        state.by_product[listing.product.code].append(listing)
        listing.front = listing.front_spread = None
        listing.spot = state.inputs(listing.product.underlying).price
        listing.routes, listing.neighbours = [], []
    state.listings = {one.symbol: one for chain in (*state.by_product.values(), state.strategies) for one in chain}
    for product in state.market.products.values():
        chain = state.by_product[product.code]
        if product.family in FRONT_MONTH_FAMILIES:
            for later in chain[1:]:
                later.front = chain[0]
        if product.family is Family.INDEX_FUTURE:
            # A9: only the first two expiries start a volatility auction.
            for index, future in enumerate(chain):
                future.has_range = index < 2
        for option in chain if product.family is Family.INDEX_OPTION else []:
            futures = state.by_product[product.future]
            later_futures = [future for future in futures if future.last_trading_day() >= option.last_trading_day()]
            option.future = next(iter(later_futures + futures[-1:]), None)
        if product.strikes is not None:
            _link_strikes(chain)
        for spread in chain if product.family is Family.TIME_SPREAD else []:
            (near, _), (far, _) = spread.legs
            if near is state.by_product[product.future][0]:
                far.front_spread = spread
            if product.implied:
                implied.connect(spread, obeys_limits=not state.is_first_edition)
    for strategy in state.strategies:
        link_hedge(state, strategy)
    limits.set_fluctuation_limits(state)


def link_hedge(state: State, strategy: Listing) -> None:
    hedge = strategy.hedge
    if hedge is None or state.is_first_edition:
        return
    strategy.is_valued_at_hedge = True
    if not hedge.is_shares:
        future = strategy.hedge_future = state.listings[hedge.symbol]
        followed = state.by_product[strategy.product.future]
        strategy.like_hedge = next((one for one in followed if one.contract.expiry == future.contract.expiry), future)
        # P6: an order in the strategy counts as its hedge.
        strategy.iftl_units = abs(hedge.per_unit) * future.iftl_units // ONE
        strategy.iftl_side = BUY if hedge.per_unit > 0 else SELL


def _place_in_product(listing: Listing) -> tuple[int, int]:
    """The sort is stable, so this keeps calls before puts and time spreads in the order of their listing."""
    return listing.last_trading_day().toordinal(), listing.contract.strike


def _link_strikes(options: list[Listing]) -> None:
    series: dict[tuple[object, str], list[Listing]] = {}
    for option in options:
        series.setdefault((option.contract.expiry, option.contract.right), []).append(option)
    for strikes in series.values():
        for index, option in enumerate(strikes):
            option.nearby = strikes[max(index - 2, 0) : index + 3]


def _list_time_spreads(state: State, product: Product) -> None:
    futures = [listing.contract for listing in state.by_product[product.future]]
    for contract in contracts.time_spreads(product, futures):
        if contract.symbol not in state.listings:
            close = sum(state.listings[symbol].day.previous_close * ratio for symbol, ratio in contract.legs)
            spread = add(state, contract, Day(close))
            if any(state.listings[symbol].phase is Phase.HALTED for symbol, _ in contract.legs):
                spread.phase = Phase.HALTED


def _list_options(state: State, product: Product, strikes: Strikes) -> None:
    """Strikes are added around each new close, and stay until they expire."""
    is_index = product.family is Family.INDEX_OPTION
    close = (
        state.by_product[product.future][0].day.previous_close if is_index else state.inputs(product.underlying).price
    )
    for expiry in contracts.expiries(state.market, product, state.ledger.day):
        for contract in contracts.options(product, strikes, expiry, close):
            if contract.symbol not in state.listings:
                add(state, contract, Day(0, awaits_first_close=True))


def _list_futures(state: State, product: Product) -> None:
    close = _first_close(state, product) - product.close_step
    for expiry in contracts.expiries(state.market, product, state.ledger.day):
        contract = contracts.future(product, expiry)
        if contract.symbol not in state.listings:
            add(state, contract, Day(close + product.close_step, product.family in CARRY_FAMILIES))
        close = state.listings[contract.symbol].day.previous_close


def _first_close(state: State, product: Product) -> int:
    """Where a product starts, or where its last contract left off."""
    expired = state.by_product.get(product.code)
    if expired:
        return expired[0].day.previous_close
    return state.market.underlyings[product.underlying].price if product.first_close is None else product.first_close
