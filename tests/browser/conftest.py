"""A real server and a real Chromium. The browser must be on PATH."""

import os
import shutil
import socket
import subprocess
import sys
import time
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
PATIENCE = 60

expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="session")
def browser():
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        pytest.fail(
            "The browser tests need Chromium or Chrome on PATH. Install one, or leave them out: "
            'make test ARGS="--ignore tests/browser"'
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def server(tmp_path, request):
    """The address of a server that nobody has visited yet, started outside the checkout."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    log = tmp_path / "server.log"
    command = [sys.executable, "-m", "shipwhen", "--no-browser", "--port", str(port)]
    environment = dict(os.environ)
    if request.node.get_closest_marker("keeps_projects"):
        # In the data folder, as for a user: a store that is named is open to a proxy's visitors.
        del environment["SHIPWHEN_STORE"]
        for name in ("XDG_DATA_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
            environment[name] = str(tmp_path / "data")
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=tmp_path, env=environment, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not listening(port):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.kill()
        process.wait()
    assert "Traceback" not in log.read_text(), log.read_text()


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Visitor:
    """One person's browser, with nothing shared with any other."""

    def __init__(self, browser, address, **settings):
        self.address = address
        self.strays = []
        self.context = browser.new_context(viewport={"width": 1366, "height": 900}, **settings)
        self.context.route(lambda url: urlsplit(url).hostname != "127.0.0.1", self._stray)
        self.page = self.context.new_page()
        self.page.set_default_timeout(PATIENCE * 1000)
        self.answer = self.page.locator('[class*="st-key-answer-"] h3').first
        self.sidebar = self.page.get_by_test_id("stSidebarUserContent")

    def _stray(self, route):
        self.strays.append(route.request.url)
        route.abort()

    def settle(self):
        expect(self.page.locator("h1")).to_be_visible()
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-script-state", "notRunning")
        expect(self.page.locator('[data-stale="true"]')).to_have_count(0)
        expect(self.page.get_by_test_id("stException")).to_have_count(0)

    def open(self, path=""):
        self.page.goto(f"{self.address}/{path}")
        self.settle()

    def go(self, title):
        before = self.page.locator("h1").inner_text()
        self.page.get_by_test_id("stSidebarNavLink").filter(has_text=title).click()
        expect(self.page.locator("h1")).not_to_have_text(before)
        self.settle()

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()
        self.settle()

    def upload(self, path):
        self.page.locator("input[type=file]").first.set_input_files(path)

    def download(self, label):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=label).last.click()
        return started.value.path()


@pytest.fixture
def visit(browser, server):
    visitors = []

    def new_visitor(path="", **settings):
        visitors.append(Visitor(browser, server, **settings))
        visitors[-1].open(path)
        return visitors[-1]

    yield new_visitor
    for visitor in visitors:
        visitor.context.close()
    assert not [url for visitor in visitors for url in visitor.strays]
