"""One partition of the trial: its two venues, and everyone who connects to it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from copy import deepcopy
from datetime import date
from functools import partial
from pathlib import Path
from random import Random

from scripts.crashes.audit import audit
from scripts.crashes.members import Listener, Trader
from scripts.crashes.model import Model
from scripts.split.members import Operator, Target
from scripts.split.promises import Commands, Witness, numbers_in
from scripts.standby.network import Network
from scripts.standby.pair import Pair
from scripts.standby.sites import Primary, Sites
from venue.client import ClientError, Message
from venue.fix.wire import FIX44, FIXT
from venue.testing.process import VenueProcess

_HERE = Path(__file__).parent
_DAY = date(2027, 1, 4)
_TRADERS = {"DELT1": FIX44, "DELT2": FIX44, "EPSI1": FIXT}
_LOGON_S, _AUDIT_S = 2, 30
# By partition: its hosts, the history's contract and the audit's, and the drop copy whose home it is.
SITES = {"index": ("a", "b"), "rest": ("c", "d")}
_SYMBOLS = {"index": ("FIBXZ7", "FIBAZ7"), "rest": ("FSTXZ7", "FSTAZ7")}
_COPIES = {"index": ("DELTDC", FIX44), "rest": ("EPSIDC", FIXT)}


class Partition:
    def __init__(
        self, name: str, folder: Path, network: Network, commands: dict[str, Commands], figures: Counter[str]
    ) -> None:
        """`commands` are by the partition that is sent them."""
        self.name, self._network, self._figures = name, network, figures
        plain, self._audited = _SYMBOLS[name]
        self.sites = Sites(folder, network, SITES[name], self._make_venue)
        self.pair, self.model = Pair(self.sites, network, plain), Model(_DAY)
        self._numbers: set[str] = set()
        self.traders = [Trader(*each, figures, self._audited) for each in _TRADERS.items()]
        self.copy, self.operator = Listener(*_COPIES[name], figures), Operator(commands[name], figures)
        self.targets = [Target(Witness(name, each), plain, self._numbers, figures) for each in commands.values()]
        self.everyone: list[Listener] = [self.operator, *self.targets, *self.traders, self.copy]

    @property
    def numbers(self) -> set[str]:
        heard = self.pair.history.heard
        return self._numbers | {f"OrderID {one.order_id}" for one in heard} | {f"ExecID {one.exec_id}" for one in heard}

    @property
    def is_answered(self) -> bool:
        waiting = [*(one.unanswered for one in self.traders), *(one.witness.unanswered for one in self.targets)]
        return self.pair.is_answered and not self.operator.awaited and not any(waiting)

    def trade(self, random: Random, is_busy: bool) -> None:
        self.pair.trade(int(is_busy))
        for primary in self.sites.primaries[-1:]:
            with suppress(ClientError):
                self.join(primary)
        works: list[Callable[[], None]] = [partial(random.choice(self.traders).trade, random, _DAY)]
        works += [*(target.trade for target in self.targets), self.operator.command]
        for work in works if is_busy else ():
            with suppress(ClientError):
                work()

    def join(self, primary: Primary) -> None:
        for client in (member.client for member in self.everyone):
            if primary.process.is_running and (client.port != primary.process.port or not client.connected):
                client.port, client.timeout_s = primary.process.port, _LOGON_S
                with self._network.inside(primary.site):
                    client.connect(reset=False)
                client.timeout_s = _AUDIT_S

    def read(self) -> None:
        self.pair.read()
        for member in self.everyone:
            with suppress(ClientError):
                member.read()

    def own(self, copies: Iterable[Listener]) -> list[Message]:
        return [report for copy in copies for report in copy.reports if report[55] == self._audited]

    def audit(self, copies: list[Listener]) -> None:
        """The crash audit, with this partition's share of the market's drop copies. It can be tried again."""
        share, model = Listener("", FIX44, self._figures), deepcopy(self.model)
        share.reports = self.own(copies)
        model.order_ids = iter(sorted({int(report[37]) for report in share.reports if report[150] == "0"}))
        model.trade_ids = iter(sorted({int(report[527]) for report in share.reports if report[150] == "F"}))
        self._numbers.update(*map(numbers_in, share.reports))
        copied = len(share.reports)
        audit(model, self.traders, [share], _DAY)
        self.model = model
        self._figures["reports compared with the one drop copy"] += copied
        for copy in copies:
            copy.reports = [report for report in copy.reports if report[55] != self._audited]

    def close(self) -> None:
        for member in self.everyone:
            member.client.drop()
        self.pair.close()
        self.sites.close()

    def _make_venue(self, folder: Path, arguments: Sequence[str]) -> VenueProcess:
        market, sessions = _HERE / "market.yaml", _HERE / "sessions.cfg"
        return VenueProcess(folder, market=market, sessions=sessions, arguments=["--partition", self.name, *arguments])
