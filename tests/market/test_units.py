import pytest
from hypothesis import given
from hypothesis import strategies as st

from venue.market import units


@given(st.integers(1 - 10**18, 10**18 - 1))
def test_a_number_survives_being_written_and_read(millionths):
    assert units.parse_decimal(units.decimal(millionths)) == millionths


@pytest.mark.parametrize(
    ("parse", "good", "bad"),
    [
        (units.parse_decimal, {"4.05": 4_050_000, "-.5": -500_000, "0": 0}, ["", "-", "1e3", "nan", "0.0000001"]),
        (units.parse_count, {"007": 7}, ["-1", "1.0", "٣", "1" * 13]),
        (units.parse_percent, {"1.5%": 15_000}, ["1.5", "0.00001%"]),
        (units.parse_duration, {"1.5s": 1_500_000_000, "3ms": 3_000_000, "2m": 120 * 10**9}, ["5", "-1s", "1w"]),
    ],
)
def test_text_is_read_exactly_or_refused(parse, good, bad):
    assert {text: parse(text) for text in good} == good
    for text in bad:
        with pytest.raises(ValueError):
            parse(text)
