"""A contract's terms as FIX fields."""

from venue.engine.state import Listing
from venue.fix.wire import join
from venue.gateway.peers import Peer
from venue.market.model import Style
from venue.market.units import ONE, decimal


def security_type(listing: Listing) -> str:
    return "MLEG" if listing.legs else "OPT" if listing.contract.right else "FUT"


def identify(listing: Listing) -> str:
    """Enough to know a strategy that one has not seen before."""
    strategy = listing.contract.strategy
    return join([(55, listing.symbol), (762, strategy and strategy.type), (107, strategy and strategy.description)])


def legs(listing: Listing) -> str:
    """A hedge is the last leg. Its price is in the description, since FIX has no field for it here."""
    parts = [(leg.symbol, ratio * ONE) for leg, ratio in listing.legs]
    parts += [(listing.hedge.symbol, listing.hedge.per_unit)] if listing.hedge else []
    entries = [
        join([(600, symbol), (623, decimal(abs(ratio))), (624, 1 if ratio > 0 else 2)]) for symbol, ratio in parts
    ]
    return f"555={len(entries)}\x01{''.join(entries)}" if entries else ""


def describe(peer: Peer, listing: Listing) -> str:
    """In the order of a SecurityList entry."""
    contract, product, expiry = listing.contract, listing.product, listing.contract.expiry
    tick, kind = decimal(listing.tick), contract.strategy.type if contract.strategy else product.code
    fields: list[tuple[int, object]] = [(55, listing.symbol), (167, security_type(listing)), (762, kind)]
    if expiry is not None:
        fields += [(200, f"{expiry.date:%Y%m}{expiry.code[:-2].lower()}"), (541, f"{expiry.date:%Y%m%d}")]
    if contract.right:
        fields += [(201, int(contract.right == "C")), (202, decimal(contract.strike))]
    fields.append((231, decimal(product.multiplier)))
    if peer.takes_later_tags():
        fields += [(969, tick), (1194, int(product.style is Style.AMERICAN) if contract.right else None)]
    fields += [(107, listing.description()), (711, 1), (311, product.underlying), (15, product.currency)]
    # FIX 4.4 has no field for the tick.
    lot = f", lot {listing.lot}" if listing.lot > 1 else ""
    return f"{join(fields)}{legs(listing)}58=tick {tick}{lot}\x01"
