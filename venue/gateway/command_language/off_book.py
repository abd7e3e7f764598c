"""Commands for prearranged trades, strategies that need approval, and RFQs."""

from venue.engine.state import State
from venue.engine.terms.commands import Decide
from venue.engine.terms.off_book import Rfq, XRollingRfq
from venue.engine.terms.order import SIDE_NAMES
from venue.gateway.command_language.grammar import Call, Verb, Who, table, verb
from venue.market.units import decimal

VERBS: list[Verb] = []
APPROVAL_COLUMNS = ("id", "state", "what")
RFQ_COLUMNS = ("id", "state", "requester", "side", "volume", "contract", "price", "responses")


@verb(VERBS, "approvals")
def approvals(call: Call) -> str:
    """The prearranged trades and strategies that are pending."""
    return table(APPROVAL_COLUMNS, approval_rows(call.state))


@verb(VERBS, "approve ID")
def approve(call: Call) -> str:
    """Register a confirmed prearranged trade, or open a strategy's book."""
    call.adapter.run(Decide(call["ID"], approved=True))
    return f"approved {call['ID']}"


@verb(VERBS, "refuse ID [REASON...]")
def refuse(call: Call) -> str:
    """Refuse a prearranged trade or a strategy."""
    call.adapter.run(Decide(call["ID"], approved=False, reason=call["REASON"]))
    return f"refused {call['ID']}"


@verb(VERBS, "rfqs")
def rfqs(call: Call) -> str:
    """The open requests for quote."""
    return table(RFQ_COLUMNS, rfq_rows(call.state))


@verb(VERBS, "xrolling-positions", Who.ANYONE)
def pair_positions(call: Call) -> str:
    """Each requester's position with each liquidity provider, where you are one of the two."""
    pairs = [(*key.split(), position) for key, position in call.state.ledger.pair_positions.items() if position]
    rows: list[tuple[object, ...]] = [pair for pair in pairs if not call.by.member or call.by.member in pair[1:3]]
    return table(("contract", "requester", "provider", "position"), rows)


def approval_rows(state: State) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = [
        (d.id, d.state, f"{d.buy.member} buys {d.quantity} {d.symbol} at {decimal(d.price)} from {d.sell.member}")
        for d in state.ledger.deals.values()
    ]
    for symbol, (member, doubt) in state.ledger.unapproved.items():
        rows.append((symbol, "unapproved", f"{member} created {state.listings[symbol].description()}: {doubt}"))
    return rows


def rfq_rows(state: State) -> list[tuple[object, ...]]:
    found: list[tuple[Rfq | XRollingRfq, int]] = [(rfq, len(rfq.responses)) for rfq in state.ledger.rfqs.values()]
    found += [(rfq, len(rfq.accepted)) for rfq in state.open_xrolling.values()]
    rows: list[tuple[object, ...]] = []
    for rfq, responses in found:
        terms = rfq.request.terms
        asked = (
            SIDE_NAMES.get(terms.side),
            terms.quantity,
            terms.symbol,
            None if terms.price is None else decimal(terms.price),
        )
        rows.append((rfq.request.id, rfq.state, terms.trader, *asked, responses))
    return rows
