"""R6 to R10: xRolling on stocks, which trades only by request to liquidity providers (LPs)."""

from typing import Final

from venue.engine.books import indications, off_book_endings, venue_names
from venue.engine.controls import gate, validation
from venue.engine.off_book import registration
from venue.engine.state import Listing, State, Trader
from venue.engine.terms.commands import AskForQuote, CancelRfq, Decline, ReportCashExecution, ReportCashOrder, Respond
from venue.engine.terms.events import Notice, OffBookFilled, RfqSent, RfqStatus
from venue.engine.terms.lifecycles import XROLLING
from venue.engine.terms.off_book import CashExecution, Request, Response, XRollingRfq
from venue.engine.terms.order import Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.trade import Trade, TradeType
from venue.engine.trading import admission
from venue.market.units import SECOND, decimal

ANSWER_TIME: Final = 5 * SECOND
CASH_ORDER_TIME: Final = 10 * SECOND
MAX_KEPT: Final = 200_000


def ask(state: State, command: AskForQuote, listing: Listing) -> None:
    terms, trader, providers = command.terms, state.traders[command.terms.trader], listing.product.liquidity_providers
    gate.check_trader(state, gate.XROLLING, trader)
    gate.check_hours(state, gate.XROLLING, listing)
    if command.is_firm is False or not terms.side or terms.price is None:
        raise Refusal("BadRfq", "an xRolling request is firm, and has a side, a volume and a limit price")
    validation.check_quantity(listing, terms.quantity)
    validation.check_tick(listing, terms.price)
    registration.check_price(state, listing, terms.price, terms.side)
    if not providers or set(command.members) - set(providers):
        raise Refusal("BadRfq", f"the liquidity providers in {listing.symbol} are {', '.join(providers) or 'none'}")
    if len(state.ledger.xrolling) >= MAX_KEPT:
        raise Refusal("TooMany", f"there have been {MAX_KEPT} xRolling requests in two days")
    gate.check_clearers(state, gate.XROLLING, listing, terms.quantity, trader.member)
    admission.spend_id(state, trader, terms.client_id)
    members, is_ranked = tuple(dict.fromkeys(command.members or providers)), bool(command.members)
    name, order_id = venue_names.new(state, "R"), state.next_order_id()
    request = Request(name, order_id, terms, members, is_ranked, command.closes_position, command.defers)
    rfq = state.ledger.xrolling[name] = XRollingRfq(request, XROLLING.first, state.ledger.day, state.now + ANSWER_TIME)
    state.open_xrolling[name], rfq.asked_at = rfq, 0 if state.is_first_edition else state.now
    state.schedule(rfq.lapses, "xrolling", name)
    state.events.append(RfqSent(request, is_firm=True))


def accept(state: State, command: Respond, rfq: XRollingRfq) -> None:
    trader, asked = _answering(state, command.trader, rfq), rfq.request.terms
    if any(
        (side.side, side.quantity) != (-asked.side, asked.quantity) or side.price not in (None, asked.price)
        for side in command.sides
    ):
        raise Refusal(
            "BadQuote", "an acceptance has the request's volume and price on the other side, or no side at all"
        )
    _check_not_halted(state, rfq)
    if rfq.request.closes_position and not reduces(state, rfq, trader.member):
        held = -position(state, rfq, trader.member) * asked.side
        raise Refusal(
            "Position", f"the request closes {asked.quantity}, and only {max(held, 0)} is open with {asked.member}"
        )
    gate.check_clearers(state, gate.XROLLING, state.listing(asked.symbol), asked.quantity, trader.member)
    admission.spend_id(state, trader, command.quote_id)
    terms = Terms(trader.name, command.quote_id, asked.symbol, -asked.side, asked.quantity, asked.price,
                  account=command.account, identity=command.identity, route=command.route,
                  cancels_on_disconnect=command.cancels_on_disconnect)  # fmt: skip
    rfq.accepted[trader.member] = Response(command.quote_id, state.next_order_id(), [terms], command.defers)
    _award_if_decided(state, rfq)


def decline(state: State, command: Decline, rfq: XRollingRfq) -> None:
    trader = _answering(state, command.trader, rfq)
    if reduces(state, rfq, trader.member):
        raise Refusal(
            "Position", f"the request reduces the position open with {rfq.request.terms.member}, so it must be accepted"
        )
    rfq.declined.append(trader.member)
    _award_if_decided(state, rfq)


