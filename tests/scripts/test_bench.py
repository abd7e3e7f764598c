import importlib
import re
from contextlib import closing

import pytest

from scripts.bench.rig.load import Load
from scripts.bench.rig.mixes import passive, trading
from scripts.bench.rig.plan import Plan, ratio
from scripts.bench.rig.targets import BARE, BARE_SYNCED, VENUE, bare_acceptor, targets
from venue.errors import VenueError


def test_every_target_answers_every_request(tmp_path):
    """`Load` raises unless each request had just the reports that its mix expects, as the next test shows."""
    with targets(tmp_path) as loads:
        answered = {name: len(load.round_trips_us(passive, 80)) for name, load in loads.items()}
        assert answered == {BARE: 80, BARE_SYNCED: 80, VENUE: 80}
        for name, mix in [(BARE, passive), (BARE_SYNCED, passive), (VENUE, passive), (VENUE, trading)]:
            loads[name].orders_a_second(mix, 160, window=50)
    assert (tmp_path / "bare-synced" / "journal").read_bytes().count(b"\x0111=") == 240


def test_wrong_reports_give_no_figure(tmp_path):
    def expects_fills(prefix):
        return [request._replace(exec_types="F") for request in passive(prefix)]

    with (
        bare_acceptor(tmp_path / "bare") as port,
        closing(Load(port)) as load,
        pytest.raises(VenueError, match=r"\{'F': 80\}, but got \{'0': 40, '4': 40\}"),
    ):
        load.orders_a_second(expects_fills, 80, window=50)


def test_a_ratio_is_taken_within_each_round():
    assert ratio([1, 10, 3], [2, 20, 30]) == "0.50"


@pytest.mark.parametrize(
    ("name", "last_row"),
    [
        ("auction", "1,000"),
        ("protections", "1,000"),
        ("engine", "venue"),
        ("market_data", "100"),
        ("market", "ms from when due"),
        ("flood", "market, beside a flood"),
        ("quotes", "MassQuote"),
        ("long_day", "1,000"),
        ("pauses", "100"),
        ("reset", "reset"),
    ],
)
def test_a_benchmark_passes_its_own_checks_at_a_tiny_size(tmp_path, capsys, name, last_row):
    scale = 0.0001 if name in ("long_day", "pauses") else 0.01
    importlib.import_module(f"scripts.bench.{name}").run(Plan(tmp_path, scale, repeats=1))
    assert re.search(rf"^  {last_row} +[0-9]", capsys.readouterr().out, re.MULTILINE)
