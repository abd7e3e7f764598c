"""What the venue frames by itself is what QuickFIX would have sent, but for the order of fields outside groups."""

import re
import time

import quickfix

from scripts.simulation.checkers.base import Checker
from scripts.simulation.run import Simulation
from tests.door.fake_core import LOGON, ORDER
from tests.door.real_venue import Peer
from venue.fix import messages
from venue.fix.wire import FIX44
from venue.server.acceptor import dictionaries_of
from venue.server.framer import KINDS, Framer

NOW = "52=20270104-09:00:00.000\x01"


class Shapes(Checker):
    """One message for each sequence of tags."""

    def __init__(self):
        self.found = {}

    def after_record(self, record, sent):
        for comp_id, texts in sent.items():
            version = self.machine.gateway.adapter.peers.by_comp_id[comp_id].connection.version
            for text in (text for text in texts if text.startswith(KINDS)):
                self.found[version, text[:5], re.sub("=[^\x01]*", "", text)] = version, text


def pairs(frame):
    return [(int(tag), value) for tag, value in re.findall("(\\d+)=([^\x01]*)\x01", frame)]


def test_every_shape_of_message_is_valid_and_has_its_groups_in_the_dictionarys_order():
    Simulation(1, [shapes := Shapes()]).run(6000)
    assert len(shapes.found) > 200
    for version, text in shapes.found.values():
        frame = Framer(version, "VENUE", "M1").frames([text], 0, 7, NOW)[0].decode()
        message = quickfix.Message()
        message.setString(frame, True, *dictionaries_of(version))  # checks BodyLength, CheckSum and the header's place
        ours, theirs = pairs(frame), pairs(message.toString())
        assert sorted(ours) == sorted(theirs)
        for item in messages.APPLICATION[dict(ours)[35]].items:
            members = messages.tags(item.group or ())
            assert [one for one in ours if one[0] in members] == [one for one in theirs if one[0] in members], frame


def test_long_and_accented_messages_and_where_a_run_stops():
    texts = ["35=B\x01148=x\x01", f"35=8\x0158={'ÿ' * 900}\x01", f"35=9\x0158={'z' * 900}\x01", "35=UB\x0158=x\x01"]
    frames, stop = Framer(FIX44, "VENUE", "M1").frames(texts, 1, 9, NOW)
    found = re.findall(rb"(8=FIX.4.4\x019=(\d+)\x01(35=.\x0134=(\d+).*?\x01))10=(\d+)\x01", frames)
    assert (stop, [number for _, _, _, number, _ in found]) == (3, [b"9", b"10"])
    for head, length, body, _, stated in found:
        assert (int(length), int(stated)) == (len(body), sum(head) % 256)


def test_reports_put_off_heartbeats_and_share_one_sequence_with_them(venue):
    peer = Peer(venue.port, "BETA1", 1, FIX44)
    peer.send("A", LOGON.replace("108=30", "108=2") + "141=Y|")
    seen = [peer.read()]
    for number in range(14):
        peer.send("D", ORDER.replace("11=a", f"11=a{number}"))
        seen.append(peer.read())
        time.sleep(0.25)
    seen.append(peer.read())
    peer.socket.close()
    assert [one.type for one in seen] == ["A", *["8"] * 14, "0"]
    assert [int(one[34]) for one in seen] == list(range(1, 17))
