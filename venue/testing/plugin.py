"""The pytest plugin. It is loaded by every pytest run where the venue is installed, so it imports little."""

from collections.abc import Iterator

import pytest

from venue import testing


@pytest.fixture
def exchange(tmp_path_factory: pytest.TempPathFactory) -> Iterator["testing.Exchange"]:
    """A fresh venue with the example market, on a free port, with a manual clock at 10:00 on 4 January 2027."""
    with testing.Exchange(folder=tmp_path_factory.mktemp("exchange")) as started:
        yield started
