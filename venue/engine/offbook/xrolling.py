"""R6 to R10: xRolling on stocks, which trades only by request to liquidity providers (LPs)."""

from typing import Final

from venue.engine.commands import AskForQuote, CancelRfq, Decline, ReportCashExecution, ReportCashOrder, Respond
from venue.engine.controls import kills
from venue.engine.events import Cancelled, Expired, Notice, OffBookFilled, RfqSent, RfqStatus
from venue.engine.offbook import trading
from venue.engine.offbook.lifecycles import XROLLING
from venue.engine.offbook.records import CashExecution, Request, Response, XRollingRfq
from venue.engine.records import Trade, TradeType
from venue.engine.refusal import Refusal
from venue.engine.state import Listing, State, Trader
from venue.engine.terms import BUY, Terms
from venue.engine.trading import admission, indications
from venue.market.units import SECOND, decimal

ANSWER_TIME: Final = 5 * SECOND
CASH_ORDER_TIME: Final = 10 * SECOND
MAX_KEPT: Final = 200_000


def ask(state: State, command: AskForQuote, listing: Listing) -> None:
    terms, trader, providers = command.terms, state.traders[command.terms.trader], listing.product.liquidity_providers
    kills.check_alive(state, trader)
    trading.check_hours(state, listing)
    if command.is_firm is False or not terms.side or terms.price is None:
        raise Refusal("BadRfq", "an xRolling request is firm, and has a side, a volume and a limit price")
    admission.check_quantity(listing, terms.quantity)
    trading.check_price(state, listing, terms.price, terms.side)
    if not providers or set(command.members) - set(providers):
        raise Refusal("BadRfq", f"the liquidity providers in {listing.symbol} are {', '.join(providers) or 'none'}")
    if len(state.ledger.xrolling) >= MAX_KEPT:
        raise Refusal("TooMany", f"there have been {MAX_KEPT} xRolling requests in two days")
    trading.check_clearers(state, listing, terms.quantity, trader.member)
    admission.claim_id(trader, terms.client_id)
    members, is_ranked = tuple(dict.fromkeys(command.members or providers)), bool(command.members)
    name, order_id = f"R{state.next_name()}", state.next_order_id()
    request = Request(name, order_id, terms, members, is_ranked, command.closes_position, command.defers)
    rfq = state.ledger.xrolling[name] = XRollingRfq(request, XROLLING.first, state.ledger.day, state.now + ANSWER_TIME)
    state.schedule(rfq.lapses, "xrolling", name)
    state.events.append(RfqSent(request, is_firm=True))


def accept(state: State, command: Respond, rfq: XRollingRfq) -> None:
    trader, asked = _answering(state, command.trader, rfq), rfq.request.terms
    if any(
        (side.side, side.quantity, side.price) != (-asked.side, asked.quantity, asked.price) for side in command.sides
    ):
        raise Refusal(
            "BadQuote", "an acceptance has the request's volume and price on the other side, or no side at all"
        )
    if rfq.request.closes_position and not reduces(state, rfq, trader.member):
        held = -position(state, rfq, trader.member) * asked.side
        raise Refusal(
            "Position", f"the request closes {asked.quantity}, and only {max(held, 0)} is open with {asked.member}"
        )
    trading.check_clearers(state, state.listing(asked.symbol), asked.quantity, trader.member)
    admission.claim_id(trader, command.quote_id)
    terms = Terms(trader.name, command.quote_id, asked.symbol, -asked.side, asked.quantity, asked.price,
                  account=command.account, identity=command.identity, route=command.route)  # fmt: skip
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
    rfq.state, rfq.cash_order = XROLLING.after(rfq.state, "report the cash order"), command.number
    rfq.confirmed_at, terms = state.now, rfq.request.terms
    _tell(state, rfq, f"Firm: {rfq.provider} has sent its cash order")
    if state.market.publication.rfq_pre_trade:
        indications.publish(
            state, state.listings[terms.symbol], -terms.side, terms.quantity, terms.price, "RfqResponse"
        )


def report_execution(state: State, command: ReportCashExecution, rfq: XRollingRfq) -> None:
    _check_provider(state, command.trader, rfq)
    XROLLING.after(rfq.state, "report an execution")
    asked, listing = rfq.request.terms, state.listing(rfq.request.terms.symbol)
    admission.check_quantity(listing, command.quantity)
    admission.check_price_range(listing, command.price)
    if any(execution.number == command.number for execution in rfq.executions):
        raise Refusal("DuplicateId", f"cash trade {command.number} was already reported")
    if (command.price - (asked.price or 0)) * asked.side > 0:
        raise Refusal("BadPrice", f"{decimal(command.price)} is worse than the limit, {decimal(asked.price or 0)}")
    if command.quantity > (left := asked.quantity - filled(rfq)):
        raise Refusal("BadQuantity", f"{command.quantity} is more than the {left} that is left")
    execute(state, rfq, command.number, command.price, command.quantity, command.in_auction)
    end_if_filled(state, rfq)


def end_if_filled(state: State, rfq: XRollingRfq) -> None:
    if filled(rfq) == rfq.request.terms.quantity and rfq.state in ("firm", "cancelling"):
        words = (
            "CancelRefused: it was filled first" if rfq.state == "cancelling" else "Filled: the whole volume has traded"
        )
        end(state, rfq, "complete", words)


