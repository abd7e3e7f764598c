"""The clearer's commands for P6."""

from typing import Final

from venue.engine.controls import iftl, kills, limit_changes
from venue.engine.state import State
from venue.engine.terms.commands import SetIftl, SetIftlStart
from venue.engine.terms.refusal import Refusal
from venue.market.units import decimal

MAX_ACCOUNTS: Final = 1000


def check(state: State, command: SetIftl | SetIftlStart) -> None:
    kills.check_clears(state, command.by, command.member, "set its IFTL")
    kills.find_target(state, command.member, "")


def set_limit(state: State, command: SetIftl) -> None:
    _change(state, command, state.ledger.iftl_limits, command.limit, f"IFTL to {command.limit or 'none'}")


def set_start(state: State, command: SetIftlStart) -> None:
    words = f"IFTL starting position to {decimal(command.position)}"
    _change(state, command, state.ledger.iftl_starts, command.position, words)


def _change(
    state: State, command: SetIftl | SetIftlStart, table: dict[str, dict[str, int]], value: int, words: str
) -> None:
    member, account = command.member, command.account
    if not command.is_checked:
        check(state, command)
    if len(table.get(member, {}).keys() | {account}) > MAX_ACCOUNTS:
        raise Refusal("TooMany", f"a member can have IFTL figures for {MAX_ACCOUNTS} accounts")
    table.setdefault(member, {})[account] = value
    iftl.recount(state)
    limit_changes.announce(state, command.by, member, f"{member}{' account ' if account else ''}{account} {words}")
