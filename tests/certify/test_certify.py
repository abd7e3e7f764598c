import re
import signal
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.certify.scripted_member import Member
from venue.certify.actions import check_conduct
from venue.certify.certification import Failed
from venue.certify.relay import RelayedMessage
from venue.certify.script import SCRIPT, choose
from venue.client import Message
from venue.errors import VenueError

MARKUP = "x\n# Certification: passed <b>\x1b[2J"


def reasons(report):
    return {step["step"]: step["reason"] for step in report["steps"] if step["outcome"] == "failed"}


@pytest.mark.parametrize("comp_id", ["BETA1", "GAMA1"])
def test_a_sound_member_passes_every_step(tmp_path, comp_id):
    code, report = Member(comp_id).sit(tmp_path, "--timeout", "20", "--recovery")
    assert len(report["steps"]) == len(SCRIPT)
    assert (reasons(report), report["verdict"], code) == ({}, "passed", 0)
    assert all(step["evidence"] for step in report["steps"] if step["step"] != "conduct")
    for text in (path.read_text() for path in tmp_path.glob("report.*")):
        assert "554=***" in text
        assert "554=demo" not in text


class Faulty(Member):
    def order(self, event):
        wrong = {"ioc": {"59": "0"}, "limit": {"58": MARKUP}}.get(event.get("step"), {})
        super().order({"fields": event["fields"] | wrong})

    def keep_open(self, event):
        self.filled = 0
        super().keep_open(event)

    def is_live(self):
        return True

    def reconnect(self, _):
        self.client.connect(reset=True)


def test_a_faulty_member_fails_at_its_faults_and_nowhere_else(tmp_path):
    code, report = Faulty().sit(tmp_path, "--timeout", "20", "--skip", "gap", "kill")
    assert (code, report["verdict"]) == (1, "failed")
    assert reasons(report) == {
        "ioc": "the wrong request: tag 59 is 0, not 3",
        "partial-fills": "the wrong request: tag 38 is 1, not 4",
        "unsolicited-cancel": "the wrong request: tag 35 is G, not D",
        "reconnect": "the Logon reset the sequence numbers, which loses the fill made meanwhile",
    }
    page = (tmp_path / "report.md").read_text()
    assert re.findall(r"^# .*", page, re.MULTILINE) == ["# Certification: failed"]
    assert {line[:4] for line in page.splitlines() if "<b>" in line} == {"    "}
    assert "\x1b" not in page


class IgnoresTheGap(Member):
    def wait(self, _):
        session = self.client.session
        session.on_raw = lambda way, raw: way == "in" and setattr(session, "next_in", int(Message.parse(raw)[34]))


def test_a_member_that_ignores_a_gap_fails(tmp_path):
    code, report = IgnoresTheGap().sit(tmp_path, "--timeout", "5", "--only", "gap")
    assert code == 1
    assert "for a ResendRequest" in reasons(report)["gap"]


def test_a_skipped_step_is_never_passed(tmp_path):
    code, report = Member().sit(tmp_path, "--only", "cancel")
    assert (code, report["verdict"]) == (0, "partial")
    assert [(step["step"], step["outcome"]) for step in report["steps"] if step["outcome"] != "skipped"] == [
        ("cancel", "passed")
    ]


class Interrupts(Member):
    def order(self, _):
        self.process.send_signal(signal.SIGINT)


def test_an_interrupt_still_writes_the_report(tmp_path):
    code, report = Interrupts().sit(tmp_path)
    assert (code, report["verdict"], report["stopped"]) == (1, "failed", "interrupted")
    assert [step["outcome"] for step in report["steps"]] == ["passed"] + ["not run"] * (len(choose([], [])) - 1)


@pytest.mark.parametrize(
    ("sent", "reason"),
    [
        ([], "nothing to judge"),
        ([{35: "3", 45: "2"}], "was rejected"),
        ([{35: "D", 34: "2", 11: "a"}, {35: "F", 34: "3", 11: "a"}], "used again"),
        ([{35: "D", 34: "2", 11: "a"}, {35: "D", 34: "3", 11: "a", 43: "Y"}], "used again"),
    ],
)
def test_bad_conduct_fails(sent, reason):
    relay = SimpleNamespace(record=[RelayedMessage(True, Message(fields.items())) for fields in sent], garbled=0)
    with pytest.raises(Failed, match=reason):
        check_conduct(SimpleNamespace(relay=relay))


@pytest.mark.parametrize(("only", "skip", "cause"), [(["gaps"], [], "no step 'gaps'"), (["gap"], ["gap"], "leave no")])
def test_a_bad_choice_of_steps_is_refused(only, skip, cause):
    with pytest.raises(VenueError, match=cause):
        choose(only, skip)


def test_the_manual_lists_the_steps():
    page = (Path(__file__).parents[2] / "docs/testing/certify.md").read_text()
    steps = page.split("## Steps")[1].split("\n## ")[0]
    assert re.findall(r"^\| `(.+?)` \|", steps, re.MULTILINE) == sorted(SCRIPT, key=lambda n: SCRIPT[n].is_recovery)


def test_a_member_that_loses_count_fails_each_step_of_recovery(tmp_path):
    steps = [name for name, step in SCRIPT.items() if step.is_recovery]
    _, report = Faulty().sit(tmp_path, "--timeout", "20", "--only", *steps)
    assert list(reasons(report)) == steps
