"""All that goes with some underlyings when they move to another partition. It is journaled, by field name."""

from msgspec import Struct

from venue.engine.terms.contract_day import Day, Phase
from venue.engine.terms.ledger import Ledger
from venue.engine.terms.saved_order import SavedOrder
from venue.market.contracts import Contract


class Parcel(Struct, frozen=True):
    underlyings: list[str]
    listings: list[tuple[Contract, Day, Phase]]
    orders: list[SavedOrder]  # in the order of their priority
    ledger: Ledger  # only the entries that concern these underlyings, and the day that was about to begin
    last_order_id: int
