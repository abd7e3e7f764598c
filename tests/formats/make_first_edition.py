"""Made first_edition.bin: a simulated journal of the first edition of the rules, and the gist of each message sent.

It ran at commit 14c74a3, as `python make_first_edition.py FILE 6 4000`. It is kept to say what the file holds; do not
make the file again.
"""

import lzma
import sys
import zlib
from pathlib import Path

import msgspec

# What a member acts on. Wording and added fields may improve.
_GIST = frozenset(
    [
        "35",
        "6",
        "11",
        "14",
        "17",
        "19",
        "31",
        "32",
        "37",
        "38",
        "39",
        "41",
        "44",
        "54",
        "55",
        "117",
        "131",
        "150",
        "151",
        "297",
        "571",
        "20001",
    ]
)


def gist(sent):
    """A checksum for each connection. Market data is never resent, so only its count matters."""
    return {comp_id: zlib.crc32(repr([_fields(text) for text in texts]).encode()) for comp_id, texts in sent.items()}


def _fields(text):
    fields = text.split("\x01")[: 1 if text.startswith(("35=W", "35=X")) else None]
    return sorted(field for field in fields if field.partition("=")[0] in _GIST)


def make(path, seeds, commands):
    from scripts.simulation.checkers.base import Checker
    from scripts.simulation.run import Simulation

    class Keeper(Checker):
        def after_record(self, record, sent):
            runs[-1][1].append((msgspec.msgpack.encode([record]), gist(sent)))

    runs = []
    for seed in range(1, seeds + 1):
        simulation = Simulation(seed, [Keeper()])
        runs.append((next(simulation._store.read()), []))
        simulation.run(commands)
    path.write_bytes(lzma.compress(msgspec.msgpack.encode(runs)))


if __name__ == "__main__":
    make(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
