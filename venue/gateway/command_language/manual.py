"""The manual's page of commands."""

from venue.gateway.command_language.interpreter import VERBS

_INTRODUCTION = """\
# Commands

`venue ctl COMMAND`, a CommandRequest(UA) on any FIX connection, and `ctl` in the terminal all take these lines.
Each is journaled with its sender. A SCOPE is a contract, a product, an underlying, or `all`. A DURATION is a number
with `ms`, `s`, `m`, `h` or `d`. This page is generated from the same table as `venue ctl help`.

| Command | Who | What it does |
|---|---|---|"""


def render() -> str:
    rows = [(f"`{verb}`", verb.who.value, " ".join(verb.help.split())) for verb in VERBS]
    return "\n".join(
        [_INTRODUCTION, *("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows)]
    )