def report_cash_order(state: State, command: ReportCashOrder, rfq: XRollingRfq) -> None:
    _check_provider(state, command.trader, rfq)
    _check_not_halted(state, rfq)
    rfq.state, rfq.cash_order = XROLLING.after(rfq.state, "report the cash order"), command.number
    rfq.confirmed_at, terms = state.now, rfq.request.terms
    off_book_endings.tell_xrolling(state, rfq, f"Firm: {rfq.provider} has sent its cash order")
    if state.market.publication.rfq_pre_trade:
        indications.publish(
            state, state.listings[terms.symbol], -terms.side, terms.quantity, terms.price, "RfqResponse"
        )
    if rfq.is_cancel_wanted:
        off_book_endings.ask_to_cancel_xrolling(state, rfq)


def report_execution(state: State, command: ReportCashExecution, rfq: XRollingRfq) -> None:
    _check_provider(state, command.trader, rfq)
    XROLLING.after(rfq.state, "report an execution")
    _check_not_halted(state, rfq)
    asked, listing = rfq.request.terms, state.listing(rfq.request.terms.symbol)
    validation.check_quantity(listing, command.quantity)
    validation.check_price_range(listing, command.price)
    if any(execution.number == command.number for execution in rfq.executions):
        raise Refusal("DuplicateId", f"cash trade {command.number} was already reported")
    if (command.price - (asked.price or 0)) * asked.side > 0:
        raise Refusal("BadPrice", f"{decimal(command.price)} is worse than the limit, {decimal(asked.price or 0)}")
    if command.quantity > (left := asked.quantity - rfq.filled()):
        raise Refusal("BadQuantity", f"{command.quantity} is more than the {left} that is left")
    if not state.is_first_edition:
        gate.check_clearers(state, gate.XROLLING, listing, command.quantity, asked.member, rfq.provider)
    execute(state, rfq, command.number, command.price, command.quantity, command.in_auction)
    end_if_filled(state, rfq)


def end_if_filled(state: State, rfq: XRollingRfq) -> None:
    """The supervisor can fill a request whose cash order has not been reported (E9)."""
    can_end = XROLLING.is_open(rfq.state) and not (rfq.state == "awarded" and state.is_first_edition)
    if can_end and rfq.filled() == rfq.request.terms.quantity:
        words = (
            "CancelRefused: it was filled first" if rfq.state == "cancelling" else "Filled: the whole volume has traded"
        )
        off_book_endings.end_xrolling(state, rfq, "complete", words)


def execute(state: State, rfq: XRollingRfq, number: str, price: int, quantity: int, in_auction: bool) -> Trade:
    request, response = rfq.request, rfq.accepted[rfq.provider]
    kind = TradeType.XROLLING_AUCTION if in_auction else TradeType.XROLLING
    listing = state.listings[request.terms.symbol]
    trade, _ = registration.register(
        state, listing, kind, price, quantity, *rfq.parties(), request.defers or response.defers
    )
    rfq.executions.append(CashExecution(number, price, quantity, in_auction, trade.id, state.now))
    move_position(state, rfq, quantity)
    for order_id, terms in rfq.parties():
        # The limit is the requester's. The provider trades at whatever its cash order got.
        limit = terms.price if order_id == request.order_id else price
        state.events.append(OffBookFilled(order_id, terms, limit, *rfq.figures(), trade))
    return trade


def cancel(state: State, command: CancelRfq, rfq: XRollingRfq, is_requester: bool) -> None:
    if is_requester:
        gate.check_trader(state, gate.XROLLING, state.traders[command.trader])
        off_book_endings.ask_to_cancel_xrolling(state, rfq)
    else:
        _check_provider(state, command.trader, rfq)
        off_book_endings.end_xrolling(
            state,
            rfq,
            "cancel",
            f"Cancelled: by {rfq.provider}, with {rfq.filled()} of {rfq.request.terms.quantity} filled",
        )


