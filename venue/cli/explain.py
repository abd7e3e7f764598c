"""Tell an order's life from the journal: each event, its cause, and the rule behind a reject or a cancel."""

import argparse

from venue.records import life, terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("order", metavar="ORDER", help="an OrderID, or any ClOrdID or QuoteID that the order has had")
    parser.add_argument("--trader", default="", metavar="NAME", help="only those of MEMBER or MEMBER/TRADER")
    terminal.add_data_argument(parser)


def run(args: argparse.Namespace) -> int:
    return terminal.show(args.data, lambda paths, progress: life.explain(paths, args.order, args.trader, progress))
