"""Makes a market file and a contracts table from a day's files."""

from datetime import timedelta

import yaml
from msgspec.structs import replace

from venue.errors import VenueError
from venue.market import calendar
from venue.market.model import XROLLING_FAMILIES, Family
from venue.market.table_row import TableRow
from venue.market.units import decimal
from venue.meff import layouts
from venue.meff.day_files import DayFiles
from venue.meff.defaults import Entry, Example
from venue.meff.kinds import Kind
from venue.meff.notes import Notes
from venue.meff.selection import Selection
from venue.meff.underlyings import Underlyings
from venue.text import printable


class _TextDumper(yaml.SafeDumper):
    """The market file's reader guesses no types, so 01-01 and 1.10 need no quotes."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


class Import:
    def __init__(self, files: DayFiles) -> None:
        self.notes = Notes()
        self.rows: list[TableRow] = []
        self.products: dict[str, Entry] = {}
        self._files, self._example = files, Example()
        self._models: dict[str, str] = {}  # by product, the example's product that gave its defaults
        self.first_day = calendar.nearest_trading_day(self._example.market, files.session + timedelta(1))
        self.notes.defaults.append("the calendar, timetables and members: the example market's")
        self._selection, self._sources = Selection(files, self.notes), Underlyings(files, self.notes)
        self._underlyings = self._price_underlyings()
        self._codes = self._name_products()
        for kind in self._codes:
            self._add_product(kind)
        self._add_spreads()
        self._note_the_rest()
        if not self.rows:
            raise VenueError("\n".join(["no contract in the files can be listed", *self.notes.lines(False)]))

    def market_text(self) -> str:
        market = {
            "like_meff": "true",
            "calendar": self._example.section("calendar"),
            "timetables": self._example.section("timetables"),
            "underlyings": self._underlyings,
            "products": self.products,
            "members": self._example.members(self.products),
        }
        heading = (
            f"# Made from the daily files of {self._files.session}. Run it with the contracts.csv beside it.\n"
            "# Ticks, filters, sizes, hours and members are the example market's: import-notes.txt has the details.\n\n"
        )
        return heading + yaml.dump(
            market, Dumper=_TextDumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120
        )

    def _price_underlyings(self) -> Entry:
        grouped: dict[str, dict[Kind, list[TableRow]]] = {}
        for kind, rows in self._selection.outrights.items():
            grouped.setdefault(self._sources.code(kind), {})[kind] = rows
        entries = {code: self._sources.entry(products) for code, products in grouped.items()}
        for code, products in grouped.items():
            for kind in products:
                if entries[code] is None:
                    self._selection.drop(kind, f"neither a cash price nor a future's close gives {code} a price")
                elif kind.family is Family.INDEX_OPTION and not self._futures_for(kind):
                    self._selection.drop(kind, "an index option needs a future on its underlying")
        return {code: entry for code, entry in entries.items() if entry}

    def _futures_for(self, option: Kind) -> list[Kind]:
        """First the one that the options name as their underlying, then those of their group."""
        outrights, cleared = self._selection.outrights, self._files.cleared
        rows = [cleared[row.symbol] for row in outrights[option] if row.symbol in cleared]
        named = {row[key] for row in rows for key in ("exercise_underlying", "margin_underlying")}
        futures = [
            kind
            for kind in outrights
            if kind.family in (Family.INDEX_FUTURE, Family.SECTOR_FUTURE)
            and self._sources.code(kind) == self._sources.code(option)
        ]
        return sorted(
            futures,
            key=lambda kind: (named.isdisjoint(row.symbol for row in outrights[kind]), kind.group != option.group),
        )

    def _name_products(self) -> dict[Kind, str]:
        """Of kinds that share a code, such as adjusted series, the one with the most contracts keeps it."""
        outrights = self._selection.outrights
        self._taken = {"ALL", *self._underlyings, *(row.symbol for rows in outrights.values() for row in rows)}
        codes = {kind: kind.code for kind in outrights if kind.family in XROLLING_FAMILIES}
        for kind in sorted(outrights, key=lambda kind: -len(outrights[kind])):
            if kind not in codes:
                is_cash = kind.family is Family.STOCK_FUTURE and kind.settlement == "cash"
                codes[kind] = self._free_code(kind.code + "C" * is_cash)
        return {kind: codes[kind] for kind in outrights}

    def _free_code(self, wanted: str) -> str:
        code, number = wanted, 1
        while code in self._taken:
            number += 1
            code = f"{wanted[:12]}_{number}"
        self._taken.add(code)
        return code

    def _add_product(self, kind: Kind) -> None:
        code = self._codes[kind]
        self._models[code], entry = self._example.product(kind)
        entry |= {
            "name": printable(self._selection.names[kind]) or code,
            "underlying": self._sources.code(kind),
            "group": kind.group,
            "currency": kind.currency,
            "multiplier": decimal(kind.multiplier),
        }
        entry |= {"settlement": kind.settlement} if kind.settlement else {}
        entry |= {"style": "american"} if kind.is_american else {}
        if kind.family is Family.INDEX_OPTION:
            futures = self._futures_for(kind)
            hedge = next((future for future in futures if future.multiplier == kind.multiplier), futures[0])
            entry |= {"future": self._codes[futures[0]], "hedge": self._codes[hedge]}
        self.products[code] = entry
        self.rows += [replace(row, product=code) for row in self._selection.outrights[kind]]

    def _add_spreads(self) -> None:
        given = self._selection.spreads()
        for kind, future in self._codes.items():
            by_rule = not self._files.tradable and self._example.has_spreads(self._models[future])
            if kind in given or by_rule:
                buys_near, rows = given.get(kind, (True, []))
                code = self._free_code("S" + future[1:])
                self._models[code], entry = self._example.spread(self._models[future], self.products[future])
                name, leg = f"{self.products[future]['name']}, time spread", "near" if buys_near else "far"
                self.products[code] = entry | {"name": name, "future": future, "buyer_buys": leg}
                self.rows += [replace(row, product=code) for row in rows]
            if by_rule:
                words = f"time spreads, for want of {layouts.TRADABLE.file}: listed by rule, near minus far"
                self.notes.defaults.append(f"{future}: {words}")

    def _note_the_rest(self) -> None:
        users: dict[str, list[str]] = {}
        for code, model in self._models.items():
            users.setdefault(model, []).append(code)
        for model, codes in users.items():
            what = f"tick ({self.products[codes[0]]['tick']}), filters, limits, LIS and hours"
            self.notes.defaults.append(f"{', '.join(codes)}: {what}, from the example market's {model}")
        self.notes.defaults.append("dividends: none; the closes imply the forwards")
        if unpriced := sum(row.close is None for row in self.rows):
            self.notes.defaults.append(f"the close of {unpriced} of the contracts: the venue works one out")
        if self._files.absent:
            self.notes.defaults.append(f"missing or empty: {', '.join(self._files.absent)}")
        if self._files.skews:
            self.notes.leave_out(layouts.SKEW.file, "the skew's bands, as each smile is implied from the closes")
        for name in self._files.passed_over:
            self.notes.leave_out(name, "not a file that the import reads")
