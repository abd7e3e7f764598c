"""The console in Chromium, while FIX clients check what the members are told."""

import re

import pytest
from playwright.sync_api import expect

from tests.console.visitor import frozen
from tests.floor import quote_request, trade_report
from venue.client import ClientError

FUTURE = "FIBXF7"
MARKUP = "<img src=x onerror=alert(1)>"


def press(within, label):
    within.get_by_role("button", name=label, exact=True).first.click()


def confirm(page, line):
    expect(page.locator("#confirm-line")).to_have_text(line)
    press(page, "Confirm")
    expect(page.locator("#answer")).to_contain_text(f"> {line}")
    expect(page.locator("#answer .bad")).to_have_count(0)


def row(page, table, text):
    return page.locator(f"#{table} tbody tr", has_text=text)


def news(client):
    client.sync()
    return [message for message in client.poll() if message.type != "UB"]


def reports(messages, kind, *tags):
    return [tuple(m[tag] for tag in tags) for m in messages if m.type == "8" and m[150] == kind]


def phases(messages):
    return [m.text.partition(";")[0] for m in messages if m.type == "f"]


@pytest.mark.rule("A8", "P2", "E3", "E4", "E6")
def test_an_incident_from_end_to_end(venue, log_on, page):
    alfa, beta, gama, clearing = map(log_on, ("ALFA1", "BETA1", "GAMA1", "CLEARING"))
    gama.ask("e", {324: "s", 55: FUTURE, 263: 1})
    for price in (10020, 10040, 10060):
        alfa.sell(10, FUTURE, price)
    news(gama)

    # The third level is outside the volatility range.
    bad_order = beta.buy(50, FUTURE, 10095)[37]
    for member in (alfa, beta):
        assert reports(news(member), "F", 32, 31) == [("10", "10020"), ("10", "10040")]
    assert phases(news(gama)) == [f"{FUTURE} is in a volatility auction"]
    expect(page.locator("#phase")).to_have_text("Volatility auction")
    expect(page.locator("#alerts")).to_contain_text("VolatilityAuction")
    expect(page.locator("#indicative")).to_have_text("Indicative 10095 · 10 would trade · 20 left to buy")
    expect(page.locator("#curves .curve")).to_have_count(2)

    page.click("#open-members")
    press(row(page, "members", "BETA/1"), "Kill")
    press(page, "Cancel")
    assert len(beta.orders()) == 1
    press(row(page, "members", "BETA/1"), "Kill")
    confirm(page, "kill BETA")
    told = news(beta)
    assert reports(told, "4", 37, 58) == [(bad_order, "Killed: BETA was killed by the supervisor")]
    assert any("Desk 1 (OPS)" in m.text for m in told if m.type == "B")
    assert beta.buy(1, FUTURE, 10000).text.startswith("Killed")
    assert news(alfa) == []
    expect(row(page, "members", "BETA/1")).to_contain_text("BETA killed")

    gama.buy(2, FUTURE, 10060)
    expect(page.locator("#indicative")).to_contain_text("Indicative 10060 · 2 would trade")
    press(page, "End auction")
    confirm(page, f"auction end {FUTURE}")
    told = news(gama)
    assert phases(told) == [f"{FUTURE} is in continuous trading"]
    assert reports(told, "F", 32, 31) == reports(news(alfa), "F", 32, 31) == [("2", "10060")]
    expect(page.locator("#trades tbody tr")).to_have_count(3)
    news(clearing)

    press(row(page, "trades", "10040"), "BETA/1")
    expect(page.locator("#inspect-text")).to_contain_text(f"Order {bad_order} of BETA/1")
    press(page, "Claim as an error")
    confirm(page, f"claim {bad_order}")
    claim = row(page, "claims", "BETA").locator("td").first.inner_text()
    press(page, "Set reference")
    page.get_by_label("Reference price", exact=True).fill("9830")
    confirm(page, f"claim-reference {claim} 9830")
    press(page, "Preview and uphold")
    expect(row(page, "preview", "10020")).to_contain_text("stands")
    expect(row(page, "preview", "10040")).to_contain_text(re.compile("9830.*10026.*repriced"))
    confirm(page, f"uphold {claim}")
    for member in (alfa, beta):
        assert reports(news(member), "G", 32, 31) == [("10", "10026")]
    assert reports(news(gama), "G", 31) == []
    assert [m[31] for m in news(clearing) if m.type == "AE"] == ["10040", "10026"]
    expect(row(page, "trades", "10026")).to_contain_text("W")
    expect(row(page, "trades", "10040")).to_have_count(0)

    page.click("#open-members")
    press(row(page, "members", "BETA/1"), "Reinstate")
    confirm(page, "reinstate BETA")
    assert beta.buy(1, FUTURE, 10000)[150] == "0"
    assert "Desk 1 (OPS) at the console: kill BETA: done" in venue.log


def test_the_other_panels_and_actions_and_that_text_stays_text(venue, log_on, page):
    alfa, beta = log_on("ALFA1"), log_on("BETA1")
    expect(page.locator("#chain")).to_contain_text("10000")
    press(page, "Connections")
    expect(row(page, "connections", "ALFA1")).to_contain_text("Online")
    alfa.send("R", quote_request("r1", "4"))
    press(page, "RFQs")
    expect(row(page, "rfqs", "ALFA/1")).to_contain_text("indicative")

    page.click("#open-approvals")
    for name, button, line in (("t1", "Approve", "approve {}"), ("t2", "Refuse", "refuse {} 'too far'")):
        deal = alfa.ask("AE", trade_report(name, "60@10002"))[818]
        beta.ask("AE", {571: name, 856: 2, 818: deal})
        press(row(page, "approvals", deal), button)
        if button == "Refuse":
            page.get_by_label("Reason").fill("too far")
        confirm(page, line.format(deal))
    told = news(beta)
    assert reports(told, "F", 32, 31) == [("60", "10002")]
    assert any("too far" in m.text for m in told)

    for button, line in (
        ("Fast Market on", "fast-market IBX on"),
        ("Halt", "halt FIBXF7"),
        ("Resume", "resume FIBXF7"),
    ):
        press(page, button)
        confirm(page, line)
    expect(page.locator("#phase")).to_have_text("Resumption auction")

    with pytest.raises(ClientError):
        log_on(MARKUP)
    expect(page.locator("#alerts")).to_contain_text(MARKUP)
    page.fill("#line", f"review open 1 1 {MARKUP}")
    page.press("#line", "Enter")
    confirm(page, f"review open 1 1 {MARKUP}")
    page.click("#open-claims")
    expect(page.locator("#pending")).to_contain_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)

    with frozen(venue.pid):
        expect(page.locator("#link")).to_contain_text("STALE")
    expect(page.locator("#link")).to_have_text("LIVE")
    press(page, "Log out")
    expect(page.locator("#login")).to_be_visible()
