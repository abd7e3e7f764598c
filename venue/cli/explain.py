"""Tell an order's life from the journal: each event, its cause, and the rule behind a reject or a cancel."""

import argparse

from venue.reporting import command_line, order_history


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("order", metavar="ORDER", help="an OrderID, or any ClOrdID or QuoteID that the order has had")
    parser.add_argument("--trader", default="", metavar="NAME", help="only those of MEMBER or MEMBER/TRADER")
    command_line.add_data_argument(parser)


def run(args: argparse.Namespace) -> int:
    command_line.show(
        args.data, lambda journals, progress: order_history.explain(journals, args.order, args.trader, progress)
    )
    return 0
