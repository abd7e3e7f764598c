"""A primary and its standby, with the members that trade there and the history that they write."""

from scripts.crashes.members import SYMBOL
from scripts.standby.history import History
from scripts.standby.members import FOLLOWERS, STAYER, Member
from scripts.standby.network import Network
from scripts.standby.sites import Primary, Sites
from venue.client import Client

RECOVERY_S = 120


class Pair:
    def __init__(self, sites: Sites, network: Network, symbol: str = SYMBOL) -> None:
        self.history, self.sites = History(), sites
        self._network, self._symbol = network, symbol
        self._followers = [Member(name, self.history, network, symbol) for name in FOLLOWERS]
        self._stayers: dict[int, Member] = {}  # by the number of their primary

    @property
    def is_answered(self) -> bool:
        return not any(member.unanswered for member in self._followers)

    def is_trading(self, since: int) -> bool:
        stayer = self._stayers.get(len(self.sites.primaries))
        return stayer is not None and all(member.latest_answered >= since for member in (*self._followers, stayer))

    def trade(self, orders: int) -> None:
        self.sites.tend()
        for primary in self.sites.primaries[-1:]:
            if primary.number not in self._stayers:
                self._stayers[primary.number] = Member(STAYER, self.history, self._network, self._symbol)
            for member in (*self._followers, self._stayers[primary.number]) if primary.process.is_running else ():
                member.join(primary)
        for member in self._followers:
            member.trade(orders)
        for member in self._stayers.values():
            member.trade(min(orders, 1))

    def read(self) -> None:
        for member in (*self._followers, *self._stayers.values()):
            member.read()
        if len(self.sites.primaries) > 1 and any(m.client.connected for m in list(self._stayers.values())[:-1]):
            self.history.check_one_venue_at_a_time()

    def finish(self) -> Primary:
        """The last word comes from a new venue, which knows only what the stream holds. It is left running."""
        last, resting = self.sites.start_afresh(), []
        for member in self._followers:
            member.client.timeout_s = RECOVERY_S
            member.join(last)
            member.client.sync()
            member.read()
            member.client.close()
        for comp_id in (*FOLLOWERS, STAYER):
            client = Client(comp_id, "demo", port=last.process.port, timeout_s=RECOVERY_S)
            with self._network.inside(last.site), client:
                resting += [(report[11], report[37]) for report in client.orders()]
        self.history.check_one_venue_at_a_time()
        self.history.check_nothing_is_repeated()
        self.history.check_nothing_is_lost(resting)
        return last

    def close(self) -> None:
        for member in (*self._followers, *self._stayers.values()):
            member.client.drop()
