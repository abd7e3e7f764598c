"""R1 to R4: requests for quote in everything but xRolling."""

from typing import Final

from msgspec.structs import replace

from venue.engine.books import off_book_endings, rfq_publication, sizes, venue_names
from venue.engine.controls import gate, kills, validation
from venue.engine.off_book import registration
from venue.engine.state import Listing, State, Trader
from venue.engine.terms.commands import AcceptResponse, AskForQuote, CancelRfq, Respond
from venue.engine.terms.events import RfqAnswered, RfqSent
from venue.engine.terms.lifecycles import RFQ
from venue.engine.terms.off_book import Request, Response, Rfq
from venue.engine.terms.order import BUY, CASH_BROKER, SIDE_NAMES, Identity, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.trade import TradeType
from venue.engine.trading import admission
from venue.market.units import decimal, duration

MAX_OPEN_REQUESTS: Final = 100
MAX_RESPONSES_A_MEMBER: Final = 20


def ask(state: State, command: AskForQuote, listing: Listing) -> None:
    terms, trader = command.terms, state.traders[command.terms.trader]
    _check_open(state, trader, listing)
    if (rfq := own_request(state, trader, terms.client_id)) is not None:
        _go_firm(state, rfq, command)
        return
    if listing.is_fx:
        raise Refusal("BadRfq", "xRolling FX has no requests for quote")
    if command.is_firm:
        raise Refusal("BadRfq", f"a request starts indicative, and {terms.client_id} is not open")
    if sum(other.request.terms.trader == trader.name for other in state.ledger.rfqs.values()) >= MAX_OPEN_REQUESTS:
        raise Refusal("TooMany", f"a trader can have {MAX_OPEN_REQUESTS} requests open")
    validation.check_quantity(listing, terms.quantity)
    if terms.price is not None:
        validation.check_tick(listing, terms.price)
        validation.check_price_range(listing, terms.price)
    registration.check_names_broker(listing, terms)
    members = _participants(state, trader, listing, command)
    request = Request(venue_names.new(state, "R"), state.next_order_id(), terms, members, defers=command.defers)
    rfq = state.ledger.rfqs[request.id] = Rfq(request, RFQ.first, 0)
    _extend(state, rfq)
    state.events.append(RfqSent(request, is_firm=False))


def respond(state: State, command: Respond, rfq: Rfq) -> None:
    trader, request = state.traders[command.trader], rfq.request
    listing = state.listing(request.terms.symbol)
    _check_open(state, trader, listing)
    RFQ.after(rfq.state, "respond")
    admission.spend_id(state, trader, command.quote_id)
    if command.symbol not in ("", listing.symbol):
        raise Refusal("BadQuote", f"{request.id} is for {listing.symbol}, not {command.symbol}")
    if not any(terms.side != request.terms.side for terms in command.sides):
        raise Refusal("BadQuote", "the response has nothing that the requester could take")
    if sum(other.sides[0].member == trader.member for other in rfq.responses.values()) >= MAX_RESPONSES_A_MEMBER:
        raise Refusal("TooMany", f"a member can have {MAX_RESPONSES_A_MEMBER} responses to one request")
    sides = [_response_side(state, listing, request.terms, terms) for terms in command.sides]
    accepts_both_ways = not state.is_first_edition and all(terms.price == request.terms.price for terms in sides)
    if len(sides) == 2 and _price(sides[0]) >= _price(sides[1]) and not accepts_both_ways:
        raise Refusal("BadQuote", "the bid is not below the offer")
    response = Response(venue_names.new(state, "Q"), state.next_order_id(), sides, command.defers)
    rfq.responses[response.id] = response
    state.events.append(RfqAnswered(request, response.id, response.order_id, tuple(sides)))
    if rfq.state == "firm":
        rfq_publication.publish_responses(state, rfq, sides)


