"""Every release must open the format 2 fixture. make_format_2.py tells what is in it."""

import json
import shutil

import pytest

from tests.formats.make_format_1 import FUTURE, last, send
from tests.formats.make_format_2 import FIXTURE, answers, open_venue
from tests.formats.test_format_1 import check_resent, resumed
from venue.client import Client

EXPECTED = json.loads((FIXTURE / "expected.json").read_text())


@pytest.mark.parametrize("folders", [("journal", "cache"), ("journal",)])
def test_the_market_carries_on_with_its_cache_or_without(tmp_path, folders):
    for folder in folders:
        shutil.copytree(FIXTURE / folder, tmp_path / "data" / folder)
    with open_venue(tmp_path) as venue, Client("OPS", "demo", port=venue.port) as ops:
        assert answers(ops) == EXPECTED["answers"]
        with resumed(venue, "BETA1", EXPECTED) as beta, Client("ALFA1", "demo", port=venue.port) as alfa:
            check_resent(beta, EXPECTED)
            assert alfa.buy(1, FUTURE, 9960, tags={11: "ended"})[39] == "2"
            send(alfa, "R", [(131, "rfq"), (146, 1), (55, FUTURE), (537, 1)])
            assert last(beta, "R")[131].startswith("VENUE-R")
