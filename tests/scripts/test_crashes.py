"""A few rounds of `make crashes`, and proof that its audit can fail."""

import os

import pytest

from scripts.crashes.audit import audit
from scripts.crashes.members import Broken
from scripts.crashes.model import Model
from scripts.crashes.trial import Fault, Trial
from venue.client import Disconnected, Message
from venue.journal.files import segments
from venue.journal.frames import read_frames


def test_nothing_is_lost_over_four_kills(tmp_path):
    with Trial(tmp_path, seed=7) as trial:
        for twist in (Fault.TORN, Fault.NEW_DAY, Fault.RESET, Fault.BARE):
            trial.play(twist)
    assert trial.figures["kills"] == 4
    assert trial.figures["trades"] > 0


def test_acknowledged_frames_cut_off_the_journal_are_noticed_even_after_a_reset(tmp_path):
    with Trial(tmp_path, seed=7) as trial:
        trial.connect()
        trial.load(turns=3)
        trial.settle()
        trial.venue.crash()
        [path] = segments(trial.venue.data)
        os.truncate(path, next(read_frames(path))[1])
        with pytest.raises(Disconnected, match="MsgSeqNum too low"):
            trial.recover()
        # With the sequence numbers out of the way, only the audit is left to notice.
        for member in trial.everyone:
            member.reset()
        with pytest.raises(Broken, match=r"mass status has \{\}"):
            trial.check()


def test_the_audit_notices_each_kind_of_wrong_report(tmp_path):
    def lose(reports, index):
        del reports[index]

    def repeat(reports, index):
        reports.append(reports[index])

    def reprice(reports, index):
        reports[index] = Message([(31, "1"), *reports[index].pairs])

    with Trial(tmp_path, seed=7) as trial:
        trial.connect()
        trial.load(turns=10)
        trial.settle()
        trader, copy = trial.traders[2], trial.copies[1]
        truth, day = list(copy.reports), trial.model.day
        fill = next(index for index, report in enumerate(truth) if report[150] == "F")
        cases = [
            (lose, [trader], "not its drop copy's"),
            (repeat, [trader, copy], "used twice"),
            (lose, [trader, copy], "the model has"),
            (reprice, [trader, copy], "the model has"),
        ]
        for spoil, victims, words in cases:
            trader.reports, copy.reports = list(truth), list(truth)
            for victim in victims:
                spoil(victim.reports, fill)
            with pytest.raises(Broken, match=words):
                audit(Model(day), trial.traders, trial.copies, day)
        trader.reports, copy.reports = list(truth), list(truth)
        trial.check()