def execute(state: State, rfq: XRollingRfq, number: str, price: int, quantity: int, in_auction: bool) -> Trade:
    request, response = rfq.request, rfq.accepted[rfq.provider]
    kind = TradeType.XROLLING_AUCTION if in_auction else TradeType.XROLLING
    listing = state.listings[request.terms.symbol]
    trade, _ = trading.register(state, listing, kind, price, quantity, *parties(rfq), request.defers or response.defers)
    rfq.executions.append(CashExecution(number, price, quantity, in_auction, trade.id, state.now))
    move_position(state, rfq, quantity)
    for order_id, terms in parties(rfq):
        # The limit is the requester's. The provider trades at whatever its cash order got.
        limit = terms.price if order_id == request.order_id else price
        state.events.append(OffBookFilled(order_id, terms, limit, *figures(rfq), trade))
    return trade


def cancel(state: State, command: CancelRfq, rfq: XRollingRfq, is_requester: bool) -> None:
    if is_requester:
        kills.check_alive(state, state.traders[command.trader])
        rfq.state = XROLLING.after(rfq.state, "ask to cancel")
        _tell(state, rfq, f"CancelPending: it waits for {rfq.provider} to cancel its cash order")
    else:
        _check_provider(state, command.trader, rfq)
        end(
            state,
            rfq,
            "cancel",
            f"Cancelled: by {rfq.provider}, with {filled(rfq)} of {rfq.request.terms.quantity} filled",
        )


def on_timer(state: State, request_id: str) -> None:
    rfq = state.ledger.xrolling.get(request_id)
    if rfq is None or rfq.lapses > state.now:
        return
    if rfq.state == "awarded":
        end(state, rfq, "lapse", f"Lapsed: {rfq.provider} reported no cash order within 10 s")
    elif rfq.state == "asking" and rfq.accepted:
        _award(state, rfq, next(member for member in rfq.request.members if member in rfq.accepted))
    elif rfq.state == "asking":
        for member in rfq.request.members:
            if reduces(state, rfq, member):
                state.events.append(
                    Notice(f"ProviderSilent: {member} had to accept {request_id} and did not", (member,))
                )
        end(state, rfq, "lapse", "Lapsed: no liquidity provider accepted within 5 s")


def end(state: State, rfq: XRollingRfq, action: str, reason: str) -> None:
    """The record stays until the end of the next trading day, for reconciliation and claims (E9)."""
    rfq.state = XROLLING.after(rfq.state, action)
    sides = parties(rfq) if rfq.provider else ((rfq.request.order_id, rfq.request.terms),)
    _, done, value = figures(rfq)
    ended = [trading.ended(*side, reason, done, value) for side in sides if action != "complete"]
    _tell(state, rfq, reason, tuple(ended))


def parties(rfq: XRollingRfq) -> tuple[tuple[int, Terms], tuple[int, Terms]]:
    """The buyer, then the seller."""
    response = rfq.accepted[rfq.provider]
    requester, provider = (rfq.request.order_id, rfq.request.terms), (response.order_id, response.sides[0])
    return (requester, provider) if rfq.request.terms.side == BUY else (provider, requester)


def filled(rfq: XRollingRfq) -> int:
    return sum(execution.quantity for execution in rfq.executions)


def figures(rfq: XRollingRfq) -> tuple[int, int, int]:
    """What is open, what is filled, and its value."""
    leaves = rfq.request.terms.quantity - filled(rfq) if XROLLING.is_open(rfq.state) else 0
    return leaves, filled(rfq), sum(execution.price * execution.quantity for execution in rfq.executions)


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
    kills.check_alive(state, trader)
    XROLLING.after(rfq.state, "accept or decline")
    if trader.member in (*rfq.accepted, *rfq.declined):
        raise Refusal("DuplicateId", f"{trader.member} has already answered {rfq.request.id}")
    return trader


def _check_provider(state: State, name: str, rfq: XRollingRfq) -> None:
    kills.check_alive(state, state.traders[name])
    if state.traders[name].member != rfq.provider:
        raise Refusal("NotAllowed", f"{rfq.request.id} was not awarded to {state.traders[name].member}")


def _award_if_decided(state: State, rfq: XRollingRfq) -> None:
    in_the_running = [member for member in rfq.request.members if member not in rfq.declined]
    winners = [
        member for member in (in_the_running[:1] if rfq.request.is_ranked else in_the_running) if member in rfq.accepted
    ]
    if winners:
        _award(state, rfq, winners[0])


def _award(state: State, rfq: XRollingRfq, provider: str) -> None:
    rfq.state, rfq.provider = XROLLING.after(rfq.state, "award"), provider
    rfq.lapses = state.now + CASH_ORDER_TIME
    state.schedule(rfq.lapses, "xrolling", rfq.request.id)
    _tell(state, rfq, f"Awarded: to {provider}")
    losers = tuple([member for member in rfq.request.members if member != provider])
    reason = "NotAwarded: another provider has it"
    lost = [response for member, response in rfq.accepted.items() if member != provider]
    ended = tuple([trading.ended(response.order_id, response.sides[0], reason) for response in lost])
    state.events.append(RfqStatus(rfq.request, losers, reason, to_requester=False, ended=ended))


def _tell(state: State, rfq: XRollingRfq, text: str, ended: tuple[Cancelled | Expired, ...] = ()) -> None:
    members = (rfq.provider,) if rfq.provider else rfq.request.members
    state.events.append(RfqStatus(rfq.request, members, text, ended=ended))
