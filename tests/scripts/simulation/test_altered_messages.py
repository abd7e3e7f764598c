"""The checkers that read FIX text catch each way in which the text can mislead, with the engine left as it is."""

import re

import pytest

from scripts.simulation.checkers import (
    DropCopiesAgreeWithEngine,
    MarketDataRebuildsBook,
    MarketDataRebuildsTrades,
    TradersAgreeWithEngine,
)
from scripts.simulation.run import Failure, Simulation
from venue.gateway.gateway import Gateway

LOST = None
WRONG_STATE, LEFT_BEHIND, WRONG_FILL = "was told OrderState", "is left with", "as fill T"
# Which messages; a part of them and what replaces it, or LOST; and the checker's words.
REPORT_FAULTS = {
    "status": (r"^35=8\|.*\|150=F\|", (r"\|39=1\|", "|39=2|"), WRONG_STATE),
    "quantity": (r"^35=8\|.*\|150=5\|", (r"\|38=", "|38=1"), WRONG_STATE),
    "price": (r"^35=8\|.*\|150=5\|", (r"\|44=(?=\d)", "|44=1"), WRONG_STATE),
    "filled": (r"^35=8\|.*\|150=4\|", (r"\|14=\d+", "|14=0"), WRONG_STATE),
    "leaves": (r"^35=8\|.*\|150=4\|", (r"\|151=0", "|151=1"), WRONG_STATE),
    "average price": (r"^35=8\|.*\|150=F\|", (r"\|6=[^|]+", "|6=0"), WRONG_STATE),
    "status answer": (r"^35=8\|.*\|150=I\|", (r"\|39=0\|", "|39=4|"), WRONG_STATE),
    "live order called rejected": (r"^35=8\|.*\|103=6\|", (r"\|39=[01]\|", "|39=8|"), "rejected while it is live"),
    "expiry lost": (r"^35=8\|.*\|150=C\|.*\|58=EndOf", LOST, LEFT_BEHIND),
    "end of a quote side lost": (r"^35=8\|.*\|58=(Replaced|QuoteCancel)", LOST, LEFT_BEHIND),
    "end of a request lost": (r"^(?!.*\|55=XTEF\|).*\|58=Lapsed", LOST, "has ended"),
    "fill's price": (r"^35=8\|.*\|150=F\|", (r"\|31=[^|]+", "|31=0"), WRONG_FILL),
    "leg's price": (r"^35=8\|.*\|150=F\|", (r"\|637=[^|]+", "|637=0"), WRONG_FILL),
    "correction lost": (r"^35=8\|.*\|150=[GH]\|", LOST, f"({WRONG_FILL}|{LEFT_BEHIND}|{WRONG_STATE})"),
    "correction of no fill": (r"^35=8\|.*\|150=[GH]\|", (r"\|19=T", "|19=T0"), "names no standing fill"),
}
BOOK_FAULTS = {
    "update lost": (r"^35=X\|.*\|269=0\|", LOST, "(sees|cannot be applied)"),
    "refresh's volume": (r"^35=W\|", (r"\|271=", "|271=1"), "sees"),
}
TRADE_FAULTS = {
    "trade lost": (r"^35=X\|.*\|279=0\|269=2\|", LOST, "has None as trade"),
    "trade's number": (r"^35=X\|", (r"\|278=", "|278=9"), "as trade"),
    "trade's cancellation lost": (r"^35=X\|.* CANC", LOST, "as trade"),
    "cancellation of no trade": (r"^35=X\|.* CANC", (r"\|280=\d+", ""), "names no trade"),
    "trade missing from a refresh": (r"^35=W\|", (r"\|269=2\|", "|269=4|"), "has None as trade"),
}
FAULTS = {
    TradersAgreeWithEngine: REPORT_FAULTS,
    DropCopiesAgreeWithEngine: REPORT_FAULTS,
    MarketDataRebuildsBook: BOOK_FAULTS,
    MarketDataRebuildsTrades: TRADE_FAULTS,
}


@pytest.mark.parametrize(("checker", "fault"), [(checker, name) for checker in FAULTS for name in FAULTS[checker]])
@pytest.mark.plain
def test_a_checker_catches_a_misleading_message(monkeypatch, checker, fault):
    chosen, change, words = FAULTS[checker][fault]
    real = Gateway.apply

    def alter(texts):
        for text in (text.replace("\x01", "|") for text in texts):
            if not re.search(chosen, text):
                yield text.replace("|", "\x01")
            elif change is not LOST:
                yield re.sub(*change, text).replace("|", "\x01")

    monkeypatch.setattr(Gateway, "apply", lambda *entry: {to: [*alter(texts)] for to, texts in real(*entry).items()})
    with pytest.raises(Failure, match=f"Violation: {checker.__name__}: .*{words}"):
        for seed in range(1, 9):
            Simulation(seed, [checker()]).run(10_000)
