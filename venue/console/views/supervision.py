"""Views of the members and of what waits for the supervisor."""

from itertools import islice

from venue.console.alerts import Alerts
from venue.console.partitions import Condition
from venue.console.views.figures import MOST_ROWS, View, clock
from venue.console.views.market import phase_counts
from venue.engine.controls import kills, limits
from venue.engine.state import State, Trader
from venue.engine.terms.order import BUY, SELL
from venue.engine.terms.refusal import Refusal
from venue.gateway.command_language.off_book import approval_rows, rfq_rows
from venue.gateway.engine_adapter import EngineAdapter
from venue.market.calendar import madrid
from venue.market.units import decimal


def overview(adapter: EngineAdapter, alerts: Alerts) -> View:
    state, ledger = adapter.state, adapter.state.ledger
    return {
        "time": f"{madrid(state.now):%a %d %b %Y  %H:%M:%S}",
        "is_manual": adapter.manual_clock,
        "phases": phase_counts(state),
        "fast_markets": ledger.fast_markets,
        "live_orders": live_orders(state),
        "trades": len(state.trades),
        "online": len(adapter.peers.online()),
        "waiting": {
            "members": sum(bool(_stops(state, trader)) for trader in state.traders.values()),
            **_to_decide(state),
        },
        "alerts": [(alert.number, clock(alert.time), alert.text) for alert in alerts.newest_first()],
    }


def partition(adapter: EngineAdapter, alerts: Alerts) -> Condition:
    state, mailbox, alert = adapter.state, adapter.mailbox, alerts.latest_of_market()
    if mailbox is None or (placement := state.ledger.placement) is None:
        raise Refusal("NotAllowed", "this market is not split")
    return Condition(
        mailbox.name,
        list(dict.fromkeys([*state.market.partitions, *placement.owners.values()])),
        mailbox.trouble,
        state.ledger.day.isoformat(),
        [code for code in state.market.underlyings if state.holds(code)][:MOST_ROWS],
        live_orders(state),
        len(state.trades),
        len(adapter.peers.online()),
        sum(_to_decide(state).values()),
        f"{clock(alert.time)} {alert.text}" if alert else "",
    )


def _to_decide(state: State) -> dict[str, int]:
    ledger = state.ledger
    return {"approvals": len(ledger.deals) + len(ledger.unapproved), "claims": len(ledger.claims)}


def live_orders(state: State) -> int:
    return sum(len(trader.live) for trader in state.traders.values())


def connections(adapter: EngineAdapter) -> View:
    rows = []
    for peer in adapter.peers.by_comp_id.values():
        who, logon_state, trader = peer.connection, peer.logon_state, adapter.state.traders.get(peer.trader)
        rows.append(
            {
                "comp_id": who.comp_id,
                "role": who.role.value.replace("_", " "),
                "acts_for": peer.trader or who.member,
                "version": who.version,
                "is_online": logon_state is not None,
                "cancels_on_disconnect": logon_state is not None and logon_state.cancel_on_disconnect,
                "throttle": who.throttle_per_s or None,
                "subscriptions": logon_state and len(logon_state.subscriptions),
                "orders": trader and len(trader.live),
            }
        )
    return {"connections": rows}


def members(state: State, member: str) -> View:
    """Every trader's standing, and the limits of one member's traders."""
    member = member or next(iter(state.market.members), "")
    traders = list(state.traders.values())
    own = [trader for trader in traders if trader.member == member]
    in_force = (
        (trader.name, product.code, limits.filters_for(state, trader, product))
        for trader in own
        for product in state.market.products.values()
    )
    return {
        "member": member,
        "traders": [_standing(state, trader) for trader in traders],
        "limits": [
            (
                name,
                product,
                ", ".join(map(str, [filters.price, *(distance for distance, _ in filters.own_prices)])),
                filters.volume,
                filters.volume_owner,
                decimal(filters.notional),
                filters.hft or None,
            )
            for name, product, filters in islice(in_force, MOST_ROWS)
        ],
        "exposures": [
            (one.name, decimal(one.limit), *(decimal(one.position * side + one.live[side]) for side in (BUY, SELL)))
            for trader in own[:1]
            for one in islice(trader.exposures.values(), MOST_ROWS)
        ],
    }


def rfqs(state: State, _: str) -> View:
    return {"rfqs": rfq_rows(state)[-MOST_ROWS:]}


def approvals(state: State, _: str) -> View:
    return {"approvals": approval_rows(state)[:MOST_ROWS]}


def claims(state: State, _: str) -> View:
    """A preview searches the day's trades, so it is a command that the operator sends, not a part of this view."""
    ledger = state.ledger
    return {
        "claims": [(one.id, one.order_id, one.member, one.by) for one in islice(ledger.claims.values(), MOST_ROWS)],
        "pending": [
            *(
                f"Trade {trade_id} waits for the choice of {' or '.join(choice.members)} until {clock(choice.until)}"
                for trade_id, choice in islice(ledger.choices.items(), MOST_ROWS)
            ),
            *(
                f"Review {review.id} has {len(review.keep_requests)} trades to decide: {review.reason}"
                for review in islice(ledger.reviews.values(), MOST_ROWS)
            ),
            *islice(
                (
                    f"xRolling request {name} waits to be reconciled"
                    for name, rfq in ledger.xrolling.items()
                    if rfq.claim_is_open
                ),
                MOST_ROWS,
            ),
        ],
    }


def _standing(state: State, trader: Trader) -> View:
    return {
        "name": trader.name,
        "member": trader.member,
        "clearer": state.market.members[trader.member].clearer,
        "orders": len(trader.live),
        "is_stopped": kills.is_stopped(state, trader),
        "is_member_killed": trader.member in state.ledger.kills,
        "stops": _stops(state, trader),
    }


def _stops(state: State, trader: Trader) -> list[str]:
    ledger = state.ledger
    found = [f"{target} killed" for target in (trader.member, trader.name) if target in ledger.kills]
    if trader.name in ledger.suspensions:
        found.append(f"HFT filter: {ledger.suspensions[trader.name]}")
    protections = (one for accounts in trader.protections.values() for one in accounts.values())
    return found + [f"Delta Protection: {one.trip}" for one in protections if one.trip][:5]
