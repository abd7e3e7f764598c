"""Each group's underlying, with its price, ISIN, rate curve and volatility."""

from datetime import date

from venue.market.identifiers import parse_isin
from venue.market.model import OPTION_FAMILIES, Family
from venue.market.table_row import TableRow
from venue.market.units import MAX_PRICE, decimal, divide, parse_count, percent
from venue.market.values import parse_rate, parse_volatility
from venue.meff import layouts
from venue.meff.day_files import DayFiles
from venue.meff.defaults import Entry
from venue.meff.kinds import Kind, code_from
from venue.meff.notes import Notes
from venue.meff.rows import Row

_LONGEST_TERM_DAYS = 36_500


class Underlyings:
    def __init__(self, files: DayFiles, notes: Notes) -> None:
        self._files, self._notes = files, notes
        self._cash = {code_from(group): row["cash"] for group, row in files.groups.items() if row["cash"]}
        self._rates = self._curve()
        self._skews: dict[str, list[Row]] = {}
        for row in files.skews:
            contract = files.cleared.get(row["underlying"])
            cash = self._cash.get(code_from(contract["group"])) if contract else None
            self._skews.setdefault(cash or row["underlying"], []).append(row)

    def code(self, kind: Kind) -> str:
        return code_from(self._cash.get(kind.group) or f"G{kind.group}")

    def entry(self, products: dict[Kind, list[TableRow]]) -> Entry | None:
        """For the products of one underlying. None if nothing gives it a price."""
        first = next(iter(products))
        code, cash = self.code(first), self._cash.get(first.group, "")
        price = self._cash_price(cash) or self._nearest_close(code, products)
        if price is None:
            return None
        entry: Entry = {"price": decimal(price)}
        if cash in self._files.cleared and (isin := self._files.cleared[cash].read("isin", parse_isin)):
            entry["isin"] = isin
        if volatility := self._volatility(cash):
            entry["volatility"] = volatility
        elif any(kind.family in OPTION_FAMILIES for kind in products):
            self._notes.defaults.append(f"{code}: a volatility; 20% applies where the closes imply none")
        return entry | ({"rate": self._rates[0]["rate"], "rates": self._rates} if self._rates else {})

    def _cash_price(self, cash: str) -> int | None:
        row = self._files.statistics.get(cash)
        price = row and (row.number("close") or row.number("last"))
        if row and price and not 0 < price <= MAX_PRICE:
            raise row.error(f"close: {decimal(price)} cannot be a price of {cash}")
        return price or None

    def _nearest_close(self, code: str, products: dict[Kind, list[TableRow]]) -> int | None:
        # A dividend future stands in last: alone it is its own underlying, but it says nothing of a share's price.
        has_others = any(kind.family is not Family.DIVIDEND_FUTURE for kind in products)
        closes = [
            (row.expiry or date.min, row.symbol, row.close)
            for kind, rows in products.items()
            for row in rows
            if row.close and not row.right and not (has_others and kind.family is Family.DIVIDEND_FUTURE)
        ]
        if not closes:
            return None
        _, symbol, close = min(closes)
        self._notes.defaults.append(f"{code}: a cash price; it starts at the close of {symbol}")
        return close

    def _volatility(self, cash: str) -> str:
        live = [row for row in self._skews.get(cash, []) if row.day("expiry") > self._files.session]
        given = [row for row in live if row.number("volatility")]
        if not given:
            return ""
        row = min(given, key=lambda row: row.day("expiry"))
        return percent(row.need("volatility", lambda text: parse_volatility(_percentage(row, text))))

    def _curve(self) -> list[Entry]:
        """A band's rate holds from its first day to its last."""
        uses = sorted({row["use"] for row in self._files.curve})
        for use in uses[1:]:
            self._notes.leave_out(f"use {use}", f"the venue has one rate curve, and takes that of use {uses[0]}")
        points: dict[int, str] = {}
        for row in (row for row in self._files.curve if row["use"] == uses[0]):
            first, last = row.need("from_day", parse_count), row.need("to_day", parse_count)
            if first > last:
                raise row.error(f"the band ends on day {last}, before it starts on day {first}")
            for days in (first, last):
                points.setdefault(min(days, _LONGEST_TERM_DAYS), _rate(row))
        if not points:
            self._notes.defaults.append(f"rates, for want of {layouts.CURVE.file}: what the closes imply, or else 0%")
        return [{"days": str(days), "rate": rate} for days, rate in sorted(points.items())]


def _rate(row: Row) -> str:
    return percent(row.need("rate", lambda text: parse_rate(_percentage(row, text))))


def _percentage(row: Row, text: str) -> str:
    return percent(divide(row.numbers.read(text), 100))
