"""What the tables of a market's journals have in common, or hand on when an underlying changes journals."""

from collections import Counter, defaultdict
from datetime import date

from venue.market.contracts import Contract
from venue.reporting.receipts import Issuers


class SharedFacts:
    """The journals are replayed side by side, so read what is handed on only as a row is about to be written."""

    def __init__(self, issuers: Issuers) -> None:
        self.issuers = issuers
        self.sequence = 0
        self.ratio_totals: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.priority_times: dict[int, int | None] = {}  # by OrderID
        self.first_days: dict[str, date] = {}  # by symbol
        self.deferred_contracts: dict[str, Contract] = {}  # only from before the split, which is replayed first
