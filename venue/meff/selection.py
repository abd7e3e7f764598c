"""Chooses the contracts that can be listed after the files' day, and sorts them into products."""

import re
from collections import Counter
from datetime import date

from msgspec.structs import replace

from venue.market.contracts_table import why_no_symbol
from venue.market.identifiers import parse_isin
from venue.market.model import FUTURE_FAMILIES, OPTION_FAMILIES, XROLLING_FAMILIES, Family
from venue.market.table_row import TableRow
from venue.market.units import MAX_PRICE, decimal
from venue.meff import kinds, layouts
from venue.meff.day_files import DayFiles
from venue.meff.kinds import Kind, LeftOut
from venue.meff.notes import Notes
from venue.meff.rows import Row


class Selection:
    """Its rows name no product yet."""

    def __init__(self, files: DayFiles, notes: Notes) -> None:
        self._files, self._notes = files, notes
        self.outrights: dict[Kind, list[TableRow]] = {}
        self.names: dict[Kind, str] = {}
        self._holders: dict[object, str] = {}  # of each ISIN, and of each set of terms
        by_type: dict[tuple[str, str], list[Row]] = {}
        self._spreads: list[Row] = []
        for row in self._candidates():
            if row["bought"] or row["sold"]:
                self._spreads.append(row)
            else:
                by_type.setdefault((row["group"], row["type"]), []).append(row)
        for rows in by_type.values():
            self._take_type(rows)

    def drop(self, kind: Kind, cause: str) -> None:
        for row in self.outrights.pop(kind):
            self._notes.leave_out(row.symbol, cause)

    def spreads(self) -> dict[Kind, tuple[bool, list[TableRow]]]:
        """By the kind of their legs, with whether the buyer buys the near one."""
        futures = {
            row.symbol: (kind, row.expiry or date.max)
            for kind, rows in self.outrights.items()
            for row in rows
            if kind.family in FUTURE_FAMILIES
        }
        found: dict[Kind, list[tuple[bool, TableRow]]] = {}
        for row in self._spreads:
            bought, sold = futures.get(row["bought"]), futures.get(row["sold"])
            try:
                if not (bought and sold and bought[0] == sold[0] and bought != sold):
                    raise LeftOut("a spread whose legs are not two listed expiries of one future")
                buys_near = bought[1] < sold[1]
                near, far = (row["bought"], row["sold"]) if buys_near else (row["sold"], row["bought"])
                spread = TableRow(row["code"], "", min(bought[1], sold[1]), near=near, far=far)
                found.setdefault(bought[0], []).append((buys_near, self._finish(row, spread, Family.TIME_SPREAD, near)))
            except LeftOut as cause:
                self._notes.leave_out(row["code"], str(cause))
        return {kind: self._of_one_sign(spreads) for kind, spreads in found.items()}

    def _of_one_sign(self, spreads: list[tuple[bool, TableRow]]) -> tuple[bool, list[TableRow]]:
        usual = Counter(buys_near for buys_near, _ in spreads).most_common(1)[0][0]
        for buys_near, row in spreads:
            if buys_near != usual:
                self._notes.leave_out(row.symbol, "its buyer buys the other leg than in its future's other spreads")
        return usual, [row for buys_near, row in spreads if buys_near == usual]

    def _candidates(self) -> list[Row]:
        files, chosen = self._files, []
        cash = {row["cash"] for row in files.groups.values()}
        for code, row in (files.cleared | files.tradable).items():
            if row["type"] == layouts.CASH_TYPE or (code in cash and code not in files.tradable):
                cash.add(code)
            elif files.tradable and code not in files.tradable:
                self._notes.leave_out(code, f"not among the next day's contracts in {layouts.TRADABLE.file}")
            else:
                chosen.append(row)
        for code in files.statistics:
            if not (code in cash or code in files.cleared or code in files.tradable):
                self._notes.leave_out(code, "it has prices, but is in no list of contracts")
        return chosen

    def _take_type(self, rows: list[Row]) -> None:
        type_row = self._files.type_of(rows[0])
        try:
            if type_row is None:
                raise LeftOut(f"{layouts.TYPES.file} has no type {rows[0]['type']} in group {rows[0]['group']}")
            kind = kinds.kind_of(type_row, [row["code"] for row in rows])
        except LeftOut as cause:
            for row in rows:
                self._notes.leave_out(row["code"], str(cause))
            return
        # Calls and puts are two of MEFF's types, and one product.
        self.names.setdefault(kind, re.sub(r"(?i)^(call|put)s? +| +(call|put)s?\b", "", type_row["name"]))
        for row in rows:
            try:
                listed = self._finish(row, self._terms(row, type_row, kind.family), kind.family, kind)
                self.outrights.setdefault(kind, []).append(listed)
            except LeftOut as cause:
                self._notes.leave_out(row["code"], str(cause))

    def _terms(self, row: Row, type_row: Row, family: Family) -> TableRow:
        if family in XROLLING_FAMILIES:
            return TableRow(row["code"], "", None)
        expiry = row.day("expiry")
        last_day = row.day("last_day") if row["last_day"] else expiry
        if last_day > expiry:
            raise row.error(f"the last trading day, {last_day}, is after the expiry, {expiry}")
        if last_day <= self._files.session:
            raise LeftOut("its last trading day has passed")
        if family not in OPTION_FAMILIES:
            return TableRow(row["code"], "", expiry, last_trading_day=last_day)
        strike = row.need("strike", row.numbers.read)
        if not 0 < strike <= MAX_PRICE:
            raise row.error(f"strike: {decimal(strike)} is not above zero and at most {decimal(MAX_PRICE)}")
        right = kinds.right_of(type_row, row["code"])
        return TableRow(row["code"], "", expiry, right, strike, last_trading_day=last_day)

    def _finish(self, row: Row, terms: TableRow, family: Family, product: object) -> TableRow:
        symbol = terms.symbol
        if cause := why_no_symbol(symbol):
            raise row.error(f"code: {cause}")
        if symbol.lstrip("'").startswith(("=", "+", "-", "@")):
            raise LeftOut("a spreadsheet would take its code for a formula")
        if self._holders.setdefault((product, terms.expiry, terms.right, terms.strike, terms.far), symbol) != symbol:
            raise LeftOut("an earlier contract of its product has the same terms")
        giver = row if row["isin"] else self._files.cleared.get(symbol, row)
        isin = giver.read("isin", parse_isin) or ""
        if isin and self._holders.setdefault(isin, symbol) != symbol:
            raise giver.error(f"{symbol} has the same ISIN as {self._holders[isin]}")
        return replace(terms, close=self._close(row, family), isin=isin)

    def _close(self, row: Row, family: Family) -> int | None:
        symbol, is_spread = row["code"], family is Family.TIME_SPREAD
        close = self._files.close_of(symbol)
        if close is None:
            return None
        if is_spread and row.number("zero_base"):
            self._notes.leave_out(symbol, "the close of a spread with a zero base; its legs' closes give one")
            return None
        if not (-MAX_PRICE if is_spread else 0) <= close <= MAX_PRICE:
            raise self._files.statistics[symbol].error(f"close: {decimal(close)} cannot be a price of {symbol}")
        if not (close or is_spread or family in OPTION_FAMILIES):
            self._notes.leave_out(symbol, "a future's close of 0")
            return None
        return close
