"""Check a market file and sessions.cfg without starting a venue, and print what they were read as."""

import argparse
import time
from pathlib import Path

from venue import resources
from venue.engine.dispatch import engine
from venue.gateway.command_language.grammar import table
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.market.textfile import read_text
from venue.market.units import decimal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--market", type=Path, metavar="FILE", default=resources.EXAMPLE_MARKET)
    parser.add_argument("--sessions", type=Path, metavar="FILE")


def run(args: argparse.Namespace) -> int:
    market = parse_market(read_text(args.market), str(args.market))
    sessions = args.sessions and parse_sessions(read_text(args.sessions), market, str(args.sessions))
    listed = engine.configure(engine.genesis(market, time.time_ns(), 0), market, []).state.by_product
    rows: list[tuple[object, ...]] = [
        (code, p.name, decimal(p.multiplier), decimal(p.tick), p.price_filter, p.volume_maximum, len(listed[code]))
        for code, p in market.products.items()
    ]
    print(table(("product", "name", "multiplier", "tick", "price filter", "max volume", "contracts today"), rows))
    if sessions:
        rows = [(c.comp_id, c.version, c.role.value, c.member or None, c.trader or None) for c in sessions.connections]
        print(f"\n{table(('connection', 'FIX', 'role', 'member', 'trader'), rows)}")
        print(f"\nlistens on {', '.join(f'{sessions.host}:{port}' for port in sessions.ports)}")
        for remark in sessions.remarks():
            print(remark)
    return 0
