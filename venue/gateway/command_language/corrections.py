"""Commands for erroneous trades, reviews after a malfunction, and xRolling reconciliation."""

from functools import cache
from itertools import islice

from venue.engine.books import venue_names
from venue.engine.corrections import assessment, claims, lookup, reconciliation
from venue.engine.state import State
from venue.engine.terms import commands
from venue.engine.terms.claims_and_reviews import CashRecord
from venue.engine.terms.events import Event, Notice
from venue.engine.terms.order import BUY, SELL
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.trade import Trade
from venue.gateway.command_language.grammar import Call, Verb, Who, table, verb
from venue.market.calendar import format_time, madrid, parse_time
from venue.market.units import decimal, parse_count, parse_decimal
from venue.market.values import parse_positive, parse_volume

VERBS: list[Verb] = []
CLAIM_COLUMNS = ("claim", "order", "member", "opened by")
PREVIEW_COLUMNS = ("trade", "contract", "volume", "price", "reference", "limit", "would be", "why")
_LATEST_TRADES = 200


@verb(VERBS, "trades [SCOPE] [--earlier]")
def trades(call: Call) -> str:
    """Today's latest trades, with their members and orders. --earlier: those of earlier days that can be reviewed."""
    state, scope = call.state, call.scope()
    if scope not in state.ledger.archive.contracts:
        state.check_scope(scope)
    recorded = reversed(state.ledger.archive.trades.values()) if call["--earlier"] else state.trades.newest_first()
    is_wanted = cache(lambda symbol: lookup.is_known(state, symbol) and lookup.listing(state, symbol).is_in(scope))
    found = list(islice((trade for trade in recorded if is_wanted(trade.symbol)), _LATEST_TRADES))
    head = ("trade", "time", "contract", "volume", "price", "type", "buyer", "order", "seller", "order", "state")
    return table(head, [_trade_row(call.state, trade) for trade in reversed(found)])


@verb(VERBS, "claim ORDER", Who.BY_RULE)
def claim(call: Call) -> str:
    """Claim that an order was an error, by its OrderID; or an xRolling request, such as R12 (its member)."""
    if venue_names.is_of_request(call["ORDER"]):
        return _first_notice(call.adapter.run(commands.ClaimXRolling(call.by, call["ORDER"])))
    return _first_notice(call.adapter.run(commands.MakeClaim(call.by, call.read("ORDER", parse_count))))


@verb(VERBS, "claims")
def open_claims(call: Call) -> str:
    """The open claims, the choices that members have still to make, and the trades under review."""
    ledger = call.state.ledger
    lines = [table(CLAIM_COLUMNS, [(c.id, c.order_id, c.member, c.by) for c in ledger.claims.values()])]
    for trade_id, choice in ledger.choices.items():
        lines.append(f"trade {trade_id} waits for {' or '.join(choice.members)} until {format_time(choice.until)}")
    for review in ledger.reviews.values():
        waiting = (
            f"{number}{f' (asked to keep by {len(asked)})' if asked else ''}"
            for number, asked in review.keep_requests.items()
        )
        lines.append(f"review {review.id} ({review.reason}): {', '.join(waiting)}")
    lines += [
        f"xRolling request {name} waits to be reconciled" for name, r in ledger.xrolling.items() if r.claim_is_open
    ]
    return "\n".join(lines)


@verb(VERBS, "preview CLAIM [--waive]")
def preview(call: Call) -> str:
    """What would stand, be repriced or be cancelled, and why. --waive sets the 500 euro minimum aside."""
    return table(PREVIEW_COLUMNS, preview_rows(call.state, call["CLAIM"], bool(call["--waive"])))


@verb(VERBS, "claim-reference CLAIM PRICE [SYMBOL]")
def claim_reference(call: Call) -> str:
    """Set a claim's reference price yourself; for a strategy, one leg's."""
    call.adapter.run(commands.SetClaimReference(call["CLAIM"], call["SYMBOL"], call.read("PRICE", parse_decimal)))
    return preview.run(call)


@verb(VERBS, "uphold CLAIM [--waive]")
def uphold(call: Call) -> str:
    """Correct the trades as the preview shows."""
    done = preview.run(call)
    call.adapter.run(commands.DecideClaim(call["CLAIM"], upheld=True, waives_minimum=bool(call["--waive"])))
    return done.replace("would be", "outcome ", 1)


@verb(VERBS, "dismiss CLAIM")
def dismiss(call: Call) -> str:
    """Close a claim and let its trades stand."""
    return _first_notice(call.adapter.run(commands.DecideClaim(call["CLAIM"], upheld=False)))


@verb(VERBS, "restore TRADE", Who.BY_RULE)
def restore(call: Call) -> str:
    """Have a cancelled erroneous trade back at the limit price (the side that made no error)."""
    call.adapter.run(commands.ChooseRestoration(call.by, call.read("TRADE", parse_count), restores=True))
    return f"restored {call['TRADE']}"


