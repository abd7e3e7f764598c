"""What members sent and heard, and what must be true of it. It knows FIX tags, and nothing of the venue's code."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from attrs import define, field

from scripts.crashes.members import require


class Heard(NamedTuple):
    """An ExecutionReport. Every order is for one lot."""

    at: int  # a count of this history's events, so that no clock is trusted
    venue: int  # venues are numbered as they become the primary
    name: str  # ClOrdID
    kind: str  # ExecType
    order_id: str
    exec_id: str
    side: str


@define
class History:
    sent: dict[str, int] = field(factory=dict)  # when, by ClOrdID
    may_be_unanswered: set[str] = field(factory=set)
    heard: list[Heard] = field(factory=list)
    turned_away: list[str] = field(factory=list)  # by a partition that was cut off

    @property
    def now(self) -> int:
        return len(self.sent) + len(self.heard)

    def acknowledgements(self) -> list[Heard]:
        return [report for report in self.heard if report.kind == "0"]

    def check_one_venue_at_a_time(self) -> None:
        """A replaced venue may still deliver what it had stored, but nothing that was sent after it was replaced."""
        began: dict[int, int] = {}
        for report in self.acknowledgements():
            began.setdefault(report.venue, report.at)
            for later, at in began.items():
                require(
                    later <= report.venue or self.sent[report.name] < at,
                    f"venues {report.venue} and {later} both acknowledged: the first took {report.name} too late",
                )

    def check_nothing_is_repeated(self) -> None:
        refused = [report.name for report in self.heard if report.kind not in ("0", "F")]
        require(not refused, f"orders {refused[:5]} were refused or ended, as a second copy would be")
        _require_once("answers", (f"{report.name} as {report.kind}" for report in self.heard))
        _require_once("answers", [*self.turned_away, *(report.name for report in self.acknowledgements())])
        _require_once("OrderIDs", (report.order_id for report in self.acknowledgements()))
        _require_once("ExecIDs", (report.exec_id for report in self.heard))

    def check_nothing_is_lost(self, resting: list[tuple[str, str]]) -> None:
        """`resting` has the ClOrdID and OrderID of each live order, from a venue that knew only the stream."""
        _require_once("resting orders", (name for name, _ in resting))
        acknowledged = {report.name: report.order_id for report in self.acknowledgements()}
        unanswered = self.sent.keys() - acknowledged.keys() - set(self.turned_away)
        ignored = unanswered - self.may_be_unanswered
        require(not ignored, f"orders {sorted(ignored)[:5]} were never answered")
        fills = {report.name: report.side for report in self.heard if report.kind == "F"}
        sides = Counter(fills.values())
        require(sides["1"] == sides["2"], f"{sides['1']} lots were bought and {sides['2']} sold")
        expected = _without(acknowledged, fills)
        found = _without(dict(resting), unanswered)
        require(expected <= found, f"acknowledged orders were lost: {sorted(expected - found)[:5]}")
        require(found <= expected, f"orders rest that were filled or never sent: {sorted(found - expected)[:5]}")


def _without(orders: Mapping[str, str], names: Iterable[str]) -> set[tuple[str, str]]:
    return {(name, orders[name]) for name in orders.keys() - names}


def _require_once(what: str, values: Iterable[str]) -> None:
    twice = [value for value, count in Counter(values).items() if count > 1]
    require(not twice, f"{what} came twice: {twice[:5]}")
