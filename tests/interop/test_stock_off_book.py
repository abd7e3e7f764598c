"""Strategies, RFQ and prearranged trades on both stock dictionaries. A Reject in either direction fails a test."""

import time

from tests.interop.stock_member import new_id
from venue.fix.wire import FIX44, timestamp

FUTURE = "FIBXF7"
LEGS = [{600: "CIBX10000F7", 623: 1, 624: 1}, {600: "CIBX10100F7", 623: 1, 624: 2}]


def name_of(member):
    return "ALFA" if member.version == FIX44 else "GAMA"


def party(name, role):
    return {453: [{448: name, 447: "D", 452: role}]}


def watch_trades(member, symbol):
    request = new_id()
    member.send("V", {262: request, 263: 1, 264: 0, 265: 1, 267: [{269: 2}], 146: [{55: symbol}]})
    member.expect("W", {262: request})
    return request


def define(member):
    request = new_id()
    member.send("c", {320: request, 321: 1, 555: LEGS})
    return member.expect("d", {320: request, 323: 1})[55]


def test_a_strategy_is_created_announced_listed_and_traded(member, other):
    symbol = define(member)
    member.expect("6", {55: symbol})
    member.send("x", {320: "strategy", 559: 0, 55: symbol})
    member.expect("y", {320: "strategy", 555: 2})
    feed = watch_trades(member, symbol)
    other.sell(2, symbol, 45)
    order = member.request("AB", {55: symbol, 54: 1, 555: LEGS, 38: 2, 40: 2, 44: 45})
    assert len(member.expect("8", {11: order, 150: "F", 442: 3}).group(555)) == 2
    member.expect("X", {262: feed}, entry={269: 2, 270: 45})
    member.send("AD", {568: "legs", 569: 0})
    member.expect("AE", {568: "legs", 912: "Y"})
    member.send("c", {320: "bad", 321: 1, 555: LEGS[:1]})
    member.expect("d", {320: "bad", 323: 5})


def test_asking_for_a_quote(member, other):
    feed, entry = watch_trades(member, FUTURE), {55: FUTURE, 54: 1, 38: 4}
    member.send("R", {131: "mine", 146: [entry | party("BETA", 17)]})
    member.expect("AI", {131: "mine", 297: 0})
    other.sync()
    request = [message for message in other.poll() if message.type == "R"][-1]
    other.ask("S", {131: request[131], 133: 10003, 135: 4})
    response = member.expect("S", {131: "mine", 133: 10003})
    member.send("R", {131: "mine", 146: [{55: FUTURE, 537: 1}]})
    member.expect("6", {58: "RfqResponse", 44: 10003})
    member.send("AJ", {693: "hit", 117: response[117], 694: 1, 55: FUTURE, 54: 1})
    member.expect("8", {11: "hit", 150: "F", 32: 4})
    member.expect("X", {262: feed}, entry={269: 2, 270: 10003, 58: 3})
    member.send("Z", {131: "mine", 117: new_id(), 298: 4})
    member.expect("AI", {131: "mine", 297: 6})
    member.send("R", {131: "bad", 146: [{55: "NOTHING", 38: 1}]})
    member.expect("AG", {131: "bad"})


def test_answering_a_request_in_a_strategy(member, other):
    symbol = define(member)
    theirs = other.ask("R", {146: 1, 55: symbol, 54: 1, 38: 3, 44: 46})[131]
    request = member.expect("R", {55: symbol, 537: 0, 448: "BETA"})
    member.send("S", {131: request[131], 117: "answer", 55: symbol, 133: 46, 135: 3})
    member.expect("AI", {117: "answer", 297: 0})
    other.ask("R", {131: theirs, 146: 1, 55: symbol, 537: 1})
    member.expect("R", {131: request[131], 537: 1})
    response = [message for message in other.poll() if message.type == "S"][-1]
    other.ask("AJ", {117: response[117], 694: 1})
    member.expect("8", {11: "answer", 150: "F", 31: 46, 442: 3})


def test_a_prearranged_trade_is_reported_published_and_listed(member, other, supervisor):
    feed = watch_trades(member, FUTURE)
    sides = [{54: 1, 37: "NONE"} | party(name_of(member), 1), {54: 2, 37: "NONE"} | party("BETA", 1)]
    terms = {570: "N", 55: FUTURE, 32: 60, 31: 10001, 75: "20270104", 60: timestamp(time.time_ns()), 552: sides}
    member.send("AE", {571: "block"} | terms)
    deal = member.expect("AR", {571: "block", 939: 0})[818]
    member.send("AD", {568: "pending", 569: 2})
    member.expect("AE", {568: "pending", 818: deal})
    other.ask("AE", {856: 2, 818: deal})
    supervisor.command(f"approve {deal}")
    member.expect("8", {11: "block", 150: "F", 32: 60})
    member.expect("AE", {818: deal, 150: "F"})
    member.expect("X", {262: feed}, entry={269: 2, 271: 60, 58: "H"})
    member.send("AD", {568: "all", 569: 0})
    member.expect("AQ", {568: "all", 749: 0})
    member.expect("AE", {568: "all", 32: 60, 912: "Y"})
    member.send("AE", {571: "bad"} | terms | {55: "NOTHING"})
    member.expect("AR", {571: "bad", 939: 1})
