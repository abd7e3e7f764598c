"""An order as plain data, for snapshots and for the disk."""

from msgspec import Struct

from venue.engine.terms.order import Status, Terms


class SavedOrder(Struct, frozen=True, gc=False, array_like=True):
    id: int
    terms: Terms
    price: int
    leaves: int
    filled: int
    value: int
    status: Status
    priority: int
    base: int
