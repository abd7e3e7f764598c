"""Two venues, three NATS servers and trading members, through one fault after another."""

import os
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from scripts.crashes.members import require
from scripts.standby.faults import PRIMARY, STANDBY, Fault
from scripts.standby.namespaces import Namespaces
from scripts.standby.network import SERVERS, SITES, Network
from scripts.standby.pair import RECOVERY_S, Pair
from scripts.standby.processes import signal_family
from scripts.standby.relays import Relays
from scripts.standby.sites import Sites
from venue.testing.nats_cluster import Cluster

TURN_S = 0.05


def best_network(sites: Sequence[str] = SITES) -> Network:
    try:
        return Namespaces(sites)
    except OSError:
        return Relays(sites)


@contextmanager
def running(folder: Path, network: Network) -> Iterator["Trial"]:
    with ExitStack() as stack:
        stack.enter_context(closing(network))
        cluster = stack.enter_context(closing(Cluster(folder, network.places)))
        sites = stack.enter_context(closing(Sites(folder, network)))
        trial = Trial(network, cluster, stack.enter_context(closing(Pair(sites, network))))
        trial.recover()
        yield trial


@contextmanager
def suffering(fault: Fault, sites: Sites, network: Network, cluster: Cluster) -> Iterator[None]:
    site = sites.primaries[-1].site
    hosts = {PRIMARY: site, STANDBY: sites.names[1 - sites.names.index(site)]} | {server: server for server in SERVERS}
    with ExitStack() as cures:
        for source, target in fault.cuts:
            network.set_open(hosts[source], hosts[target], False)
            cures.callback(network.set_open, hosts[source], hosts[target], True)
        if host := hosts.get(fault.victim):
            pid = cluster.servers[SERVERS.index(host)].pid if host in SERVERS else sites.venues[host].pid
            send = os.kill if fault.blow.endswith("alone") else signal_family
            is_kill = fault.blow.startswith("kill")
            send(pid, signal.SIGKILL if is_kill else signal.SIGSTOP)
            if not is_kill:
                cures.callback(send, pid, signal.SIGCONT)
            elif host in SERVERS:
                cures.callback(cluster.restart, SERVERS.index(host))
        yield


class Trial:
    def __init__(self, network: Network, cluster: Cluster, pair: Pair) -> None:
        self.history, self.sites = pair.history, pair.sites
        self.longest_wait_s = 0.0  # with no report to anyone, in the latest round
        self._network, self._cluster, self._pair = network, cluster, pair
        self._heard_s = time.monotonic()

    def play(self, fault: Fault, hold_s: float | None = None) -> None:
        """With no time given, the fault lasts until a new primary trades."""
        old, self.longest_wait_s, self._heard_s = self.sites.primaries[-1], 0, time.monotonic()
        with suffering(fault, self.sites, self._network, self._cluster):
            started, started_s = self.history.now, time.monotonic()
            if hold_s is None:
                self._trade_until(lambda: self.sites.primaries[-1] is not old and self._pair.is_trading(started))
                self._turn()  # so that the old primary has an order that it must not take
            else:
                self._trade_until(lambda: time.monotonic() - started_s > hold_s, hold_s + RECOVERY_S)
        self.recover()

    def recover(self) -> None:
        healed = self.history.now
        self._trade_until(lambda: self._pair.is_trading(healed) and self.sites.has_standby)
        self.history.check_nothing_is_repeated()

    def finish(self) -> None:
        self._trade_until(lambda: self._pair.is_answered, orders=0)
        self._pair.finish()

    def _trade_until(self, is_done: Callable[[], bool], within_s: float = RECOVERY_S, orders: int = 3) -> None:
        deadline_s = time.monotonic() + within_s
        while not is_done():
            require(time.monotonic() < deadline_s, f"the market did not recover within {within_s:.0f} s")
            self._turn(orders)

    def _turn(self, orders: int = 3) -> None:
        heard = len(self.history.heard)
        self._pair.trade(orders)
        time.sleep(TURN_S)
        self._pair.read()
        self.longest_wait_s = max(self.longest_wait_s, time.monotonic() - self._heard_s)
        if len(self.history.heard) > heard:
            self._heard_s = time.monotonic()
