import pytest

from tests.floor import FUTURE, SMALL_MARKET

pytestmark = pytest.mark.rule("B8")


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


def mass_quote(member, entries, tags=()):
    fields = [(117, "mass"), *tags, (296, 1), (302, 1), (295, len(entries))]
    for number, (symbol, bid, offer) in enumerate(entries):
        fields += [(299, number), (55, symbol), (132, bid), (133, offer), (134, 1), (135, 1)]
    return member.send("i", fields)


def test_a_quote_needs_a_set_up_for_its_trader_account_and_group(floor, alfa):
    alfa.protect()
    assert [
        floor["ALFA2"].quote("1@9990", ""),
        alfa.quote("1@9990", "", tags={1: "OTHER"}),
        alfa.quote("1@200", "", "CIBX10000F7"),
        alfa.quote("1@9990", "", "FMIXF7"),
    ] == ["DeltaProtection"] * 3 + ["accepted"]


@pytest.mark.rule("F7")
def test_a_quote_replaces_the_last_unless_it_is_refused(alfa):
    alfa.protect()
    for bid, offer, answer, book in [
        ("2@9990", "3@10010", "accepted", ("2@9990", "3@10010")),
        ("1@9991", "1@10009", "accepted", ("1@9991", "1@10009")),
        ("1@10000", "1@10000", "BadQuote", ("1@9991", "1@10009")),
        ("1@10101", "1@10102", "PriceFilter", ("1@9991", "1@10009")),
        ("1@9992", "1@11001", "FluctuationLimit", ("1@9991", "1@10009")),
        ("1@9992", "51@10008", "VolumeFilter", ("1@9991", "1@10009")),
        ("1@10020", "1@10030", "accepted", ("1@10020", "1@10030")),
        ("", "1@10030", "accepted", ("", "1@10030")),
        ("", "0@10030", "accepted", ("", "")),
    ]:
        assert (alfa.quote(bid, offer), alfa.book()) == (answer, book)
    assert not [report for report in alfa.received("8") if report[150] == "F"]


@pytest.mark.parametrize(("size", "first"), [(3, "q2"), (2, "q2"), (4, "o1")])
def test_a_side_keeps_its_place_unless_it_grows(floor, alfa, beta, gama, size, first):
    alfa.protect()
    alfa.quote("3@9990", "1@10010")
    beta.buy("1@9990")
    alfa.quote(f"{size}@9990", "1@10011")
    gama.sell("1@9990")
    assert floor.story("filled") == ["filled o2 1@9990", f"filled {first} 1@9990"]


@pytest.mark.parametrize(("tags", "kind"), [([], "AI"), ([(301, 2)], "b")])
def test_a_mass_quote_refuses_only_its_bad_entries(alfa, tags, kind):
    alfa.protect()
    answers = mass_quote(alfa, [(FUTURE, 9990, 10010), ("FIBXG7", 10500, 10510), ("NOTHING", 1, 2)], tags)
    assert [(m.type, m[297]) for m in answers] == [(kind, "0"), (kind, "5"), (kind, "5")]
    assert (alfa.book(), alfa.book("FIBXG7")) == (("1@9990", "1@10010"), ("", ""))


def test_a_mass_quote_says_so_when_one_of_two_entries_for_a_contract_stands(alfa):
    alfa.protect()
    answers = mass_quote(alfa, [(FUTURE, 9990, 10010), (FUTURE, 10005, 9995)], {})
    assert ([answer[297] for answer in answers], alfa.book()) == (["0", "5"], ("1@9990", "1@10010"))


def test_quote_cancel_takes_only_the_quotes_named(alfa):
    alfa.protect()
    order, symbols = alfa.buy("1@9990", "FMICF7"), (FUTURE, "FIBXG7", "FMIXF7")
    for request, left in [
        ([(298, 1), (295, 1), (55, FUTURE)], ["FIBXG7", "FMIXF7"]),
        ([(298, 1), (295, 1), (55, "FIBX")], ["FMIXF7"]),
        ([(298, 3), (295, 1), (55, "IBX")], []),
        ([(117, "q11"), (298, 5)], [FUTURE, "FMIXF7"]),
        ([(298, 4)], []),
    ]:
        for symbol in symbols:
            assert alfa.quote("1@9990", "1@10020", symbol) == "accepted"
        alfa.send("Z", request)
        assert [symbol for symbol in symbols if any(alfa.book(symbol))] == left
    assert alfa.outcome(order) == "open"


def test_a_mass_quote_refused_twice_in_one_contract_is_not_also_accepted(alfa):
    entries = [field for number in (1, 2) for field in [(299, number), (55, "FIBXF7"), (132, 9990), (134, 1)]]
    answers = alfa.send("i", [(117, "q"), (296, 1), (302, 1), (295, 2), *entries])
    assert [answer[297] for answer in answers] == ["5"]
