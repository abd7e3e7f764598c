"""A market of 50 connections on the wall clock: makers, takers, a drop copy for each, and subscribers to everything."""

import random
import re
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from scripts.bench.rig.crowd import Crowd, Line
from scripts.bench.rig.load import Load
from venue import resources
from venue.market.market_file import parse_market
from venue.market.passwords import hash_password
from venue.testing.process import VenueProcess

MAKERS = [f"MK{n}" for n in range(10)]
TAKERS = [f"TK{n}" for n in range(5)]
SUBSCRIBERS = [f"SB{n}" for n in range(20)]
SERIES, SERIES_A_MASS_QUOTE, OPTIONS_TAKEN_A_MOVE = 500, 25, 40
_MOVES = (1, 2, 3, 2, 1, 0, -1, -2, -3, -2, -1, 0)
_HALF_SPREAD = 8  # more than the future's whole range, so that a maker that is behind never crosses another
_Fields = list[tuple[int, object]]


class OptionMarket:
    def __init__(self, port: int, loads: dict[str, Load], series: int) -> None:
        self.port = port
        self._makers = [Line(loads[name], b"\x0135=AI\x01") for name in MAKERS]
        self._takers = [Line(loads[name], b"\x01150=0\x01") for name in TAKERS]
        watchers = [Line(load) for name, load in loads.items() if name not in MAKERS + TAKERS]
        self.crowd = Crowd([*self._makers, *self._takers, *watchers])
        self._dice, self._moves = random.Random(1), 0
        with closing(Load(port, "OPS")) as supervisor:
            self.future = _symbols(supervisor, "FIBX")[0]
            self._prices = {one: _base_price(supervisor, one) for one in _symbols(supervisor, "OIBX")[:series]}
        for maker in self._makers:
            for symbol in (self.future, next(iter(self._prices))):
                maker.load.ask("UD", [(11, symbol), (55, symbol), (20010, 1), (20013, 5000)], b"\x0120001=Y\x01")
        scopes = parse_market(resources.EXAMPLE_MARKET.read_text()).underlyings
        everything: _Fields = [(263, 1), (264, 5), (265, 1), (146, len(scopes)), *((55, one) for one in scopes)]
        for name in SUBSCRIBERS:
            loads[name].ask("V", [(262, "all"), *everything], b"\x0135=W\x01")
        self.crowd.drain(0.3)
        self.crowd.run(self.moves(1), window=len(MAKERS))

    def moves(self, count: int) -> list[tuple[Line, bytes]]:
        """In each, the makers requote the future, a taker trades it, and then they requote the chain among takers."""
        requests = [request for _ in range(count) for request in self._move()]
        return [(line, line.load.encode(kind, fields)) for line, kind, fields in requests]

    def _move(self) -> list[tuple[Line, str, _Fields]]:
        move, self._moves = _MOVES[self._moves % len(_MOVES)], self._moves + 1
        series, side = list(self._prices), 1 + self._moves % 2
        future: list[tuple[Line, str, _Fields]] = []
        chain: list[tuple[Line, str, _Fields]] = []
        for rank, maker in enumerate(self._makers):
            quote = [(55, self.future), *_sides(10_000 + move, rank)]
            future.append((maker, "S", [(117, maker.load.new_id()), *quote]))
            for start in range(0, len(series), SERIES_A_MASS_QUOTE):
                chain.append((maker, "i", self._mass_quote(maker, rank, series[start:][:SERIES_A_MASS_QUOTE], move)))
        for symbol in self._dice.choices(series, k=OPTIONS_TAKEN_A_MOVE):
            chain.append(self._take(symbol, 1, self._prices[symbol] + 30))
        self._dice.shuffle(chain)
        return [*future, self._take(self.future, side, 10_000 + (30 if side == 1 else -30)), *chain]

    def _mass_quote(self, maker: Line, rank: int, symbols: list[str], move: int) -> _Fields:
        fields: _Fields = [(117, maker.load.new_id()), (296, 1), (302, 1), (295, len(symbols))]
        for index, symbol in enumerate(symbols):
            fair = self._prices[symbol] + (move if symbol.startswith("C") else -move)
            fields += [(299, index), (55, symbol), *_sides(max(fair, 0), rank)]
        return fields

    def _take(self, symbol: str, side: int, limit: int) -> tuple[Line, str, _Fields]:
        taker = self._dice.choice(self._takers)
        order: _Fields = [(55, symbol), (54, side), (60, "20270104-09:00:00"), (38, 1), (40, 2), (44, limit), (59, 3)]
        return taker, "D", [(11, taker.load.new_id()), *order]


@contextmanager
def option_market(folder: Path, series: int = SERIES) -> Iterator[OptionMarket]:
    """ALFA1 and BETA1 are free for a further member to use."""
    members, password = MAKERS + TAKERS, hash_password("demo", cost=10)
    market = resources.EXAMPLE_MARKET.read_text().replace("step: 100, each_side: 10", "step: 100, each_side: 16")
    market += "".join(f"  {name}: {{clearer: {name}, limits: *at_maximum}}\n" for name in [*members, "DATA"])
    keys = {name: f"Member={name}\nTrader=1" for name in members}
    keys |= {f"{name}DC": f"Member={name}\nRole=drop_copy" for name in members}
    keys |= {name: f"Member=DATA\nTrader={name}" for name in SUBSCRIBERS}
    sessions = "".join(f"\n[SESSION]\nTargetCompID={name}\n{keys[name]}\nPasswordHash={password}\n" for name in keys)
    folder.mkdir(exist_ok=True)
    (folder / "market.yaml").write_text(f"{market}always_open: true\n")
    (folder / "sessions.cfg").write_text(resources.EXAMPLE_SESSIONS.read_text() + sessions)
    with ExitStack() as stack:
        venue = VenueProcess(folder, clock=None, market=folder / "market.yaml", sessions=folder / "sessions.cfg")
        port = stack.enter_context(venue).port
        yield OptionMarket(port, {name: stack.enter_context(closing(Load(port, name))) for name in keys}, series)


def _sides(fair: int, rank: int) -> _Fields:
    """Makers stand one or two behind each other. An option worth little has no bid."""
    bid, offer = fair - _HALF_SPREAD - rank // 2, fair + _HALF_SPREAD + rank // 2
    return [(132, bid), (133, offer), (134, 20), (135, 20)] if bid > 0 else [(133, offer), (135, 20)]


def _symbols(supervisor: Load, product: str) -> list[str]:
    listed = supervisor.ask("x", [(320, product), (559, 0), (55, product)], b"\x01893=Y\x01")
    return re.findall("\x0155=([^\x01]+)", listed)


def _base_price(supervisor: Load, symbol: str) -> int:
    answer = supervisor.ask("UA", [(11, symbol), (58, f"base-price {symbol}")])
    return round(float(re.findall("\x0158=([^\x01]+)", answer)[0]))
