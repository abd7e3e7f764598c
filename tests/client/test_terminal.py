"""`venue client` and `venue ctl`, as a user runs them."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from venue.client.terminal import grammar
from venue.client.terminal.commands import COMMANDS
from venue.text import printable

MANUAL = (Path(__file__).parents[2] / "docs/reference/terminal.md").read_text()


def run(venue, name, *words, typed="", password="demo"):
    command = [sys.executable, "-m", "venue", name, "--port", str(venue.port), *words]
    environment = os.environ | {"VENUE_PASSWORD": password}
    done = subprocess.run(command, input=typed, env=environment, capture_output=True, text=True, timeout=60)
    return done.returncode, done.stdout + done.stderr


def test_the_session_in_the_manual(venue):
    lines = re.search(r"```text\n(.*?)```", MANUAL, re.DOTALL)[1].splitlines(keepends=True)
    typed = "".join(line.removeprefix("ALFA1> ") for line in lines if line.startswith("ALFA1> "))
    shown = "".join(line for line in lines if not line.startswith("ALFA1> "))
    assert run(venue, "client", typed=typed) == (0, shown.replace("9878", str(venue.port)))


def test_the_manual_lists_every_command():
    assert [name for name in COMMANDS if f"| `{name}" not in MANUAL] == []


def test_shown_fix_hides_the_password_and_a_mistake_fails_the_script(venue):
    code, output = run(venue, "client", "--show-fix", typed="dance\nbook\n")
    assert (code, "554=***" in output, "demo" in output) == (1, True, False)
    assert "'dance' is not a command" in output
    assert "35=W" in output


def test_ctl_passes_words_through_and_fails_when_refused(venue):
    assert run(venue, "ctl", "reference", "FTEFF7", "4.01")[0] == 0
    assert run(venue, "ctl", "reference", "FTEFF7", "-5") == (1, "BadPrice: -5 is not above zero\n")
    assert run(venue, "ctl", "reference", "FTEFG7", "4", "--as", "BETA1")[0] == 1
    code, output = run(venue, "ctl", "clock", password="wrong")
    assert (code, "refused OPS's logon" in output, "Traceback" in output) == (1, True, False)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("5 FIBXF7 10000", "no part of an order"),
        ("5 FIBXF7 @", "price"),
        ("5 @ 10000", "symbol"),
        ("five FIBXF7", "quantity"),
        ("5 FIBXF7 @ 1 ioc fok", "only one time in force"),
        ("5 FIBXF7 @ 1 gtd soon", "not a date"),
    ],
)
def test_a_mistyped_order_is_not_sent(line, cause):
    with pytest.raises(grammar.Misuse, match=cause):
        grammar.order(line.split())


def test_text_cannot_steer_the_terminal():
    assert printable("a\x1b[2J\nb", keep_lines=True) == "a\\x1b[2J\nb"
