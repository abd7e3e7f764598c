"""The venue without its sockets: FIX text in, events and FIX text out, in microseconds.

Closing a Floor replays its journal with restarts on the way, so every test also proves that its state survives one.
"""

import itertools
import re
from functools import cache

import msgspec

from tests.story import tell
from venue import resources
from venue.client.message import Message, encode, pairs
from venue.engine.terms.editions import CURRENT_EDITION
from venue.fix.field_classes import REQUESTS
from venue.fix.messages import APPLICATION, HEADER
from venue.fix.messages import tags as tags_of
from venue.fix.screening import screen
from venue.fix.wire import FIXT
from venue.journal.records import Configuration, LoggedOff, LoggedOn, Messages, Tick
from venue.market.calendar import parse_time
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.server.state_machine import StateMachine, decode_batch, first_snapshot

FUTURE = "FIBXF7"
EXAMPLE = resources.EXAMPLE_MARKET.read_text()
# With three strikes and no later quarters, a floor opens and replays several times faster.
SMALL_MARKET = re.sub(r"each_side: \d+", "each_side: 1", EXAMPLE).replace("months: 3, quarters: 3", "months: 3")
IOC, FOK, AT_AUCTION = {59: 3}, {59: 4}, {59: 2}
DEFER = {1390: 2}
_HEADER = tags_of(HEADER)


def stop(trigger):
    return {40: 4, 99: trigger}


def gtd(day):
    return {59: 6, 432: day}


def session(comp_id, **keys):
    """One more connection, for a Floor's `more_sessions`."""
    password = re.search("PasswordHash=.*", resources.EXAMPLE_SESSIONS.read_text())[0]
    return "\n".join(["\n[SESSION]", f"TargetCompID={comp_id}", password, *(f"{k}={v}" for k, v in keys.items()), ""])


def parties(members, role):
    entries = [field for member in members.split() for field in ((448, member), (447, "D"), (452, role))]
    return [(453, len(members.split())), *entries] if entries else []


def legs(text):
    """NoLegs, from such as `+1 CTEFAM400H7, -30 TEF 4.01`."""
    entries, fields = [leg.split() for leg in text.split(",")], []
    for ratio, symbol, *price in entries:
        fields += [(600, symbol), (623, ratio[1:]), (624, "+-".index(ratio[0]) + 1), *((566, p) for p in price)]
    return [(555, len(entries)), *fields]


def trade_report(client_id, size_at_price, symbol=FUTURE, buyer="ALFA", seller="BETA", tags=(), buyer_tags=()):
    size, price = size_at_price.split("@")
    sides = [(54, 1), *parties(buyer, 1), *pairs(buyer_tags), (54, 2), *parties(seller, 1)]
    return [(571, client_id), (55, symbol), (32, size), (31, price), *pairs(tags), (552, 2), *sides]


