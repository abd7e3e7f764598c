"""What sessions.cfg says about the front door: TLS, through the real venue, and limits."""

import ssl
from pathlib import Path

import pytest

from tests.door.real_venue import certify, configured
from venue import resources
from venue.client import Client
from venue.client.errors import ClientError
from venue.errors import VenueError
from venue.market import door_limits
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions


@pytest.mark.parametrize("needs_certificate", [False, True])
def test_a_member_trades_over_tls(tmp_path, needs_certificate):
    server, member, impostor = certify(tmp_path, "venue"), certify(tmp_path, "ALFA1"), tmp_path / "impostor"
    impostor.mkdir()
    keys = {"TlsCertificate": "venue.pem", "TlsKey": "venue.key"}

    def client(comp_id="ALFA1", password="demo", certificate=None):
        tls = ssl.create_default_context(cafile=server[0])
        if certificate:
            tls.load_cert_chain(*certificate)
        return Client(comp_id, password, port=venue.port, tls=tls, timeout_s=30)

    with configured(tmp_path, **keys, TlsClientAuthority="ALFA1.pem" if needs_certificate else "") as venue:
        own = member if needs_certificate else None
        refused = [
            (Client("ALFA1", "demo", port=venue.port), None),
            (client(password="no", certificate=own), "BadCredentials"),
        ]
        if needs_certificate:
            refused += [(client(), None), (client(certificate=certify(impostor, "ALFA1")), None)]
            refused += [(client("BETA1", certificate=member), "Certificate")]
        for stranger, words in refused:
            with pytest.raises(ClientError, match=words):
                stranger.connect()
        assert "logged on" not in venue.log
        with client(certificate=own) as alfa:
            assert alfa.buy(1, "FIBXF7", 10000)[150] == "0"
            assert len(alfa.securities()) > 100


def limits(line, section="[DEFAULT]"):
    text = resources.EXAMPLE_SESSIONS.read_text().replace(section, f"{section}\n{line}", 1)
    return parse_sessions(text, parse_market(resources.EXAMPLE_MARKET.read_text())).door_limits


def test_a_limit_is_read_in_any_letter_case():
    assert limits("doorlogonms = 500") == {"logon_ms": 500}


@pytest.mark.parametrize(
    ("line", "section", "words"),
    [
        ("DoorLogonMs=10s", "[DEFAULT]", "DoorLogonMs: '10s' is not a whole number"),
        ("DoorPasswordThreads=0", "[DEFAULT]", "DoorPasswordThreads: 0 is not from 1 to 64"),
        ("DoorFrameBytes=256", "[DEFAULT]", "DoorFrameBytes: 256 is not from 512"),
        ("DoorLogonM=5", "[DEFAULT]", "unknown key 'DoorLogonM'.*DoorLogonMs"),
        ("DoorLogonMs=5", "[SESSION]", "unknown key 'DoorLogonMs' in this section"),
    ],
)
def test_a_bad_limit_is_refused_by_name(line, section, words):
    with pytest.raises(VenueError, match=words):
        limits(line, section)


def test_the_manual_names_every_limit():
    page = (Path(__file__).parents[2] / "docs/running/front-door.md").read_text()
    assert [key for key in door_limits.KEYS if f"`{key}`" not in page] == []
