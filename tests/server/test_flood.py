from contextlib import closing

from scripts.bench.rig.load import Load
from venue.client import Client

FLOOD = 20_000


def test_a_quiet_member_is_answered_during_a_flood_of_which_nothing_is_lost(venue):
    with closing(Load(venue.port, "BETA1")) as flooder, Client("ALFA1", "demo", port=venue.port) as quiet:
        order = [(55, "FIBXF7"), (54, 1), (60, "20270104-09:00:00"), (38, 1), (40, 2), (44, 9990)]
        flood = b"".join(flooder.encode("D", [(11, n), *order]) for n in range(FLOOD))
        flooder.socket.setblocking(False)
        sent_bytes = flooder.socket.send(flood)
        flooder.socket.settimeout(60)
        assert sent_bytes > 1 << 19, "the kernel took too little for this to be a flood"
        ahead = int(quiet.buy(1, "FIBXF7", 9990)[37])
        assert ahead < flood.count(b"35=D", 0, sent_bytes) // 2
        flooder.socket.sendall(flood[sent_bytes:])
        reports = flooder.ask("UA", [(11, "last"), (58, "clock")], b"\x0135=UB\x01")
    assert [field[3:] for field in reports.split("\x01") if field.startswith("11=")] == [
        *map(str, range(FLOOD)),
        "last",
    ]
