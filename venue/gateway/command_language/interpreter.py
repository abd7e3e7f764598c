"""Runs one command line."""

import shlex

from venue.engine.terms.refusal import Refusal
from venue.gateway.command_language import corrections, limits, market, members, off_book, pricing, staging
from venue.gateway.command_language.grammar import Call, Verb, Who, table, verb
from venue.gateway.engine_adapter import EngineAdapter
from venue.market.connections import Connection
from venue.market.textfile import suggest

MAX_LINE_LENGTH = 4096
VERBS: list[Verb] = [*market.VERBS, *pricing.VERBS, *members.VERBS, *limits.VERBS, *off_book.VERBS, *corrections.VERBS]
VERBS += staging.VERBS


@verb(VERBS, "help [COMMAND]", Who.ANYONE)
def help_text(call: Call) -> str:
    """The commands that you may send."""
    verbs = _named(call["COMMAND"]) if call["COMMAND"] else VERBS
    allowed = [entry for entry in verbs if entry.who is not Who.SUPERVISOR or call.by.is_supervisor]
    return table(("command", "what it does"), [(entry, entry.help) for entry in allowed])


def run_line(adapter: EngineAdapter, by: Connection, line: str) -> str:
    if len(line) > MAX_LINE_LENGTH:
        raise Refusal("BadCommand", f"a command has at most {MAX_LINE_LENGTH} characters")
    try:
        words = shlex.split(line) or ["help"]
    except ValueError as error:
        raise Refusal("BadCommand", str(error).lower()) from None
    candidates = _named(words[0])
    for entry in candidates:
        if (found := entry.match(words)) is not None:
            if entry.who is Who.SUPERVISOR and not by.is_supervisor:
                raise Refusal("NotAllowed", f"only the supervisor may send `{entry}`")
            answer = _run(entry, Call(adapter, by, found))
            adapter.reprice_for_command()
            return answer
    raise Refusal("BadCommand", f"write it as {', or '.join(f'`{entry}`' for entry in candidates)}")


def _run(entry: Verb, call: Call) -> str:
    try:
        return entry.run(call)
    except Refusal as refusal:
        code, _, words = str(refusal).partition(": ")
        if call.adapter.mailbox is None or code not in ("UnknownId", "UnknownOrder"):
            raise
        raise Refusal(code, f"{words} (on partition {call.adapter.mailbox.name}; it may be on another)") from None


def _named(name: str) -> list[Verb]:
    verbs = [entry for entry in VERBS if entry.usage.split()[0] == name.lower()]
    if not verbs:
        names = dict.fromkeys(entry.usage.split()[0] for entry in VERBS)
        raise Refusal("BadCommand", f"there is no command {name}{suggest(name, names)}")
    return verbs
