import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import CHROMIUM_FLAGS, PATIENCE_MS, find_chromium, serving


@pytest.fixture(scope="session")
def browser():
    if not (chromium := find_chromium()):
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("NO BROWSER, so the browser tests did not run: install Chromium or set MOFL_CHROMIUM.")
    expect.set_options(timeout=PATIENCE_MS / 3)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture(scope="session")
def server(browser):
    """The address of one server for all tests."""
    with serving() as (address, _):
        yield address


@pytest.fixture
def page(browser):
    """A new visitor, who must meet no crash and ask no other host for anything."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    requests = []
    context.on("request", lambda request: requests.append(request.url))
    visitor = context.new_page()
    yield visitor
    crashes = [] if visitor.is_closed() else visitor.get_by_test_id("stException").all_inner_texts()
    context.close()
    assert not crashes
    assert [each for each in requests if each.startswith("http") and not each.startswith("http://localhost")] == []
