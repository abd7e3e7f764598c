"""Commands for members and their traders."""

from venue.engine.controls import kills
from venue.engine.terms import commands
from venue.gateway.command_language.grammar import Call, Verb, Who, table, verb

VERBS: list[Verb] = []


@verb(VERBS, "kill MEMBER [TRADER]", Who.BY_RULE)
def kill(call: Call) -> str:
    """Cancel all of a member's or trader's orders and refuse new ones (the supervisor, or the clearer)."""
    call.adapter.run_on_all(commands.Kill(call.by, call["MEMBER"], call["TRADER"]), kills.checked_target)
    return f"killed {call['MEMBER']} {call['TRADER']}".strip()


@verb(VERBS, "reinstate MEMBER [TRADER]", Who.BY_RULE)
def reinstate(call: Call) -> str:
    """Lift a kill, or the HFT filter's suspension."""
    call.adapter.run_on_all(commands.Reinstate(call.by, call["MEMBER"], call["TRADER"]), kills.checked_target)
    return f"reinstated {call['MEMBER']} {call['TRADER']}".strip()


@verb(VERBS, "connections")
def connections(call: Call) -> str:
    """Who is connected, with their live orders."""
    rows: list[tuple[object, ...]] = []
    for peer in call.adapter.peers.by_comp_id.values():
        who, trader = peer.connection, call.state.traders.get(peer.trader)
        is_killed = who.member in call.state.ledger.kills or peer.trader in call.state.ledger.kills
        state = ("online" if peer.logon_state else "offline") + (", killed" if is_killed else "")
        state += ", suspended" if peer.trader in call.state.ledger.suspensions else ""
        rows.append(
            (who.comp_id, who.role.value, peer.trader or who.member or None, state, trader and len(trader.live))
        )
    return table(("connection", "role", "for", "state", "orders"), rows)
