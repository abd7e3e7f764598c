"""Trade from an interactive member terminal, or from commands on standard input."""

import argparse

from venue.client.options import add_connection_arguments, log_on
from venue.client.terminal.commands import execute
from venue.client.terminal.screen import Screen
from venue.client.terminal.state import Terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_connection_arguments(parser, "ALFA1")
    parser.add_argument("--show-fix", action="store_true", help="print every FIX message, with the password masked")


def run(args: argparse.Namespace) -> int:
    screen = Screen(f"{args.comp_id}> ", args.show_fix)
    all_understood = True
    with log_on(args, screen.trace) as client:
        terminal = Terminal(client, screen)
        terminal.welcome()
        while not terminal.finished and (line := screen.read_line(terminal.show_news)) is not None:
            all_understood &= execute(terminal, line)
    return 0 if all_understood or screen.interactive else 1
