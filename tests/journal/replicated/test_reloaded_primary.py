"""A takeover keeps what the primary reloaded, though the standby's own files were never edited."""

from contextlib import ExitStack

from tests.server.edited_venue import SESSIONS, EditedVenue, append, edit

NEWC = "[SESSION]\nTargetCompID=NEWC1\nMember=NEWC\nPassword=newc-secret\n"


def test_a_takeover_does_not_undo_a_reload(cluster, tmp_path):
    with ExitStack() as stack:
        arguments = ["--journal", cluster.url("MARKET"), "--takeover-after", "30s"]
        primary, standby = (EditedVenue(tmp_path / name, stack, SESSIONS, arguments=arguments) for name in "ab")
        stack.enter_context(primary)
        standby.launch()
        stack.push(standby)
        standby.wait_until_standing_by()
        edit(primary.market, "  GAMA: {", "  NEWC: {clearer: NEWC}\n  GAMA: {")
        append(primary.sessions, NEWC)
        edit(primary.sessions, "BETA1", "BETA2")
        with primary.client("OPS") as ops:
            ops.command("reload")
        with primary.client("NEWC1") as newc:
            order = newc.buy(1, "FIBXF7", 9990)
        primary.stop()
        standby.wait_until_ready()

        assert ["BadCredentials" in standby.refusal(name) for name in ("NEWC1", "BETA1")] == [True, True]
        standby.market.write_text(primary.market.read_text())
        standby.sessions.write_text(primary.sessions.read_text())
        assert "connection NEWC1: a new password" in standby.log_on("OPS").command("reload")
        assert [report[37] for report in standby.log_on("NEWC1").orders()] == [order[37]]
