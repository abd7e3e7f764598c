"""Runs each `fix` block of the rules of engagement through the real port, in order, on one venue."""

import re
from contextlib import ExitStack
from pathlib import Path

import pytest

from venue.client import Client
from venue.fix.messages import HEADER, TRAILER, tags
from venue.testing.process import VenueProcess

DOCS = Path(__file__).parents[2] / "docs/testing"
ENVELOPE = tags(HEADER + TRAILER) - {35}


def fields(text):
    return [(int(tag), value) for tag, value in (field.split("=", 1) for field in text.split("|"))]


@pytest.mark.parametrize("page", ["fix.md", "off-book.md"])
def test_each_example_gets_the_answers_shown_and_no_others(tmp_path, page):
    blocks = re.findall(r"```fix\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)
    assert blocks
    with VenueProcess(tmp_path) as venue, ExitStack() as stack:
        for block in blocks:
            lines = [line.split(maxsplit=2) for line in block.splitlines()]
            names = dict.fromkeys(name for name, _, _ in lines)
            clients = {name: stack.enter_context(Client(name, "demo", port=venue.port)) for name in names}
            for name, direction, text in lines:
                shown = fields(text)
                if direction == ">":
                    clients[name].send(shown[0][1], shown[1:])
                else:
                    received = [pair for pair in clients[name].receive().pairs if pair[0] not in ENVELOPE]
                    assert [pair for pair in shown if pair not in received] == [], (text, received)
            for client in clients.values():
                client.sync()
                assert [message.type for message in client.inbox] == ["UB"], client.inbox
            stack.close()
