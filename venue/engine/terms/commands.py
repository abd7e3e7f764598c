"""What the engine can be told. A new order is its Terms."""

from msgspec import Struct

from venue.engine.terms.claims_and_reviews import CashRecord
from venue.engine.terms.contract_day import Theoretical
from venue.engine.terms.order import Identity, Terms
from venue.engine.terms.parcel import Parcel
from venue.market.connections import Connection
from venue.market.model import Underlying


class Command(Struct, frozen=True, gc=False):
    pass


class Cancel(Command, frozen=True):
    trader: str
    client_id: str
    previous_id: str


class Amend(Command, frozen=True):
    terms: Terms
    previous_id: str


class Selection(Struct, frozen=True, gc=False):
    scopes: tuple[str, ...] = ("",)  # symbols, products or underlyings; an empty one is everything
    side: int = 0
    account: str = ""
    client: str = ""


class Disconnect(Command, frozen=True):
    trader: str
    connection: str
    cancels: bool  # what does not say for itself


class MassCancel(Command, frozen=True):
    trader: str
    reason: str
    selection: Selection = Selection()


class MemberWide(Command, frozen=True, kw_only=True):
    is_checked: bool = False
    """By the partition that it was sent to. It then holds even where the member or the trader is not yet known."""


class Kill(MemberWide, frozen=True):
    by: Connection
    member: str
    trader: str = ""


class Reinstate(MemberWide, frozen=True):
    by: Connection
    member: str
    trader: str = ""


class Suspend(Command, frozen=True):
    trader: str
    words: str


class PlaceUnderlyings(Command, frozen=True):
    homes: dict[str, str]  # it holds for those that no partition has yet


class MoveOut(Command, frozen=True):
    underlyings: list[str]
    to: str


class MoveIn(Command, frozen=True):
    origin: str
    parcel: Parcel
    stops: dict[str, str]  # members and traders that were stopped while it was on its way, and why


class SetReference(Command, frozen=True):
    symbol: str
    price: int


class SetFastMarket(Command, frozen=True):
    underlying: str
    on: bool


class SetTheoreticals(Command, frozen=True):
    prices: dict[str, Theoretical] | None  # None if they will come later
    underlying: str = ""  # if these are all of its prices, or the last of them


class StartAuction(Command, frozen=True):
    scope: str


class EndAuction(Command, frozen=True):
    scope: str


class Halt(Command, frozen=True):
    scope: str


class Resume(Command, frozen=True):
    scope: str
    length: int


class SetClosingPrice(Command, frozen=True):
    symbol: str
    price: int


class SetUnderlying(Command, frozen=True):
    code: str
    inputs: Underlying


class Quote(Struct, frozen=True, gc=False):
    symbol: str
    sides: list[Terms]  # the bid first

    def side(self, side: int) -> Terms | None:
        for terms in self.sides:
            if terms.side == side:
                return terms
        return None


class Quotes(Command, frozen=True):
    trader: str
    quote_id: str
    quotes: list[Quote]


class CancelQuotes(Command, frozen=True):
    trader: str
    selection: Selection
    quote_id: str = ""


class Protect(Command, frozen=True):
    trader: str
    client_id: str
    symbol: str
    account: str
    window_s: int
    side: int
    delta: int
    total: int


class SetLimit(MemberWide, frozen=True):
    by: Connection
    level: str
    member: str
    trader: str
    product: str
    measure: str
    value: str


class SetIftl(MemberWide, frozen=True):
    by: Connection
    member: str
    account: str
    limit: int  # 0 for none


class SetIftlStart(MemberWide, frozen=True):
    by: Connection
    member: str
    account: str
    position: int


class StrategyLeg(Struct, frozen=True):
    symbol: str
    ratio: int  # millionths, negative if sold
    price: int | None  # only a hedge has one


class DefineStrategy(Command, frozen=True):
    trader: str
    type: str  # empty to have it recognised from the legs
    legs: tuple[StrategyLeg, ...]
    prearranged: bool
    quantity: int
    price: int | None


class Indicate(Command, frozen=True):
    trader: str
    symbol: str
    quantity: int


class Cross(Command, frozen=True):
    buy: Terms
    sell: Terms


class AskForQuote(Command, frozen=True):
    terms: Terms
    members: tuple[str, ...]  # empty for all
    is_firm: bool | None
    closes_position: bool
    defers: bool


class Respond(Command, frozen=True):
    trader: str
    request_id: str
    quote_id: str
    symbol: str
    sides: list[Terms]
    account: str
    identity: Identity | None
    defers: bool
    route: str = ""
    cancels_on_disconnect: bool | None = None


class AcceptResponse(Command, frozen=True):
    trader: str
    client_id: str
    response_id: str
    symbol: str
    side: int
    quantity: int
    defers: bool
    price: int | None = None
    account: str = ""
    identity: Identity | None = None


class CancelRfq(Command, frozen=True):
    trader: str
    request_id: str
    quote_id: str


class Decline(Command, frozen=True):
    trader: str
    request_id: str


class ReportCashOrder(Command, frozen=True):
    trader: str
    request_id: str
    number: str


class ReportCashExecution(Command, frozen=True):
    trader: str
    request_id: str
    number: str
    price: int
    quantity: int
    in_auction: bool


class DealParty(Struct, frozen=True):
    member: str
    account: str = ""
    identity: Identity | None = None


class ReportDeal(Command, frozen=True):
    trader: str
    client_id: str
    symbol: str
    price: int
    quantity: int
    buy: DealParty
    sell: DealParty
    defers: bool
    route: str = ""


class AnswerDeal(Command, frozen=True):
    trader: str
    client_id: str
    deal_id: str
    action: str  # confirm, decline or withdraw
    price: int | None
    quantity: int
    own_sides: dict[int, DealParty]  # what it says of the buyer, the seller or both
    defers: bool
    route: str = ""


class Decide(Command, frozen=True):
    id: str
    approved: bool
    reason: str = ""


class MakeClaim(Command, frozen=True):
    by: Connection
    order_id: int


class SetClaimReference(Command, frozen=True):
    claim_id: str
    symbol: str
    price: int


class DecideClaim(Command, frozen=True):
    claim_id: str
    upheld: bool
    waives_minimum: bool = False


class ChooseRestoration(Command, frozen=True):
    by: Connection
    trade_id: int
    restores: bool


class OpenReview(Command, frozen=True):
    first: int
    last: int
    scope: str
    reason: str


class AskToKeep(Command, frozen=True):
    by: Connection
    trade_id: int


class DecideReview(Command, frozen=True):
    by: str
    target: str  # a review, or the number of one of its trades
    cancels: bool
    price: int | None


class LoadCashRecord(Command, frozen=True):
    record: CashRecord


class ClaimXRolling(Command, frozen=True):
    by: Connection
    request_id: str


class Reconcile(Command, frozen=True):
    pass


class CreateXRollingTrade(Command, frozen=True):
    request_id: str
    quantity: int


class StageFill(Command, frozen=True):
    trader: str
    order_id: int
    quantity: int


class StageBook(Command, frozen=True):
    symbol: str
    orders: list[tuple[int, int, int]]  # side, quantity and price
    replaces: bool
