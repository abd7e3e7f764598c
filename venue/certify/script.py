"""The certification script. Each step starts and ends with an empty book, so any of them can run alone."""

from collections.abc import Sequence
from typing import NamedTuple

from venue.certify import actions
from venue.certify.actions import LIMIT, PRICE, Action, cancel, command, fault, fill, house, keep_open, order, report
from venue.certify.certification import SYMBOL
from venue.errors import VenueError

STOP = PRICE + 10
FILLED = report("the order to be filled", {150: "F", 39: 2})
CANCELLED = report("the order to be cancelled", {150: 4})
KILL, REINSTATE = command("kill {member}", "Killed"), command("reinstate {member}", "Reinstated")


class Step(NamedTuple):
    title: str
    actions: Sequence[Action]
    needs_logon: bool = True
    is_recovery: bool = False  # run only when asked for, since a system that passed without it must still pass


# No order is for more than 5, which is GAMA's volume limit in the example market.
# fmt: off
SCRIPT = {
    "logon": Step("Log on", [actions.log_on], needs_logon=False),
    "limit": Step("A limit order", [order(2), fill(2)]),
    "market": Step("A market order", [house("sells", 2), order(2, "at market", {40: 1}), FILLED]),
    "stop-limit": Step("A stop-limit order, triggered and filled", [
        order(1, f"at {STOP}, with a stop at {STOP}", {40: 4, 44: STOP, 99: STOP}),
        house("sells", 2, STOP), house("buys", 1, STOP), FILLED]),
    "ioc": Step("An IOC order, filled in part", [
        house("sells", 1), order(3, f"at {PRICE}, immediate or cancel", LIMIT | {59: 3}), CANCELLED]),
    "fok": Step("A FOK order that cannot be filled", [
        house("sells", 1), order(3, f"at {PRICE}, fill or kill", LIMIT | {59: 4}), CANCELLED]),
    "gtd": Step("A GTD order", [
        order(2, f"at {PRICE}, good till 8 January 2027", LIMIT | {59: 6, 432: 20270108}), fill(2)]),
    "at-auction": Step("An at-auction-price order", [
        command(f"auction start {SYMBOL}"), order(1, "at the auction price", {40: 1, 59: 2}),
        house("buys", 1), house("sells", 1), command(f"auction end {SYMBOL}"), FILLED]),
    "amend": Step("Amend an order", [order(2), keep_open(3, total=3), fill(3)]),
    "cancel": Step("Cancel an order", [order(2), cancel]),
    "partial-fills": Step("Keep count of partial fills", [
        order(5), fill(2), fill(1), keep_open(1, total=4), fill(1)]),
    "gap": Step("Ask for a lost report, and count it once", [
        order(4), actions.lose_a_fill, keep_open(2, total=5), fill(2)]),
    "resend": Step("Resend a lost order", [actions.lose_an_order, house("sells", 2), FILLED]),
    "unsolicited-cancel": Step("Notice a cancel that was not asked for", [
        order(2), KILL, CANCELLED, REINSTATE, keep_open(1, total=None), fill(1)]),
    "kill": Step("Be rejected while killed, and trade once reinstated", [
        KILL, order(2, f"at {PRICE}, although you are killed", exec_type="8"),
        REINSTATE, keep_open(1, total=None), fill(1)]),
    "reconnect": Step("Reconnect with no reset, and recover a fill", [
        order(5), actions.fill_while_away, keep_open(1, total=3), fill(1)]),
    "repeat": Step("Count a report that comes twice only once", [
        order(4), fault("repeat", type="8"), fill(2), keep_open(3, total=5), fill(3)], is_recovery=True),
    "garbled": Step("Pass over a garbled report, and ask for it again", [
        order(4), actions.garble_a_fill, keep_open(2, total=5), fill(2)], is_recovery=True),
    "skipped-numbers": Step("Take a gap fill", [
        order(2), actions.skip_numbers, keep_open(2, total=3), fill(2)], is_recovery=True),
    "refusal": Step("Notice that a sound order was refused", [
        fault("refuse"), order(2, exec_type="8"), keep_open(1, total=None), fill(1)], is_recovery=True),
    "late-cancel": Step("Notice that a fill beat a cancel", [
        order(2), actions.cancel_too_late, keep_open(1, total=None), fill(1)], is_recovery=True),
    "crash": Step("Carry on after the venue crashes", [
        order(5), actions.fill_after_a_crash, keep_open(1, total=3), fill(1)], is_recovery=True),
    "logout": Step("Log out", [actions.log_out]),
    "conduct": Step("No reject or repeated ClOrdID throughout", [actions.check_conduct], needs_logon=False),
}
# fmt: on


def on_offer(only: Sequence[str], recovery: bool) -> list[str]:
    return [name for name, step in SCRIPT.items() if recovery or name in only or not step.is_recovery]


def choose(only: Sequence[str], skip: Sequence[str], recovery: bool = False) -> list[str]:
    for name in (*only, *skip):
        if name not in SCRIPT:
            raise VenueError(f"there is no step {name!r}; the steps are {', '.join(SCRIPT)}")
    chosen = [name for name in on_offer(only, recovery) if name in (only or SCRIPT) and name not in skip]
    if not chosen:
        raise VenueError("--only and --skip leave no step to run")
    return chosen
