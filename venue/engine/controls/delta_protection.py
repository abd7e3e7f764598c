"""P3 and P4: Delta Protection."""

from typing import Final

from venue.engine.books import removals
from venue.engine.state import Listing, Order, State, Trader
from venue.engine.terms.commands import Protect
from venue.engine.terms.events import ProtectionTripped
from venue.engine.terms.ledger import Protection
from venue.engine.terms.order import Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.windows import Window
from venue.market.units import SECOND, duration

MAX_WINDOW_S: Final = 60
MAX_ACCOUNTS: Final = 1000


def set_up(state: State, command: Protect) -> None:
    """Setting it up again clears the counts and lifts a trip."""
    trader, group = state.traders[command.trader], state.listing(command.symbol).protection_group
    if not 1 <= command.window_s <= MAX_WINDOW_S:
        raise Refusal("BadField", f"a window of {command.window_s} s is not between 1 and {MAX_WINDOW_S}")
    if len(trader.protections.get(group, {}).keys() | {command.account}) > MAX_ACCOUNTS:
        raise Refusal("TooMany", f"a trader can protect {MAX_ACCOUNTS} accounts in a group")
    protection = Protection(
        command.client_id, Window(command.window_s * SECOND), command.side, command.delta, command.total
    )
    trader.protections.setdefault(group, {})[command.account] = protection


def check_open(trader: Trader, listing: Listing, terms: Terms) -> None:
    accounts = trader.protections.get(listing.protection_group, {})
    for protection in accounts.values():
        if protection.trip:
            raise Refusal("DeltaProtection", f"{protection.trip}; set it up again")
    if terms.is_quote and terms.account not in accounts:
        raise Refusal("DeltaProtection", f"a quote needs a set-up for {_name(listing, terms.account)} first")


def count(state: State, order: Order, quantity: int) -> None:
    """A time spread or strategy counts as its legs."""
    protection = _protection(order)
    if protection is not None:
        for leg, ratio in order.listing.legs or [(order.listing, 1)]:
            signed = quantity * ratio * order.side
            protection.window.add(
                state.now, max(signed, 0), max(-signed, 0), -signed if leg.contract.right == "P" else signed
            )


def enforce(state: State, order: Order) -> None:
    protection = _protection(order)
    breach = "" if protection is None or protection.trip else _breach(protection)
    if protection is None or not breach:
        return
    group, trader = order.listing.protection_group, order.trader
    protection.trip = (
        f"in {duration(protection.window.length)} of {_name(order.listing, order.terms.account)}, {breach}"
    )
    reason = f"DeltaProtection: {protection.trip}"
    removals.pull(state, removals.TRIP, trader, reason, lambda listing, _: listing.protection_group == group)
    state.events.append(ProtectionTripped(trader.name, protection.client_id, reason))


def _protection(order: Order) -> Protection | None:
    return order.trader.protections.get(order.listing.protection_group, {}).get(order.terms.account)


def _breach(protection: Protection) -> str:
    window = protection.window
    for count_now, limit, words in (
        (window.bought, protection.side, "bought"),
        (window.sold, protection.side, "sold"),
        (abs(window.delta), protection.delta, "delta"),
        (window.bought + window.sold, protection.total, "bought plus sold"),
    ):
        if limit and count_now > limit:
            return f"{count_now} {words} is above the trader's limit of {limit}"
    return ""


def _name(listing: Listing, account: str) -> str:
    return f"{listing.protection_group} for account {account}" if account else listing.protection_group
