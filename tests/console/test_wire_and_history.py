"""What every console has beside the books: the traffic, an order's history and the smile's figures."""

import json

from playwright.sync_api import expect

from tests.console.visitor import Visitor

FUTURE = "FIBXF7"
MARKUP = "<img src=x onerror=alert(1)>"


def test_the_traffic_is_live_named_and_filtered_and_the_focus_stays_put(log_on, page):
    alfa, beta = log_on("ALFA1"), log_on("BETA1")
    expect(page.locator("#ticket")).to_be_hidden()
    page.click("#open-traffic")
    names = page.locator("#traffic tbody button")
    alfa.cancel(alfa.buy(1, FUTURE, 9990, tags={11: MARKUP}))
    beta.sell(5, FUTURE, 10001)

    page.fill("[name=connection]", "BETA1")
    expect(names).to_have_text(["ExecutionReport", "NewOrderSingle", "Logon", "Logon"])
    page.fill("[name=connection]", "")
    page.fill("[name=type]", "D")
    expect(names).to_have_text(["NewOrderSingle", "NewOrderSingle"])
    expect(page.locator("#traffic tbody tr")).to_contain_text(["Side=sell OrderQty=5", f"ClOrdID={MARKUP}"])

    names.first.focus()
    alfa.buy(2, FUTURE, 10001)
    expect(names).to_have_count(3)
    expect(page.locator("#traffic tr:focus-within")).to_contain_text("Side=sell")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#inspect-title")).to_have_text("NewOrderSingle (D) from ALFA1")
    expect(page.locator("#inspect-fields tr", has_text="OrdType")).to_have_text("40OrdType2limit")
    page.get_by_role("button", name="Follow this order").click()
    expect(names).to_have_text(["ExecutionReport", "OrderCancelRequest", "ExecutionReport", "NewOrderSingle"])
    expect(page.locator("img")).to_have_count(0)


def test_a_history_is_guarded_and_a_real_market_has_no_desk(venue, log_on, operator):
    log_on("ALFA1").buy(1, FUTURE, 9990, tags={11: "--help"})
    told = json.loads(operator.ask("/history", {"order": "--help"}).text)
    assert told["ok"]
    assert f"accepted as --help: buy 1 {FUTURE} at 9990" in told["answer"]
    told = json.loads(operator.ask("/history", {"order": "--help", "trader": "BETA"}).text)
    assert not told["ok"]
    assert "has no order" in told["answer"]
    assert operator.ask("/history", {"order": "\0"}).status == 400
    assert operator.ask("/history", {"order": "1"}, Origin="http://elsewhere.example").status == 403
    assert Visitor(venue).ask("/history", {"order": "1"}).status == 401
    assert [operator.ask("/desk", body).status for body in (None, {})] == [404, 404]

    chain = operator.view("chain", "OIBX%20F7")
    assert chain["forward"] == "10000"
    assert {row["C"]["volatility"] for row in chain["strikes"]} == {"20.00"}
