"""F5 and F6: whose limit applies to a trader, among the market's, the clearer's, the member's and its own."""

from collections.abc import Callable
from typing import Any, Final

from venue.engine.state import Listing, State, Trader
from venue.engine.state.filters import Filters, Width
from venue.market.model import ALL_PRODUCTS, Family, Limits, Product
from venue.market.units import ONE
from venue.market.values import Distance, parse_distance, parse_positive, parse_volume

MARKET: Final = "market"
CLEARER: Final = "clearer"
MEMBER: Final = "member"
TRADER: Final = "trader"
NONE: Final = "none"

PARSERS: Final[dict[str, Callable[[str], Any]]] = {
    "price": parse_distance,
    "fluctuation": parse_distance,
    "volume": parse_volume,
    "default-volume": parse_volume,
    "notional": parse_positive,
    "hft": parse_volume,
    "off-book": parse_volume,
}
MEASURES: Final = {
    MARKET: ("price", "fluctuation", "volume", "default-volume", "notional"),
    CLEARER: ("volume", "off-book"),
    MEMBER: ("price", "volume", "notional", "hft"),
    TRADER: ("price", "volume", "notional", "hft"),
}
_PRODUCT_KEYS: Final = {
    "price": "price_filter",
    "fluctuation": "fluctuation_limit",
    "volume": "volume_maximum",
    "default-volume": "volume_default",
    "notional": "notional_maximum",
}


def key(level: str, owner: str, product: str, measure: str) -> str:
    return f"{level} {owner} {product} {measure}"


def value(state: State, level: str, owner: str, product: Product, measure: str) -> Any:
    """One level's limit, or None. A product's own comes before ALL, and a live change before the market file."""
    for code in (product.code, ALL_PRODUCTS):
        changed = state.ledger.limits.get(key(level, owner, code, measure))
        if changed is not None and changed != NONE:
            return PARSERS[measure](changed)
        in_file = None if changed or level == MARKET else _file_limits(state, level, owner).get(code)
        if in_file is not None and (found := getattr(in_file, measure.replace("-", "_"))) is not None:
            return found
    return getattr(product, _PRODUCT_KEYS[measure]) if level == MARKET else None


def filters_in(state: State, trader: Trader, listing: Listing) -> Filters:
    filters = trader.filters.get(listing.code)
    return filters_for(state, trader, listing.product) if filters is None else filters


def filters_for(state: State, trader: Trader, product: Product) -> Filters:
    filters = trader.filters.get(product.code)
    if filters is None:
        filters = trader.filters[product.code] = resolve(state, trader, product)
    return filters


def forget_filters(state: State) -> None:
    state.conditions_version += 1
    for trader in state.traders.values():
        trader.filters.clear()


def fluctuation_limit(state: State, product: Product) -> Distance | None:
    return value(state, MARKET, "", product, "fluctuation") if product.strikes is None else None


def set_fluctuation_limits(state: State) -> None:
    for code, chain in state.by_product.items():
        distance = fluctuation_limit(state, state.market.products[code])
        for listing in chain:
            listing.fluctuation.width = Width(distance) if distance is not None and listing.is_ordinary else None


def has_hft_filter(state: State, product: Product) -> bool:
    """P5: the IBEX 35 and the Mini, whose point is worth a euro or more; not the Micro."""
    return product.family is Family.INDEX_FUTURE and (product.multiplier >= ONE or state.is_first_edition)


def market_price_filter(state: State, product: Product) -> Distance:
    price: Distance = value(state, MARKET, "", product, "price")
    return Distance(2 * price.amount, price.relative) if product.underlying in state.ledger.fast_markets else price


def resolve(state: State, trader: Trader, product: Product) -> Filters:
    owners = {MARKET: "", CLEARER: trader.member, MEMBER: trader.member, TRADER: trader.name}
    names = {
        MARKET: "the market's",
        CLEARER: f"clearer {state.market.members[trader.member].clearer}'s",
        MEMBER: f"member {trader.member}'s",
        TRADER: f"trader {trader.name}'s",
    }

    def set_by(measure: str, *levels: str) -> list[tuple[Any, str]]:
        found = [(value(state, level, owners[level], product, measure), names[level]) for level in levels]
        return [limit for limit in found if limit[0] is not None]

    price = market_price_filter(state, product)
    filters = Filters(Width(price), product.price_filter_minimum)
    filters.own_prices = [(Width(distance), owner) for distance, owner in set_by("price", MEMBER, TRADER)]
    default = (value(state, MARKET, "", product, "default-volume"), "the market's default")
    volumes = set_by("volume", MARKET) + (set_by("volume", CLEARER, MEMBER) or [default]) + set_by("volume", TRADER)
    filters.volume, filters.volume_owner = min(volumes, key=_amount)
    filters.notional, filters.notional_owner = min(set_by("notional", MARKET, MEMBER, TRADER), key=_amount)
    filters.safe_value = filters.notional * ONE // product.multiplier
    if has_hft_filter(state, product):
        filters.hft = min([limit for limit, _ in set_by("hft", MEMBER, TRADER)], default=0)
    return filters


def _amount(limit: tuple[Any, str]) -> int:
    return int(limit[0])


def _file_limits(state: State, level: str, owner: str) -> dict[str, Limits]:
    code, _, trader = owner.partition("/")
    member = state.market.members[code]
    return {CLEARER: member.clearer_limits, MEMBER: member.limits, TRADER: member.trader_limits.get(trader, {})}[level]
