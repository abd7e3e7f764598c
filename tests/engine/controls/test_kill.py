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


def test_a_clearer_kills_only_those_that_it_clears(floor, alfa, beta):
    def act(action, member):
        return alfa.send("DH", {2328: floor.new_id("k"), 2329: action, 453: 1, 448: member, 447: "D", 452: 1})[-1][2332]

    order = beta.buy("1@9990")
    assert (act(1, "GAMA"), act(1, "BETA"), beta.outcome(order)) == ("2", "1", "cancelled Killed")
    assert beta.command("reinstate BETA").startswith("NotAllowed")
    assert (act(2, "BETA"), beta.attempt("1@9990")) == ("1", "open")
    assert floor["ALFA2"].command("kill BETA").startswith("NotAllowed")


def test_a_clearer_cannot_lift_the_supervisors_kill_even_by_killing_again(floor, alfa, beta):
    floor.ops("kill BETA")
    for line in ("reinstate BETA", "reinstate BETA 1", "kill BETA", "reinstate BETA"):
        alfa.command(line)
        assert beta.attempt("1@9990") == "rejected Killed"


def test_a_clearers_reinstatement_says_whom_the_supervisor_still_holds(floor, alfa, beta):
    floor.ops("kill BETA 1")
    alfa.command("kill BETA")
    alfa.command("reinstate BETA")
    assert "only the supervisor can reinstate BETA/1" in beta.received("B")[-1].text
    assert beta.attempt("1@9990") == "rejected Killed"
