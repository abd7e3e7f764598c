"""Changes a script field by field. A fresh market costs milliseconds, too much to spend on changes of single bytes."""

import random

from venue.door.normalise import BODY_TAGS
from venue.fix.wire import FIXT

AWKWARD_VALUES = (
    *(b"", b"0", b"1", b"2", b"3", b"4", b"7", b"-1", b"0.000001", b"999999999999", b"-999999999999", b"1e9"),
    *(b"99991231", b"00010101", b"20270108", b"Y", b"N", b"\xb2", b"\xff", b"'", b"x" * 65, b"9" * 70),
)


class Mutator:
    def __init__(self, seeds: list[bytes]) -> None:
        self._lines = [line for seed in seeds for line in seed.split(b"\n")]
        self._senders = sorted({line.partition(b" > ")[0] for line in self._lines})
        self._values: dict[bytes, list[bytes]] = {}
        for field in b"|".join(self._lines).split(b"|"):
            tag, _, value = field.partition(b"=")
            self._values.setdefault(tag, []).append(value)

    def mutate(self, script: bytes, chance: random.Random) -> bytes:
        lines = script.split(b"\n")
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(lines))
            if chance.random() < 0.5:
                lines.insert(at := at + 1, chance.choice(chance.choice([lines, self._lines])))
            lines[at] = self._change_line(lines[at], chance)
        return b"\n".join(lines)

    def _change_line(self, line: bytes, chance: random.Random) -> bytes:
        sender, _, body = line.partition(b" > ")
        head, *fields = body.split(b"|")
        at = chance.randrange(len(fields) or 1)
        match chance.choice(["value", "value", "value", "add", "add", "drop", "sender", "type"]):
            case "value" if fields:
                fields[at] = self._field(fields[at].partition(b"=")[0], chance)
            case "add":
                tags = sorted(BODY_TAGS[FIXT].get(head.removeprefix(b"35="), [58]))
                fields.insert(at + 1, self._field(b"%d" % chance.choice(tags), chance))
            case "drop":
                del fields[at : at + 1]
            case "sender":
                sender = chance.choice(self._senders)
            case _:
                head = b"35=" + chance.choice(sorted(BODY_TAGS[FIXT]))
        return b"%b > %b" % (sender, b"|".join([head, *fields]))

    def _field(self, tag: bytes, chance: random.Random) -> bytes:
        values = chance.choice([self._values.get(tag, AWKWARD_VALUES), AWKWARD_VALUES])
        return b"%b=%b" % (tag, chance.choice(values))
