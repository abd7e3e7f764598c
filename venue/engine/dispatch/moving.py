"""Gives underlyings to partitions: at first, and when one moves between days with its GTD orders."""

from copy import deepcopy

from venue.engine.books import orders
from venue.engine.controls import iftl, limits
from venue.engine.day import closing, directory, listings, trading_day
from venue.engine.dispatch import ledger_parts, snapshot
from venue.engine.state import Order, State, Trader
from venue.engine.state.listing import restored
from venue.engine.terms.commands import MoveIn, MoveOut, PlaceUnderlyings
from venue.engine.terms.events import MovedIn, MovedOut, Notice
from venue.engine.terms.ledger import Placement
from venue.engine.terms.parcel import Parcel
from venue.market import partitions
from venue.market.model import PARTITION_NUMBERS

TRADES_A_PARTITION = 10**10  # a day's trade numbers must run without a gap, so each partition has a range


def number_after(state: State, last: int) -> int:
    """Where a sequence carries on, so that what follows is above `last` and ends in this partition's number."""
    return last + (placement_of(state).number - last) % PARTITION_NUMBERS


def skip_numbers(state: State, last: int) -> None:
    state.last_order_id = number_after(state, max(state.last_order_id, last))
    state.ledger.last_name = number_after(state, max(state.ledger.last_name, last))


def narrow(state: State, name: str, is_new: bool) -> None:
    """Makes a whole market one partition. A new one lists nothing until the market has agreed on its split."""
    number, homes = state.market.partitions[name].number, partitions.homes(state.market)
    known, owners = directory.of_own(state), {} if is_new else homes
    _pack(state, [code for code in state.market.underlyings if owners.get(code) != name])
    state.ledger.placement = Placement(name, number, owners, known)
    skip_numbers(state, 0)
    state.last_trade_id = number * TRADES_A_PARTITION
    _relink(state)


def place(state: State, command: PlaceUnderlyings) -> None:
    placement = placement_of(state)
    if not command.homes.keys() <= placement.owners.keys():
        placement.owners = command.homes | placement.owners
        _list(state)


def move_out(state: State, command: MoveOut) -> None:
    """Just after the change of day."""
    placement = placement_of(state)
    placement.directory |= {code: own for code, own in directory.of_own(state).items() if code in command.underlyings}
    parcel = _pack(state, command.underlyings)
    placement.owners |= dict.fromkeys(command.underlyings, command.to)
    _relink(state)
    state.events += [MovedOut(command.to, parcel), _notice(parcel, command.to)]


def move_in(state: State, command: MoveIn) -> None:
    """It may come late, if its partition was down. Their timetable then catches up, as after a restart."""
    placement, parcel = placement_of(state), deepcopy(command.parcel)  # the journal holds the original
    placement.owners |= dict.fromkeys(parcel.underlyings, placement.name)
    ledger_parts.join(state, parcel.ledger)
    for contract, day, phase in parcel.listings:
        state.add_listing(contract, day).phase = phase
    listings.link(state)
    # F7 tells older orders from newer ones by their numbers.
    state.last_order_id = number_after(state, max(state.last_order_id, parcel.last_order_id))
    for trader in state.traders.values():
        trader.joined = (trader.joined[0], 0)  # the numbers that come in say nothing of when a trader joined here
    state.events += [MovedIn(command.origin, command.parcel), _notice(parcel, placement.name)]
    arrived = []
    for saved in parcel.orders:
        member, _, code = saved.terms.trader.partition("/")
        trader = state.traders.get(saved.terms.trader) or Trader(member, code, (0, 0))
        order = trader.live[saved.id] = restored(saved, trader, state.listings[saved.terms.symbol])
        order.priority = state.next_number()
        snapshot.requeue(order)
        arrived.append(order)
    iftl.recount(state)
    for order in arrived:
        _admit(state, order, command.stops)
    for listing in [state.listings[contract.symbol] for contract, _, _ in parcel.listings]:
        if listing.last_trading_day() < state.ledger.day:
            del state.listings[listing.symbol]
            state.ledger.positions.pop(listing.symbol, None)
    for order in arrived:
        if order.listing.symbol not in state.listings:  # a snapshot could not hold it
            del state.ended_orders.recent[order.id]
    limits.forget_filters(state)
    _list(state)


def placement_of(state: State) -> Placement:
    assert state.ledger.placement is not None, "only a partition is asked"
    return state.ledger.placement


def _pack(state: State, underlyings: list[str]) -> Parcel:
    leaving = [listing for code in underlyings for listing in state.on_underlying(code)]
    live = sorted([order for listing in leaving for order in listing.orders()], key=lambda order: order.priority)
    part = ledger_parts.cut(state, underlyings)
    for order in live:
        del order.trader.live[order.id]
        order.trader.client_ids.recent.pop(order.terms.client_id, None)
    for listing in leaving:
        del state.listings[listing.symbol]
    saved = [(listing.contract, listing.day, listing.phase) for listing in leaving]
    return Parcel(underlyings, saved, [order.saved() for order in live], part, state.last_order_id)


def _admit(state: State, order: Order, stops: dict[str, str]) -> None:
    """An order that cannot go on here ends, with a report."""
    trader, client_id = order.trader, order.terms.client_id
    is_known = trader.name in state.traders
    namesake = trader.live.get(state.order_id(trader, client_id) or 0) if is_known else None
    if not is_known:
        orders.cancel(state, order, words := f"Moved: this partition has no session for {trader.name}")
        state.events.append(Notice(f"{words}, so its order {order.id} is cancelled", (trader.member,)))
    elif reason := closing.why_it_expires(order, state.ledger.day):
        orders.expire(state, order, reason)
    elif reason := stops.get(trader.member) or stops.get(trader.name) or "":
        orders.cancel(state, order, reason)
    elif namesake is not None:
        orders.cancel(state, order, f"DuplicateId: {client_id} names order {namesake.id} on the partition it moved to")
    elif order.price % order.listing.tick:
        orders.cancel(state, order, f"Moved: its price is off the tick that {order.listing.symbol} now has")
    if is_known and namesake is None:
        trader.client_ids.recent[client_id] = order.id
        trader.client_id_count += 1


def _relink(state: State) -> None:
    state.ledger.unpriced = [code for code in state.ledger.unpriced if state.holds(code)]
    state.ledger.being_priced = [code for code in state.ledger.being_priced if state.holds(code)]
    for code, product in state.market.products.items():
        if not state.holds(product.underlying):
            state.ledger.stages.pop(code, None)
    listings.link(state)
    iftl.recount(state)
    trading_day.plan(state)


def _list(state: State) -> None:
    listings.list_by_rule(state)
    trading_day.plan(state)


def _notice(parcel: Parcel, to: str) -> Notice:
    return Notice(f"Moved: all on {', '.join(parcel.underlyings)} now trades on partition {to}, GTD orders too", None)
