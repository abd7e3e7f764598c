import pytest

from tests.floor import stop

pytestmark = pytest.mark.rule("P2")


def test_a_kill_cancels_everything_and_outlasts_the_day(floor, alfa, beta):
    alfa.buy("1@9990")
    floor["ALFA2"].buy("1@10050", tags=stop(10050))
    beta.buy("1@9980")
    floor.story()
    floor.ops("kill ALFA")
    assert floor.story() == ["cancelled o1 Killed", "cancelled o2 Killed", "notice Killed"]
    assert floor["ALFADC"].outcome("o2") == "cancelled Killed"
    floor.ops("clock set 2027-01-05T10:00:00")
    assert alfa.outcome(alfa.buy("1@9990")) == "rejected Killed"
    floor.ops("reinstate ALFA")
    assert alfa.outcome(alfa.buy("1@9990")) == "open"


def test_one_trader_can_be_killed(floor, alfa):
    floor.ops("kill ALFA 2")
    assert [m.outcome(m.buy("1@9990")) for m in (alfa, floor["ALFA2"])] == ["open", "rejected Killed"]


@pytest.mark.parametrize(
    ("sender", "line", "code"),
    [
        ("BETA1", "kill ALFA", "NotAllowed"),
        ("ALFADC", "kill BETA", "NotAllowed"),
        ("OPS", "kill NOBODY", "UnknownMember"),
        ("OPS", "kill ALFA 9", "UnknownMember"),
        ("OPS", "kill", "BadCommand"),
        ("OPS", "kil ALFA", "BadCommand"),
        ("ALFA1", "clock advance 1s", "NotAllowed"),
    ],
)
def test_refusals(floor, sender, line, code):
    assert (floor[sender].command(line).split(":")[0], floor.story()) == (code, [])
