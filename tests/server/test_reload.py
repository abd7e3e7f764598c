"""`reload`, through the real port. A venue is slow to start, so each test tells a longer story."""

import ssl

import pytest

from tests.console.visitor import Visitor, eventually
from tests.door.real_venue import certify
from tests.server.edited_venue import SESSIONS, append, edit, edited_venue
from venue.cli.main import main
from venue.client import Disconnected, Refused

NEWC = "[SESSION]\nTargetCompID=NEWC1\nBeginString=FIXT.1.1\nMember=NEWC\nPassword=newc-secret\n"
BETA = SESSIONS[SESSIONS.index("[SESSION]\nTargetCompID=BETA1") :]
PRODUCT = "  FNEW: {<<: *ibex, name: New, multiplier: 2, tick: 1, volume_default: 9, volume_maximum: 9}\n"


@pytest.fixture(scope="module")
def shared_venue(tmp_path_factory):
    with edited_venue(tmp_path_factory.mktemp("venue")) as running:
        yield running


@pytest.fixture
def venue(shared_venue):
    yield shared_venue
    shared_venue.close_clients()
    shared_venue.write_files(SESSIONS)


def add_member_and_product(venue):
    edit(venue.market, "  GAMA: {", "  NEWC: {clearer: NEWC}\n  GAMA: {")
    edit(venue.market, "  FMIC:\n", f"{PRODUCT}  FMIC:\n")
    append(venue.sessions, NEWC)


def updated(book, client):
    client.sync()
    for update in (message for message in client.inbox if message.type == "X"):
        book.apply(update)
    return book


def refusal(client, line="reload"):
    with pytest.raises(Refused) as refused:
        client.command(line)
    return str(refused.value)


def test_additions_trade_at_once_and_survive_a_crash_and_a_replay_without_the_files(tmp_path, capsys):
    with edited_venue(tmp_path, console=True) as venue:
        ops, alfa, operator = venue.log_on("OPS"), venue.log_on("ALFA1"), Visitor(venue)
        operator.log_in(password="ops-secret")
        order, book = alfa.sell(3, "FIBXF7", 10000), alfa.book("FIBXF7", subscribe=True)
        assert ops.command("reload") == "nothing has changed"
        add_member_and_product(venue)
        edit(venue.market, "volume_maximum: 200", "volume_maximum: 150")
        lines = ["products.FMIX.volume_maximum: 200 -> 150", "products.FNEW: added", "members.NEWC: added"]
        lines += ["connection NEWC1: added"]
        assert ops.command("reload --preview").splitlines() == ["a reload would change:", *lines]
        assert "BadCredentials" in venue.refusal("NEWC1")
        assert "NotAllowed" in refusal(alfa)

        alfa.inbox.clear()
        answer = operator.command("reload")
        assert (answer["is_done"], answer["text"]) == (True, "\n".join(["reloaded:", *lines]))
        alfa.sync()
        assert [message.type for message in alfa.inbox if message.type != "UB"] == []
        newc = venue.log_on("NEWC1")
        newc.buy(2, "FIBXF7", 10000)
        assert newc.buy(1, "FNEWF7", 9990)[150] == "0"
        assert alfa.buy(151, "FMIXF7", 9990).text.startswith("VolumeFilter")
        assert [level.quantity for level in updated(book, alfa).offers] == [1]
        assert operator.view("contract", "FNEWF7")["bids"] == [["9990", 1, 1]]
        assert "Reloaded: Desk 1 (OPS) changed products.FMIX" in str(operator.view("overview")["alerts"])
        assert "venue_trades_total 1.0" in operator.ask("/metrics").text

        append(venue.sessions, "[SESSION]\nTargetCompID=LATE1\nPassword=late-secret\n")
        assert ops.command("reload").endswith("connection LATE1: added")
        venue.crash()
        venue.start()
        for client in (ops, alfa, newc):
            client.drop()
            client.connect(reset=False)
        assert [report[151] for report in alfa.orders()] == ["1"]
        assert venue.log_on("LATE1").sell(1, "FNEWF7", 9990)[150] == "0"
        assert ops.command("reload") == "nothing has changed"
    venue.market.unlink()
    venue.sessions.unlink()
    assert main(["explain", order[37], "--data", str(venue.data)]) == 0
    assert "NEWC/1" in capsys.readouterr().out
    assert main(["report", "--data", str(venue.data), "--out", str(tmp_path / "report")]) == 0
    assert "FNEWF7" in (tmp_path / "report/2027-01-04-clearing-trades.csv").read_text()


