"""A contract's terms as FIX fields."""

from venue.engine.state import Listing
from venue.fix import tag
from venue.fix.wire import Field, join
from venue.gateway.peers import Peer
from venue.market.model import Style
from venue.market.units import ONE, decimal


def security_type(listing: Listing) -> str:
    return "MLEG" if listing.legs else "OPT" if listing.contract.right else "FUT"


def identify(listing: Listing) -> str:
    """Enough to know a strategy that one has not seen before."""
    strategy = listing.contract.strategy
    return join(
        [
            (tag.Symbol, listing.symbol),
            (tag.SecuritySubType, strategy and strategy.type),
            (tag.SecurityDesc, strategy and strategy.description),
        ]
    )


def legs(listing: Listing) -> str:
    """A hedge is the last leg. Its price is in the description, since FIX has no field for it here."""
    parts = [(leg.symbol, ratio * ONE) for leg, ratio in listing.legs]
    parts += [(listing.hedge.symbol, listing.hedge.per_unit)] if listing.hedge else []
    entries = [
        join([(tag.LegSymbol, symbol), (tag.LegRatioQty, decimal(abs(ratio))), (tag.LegSide, 1 if ratio > 0 else 2)])
        for symbol, ratio in parts
    ]
    return f"555={len(entries)}\x01{''.join(entries)}" if entries else ""


def describe(peer: Peer, listing: Listing) -> str:
    """In the order of a SecurityList entry."""
    contract, product, expiry = listing.contract, listing.product, listing.contract.expiry
    tick, kind = decimal(listing.tick), contract.strategy.type if contract.strategy else product.code
    fields: list[Field] = [
        (tag.Symbol, listing.symbol),
        (tag.SecurityType, security_type(listing)),
        (tag.SecuritySubType, kind),
    ]
    if expiry is not None:
        fields += [
            (tag.MaturityMonthYear, f"{expiry.date:%Y%m}{expiry.code[:-2].lower()}"),
            (tag.MaturityDate, f"{expiry.date:%Y%m%d}"),
        ]
    if contract.right:
        fields += [(tag.PutOrCall, int(contract.right == "C")), (tag.StrikePrice, decimal(contract.strike))]
    fields.append((tag.ContractMultiplier, decimal(product.multiplier)))
    if peer.takes_later_tags():
        fields += [
            (tag.MinPriceIncrement, tick),
            (tag.ExerciseStyle, int(product.style is Style.AMERICAN) if contract.right else None),
        ]
    fields += [
        (tag.SecurityDesc, listing.description()),
        (tag.NoUnderlyings, 1),
        (tag.UnderlyingSymbol, product.underlying),
        (tag.Currency, product.currency),
    ]
    # FIX 4.4 has no field for the tick.
    lot = f", lot {listing.lot}" if listing.lot > 1 else ""
    return f"{join(fields)}{legs(listing)}58=tick {tick}{lot}\x01"
