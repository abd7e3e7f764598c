"""Members that keep sending one-lot orders through any trouble, and write all that happens into a history."""

from contextlib import suppress
from random import Random

from scripts.crashes.members import is_cut_off, require
from scripts.standby.history import Heard, History
from scripts.standby.network import Network
from scripts.standby.sites import Primary
from venue.client import Client, ClientError

FOLLOWERS, STAYER = ("ALFA1", "BETA1"), "GAMA1"
_MOST_UNANSWERED = 2000


class Member:
    """A follower moves to each new primary and recovers by resend. A stayer keeps to one, to catch it answering."""

    def __init__(self, comp_id: str, history: History, network: Network, symbol: str) -> None:
        self.client = Client(comp_id, "demo", version="FIXT.1.1" if comp_id == STAYER else "FIX.4.4", timeout_s=3)
        self.primary: Primary | None = None
        self.unanswered: set[str] = set()
        self.latest_answered = -1  # when that order was sent
        self._stays, self._symbol = comp_id == STAYER, symbol
        self._history, self._network, self._random = history, network, Random(comp_id)

    def join(self, primary: Primary) -> None:
        if self.primary is not primary or not self.client.connected:
            self.primary, self.client.port = primary, primary.process.port
            try:
                with self._network.inside(primary.site):
                    self.client.connect(reset=self._stays)
            except ClientError:
                self.client.drop()
            self.read()

    def trade(self, orders: int) -> None:
        for _ in range(min(orders, _MOST_UNANSWERED - len(self.unanswered))):
            if not self.client.connected:
                return
            name = self.client.new_id()
            self._history.sent[name] = self._history.now
            self.unanswered.add(name)
            side, price = (2 if self.client.comp_id == FOLLOWERS[0] else 1), self._random.randint(9999, 10000)
            if self._stays:  # it resets its sequence and may miss reports, so its orders never trade
                self._history.may_be_unanswered.add(name)
                price = 9990
            with suppress(ClientError):
                self.client.send("D", {11: name, 55: self._symbol, 54: side, 38: 1, 40: 2, 44: price})

    def read(self) -> None:
        history = self._history
        with suppress(ClientError):
            for message in self.client.poll():
                require(message.type not in ("3", "j"), f"{self.client.comp_id} had a message rejected: {message!r}")
                if message.type == "8" and is_cut_off(message):
                    history.turned_away.append(message[11])
                    self.unanswered.discard(message[11])
                elif message.type == "8" and self.primary:
                    tags = (message[tag] for tag in (11, 150, 37, 17, 54))
                    history.heard.append(Heard(history.now, self.primary.number, *tags))
                    self.unanswered.discard(message[11])
                    self.latest_answered = max(self.latest_answered, history.sent[message[11]])
