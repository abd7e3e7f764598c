"""A split market without its sockets: a Floor for each partition, and lists in place of the channels in NATS."""

from collections import defaultdict
from contextlib import contextmanager

import msgspec

from tests.floor import SMALL_MARKET, Floor
from venue.journal.letters import CONTROL, RELOADED, Founding, Letter, Outcome, Reload, copies_channel
from venue.journal.records import Heard, Posted, ReloadShared, StoppedWaiting
from venue.market.market_file import parse_market

TEF = "FTEFF7"
TEF_MOVED = SMALL_MARKET.replace("underlyings: [IBX]", "underlyings: [IBX, TEF]")


class SplitFloor:
    """`market["index"]` is a Floor. Letters arrive at once, but for partitions that are `down`."""

    def __init__(self, market=SMALL_MARKET, snapshots=None, names=(), channels=(), **options):
        self.channels, self.down, self.floors = defaultdict(list), set(), {}
        self.channels.update({name: list(letters) for name, letters in dict(channels).items()})
        self.refusing = set()  # those that cannot take up a reload
        self._posted, self._is_carrying = defaultdict(int), bool(channels)
        for name in names or parse_market(market).partitions:
            self.add(name, market, snapshot=(snapshots or {}).get(name, b""), **options)
        self._is_carrying = False
        self.carry()

    def __getitem__(self, name):
        return self.floors[name]

    def add(self, name, market, **options):
        self.floors[name] = Floor(market=market, partition=name, **options)
        self.floors[name].after_entry = self.carry
        self.carry()

    @contextmanager
    def without(self, *names):
        """They neither send nor read meanwhile."""
        self.down |= set(names)
        yield
        self.down -= set(names)
        self.carry()

    def reload(self, market, at="index"):
        self[at]["OPS"]
        self[at].apply(ReloadShared("OPS", "reload", "", Reload(market, (), "OPS", is_preview=False)))

    def set_clocks(self, time):
        for floor in self.floors.values():
            floor.ops(f"clock set {time}")

    def carry(self):
        if self._is_carrying:
            return
        self._is_carrying = True
        up = {name: floor for name, floor in self.floors.items() if name not in self.down}
        try:
            while sum(self._send(name, floor) + self._read(name, floor) for name, floor in up.items()) or sum(
                map(self._stop_waiting, up.values())
            ):
                pass
        finally:
            self._is_carrying = False

    def close(self):
        for floor in self.floors.values():
            floor.close()

    def _stop_waiting(self, floor):
        numbers = list(floor.machine.gateway.mailbox.awaited)
        for number in numbers:
            floor.apply(StoppedWaiting(number))
        return len(numbers)

    def _send(self, name, floor):
        count = 0
        for key, channel in list(floor.machine.gateway.mailbox.channels.items()):
            letters = [letter for letter in channel.unsent if letter.number > self._posted[name, key]]
            self.channels[key] += map(msgspec.msgpack.encode, letters)
            self._posted[name, key], count = channel.last_number, count + len(letters)
            if letters and key != CONTROL:
                floor.apply(Posted(key, channel.last_number))
        return count

    def _read(self, name, floor):
        count = 0
        for key in (CONTROL, copies_channel(name)):
            channel = floor.machine.gateway.mailbox.channels.get(key)
            while channel and channel.read_to < len(self.channels[key]):
                letter, outcome = msgspec.msgpack.decode(self.channels[key][channel.read_to], type=Letter), None
                content, gateway = letter.content, floor.machine.gateway
                if isinstance(content, Reload):
                    outcome = Outcome(False, "LiveOrders: no") if name in self.refusing else Outcome(True, RELOADED)
                is_reloaded = outcome and outcome.is_done and not content.is_preview
                if is_reloaded or (isinstance(content, Founding) and not gateway.mailbox.is_founded):
                    floor.apply(msgspec.structs.replace(gateway.configuration, market=content.market))
                floor.apply(Heard(key, channel.read_to + 1, letter, outcome))
                count += 1
        return count
