"""P2: the kill switch, for a member or one of its traders."""

from collections.abc import Iterable

from venue.engine.books import removals
from venue.engine.state import State, Trader
from venue.engine.terms.commands import Kill, Reinstate
from venue.engine.terms.events import Notice
from venue.engine.terms.refusal import Refusal
from venue.market.connections import Connection, trader_name


def check_not_killed(state: State, trader: Trader) -> None:
    for target in (trader.member, trader.name):
        if target in state.ledger.kills:
            raise Refusal("Killed", _words(state, target))


def check_may_pull(state: State, trader: Trader) -> None:
    """A kill has emptied the books, and leaves requests and responses out of their owner's reach."""
    if state.ledger.kills and not state.is_first_edition and removals.has_off_book(state, trader):
        check_not_killed(state, trader)


def is_stopped(state: State, trader: Trader) -> bool:
    ledger = state.ledger
    return trader.member in ledger.kills or trader.name in ledger.kills or trader.name in ledger.suspensions


def kill(state: State, command: Kill) -> None:
    target = checked_target(state, command)
    kills = state.ledger.kills
    kills[target] = command.by.is_supervisor or kills.get(target, False)
    reason = f"Killed: {_words(state, target)}"
    for trader in state.traders.values():
        if target in (trader.member, trader.name):
            removals.pull(state, removals.KILL, trader, reason)
    state.events.append(Notice(f"{reason} ({command.by.comp_id})", (command.member,)))


def reinstate(state: State, command: Reinstate) -> None:
    """Reinstating a member reinstates its traders too, as far as the sender may."""
    target = checked_target(state, command)
    kills = state.ledger.kills
    if command.trader and command.member in kills:
        raise Refusal("Killed", f"{_words(state, command.member)}; reinstate the member")
    if kills.get(target) and not command.by.is_supervisor:
        raise Refusal("NotAllowed", f"only the supervisor lifts the supervisor's kill of {target}")
    suspended = _within(target, state.ledger.suspensions)
    if suspended and target not in kills and not command.by.is_supervisor:
        raise Refusal("NotAllowed", f"only the supervisor lifts the HFT filter's suspension of {suspended[0]}")
    for name in suspended if command.by.is_supervisor else []:
        del state.ledger.suspensions[name]
    for name in _within(target, kills):
        if command.by.is_supervisor or not kills[name]:
            del kills[name]
    left = _within(target, {**kills, **state.ledger.suspensions})
    words = f"{target} may trade again"
    if left:
        words = f"the clearer's kill of {target} is lifted, but only the supervisor can reinstate {', '.join(left)}"
    state.events.append(Notice(f"Reinstated: {words} ({command.by.comp_id})", (command.member,)))


def find_target(state: State, member: str, trader: str) -> str:
    if member not in state.market.members:
        raise Refusal("UnknownMember", f"there is no member {member}")
    if trader and trader_name(member, trader) not in state.traders:
        raise Refusal("UnknownMember", f"{member} has no trader {trader}")
    return target_name(member, trader)


def target_name(member: str, trader: str) -> str:
    return trader_name(member, trader) if trader else member


def check_clears(state: State, by: Connection, code: str, action: str) -> None:
    member = state.market.members.get(code)
    if not (by.is_supervisor or (by.manages_clearing and member is not None and member.clearer == by.member)):
        raise Refusal("NotAllowed", f"only the supervisor and {code}'s clearer may {action}")


def checked_target(state: State, command: Kill | Reinstate) -> str:
    if command.is_checked:
        return target_name(command.member, command.trader)
    check_clears(state, command.by, command.member, "kill or reinstate it")
    return find_target(state, command.member, command.trader)


def _within(target: str, names: Iterable[str]) -> list[str]:
    """Those that are the target, or one of its traders."""
    return [name for name in names if target in (name, name.partition("/")[0])]


def _words(state: State, target: str) -> str:
    return f"{target} was killed by {'the supervisor' if state.ledger.kills[target] else 'its clearer'}"
