import pytest

from tests.floor import SMALL_MARKET, parties, session
from tests.split_floor import TEF, TEF_MOVED
from venue.journal.letters import CONTROL
from venue.journal.records import ConsoleCommand, Contact

THIRD = SMALL_MARKET.replace("  rest: {", "  shares: {number: 3, underlyings: [TEF]}\n  rest: {")


def news(member, code):
    return [message.text for message in member.received("B") if message.text.startswith(code)]


@pytest.mark.rule("P2")
def test_a_kill_and_its_reinstatement_reach_all_from_any_partition(market):
    index, rest = market["index"], market["rest"]
    here, there = index["BETA1"].buy("1@9990"), rest["BETA1"].buy("1@3.99", TEF)
    assert index.ops("kill BETA") == "killed BETA\nacted: index, rest"
    assert index["BETA1"].outcome(here) == rest["BETA1"].outcome(there) == "cancelled Killed"
    assert rest["ALFA1"].command("reinstate BETA").startswith("NotAllowed: only the supervisor lifts")
    assert rest.ops("reinstate BETA") == "reinstated BETA\nacted: index, rest"
    assert index["BETA1"].attempt("1@9990") == rest["BETA1"].attempt("1@3.99", TEF) == "open"


def test_a_clearers_party_action_is_answered_with_its_own_fields_and_route(market):
    request = [(50, "DESK"), (2328, "k1"), (2329, 0), *parties("BETA", 1)]
    answer = market["rest"]["ALFA1"].send("DH", request)[-1]
    assert [answer[tag] for tag in (35, 57, 2328, 2332, 448)] == ["DI", "DESK", "k1", "1", "BETA"]
    assert answer.text.endswith("acted: index, rest")
    assert market["index"]["BETA1"].attempt("1@9990") == "rejected Killed"


@pytest.mark.parametrize(
    ("sender", "line", "code"),
    [
        ("GAMA1", "kill BETA", "NotAllowed"),
        ("OPS", "kill NOBODY", "UnknownMember"),
        ("BETA1", "iftl HFTX 5", "NotAllowed"),
        ("OPS", "limit member BETA ALL volume many", "BadCommand"),
    ],
)
def test_a_command_that_fails_its_checks_goes_no_further(market, sender, line, code):
    letters = len(market.channels[CONTROL])
    assert market["index"][sender].command(line).startswith(code)
    assert len(market.channels[CONTROL]) == letters


@pytest.mark.rule("F6", "P6")
def test_limits_hold_where_their_product_trades(market):
    market["index"].ops("limit member BETA FTEF volume 3")
    market["rest"].ops("iftl HFTX 30", "iftl-start HFTX 10")
    assert market["rest"]["BETA1"].attempt("4@3.99", TEF) == "rejected VolumeFilter"
    assert market["index"]["HFTX1"].attempt("3@9990") == "rejected Iftl"
    assert market["index"].ops("limit-changes") == market["rest"].ops("limit-changes")
    assert market["rest"].ops("limits HFTX FIBX").endswith("limit 30, counted on another partition")


def suspend(index):
    index["BETA1"].sell("50@10000")
    index["BETA1"].sell("50@10000")
    index["HFTX1"].buy("50@10000")
    index["HFTX1"].buy("11@10000")


@pytest.mark.rule("P5")
def test_a_suspension_in_the_index_stops_the_trader_everywhere(market):
    index, rest = market["index"], market["rest"]
    order = rest["HFTX1"].buy("1@3.99", TEF)
    suspend(index)
    assert rest["HFTX1"].outcome(order) == "cancelled HftFilter"
    assert rest["HFTX1"].attempt("1@3.99", TEF) == "rejected HftFilter"
    assert len(news(index["HFTX1"], "HftFilter")) == 1
    rest.ops("reinstate HFTX")
    assert index["HFTX1"].attempt("1@9990") == "open"


def test_a_suspension_that_crosses_a_reinstatement_ends_the_same_everywhere(market):
    with market.without("index"):
        suspend(market["index"])
        market["rest"].ops("reinstate HFTX")
    assert [list(floor.state.ledger.suspensions) for floor in market.floors.values()] == [["HFTX/1"], ["HFTX/1"]]


def test_commands_that_cross_end_in_the_streams_order(market):
    with market.without("index"):
        market["index"]["OPS"].send("UA", {11: "late", 58: "kill BETA"})
        market["rest"].ops("reinstate BETA")
    assert market["index"].state.ledger.kills == market["rest"].state.ledger.kills == {"BETA": True}


def test_the_answer_names_who_has_not_acted_and_news_follows(market):
    index, rest = market["index"], market["rest"]
    order = rest["BETA1"].buy("1@3.99", TEF)
    with market.without("rest"):
        assert index.ops("kill BETA") == "killed BETA\nacted: index; not yet: rest"
        rest.restart()
    assert rest["BETA1"].outcome(order) == "cancelled Killed"
    assert news(index["OPS"], "Acted") == ["Acted: partition rest has now acted on `kill BETA`"]


