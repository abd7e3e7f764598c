"""S1, S2, S5 and S6: defining a strategy, and announcing it."""

from math import gcd
from typing import Final

from venue.engine.books import indications, phases
from venue.engine.controls import gate, validation
from venue.engine.state import Listing, State
from venue.engine.strategies import links, types
from venue.engine.strategies.types import Legs, Shape
from venue.engine.terms.commands import DefineStrategy, StrategyLeg
from venue.engine.terms.contract_day import CONTINUOUS, Day, Phase
from venue.engine.terms.events import Notice, StrategyDefined
from venue.engine.terms.refusal import Refusal
from venue.market.contracts import Contract, Hedge, Strategy
from venue.market.model import FUTURE_FAMILIES, OPTION_FAMILIES, Family
from venue.market.units import ONE, decimal

MAX_STRATEGIES: Final = 10_000
_HUNDREDTH: Final = ONE // 100
_MAX_HEDGE_DELTA: Final = 3
_HEDGE_TOLERANCE: Final = ONE // 50


def define(state: State, command: DefineStrategy) -> None:
    trader = state.traders[command.trader]
    gate.check_trader(state, gate.LEG, trader)
    code, shape, legs, hedge = _recognise(state, command.type, command.legs)
    _check_hours(state, legs, hedge, command.prearranged)
    owner = trader.member if command.prearranged else ""
    listing = _existing(state, legs, hedge, owner)
    if listing is None:
        if len(state.strategies) >= MAX_STRATEGIES:
            raise Refusal("TooMany", f"{MAX_STRATEGIES} strategies were created today")
        listing = _list(state, code, shape, legs, hedge, owner)
        if doubt := "" if owner else _doubt(state, listing, command.price):
            state.ledger.unapproved[listing.symbol] = (trader.member, doubt)
            state.events.append(Notice(f"ApprovalNeeded: {listing.symbol}, {listing.description()}: {doubt}"))
    waiting = state.ledger.unapproved.get(listing.symbol)
    state.events.append(StrategyDefined(listing.symbol, waiting[1] if waiting else ""))
    if not owner and not waiting:
        _announce(state, listing, command.quantity, command.price)


def find(state: State, legs: tuple[StrategyLeg, ...]) -> Listing:
    """The open book that has these legs."""
    _, _, arranged, hedge = _recognise(state, "", legs)
    listing = _existing(state, arranged, hedge, "")
    if listing is None:
        raise Refusal("UnknownSymbol", "no strategy has these legs today; create it with a SecurityDefinitionRequest")
    return listing


def decide(state: State, symbol: str, approved: bool) -> None:
    member, _ = state.ledger.unapproved.pop(symbol)
    listing = state.listings[symbol]
    state.events.append(
        Notice(f"{'Approved' if approved else 'NotApproved'}: {symbol}, {listing.description()}", (member,))
    )
    if approved:
        _announce(state, listing, 0, None)
    else:
        listing.day.is_withdrawn = True


def _check_hours(state: State, legs: Legs, hedge: Hedge | None, is_prearranged: bool) -> None:
    parts = [leg for leg, _ in legs]
    if hedge is not None and not (hedge.is_shares or state.is_first_edition):
        parts.append(state.listings[hedge.symbol])
    for part in parts:
        if is_prearranged and not state.is_first_edition:
            gate.check_hours(state, gate.PREARRANGED, part)
        elif part.phase is not CONTINUOUS:
            raise Refusal("Phase", f"{part.symbol} is {part.phase.value}, and strategies need continuous trading")


def _announce(state: State, listing: Listing, quantity: int, price: int | None) -> None:
    indications.publish(state, listing, 0, quantity, price, f"Strategy: {listing.description()}")
    if listing.phase is Phase.CLOSED:
        phases.set_phase(state, listing, CONTINUOUS)


