"""The connections of the crash test. Each remembers what it sent and what it was told."""

from collections import Counter
from datetime import date, timedelta
from random import Random

from venue.client import Client, Message, Side, TimeInForce, orders

SYMBOL = "FIBXZ7"
_IN_FLIGHT = 40
_LIVE_ORDERS = 60
# What a resend may change: lengths, checksums, sending times and PossDupFlag.
_ENVELOPE = frozenset([9, 10, 43, 52, 122])


class Broken(Exception):
    """The venue has broken a promise."""


def require(is_kept: object, words: str) -> None:
    if not is_kept:
        raise Broken(words)


def is_cut_off(answer: Message) -> bool:
    """Only a partition of a split market says so."""
    return answer.text.startswith("CutOff")


class Listener:
    """A drop copy or a supervisor; also what a trader has in common with them."""

    def __init__(self, comp_id: str, version: str, figures: Counter[str]) -> None:
        self.comp_id, self._figures = comp_id, figures
        self.client = Client(comp_id, "demo", version=version, timeout_s=60, on_raw=self._tap)
        self.reports: list[Message] = []  # since the last audit
        self.reports_before_reset: int | None = None
        self._heard: dict[int, list[tuple[int, str]]] = {}  # by sequence number, since the last repeat
        self._repeated: set[int] = set()

    def read(self) -> None:
        for message in self.client.poll():
            require(message.type not in ("3", "j"), f"{self.comp_id} had a message rejected: {message!r}")
            self._take(message)

    def catch_up(self) -> None:
        self.client.sync()
        self.read()

    def reset(self) -> None:
        """Log on with both sequences at 1, which drops whatever was on its way in either direction."""
        self._heard.clear()
        self.reports_before_reset = len(self.reports)
        self.client.connect(reset=True)

    def hear_again(self) -> None:
        """Ask for every report since the last call, the ones from before the crash included."""
        if self._heard:
            self._repeated.clear()
            self.client.send("2", {7: min(self._heard), 16: 0})
            # A long resend comes in chunks, which an answer can overtake.
            for _ in range(len(self._heard) // 500 + 1):
                self.catch_up()
            missing = self._heard.keys() - self._repeated
            require(not missing, f"{self.comp_id} was not resent messages {sorted(missing)[:5]}")
            self._figures["reports compared on resend"] += len(self._heard)
            self._heard.clear()

    def _take(self, message: Message) -> None:
        if message.type == "8" and message[150] != "I" and not is_cut_off(message):
            self.reports.append(message)

    def _tap(self, direction: str, raw: bytes) -> None:
        """The client hides repeats, so they are compared here."""
        if direction == "out":
            self._figures["requests resent by members"] += b"\x0143=Y\x01" in raw and b"\x0135=4\x01" not in raw
        elif b"\x0135=8\x01" in raw or b"\x0135=9\x01" in raw:
            message = Message.parse(raw)
            number, body = int(message[34]), [pair for pair in message.pairs if pair[0] not in _ENVELOPE]
            self._figures["reports recovered by resend"] += 43 in message and number not in self._heard
            first = self._heard.setdefault(number, body)
            require(first == body, f"{self.comp_id}'s message {number} changed from {first} to {body}")
            self._repeated.add(number)


class Trader(Listener):
    def __init__(self, comp_id: str, version: str, figures: Counter[str], symbol: str = SYMBOL) -> None:
        super().__init__(comp_id, version, figures)
        self.symbol = symbol
        self.sent: dict[str, Message] = {}  # by ClOrdID, since the last audit
        self.unanswered: set[str] = set()
        self.refused: list[Message] = []  # requests, since the last audit
        self.live: dict[int, Message] = {}  # each order's latest report

    def trade(self, random: Random, today: date) -> None:
        for _ in range(min(random.randint(1, 8), _IN_FLIGHT - len(self.unanswered))):
            kind, fields = self._invent(random, today)
            request = Message([(11, self.client.new_id()), *((t, str(v)) for t, v in fields if v is not None)], kind)
            self._send(request)
            self._figures["requests"] += 1

    def reconcile(self) -> None:
        """Ask after each order in doubt, and send again those that the venue never had."""
        in_doubt, self.unanswered = self.unanswered, set()
        for request in [request for key, request in self.sent.items() if key in in_doubt and request.type == "D"]:
            self._figures["orders reconciled by status request"] += 1
            if self.client.ask("H", {11: request[11], 55: self.symbol, 54: request[54]})[37] == "NONE":
                self._send(request)

    def take_stock(self) -> None:
        self.live = {int(report[37]): report for report in self.client.orders()}

    def _send(self, request: Message) -> None:
        self.client.send(request.type, request.pairs)
        self.sent[request[11]] = request
        self.unanswered.add(request[11])

    def _invent(self, random: Random, today: date) -> tuple[str, orders.Pairs]:
        quantity, price = random.randint(1, 9), random.randint(9995, 10005)
        if random.random() < len(self.live) / _LIVE_ORDERS:
            order = random.choice(list(self.live.values()))
            by_order_id = {41: None, 37: order[37]}
            if random.random() < 0.5:
                return "G", orders.amendment(order, quantity, random.choice([price, None]), by_order_id)
            return "F", list((dict(orders.cancellation(order)) | by_order_id).items())
        # A dated order must still be good if it arrives after a weekend.
        until = today + timedelta(random.randint(3, 9))
        validities: list[orders.Terms] = [{}, {}, {"until": until}, {"time_in_force": TimeInForce.IOC}]
        return "D", orders.new_order(
            random.choice(list(Side)), quantity, self.symbol, price, **random.choice(validities)
        )

    def _take(self, message: Message) -> None:
        super()._take(message)
        if message.type in ("8", "9") and is_cut_off(message):
            require(message[11] in self.unanswered, f"{self.comp_id} had a second answer: {message!r}")
            self.unanswered.remove(message[11])
            del self.sent[message[11]]  # so the audit fails if it was applied all the same
            self._figures["requests refused with CutOff"] += 1
        elif message.type == "9":
            require(message[11] in self.unanswered, f"{self.comp_id} had a second answer: {message!r}")
            self.refused.append(self.sent[message[11]])
            self.unanswered.remove(message[11])
        elif message.type == "8" and message[150] != "I":
            self.unanswered.discard(message[11])
            self.live[int(message[37])] = message
            if message[151] == "0":
                del self.live[int(message[37])]
