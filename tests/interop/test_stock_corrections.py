"""Trade cancels, corrections and restorations on both stock dictionaries."""

import pytest

from tests.interop.test_stock_off_book import watch_trades


@pytest.mark.rule("E6")
def test_a_trade_is_cancelled_restored_and_corrected(member, other, supervisor):
    symbol = "STEFF7G7"
    feed = watch_trades(member, symbol)
    order = member.request("D", {55: symbol, 54: 2, 38: 50, 40: 2, 44: 0.05})
    member.expect("8", {11: order, 150: 0})
    erroneous = other.buy(50, symbol, "0.05")[37]
    fill = member.expect("8", {11: order, 150: "F"})
    claim = other.command(f"claim {erroneous}").partition(",")[0]
    supervisor.command(f"claim-reference {claim} -0.2")
    supervisor.command(f"uphold {claim}")
    member.expect("8", {11: order, 150: "H", 19: fill[17]})
    member.expect("B", {148: "Choice"})
    member.expect("X", {262: feed}, entry={269: 2, 270: 0.05, 58: "X TPAC CANC"})
    supervisor.command(f"restore {fill[527]}")
    restored = member.expect("8", {11: order, 150: "F", 31: -0.1})
    supervisor.command(f"review open {restored[527]} {restored[527]} a fault")
    supervisor.command(f"review reprice {restored[527]} 0.01")
    member.expect("8", {11: order, 150: "G", 19: restored[17], 31: 0.01})
    member.send("AD", {568: "corrected", 569: 0})
    member.expect("AE", {568: "corrected", 912: "Y"})
