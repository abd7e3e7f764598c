"""Everything sent to an uninvolved member, a rival responder and the public feed, searched for what is not theirs."""

import re

import pytest

from tests.floor import DEFER, FUTURE, SMALL_MARKET

OPTION = "CIBX10000F7"
SECRETS = {"BETA", "10037", "617", "10041", "683", "1373", "10043", "71", "HIDDEN", "CASH77"}


def look_everywhere(member):
    member.send("x", {320: member.floor.new_id("l"), 559: 4})
    for symbol in (FUTURE, OPTION, "XTEF", "EIBX-1"):
        member.watch(symbol, "01245678BC", subscribe=False)
        member.send("e", {324: member.floor.new_id("s"), 55: symbol, 263: 0})
    for line in ("contracts IBX", "contracts XTEF", "rfqs", "approvals", "xrolling-positions"):
        member.command(line)
    assert member.trades() == member.trades(pending=True) == []


def words_seen(member):
    """Apart from the venue's running numbers and counts, which could equal a secret by chance."""
    values = [value for message in member.inbox for tag, value in message.pairs if tag not in (23, 146, 393)]
    return set(re.findall(r"[\w.]+", " ".join(values)))


@pytest.mark.rule("R2")
@pytest.mark.rule("R5")
@pytest.mark.rule("N3")
@pytest.mark.rule("N4")
@pytest.mark.rule("S6")
def test_outsiders_learn_no_identity_price_or_deferred_trade(open_floor):
    floor = open_floor(market=SMALL_MARKET)
    alfa, beta, rival, outsider, public = (floor[name] for name in ("ALFA1", "BETA1", "GAMA1", "HFTX1", "SIMC1"))
    public.log_off()
    public.log_on(later_tags=True)
    watchers = rival, outsider, public
    for member in watchers:
        member.send("x", {320: "all", 559: 4, 263: 1})
        member.send("e", {324: "all", 263: 1})
        assert {member.watch(symbol, "012BC").type for symbol in (FUTURE, OPTION, "XTEF")} == {"W"}
    private = []
    for step in [
        lambda: alfa.ask("600", to="BETA GAMA", tags=DEFER),
        lambda: beta.respond("617@10037"),
        lambda: rival.respond("600@10059"),
        alfa.go_firm,
        lambda: alfa.accept(alfa.received("S")[0]),
        lambda: alfa.report_trade("683@10041", tags=DEFER, buyer_tags={1: "HIDDEN"}),
        beta.answer_trade,
        lambda: floor.ops(f"approve {alfa.last_deal()}"),
        lambda: private.append(alfa.define(f"+1 {OPTION}, -1 CIBX10100F7", {20023: "Y"})[55]),
        lambda: floor.prearrange("1373@45", private[0], tags=DEFER),
        lambda: alfa.report_trade("71@10043"),
        lambda: alfa.ask("500@4.01", "XTEF", to="BETA GAMA"),
        beta.respond,
        lambda: beta.reply("AI", {20020: "CASH77"}),
        lambda: beta.reply("AI", {20021: "CASH77", 32: 500, 31: 4}),
    ]:
        assert re.fullmatch(r"ok|approved VENUE-P\d+", step() or "ok")
        for member in watchers:
            look_everywhere(member)
    assert SECRETS - {"CASH77"} <= words_seen(alfa)
    for member in watchers:
        hidden = SECRETS | {"1300", "BUL"} | (set() if member is rival else {"ALFA", "GAMA", "10059"})
        assert words_seen(member) & hidden == set(), member.comp_id
        assert member.tape() == ["500@4 4"]
    floor.ops("clock set 2027-01-06T18:44:00")
    assert words_seen(public) & {"10037", "617", "10041", "683"} == set()
    floor.ops("clock advance 1m")
    assert public.tape()[1:3] == ["617@10037 3 LRGS", "683@10041 H LRGS"]
    assert words_seen(public) & {"ALFA", "BETA", "GAMA", "10059", "10043", "HIDDEN"} == set()
