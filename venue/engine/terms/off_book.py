"""The plain data of requests for quote and prearranged trades. Snapshots store it by field name."""

from datetime import date

from msgspec import Struct

from venue.engine.terms.lifecycles import XROLLING
from venue.engine.terms.order import BUY, Terms


class Request(Struct, frozen=True, omit_defaults=True):
    """An RFQ as it was asked. In `terms`, side 0 means that none was given."""

    id: str
    order_id: int
    terms: Terms
    members: tuple[str, ...]
    is_ranked: bool = False
    closes_position: bool = False
    defers: bool = False


class Response(Struct, omit_defaults=True):
    id: str
    order_id: int
    sides: list[Terms]
    defers: bool = False


class Rfq(Struct):
    request: Request
    state: str
    lapses: int
    responses: dict[str, Response] = {}


class CashExecution(Struct, omit_defaults=True):
    """What a liquidity provider said it did in the cash market, and the xRolling trade that stands for it now."""

    number: str
    price: int
    quantity: int
    in_auction: bool
    trade_id: int
    time: int
    is_reviewed: bool = False  # E8: the decision is final, so reconciliation leaves it alone


class XRollingRfq(Struct, omit_defaults=True):
    request: Request
    state: str
    day: date
    lapses: int
    accepted: dict[str, Response] = {}  # by member
    declined: list[str] = []
    provider: str = ""
    confirmed_at: int = 0
    is_claimed: bool = False
    cash_order: str = ""
    executions: list[CashExecution] = []
    claim_is_open: bool = False  # claimed, and not reconciled since
    asked_at: int = 0
    is_cancel_wanted: bool = False  # by the requester, before it could ask

    def parties(self) -> tuple[tuple[int, Terms], tuple[int, Terms]]:
        """The buyer, then the seller."""
        response = self.accepted[self.provider]
        requester, provider = (self.request.order_id, self.request.terms), (response.order_id, response.sides[0])
        return (requester, provider) if self.request.terms.side == BUY else (provider, requester)

    def filled(self) -> int:
        return sum(execution.quantity for execution in self.executions)

    def figures(self) -> tuple[int, int, int]:
        """What is open, what is filled, and its value."""
        leaves = self.request.terms.quantity - self.filled() if XROLLING.is_open(self.state) else 0
        return leaves, self.filled(), sum(execution.price * execution.quantity for execution in self.executions)


class DealSide(Struct, frozen=True, omit_defaults=True):
    member: str
    terms: Terms | None = None  # once it has reported or confirmed
    cash_broker: str = ""  # as the report named it


class Deal(Struct, frozen=True, omit_defaults=True):
    id: str
    state: str
    reporter: str
    symbol: str
    price: int
    quantity: int
    buy: DealSide
    sell: DealSide
    defers: bool = False
