"""What a partition's console shows, and what it believes of the others."""

import msgspec

from tests.floor import FUTURE
from tests.split_floor import TEF, SplitFloor
from venue.console import partitions
from venue.console.alerts import Alerts
from venue.console.views import supervision
from venue.journal.records import Contact
from venue.server.console_link import _VIEWS_OF_STATE
from venue.server.counters import Counters


def announcement(floor, address="a", since=1):
    return partitions.Announcement(supervision.partition(floor.machine.gateway.adapter, Alerts()), address * 16, since)


def test_views_and_metrics_work_on_each_partition_and_show_one_that_is_cut_off():
    market, roll = SplitFloor(), partitions.Roll("index")
    counters = Counters(market["rest"].machine.gateway)
    market["rest"].trade(4, TEF)
    market["rest"].apply(Contact("NATS is gone"))
    for name, symbol in (("index", FUTURE), ("rest", TEF)):
        views = {
            view: build(market[name].state, symbol * (view == "contract")) for view, build in _VIEWS_OF_STATE.items()
        }
        assert {FUTURE, TEF} & {one["symbol"] for one in views["contracts"]["contracts"]} == {symbol}
        assert views["chain"]["strikes"]
        assert views["members"]["limits"]
    assert (counters.read().counts["trades"], counters.read().levels["cut_off"]) == (1, 1)
    roll.note_own(announcement(market["index"]))
    assert [one.state for one in roll.partitions()] == ["up", "unreachable"]
    roll.note(announcement(market["rest"]))
    assert [(one.state, one.trouble, one.trades) for one in roll.partitions()][1] == ("cut_off", "NATS is gone", 1)


def test_a_replaced_primary_and_a_stranger_are_not_believed(monkeypatch):
    market, roll = SplitFloor(), partitions.Roll("index")
    roll.note_own(own := announcement(market["index"]))
    roll.note(announcement(market["rest"], "b", since=2))
    roll.note(announcement(market["rest"], "c", since=1))
    roll.note(msgspec.structs.replace(own, condition=msgspec.structs.replace(own.condition, name="other")))
    assert (roll.find("rest").address[0], roll.find("other")) == ("b", None)
    monkeypatch.setattr(partitions, "SILENT_S", 0)
    assert [one.state for one in roll.partitions()] == ["unreachable", "unreachable"]
