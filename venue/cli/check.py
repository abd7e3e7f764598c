"""Check a market file, sessions.cfg and a contracts table without starting a venue, and print what was read."""

import argparse
import time
from pathlib import Path

from attrs import evolve

from venue import resources
from venue.cli.arguments import explained
from venue.engine.dispatch import engine
from venue.gateway.command_language.grammar import table
from venue.market import partitions, table_notes
from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.market.table_row import TableRow
from venue.market.textfile import read_text
from venue.market.units import decimal
from venue.market.values import LocalTime, parse_date


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--market", type=Path, metavar="FILE", default=resources.EXAMPLE_MARKET)
    parser.add_argument("--sessions", type=Path, metavar="FILE")
    parser.add_argument("--contracts", type=Path, metavar="FILE")
    parser.add_argument(
        "--day", type=explained(parse_date), metavar="DATE", help="list as of this day (default: today)"
    )


def run(args: argparse.Namespace) -> int:
    market = parse_market(text := read_text(args.market), str(args.market))
    partitions.check_split(text, str(args.market))
    sessions = args.sessions and parse_sessions(read_text(args.sessions), market, str(args.sessions))
    market = evolve(market, table=read_table(args.contracts, market)) if args.contracts else market
    state = engine.configure(
        engine.genesis(market, LocalTime(12 * 60).on(args.day) if args.day else time.time_ns(), 0), market, []
    ).state
    listed = state.by_product
    rows: list[tuple[object, ...]] = [
        (code, p.name, decimal(p.multiplier), decimal(p.tick), p.price_filter, p.volume_maximum, len(listed[code]))
        for code, p in market.products.items()
    ]
    print(table(("product", "name", "multiplier", "tick", "price filter", "max volume", "contracts today"), rows))
    if market.partitions:
        homes = partitions.homes(market)
        rows = [
            (name, one.number, " ".join(code for code, home in homes.items() if home == name) or None)
            for name, one in market.partitions.items()
        ]
        print(f"\n{table(('partition', 'number', 'underlyings'), rows)}")
    if market.table:
        print(f"\n{_expiries(market.table)}")
        for remark in table_notes.remarks(market, state.ledger.day):
            print(remark)
    if sessions:
        rows = [(c.comp_id, c.version, c.role.value, c.member or None, c.trader or None) for c in sessions.connections]
        print(f"\n{table(('connection', 'FIX', 'role', 'member', 'trader'), rows)}")
        print(f"\nlistens on {', '.join(f'{sessions.host}:{port}' for port in sessions.ports)}")
        for remark in sessions.remarks():
            print(remark)
    return 0


def _expiries(given: tuple[TableRow, ...]) -> str:
    """Enough to see that its dates and numbers were read as they were meant."""
    groups: dict[tuple[str, str], list[TableRow]] = {}
    for row in given:
        groups.setdefault((row.product, str(row.expiry or "-")), []).append(row)
    lines: list[tuple[object, ...]] = []
    for key, rows in sorted(groups.items()):
        strikes, closes = (
            [row.strike for row in rows if row.right],
            [row.close for row in rows if row.close is not None],
        )
        counts = len(rows), len(closes), sum(bool(row.isin) for row in rows)
        lines.append((*key, *counts, _span(strikes), _span(closes)))
    return table(("product", "expiry", "contracts", "with a close", "with an ISIN", "strikes", "closes"), lines)


def _span(prices: list[int]) -> str | None:
    return " to ".join(map(decimal, sorted({min(prices), max(prices)}))) if prices else None
