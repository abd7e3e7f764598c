"""The pytest plugin. It is loaded by every pytest run where the venue is installed, so it imports little."""

from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import Any

import pytest

from venue import testing

_MOST_RUNNING = 3
_IN_USE = pytest.StashKey[Any]()
_FILES = ("market", "sessions", "contracts")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "exchange(market, sessions, contracts, clock): what the `exchange` fixture runs")


@pytest.fixture
def exchange_options() -> dict[str, Any]:
    """Define your own in conftest.py, to give every test the same market, sessions, contracts or clock."""
    return {}


@pytest.fixture
def exchange(
    request: pytest.FixtureRequest, exchange_options: dict[str, Any], _venue_pool: Callable[..., "testing.Exchange"]
) -> Iterator["testing.Exchange"]:
    """A clean venue on a free port. By default it has the example market, and its clock at 10:00 on 4 January 2027."""
    options = dict(exchange_options)
    for marker in reversed(list(request.node.iter_markers("exchange"))):
        if marker.args or marker.kwargs.keys() - {*_FILES, "clock", "folder"}:
            pytest.fail("the marker `exchange` takes market=, sessions=, contracts= and clock=", pytrace=False)
        options |= marker.kwargs
    running = request.node.stash[_IN_USE] = _venue_pool(options)
    yield running
    running.stop_simulation()


@pytest.fixture(scope="session")
def _venue_pool(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Callable[..., "testing.Exchange"]]:
    """Tests with the same options share a venue, which is reset for each."""
    running: dict[str, testing.Exchange] = {}

    def clean(options: dict[str, Any]) -> "testing.Exchange":
        files = [Path(options[name]) for name in _FILES if options.get(name)]
        key = repr((sorted(options.items()), [file.stat().st_mtime_ns for file in files if file.exists()]))
        if key in running:
            running[key] = running.pop(key)  # now the latest
            running[key].reset()
            return running[key]
        if len(running) >= _MOST_RUNNING:
            running.pop(next(iter(running))).__exit__()
        options.setdefault("folder", tmp_path_factory.mktemp("exchange"))
        running[key] = testing.Exchange(**options).__enter__()
        return running[key]

    yield clean
    for one in running.values():
        one.__exit__()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    """A failed test shows the last messages of each exchange that it was given."""
    report = (yield).get_result()
    if report.failed:
        # When a fixture that uses the exchange fails, the test has not been given it yet.
        given: list[Any] = [item.stash.get(_IN_USE, None), *(getattr(item, "funcargs", None) or {}).values()]
        for one in dict.fromkeys(one for one in given if type(one).__module__ == "venue.testing.exchange"):
            report.sections.append(("The last FIX messages (-> is to the venue)", one._last_messages()))
