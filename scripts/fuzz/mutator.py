"""Changes a script field by field. Changes of single bytes would seldom get past the door."""

import random

from venue.door.normalise import BODY_TAGS
from venue.fix.wire import FIXT
from venue.gateway.command_language.interpreter import VERBS

AWKWARD_VALUES = (
    *(b"", b"0", b"1", b"2", b"3", b"4", b"7", b"-1", b"0.000001", b"999999999999", b"-999999999999", b"1e9"),
    *(b"99991231", b"00010101", b"20270108", b"Y", b"N", b"\xb2", b"\xff", b"'", b"x" * 65, b"9" * 70),
)
_TAGS = {kind: sorted(tags) for kind, tags in sorted(BODY_TAGS[FIXT].items())}
_KINDS = list(_TAGS)
_CHANGES = ("value", "value", "value", "value", "value", "add", "add", "drop", "sender", "type", "command")
_WORDS = {
    "SYMBOL SCOPE": "FIBXF7 FIBXG7 SIBXF7G7 CIBX10000F7 FTEFF7 XEURUSD FIBX TEF",
    "PRODUCT": "FIBX FMIX FTEF ALL",
    "UNDERLYING CODE SHARE": "IBX TEF",
    "MEMBER": "ALFA BETA GAMA HFTX",
    "MEASURE": "price volume notional fluctuation default-volume hft off-book",
    "PRICE VALUE AMOUNT": "10000 9990 10100 4.01 1.1 5 1% none",
    "RATE VOLATILITY": "1% 20% 300%",
    "DURATION": "10ms 5s 2m",
    "TIME": "2027-01-04T10:30:00 2027-01-04T10:00:01",
    "DATE": "2027-01-05 2027-02-01",
    "ID CLAIM TARGET REQUEST": "1 2 C1 C2 V1 V2 R1 R2 P1 P2",
}
_BY_PLACEHOLDER = {name: words.encode().split() for names, words in _WORDS.items() for name in names.split()}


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
            lines[at] = self.change_line(lines[at], chance)
        return b"\n".join(lines)

    def change_line(self, line: bytes, chance: random.Random) -> bytes:
        sender, _, body = line.partition(b" > ")
        head, *fields = body.split(b"|")
        at = chance.randrange(len(fields) or 1)
        match chance.choice(_CHANGES):
            case "value" if fields:
                fields[at] = self._field(fields[at].partition(b"=")[0], chance)
            case "add":
                tags = _TAGS.get(head.removeprefix(b"35=")) or [58]
                fields.insert(at + 1, self._field(b"%d" % chance.choice(tags), chance))
            case "drop":
                del fields[at : at + 1]
            case "sender":
                sender = chance.choice(self._senders)
            case "command":
                sender, head, fields = chance.choice([b"OPS", b"OPS", sender]), b"35=UA", [b"11=c", _command(chance)]
            case _:
                head = b"35=" + chance.choice(_KINDS)
        return b"%b > %b" % (sender, b"|".join([head, *fields]))

    def _field(self, tag: bytes, chance: random.Random) -> bytes:
        values = chance.choice([self._values.get(tag, AWKWARD_VALUES), AWKWARD_VALUES])
        return b"%b=%b" % (tag, chance.choice(values))


def _command(chance: random.Random) -> bytes:
    """Any command, with words that mostly fit its usage."""
    words = []
    for part in chance.choice(VERBS).usage.split():
        if not part.startswith("[") or chance.random() < 0.5:
            words += [_word(name, chance) for name in part.strip("[].").split("=")]
    return b"58=" + b" ".join(words)


def _word(name: str, chance: random.Random) -> bytes:
    if not name.isupper():
        return chance.choice(name.split("|")).encode()
    fitting = _BY_PLACEHOLDER.get(name, [b"1", b"2", b"3", b"10"])
    return chance.choice(AWKWARD_VALUES if chance.random() < 0.2 else fitting)
