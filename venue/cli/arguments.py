"""Lets argparse show a parser's own words."""

import argparse
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def explained(parse: Callable[[str], T]) -> Callable[[str], T]:
    def parse_argument(text: str) -> T:
        try:
            return parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse_argument
