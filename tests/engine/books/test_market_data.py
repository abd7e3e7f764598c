import pytest
from msgspec.structs import replace

from venue.gateway.market_data import entries
from venue.journal.records import Messages


def updates(messages):
    return [(e[279], e[269], e.get(270), e.get(271)) for message in messages for e in message.group(268)]


@pytest.mark.rule("B11")
def test_levels_carry_volume_and_orders_and_no_identity(alfa, beta):
    for price in range(9993, 10000):
        alfa.buy(f"2@{price}", tags={1: "SECRET"})
    alfa.buy("1@9999")
    snapshot = beta.watch(depth=5)
    assert [(e[270], e[271], e[346]) for e in snapshot.group(268)] == [
        ("9999", "3", "2"),
        *((str(price), "2", "1") for price in range(9998, 9994, -1)),
    ]
    assert not any(word in repr(snapshot) for word in ("ALFA", "SECRET", "o1"))


@pytest.mark.rule("B11")
def test_updates_give_the_trade_the_levels_and_the_statistics(alfa, beta, gama):
    alfa.buy("1@9999")
    alfa.buy("2@9998")
    request_id = gama.watch(types="0127B", depth=1)[262]
    beta.sell("1@9999")
    assert updates(gama.received("X")) == [
        *(("0", "2", "9999", "1"), ("2", "0", "9999", None), ("0", "0", "9998", "2")),
        *(("0", "7", "9999", None), ("1", "B", None, "1")),
    ]
    gama.send("V", {262: request_id, 263: 2})
    beta.sell("1@9998")
    assert len(gama.received("X")) == 1


@pytest.mark.parametrize(("symbol", "types", "reason"), [("NOPE", "0", "0"), ("FIBXF7", "Z", "8")])
def test_a_bad_request_is_refused(alfa, symbol, types, reason):
    answer = alfa.watch(symbol, types)
    assert (answer.type, answer[281]) == ("Y", reason)


def test_the_security_list_follows_the_listing_rule(gama):
    (answer,) = gama.send("x", {320: "x", 559: 0, 55: "FIBX"})
    assert [entry[55][-2:] for entry in answer.group(146)] == ["F7", "G7", "H7", "M7", "U7", "Z7"]
    assert [answer[tag] for tag in (541, 231, 969)] == ["20270115", "10", "1"]


@pytest.mark.plain
def test_an_update_is_encoded_once_for_all_subscribers(floor, alfa, monkeypatch):
    subscribers = [floor[comp_id] for comp_id in ("BETA1", "ALFA2", "HFTX1")]
    for subscriber in subscribers:
        subscriber.watch()
    encoded, level = [], entries._level
    monkeypatch.setattr(entries, "_level", lambda *figures: encoded.append(figures) or level(*figures))
    alfa.buy("1@9990")
    assert (len(encoded), [len(subscriber.received("X")) for subscriber in subscribers]) == (1, [1, 1, 1])


def run_of_orders(floor, sender, *orders):
    texts = [f"35=D|11={floor.new_id()}|55=FIBXF7|54={side}|38=1|40=2|44={price}|" for side, price in orders]
    floor.apply(Messages(sender, [text.replace("|", "\x01") for text in texts]))


BUSY_RUN = (2, 10001), (1, 10001), (2, 10002), (1, 10002), (1, 9990), (1, 9990)


@pytest.mark.parametrize("update_type", [0, 1], ids=["snapshots", "incremental"])
def test_a_run_of_requests_gives_one_update_with_every_trade_and_the_latest_book(floor, alfa, beta, update_type):
    beta.send("V", [(262, "m"), (263, 1), (264, 5), (265, update_type), (146, 1), (55, "FIBXF7")])
    beta.inbox.clear()
    run_of_orders(floor, "ALFA1", *BUSY_RUN)
    (update,) = beta.inbox
    told = sorted((entry[269], entry[270], entry[271]) for entry in update.group(268))
    assert told == [("0", "9990", "2"), ("2", "10001", "1"), ("2", "10002", "1")]


def test_a_sender_that_subscribes_has_each_update_before_its_next_answer(floor, alfa):
    alfa.watch()
    alfa.inbox.clear()
    run_of_orders(floor, "ALFA1", (1, 9990), (1, 9991))
    assert [message.type for message in alfa.inbox] == ["8", "X", "8", "X"]


def test_a_journal_of_the_second_edition_keeps_an_update_for_each_request(floor, alfa, beta):
    floor.apply(replace(floor.machine.gateway.configuration, edition=2))
    beta.watch()
    run_of_orders(floor, "ALFA1", *BUSY_RUN)
    assert len(beta.received("X")) == len(BUSY_RUN)