@verb(VERBS, "forgo TRADE", Who.BY_RULE)
def forgo(call: Call) -> str:
    """Leave it cancelled."""
    return _first_notice(
        call.adapter.run(commands.ChooseRestoration(call.by, call.read("TRADE", parse_count), restores=False))
    )


@verb(VERBS, "review open FIRST LAST REASON... [--in=SCOPE]")
def open_review(call: Call) -> str:
    """Put the trades numbered FIRST to LAST under review after a malfunction, and tell the market why."""
    span = call.read("FIRST", parse_count), call.read("LAST", parse_count)
    return _first_notice(call.adapter.run(commands.OpenReview(*span, call.scope(), call["REASON"])))


@verb(VERBS, "review keep|cancel TARGET")
def decide_review(call: Call) -> str:
    """Decide one trade by its number, or all that are left of a review such as V3."""
    call.adapter.run(commands.DecideReview(call.by.comp_id, call["TARGET"], call["keep|cancel"] == "cancel", None))
    return f"{'cancelled' if call['keep|cancel'] == 'cancel' else 'kept'} {call['TARGET']}"


@verb(VERBS, "review reprice TARGET PRICE")
def reprice_review(call: Call) -> str:
    """The same, at a new price."""
    call.adapter.run(commands.DecideReview(call.by.comp_id, call["TARGET"], False, call.read("PRICE", parse_decimal)))
    return f"repriced {call['TARGET']}"


@verb(VERBS, "keep TRADE", Who.BY_RULE)
def keep(call: Call) -> str:
    """Ask to keep a trade that is under review; the supervisor hears when both parties have (a party)."""
    call.adapter.run(commands.AskToKeep(call.by, call.read("TRADE", parse_count)))
    return f"you asked to keep {call['TRADE']}"


@verb(VERBS, "cash NUMBER SHARE buy|sell PRICE VOLUME TIME [ORDER]")
def cash(call: Call) -> str:
    """Record a cash market order, or with ORDER one of its trades. `venue reconcile FILE` sends these."""
    figures = call.read("PRICE", parse_positive), call.read("VOLUME", parse_volume), call.read("TIME", parse_time)
    side = BUY if call["buy|sell"] == "buy" else SELL
    call.adapter.run(commands.LoadCashRecord(CashRecord(call["NUMBER"], call["SHARE"], side, *figures, call["ORDER"])))
    return "recorded"


@verb(VERBS, "reconcile [--apply]")
def reconcile(call: Call) -> str:
    """Compare xRolling hedges with the cash records. --apply corrects prices and volumes; you judge the rest."""
    if not (call.state.ledger.cash_orders or call.state.ledger.cash_trades):
        raise Refusal("BadCommand", "no cash market record was loaded today; use `venue reconcile FILE`")
    action = "corrected" if call["--apply"] else "would correct"
    found = reconciliation.findings(call.state)
    rows: list[tuple[object, ...]] = [
        (f.rfq.request.id, f.rfq.provider, action if f.correction else "to judge", f.words) for f in found
    ]
    if call["--apply"]:
        call.adapter.run(commands.Reconcile())
    answer = table(("request", "provider", "action", "finding"), rows) if rows else "everything agrees"
    return call.of_this_partition(answer)


@verb(VERBS, "xrolling-trade REQUEST VOLUME")
def xrolling_trade(call: Call) -> str:
    """Create the trade that a faulty or unreported cash order should have made: at the cash price, else the limit."""
    first = call.state.last_trade_id + 1
    call.adapter.run(commands.CreateXRollingTrade(call["REQUEST"], call.read("VOLUME", parse_volume)))
    return f"created trade {', '.join(map(str, range(first, call.state.last_trade_id + 1)))}"


def preview_rows(state: State, claim_id: str, waives_minimum: bool) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    for verdict in assessment.assess(state, claims.find(state, claim_id), waives_minimum):
        trade = verdict.trade
        prices = (
            None if price is None else decimal(price) for price in (trade.price, verdict.reference, verdict.limit)
        )
        rows.append((trade.id, trade.symbol, trade.quantity, *prices, verdict.outcome, verdict.why))
    return rows


def _trade_row(state: State, trade: Trade) -> tuple[object, ...]:
    what = (
        trade.id,
        f"{madrid(trade.time):{'%H:%M:%S' if trade.id in state.trades else '%Y-%m-%dT%H:%M:%S'}}",
        trade.symbol,
        trade.quantity,
        decimal(trade.price),
        trade.type.value,
    )
    who = trade.buyer.trader or None, trade.buy_order or None, trade.seller.trader or None, trade.sell_order or None
    return (
        *what,
        *who,
        f"corrects {trade.corrects}" if trade.corrects else "" if lookup.stands(state, trade) else "reversed",
    )


def _first_notice(events: list[Event]) -> str:
    return next(event.text for event in events if isinstance(event, Notice)).partition(": ")[2]