def quote_request(request_id, size_at_price, symbol=FUTURE, side=1, to="", tags=(), broker=""):
    size, _, price = size_at_price.partition("@")
    named = parties(to, 17)[1:] + parties(broker, 30)[1:]
    group = [(453, len(named) // 3), *named] if named else []
    return [(131, request_id), *pairs(tags), (146, 1), (55, symbol), (54, side), (38, size), (44, price), *group]


def code_of(message):
    return message.text.partition(":")[0]


def verdict(answers):
    """`ok`, or the code of the refusal among the answers to one message."""
    assert answers, "there was no answer"
    refusals = {"AG": {}, "j": {}, "AI": {297: "5"}, "AR": {939: "1"}, "d": {323: "5"}, "8": {150: "8"}}
    return next((code_of(m) for m in answers if m.type in refusals and refusals[m.type].items() <= m.items()), "ok")


@cache
def _configuration(market, more_sessions):
    sessions = parse_sessions(resources.EXAMPLE_SESSIONS.read_text() + more_sessions, parse_market(market))
    return Configuration(market, sessions.connections, True, CURRENT_EDITION)


def _through_the_door(kind, fields):
    given = [(tag, encode([(tag, value)]).partition(b"=")[2][:-1]) for tag, value in fields if value not in (None, "")]
    header = [field for field in given if field[0] in _HEADER]
    body = screen(FIXT, kind.encode(), given) if kind in REQUESTS else given
    return encode([(35, kind), (34, 1), *((tag, value.decode("latin-1")) for tag, value in header + body)]).decode(
        "latin-1"
    )


def _check_layout(fields, items):
    """The message is one that our dictionaries allow: known tags once each, and groups whose counts are right."""
    known, seen = {item.tag: item for item in items}, set()
    while fields and fields[0][0] in known and fields[0][0] not in seen:
        tag, value = fields.pop(0)
        assert value, f"tag {tag} is empty"
        seen.add(tag)
        for _ in range(int(value) if known[tag].group else 0):
            assert fields[0][0] == known[tag].group[0].tag, f"group {tag} has a bad entry"
            _check_layout(fields, known[tag].group)
    assert {item.tag for item in items if item.required} <= seen


class Member:
    """One connection. `inbox` has every message that it was sent; ClOrdIDs are o1, o2, ... across the floor."""

    def __init__(self, floor, comp_id):
        self.floor, self.comp_id, self.inbox, self._orders = floor, comp_id, [], {}
        self._asked = []

    def log_on(self, cancel_on_disconnect=False, later_tags=False):
        self.floor.online.add(self.comp_id)
        self.floor.apply(LoggedOn(self.comp_id, cancel_on_disconnect, later_tags))

    def log_off(self):
        self.floor.apply(LoggedOff(self.comp_id))

    def send(self, kind, fields):
        """Returns what this connection was sent as a result."""
        before = len(self.inbox)
        self.floor.apply(Messages(self.comp_id, [_through_the_door(kind, pairs(fields))]))
        return self.inbox[before:]

    def command(self, line):
        """The answer, which starts with `Code:` if the command was refused."""
        return self.send("UA", {11: "command", 58: line})[-1].text

    def order(self, side, size_at_price, symbol, tags):
        size, _, price = size_at_price.partition("@")
        client_id = dict(tags).get(11) or self.floor.new_id()
        fields = {11: client_id, 55: symbol, 54: side, 38: size, 40: 2 if price else 1, 44: price}
        fields = [*(fields | tags).items()] if isinstance(tags, dict) else [*fields.items(), *tags]
        self._orders[client_id] = dict(fields)
        self.send("D", fields)
        return client_id

    def buy(self, size_at_price, symbol=FUTURE, tags=()):
        return self.order(1, size_at_price, symbol, tags)

    def sell(self, size_at_price, symbol=FUTURE, tags=()):
        return self.order(2, size_at_price, symbol, tags)

    def protect(self, symbol=FUTURE, *, window_s=60, side=0, delta=0, total=0, account=None):
        """Set up Delta Protection, and return the answer."""
        limits = {20010: window_s, 20011: side, 20012: delta, 20013: total}
        return self.send("UD", {11: self.floor.new_id("p"), 55: symbol, 1: account} | limits)[-1]

    def quote(self, bid, offer, symbol=FUTURE, tags=()):
        """Each side is `5@10000`, or empty. Returns `accepted` or the refusal's code; QuoteIDs are q1, q2, ..."""
        fields = {117: self.floor.new_id("q"), 55: symbol}
        for side, side_tags in ((bid, (134, 132)), (offer, (135, 133))):
            fields |= zip(side_tags, side.split("@"), strict=True) if side else ()
        answer = next(m for m in self.send("S", fields | dict(tags)) if m.type == "AI")
        return "accepted" if answer[297] == "0" else answer.text.partition(":")[0]

    def cancel(self, order):
        request_id = self.floor.new_id()
        return next(m for m in self.send("F", {11: request_id, 41: order}) if m.get(11) == request_id)

    def amend(self, order, size_at_price, tags=None):
        size, _, price = size_at_price.partition("@")
        fields = self._orders[order] | {11: self.floor.new_id(), 41: order, 38: size, 44: price} | (tags or {})
        self._orders[fields[11]] = fields
        return next(m for m in self.send("G", fields) if m.get(11) == fields[11])

    def received(self, kind):
        return [message for message in self.inbox if message.type == kind]

    def reports(self, order):
        return [report for report in self.received("8") if report.get(11) == order]

    def fills(self, order):
        return " ".join(f"{report[32]}@{report[31]}" for report in self.reports(order) if report[150] == "F")

    def outcome(self, order):
        """`open`, `filled`, or such as `rejected PriceFilter`."""
        report = self.reports(order)[-1]
        status = {"0": "open", "1": "open", "2": "filled", "4": "cancelled", "8": "rejected", "C": "expired"}[
            report[39]
        ]
        return status if status == "open" else f"{status} {report.text.partition(':')[0]}".strip()

    def attempt(self, size_at_price, symbol=FUTURE, tags=()):
        """The outcome of a new buy order."""
        return self.outcome(self.buy(size_at_price, symbol, tags))

    def watch(self, symbol=FUTURE, types="012", depth=0, subscribe=True):
        entries = [(269, kind) for kind in types]
        head = [(262, self.floor.new_id("md")), (263, int(subscribe)), (264, depth), (267, len(types))]
        return self.send("V", [*head, *entries, (146, 1), (55, symbol)])[-1]

    def book(self, symbol=FUTURE):
        """Bids and offers, best first, each as `5@10000 2@9999`."""
        entries = self.watch(symbol, "01", subscribe=False).group(268)
        return tuple(" ".join(f"{e[271]}@{e[270]}" for e in entries if e[269] == side) for side in "01")

    def statistics(self, symbol=FUTURE):
        names = {"2": "last", "4": "open", "5": "close", "6": "previous", "7": "high", "8": "low"}
        names |= {"B": "volume", "C": "interest"}
        return {names[e[269]]: e.get(270) or e[271] for e in self.watch(symbol, names, subscribe=False).group(268)}

    def define(self, leg_text, tags=()):
        """Create a strategy, and return the SecurityDefinition."""
        self.send("c", [(320, self.floor.new_id("d")), (321, 1), *pairs(tags), *legs(leg_text)])
        return self.received("d")[-1]

    def ask(self, *terms, **more):
        """QuoteReqIDs are r1, r2, ... The methods that follow act on this member's latest request, sent or received."""
        self._asked = quote_request(self.floor.new_id("r"), *terms, **more)
        return verdict(self.send("R", self._asked))

    def go_firm(self):
        return verdict(self.send("R", [self._asked[0], (146, 1), (55, dict(self._asked)[55]), (537, 1)]))

    def accept(self, response, side=1, tags=()):
        fields = {693: self.floor.new_id("x"), 117: response[117], 694: 1, 55: response[55], 54: side}
        return verdict(self.send("AJ", fields | dict(tags)))

    def cancel_request(self):
        return verdict(self.send("Z", [self._asked[0]]))

    def reply(self, kind, tags=()):
        """A participant's Quote(S), decline (AG), cancel (Z) or cash report (AI)."""
        return verdict(self.send(kind, {131: self.received("R")[-1][131]} | dict(tags)))

    def respond(self, offer="", bid="", tags=()):
        fields = {117: self.floor.new_id("q"), 55: self.received("R")[-1][55]}
        for side, side_tags in ((bid, (134, 132)), (offer, (135, 133))):
            fields |= zip(side_tags, side.split("@"), strict=True) if side else ()
        return self.reply("S", fields | dict(tags))

    def report_trade(self, *terms, **more):
        return verdict(self.send("AE", trade_report(self.floor.new_id("t"), *terms, **more)))

    def answer_trade(self, action="confirm", tags=()):
        fields = {571: self.floor.new_id("t"), 856: {"confirm": 2, "decline": 3, "withdraw": 6}[action]}
        return verdict(self.send("AE", fields | {818: self.last_deal()} | dict(tags)))

    def last_deal(self):
        return next(report[818] for report in reversed(self.received("AE")) if 818 in report)

    def trades(self, pending=False):
        return self.send("AD", {568: self.floor.new_id("ad"), 569: 2 if pending else 0})[1:]

    def executions(self):
        return [f"{report[32]}@{report[31]}" for report in self.received("8") if report[150] == "F"]

    def tape(self):
        """The public trades that its subscriptions have brought, each as `5@10000 M`."""
        entries = [entry for message in self.received("X") for entry in message.group(268)]
        return [f"{entry[271]}@{entry[270]} {entry.text}" for entry in entries if entry[269] == "2"]

    def indications(self):
        return [(code_of(ioi), ioi.get(38), ioi.get(44)) for ioi in self.received("6")]


class Floor:
    def __init__(
        self, at="2027-01-04T10:00:00", market=EXAMPLE, more_sessions="", table=(), partition="", snapshot=b""
    ):
        configuration = msgspec.structs.replace(_configuration(market, more_sessions), table=tuple(table))
        self._snapshot = snapshot or first_snapshot(configuration, parse_time(at), seed=1, partition=partition)
        self.machine = StateMachine(self._snapshot)
        self.wall_time = 0
        self.online, self._members, self._steps, self.events = set(), {}, [], []
        self._ids = {}
        self.after_entry = lambda: None
        self.apply(Tick())
        self.machine.gateway.observers.append(self.events.extend)

    @property
    def state(self):
        return self.machine.state

    def __getitem__(self, comp_id):
        if comp_id not in self.online:
            self.member(comp_id).log_on()
        return self.member(comp_id)

    def member(self, comp_id):
        """A connection that need not be logged on."""
        return self._members.setdefault(comp_id, Member(self, comp_id))

    def new_id(self, prefix="o"):
        return f"{prefix}{next(self._ids.setdefault(prefix, itertools.count(1)))}"

    def apply(self, entry):
        def transmit(outgoing):
            sent.update(outgoing)
            return self.machine.number_offline(outgoing)

        sent = {}
        self._steps.append((self.machine.make(self.state.now, self.wall_time, entry, transmit), sent))
        for comp_id, texts in sent.items():
            for text in texts:
                message = Message.parse(text.encode("latin-1"))
                _check_layout(
                    rest := [pair for pair in message.pairs[1:] if pair[0] not in _HEADER],
                    APPLICATION[message.type].items,
                )
                assert not rest, f"{message!r} has tag {rest[0][0]} out of place"
                self.member(comp_id).inbox.append(message)
        self.after_entry()

    def ops(self, *lines):
        """Run the supervisor's commands, which must succeed; returns the last answer."""
        for line in lines:
            answer = self["OPS"].send("UA", {11: "command", 58: line})[-1]
            assert answer[20001] == "Y", answer.text
        return answer.text

    def trade(self, price, symbol=FUTURE, size=1):
        """Set the last price, between two members that tests leave alone."""
        self["SIMC1"].sell(f"{size}@{price}", symbol, {11: self.new_id("t")})
        order = self["SIMD1"].buy(f"{size}@{price}", symbol, {11: self.new_id("t")})
        assert self["SIMD1"].fills(order) == f"{size}@{price}"

    def prearrange(self, *terms, **more):
        """ALFA buys from BETA, and the supervisor accepts."""
        buyer, seller = self["ALFA1"], self["BETA1"]
        assert (buyer.report_trade(*terms, **more), seller.answer_trade()) == ("ok", "ok")
        self.ops(f"approve {buyer.last_deal()}")

    def take_table(self, *rows):
        self.apply(msgspec.structs.replace(self.machine.gateway.configuration, table=rows))

    def restart(self):
        """Continue from a snapshot, with nothing else remembered."""
        self.machine = StateMachine(self.machine.snapshot(0))
        self.machine.gateway.observers.append(self.events.extend)

    def iftl(self, member="HFTX"):
        """Long and short, as the `limits` command shows them."""
        return tuple(map(float, re.search(r"long (\S+), short (\S+)", self.ops(f"limits {member} FIBX")).groups()))

    def story(self, only=""):
        """Every engine event since the last call, a line each; or just the lines that match a pattern."""
        lines = [tell(event) for event in self.events]
        self.events.clear()
        return [line for line in lines if re.search(only, line)]

    def close(self):
        twin = StateMachine(self._snapshot)
        restarts = {len(self._steps) // 2, len(self._steps) - 2}
        for index, (record, sent) in enumerate(self._steps):
            if index in restarts:
                twin = StateMachine(twin.snapshot(0))
            assert twin.replay(decode_batch(msgspec.msgpack.encode([record]))[0]) == sent, (
                "a restart changed the answer"
            )
        assert twin.gateway.save() == self.machine.gateway.save()
