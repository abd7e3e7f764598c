"""The plain data of claims, reviews and reconciliation. Snapshots store it by field name."""

from msgspec import Struct


class Claim(Struct, omit_defaults=True):
    id: str
    order_id: int
    member: str
    by: str
    references: dict[str, int] = {}  # the supervisor's, by symbol


class Review(Struct, omit_defaults=True):
    id: str
    reason: str
    keep_requests: dict[int, list[str]]  # the trades still to be decided, and the members that ask to keep each


class CashRecord(Struct, frozen=True):
    """An order or a trade, as the cash market knows it."""

    number: str
    share: str
    side: int
    price: int
    quantity: int
    time: int
    order: str = ""  # of a trade
