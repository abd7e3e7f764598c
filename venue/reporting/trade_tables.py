"""The reports that are about trades: for clearing, closing figures, and reviews (E8)."""

from collections.abc import Iterator
from datetime import date

from venue.engine.corrections import lookup
from venue.engine.day import positions
from venue.engine.state import State
from venue.engine.terms.contract_day import Day
from venue.engine.terms.events import DayEnded, Reviewed
from venue.engine.terms.trade import Trade
from venue.market.contracts import Contract
from venue.reporting.csv_files import Row, number, utc, yes_no
from venue.reporting.reader import Moment
from venue.reporting.shared_facts import SharedFacts
from venue.reporting.table import Table


class ClearingTrades(Table):
    name = "clearing-trades"
    columns = (
        "trade_id time symbol type price quantity is_package package_id corrects"
        " buyer buyer_account buy_order_id buyer_cash_broker seller seller_account sell_order_id seller_cash_broker"
    )

    def __init__(self, day: date, state: State, shared: SharedFacts) -> None:
        super().__init__(day, state, shared)
        self._last_id = state.last_trade_id

    def rows(self, moment: Moment) -> Iterator[Row]:
        state = moment.state
        first_id, self._last_id = self._last_id + 1, state.last_trade_id
        for trade_id in range(first_id, state.last_trade_id + 1):
            trade = state.trades[trade_id]
            contract = lookup.contract(state, trade.symbol)
            buyer_broker, seller_broker = trade.cash_brokers or ("", "")
            yield _trade_cells(trade) | {
                "type": trade.type.value,
                "is_package": yes_no(bool(contract and contract.legs)),
                "package_id": trade.parent or None,
                "corrects": trade.corrects or None,
                "buyer_account": trade.buyer.account,
                "buy_order_id": trade.buy_order or None,
                "buyer_cash_broker": buyer_broker,
                "seller_account": trade.seller.account,
                "sell_order_id": trade.sell_order or None,
                "seller_cash_broker": seller_broker,
            }


class ClosingPrices(Table):
    name = "closing-prices"
    columns = "symbol status close previous_close open high low last volume open_interest"

    def rows(self, moment: Moment) -> Iterator[Row]:
        for event in moment.events:
            for contract, day in event.contracts if isinstance(event, DayEnded) else ():
                if not contract.strategy:
                    yield _figures(contract, day, "final", day.open_interest)

    def last_rows(self, state: State) -> Iterator[Row]:
        for listing in state.listings.values() if state.ledger.day == self.day else ():
            if not listing.contract.strategy:
                open_interest = positions.open_interest(positions.of_contract(state, listing))
                yield _figures(listing.contract, listing.day, "provisional", open_interest)


class Malfunctions(Table):
    name = "malfunctions"
    columns = (
        "review_id step_time reason outcome new_price both_asked_to_keep decided_by"
        " trade_id time symbol price quantity buyer seller"
    )

    def rows(self, moment: Moment) -> Iterator[Row]:
        for event in moment.events:
            if isinstance(event, Reviewed):
                yield _trade_cells(event.trade) | {
                    "review_id": event.review_id,
                    "step_time": utc(moment.state.now),
                    "reason": event.reason,
                    "outcome": event.outcome,
                    "new_price": number(event.new_price),
                    "both_asked_to_keep": yes_no(event.both_asked_to_keep),
                    "decided_by": event.by,
                }


def _trade_cells(trade: Trade) -> Row:
    return {
        "trade_id": trade.id,
        "time": utc(trade.time),
        "symbol": trade.symbol,
        "price": number(trade.price),
        "quantity": trade.quantity,
        "buyer": trade.buyer.trader,
        "seller": trade.seller.trader,
    }


def _figures(contract: Contract, day: Day, status: str, open_interest: int) -> Row:
    prices = ("close", "previous_close", "open", "high", "low", "last")
    return {
        "symbol": contract.symbol,
        "status": status,
        **{name: number(getattr(day, name)) for name in prices},
        "volume": day.volume + day.deferred_volume,
        "open_interest": open_interest,
    }
