"""Ask for a password, or read it from standard input, and print its line for sessions.cfg."""

import argparse
import getpass
import sys

from venue.errors import VenueError
from venue.market import meff_lengths, passwords


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--generate", action="store_true", help="make up the password, and print it too")
    parser.add_argument("--like", choices=["meff"], type=str.lower, help="keep to MEFF's 10 characters")


def run(args: argparse.Namespace) -> int:
    if args.generate:
        password = passwords.generate_short(meff_lengths.PASSWORD) if args.like else passwords.generate()
        print(f"# password: {password}")
    else:
        password = getpass.getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
    if not (password and password.isascii() and password.isprintable()):
        raise VenueError("a password is one or more printable ASCII characters, which every FIX engine sends alike")
    if args.like and (cause := meff_lengths.excess("the password", password, meff_lengths.PASSWORD)):
        raise VenueError(f"TooLong: {cause}")
    cost = passwords.GENERATED_COST if args.generate and not args.like else passwords.CHOSEN_COST
    print(f"PasswordHash={passwords.hash_password(password, cost)}")
    return 0
