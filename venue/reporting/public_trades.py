"""Published trades, after Regulation 2017/583."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from venue.engine.corrections import lookup
from venue.engine.state import State
from venue.engine.terms.events import DayEnded, Published
from venue.engine.terms.trade import Trade
from venue.engine.trading.trades import public_flags
from venue.market.contracts import Contract
from venue.market.units import ONE, round_to
from venue.reporting.contract_cells import described
from venue.reporting.csv_files import Row, number, utc, yes_no
from venue.reporting.reader import Moment
from venue.reporting.shared_facts import SharedFacts
from venue.reporting.table import Table

_FIVE_DECIMALS = ONE // 100_000


class PublicTrades(Table):
    name = "public-trades"
    columns = (
        "trading_time instrument price price_notation currency quantity notional venue publication_time"
        " transaction_id to_be_cleared flags type"
        " instrument_id_type instrument_id price_currency notional_amount notional_currency"
    )

    def __init__(self, day: date, state: State, shared: SharedFacts) -> None:
        super().__init__(day, state, shared)
        self._kept: dict[str, Contract] = {}  # those of deferred trades, which may be delisted before publication
        self._deferred_legs: list[Trade] = []  # each has its own timer, which may run before its package's

    def hand_on(self, state: State) -> None:
        self.shared.deferred_contracts |= self._kept

    def rows(self, moment: Moment) -> Iterator[Row]:
        state = moment.state
        published = [event.trade for event in moment.events if isinstance(event, Published)]
        if published:
            legs = self._legs_by_package(state, published)
            yield from (self._row(state, trade, legs[trade.id]) for trade in published)
        for event in moment.events:
            if isinstance(event, DayEnded):
                waiting = {trade.symbol for trade in state.ledger.deferred.values()}
                known = [*self._kept.values(), *(contract for contract, _ in event.contracts)]
                self._kept = {contract.symbol: contract for contract in known if contract.symbol in waiting}
                self._deferred_legs.clear()

    def _legs_by_package(self, state: State, published: list[Trade]) -> defaultdict[int, list[Trade]]:
        at_hand = published
        if deferred := [trade for trade in published if trade.publish_at]:
            at_hand = [*published, *self._deferred_legs, *state.ledger.deferred.values()]
            self._deferred_legs += [trade for trade in deferred if trade.parent]
        legs = defaultdict(list)
        for trade in at_hand:
            legs[trade.parent].append(trade)
        return legs

    def _row(self, state: State, trade: Trade, legs: list[Trade]) -> Row:
        contract = self._contract(state, trade)
        about, is_package = described(state.market, contract), bool(contract and contract.legs)
        parts = [self._notional(state, part) for part in (legs if is_package else [trade])]
        notional = sum(filter(None, parts)) if parts and None not in parts else None
        return {
            "trading_time": utc(trade.first_time or trade.time),
            "instrument": trade.symbol,
            "price": number(trade.price),
            "price_notation": about.price_notation,
            "currency": about.currency,
            "quantity": trade.quantity,
            "notional": None if is_package else number(notional),
            "venue": about.venue,
            "publication_time": utc(state.now),
            "transaction_id": trade.first_id or trade.id,
            "to_be_cleared": yes_no(True),
            "flags": " ".join(public_flags(trade, is_package)),
            "type": trade.type.value,
            "instrument_id_type": "ISIN" if about.isin else "OTHR",
            "instrument_id": about.isin or trade.symbol,
            "price_currency": about.price_currency,
            "notional_amount": None if notional is None else number(round_to(notional, _FIVE_DECIMALS)),
            "notional_currency": about.currency,
        }

    def _notional(self, state: State, trade: Trade) -> int | None:
        contract = self._contract(state, trade)
        if contract and (product := state.market.products.get(contract.product)):
            return (contract.strike or trade.price) * trade.quantity * product.multiplier // ONE
        return None

    def _contract(self, state: State, trade: Trade) -> Contract | None:
        kept = self._kept.get(trade.symbol) or self.shared.deferred_contracts.get(trade.symbol)
        return lookup.contract(state, trade.symbol) or kept
