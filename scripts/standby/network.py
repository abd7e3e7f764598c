"""The hosts of the venues and of NATS, and the links between them that can be cut."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from itertools import combinations, product
from typing import Protocol

from venue.testing.nats_cluster import Place

SITES = ("a", "b")  # where the venues run
SERVERS = ("n0", "n1", "n2")


def links(sites: Sequence[str]) -> list[tuple[str, str]]:
    return [*product(sites, SERVERS), *combinations(SERVERS, 2)]


class Network(Protocol):
    description: str
    places: list[Place]

    def hosts(self, site: str) -> str:
        """The NATS servers, as that site reaches them."""

    def inside(self, host: str) -> AbstractContextManager[None]:
        """Sockets and processes that are made here belong to that host."""

    def set_open(self, source: str, target: str, is_open: bool) -> None:
        """One direction of a link. Neither end is told."""

    def close(self) -> None: ...