def test_a_kill_and_a_limit_hold_where_their_member_or_trader_comes_only_later(market, open_split):
    sessions = session("BETA2", Member="BETA", Trader=2) + session("NEW1") + session("NEW2")
    wider = open_split(names=["index"], more_sessions=sessions)["index"].machine.gateway.configuration
    market["index"].apply(wider)
    assert market["index"].ops("kill BETA 2", "kill NEW1", "limit member NEW2 ALL volume 1").endswith("index, rest")
    rest = market["rest"]
    rest.apply(wider)
    assert rest["BETA2"].attempt("1@4", TEF) == rest["NEW1"].attempt("1@4", TEF) == "rejected Killed"
    assert rest["NEW2"].attempt("2@4", TEF) == "rejected VolumeFilter"


def test_a_reload_that_one_partition_refuses_changes_none(market):
    market.refusing.add("rest")
    market.reload(TEF_MOVED)
    answer = market["index"]["OPS"].inbox[-1]
    assert (answer[20001], answer.text) == ("N", "LiveOrders: no\nrefused: rest")
    assert market["index"].machine.gateway.configuration.market == SMALL_MARKET


def test_a_partition_that_was_down_takes_up_a_reload_or_says_that_it_cannot(market):
    ops = market["index"]["OPS"]
    with market.without("rest"):
        market.reload(TEF_MOVED)
        assert ops.inbox[-1].text.endswith("acted: index; not yet: rest")
    assert market["rest"].machine.gateway.configuration.market == TEF_MOVED
    with market.without("rest"):
        market.refusing.add("rest")
        market.reload(SMALL_MARKET)
    assert news(ops, "Acted") == ["Acted: partition rest has now acted on `reload`"]
    assert news(ops, "Refused") == ["Refused: partition rest refused `reload`: LiveOrders: no"]


def test_a_letter_that_is_sent_twice_acts_once(market):
    market["index"].ops("kill BETA")
    kill = next(letter for letter in market.channels[CONTROL] if b"kill BETA" in letter)
    market["index"].ops("reinstate BETA")
    market["rest"].restart()
    market.channels[CONTROL].append(kill)
    market.carry()
    assert market["rest"].machine.gateway.mailbox.channels[CONTROL].read_to == len(market.channels[CONTROL])
    assert market["rest"]["BETA1"].attempt("1@3.99", TEF) == market["index"]["BETA1"].attempt("1@9990") == "open"


def test_a_console_command_is_shared_under_its_operators_name(market):
    ops = market["rest"]["OPS"]
    market["index"].apply(ConsoleCommand("OPS", "Ana", "kill BETA"))
    assert news(ops, "Killed") == ["Killed: BETA was killed by the supervisor (Ana (OPS))"]


def test_a_partition_that_is_cut_off_takes_only_cancels(market):
    rest = market["rest"]
    beta, ops = rest["BETA1"], rest["OPS"]
    order = beta.buy("1@3.99", TEF)
    beta.protect(TEF)
    rest.apply(Contact("NATS is away"))
    assert beta.attempt("1@3.99", TEF) == "rejected CutOff"
    assert beta.amend(order, "2@3.99").text.startswith("CutOff")
    assert beta.quote("1@3.98", "", TEF) == beta.ask("100", TEF) == beta.report_trade("100@4", TEF) == "CutOff"
    assert beta.cancel(order)[150] == "4"
    assert rest.ops("partitions").startswith("this is partition rest, cut off: NATS is away")
    rest.apply(Contact(""))
    assert beta.attempt("1@3.99", TEF) == "open"
    assert news(ops, "CutOff")
    assert news(ops, "InTouch")


def test_a_partition_that_is_added_later_has_every_kill_and_limit(market):
    market["index"].ops("kill GAMA", "limit member BETA ALL volume 3")
    market.reload(THIRD)
    market.add("shares", THIRD)
    shares = market["shares"]
    assert shares["BETA1"].attempt("1@3.99", TEF) == "rejected WrongPartition"
    assert not news(market["index"]["OPS"], "Acted: partition shares has now acted on `kill")
    market.set_clocks("2027-01-05T10:00:00")
    assert shares["GAMA1"].attempt("1@3.99", TEF) == "rejected Killed"
    assert shares["BETA1"].attempt("4@3.99", TEF) == "rejected VolumeFilter"
    assert market["index"].ops("reinstate GAMA").endswith("acted: index, rest, shares")


def test_partitions_that_start_with_different_files_never_both_list_a_contract(open_split):
    market = open_split(names=["index"])
    market.add("rest", SMALL_MARKET.replace("[IBX]", "[]"))
    assert market["index"]["BETA1"].attempt("1@9990") == "open"
    assert market["rest"]["BETA1"].attempt("1@9990") == "rejected WrongPartition"
