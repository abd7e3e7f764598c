"""A journal written under the first edition of the rules replays to the history that members were told."""

import lzma
from pathlib import Path

import msgspec

from tests.formats.make_first_edition import gist
from venue.server.state_machine import StateMachine, decode_batch


def replay(path):
    records = 0
    for snapshot, steps in msgspec.msgpack.decode(lzma.decompress(path.read_bytes())):
        machine = StateMachine(snapshot)
        for batch, expected in steps:
            (record,) = decode_batch(batch)
            sent = machine.replay(record)
            assert gist(sent) == expected, (record.entry, sent)
            records += 1
    return records


def test_the_same_trades_happen_and_the_same_messages_go_out():
    assert replay(Path(__file__).with_name("first_edition.bin")) > 5000