def on_timer(state: State, request_id: str) -> None:
    rfq = state.ledger.xrolling.get(request_id)
    if rfq is None or rfq.lapses > state.now:
        return
    if rfq.state == "awarded":
        off_book_endings.end_xrolling(state, rfq, "lapse", f"Lapsed: {rfq.provider} reported no cash order within 10 s")
    elif rfq.state == "asking" and (willing := _willing(state, rfq)):
        _award(state, rfq, willing[0])
    elif rfq.state == "asking" and (obstacle := _obstacle(state, rfq.request.terms)):
        off_book_endings.end_xrolling(state, rfq, "lapse", f"Lapsed: {obstacle}")
    elif rfq.state == "asking":
        for member in rfq.request.members:
            if reduces(state, rfq, member) and member not in rfq.accepted:
                state.events.append(
                    Notice(f"ProviderSilent: {member} had to accept {request_id} and did not", (member,))
                )
        off_book_endings.end_xrolling(state, rfq, "lapse", "Lapsed: no liquidity provider accepted within 5 s")


def position(state: State, rfq: XRollingRfq, provider: str) -> int:
    """The requester's, with this provider."""
    return state.ledger.pair_positions.get(_pair(rfq, provider), 0)


def move_position(state: State, rfq: XRollingRfq, quantity: int) -> None:
    moved = position(state, rfq, rfq.provider) + quantity * rfq.request.terms.side
    state.ledger.pair_positions[_pair(rfq, rfq.provider)] = moved


def reduces(state: State, rfq: XRollingRfq, provider: str) -> bool:
    return -position(state, rfq, provider) * rfq.request.terms.side >= rfq.request.terms.quantity


def _pair(rfq: XRollingRfq, provider: str) -> str:
    return f"{rfq.request.terms.symbol} {rfq.request.terms.member} {provider}"


def _answering(state: State, name: str, rfq: XRollingRfq) -> Trader:
    trader = state.traders[name]
    gate.check_trader(state, gate.XROLLING, trader)
    XROLLING.after(rfq.state, "accept or decline")
    if trader.member in (*rfq.accepted, *rfq.declined):
        raise Refusal("DuplicateId", f"{trader.member} has already answered {rfq.request.id}")
    return trader


def _check_provider(state: State, name: str, rfq: XRollingRfq) -> None:
    gate.check_trader(state, gate.XROLLING, state.traders[name])
    if state.traders[name].member != rfq.provider:
        raise Refusal("NotAllowed", f"{rfq.request.id} was not awarded to {state.traders[name].member}")


def _award_if_decided(state: State, rfq: XRollingRfq) -> None:
    willing = _willing(state, rfq)
    undecided = [member for member in rfq.request.members if member not in (*rfq.declined, *rfq.accepted)]
    rank = rfq.request.members.index
    if willing and not (rfq.request.is_ranked and undecided and rank(undecided[0]) < rank(willing[0])):
        _award(state, rfq, willing[0])


def _willing(state: State, rfq: XRollingRfq) -> list[str]:
    """The providers that have accepted and can still trade, the best-ranked first."""
    accepted = [member for member in rfq.request.members if member in rfq.accepted]
    return [member for member in accepted if not _obstacle(state, rfq.accepted[member].sides[0])]


def _obstacle(state: State, terms: Terms) -> str:
    """Why one side can no longer be awarded, in words that the other side may hear."""
    if state.is_first_edition:
        return ""
    listing = state.listings[terms.symbol]
    try:
        gate.check_halt(gate.XROLLING, listing)
        gate.check_clearers(state, gate.XROLLING, listing, terms.quantity, terms.member)
    except Refusal as refusal:
        return str(refusal).partition(": ")[2]
    return "" if gate.is_free_to_trade(state, gate.XROLLING, terms) else f"{terms.member} cannot trade at the moment"


def _award(state: State, rfq: XRollingRfq, provider: str) -> None:
    if obstacle := _obstacle(state, rfq.request.terms):
        off_book_endings.end_xrolling(state, rfq, "lapse", f"Lapsed: {obstacle}")
        return
    rfq.state, rfq.provider = XROLLING.after(rfq.state, "award"), provider
    rfq.lapses = state.now + CASH_ORDER_TIME
    state.schedule(rfq.lapses, "xrolling", rfq.request.id)
    off_book_endings.tell_xrolling(state, rfq, f"Awarded: to {provider}")
    losers = tuple([member for member in rfq.request.members if member != provider])
    reason = "NotAwarded: another provider has it"
    ended = off_book_endings.of_responses(
        [response for member, response in rfq.accepted.items() if member != provider], reason
    )
    state.events.append(RfqStatus(rfq.request, losers, reason, to_requester=False, ended=ended))


def _check_not_halted(state: State, rfq: XRollingRfq) -> None:
    if not state.is_first_edition:
        gate.check_halt(gate.XROLLING, state.listing(rfq.request.terms.symbol))
