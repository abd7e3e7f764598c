"""What set an event off, in plain words."""

from attrs import frozen

from venue.fix import tag
from venue.gateway.requests.fields import parse

# By MsgType(35): what the message is, and the tag that names it.
_MESSAGES = {
    "D": ("order", "11"),
    "AB": ("order", "11"),
    "F": ("cancel", "11"),
    "G": ("amendment", "11"),
    "AC": ("amendment", "11"),
    "q": ("mass cancel", "11"),
    "S": ("quote", "117"),
    "i": ("mass quote", "117"),
    "Z": ("quote cancel", "117"),
    "s": ("cross", "548"),
    "R": ("request for quote", "131"),
    "AJ": ("acceptance of a response", "693"),
    "AI": ("cash market report", "131"),
    "AE": ("trade report", "571"),
    "DH": ("kill switch request", "2328"),
    "UA": ("command", "58"),
}
_TIMERS = {
    "opening auction": "the start of the opening auction",
    "auction end": "the end of the auction",
    "latency": "the end of a latency protection wait",
    "open": "the open",
    "close": "the close",
    "off-book close": "the off-book close",
    "rfq": "a request's time limit",
    "xrolling": "an xRolling request's time limit",
    "restoration": "the end of the time to decline a restoration",
    "end of day": "the end of the day",
}


@frozen
class Cause:
    text: str  # the cause as the adapter gives it
    comp_id: str  # who sent it, if it is a FIX message
    trader: str

    @property
    def is_by_staff(self) -> bool:
        """A command of the venue's own people, and not a timer that it let run."""
        return self.text.startswith("console: ") or (not self.trader and "\x0135=UA\x01" in f"\x01{self.text}")

    def words(self, owner: str) -> str:
        """As seen from an order of the trader `owner`."""
        kind, _, rest = self.text.partition(": ")
        if kind == "timer":
            return f"a timer: {next((words for name, words in _TIMERS.items() if rest.startswith(name)), rest)}"
        if kind == "console":
            return f"a console command by {rest}"
        if kind == "partition":
            origin, _, command = rest.partition(": ")
            by, _, line = command.partition(": ")
            return f"a command by {by}, sent to partition {origin}: {line}" if by else f"word from partition {origin}"
        if kind == "move":
            return f"the move of its underlying {rest}"
        if kind == "configuration":
            return "a change to the market file or the sessions file"
        if kind == "disconnection":
            return f"the disconnection of {rest}"
        if not self.text:
            return "the venue's own schedule or prices" if not self.comp_id else f"a message from {self.comp_id}"
        request = parse(self.text)
        name, number = _MESSAGES.get(request.get(tag.MsgType), (f"message of type {request.get('35')}", ""))
        subject = f"{name} {request.get(number)}".strip()
        if name == "command":
            return f"a command by {self.comp_id}: {request.get(number)}"
        if owner in (self.trader, self.comp_id):
            return f"the trader's own {subject}"
        if not self.trader:
            return f"{self.comp_id}'s {subject}"
        is_colleague = self.trader.partition("/")[0] == owner.partition("/")[0]
        return f"another {'trader' if is_colleague else 'member'}'s {subject} ({self.trader})"
