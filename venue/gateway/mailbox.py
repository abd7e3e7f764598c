"""A partition's letters, sent and read. Snapshots store it by field name."""

from msgspec import Struct
from msgspec.structs import replace

from venue.engine.terms.refusal import Refusal
from venue.journal.letters import CONTROL, CommandLine, Content, Handover, Letter, Outcome, Reload
from venue.market.connections import Connection

MOST_UNHEARD_COMMANDS = 1000


class ForAllPartitions(Exception):
    """Raised by a member-wide command in place of an answer, once it has passed its checks."""


class Asker(Struct, frozen=True, omit_defaults=True):
    comp_id: str
    kind: str = ""  # the answer's MsgType; empty for the console
    fields: str = ""  # those of the answer that repeat the request's
    route: str = ""


class Awaited(Struct, omit_defaults=True):
    asker: Asker
    outcomes: dict[str, Outcome] = {}  # by partition
    is_preview: bool = False
    sequel: Reload | None = None  # this letter only tries a reload, which follows if no partition refuses
    absent: list[str] = []  # those that did not answer the trial, and are not waited for again
    follows: int = 0  # the trial's letter


class Channel(Struct, omit_defaults=True):
    last_number: int = 0
    unsent: list[Letter] = []  # until NATS is known to have them
    read_to: int = 0
    heard: dict[str, int] = {}  # the last number from each origin


class Mailbox(Struct, omit_defaults=True):
    name: str
    channels: dict[str, Channel] = {}
    awaited: dict[int, Awaited] = {}  # by the number of the letter
    is_founded: bool = False
    trouble: str = ""  # why it is cut off, if it is
    arrivals: list[tuple[str, Handover]] = []  # with their origins; they wait for this partition's change of day
    stops: dict[str, tuple[int, str]] = {}  # by member or trader, the place and reason of its last kill or suspension
    homes: dict[str, list[Connection]] = {}  # by partition, the drop copies that want every report there
    numbers: dict[int, str] = {}  # of every partition that the market has had

    def channel(self, name: str) -> Channel:
        if name not in self.channels:
            self.channels[name] = Channel()
        return self.channels[name]

    def post(self, name: str, time: int, content: Content) -> int:
        channel = self.channel(name)
        channel.last_number += 1
        channel.unsent.append(Letter(self.name, channel.last_number, time, content))
        return channel.last_number

    def check_room(self) -> None:
        if len(self.channel(CONTROL).unsent) >= MOST_UNHEARD_COMMANDS:
            raise Refusal("TooMany", f"{MOST_UNHEARD_COMMANDS} commands wait to be sent to the other partitions")

    def ask_all(self, asker: Asker, time: int, content: CommandLine | Reload) -> None:
        self.check_room()
        awaited = Awaited(asker, is_preview=isinstance(content, Reload) and content.is_preview)
        if isinstance(content, Reload) and not content.is_preview:
            awaited.sequel, content = content, replace(content, is_preview=True)
        self.awaited[self.post(CONTROL, time, content)] = awaited

    def is_awaited_by(self, comp_id: str) -> bool:
        return any(one.asker.comp_id == comp_id and one.asker.kind for one in self.awaited.values())
