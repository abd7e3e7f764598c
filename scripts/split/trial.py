"""Two partitions, each with a standby, through one fault after another while operators kill and reinstate members."""

import os
import signal
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from random import Random

from scripts.crashes.members import require
from scripts.split import promises
from scripts.split.faults import Blow
from scripts.split.partition import SITES, Partition
from scripts.standby.network import Network
from scripts.standby.pair import RECOVERY_S
from scripts.standby.processes import children, name_of
from scripts.standby.trial import TURN_S, suffering
from venue.client import ClientError
from venue.testing.nats_cluster import Cluster

HOSTS = [site for sites in SITES.values() for site in sites]
_KILLED_BY = {"index": "KILO", "rest": "LIMA"}
_REFUSES_WITHIN_S = 30  # it should after 11
_CATCH_UP_S = 60
# After many elections, NATS 2.9.10 has been seen to say this and confirm no write, until it was restarted.
_STUCK = b"has high message lag"


@contextmanager
def running(folder: Path, network: Network, seed: int = 1) -> Iterator["Trial"]:
    with ExitStack() as stack:
        stack.enter_context(closing(network))
        cluster = stack.enter_context(closing(Cluster(folder, network.places)))
        trial = stack.enter_context(closing(Trial(folder, network, cluster, seed)))
        trial.recover()
        yield trial


class Trial:
    def __init__(self, folder: Path, network: Network, cluster: Cluster, seed: int) -> None:
        self.figures: Counter[str] = Counter()
        commands = {name: promises.Commands(member) for name, member in _KILLED_BY.items()}
        self.partitions = {name: Partition(name, folder, network, commands, self.figures) for name in SITES}
        self._all = list(self.partitions.values())
        self._copies = [partition.copy for partition in self._all]
        self._network, self._cluster, self._random = network, cluster, Random(seed)

    @property
    def takeovers(self) -> int:
        return sum(len(partition.sites.primaries) - 1 for partition in self._all)

    def play(self, blow: Blow, name: str, hold_s: float) -> None:
        struck = self.partitions[name]
        self._trade_for(self._random.uniform(0.3, 1))  # so that it falls among orders, commands and copies
        with ExitStack() as cures:
            for partition in self._all if blow.is_on_all else [struck]:
                if blow.couriers:
                    self._strike_couriers(blow, partition, cures)
                for fault in blow.faults:
                    cures.enter_context(suffering(fault, partition.sites, self._network, self._cluster))
            if blow.couriers == "freeze control":
                self._see_it_stop_alone(struck)
            self._trade_for(hold_s)
        self.recover()
        self._check()

    def recover(self) -> None:
        healed = {partition: partition.pair.history.now for partition in self._all}

        def is_well() -> bool:
            return all(one.pair.is_trading(since) and one.sites.has_standby for one, since in healed.items())

        logs = [self._cluster.log(index) for index in range(len(self._cluster.servers))]
        sizes = [log.stat().st_size if log.exists() else 0 for log in logs]
        if not self._trade_until(is_well, RECOVERY_S / 2, is_busy=True):
            for index, log in enumerate(logs):
                if _STUCK in log.read_bytes()[sizes[index] :]:
                    self._cluster.restart(index)
                    self.figures["NATS servers restarted because a stream was stuck"] += 1
            self._require_soon(is_well, "the market did not recover")

    def finish(self) -> None:
        """The last word comes from new venues, which know only what the streams hold."""
        for partition in self._all:
            partition.join(partition.pair.finish())
        time.sleep(1)  # for any letter that would come a second time
        self._audit()
        for partition in self._all:
            listing = partition.operator.client.command("limit-changes")
            promises.check_limit_changes(partition.name, listing, partition.operator.news)
            history, model = partition.pair.history, partition.model
            self.figures["orders in the histories"] += len(history.acknowledgements())
            self.figures["requests refused with CutOff"] += len(history.turned_away)
            self.figures.update({"orders in the audits": model.orders, "trades in the audits": model.trades})

    def close(self) -> None:
        for partition in self._all:
            partition.close()

    def _strike_couriers(self, blow: Blow, partition: Partition, cures: ExitStack) -> None:
        wanted = "courier control" if blow.couriers == "freeze control" else "courier"
        found = [pid for pid in children(partition.sites.primaries[-1].process.pid) if name_of(pid).startswith(wanted)]
        require(found, f"{partition.name} has no courier")
        for pid in found:
            # By a descriptor, since the courier goes with its venue and its number could be another's by the cure.
            cures.callback(os.close, process := os.pidfd_open(pid))
            signal.pidfd_send_signal(process, signal.SIGKILL if blow.couriers == "kill" else signal.SIGSTOP)
            cures.callback(_let_go_on, process)

    def _see_it_stop_alone(self, struck: Partition) -> None:
        history, primary = struck.pair.history, struck.sites.primaries[-1]
        refused = len(history.turned_away)
        self._require_soon(
            lambda: len(history.turned_away) > refused or struck.sites.primaries[-1] is not primary,
            f"{struck.name} was cut off and refused no order",
            _REFUSES_WITHIN_S,
        )
        others = {one.pair: one.pair.history.now for one in self._all if one is not struck}
        self._require_soon(lambda: all(pair.is_trading(now) for pair, now in others.items()), "the others stopped too")

    def _check(self) -> None:
        self._require_soon(lambda: all(one.is_answered for one in self._all), "not all was answered", is_busy=False)
        self._require_soon(self._try_audit, "no audit could be made", is_busy=False)

    def _try_audit(self) -> bool:
        """A late takeover may break it off."""
        try:
            for partition in self._all:
                for member in partition.traders:
                    member.catch_up()
            # What is still missing after this, the checks will name.
            self._trade_until(self._has_caught_up, _CATCH_UP_S, is_busy=False)
            self._audit()
        except ClientError:
            return False
        return True

    def _has_caught_up(self) -> bool:
        witnesses = [target.witness for partition in self._all for target in partition.targets]
        return all(one.applied == len(one.commands.sent) for one in witnesses) and all(
            len(one.own(self._copies)) >= sum(len(trader.reports) for trader in one.traders) for one in self._all
        )

    def _audit(self) -> None:
        for partition in self._all:
            for member in partition.everyone:
                member.catch_up()
            for member in (*partition.traders, partition.copy):
                member.hear_again()
        for partition in self._all:
            partition.audit(self._copies)
            partition.pair.history.check_nothing_is_repeated()
            for target in partition.targets:
                target.witness.check_all_applied()
        promises.check_one_order({one.name: one.operator.news for one in self._all})
        promises.check_numbers({one.name: one.numbers for one in self._all})

    def _trade_for(self, seconds: float) -> None:
        self._trade_until(lambda: False, seconds, is_busy=True)

    def _require_soon(
        self, is_done: Callable[[], bool], words: str, within_s: float = RECOVERY_S, is_busy: bool = True
    ) -> None:
        require(self._trade_until(is_done, within_s, is_busy), f"{words} within {within_s:.0f} s")

    def _trade_until(self, is_done: Callable[[], bool], within_s: float, is_busy: bool) -> bool:
        deadline_s = time.monotonic() + within_s
        while not is_done():
            if time.monotonic() > deadline_s:
                return False
            for partition in self._all:
                partition.trade(self._random, is_busy)
            time.sleep(TURN_S)
            for partition in self._all:
                partition.read()
        return True


def _let_go_on(process: int) -> None:
    with suppress(ProcessLookupError):
        signal.pidfd_send_signal(process, signal.SIGCONT)
