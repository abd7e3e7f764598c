"""The filters of circular C-EX-DF-03/2023, sections 1 to 3."""

from venue.engine.books.sizes import notional
from venue.engine.state import Listing
from venue.engine.state.filters import Filters
from venue.engine.terms.order import BUY, SIDE_NAMES, signed
from venue.engine.terms.refusal import Refusal
from venue.market.units import decimal


def market_order_limit(filters: Filters, listing: Listing, side: int) -> int:
    """B5: the furthest price on the tick that the trader's filters allow."""
    base, tick = listing.base_price(), listing.tick
    reach = base * side + price_distance(filters, base)[0]
    if (band := listing.fluctuation.band()) is not None:
        reach = min(reach, band[1] if side == BUY else -band[0])
    limit = reach // tick * tick * side
    return limit if listing.is_net else max(limit, tick)


def price_distance(filters: Filters, base: int) -> tuple[int, str]:
    """How far from the base an order may go, and whose filter says so."""
    distance, owner = max(filters.price.around(base), filters.price_minimum), "the market's"
    for own, own_owner in filters.own_prices:
        if own.around(base) < distance:
            distance, owner = own.around(base), own_owner
    return distance, owner


def check_price(filters: Filters, side: int, price: int, base: int) -> None:
    """F2, "Filtro de Precio"."""
    excess = signed(price - base, side)
    if excess > 0:
        distance, owner = price_distance(filters, base)
        if excess > distance:
            raise Refusal(
                "PriceFilter",
                f"{SIDE_NAMES[side]} at {decimal(price)} is {'above' if side == BUY else 'below'}"
                f" {decimal(base + distance * side)}, {owner} limit of {decimal(distance)} from {decimal(base)}",
            )


def check_fluctuation(listing: Listing, price: int) -> None:
    """F3, "Límite de Fluctuación"."""
    if not listing.fluctuation.allows(price):
        band = " to ".join([decimal(limit) for limit in listing.fluctuation.band() or ()])
        raise Refusal(
            "FluctuationLimit",
            f"{decimal(price)} is outside {band}, the market's limit of {listing.fluctuation.width}"
            f" from the previous close of {listing.symbol}",
        )


def check_volume(filters: Filters, listing: Listing, quantity: int) -> None:
    """F5, "Filtro de Volumen"."""
    if not listing.is_ordinary:
        quantity *= max([abs(ratio) for _, ratio in listing.legs])
    if quantity > filters.volume:
        words = f"{quantity} is above {filters.volume}, {filters.volume_owner} limit for {listing.product.code}"
        raise Refusal("VolumeFilter", words)


def check_notional(filters: Filters, listing: Listing, quantity: int, price: int) -> None:
    """F4, "Filtro valor máximo de la orden"."""
    if listing.is_ordinary and (listing.strike or abs(price)) <= filters.safe_value // quantity:
        return
    value = notional(listing, quantity, price)
    if value > filters.notional:
        words = f"{decimal(value)} is above {decimal(filters.notional)}, {filters.notional_owner} limit"
        raise Refusal("NotionalFilter", f"a notional of {words} for {listing.product.code}")
