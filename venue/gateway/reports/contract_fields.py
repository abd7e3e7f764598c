"""A contract's terms as FIX fields."""

from venue.engine.state import Listing
from venue.fix.writing import fields, group
from venue.gateway.peers import Peer
from venue.market.classification import cfi_of, mic_of
from venue.market.contracts import Expiry
from venue.market.model import Market, Style
from venue.market.units import ONE, decimal


def security_type(listing: Listing) -> str:
    return "MLEG" if listing.legs else "OPT" if listing.contract.right else "FUT"


def maturity(expiry: Expiry) -> str:
    """MaturityMonthYear(200). A holiday can move a month's first weekly expiry into the month before."""
    return f"{expiry.month:%Y%m}{expiry.code[:-2].lower()}"


def identify(listing: Listing) -> str:
    """Enough to know a strategy that one has not seen before."""
    strategy = listing.contract.strategy
    return fields(
        Symbol=listing.symbol,
        SecuritySubType=strategy and strategy.type,
        SecurityDesc=strategy and strategy.description,
    )


def standard_codes(listing: Listing) -> str:
    """The ISIN and the CFI, each if it is known."""
    isin = listing.contract.isin
    return fields(SecurityID=isin, SecurityIDSource=isin and "4", CFICode=cfi_of(listing.product, listing.contract))


def leg_ratios(listing: Listing) -> dict[str, int]:
    """By symbol, in millionths, negative if sold. A hedge is the last leg."""
    ratios = {leg.symbol: ratio * ONE for leg, ratio in listing.legs}
    return ratios | {listing.hedge.symbol: listing.hedge.per_unit} if listing.hedge else ratios


def legs(listing: Listing) -> str:
    """A hedge's price is in the description, since FIX has no field for it here."""
    entries = [
        fields(LegSymbol=symbol, LegRatioQty=decimal(abs(ratio)), LegSide=1 if ratio > 0 else 2)
        for symbol, ratio in leg_ratios(listing).items()
    ]
    return group("NoLegs", entries) if entries else ""


def describe(market: Market, peer: Peer, listing: Listing, partition: str = "") -> str:
    """In the order of a SecurityList entry."""
    contract, product, expiry = listing.contract, listing.product, listing.contract.expiry
    tick, is_option, later_tags = decimal(listing.tick), bool(contract.right), peer.takes_later_tags()
    names = fields(Symbol=listing.symbol) + standard_codes(listing)
    terms = fields(
        SecurityType=security_type(listing),
        SecuritySubType=contract.strategy.type if contract.strategy else product.code,
        MaturityMonthYear=expiry and maturity(expiry),
        MaturityDate=expiry and f"{expiry.date:%Y%m%d}",
        PutOrCall=int(contract.right == "C") if is_option else None,
        StrikePrice=decimal(contract.strike) if is_option else None,
        ContractMultiplier=decimal(product.multiplier),
        MinPriceIncrement=tick if later_tags else None,
        ExerciseStyle=int(product.style is Style.AMERICAN) if is_option and later_tags else None,
        SecurityExchange=mic_of(market, product),
        SecurityDesc=listing.description(),
        NoUnderlyings=1,
        UnderlyingSymbol=product.underlying,
        Currency=product.currency,
    )
    # FIX 4.4 has no field for the tick.
    lot = f", lot {listing.lot}" if listing.lot > 1 else ""
    return names + terms + legs(listing) + fields(Text=f"tick {tick}{lot}{partition and f', partition {partition}'}")
