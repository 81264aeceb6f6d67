"""Serving the app as a user does, and visiting it in Chromium."""

import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

PATIENCE = 120_000  # Milliseconds. The first answer may have to compile the engines.
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--no-first-run", "--disable-quic"),
]


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)


@contextmanager
def serving(*arguments):
    """The command's address. It must stop cleanly on Ctrl-C."""
    command = [sys.executable, "-m", "seal_des", "app", *map(str, arguments), "--port", "0"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            server.send_signal(signal.SIGINT)
            assert server.wait(60) == 0
        finally:
            server.kill()


@contextmanager
def visiting(browser, address):
    """A projector's window. Every visit must stay on the app's own host, and raise no error."""
    with browser.new_context(viewport={"width": 1280, "height": 720}) as window:
        page, asked, errors = window.new_page(), [], []
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: asked.append(request.url))
        page.on("websocket", lambda socket: asked.append(socket.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(address)
        yield page
        hosts = {urlsplit(url).netloc for url in asked if not url.startswith("data:")}
        assert (hosts, errors) == ({urlsplit(address).netloc}, [])


def answered(page):
    """The open view, once it shows the answer to its controls."""
    page.locator("[role=tabpanel]:not([hidden], .stale) .answer > *").first.wait_for()
    return page.locator("[role=tabpanel]:not([hidden])")


def open_view(page, name):
    page.locator(f"#{name}-tab").click()
    return answered(page)


def slide(view, control, words):
    slider = view.locator(f"[data-name={control}]")
    stops = [said for _, said in slider.evaluate("slider => JSON.parse(slider.dataset.stops)")]
    slider.fill(str(stops.index(words)))


def pages_printed(page):
    """How many sheets of each size a page takes."""
    sheet = re.compile(rb"/Type\s*/Page\b")
    return {paper: len(sheet.findall(page.pdf(format=paper))) for paper in ("Letter", "A4")}
