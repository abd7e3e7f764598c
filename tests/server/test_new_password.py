"""NewPassword(925) on a Logon, through the real port."""

import pytest

from tests.server.edited_venue import SESSIONS, edit, edited_venue
from venue.client import Disconnected
from venue.door.link import Account
from venue.door.new_password import refusal_of
from venue.market.passwords import LOCKED

CHOSEN = "my own choice"


def test_a_chosen_password_stands_until_the_operator_sets_another(tmp_path):
    with edited_venue(tmp_path, SESSIONS.replace("Member=ALFA", "Member=ALFA\nUseDataDictionary=Y")) as venue:
        assert "BadCredentials" in venue.refusal("ALFA1", "a guess", logon_fields=[(925, "stolen")])
        venue.log_on("ALFA1", logon_fields=[(925, CHOSEN)]).close()
        assert "BadCredentials" in venue.refusal("ALFA1")
        venue.log_on("ALFA1", CHOSEN).close()
        first_log = venue.log
        venue.crash()
        venue.start()
        ops = venue.log_on("OPS")
        edit(venue.sessions, "Member=ALFA", "Member=ALFA\nThrottle=900")
        ops.command("reload")
        assert "BadCredentials" in venue.refusal("ALFA1")
        venue.log_on("ALFA1", CHOSEN).close()
        kept = [file.read_bytes() for file in venue.data.rglob("*") if file.is_file() and not file.is_symlink()]
        assert not any(CHOSEN.encode() in content for content in [*kept, (first_log + venue.log).encode()])
        assert sum(b"scrypt$" in content for content in kept) == 1
        assert (venue.data / "passwords.json").stat().st_mode & 0o077 == 0

        for old, new in (("alfa-secret", "reset"), ("reset", "alfa-secret")):
            edit(venue.sessions, old, new)
            ops.command("reload")
            assert "BadCredentials" in venue.refusal("ALFA1", CHOSEN)
            venue.log_on("ALFA1", new).close()


def test_a_refused_change_says_why_and_the_old_password_stands(tmp_path):
    with edited_venue(tmp_path, SESSIONS + "[SESSION]\nTargetCompID=OPEN1\n") as venue:
        assert "NewPassword: it must be 1 to 128" in venue.refusal("ALFA1", logon_fields=[(925, "x" * 129)])
        assert "NewPassword: this session has no password" in venue.refusal("OPEN1", logon_fields=[(925, CHOSEN)])
        alfa = venue.log_on("ALFA1")
        (venue.data / "passwords.draft").mkdir()
        for password, cause in (("año", "printable ASCII"), (CHOSEN, "could not store it")):
            alfa.close()
            alfa.logon_fields = [(925, password)]
            with pytest.raises(Disconnected, match=cause):
                alfa.connect(reset=False)
                alfa.sync()
        alfa.close()
        alfa.logon_fields = []
        alfa.connect(reset=False)
        assert alfa.buy(1, "FIBXF7", 9990)[150] == "0"


def test_the_examples_password_cannot_be_chosen_off_loopback():
    assert refusal_of(b"demo", Account("", LOCKED), is_public=False) is None
    assert "the example's" in str(refusal_of(b"demo", Account("", LOCKED), is_public=True))