def _recognise(state: State, code: str, given: tuple[StrategyLeg, ...]) -> tuple[str, Shape, Legs, Hedge | None]:
    code = code.replace(" ", "").upper()
    if code and code not in types.TYPES:
        raise Refusal("BadStrategy", f"{code} is none of {', '.join(types.TYPES)}")
    hedges = [leg for leg in given if leg.price is not None]
    legs = [(_leg_listing(state, leg), leg.ratio // ONE) for leg in given if leg.price is None]
    if len(hedges) > 1 or not legs or len({leg.product.code for leg, _ in legs}) > 1:
        raise Refusal(
            "BadStrategy", "a strategy has legs of one product, and at most one hedge, which alone has a price"
        )
    variant = "" if not hedges else "+U" if hedges[0].ratio > 0 else "-U"
    for candidate in [code] if code else types.TYPES:
        shape, wanted = types.TYPES[candidate]
        if wanted == variant and (arranged := types.arrange(shape, legs)) is not None:
            return candidate, shape, arranged, _hedge(state, arranged[0][0], hedges[0]) if hedges else None
    raise Refusal(
        "BadStrategy", f"the legs do not fit: {types.explain(code)}" if code else "the legs fit none of the 30 types"
    )


def _leg_listing(state: State, leg: StrategyLeg) -> Listing:
    listing = state.listing(leg.symbol)
    product, expiry = listing.product, listing.contract.expiry
    siblings = [other.family for other in state.market.products.values() if other.underlying == product.underlying]
    if (
        listing.legs
        or product.family not in (*OPTION_FAMILIES, *FUTURE_FAMILIES)
        or not set(siblings) & set(OPTION_FAMILIES)
    ):
        raise Refusal("BadStrategy", f"{leg.symbol} is not an option or a future on an underlying with options")
    if expiry is not None and expiry.weekly:
        raise Refusal("BadStrategy", f"{leg.symbol} is a weekly option")
    if leg.ratio % ONE:
        raise Refusal("BadStrategy", f"the ratio of {leg.symbol} is not whole; a hedge needs its price")
    return listing


def _hedge(state: State, first: Listing, leg: StrategyLeg) -> Hedge:
    product, price = first.product, leg.price or 0
    if product.family is Family.INDEX_OPTION:
        future = state.listing(leg.symbol)
        if future.product.code != product.hedge or future.legs:
            raise Refusal(
                "BadStrategy", f"{product.code} is hedged with {product.hedge or 'no'} futures, not {leg.symbol}"
            )
        validation.check_tick(future, price)
        step, full = _HUNDREDTH, product.multiplier * ONE // future.product.multiplier
    elif product.family in (Family.STOCK_OPTION, Family.STOCK_FUTURE) and leg.symbol == product.underlying:
        step, full = ONE, product.multiplier
    else:
        raise Refusal("BadStrategy", f"{leg.symbol} is not the hedge for {product.code}")
    if leg.ratio % step or not 0 < abs(leg.ratio) <= _MAX_HEDGE_DELTA * full or price <= 0:
        bounds = f"a multiple of {decimal(step)} up to {decimal(_MAX_HEDGE_DELTA * full)}"
        raise Refusal("BadStrategy", f"the hedge for one unit must be {bounds}, at a price above zero")
    return Hedge(leg.symbol, leg.ratio, price, is_shares=step == ONE)


def _existing(state: State, legs: Legs, hedge: Hedge | None, owner: str) -> Listing | None:
    for listing in state.strategies:
        strategy = listing.contract.strategy
        is_same = strategy is not None and (listing.legs, strategy.hedge, strategy.prearranged_by) == (
            legs,
            hedge,
            owner,
        )
        if is_same and not listing.day.is_withdrawn:
            return listing
    return None


def _list(state: State, code: str, shape: Shape, legs: Legs, hedge: Hedge | None, owner: str) -> Listing:
    units = 0 if hedge is None else hedge.per_unit // (ONE if hedge.is_shares else _HUNDREDTH)
    description = types.describe(shape, legs, units, hedge.price if hedge else 0)
    strategy = Strategy(code, description, hedge, ONE // gcd(hedge.per_unit, ONE) if hedge else 1, owner)
    first = legs[0][0]
    symbol = f"E{first.product.underlying}-{state.next_name()}"
    ratios = tuple([(leg.symbol, ratio) for leg, ratio in legs])
    contract = Contract(symbol, first.product.code, first.contract.expiry, legs=ratios, strategy=strategy)
    listing = state.add_listing(contract, Day(sum(leg.day.previous_close * ratio for leg, ratio in legs)))
    listing.legs = legs
    links.link(state, listing)
    state.strategies.append(listing)
    return listing


def _doubt(state: State, listing: Listing, price: int | None) -> str:
    """S2: what the supervisor must look at first, if anything."""
    theoretical, product = listing.pricing.fair_price(), listing.product
    distance = max(product.price_filter.around(theoretical), product.price_filter_minimum)
    if price is not None and abs(price - theoretical) > distance:
        return f"its price, {decimal(price)}, is over {decimal(distance)} from the theoretical {decimal(theoretical)}"
    return hedge_doubt(state, listing)


def hedge_doubt(state: State, listing: Listing) -> str:
    if (hedge := listing.hedge) is not None:
        level = (
            state.inputs(hedge.symbol).price if hedge.is_shares else state.listings[hedge.symbol].pricing.fair_price()
        )
        if abs(hedge.price - level) * ONE > level * _HEDGE_TOLERANCE:
            return f"its hedge at {decimal(hedge.price)} is over 2% from {decimal(level)}"
    return ""
