"""Trading days, hours and listing rules."""

from datetime import date

import pytest
from attrs import evolve

from venue import resources
from venue.market import calendar, contracts
from venue.market.market_file import parse_market
from venue.market.model import Expiries, ExpiryDay, Strikes
from venue.market.textfile import read_text

MARKET = parse_market(read_text(resources.EXAMPLE_MARKET))
IBEX = MARKET.products["FIBX"]
day = date.fromisoformat


def listed(on, **rule):
    return contracts.expiries(MARKET, evolve(MARKET.products["OIBX"], expiries=Expiries(**rule)), day(on))


@pytest.mark.parametrize(
    ("before", "after"),
    [("2026-12-31", "2027-01-04"), ("2027-03-25", "2027-03-30"), ("2038-04-22", "2038-04-27")],
)
def test_holidays_and_weekends_are_skipped(before, after):
    assert calendar.add_trading_days(MARKET, day(before), 1) == day(after)
    assert calendar.add_trading_days(MARKET, day(after), -1) == day(before)


@pytest.mark.parametrize(
    ("on", "close"), [("2027-01-04", "19:00Z"), ("2027-07-01", "18:00Z"), ("2027-12-24", "13:00Z")]
)
def test_the_close_follows_summer_time_and_half_days(on, close):
    assert calendar.hours(MARKET, IBEX, day(on)).close == calendar.parse_time(f"{on}T{close}")


@pytest.mark.parametrize("text", ["2027-03-28T02:30", "2027-10-31T02:30", "1999-01-01", "noon"])
def test_an_unclear_time_is_refused(text):
    with pytest.raises(ValueError, match=text):
        calendar.parse_time(text)


@pytest.mark.parametrize(
    ("on", "rule", "codes"),
    [
        ("2027-01-15", {"months": 3, "quarters": 3}, "F7 G7 H7 M7 U7 Z7"),
        ("2027-01-18", {"months": 3, "quarters": 3}, "G7 H7 J7 M7 U7 Z7"),
        ("2027-01-04", {"quarters": 1, "years": 2}, "H7 Z7 Z8"),
        ("2027-01-04", {"weeks": 3, "months": 1}, "W2F7 F7 W4F7 W5F7"),
    ],
)
def test_expiries_are_listed_by_rule(on, rule, codes):
    assert [expiry.code for expiry in listed(on, **rule)] == codes.split()


@pytest.mark.parametrize(
    ("on", "rule", "last_day", "expires"),
    [
        ("2025-04-01", ExpiryDay.THIRD_FRIDAY, "2025-04-17", "2025-04-17"),  # the third Friday is Good Friday
        ("2027-01-04", ExpiryDay.TENTH, "2027-01-07", "2027-01-11"),  # the tenth is a Sunday
    ],
)
def test_an_expiry_moves_off_a_closed_day(on, rule, last_day, expires):
    [expiry] = listed(on, months=1, day=rule)
    assert (expiry.last_trading_day, expiry.date) == (day(last_day), day(expires))


def test_symbols_of_spreads_and_options():
    months = listed("2027-01-04", months=3)
    spreads = list(contracts.time_spreads(evolve(IBEX, code="S"), [contracts.future(IBEX, m) for m in months]))
    assert [spread.symbol for spread in spreads] == ["SF7G7", "SF7H7", "SG7H7"]
    assert spreads[0].legs == (("FIBXF7", -1), ("FIBXG7", 1))
    strikes = Strikes(step=250_000, each_side=1, symbol_unit=10_000)
    options = contracts.options(evolve(IBEX, code="TEF"), strikes, months[0], 4_100_000)
    assert [o.symbol for o in options] == [f"{right}TEF{strike}F7" for strike in (375, 400, 425) for right in "CP"]
