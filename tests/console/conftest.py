import os
import shutil
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.console.visitor import Visitor
from venue.client import Client
from venue.testing.process import TIMEOUT_S, VenueProcess


@pytest.fixture
def venue(tmp_path):
    with VenueProcess(tmp_path, console=True) as process:
        yield process


@pytest.fixture
def log_on(venue):
    with ExitStack() as clients:
        yield lambda comp_id: clients.enter_context(Client(comp_id, "demo", port=venue.port, timeout_s=TIMEOUT_S))


@pytest.fixture
def operator(venue):
    visitor = Visitor(venue)
    assert visitor.log_in().status == 200
    return visitor


@pytest.fixture
def page(venue):
    """Logged in. A script error, a breach of the page's policy or a request to another site fails the test."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("there is no chromium on the PATH")
    expect.set_options(timeout=TIMEOUT_S * 1000)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        page, faults = browser.new_page(viewport={"width": 1366, "height": 768}), []
        page.set_default_timeout(TIMEOUT_S * 1000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith(venue.console_url) or faults.append(request.url))
        page.goto(venue.console_url)
        for name, value in {"comp_id": "OPS", "password": "demo", "operator": "Desk 1"}.items():
            page.fill(f"[name={name}]", value)
        page.get_by_role("button", name="Log in").click()
        expect(page.locator("#symbol")).to_contain_text("FIBX")
        yield page
        assert faults == []
