"""The fields of each daily file, by our own names. Every row starts with the session's date and M3 or C2."""

from attrs import frozen


@frozen
class Layout:
    file: str
    fields: str  # from the third on
    last_needed: str  # a row may end after this field

    @property
    def names(self) -> list[str]:
        return ["session", "source", *self.fields.split()]

    @property
    def source(self) -> str:
        return self.file.partition(".")[2]


MOST_BANDS = 8
BAND_FIELDS = ("width_above", "points_above", "width_below", "points_below")

TRADABLE = Layout(
    "MCONTRACTS.M3", "code group type strike expiry first_day last_day bought sold zero_base maturity isin", "last_day"
)
TRADES = Layout("TGENTRADES.M3", "number code time price quantity type", "type")
GROUPS = Layout("CCONTRGRP.C2", "group name cash", "name")
TYPES = Layout(
    "CCONTRTYP.C2",
    "group type name multiplier nominal currency model cfi family aii price_type kind flexible style settlement right"
    " periodicity adjustment emir_cfi",
    "kind",
)
CLEARED = Layout(
    "CCONTRACTS.C2",
    "code group type strike expiry last_day exercise_underlying margin_underlying margin_class filler_1 filler_2"
    " expiry_span maturity isin delivery_start delivery_end",
    "last_day",
)
STATISTICS = Layout(
    "CCONTRSTAT.C2",
    "code high low first last close volatility delta previous_close previous_volatility previous_delta volume trades"
    " open_interest accrued_interest yield",
    "close",
)
CURVE = Layout("CYIELDCURVE.C2", "use from_day to_day rate", "rate")
SKEW = Layout(
    "CVOLATILITYSKEW.C2",
    "underlying expiry right volatility divisor minimum maximum bands "
    + " ".join(f"{name}_{band}" for band in range(MOST_BANDS) for name in BAND_FIELDS),
    "volatility",
)
ALL = (TRADABLE, TRADES, GROUPS, TYPES, CLEARED, STATISTICS, CURVE, SKEW)

FUTURE_TYPE, CALL_TYPE, PUT_TYPE, CASH_TYPE = "0100", "0210", "0220", "0240"
