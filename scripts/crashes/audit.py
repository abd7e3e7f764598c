"""What must hold once every member has recovered. The drop copies never reset, so they have the whole story."""

from collections import defaultdict
from datetime import date

from scripts.crashes.members import Listener, Trader, require
from scripts.crashes.model import Model, Report
from venue.client import Message

_COMPARED = (11, 17, 37, 150, 39, 54, 38, 44, 151, 14, 527, 32, 31, 60)


def audit(model: Model, traders: list[Trader], copies: list[Listener], today: date) -> None:
    copied = [report for copy in copies for report in copy.reports]
    require(len({report[17] for report in copied}) == len(copied), "an ExecID was used twice")
    for trader in traders:
        _check_against_copy(trader, [report for report in copied if _owner(report) == trader.comp_id])
    _follow(model, {trader.comp_id: trader for trader in traders}, copied, today)
    _check_reports(model, copied)
    for trader in traders:
        _check_answers(model, trader)
        _check_live_orders(model, trader)
    book = traders[0].client.book(traders[0].symbol)
    shown = [[(int(level.price), *level[1:]) for level in side] for side in (book.bids, book.offers)]
    require(shown == [model.levels("1"), model.levels("2")], f"the book is not the model's: {shown}")
    for listener in (*traders, *copies):
        listener.reports.clear()
    for trader in traders:
        trader.sent, trader.refused, trader.reports_before_reset = {}, [], None


def _owner(copied: Message) -> str:
    return "".join(party[448] for party in copied.group(453))


def _check_against_copy(trader: Trader, copied: list[Message]) -> None:
    """A reset may cost a trader one run of reports, and nothing else may."""
    own, whole = ([[report.get(tag) for tag in _COMPARED] for report in each] for each in (trader.reports, copied))
    if (start := trader.reports_before_reset) is not None:
        del whole[start : start + max(len(whole) - len(own), 0)]
    require(own == whole, f"{trader.comp_id}'s {len(own)} reports are not its drop copy's {len(whole)}")


def _follow(model: Model, traders: dict[str, Trader], copied: list[Message], today: date) -> None:
    """The model gets each request as its member sent it. The venue supplies only their order, in its ExecIDs."""
    applied = set()
    for report in sorted((r for r in copied if r[150] != "F"), key=lambda r: int(r[17][1:])):
        model.move_to(today if report[150] == "C" else date.fromisoformat(report[60][:8]))
        if report[150] != "0" and 41 not in report:
            continue
        trader = traders[_owner(report)]
        require(report[11] in trader.sent and report[11] not in applied, f"a request was applied twice: {report!r}")
        applied.add(report[11])
        request = trader.sent[report[11]]
        if request.type == "D":
            model.enter(trader.comp_id, request)
            continue
        require(int(request[37]) in model.live, f"an order that had ended was changed: {report!r}")
        if request.type == "G":
            model.amend(model.live[int(request[37])], request)
        else:
            model.remove(model.live[int(request[37])], "4")
    model.move_to(today)
    for trader in traders.values():
        lost = [key for key, request in trader.sent.items() if request.type == "D" and key not in applied]
        require(not lost, f"{trader.comp_id}'s orders {lost[:5]} were lost")


def _check_reports(model: Model, copied: list[Message]) -> None:
    """The model gives both sides of a trade the same number, quantity and price."""
    told = defaultdict(list)
    for report in copied:
        require(report[37].isdecimal(), f"an order was rejected: {report!r}")
        told[int(report[37])].append(Report.of(report))
    for order_id in sorted(told.keys() | model.expected.keys()):
        expected = model.expected.pop(order_id, [])
        require(told[order_id] == expected, f"order {order_id} had {told[order_id]}, and the model has {expected}")


def _check_answers(model: Model, trader: Trader) -> None:
    require(not trader.unanswered, f"{trader.comp_id} had no answer to {sorted(trader.unanswered)[:5]}")
    for request in trader.refused:
        order = model.live.get(int(request[37]))
        is_too_late = order is None or (request.type == "G" and int(request[38]) <= order.filled)
        require(is_too_late, f"{trader.comp_id} was refused a change to a live order: {request!r}")


def _check_live_orders(model: Model, trader: Trader) -> None:
    expected = {key: (o.price, o.leaves) for key, o in model.live.items() if o.trader == trader.comp_id}
    for source, reports in (("own record", list(trader.live.values())), ("mass status", trader.client.orders())):
        found = {int(report[37]): (int(report[44]), int(report[151])) for report in reports}
        require(found == expected, f"{trader.comp_id}'s {source} has {found}, and the model has {expected}")
