"""The rule in docs/reference/rules.md behind each reason code. A code that is not here is about a message's form."""

from venue.gateway.codes import code_of

RULES = {
    "ApprovalNeeded": "S2",
    "Auc": "A4, A8",
    "BadAmendment": "B9",
    "BadExpiry": "B2",
    "BadQuote": "B8, R2",
    "BadRfq": "R1, R6",
    "BadStrategy": "S1",
    "BelowLis": "N1, N2, R1",
    "BestPrice": "R4",
    "CashBroker": "S5",
    "ContractExpired": "B2",
    "DeltaProtection": "B8, P3, P4",
    "EndOfDay": "A12",
    "EndOfValidity": "B2",
    "FluctuationLimit": "F3",
    "Fok": "B4",
    "Halted": "A11",
    "HftFilter": "P5",
    "Iftl": "P6",
    "Ioc": "B3",
    "Killed": "P2",
    "MarketClosed": "N1, R1",
    "MarketPrice": "F8",
    "MissingProviders": "R1",
    "NoBook": "S6, R6",
    "NoCounterpart": "B5, X2",
    "NoIndication": "B10",
    "NotionalFilter": "F4",
    "OffBookFilter": "F8",
    "Phase": "A1, A2",
    "Position": "R8",
    "PriceFilter": "F2",
    "QuoteCancel": "B8",
    "Replaced": "B8",
    "SelfMatch": "P1",
    "TooEarly": "B10",
    "TradeCancelled": "E4, E8",
    "TradeCorrected": "E4, E8, E9",
    "TradeRestored": "E4",
    "VolumeFilter": "F5",
}
_ASKED_FOR = ("", "MassCancel", "QuoteCancel", "Replaced")


def with_rule(reason: str) -> str:
    rules = RULES.get(code_of(reason))
    return f"{reason} [{'rules' if ',' in rules else 'rule'} {rules}]" if rules else reason


def was_asked_for(cancel_reason: str) -> bool:
    return code_of(cancel_reason) in _ASKED_FOR
