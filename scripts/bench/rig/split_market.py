"""A market with one future in each partition, on three NATS servers of its own, and the same load for each."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from scripts.bench.rig.load import Load
from scripts.bench.rig.mixes import passive
from venue.market import passwords
from venue.split.streams import url_of
from venue.testing.nats_cluster import Cluster
from venue.testing.process import VenueProcess

BURST, RATE = 20, 1000  # requests; a second, for each partition
COPY = "ALFADC"
_LETTERS = "ABCD"
_MARKET = """
calendar: {closed: []}
timetables:
  day: {auction: 8:30, open: 9:00, close: 17:35}
members:
  ALFA: {clearer: ALFA}
  BETA: {clearer: ALFA}
"""
_FUTURE = (
    "name: Index future, family: index_future, timetable: day, multiplier: 10, tick: 1, expiries: {years: 1},"
    " price_filter: 1%, volume_default: 50, volume_maximum: 50"
)
_SESSIONS = {"ALFA1": "Member=ALFA\nTrader=1", "BETA1": "Member=BETA\nTrader=1", "OPS": "Role=supervisor"}


class SplitMarket(NamedTuple):
    nats: Cluster
    venues: list[VenueProcess]
    symbols: list[str]
    journals: list[str]


def case_name(partitions: int) -> str:
    return f"{partitions} partition{'s' * (partitions > 1)}" if partitions else "not split"


@contextmanager
def split_market(folder: Path, partitions: int, has_copy: bool = False) -> Iterator[SplitMarket]:
    """With 0 partitions it is not split. The drop copy's home is the first."""
    folder.mkdir()
    letters, market, sessions = _LETTERS[: partitions or 1], folder / "market.yaml", folder / "sessions.cfg"
    market.write_text(_market_text(letters))
    sessions.write_text(_sessions_text(has_copy))
    with ExitStack() as stack:
        nats = stack.enter_context(closing(Cluster(folder)))
        nats.wait_until_formed()
        url, venues, journals = nats.url("BENCH"), [], []
        for name in letters.lower():
            arguments = ["--journal", url, *(["--partition", name] if partitions else [])]
            venues.append(venue := VenueProcess(folder / name, market=market, sessions=sessions, arguments=arguments))
            journals.append(url_of(url, name) if partitions else url)
            venue.launch()
            stack.push(venue)
        for venue in venues:
            venue.wait_until_ready()
        yield SplitMarket(nats, venues, [f"FIX{letter}Z7" for letter in letters], journals)


def prepare(loads: Sequence[Load], symbols: Sequence[str], size: int) -> list[Iterator[None]]:
    pairs = zip(loads, symbols, strict=True)
    return [load.bursts(partial(passive, symbol=symbol), size, BURST) for load, symbol in pairs]


def send_steadily(
    flows: list[Iterator[None]], between: Callable[[], object] = lambda: None, rate: float = RATE
) -> None:
    """The partitions get their bursts in turn, evenly spaced. Lost time is not made up, or bursts would join."""
    due_s, is_over = time.monotonic(), False
    while not is_over:
        for flow in flows:
            time.sleep(max(due_s - time.monotonic(), 0))
            due_s = time.monotonic() + BURST / rate / len(flows)
            is_over = next(flow, True) is True
            between()


def _market_text(letters: str) -> str:
    sections = {
        "underlyings": [f"IX{one}: {{price: 10000}}" for one in letters],
        "products": [f"FIX{one}: {{underlying: IX{one}, {_FUTURE}}}" for one in letters],
        "partitions": [
            f"{one.lower()}: {{number: {number}, underlyings: [IX{one}]}}" for number, one in enumerate(letters, 1)
        ],
    }
    return _MARKET + "".join("\n  ".join([f"{key}:", *lines]) + "\n" for key, lines in sections.items())


def _sessions_text(has_copy: bool) -> str:
    sessions = _SESSIONS | ({COPY: "Role=drop_copy\nMember=ALFA\nHomePartition=a"} if has_copy else {})
    password = passwords.hash_password("demo", passwords.GENERATED_COST)
    defaults = f"[DEFAULT]\nSenderCompID=VENUE\nBeginString=FIX.4.4\nPasswordHash={password}\n"
    return defaults + "".join(f"[SESSION]\nTargetCompID={name}\n{keys}\n" for name, keys in sessions.items())
