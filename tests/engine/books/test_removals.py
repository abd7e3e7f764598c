"""One test for each cell of the table of removals. BETA1 has one thing working, and then the cause comes."""

import pytest

from tests.floor import FUTURE, SMALL_MARKET, gtd, stop
from venue.engine.books.removals import TABLE

FX = "XEURUSD"
# Long enough for a held order to be still held at the close.
MARKET = SMALL_MARKET.replace("latency_protection: 10ms", "latency_protection: 20h")


class Working:
    """Each method makes one kind, and returns how its owner cancels it by name."""

    def __init__(self, floor, validity):
        self.floor, self.beta, self.validity = floor, floor["BETA1"], validity
        self.symbol, self.same_group = FUTURE, ("FMIXH7", 10020)

    def order(self, tags=()):
        order = self.beta.buy("1@9990", tags=self.validity | dict(tags))
        return lambda: self.beta.cancel(order)

    def stop(self):
        return self.order(stop(9990))

    def held(self):
        self.symbol, self.same_group = FX, None
        self.floor["ALFA1"].sell("1@1.1", FX, gtd(20270301))
        order = self.beta.buy("1@1.1", FX)
        return lambda: self.beta.cancel(order)

    def quote(self):
        self.beta.protect()
        self.beta.quote("1@9990", "")
        return lambda: self.beta.send("Z", {298: 5, 117: "q1"})

    def rfq(self):
        self.beta.ask("1")
        return self.beta.cancel_request

    def response(self):
        self.floor["ALFA1"].ask("1")
        self.beta.respond("1@10000")
        return lambda: self.beta.reply("Z")

    def xrolling(self):
        self.symbol, self.same_group = "XTEF", ("FTEFH7", 4)
        provider = self.floor["GAMA1"]
        self.beta.ask("60@4", "XTEF", to="GAMA")
        assert (provider.reply("S", {117: "q"}), provider.reply("AI", {20020: "C"})) == ("ok", "ok")
        return self.beta.cancel_request

    def report(self):
        self.beta.report_trade("60@10000")
        return lambda: self.beta.answer_trade("withdraw")

    def count(self):
        """An xRolling request that is being cancelled has gone as far as its requester can take it."""
        state = self.floor.state
        rfqs = state.ledger.rfqs.values()
        return sum(
            [order.terms.symbol == self.symbol for order in state.traders["BETA/1"].live.values()]
            + [rfq.request.terms.member == "BETA" for rfq in rfqs]
            + [len(rfq.responses) for rfq in rfqs]
            + [rfq.state == "firm" for rfq in state.ledger.xrolling.values()]
            + [len(state.ledger.deals)]
        )


def trip(working):
    floor, beta = working.floor, working.beta
    symbol, price = working.same_group or ("XEURGBP", 0.85)
    beta.protect(symbol, total=1, account="OTHER")
    floor.ops(f"auction start {symbol}")
    beta.buy(f"2@{price}", symbol, {1: "OTHER"})
    floor["SIMC1"].sell(f"2@{price}", symbol)
    floor.ops(f"auction end {symbol}")
    assert beta.received("UE")[-1][20001] == "N"


def suspend(working):
    working.floor.ops("limit trader BETA 1 FIBX hft 1")
    working.floor["SIMC1"].sell("2@10020", "FIBXH7")
    working.beta.buy("2@10020", "FIBXH7")
    assert "BETA/1" in working.floor.state.ledger.suspensions


CAUSES = {
    "mass-cancel": lambda working: working.beta.send("q", {11: "all", 530: 7}),
    "cancel-quotes": lambda working: working.beta.send("Z", {298: 4}),
    "disconnection": lambda working: working.beta.log_off(),
    "kill": lambda working: working.floor.ops("kill BETA"),
    "trip": trip,
    "suspension": suspend,
    "halt": lambda working: working.floor.ops(f"halt {working.symbol}"),
    "close": lambda working: working.floor.ops("clock set 2027-01-15T23:30:00"),
    "expiry": lambda working: working.floor.ops("clock set 2027-01-16T01:00:00"),
}


@pytest.mark.rule("A12", "P2", "P4", "P5", "R2", "R10")
@pytest.mark.parametrize(("cause", "kind"), [(cause, kind) for cause in TABLE for kind in TABLE[cause]])
def test_a_cause_removes_just_what_the_table_says(open_floor, cause, kind):
    floor = open_floor("2027-01-15T10:00:00", MARKET)  # the future's last day
    floor["BETA1"].log_on(cancel_on_disconnect=True)
    working = Working(floor, gtd(20270301) if cause == "expiry" else {})
    cancel = getattr(working, kind)()
    assert working.count() == 1
    if cause == "cancel":
        cancel()
    else:
        CAUSES[cause](working)
    assert working.count() == (0 if TABLE[cause][kind].applies else 1)
