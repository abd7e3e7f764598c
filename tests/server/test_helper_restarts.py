"""A front door or console that dies is started again, a bounded number of times."""

import os
import signal
from contextlib import suppress

import pytest

from tests.console.visitor import Visitor, eventually, frozen, helper_pid
from tests.server.edited_venue import append, edit, edited_venue
from venue.client import Disconnected


def kill(venue, module, words):
    """Returns once the venue has logged it."""
    before, pids = venue.log.count(words), []

    def find():
        with suppress(StopIteration, FileNotFoundError):
            pids.append(helper_pid(venue, module))
        return pids

    eventually(find)
    os.kill(pids[0], signal.SIGKILL)
    eventually(lambda: venue.log.count(words) > before)


def test_members_come_back_through_a_new_door_and_lose_nothing(tmp_path):
    with edited_venue(tmp_path) as venue:
        append(venue.sessions, "[SESSION]\nTargetCompID=LATE1\nPassword=late-secret\n")
        venue.log_on("OPS").command("reload")
        edit(venue.sessions, "late-secret", "not reloaded")
        alfa, beta = venue.log_on("ALFA1", logon_fields=[(20002, "Y")]), venue.log_on("BETA1")
        alfa.buy(1, "FIBXF7", 9980)
        door = helper_pid(venue, "venue.door")
        with frozen(venue.pid):  # so that these are somewhere on the way when the door dies
            for number in range(20):
                beta.send("D", [(11, f"o{number}"), (55, "FIBXF7"), (54, 1), (38, 1), (40, 2), (44, 9990)])
            os.kill(door, signal.SIGKILL)
        for client in (alfa, beta):
            with pytest.raises(Disconnected):
                client.sync()
            client.drop()
            client.connect(reset=False)
            client.sync()
        assert [one[11] for one in beta.inbox if one.type == "8"] == [f"o{number}" for number in range(20)]
        assert [one[150] for one in alfa.inbox if one.type == "8"] == ["0", "4"]
        assert [level.quantity for level in venue.log_on("LATE1").book("FIBXF7").bids] == [20]


def test_a_console_is_given_up_after_five_new_starts_and_a_door_stops_the_venue(tmp_path):
    with edited_venue(tmp_path, console=True) as venue:
        operator = Visitor(venue)
        kill(venue, "venue.console", "the console has ended")
        assert operator.log_in(password="ops-secret").status == 200
        assert operator.command("clock")["is_done"]
        while "stays off" not in venue.log:
            kill(venue, "venue.console", "the console has ended")
        with pytest.raises(ConnectionRefusedError):
            operator.ask("/health")
        assert venue.log_on("ALFA1").buy(1, "FIBXF7", 9990)[150] == "0"
        for _ in range(6):
            kill(venue, "venue.door", "the front door has ended")
        assert venue.wait() == 1
        assert "the front door ended again after 5 new starts" in venue.log
