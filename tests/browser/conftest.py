"""Chromium on a real site with the example project. Tests share the site: make your own records."""

import os
import shutil

import pytest

from tests.site import Site

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="session")
def chromium():
    names = (os.environ.get("RISKREG_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    reason = "no Chromium on PATH; install it or set RISKREG_CHROMIUM"
    return pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)


@pytest.fixture(scope="session")
def site(chromium, tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site")) as running:
        running.serve("--demo")
        yield running


# Not for the whole session: while Playwright's event loop is open, Django refuses database calls.
@pytest.fixture(scope="module")
def browser(chromium):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def log_in(browser, site):
    """log_in(name, password) gives a page in a browser of its own. Script faults fail the test."""
    contexts, faults = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(name="admin", password=None):
        context = browser.new_context(
            base_url=site.url,
            viewport={"width": 1366, "height": 768},
            permissions=["clipboard-read", "clipboard-write"],
        )
        context.set_default_timeout(60_000)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", note)
        page.goto("/login/")
        page.get_by_label("Username").fill(name)
        page.get_by_label("Password").fill(password or site.admin_password)
        page.get_by_role("button", name="Log in").click()
        page.wait_for_url("/")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page(log_in):
    return log_in()
