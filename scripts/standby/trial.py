"""Two venues, three NATS servers and trading members, through one fault after another."""

import os
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from scripts.crashes.members import require
from scripts.standby.faults import PRIMARY, STANDBY, Fault
from scripts.standby.history import History
from scripts.standby.members import FOLLOWERS, STAYER, Member
from scripts.standby.namespaces import Namespaces
from scripts.standby.network import SERVERS, SITES, Network
from scripts.standby.processes import signal_family
from scripts.standby.relays import Relays
from scripts.standby.sites import Sites
from venue.client import Client
from venue.testing.nats_cluster import Cluster

_RECOVERY_S = 120
_REPLAY_S = 600
_TURN_S = 0.05


def best_network() -> Network:
    try:
        return Namespaces()
    except OSError:
        return Relays()


@contextmanager
def running(folder: Path, network: Network) -> Iterator["Trial"]:
    with ExitStack() as stack:
        stack.enter_context(closing(network))
        cluster = stack.enter_context(closing(Cluster(folder, network.places)))
        sites = stack.enter_context(closing(Sites(folder, network)))
        trial = stack.enter_context(closing(Trial(folder, network, cluster, sites)))
        trial.recover()
        yield trial


class Trial:
    def __init__(self, folder: Path, network: Network, cluster: Cluster, sites: Sites) -> None:
        self.history, self.sites = History(), sites
        self.longest_wait_s = 0.0  # with no report to anyone, in the latest round
        self._folder, self._network, self._cluster = folder, network, cluster
        self._followers = [Member(name, self.history, network) for name in FOLLOWERS]
        self._stayers: dict[int, Member] = {}  # by the number of their primary
        self._heard_s = time.monotonic()

    def play(self, fault: Fault, hold_s: float | None = None) -> None:
        """With no time given, the fault lasts until a new primary trades."""
        old, self.longest_wait_s, self._heard_s = self.sites.primaries[-1], 0, time.monotonic()
        with self._suffering(fault):
            started, started_s = self.history.now, time.monotonic()
            if hold_s is None:
                self._trade_until(lambda: self.sites.primaries[-1] is not old and self._is_trading(started))
                self._turn()  # so that the old primary has an order that it must not take
            else:
                self._trade_until(lambda: time.monotonic() - started_s > hold_s, hold_s + _RECOVERY_S)
        self.recover()

    def recover(self) -> None:
        healed = self.history.now
        self._trade_until(lambda: self._is_trading(healed) and self.sites.has_standby)
        self.history.check_nothing_is_repeated()

    def finish(self) -> None:
        """The last word comes from a new venue, which knows only what the stream holds."""
        self._trade_until(lambda: not any(member.unanswered for member in self._followers), orders=0)
        self.sites.close()
        venue = self.sites.launch(SITES[0], self._folder / "last")
        deadline_s = time.monotonic() + _REPLAY_S
        while venue.is_running and "ready: " not in venue.log and time.monotonic() < deadline_s:
            time.sleep(_TURN_S)
        venue.wait_until_ready()
        resting = []
        for member in self._followers:
            member.client.timeout_s = _RECOVERY_S
            member.join(self.sites.primaries[-1]._replace(site=SITES[0], process=venue))
            member.client.sync()
            member.read()
            member.client.close()
        for comp_id in (*FOLLOWERS, STAYER):
            client = Client(comp_id, "demo", port=venue.port, timeout_s=_RECOVERY_S)
            with self._network.inside(SITES[0]), client:
                resting += [(report[11], report[37]) for report in client.orders()]
        self.history.check_one_venue_at_a_time()
        self.history.check_nothing_is_repeated()
        self.history.check_nothing_is_lost(resting)

    def close(self) -> None:
        for member in (*self._followers, *self._stayers.values()):
            member.client.drop()

    @contextmanager
    def _suffering(self, fault: Fault) -> Iterator[None]:
        site = self.sites.primaries[-1].site
        hosts = {PRIMARY: site, STANDBY: SITES[1 - SITES.index(site)]} | {server: server for server in SERVERS}
        with ExitStack() as cures:
            for source, target in fault.cuts:
                self._network.set_open(hosts[source], hosts[target], False)
                cures.callback(self._network.set_open, hosts[source], hosts[target], True)
            if host := hosts.get(fault.victim):
                pid = self.sites.venues[host].pid if host in SITES else self._cluster.servers[SERVERS.index(host)].pid
                send = os.kill if fault.blow == "freeze alone" else signal_family
                send(pid, signal.SIGKILL if fault.blow == "kill" else signal.SIGSTOP)
                if fault.blow != "kill":
                    cures.callback(send, pid, signal.SIGCONT)
                elif host in SERVERS:
                    cures.callback(self._cluster.restart, SERVERS.index(host))
            yield

    def _is_trading(self, since: int) -> bool:
        stayer = self._stayers.get(len(self.sites.primaries))
        return stayer is not None and all(member.latest_answered >= since for member in (*self._followers, stayer))

    def _trade_until(self, is_done: Callable[[], bool], within_s: float = _RECOVERY_S, orders: int = 3) -> None:
        deadline_s = time.monotonic() + within_s
        while not is_done():
            require(time.monotonic() < deadline_s, f"the market did not recover within {within_s:.0f} s")
            self._turn(orders)

    def _turn(self, orders: int = 3) -> None:
        self.sites.tend()
        heard = len(self.history.heard)
        for primary in self.sites.primaries[-1:]:
            if primary.number not in self._stayers:
                self._stayers[primary.number] = Member(STAYER, self.history, self._network)
            for member in (*self._followers, self._stayers[primary.number]) if primary.process.is_running else ():
                member.join(primary)
        for member in self._followers:
            member.trade(orders)
        for member in self._stayers.values():
            member.trade(min(orders, 1))
        time.sleep(_TURN_S)
        for member in (*self._followers, *self._stayers.values()):
            member.read()
        self.longest_wait_s = max(self.longest_wait_s, time.monotonic() - self._heard_s)
        if len(self.history.heard) > heard:
            self._heard_s = time.monotonic()
        if len(self.sites.primaries) > 1 and any(m.client.connected for m in list(self._stayers.values())[:-1]):
            self.history.check_one_venue_at_a_time()
