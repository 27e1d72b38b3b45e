import os

import pytest
from playwright.sync_api import sync_playwright

from tests.support.dashboard import Server, browser_path


@pytest.fixture(scope="session")
def browser():
    if not browser_path():
        reason = "no Chromium on PATH: install it, or name a browser in OVENPLAN_BROWSER"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser_path())


@pytest.fixture
def server(browser, tmp_path):
    server = Server(tmp_path)
    yield server
    server.kill()
    assert "Traceback" not in server.log(), server.log()


@pytest.fixture
def page(browser, server):
    context, outside = browser.new_context(viewport={"width": 1366, "height": 768}), []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith(server.url), refuse)
    yield context.new_page()
    context.close()
    assert outside == []
