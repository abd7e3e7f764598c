"""`venue init`, `check` and `password`."""

import io

import pytest

from venue.cli.main import main
from venue.market import passwords
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions


def test_init_writes_private_fresh_passwords_and_never_overwrites(tmp_path, capsys):
    assert main(["init", str(tmp_path)]) == 0
    market, sessions, secrets = files = [tmp_path / name for name in ("market.yaml", "sessions.cfg", "passwords.txt")]
    written = [file.read_text() for file in files]
    hashes = parse_sessions(written[1], parse_market(written[0])).password_hashes
    fresh = dict(line.split() for line in written[2].splitlines())
    assert len(set(fresh.values())) == len(hashes)
    assert all(passwords.matches(fresh[comp_id].encode(), stored) for comp_id, stored in hashes.items())
    assert {file.stat().st_mode & 0o777 for file in (sessions, secrets)} == {0o600}
    assert main(["init", str(tmp_path)]) == 1
    assert [file.read_text() for file in files] == written
    assert "already exists" in capsys.readouterr().err
    assert main(["check", "--market", str(market), "--sessions", str(sessions)]) == 0
    shown = capsys.readouterr().out
    assert "FIBX" in shown and "ALFADC" in shown and "127.0.0.1:9878" in shown


@pytest.mark.parametrize(("text", "cause"), [(None, ": No such file"), ("", ":1: the file is empty")])
def test_check_fails_with_the_cause(tmp_path, capsys, text, cause):
    file = tmp_path / "market.yaml"
    if text is not None:
        file.write_text(text)
    assert main(["check", "--market", str(file)]) == 1
    assert capsys.readouterr().err.startswith(f"venue: {file}{cause}")


def test_password_hashes_what_it_is_given_or_makes_up(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO("two words\r\n"))
    assert main(["password"]) == main(["password", "--generate"]) == 0
    chosen, comment, generated = (line.removeprefix("PasswordHash=") for line in capsys.readouterr().out.splitlines())
    assert passwords.matches(b"two words", chosen) and not passwords.matches(b"two", chosen)
    assert passwords.matches(comment.split()[-1].encode(), generated)


@pytest.mark.parametrize("typed", ["", "año", "a\x01b"])
def test_password_refuses_what_fix_cannot_carry(monkeypatch, capsys, typed):
    monkeypatch.setattr("sys.stdin", io.StringIO(typed))
    assert main(["password"]) == 1
    assert "printable ASCII" in capsys.readouterr().err