def test_a_refused_reload_names_its_cause_and_changes_nothing(venue):
    ops, beta = venue.log_on("OPS"), venue.log_on("BETA1")
    order = beta.buy(1, "FIBXF7", 9991)
    add_member_and_product(venue)
    for file, old, new, cause in [
        (venue.sessions, "Member=BETA", "Membr=BETA", f"BadFile: {venue.sessions}:13: unknown key 'Membr'"),
        (venue.market, "tick: 5", "tick: five", f"BadFile: {venue.market}:51: products.FMIX.tick"),
        (
            venue.sessions,
            "[DEFAULT]",
            "[DEFAULT]\nSocketAcceptPort=1\nDoorLogonMs=9",
            "SocketAcceptPort, DoorLogonMs",
        ),
        (venue.sessions, BETA, "", "LiveOrders: BETA/1 has a live order in FIBXF7"),
        (venue.sessions, "CompID=OPS", "CompID=OPS2", "this would end OPS's own session"),
        (venue.market, "multiplier: 10000", "multiplier: 3", "the multiplier of XEURUSD cannot change"),
    ]:
        good = file.read_text()
        edit(file, old, new)
        assert cause in refusal(ops)
        file.write_text(good)
    venue.market.unlink()
    assert "No such file" in refusal(ops, "reload --preview")
    assert "BadCredentials" in venue.refusal("NEWC1")
    assert "UnknownSymbol" in refusal(ops, "contracts FNEW")
    assert beta.cancel(order)[150] == "4"


def test_connections_are_removed_or_changed_and_the_others_carry_on(tmp_path):
    with edited_venue(tmp_path, console=True) as venue:
        ops, alfa, beta = (venue.log_on(name) for name in ("OPS", "ALFA1", "BETA1"))
        operator = Visitor(venue)
        operator.log_in(password="ops-secret")
        edit(venue.sessions, BETA, "")
        edit(venue.sessions, "alfa-secret", "another\nThrottle=5000")
        edit(venue.sessions, "ops-secret", "changed")
        assert ops.command("reload").splitlines()[1:] == [
            *("connection BETA1: removed", "connection OPS: a new password", "connection ALFA1: Throttle 0 -> 5000"),
            *("connection ALFA1: a new password", "BETA1 is logged out"),
        ]
        with pytest.raises(Disconnected, match="Reloaded"):
            beta.sync()
        assert "BadCredentials" in venue.refusal("BETA1")
        eventually(lambda: operator.ask("/api/session").status == 401)
        assert [operator.log_in(password=word).status for word in ("ops-secret", "changed")] == [401, 200]
        assert alfa.buy(1, "FIBXF7", 10000)[150] == "0"
        alfa.close()
        assert "BadCredentials" in venue.refusal("ALFA1")

        append(venue.sessions, BETA)
        ops.command("reload")
        beta.drop()
        beta.connect(reset=False)
        assert beta.sell(1, "FIBXF7", 10000)[150] == "0"

        alfa = venue.log_on("ALFA1", "another")
        alfa.buy(1, "FIBXF7", 9990)
        edit(venue.sessions, "Member=BETA", "Member=GAMA")
        edit(venue.sessions, "Member=ALFA", "Member=ALFA\nAllowedRemoteAddresses=127.0.0.2")
        assert "connection BETA1: Member BETA -> GAMA" in ops.command("reload")
        for client, cause in ((beta, "Reloaded"), (alfa, "Address")):
            with pytest.raises(Disconnected, match=cause):
                client.sync()
        venue.log_on("BETA1")
        assert "GAMA/1" in ops.command("connections")


def test_what_a_new_limit_cancels_is_foretold_reported_and_taken_off_the_feed(venue):
    ops, alfa, beta = (venue.log_on(name) for name in ("OPS", "ALFA1", "BETA1"))
    alfa.buy(1, "FIBXF7", 10090)
    book = beta.book("FIBXF7", subscribe=True)
    ops.command("limit market FMIX volume 40")
    edit(venue.market, "fluctuation_limit: 10%", "fluctuation_limit: 0.5%")
    *_, cancels, override = ops.command("reload --preview").splitlines()
    assert cancels == "live orders that this cancels: 1"
    assert override == "`limit market FMIX volume` was set by command, which still comes before the file"
    assert len(alfa.orders()) == 1
    ops.command("reload")
    alfa.sync()
    assert [one.text.partition(":")[0] for one in alfa.inbox if one.get(150) == "4"] == ["FluctuationLimit"]
    assert book.bids and not updated(book, beta).bids
    venue.write_files(SESSIONS)
    assert "fluctuation_limit: 0.5% -> 10%" in ops.command("reload")


def test_a_renewed_certificate_serves_new_connections_and_keeps_the_old(tmp_path):
    def trusting(certificate):
        return ssl.create_default_context(cafile=certificate)

    old = trusting(certify(tmp_path, "venue")[0])
    sessions = SESSIONS.replace("[DEFAULT]", "[DEFAULT]\nTlsCertificate=venue.pem\nTlsKey=venue.key")
    with edited_venue(tmp_path, sessions) as venue:
        ops = venue.log_on("OPS", tls=old)
        (tmp_path / "venue.key").write_text("half written")
        assert "cannot use TLS certificate" in refusal(ops)
        new = trusting(certify(tmp_path, "venue")[0])
        assert venue.log_on("ALFA1", tls=old).connected
        assert "TLS: new files" in ops.command("reload")
        assert venue.log_on("BETA1", tls=new).connected
        assert ops.command("reload") == "nothing has changed"
