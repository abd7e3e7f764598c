"""E1, E2 and E4: the trades that a claim reaches, each with its reference price and where that came from."""

from msgspec.structs import replace

from venue.engine.controls.surveillance import conditions, firm_quotes
from venue.engine.corrections import entry_price, error_extent, first_edition, lookup
from venue.engine.corrections.error_extent import Error
from venue.engine.state import Listing, State
from venue.engine.terms.claims_and_reviews import Claim, Exhibit
from venue.engine.terms.order import BUY
from venue.engine.terms.trade import Trade, TradeType
from venue.market.units import decimal


class Tape:
    """Today's trades as they were made, sorted once for any number of claims."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.by_symbol: dict[str, list[Trade]] = {}
        self.by_order: dict[int, list[Trade]] = {claim.order_id: [] for claim in state.ledger.claims.values()}
        self._errors: dict[tuple[str, str, int, int], list[Error]] = {}
        for trade in state.trades.select() if self.by_order else ():
            if not trade.corrects and trade.symbol in state.listings:
                self.by_symbol.setdefault(trade.symbol, []).append(trade)
                for order_id in (trade.buy_order, trade.sell_order):
                    if order_id in self.by_order:
                        self.by_order[order_id].append(trade)

    def errors(self, listing: Listing, trader: str, side: int, claimed: int) -> list[Error]:
        """Going through the day once serves every claimed order that is in an error whether claimed or not."""
        for order_id in (0, claimed):
            key = listing.symbol, trader, side, order_id
            if key not in self._errors:
                self._errors[key] = error_extent.errors(self.state, listing, self.by_symbol[listing.symbol], *key[1:])
            own = {trade.id for trade in self.by_order[claimed] if trade.symbol == listing.symbol}
            found = [error for error in self._errors[key] if any(trade.id in own for trade in error.trades)]
            if own <= {trade.id for error in found for trade in error.trades}:
                break
        return found


def exhibits(tape: Tape, claim: Claim) -> list[Exhibit]:
    state = tape.state
    if claim.exhibits is not None:
        return claim.exhibits
    if state.is_first_edition:
        return first_edition.exhibits(state, claim)
    found: dict[int, Exhibit] = {}
    for first in {trade.symbol: trade for trade in reversed(tape.by_order[claim.order_id])}.values():
        side = lookup.side_of(first, claim.order_id)
        # The legs of an implied time spread are judged with it, but they can set off stops in their own books.
        if lookup.is_judged(state, first, side) or first.type is TradeType.BOOK:
            listing, trader = state.listings[first.symbol], lookup.party(first, side)[1].trader
            for error in tape.errors(listing, trader, side, claim.order_id):
                found |= {one.trade_id: one for one in _of_error(tape, claim, listing, error)}
            found |= {one.trade_id: one for one in _as_victim(tape, claim, listing, first, side)}
    return [found[trade_id] for trade_id in sorted(found)]


def _as_victim(tape: Tape, claim: Claim, listing: Listing, first: Trade, side: int) -> list[Exhibit]:
    """A stop that another trader's error set off has that error's reference."""
    if lookup.party(first, side)[1].stop is None:
        return []
    day = tape.by_symbol[listing.symbol]
    earlier = (lookup.party(trade, side)[1] for trade in reversed(day) if trade.id < first.id and trade.sets_last)
    trader = next((terms.trader for terms in earlier if terms.stop is None), "")
    errors = error_extent.errors(tape.state, listing, day, trader, side, 0) if trader else []
    own = {trade.id for trade in tape.by_order[claim.order_id]}
    found = [one for error in errors if first.id in error.stops for one in _of_error(tape, claim, listing, error)]
    return [exhibit for exhibit in found if exhibit.trade_id in own]


def _of_error(tape: Tape, claim: Claim, listing: Listing, error: Error) -> list[Exhibit]:
    state, first = tape.state, error.trades[0]
    own = [trade for trade in error.trades if claim.order_id in (trade.buy_order, trade.sell_order)]
    was_reasonable = claim.is_members and all(entry_price.was_reasonable(state, one, claim.order_id) for one in own)
    reference, origin = _from_trades(tape, error) if first.option_market is None else _from_quotes(state, error)
    if len(error.orders) > 1:
        origin += f", for a run of {len(error.orders)} orders from order {next(iter(error.orders))}"
    found = []
    for trade in error.trades:
        order_id, stop = lookup.party(trade, error.side)[0], error.stops.get(trade.id)
        if stop or lookup.is_judged(state, trade, error.side):
            cause = f"the error set off stop order {stop}" if stop else f"order {order_id} is of the same run"
            cause = cause if stop or order_id != claim.order_id else ""
            noted = conditions.at(state, listing, trade)
            exhibit = Exhibit(trade.id, error.side, noted, reference, origin, cause, was_reasonable)
            found.append(_with_underlying(exhibit, first, trade))
    return found


def _from_trades(tape: Tape, error: Error) -> tuple[int | None, str]:
    last, start = error.trades[-1], decimal(error.start)
    later = (trade for trade in tape.by_symbol[last.symbol] if trade.id > last.id and trade.sets_last)
    # A trader cannot bring the price back by trading with itself.
    genuine = (one for one in later if lookup.stands(tape.state, one) and not _is_claimants_own(one, error))
    after = next((one for one in genuine if error.is_normal(one.price)), None)
    before = "the previous close" if error.before is None else f"trade {error.before.id}"
    if after is None:
        return None, f"the price has not come back to {start} ({before}), as E2 asks; wait, or set the reference"
    words = f"the mean of {start} before ({before}) and {decimal(after.price)} after (trade {after.id})"
    return (error.start + after.price) // 2, words


def _is_claimants_own(trade: Trade, error: Error) -> bool:
    return trade.buyer.trader == trade.seller.trader == lookup.party(error.trades[0], error.side)[1].trader


def _from_quotes(state: State, error: Error) -> tuple[int, str]:
    first = error.trades[0]
    if first.quoted is None or first.option_market is None:
        return error.start, f"from the firm prices at trade {first.id}"
    theoretical, quoted = first.option_market[0], first.quoted[error.side != BUY]
    hedge = state.listings[state.trades[first.parent].symbol].hedge if first.parent else None
    words = f"the theoretical {decimal(theoretical)} at trade {first.id}"
    words += f" with the hedge at {decimal(hedge.price)}" if hedge else ""
    spread = decimal(firm_quotes.makers_spread(state.listings[first.symbol], first, theoretical))
    if not quoted.series:
        return theoretical, f"{words}, as no firm quote nearby counts against the makers' spread of {spread}"
    moved = f"moved {decimal(quoted.offset)} by the firm quotes in {quoted.series} series"
    return max(error.start, 0), f"{words}, {moved}, weighed with the makers' spread of {spread}"


def _with_underlying(exhibit: Exhibit, first: Trade, trade: Trade) -> Exhibit:
    """An option's reference follows its underlying from one trade of the error to the next."""
    if exhibit.reference is None or first.option_market is None or trade.option_market is None:
        return exhibit
    move = trade.option_market[0] - first.option_market[0]
    words = f", and {decimal(move)} since by the underlying" if move else ""
    return replace(exhibit, reference=max(exhibit.reference + move, 0), origin=exhibit.origin + words)
