"""A market maker that quotes around the last price until Delta Protection pulls its quote.

python examples/market_maker.py PORT SYMBOL
"""

import os
import sys
from decimal import Decimal

from venue.client import Client, Side

SIZE, HALF_SPREAD = 5, 2
WINDOW_S, ONE_SIDE_LIMIT = 10, 8


def protect(maker: Client, symbol: str) -> None:
    """The venue takes no quote until this is set up."""
    answer = maker.ask("UD", {55: symbol, 20010: WINDOW_S, 20011: ONE_SIDE_LIMIT})
    if answer[20001] != "Y":
        sys.exit(answer.text)


def quote(maker: Client, symbol: str, middle: Decimal) -> None:
    """Each quote replaces both sides of the one before."""
    bid, offer = middle - HALF_SPREAD, middle + HALF_SPREAD
    answer = maker.ask("S", {55: symbol, 132: bid, 134: SIZE, 133: offer, 135: SIZE})
    print(f"quoting {bid} / {offer}" if answer[297] == "0" else f"quote refused: {answer.text}", flush=True)


def main(port: str, symbol: str) -> None:
    password, cancel_on_disconnect = os.environ.get("VENUE_PASSWORD", "demo"), {20002: "Y"}
    with Client("ALFA2", password, port=int(port), logon_fields=cancel_on_disconnect) as maker:
        protect(maker, symbol)
        quote(maker, symbol, maker.book(symbol).reference or sys.exit(f"{symbol} has no price yet"))
        while True:
            for message in maker.poll(wait_s=1):
                if message.type == "UE" and message[20001] == "N":
                    print(message.text)
                    return
                if message.get(150) == "F":
                    print(f"{'bought' if message[54] == Side.BUY else 'sold'} {message[32]} at {message[31]}")
                    quote(maker, symbol, Decimal(message[31]))


if __name__ == "__main__":
    main(*sys.argv[1:])
