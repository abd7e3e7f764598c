"""What happens next: messages, logons and disconnections, or the passing of time."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from functools import partial

from scripts.simulation import book_messages as book
from scripts.simulation import off_book_messages as off_book
from scripts.simulation.command_lines import command_line
from scripts.simulation.dice import Dice
from scripts.simulation.episodes import Programme
from scripts.simulation.episodes.steps import Send, Step, WaitUntil
from scripts.simulation.market_setup import CONNECTIONS, DROP_COPIES, SUPERVISOR, TRADERS
from venue.engine.terms.contract_day import Phase
from venue.fix.messages import UNSUPPORTED
from venue.gateway.peers import Peers
from venue.journal.records import ConsoleCommand, Entry, LoggedOff, LoggedOn, Messages, Reprice, Tick
from venue.market.units import DAY, MILLISECOND, MINUTE, SECOND

Writer = tuple[str, Callable[[Dice], str], int]
"""A MsgType, what writes its body, and its weight."""

# These come several to a record, from one trader.
_FLOW: list[Writer] = [
    ("D", book.order, 120),
    ("F", book.cancel, 35),
    ("G", book.amend, 25),
    ("S", book.quote, 12),
    ("i", book.mass_quote, 3),
    ("UD", book.protect, 6),
    ("AB", book.multileg_order, 4),
    ("AC", partial(book.amend, is_multileg=True), 2),
    ("s", book.cross, 2),
    ("H", book.order_status, 3),
    ("D", book.order_with_live_id, 2),
]
_OCCASIONAL: list[Writer] = [
    ("UA", lambda dice: f"11={dice.new_id()}|58={command_line(dice)}|", 50),
    ("q", book.mass_cancel, 2),
    ("AF", book.mass_status, 1),
    ("Z", book.cancel_quotes, 2),
    ("6", book.indicate, 1),
    ("V", book.market_data, 3),
    ("V", book.market_snapshot, 1),
    ("x", book.security_list, 1),
    ("e", book.security_status, 1),
    ("DH", book.party_action, 1),
    ("c", off_book.define, 5),
    ("R", off_book.ask, 10),
    ("S", off_book.respond, 14),
    ("AJ", off_book.accept, 5),
    ("Z", off_book.cancel_request, 2),
    ("AG", off_book.decline, 2),
    ("AI", off_book.cash_report, 12),
    ("AE", off_book.trade_report, 10),
    ("AD", off_book.trade_request, 1),
    ("j", lambda _: "372=8|380=0|", 1),
    (UNSUPPORTED, lambda _: "372=E|", 1),
]
_FLOW_DECK, _OCCASIONAL_DECK = ([row for row in rows for _ in range(row[2])] for rows in (_FLOW, _OCCASIONAL))
# Without these a subscription could not be told from another, or QuickFIX would not pass the message on.
_NEVER_SPOILED = ("11=", "262=", "263=", "146=", "267=", "295=", "296=", "453=", "552=", "555=")
_REPEATED_TYPES = ("D", "F", "G", "S", "i", "AB", "AC", "s", "R", "AJ", "AE", "q")
_REQUESTS_REMEMBERED = 30
_POSS_RESEND = "97=Y|"


def _text(kind: str, body: str) -> str:
    return f"35={kind}|34=1|{body}".replace("|", "\x01")


class Traffic:
    def __init__(self, dice: Dice) -> None:
        self._dice = dice
        self._programme = Programme(dice)
        self._sent: dict[str, deque[tuple[str, str]]] = defaultdict(lambda: deque(maxlen=_REQUESTS_REMEMBERED))

    def next_entries(self, peers: Peers) -> Iterator[tuple[Entry, int]]:
        """Each with the venue's time for it. Apply one before asking for the next."""
        if (step := self._programme.next_step()) is not None:
            return self._directed(step, peers)
        return self._at_random(peers)

    def _directed(self, step: Step, peers: Peers) -> Iterator[tuple[Entry, int]]:
        now = self._dice.state.now
        if isinstance(step, WaitUntil):
            yield Tick(), max(step.time, now)
        elif isinstance(step, Send):
            yield from self._log_on(step.sender.comp_id, peers)
            yield Messages(step.sender.comp_id, [_text(step.kind, step.body)]), now
        else:
            if isinstance(step, LoggedOn) and peers.by_comp_id[step.comp_id].logon_state is not None:
                yield LoggedOff(step.comp_id), now
            yield step, now

    def _log_on(self, comp_id: str, peers: Peers) -> Iterator[tuple[Entry, int]]:
        if peers.by_comp_id[comp_id].logon_state is None:
            yield LoggedOn(comp_id, self._dice.chance(0.25), self._dice.chance(0.5)), self._dice.state.now

    def _at_random(self, peers: Peers) -> Iterator[tuple[Entry, int]]:
        dice = self._dice
        roll, now = dice.random(), dice.state.now
        dice.sender = dice.pick(TRADERS if dice.chance(0.98) else CONNECTIONS)
        if roll < 0.04:
            yield Tick(), self._later()
        elif roll < 0.043:
            yield LoggedOff(dice.pick(CONNECTIONS).comp_id), now
        elif roll < 0.046:
            yield Reprice([dice.pick(dice.state.by_product["OIBX"]).symbol]), now
        elif roll < 0.06:
            yield ConsoleCommand(SUPERVISOR.comp_id, "operator", command_line(dice)), now
        else:
            is_flow = roll < 0.6
            deck = _FLOW_DECK if is_flow else _OCCASIONAL_DECK
            if roll > 0.995:
                dice.sender, deck = dice.pick(DROP_COPIES), [("AF", book.mass_status, 1)]
            count = 1 if not is_flow or dice.chance(0.15) else 2 + dice.below(12)
            texts = [self._message(deck) for _ in range(count)]
            comp_id = dice.sender.comp_id
            yield from self._log_on(comp_id, peers)
            yield Messages(comp_id, texts), now + (count > 1) * dice.below(400 * MILLISECOND)

    def _message(self, deck: list[Writer]) -> str:
        dice = self._dice
        if dice.chance(0.03) and (earlier := self._sent[dice.sender.comp_id]):
            return self._repeat(*dice.pick(earlier))
        kind, write, _ = dice.pick(deck)
        body = write(dice)
        if kind != "UA" and dice.chance(0.04):
            body = self._spoil(body)
        if kind in _REPEATED_TYPES:
            self._sent[dice.sender.comp_id].append((kind, body))
        return _text(kind, dice.sometimes(0.01, _POSS_RESEND) + body)

    def _repeat(self, kind: str, body: str) -> str:
        """An earlier request again, with or without PossResend; or a question about what came of it."""
        dice = self._dice
        if body.startswith("11=") and dice.chance(0.3):
            return _text("H", f"{body.partition('|')[0]}|")
        return _text(kind, dice.sometimes(0.5, _POSS_RESEND) + (self._spoil(body) if dice.chance(0.1) else body))

    def _spoil(self, body: str) -> str:
        """Drop a field or give it an odd value; or, if it is the ClOrdID, use one again."""
        dice, fields = self._dice, body.split("|")[:-1]
        at = dice.below(len(fields))
        if fields[at].startswith("11="):
            fields[at] = "11=again"
        elif not fields[at].startswith(_NEVER_SPOILED):
            fields[at] = dice.sometimes(0.8, f"{fields[at].partition('=')[0]}={dice.odd_value()}")
        return "".join(f"{field}|" for field in fields if field)

    def _later(self) -> int:
        """Nights pass quickly, and now and then whole days do, so that contracts expire."""
        dice, state = self._dice, self._dice.state
        if state.by_product["FIBX"][0].phase is Phase.CLOSED:
            return max(state.ledger.timers[0].due, state.now + dice.below(600 * MINUTE if dice.chance(0.7) else 1))
        roll = dice.random()
        if roll < 0.025:
            return state.now + dice.below(8) * DAY
        if roll < 0.3:
            return min(state.ledger.timers[0].due, state.now + 10 * MINUTE)
        return state.now + dice.below(90 * MINUTE if roll < 0.5 else 40 * SECOND)
