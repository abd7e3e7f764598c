"""Writes docs/reference/where-rules-meet.md from the engine's two tables."""

from venue.engine.books import removals
from venue.engine.controls import gate
from venue.engine.terms.rule_table import Table

_WAYS = {
    "book": "An order or quote in the book",
    "uncrossing": "The end of an auction",
    "stop": "A triggered stop",
    "earlier-gtd": "A GTD order of an earlier day",
    "implied": "An implied price",
    "leg": "A strategy's leg or hedge",
    "cross": "A cross",
    "rfq": "A response to an RFQ",
    "prearranged": "A prearranged trade",
    "xrolling": "An xRolling award",
    "correction": "A correction",
}
_CONTROLS = (
    "Halt, Phase, Kill, Suspension, Price filter, Fluctuation limit, Clearer's limit, Self-match, Delta Protection,"
    " HFT filter, IFTL"
)
_CAUSES = {
    "cancel": "Its own cancel",
    "mass-cancel": "Mass cancel",
    "cancel-quotes": "Cancel of all quotes",
    "disconnection": "Cancel on disconnect",
    "kill": "Kill",
    "trip": "A Delta Protection trip",
    "suspension": "The HFT filter's suspension",
    "halt": "Halt",
    "close": "The close",
    "expiry": "The contract's expiry",
}
_WORKING = "Order, Stop, Held order, Quote, RFQ, Response, xRolling request, Pending report"
_PAGE = """\
# Where rules meet

A trade can be made in eleven ways, and a member can have eight kinds of order or request in the market. The first
table says which controls apply to each way of trading. The second says what removes each kind of order or request.
Each cell names [the rule](rules.md) that decides it, and [the glossary](glossary.md) has the terms. The tables are
made from those that the engine uses, and each cell has a test.

## Which control applies to which way of trading

{gate}

- An order is checked when it comes in. A stop is checked again when it triggers, and a GTD order as each day starts.
- No implied price is offered beyond a fluctuation limit, so three books can stand crossed until the price is allowed.
- Off the book, a check that the price is a market price takes the place of the price filter (F8).
- A tripped trader cannot respond to an RFQ or accept a response, but RFQ trades are not counted towards a trip.
- The volume and notional filters apply to an order in its own contract. They do not apply to a hedge.
- The supervisor may accept a prearranged trade that a member confirmed before it was killed. The automatic
  check may not.
- An xRolling request that is already awarded still trades after its requester is killed, since the provider's cash
  order is out.

## What removes what

{removals}

- A mass cancel, a cancel of quotes and a trip remove only what they select. A response with two sides goes whole.
- The requester's xRolling request ends at once if nobody has been awarded it. Otherwise the cancel waits for the
  provider (R10).
- At the close a GTD order stays. Requests, responses and pending reports last until the off-book close.
- What a kill or a halt leaves in place cannot trade while it lasts. A killed trader cannot cancel it either.
"""


def render() -> str:
    return _PAGE.format(gate=_table(gate.TABLE, _WAYS, _CONTROLS), removals=_table(removals.TABLE, _CAUSES, _WORKING))


def _table(table: Table, titles: dict[str, str], headings: str) -> str:
    columns = headings.split(", ")
    rows = [["", *columns], ["---"] * (len(columns) + 1)]
    for name, row in table.items():
        rows.append([titles[name], *(f"**Yes** {c.rule}" if c.applies else f"No {c.rule}" for c in row.values())])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in rows)
