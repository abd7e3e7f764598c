"""FIX's codes for the engine's words."""

from typing import Final

from venue.engine.terms.contract_day import Phase
from venue.engine.terms.order import BUY, SELL, Reference, Validity
from venue.engine.terms.trade import TradeType

SIDES: Final = {"1": BUY, "2": SELL}
SIDE_CODES: Final = {side: code for code, side in SIDES.items()}
UNDISCLOSED_SIDE: Final = "7"
CONTRA_FIRM: Final = "17"
YES_NO: Final = {"Y": True, "N": False}

VALIDITIES: Final = {
    "0": Validity.DAY,
    "2": Validity.AT_AUCTION,
    "3": Validity.IOC,
    "4": Validity.FOK,
    "6": Validity.GTD,
}
VALIDITY_CODES: Final = {validity: code for code, validity in VALIDITIES.items()}

REFERENCES: Final = {
    "1": Reference.OFFER,
    "2": Reference.LAST,
    "3": Reference.BID,
    "4": Reference.BID_OR_LAST,
    "5": Reference.OFFER_OR_LAST,
    "6": Reference.MID,
}
REFERENCE_CODES: Final = {reference: code for code, reference in REFERENCES.items()}

# SelfMatchPreventionInstruction(2964) to (cancels incoming, cancels resting).
SELF_MATCH_INSTRUCTIONS: Final = {"1": (True, False), "2": (False, True), "3": (True, True)}
SELF_MATCH_CODES: Final = {instruction: code for code, instruction in SELF_MATCH_INSTRUCTIONS.items()}

# SecurityTradingStatus(326) and TradingSessionSubID(625).
PHASE_CODES: Final = {
    Phase.CLOSED: (18, 7),
    Phase.OPENING_AUCTION: (21, 2),
    Phase.CONTINUOUS: (17, 3),
    Phase.VOLATILITY_AUCTION: (21, 9),
    Phase.RESUMPTION_AUCTION: (21, 8),
    Phase.HALTED: (2, 7),
}

# TrdType(828), within FIX 4.4's values: regular, or block.
BLOCK_TRADE_TYPES: Final = (TradeType.CROSS,)

_ORDER_REJECT_REASONS: Final = {
    "UnknownSymbol": 1,
    "WrongContract": 1,
    "WrongPartition": 1,
    "CutOff": 2,
    "MarketClosed": 2,
    "VolumeFilter": 3,
    "NotionalFilter": 3,
    "Iftl": 3,
    "UnknownOrder": 5,
    "DuplicateId": 6,
    "Unsupported": 11,
    "BadQuantity": 13,
}
_CANCEL_REJECT_REASONS: Final = {"TooLate": 0, "UnknownOrder": 1, "DuplicateId": 6}
_OTHER: Final = 99


def code_of(reason: str) -> str:
    return reason.partition(":")[0]


def order_reject_reason(reason: str) -> int:
    return _ORDER_REJECT_REASONS.get(code_of(reason), _OTHER)


def cancel_reject_reason(reason: str) -> int:
    return _CANCEL_REJECT_REASONS.get(code_of(reason), _OTHER)
