"""The simulated members, and the demo that starts them."""

import re
import subprocess
import sys
from decimal import Decimal
from itertools import pairwise

from venue.client import Client
from venue.demo.activity import SimulatedMembers
from venue.demo.market import demo_market
from venue.market.market_file import parse_market
from venue.market.units import ONE


def test_the_simulated_members_trade_gently_in_deep_books_and_outlast_a_kill(venue):
    crowd = SimulatedMembers(venue.port, seed=1)
    with Client("OPS", "demo", port=venue.port) as ops, Client("BETA1", "demo", port=venue.port) as beta:
        beta.book("FIBXF7", subscribe=True)
        for step in range(60):
            if step == 30:
                ops.command("kill SIMA")
            crowd.step()
        for symbol in ("FIBXF7", "FMIXF7", "FTEFF7"):
            book = beta.book(symbol)
            assert min(len(book.bids), len(book.offers)) >= 3
        entries = [entry for update in beta.inbox if update.type == "X" for entry in update.group(268)]
    for member in crowd.members:
        member.client.close()
    prices = [Decimal(entry[270]) for entry in entries if entry[269] == "2"]
    assert len(prices) >= 5
    assert all(abs(after / before - 1) < Decimal("0.005") for before, after in pairwise(prices))


def test_the_demos_index_stands_where_a_contracts_table_puts_it(tmp_path):
    table = tmp_path / "contracts.csv"
    table.write_text("symbol,product,expiry,close\nFAR,FIBX,2040-06-15,13500\nNEAR,FIBX,2040-05-18,13381.4\n")
    assert parse_market(demo_market(table), "demo").underlyings["IBX"].price == 13381 * ONE


def test_a_first_order_in_the_demo_meets_a_live_book():
    command = [sys.executable, "-m", "venue", "demo", "--port", "0", "--console-port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
        try:
            port = next(int(found[1]) for line in demo.stdout if (found := re.search(r"client --port (\d+)", line)))
            with Client("ALFA1", "demo", port=port, timeout_s=60) as alfa:
                book = alfa.book(alfa.securities("FIBX")[0][55], subscribe=True)
                while len(book.offers) < 3:
                    book.apply(alfa.receive())
                alfa.buy(1, book.symbol, book.offers[-1].price + 10)
                alfa.sync()
                assert [report[150] for report in alfa.inbox if report.type == "8"] == ["0", "F"]
        finally:
            demo.terminate()
        assert demo.wait(60) == 0
