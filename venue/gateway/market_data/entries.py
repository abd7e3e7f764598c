"""The entries of market data messages."""

from typing import Final

from venue.engine.books.depth import Depth, public_book
from venue.engine.state import Listing
from venue.engine.terms.trade import Trade
from venue.engine.trading.trades import public_flags
from venue.fix.wire import timestamp
from venue.fix.writing import fields, template
from venue.gateway import codes
from venue.gateway.logon_state import Subscription
from venue.market.units import decimal

MAX_LEVELS: Final = 1000
ENTRY_TYPES: Final = "01245678BC"
TRADE: Final = "2"
_DEFERRAL_REASONS: Final = {"LRGS": 6, "SIZE": 8}
_NEW: Final = "0"
_CHANGE: Final = "1"
_DELETE: Final = "2"

_PRICE: Final = template("MDEntryPx")
_SIZE: Final = template("MDEntrySize")
_LEVEL: Final = template("MDEntryPx MDEntrySize NumberOfOrders")
_ENTRY: Final = template("MDEntryType *")
_UPDATE: Final = template("MDUpdateAction MDEntryType Symbol *")
_TRADE_UPDATE: Final = template(
    "MDUpdateAction=0 MDEntryType=2 MDEntryID * Symbol MDEntryPx Currency MDEntrySize MDEntryDate MDEntryTime * Text"
)


class MarketImage:
    """All that one kind of subscriber sees of a contract, but for its trades."""

    def __init__(self, listing: Listing, subscription: Subscription) -> None:
        types = subscription.entry_types
        bids, offers = (
            public_book(listing, subscription.depth or MAX_LEVELS) if "0" in types or "1" in types else ({}, {})
        )
        self.sides: dict[str, Depth] = {kind: side for kind, side in (("0", bids), ("1", offers)) if kind in types}
        day = listing.day
        prices = (("4", day.open), ("5", day.close), ("6", day.previous_close), ("7", day.high), ("8", day.low))
        self.figures = {kind: _PRICE % decimal(price) for kind, price in prices if kind in types and price is not None}
        self.figures |= {
            kind: _SIZE % size for kind, size in (("B", day.volume), ("C", day.open_interest)) if kind in types
        }


def whole(image: MarketImage, trades: list[str]) -> list[str]:
    levels = [
        _ENTRY % (kind, _level(price, *level)) for kind, side in image.sides.items() for price, level in side.items()
    ]
    return levels + trades + [_ENTRY % (kind, figure) for kind, figure in image.figures.items()]


def changes(symbol: str, before: MarketImage, after: MarketImage) -> list[str]:
    """Deletions come first, so a subscriber's book is never crossed or too deep on the way."""
    gone: list[tuple[str, str, str]] = []
    current: list[tuple[str, str, str]] = []
    for kind, side in after.sides.items():
        old = before.sides[kind]
        if old != side:
            gone += [(_DELETE, kind, _PRICE % decimal(price)) for price in old if price not in side]
            for price, level in side.items():
                if old.get(price) != level:
                    current.append((_CHANGE if price in old else _NEW, kind, _level(price, *level)))
    gone += [(_DELETE, kind, "") for kind in before.figures if kind not in after.figures]
    for kind, figure in after.figures.items():
        if before.figures.get(kind) != figure:
            current.append((_CHANGE if kind in before.figures else _NEW, kind, figure))
    return [_UPDATE % (action, kind, symbol, rest) for action, kind, rest in gone + current]


def trade_update(listing: Listing, trade: Trade, later_tags: bool) -> str:
    flags, later = public_flags(trade, bool(listing.legs)), ""
    if later_tags:
        later = fields(TrdType=int(trade.type in codes.BLOCK_TRADE_TYPES))
        for flag in _DEFERRAL_REASONS.keys() & flags:
            later += fields(
                NoTrdRegPublications=1, TrdRegPublicationType=1, TrdRegPublicationReason=_DEFERRAL_REASONS[flag]
            )
        later += fields(TradeID=trade.id)
    corrected = fields(MDEntryRefID=trade.corrects) if trade.corrects else ""
    day, _, time = timestamp(trade.time, 6 if later_tags else 3).partition("-")
    terms = trade.symbol, decimal(trade.price), listing.product.currency, trade.quantity
    return _TRADE_UPDATE % (trade.id, corrected, *terms, day, time, later, " ".join([trade.type.value, *flags]))


def trade_entry(listing: Listing, trade: Trade, later_tags: bool) -> str:
    """A snapshot has no MDEntryID before FIX 5.0, and never an MDEntryRefID, so its Text has the numbers too."""
    day, _, time = timestamp(trade.time).partition("-")
    kind = " ".join([trade.type.value, *public_flags(trade, bool(listing.legs))])
    return fields(
        MDEntryType=TRADE,
        MDEntryID=trade.id if later_tags else None,
        MDEntryPx=decimal(trade.price),
        MDEntrySize=trade.quantity,
        MDEntryDate=day,
        MDEntryTime=time,
        Text=f"{kind} trade {trade.id}{f' corrects {trade.corrects}' if trade.corrects else ''}",
    )


def _level(price: int, volume: int, count: int) -> str:
    return _LEVEL % (decimal(price), volume, count)
