import pytest

from venue.door.link import RUN_BYTES, Kind, coalesce
from venue.fix.wire import FIX44, frame

ORDER, REPORT, LOGON, GAP_FILL = (frame(FIX44, b"35=%b\x0134=2\x01" % kind) for kind in (b"D", b"AE", b"A", b"4"))


def data(number, payload):
    return Kind.DATA, number, payload


def test_neighbouring_application_messages_of_a_connection_are_joined():
    packets = [data(1, ORDER), data(1, REPORT), data(1, ORDER), data(2, ORDER), data(2, ORDER), data(1, ORDER)]
    assert coalesce(packets) == [data(1, ORDER + REPORT + ORDER), data(2, ORDER * 2), data(1, ORDER)]


@pytest.mark.parametrize(
    "between",
    [
        data(1, LOGON),
        data(1, GAP_FILL),
        data(2, ORDER),
        (Kind.CLOSE, 1, b""),
        data(1, ORDER * (RUN_BYTES // len(ORDER))),
    ],
    ids=["logon", "gap fill", "another connection", "close", "a full run"],
)
def test_nothing_is_joined_with_or_across(between):
    packets = [data(1, ORDER), between, data(1, ORDER)]
    assert coalesce(packets) == packets
