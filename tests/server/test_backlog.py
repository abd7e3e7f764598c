import pytest

from venue.fix.wire import FIX44, frame
from venue.server.backlog import Backlog

ORDER, REPORT, LOGON, GAP_FILL = (frame(FIX44, b"35=%b\x0134=2\x01" % kind) for kind in (b"D", b"AE", b"A", b"4"))
SHARE = 3 * len(REPORT)


def shares(*packets):
    backlog, taken = Backlog(SHARE), []
    for packet in packets:
        backlog.add(*packet)
    while backlog.queues:
        number = next(iter(backlog.queues))
        taken.append((number, backlog.take(number)))
        backlog.end_turn(number)
    return taken


def test_connections_take_turns_a_share_at_a_time_and_each_keeps_its_order():
    flood = [(1, ORDER), (1, REPORT), (1, ORDER)] * 2
    assert shares(*flood, (2, ORDER), (1, REPORT)) == [
        (1, ORDER + REPORT + ORDER),
        (2, ORDER),
        (1, ORDER + REPORT + ORDER),
        (1, REPORT),
    ]


@pytest.mark.parametrize("between", [LOGON, GAP_FILL, ORDER * 3], ids=["logon", "gap fill", "a full share"])
def test_nothing_is_joined_with_or_across(between):
    packets = [(1, ORDER), (1, between), (1, ORDER)]
    assert shares(*packets) == packets


def test_one_that_comes_during_a_turn_goes_ahead_of_the_next_share():
    backlog = Backlog(SHARE)
    for _ in range(2):
        backlog.add(1, ORDER * 3)
    backlog.take(1)
    backlog.add(2, ORDER)
    assert backlog.end_turn(1)
    assert list(backlog.queues) == [2, 1]
