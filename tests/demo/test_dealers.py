"""The simulated members in options, RFQ and xRolling."""

from decimal import Decimal

import pytest

from venue.client import Client
from venue.demo.activity import SimulatedMembers
from venue.demo.prices import base_prices


@pytest.fixture(scope="module")
def crowd(venue):
    crowd = SimulatedMembers(venue.port, seed=1)
    crowd.step()
    yield crowd
    for member in crowd.members:
        member.client.close()


@pytest.fixture
def alfa(venue, crowd):
    with Client("ALFA1", "demo", port=venue.port, timeout_s=60) as client:
        yield client


def after_a_step(crowd, client):
    for maker in crowd.makers:
        maker.client.sync()
    crowd.step()
    client.sync()
    return client.poll()


@pytest.mark.parametrize("symbol", ["CIBX10000F7", "PIBX9800F7", "PIBX10900F7"])
def test_options_near_the_money_are_quoted_around_their_value(alfa, symbol):
    book = alfa.book(symbol)
    assert book.bids[0].price < base_prices(alfa, symbol)[symbol] < book.offers[0].price


@pytest.mark.parametrize("is_strategy", [False, True])
def test_both_makers_answer_a_request_in_one_step(crowd, alfa, is_strategy):
    legs = [(555, 2), (600, "CIBX10000F7"), (624, 1), (600, "CIBX10100F7"), (624, 2)]
    symbol = alfa.ask("c", legs)[55] if is_strategy else "FIBXH7"
    fair = base_prices(alfa, symbol)[symbol]
    request = alfa.ask("R", {146: 1, 55: symbol, 38: 4})[131]
    responses = [message for message in after_a_step(crowd, alfa) if message.type == "S"]
    assert sorted(response[448] for response in responses) == ["SIMA", "SIMB"]
    assert all(fair - 5 < Decimal(response[132]) < fair < Decimal(response[133]) < fair + 5 for response in responses)
    alfa.ask("R", {131: request, 146: 1, 55: symbol, 537: 1})
    best = min(responses, key=lambda response: Decimal(response[133]))
    assert alfa.ask("AJ", {117: best[117], 694: 1, 54: 1})[31] == best[133]


def test_a_members_strategy_does_not_upset_them(crowd, alfa):
    alfa.ask("c", [(555, 2), (600, "PIBX10000F7"), (624, 1), (600, "PIBX9900F7"), (624, 2)])
    crowd.makers[0].client.drop()  # its new Logon makes them list the contracts again
    while crowd.makers[0].logons == 1:
        crowd.step()
    for _ in range(25):
        crowd.step()
    assert [taker.logons for taker in crowd.takers] == [1, 1]
    assert all(alfa.book(symbol).offers for symbol in ("SIBXF7G7", "SSANF7Z7", "FSANZ7", "PTEFAM400F7"))


@pytest.mark.parametrize(("side", "limit"), [(1, "4.01"), (2, "3.99")])
def test_an_xrolling_request_is_executed(crowd, alfa, side, limit):
    alfa.ask("R", {146: 1, 55: "XTEF", 54: side, 38: 500, 44: limit})
    messages = [message for _ in range(3) for message in after_a_step(crowd, alfa)]
    assert [(fill[32], fill[31]) for fill in messages if fill.type == "8"] == [("500", "4")]