def accept(state: State, command: AcceptResponse) -> None:
    trader = state.traders[command.trader]
    own = (rfq for rfq in state.ledger.rfqs.values() if rfq.request.terms.trader == trader.name)
    rfq = next((rfq for rfq in own if venue_names.in_full(command.response_id, rfq.responses) in rfq.responses), None)
    if rfq is None:
        raise Refusal("UnknownId", f"{trader.name} has no open request with a response {command.response_id}")
    request, response = rfq.request, rfq.responses[venue_names.in_full(command.response_id, rfq.responses)]
    listing = state.listing(request.terms.symbol)
    _check_open(state, trader, listing)
    RFQ.after(rfq.state, "accept a response")
    if not state.is_first_edition:
        gate.check_protection(gate.RFQ, trader, listing, request.terms)
    theirs = _chosen_side(state, rfq, response, command)
    price = _price(theirs)
    registration.check_price(state, listing, price)
    gate.check_clearers(state, gate.RFQ, listing, theirs.quantity, trader.member, theirs.member)
    if command.price not in (None, price):
        raise Refusal("BadPrice", f"{response.id} is at {decimal(price)}")
    mine = replace(request.terms, client_id=command.client_id, side=-theirs.side, quantity=theirs.quantity, price=price)
    mine = replace(mine, account=command.account or mine.account, identity=_merged(mine.identity, command.identity))
    requester, responder = (state.next_order_id(), mine), (response.order_id, theirs)
    buy, sell = (requester, responder) if mine.side == BUY else (responder, requester)
    defers = request.defers or response.defers or command.defers
    trade, legs = registration.register(state, listing, TradeType.RFQ, price, theirs.quantity, buy, sell, defers)
    registration.report_fill(state, *requester, trade, legs, command.client_id)
    registration.report_fill(state, *responder, trade, legs)
    response.sides.remove(theirs)
    if response.sides:
        response.order_id = state.next_order_id()
    else:
        del rfq.responses[response.id]
    _extend(state, rfq)


def cancel(state: State, command: CancelRfq, rfq: Rfq) -> None:
    """The requester ends the request; a participant withdraws the response that it names, or else all of its own."""
    trader = state.traders[command.trader]
    gate.check_trader(state, gate.RFQ, trader)
    if rfq.request.terms.trader == trader.name:
        off_book_endings.end_rfq(state, rfq, "cancel", "Cancelled: the requester ended the request")
        return
    own = [response for response in rfq.responses.values() if response.sides[0].trader == trader.name]
    named = [response for response in own if command.quote_id in ("", response.sides[0].client_id)]
    if not named:
        raise Refusal("UnknownId", f"{trader.name} has no such response to {rfq.request.id}")
    for response in named:
        off_book_endings.withdraw_response(state, rfq, response)


def on_timer(state: State, request_id: str) -> None:
    rfq = state.ledger.rfqs.get(request_id)
    if rfq is not None and rfq.lapses <= state.now:
        idle = duration(state.market.publication.rfq_lapse)
        off_book_endings.end_rfq(state, rfq, "lapse", f"Lapsed: the requester did nothing for {idle}")


def own_request(state: State, trader: Trader, client_id: str) -> Rfq | None:
    wanted = (trader.name, client_id)
    return next(
        (r for r in state.ledger.rfqs.values() if (r.request.terms.trader, r.request.terms.client_id) == wanted), None
    )


def _go_firm(state: State, rfq: Rfq, command: AskForQuote) -> None:
    old, new = rfq.request.terms, command.terms
    if not command.is_firm:
        raise Refusal("DuplicateId", f"{new.client_id} is already open")
    if new.symbol != old.symbol or new.quantity not in (0, old.quantity) or new.side not in (0, old.side):
        raise Refusal("BadRfq", "the contract, volume and side of an open request cannot change")
    if new.price not in (None, old.price) and not state.is_first_edition:
        raise Refusal("BadRfq", "the price of an open request cannot change")
    rfq.state = RFQ.after(rfq.state, "go firm")
    rfq.request = replace(rfq.request, defers=rfq.request.defers or command.defers)
    _extend(state, rfq)
    state.events.append(RfqSent(rfq.request, is_firm=True))
    rfq_publication.publish(state, rfq)


def _response_side(state: State, listing: Listing, asked: Terms, given: Terms) -> Terms:
    """R2: a side with no price accepts the request's. It may also improve on it."""
    price = asked.price if given.price is None else given.price
    if price is None:
        raise Refusal("MissingField", "the request has no price, so the response needs one")
    terms = replace(given, symbol=listing.symbol, is_quote=False, price=price)
    validation.check_quantity(listing, terms.quantity)
    validation.check_tick(listing, price)
    registration.check_price(state, listing, price)
    if not state.is_first_edition:
        gate.check_protection(gate.RFQ, state.traders[terms.trader], listing, terms)
        _check_unhedged_size(state, listing, terms.quantity)
        if asked.price is not None and terms.side != asked.side and (price - asked.price) * terms.side < 0:
            raise Refusal("BadPrice", f"{decimal(price)} is worse than the request's price, {decimal(asked.price)}")
    return registration.with_broker(state, listing, terms, asked.party(CASH_BROKER))


