"""The demo's ticket and blotter: a newcomer's first five minutes, by keyboard, and the guards on its routes."""

import json
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.console.visitor import Visitor, eventually

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def venue():
    command = [sys.executable, "-m", "venue", "demo", "--port", "0", "--console-port", "auto"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
        try:
            ready = next(line for line in demo.stdout if line.startswith("ready"))
            yield SimpleNamespace(console_url=re.search(r"http://[\d.:]+", ready)[0])
        finally:
            demo.terminate()


def tab_to(page, selector, key="Tab"):
    for _ in range(40):
        page.keyboard.press(key)
        if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
            return
    pytest.fail(f"{key} does not reach {selector}")


def act(operator, action, **details):
    return json.loads(operator.ask("/desk", {"action": action, **details}).text)


def blotter(operator):
    return json.loads(operator.ask("/desk").text)


def test_a_newcomer_trades_asks_for_a_quote_and_trips_a_protection_by_keyboard(page):
    symbol, keys, messages = page.inner_text("#symbol"), page.keyboard, page.locator("#desk-traffic")
    expect(page.locator("#ladder tbody tr")).to_have_count(10)
    expect(page.locator("#smile .dot")).to_have_count(21)

    tab_to(page, "#ticket-buy")
    keys.press("Enter")
    expect(page.locator("#blotter tbody tr")).to_contain_text([re.compile(f"buy 1 {symbol}.*1 at .*filled")])
    expect(messages).to_contain_text(re.compile(f"ExecType=trade.*NewOrderSingleSide=buy +OrderQty=1 +Symbol={symbol}"))

    tab_to(page, "#ticket-ask")
    keys.press("Enter")
    offers = page.locator("#responses button", has_text="Buy")
    expect(offers).to_have_count(2)
    prices = [int(text.split()[-1]) for text in offers.all_inner_texts()]
    tab_to(page, "#responses button")
    for key in ["ArrowRight", *["ArrowDown"] * prices.index(min(prices))]:
        keys.press(key)
    keys.press("Enter")
    expect(page.locator("#ticket-answer")).to_have_text(f"Bought 1 {symbol} at {min(prices)} by RFQ")
    expect(messages).to_contain_text("QuoteResponse")

    tab_to(page, "#ticket-protect", "Shift+Tab")
    keys.press("Enter")
    expect(page.locator("#ticket-hint")).to_have_text("Now buy more than the limit.")
    tab_to(page, "#ticket-quantity", "Shift+Tab")
    keys.type("3")
    tab_to(page, "#ticket-buy")
    keys.press("Enter")
    expect(page.locator("#trip")).to_contain_text("3 bought plus sold is above the trader's limit of 2")
    expect(page.locator("#ticket-steps")).to_have_text("✓ Trade✓ RFQ✓ Protection")
    keys.press("Enter")
    expect(page.locator("#blotter tbody tr").first).to_contain_text("rejected")

    tab_to(page, "#blotter button")
    order = page.locator(":focus").inner_text()
    keys.press("Enter")
    expect(page.locator("#inspect-text")).to_contain_text(f"Order {order} of ALFA/2")
    keys.press("Escape")
    expect(page.locator("#blotter :focus")).to_have_text(order)

    for width, height in ((1366, 768), (1440, 900)):
        page.set_viewport_size({"width": width, "height": height})
        for tab in ("chain", "blotter", "traffic"):
            page.click(f"#open-{tab}")
            boxes = page.locator("html, #ticket .line, .scroll")
            assert boxes.evaluate_all("(all) => all.filter((one) => one.scrollWidth > one.clientWidth).length") == 0


def test_the_desk_needs_the_login_and_the_consoles_own_page(venue, operator):
    order = {"action": "enter", "symbol": "X", "side": "buy", "quantity": 1}
    assert [Visitor(venue).ask("/desk", body).status for body in (None, order)] == [401, 401]
    assert operator.ask("/desk", order, Origin="http://elsewhere.example").status == 403
    assert operator.ask("/desk", order | {"side": "both"}).status == 400
    assert act(operator, **order | {"symbol": "X\x0158=y"})["answer"].startswith("tag 55 has a character")
    assert act(operator, "accept", response="Q1", side="buy") == {"ok": False, "answer": "No request for quote is open"}
    assert MARKUP in act(operator, **order | {"symbol": MARKUP})["answer"]


def test_an_order_is_cancelled_and_the_desk_and_the_members_outlast_a_reset(operator):
    symbol = operator.view("contracts")["contracts"][0]["symbol"]
    order = {"symbol": symbol, "side": "buy", "quantity": 2, "price": "9900"}
    assert act(operator, "protect", symbol=symbol, limit=0)["ok"]
    assert act(operator, "enter", **order)["ok"]
    assert act(operator, "cancel", order=blotter(operator)["orders"][-1]["id"])["ok"]
    assert blotter(operator)["orders"][-1]["state"] == "cancelled"

    assert operator.ask("/api/reset", {}).status == 200
    eventually(lambda: blotter(operator)["orders"] == [])
    assert act(operator, "enter", **order)["ok"]
    assert [(one["price"], one["state"]) for one in blotter(operator)["orders"]] == [("9900", "live")]
    eventually(lambda: all(row["C"]["offer"] and row["P"]["offer"] for row in operator.view("chain")["strikes"]))
