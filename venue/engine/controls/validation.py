"""Whether a quantity or a price is one that the contract can have."""

from venue.engine.state import Listing
from venue.engine.terms.refusal import Refusal
from venue.market.units import MAX_PRICE, decimal


def check_quantity(listing: Listing, quantity: int) -> None:
    if quantity <= 0:
        raise Refusal("BadQuantity", f"{quantity} is not a positive whole number")
    if quantity % listing.lot:
        raise Refusal("BadQuantity", f"{quantity} is not a multiple of the lot, {listing.lot}")


def check_tick(listing: Listing, price: int, finer: int | None = None) -> None:
    tick = finer or listing.tick
    if price % tick:
        raise Refusal("BadPrice", f"{decimal(price)} is not a multiple of the tick, {decimal(tick)}")


def check_price_range(listing: Listing, price: int) -> None:
    if price <= 0 and not listing.is_net:
        raise Refusal("BadPrice", f"{decimal(price)} is not above zero")
    check_price_size(price)


def check_price_size(price: int) -> None:
    if abs(price) > MAX_PRICE:
        raise Refusal("BadPrice", f"{decimal(price)} is beyond {decimal(MAX_PRICE)}, the most for any price")