def _chosen_side(state: State, rfq: Rfq, response: Response, command: AcceptResponse) -> Terms:
    asked = rfq.request.terms
    side = command.side or asked.side
    if not side or asked.side not in (0, side) or command.symbol not in ("", asked.symbol):
        raise Refusal("BadRfq", "the acceptance needs the requester's side, and the contract and side of the request")
    theirs = next((terms for terms in response.sides if terms.side == -side), None)
    if theirs is None:
        raise Refusal("BadRfq", f"{response.id} has nothing to {SIDE_NAMES[side]}")
    if command.quantity not in (0, theirs.quantity):
        raise Refusal("BadQuantity", f"a response is accepted whole, and this one is for {theirs.quantity}")
    if not gate.is_free_to_trade(state, gate.RFQ, theirs):
        raise Refusal("Unavailable", f"{theirs.member} cannot trade at the moment")
    for other in rfq.responses.values() if theirs.quantity == asked.quantity else ():
        for rival in other.sides:
            is_like = (rival.side, rival.quantity) == (theirs.side, theirs.quantity)
            if is_like and _price(rival) * side < _price(theirs) * side and _can_trade(state, rival):
                raise Refusal(
                    "BestPrice", f"{other.id} is for the same volume at {decimal(_price(rival))}, and goes first"
                )
    return theirs


def _participants(state: State, trader: Trader, listing: Listing, command: AskForQuote) -> tuple[str, ...]:
    for member in command.members:
        kills.find_target(state, member, "")
    members = tuple([code for code in dict.fromkeys(command.members or state.market.members) if code != trader.member])
    if not members:
        raise Refusal("BadRfq", "the request names no other member")
    product = listing.product
    _check_unhedged_size(state, listing, command.terms.quantity)
    if product.strikes is not None and listing.legs:
        size = sizes.largest_notional(state, listing, command.terms.quantity, listing.pricing.fair_price())
        words = f"a notional of {decimal(size)}, and LIS is {decimal(product.thresholds.lis_pre)}"
        missing = [code for code in product.liquidity_providers if code not in (*members, trader.member)]
        if missing and size <= product.thresholds.lis_pre:
            raise Refusal("MissingProviders", f"the list must include {', '.join(missing)}: this has {words}")
    return members


def _check_unhedged_size(state: State, listing: Listing, quantity: int) -> None:
    size, lis = sizes.largest_notional(state, listing, quantity, 0), listing.product.thresholds.lis_pre
    if listing.contract.right and size < lis:
        words = f"this has a notional of {decimal(size)}, and LIS is {decimal(lis)}"
        raise Refusal("BelowLis", f"an unhedged option needs at least LIS; {words}")


def _check_open(state: State, trader: Trader, listing: Listing) -> None:
    gate.check_trader(state, gate.RFQ, trader)
    gate.check_hours(state, gate.RFQ, listing)
    if listing.contract.strategy is not None:
        gate.check_legs_trading(state, listing)


def _can_trade(state: State, terms: Terms) -> bool:
    """R4: a response that could not be accepted stands in nobody's way."""
    listing = state.listings[terms.symbol]
    try:
        if not state.is_first_edition:
            registration.check_price(state, listing, _price(terms))
            gate.check_clearers(state, gate.RFQ, listing, terms.quantity, terms.member)
    except Refusal:
        return False
    return gate.is_free_to_trade(state, gate.RFQ, terms)


def _extend(state: State, rfq: Rfq) -> None:
    rfq.lapses = state.now + state.market.publication.rfq_lapse
    state.schedule(rfq.lapses, "rfq", rfq.request.id)


def _merged(asked: Identity | None, accepted: Identity | None) -> Identity | None:
    """What the acceptance says, over what the request said. The request's cash broker stands."""
    if asked is None or accepted is None:
        return asked or accepted
    roles = {party.role for party in accepted.parties} - {CASH_BROKER}
    kept = [party for party in asked.parties if party.role not in roles]
    parties = (*kept, *[party for party in accepted.parties if party.role in roles])
    return Identity(parties, accepted.capacity or asked.capacity, asked.attributes)


def _price(terms: Terms) -> int:
    return terms.price or 0
