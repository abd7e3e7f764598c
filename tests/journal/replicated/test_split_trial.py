"""`make split` catches a partition that trades on when it cannot read the control stream."""

import pytest

from scripts.crashes.members import Broken
from scripts.split.faults import BLOWS, CUT_OFF
from scripts.split.trial import HOSTS, running
from scripts.standby.relays import Relays

# Python runs a sitecustomize module as it starts. With this one, a partition's first lease never ends.
NO_LEASE = """
import sys

if "run" in sys.orig_argv:
    from venue.server.partition_link import PartitionLink

    PartitionLink.is_in_touch = property(lambda link: link._known_at_s > 0)
"""


def test_a_partition_that_ignores_its_lease_is_caught(nats_server, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(NO_LEASE)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    with pytest.raises(Broken, match=r"accepted that it sent after"), running(tmp_path, Relays(HOSTS)) as trial:
        trial.play(BLOWS[CUT_OFF], "rest", hold_s=1)
