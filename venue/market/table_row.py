"""One contract of the contracts table, as the journal holds it."""

from datetime import date

from msgspec import Struct


class TableRow(Struct, frozen=True, array_like=True, gc=False):
    symbol: str
    product: str
    expiry: date | None  # None for xRolling
    right: str = ""  # C or P
    strike: int = 0
    close: int | None = None
    isin: str = ""
    last_trading_day: date | None = None  # None: as the product's rule has it
    near: str = ""  # the legs of a time spread
    far: str = ""
