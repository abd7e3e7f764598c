"""Instrument reference data, after Regulation 2017/585."""

from collections.abc import Iterable, Iterator
from datetime import date

from venue.engine.state import State
from venue.engine.terms.events import DayEnded, MovedIn, MovedOut
from venue.market import calendar
from venue.market.classification import cfi_of
from venue.market.contracts import Contract
from venue.market.model import Market, Product, Style
from venue.market.units import decimal
from venue.reporting.contract_cells import described
from venue.reporting.csv_files import Row, number, utc, yes_no
from venue.reporting.reader import Moment
from venue.reporting.shared_facts import SharedFacts
from venue.reporting.table import Table

_RIGHTS = {"C": ("CALL", "call"), "P": ("PUTO", "put")}
_STYLES = {Style.AMERICAN: "AMER", Style.EUROPEAN: "EURO"}


class Instruments(Table):
    name = "instruments"
    columns = (
        "symbol product isin full_name cfi commodity_derivative operator_lei venue issuer_request first_trading_day"
        " termination_time notional_currency second_currency expiry_date multiplier underlying underlying_isin"
        " underlying_issuer_lei option_type strike strike_currency exercise_style delivery"
    )

    def __init__(self, day: date, state: State, shared: SharedFacts) -> None:
        super().__init__(day, state, shared)
        # When those that are there from the start were listed is not known.
        self._first_days: dict[str, date | None] = dict.fromkeys(state.listings)
        self._has_started = _has_started(state)

    def hand_on(self, state: State) -> None:
        self._share(state.listings, state.ledger.day)

    def rows(self, moment: Moment) -> Iterator[Row]:
        if not self._has_started and _has_started(moment.state):
            self._first_days, self._has_started = dict.fromkeys(moment.state.listings), True
        for event in moment.events:
            if isinstance(event, DayEnded):
                yield from self._listed(moment.state.market, event.day, (one for one, _ in event.contracts))
            elif isinstance(event, MovedOut):
                self._share((one.symbol for one, _, _ in event.parcel.listings), event.parcel.ledger.day)
            elif isinstance(event, MovedIn):
                self._first_days |= dict.fromkeys(one.symbol for one, _, _ in event.parcel.listings)

    def last_rows(self, state: State) -> Iterator[Row]:
        if state.ledger.day == self.day:
            yield from self._listed(state.market, self.day, (one.contract for one in state.listings.values()))

    def completed(self, row: Row) -> Row:
        first_day = self.shared.first_days.get(str(row["symbol"]))
        return row | {"first_trading_day": first_day.isoformat()} if first_day else row

    def _share(self, symbols: Iterable[str], today: date) -> None:
        self.shared.first_days |= {symbol: day for symbol in symbols if (day := self._first_days.get(symbol, today))}

    def _listed(self, market: Market, day: date, contracts: Iterable[Contract]) -> Iterator[Row]:
        for contract in contracts:
            first_day = self._first_days.setdefault(contract.symbol, day)
            if day == self.day and not contract.strategy:
                yield _row(market, contract) | {"first_trading_day": first_day.isoformat() if first_day else ""}


def _has_started(state: State) -> bool:
    """A new partition lists nothing until it hears how the market is split."""
    return state.ledger.placement is None or bool(state.ledger.placement.owners)


def _row(market: Market, contract: Contract) -> Row:
    product, about = market.products[contract.product], described(market, contract)
    underlying = market.underlyings[product.underlying]
    # What a time spread delivers is its legs' affair.
    settled = market.products[product.future] if contract.legs else product
    row: Row = {
        "symbol": contract.symbol,
        "product": product.code,
        "isin": contract.isin,
        "full_name": _full_name(product, contract),
        "cfi": cfi_of(product, contract),
        "commodity_derivative": yes_no(False),
        "operator_lei": market.lei,
        "venue": about.venue,
        "issuer_request": yes_no(False),
        "notional_currency": about.currency,
        "second_currency": about.second_currency,
        "multiplier": number(product.multiplier),
        "underlying": product.underlying,
        "underlying_isin": underlying.isin,
        "underlying_issuer_lei": underlying.issuer_lei,
        "delivery": "PHYS" if settled.is_delivered else "CASH",
    }
    if expiry := contract.expiry:
        row["expiry_date"] = expiry.date.isoformat()
        row["termination_time"] = utc(calendar.hours(market, product, expiry.last_trading_day).off_book_close)
    if contract.right:
        row["option_type"], row["exercise_style"] = _RIGHTS[contract.right][0], _STYLES[product.style]
        row["strike"], row["strike_currency"] = number(contract.strike), about.price_currency
    return row


def _full_name(product: Product, contract: Contract) -> str:
    words = [product.name]
    if contract.legs:
        words.append("/".join(symbol for symbol, _ in contract.legs))
    elif contract.expiry:
        words.append(contract.expiry.date.isoformat())
    if contract.right:
        words += [_RIGHTS[contract.right][1], decimal(contract.strike)]
    return " ".join(words)
