"""Has options priced in a process of their own, so that neither a command nor a drift holds up trading.

Until the new prices come, the engine follows the underlying with the old ones. They come in a journaled Reprice.
"""

import logging
import select
import socket
import time

import msgspec

from venue.door.packets import Kind, Unpacker, pack
from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import Theoretical
from venue.journal.records import Reprice
from venue.pricing.theoreticals import Case, cases, drifted, price_cases, price_listings
from venue.server import forking
from venue.server.journal_writer import JournalWriter

log = logging.getLogger(__name__)

_CONTRACTS_A_REQUEST = 200
_PATIENCE_S = 10
_READ_BYTES = 1 << 16
_decode_cases = msgspec.msgpack.Decoder(list[Case]).decode
_decode_prices = msgspec.msgpack.Decoder(dict[str, Theoretical]).decode


class PricingProcess:
    """Start it while the venue is small: a forked child keeps its copy of all that was in memory."""

    def __init__(self) -> None:
        self.link, far_end = socket.socketpair()
        self.link.settimeout(_PATIENCE_S)
        self._unpacker = Unpacker()
        with far_end:
            self._child = forking.fork("pricing", lambda: _serve(far_end), far_end.fileno())

    def ask(self, asked: list[Case]) -> None:
        self.link.sendall(pack(Kind.DATA, 0, msgspec.msgpack.encode(asked)))

    def read(self) -> dict[str, Theoretical] | None:
        """None if the answer is not yet whole."""
        data = self.link.recv(_READ_BYTES)
        if not data:
            raise ConnectionError("it has ended")
        return next((_decode_prices(payload) for _, _, payload in self._unpacker.feed(data)), None)

    def close(self) -> None:
        if self.link.fileno() >= 0:
            self.link.close()
            forking.kill(self._child)


def _serve(link: socket.socket) -> None:
    unpacker = Unpacker()
    while data := link.recv(_READ_BYTES):
        for _, _, payload in unpacker.feed(data):
            link.sendall(pack(Kind.DATA, 0, msgspec.msgpack.encode(price_cases(_decode_cases(payload)))))


class PricingLink:
    def __init__(self, process: PricingProcess, writer: JournalWriter, poller: "select.poll") -> None:
        self._process: PricingProcess | None = process
        self._writer, self._machine, self._poller = writer, writer.machine, poller
        self.descriptor = process.link.fileno()
        self._left: list[str] = []  # the symbols of the present job
        self._completes = ""  # the underlying whose command it is for, if it is for one
        self._asked: list[Case] | None = None
        self._is_outdated, self._asked_s = False, 0.0
        self._answer: dict[str, Theoretical] | None = None
        poller.register(self.descriptor, select.POLLIN)
        self._machine.pricer = self._price

    def look_for_drift(self) -> None:
        """Call it a few times a second. It also notices a process that has stopped answering."""
        if self._asked is not None and time.monotonic() > self._asked_s + _PATIENCE_S:
            self._do_without(TimeoutError("it does not answer"))
            self._record(price_cases(self._asked))
        if not (self._left or self._asked or self._machine.state.ledger.being_priced):
            self._left, self._completes = drifted(self._machine.state), ""

    def ask_next(self) -> None:
        state = self._machine.state
        if self._asked is not None:
            return
        if state.ledger.being_priced and not (self._left and self._completes):
            self._completes = state.ledger.being_priced[0]
            self._left = [listing.symbol for listing in state.on_underlying(self._completes)]
        elif not self._left:
            return
        symbols, self._left = self._left[:_CONTRACTS_A_REQUEST], self._left[_CONTRACTS_A_REQUEST:]
        self._asked = cases(state, [state.listings[symbol] for symbol in symbols if symbol in state.listings])
        self._is_outdated, self._asked_s = False, time.monotonic()
        try:
            if self._process is not None:
                self._process.ask(self._asked)
                return
        except OSError as error:
            self._do_without(error)
        self._record(price_cases(self._asked))

    def read(self) -> None:
        """It blocks unless the descriptor is ready."""
        try:
            prices = None if self._process is None else self._process.read()
        except OSError as error:
            self._do_without(error)
            prices = price_cases(self._asked or [])
        if prices is not None and self._asked is not None:
            self._record(prices)

    def drop_job(self) -> None:
        self._is_outdated, self._left = True, []

    def finish(self) -> None:
        """Waits for all that commands have asked for."""
        while self._machine.state.ledger.being_priced:
            self.ask_next()
            if self._asked is not None:
                self.read()

    @property
    def has_work_here(self) -> bool:
        return self._process is None and bool(self._left or self._machine.state.ledger.being_priced)

    def _record(self, prices: dict[str, Theoretical]) -> None:
        self._asked = None
        if not self._is_outdated:
            self._answer = prices
            # At the present time: a timer that came first might change the day.
            self._writer.record(Reprice(list(prices), "" if self._left else self._completes), at=0)
            self._answer = None

    def _price(self, state: State, listings: list[Listing]) -> dict[str, Theoretical] | None:
        if self._answer is not None:
            return {one.symbol: self._answer[one.symbol] for one in listings if one.symbol in self._answer}
        self.drop_job()
        may_wait = self._machine.gateway.adapter.is_pricing_for_command
        return None if may_wait and any(one.contract.right for one in listings) else price_listings(state, listings)

    def _do_without(self, error: OSError) -> None:
        log.warning("the pricing process is gone (%s); until a restart, options are priced between requests", error)
        assert self._process is not None, "only its link can fail"
        self._poller.unregister(self.descriptor)
        self._process.close()
        self._process, self.descriptor = None, -1
