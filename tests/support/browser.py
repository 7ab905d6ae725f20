"""Servers and a Chromium for the tests and benchmarks. All of it stays on the loopback address."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import sync_playwright

NO_CHROMIUM = "Chromium was not found: put it on PATH, or give its path in MACROLAB_CHROMIUM"
PATIENCE = 120  # seconds, generous because the machine may be busy

_ACTIVITIES_READY = """() => {
  if (document.querySelector("#ml-connection:not([hidden])")) return true;
  if (document.getElementById("ml-starting")) return false;
  const roots = [...document.querySelectorAll(".ml-activity, .ml-exercise")];
  return roots.every((root) => root.hasAttribute("data-ready") && root.getAttribute("aria-busy") !== "true");
}"""


def find_chromium():
    names = [os.environ["MACROLAB_CHROMIUM"]] if os.environ.get("MACROLAB_CHROMIUM") else []
    return next(filter(None, map(shutil.which, names or ["chromium", "chromium-browser", "google-chrome"])), None)


@contextmanager
def chromium():
    """A headless playwright `Browser`."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-gpu", "--disable-quic"])
        try:
            yield browser
        finally:
            browser.close()


def wait_until(condition, what, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds} s for {what}.")
        time.sleep(0.05)
    return result


@dataclass
class Server:
    process: subprocess.Popen
    log_file: Path
    url: str = ""

    def log(self):
        return self.log_file.read_text(encoding="utf-8", errors="replace")

    def kernels(self):
        """The processes that run lessons. A kernel listens for its messages in threads; what launches it has none."""
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            try:
                if child.num_threads() > 1 and "ipykernel" in " ".join(child.cmdline()):
                    found.append(child)
            except psutil.NoSuchProcess:
                continue
        return found


@contextmanager
def running(command, address, **options):
    """Run a server until the block ends. Its `url` is the first match of the pattern `address` in what it prints."""
    with tempfile.TemporaryDirectory() as scratch:
        log_file = Path(scratch, "server.log")
        with log_file.open("wb") as log:
            process = subprocess.Popen(
                [str(part) for part in command], stdout=log, stderr=log, **{"cwd": scratch, **options}
            )
        server = Server(process, log_file)
        try:
            wait_until(lambda: re.search(address, server.log()) or process.poll() is not None, "the server to start")
            assert process.poll() is None, server.log()
            server.url = re.search(address, server.log())[0]
            yield server
        finally:
            process.terminate()
            try:
                process.wait(60)
            except subprocess.TimeoutExpired:
                process.kill()
                raise


def serving(*arguments, python=sys.executable, **options):
    """`macrolab serve` on a free port, as in `with serving(folder, "--no-preheat") as server`."""
    command = [python, "-m", "macrolab.app", "serve", *arguments, "--port", "0", "--no-browser"]
    return running(command, r"http://127\.0\.0\.1:\d+/", **options)


@contextmanager
def watched_page(browser, **options):
    """A page in a fresh profile. A script error or a request for another machine (which is stopped) fails it."""
    context = browser.new_context(**{"viewport": {"width": 1366, "height": 850}, **options})
    context.set_default_timeout(PATIENCE * 1000)
    faults = []

    def refuse(route):
        faults.append(f"a request left the server: {route.request.url}")
        route.abort()

    context.route(re.compile(r"^https?://(?!127\.0\.0\.1[:/])"), refuse)
    context.on("weberror", lambda error: faults.append(f"page error: {error.error.stack or error.error}"))
    context.on("page", lambda page: page.on("websocket", lambda socket: _check_host(socket.url, faults)))
    try:
        yield context.new_page()
    finally:
        # Leaving as a reader does gives the kernels back at once.
        context.unroute_all()
        for page in context.pages:
            page.goto("about:blank")
            page.wait_for_timeout(100)
        context.close()
    assert not faults, "\n".join(faults)


def _check_host(url, faults):
    if urlsplit(url).hostname != "127.0.0.1":
        faults.append(f"a websocket left the server: {url}")


def open_lesson(page, url):
    """Go to a lesson, and wait until its activities and exercises are drawn and its LaTeX is typeset."""
    response = page.goto(url)
    assert response.ok, f"{url} answered {response.status}"
    wait_for_lesson(page)
    return page


def wait_for_lesson(page):
    page.wait_for_function(_ACTIVITIES_READY)
    failures = page.locator(".ml-failure, #ml-connection:not([hidden])").all_inner_texts()
    assert not failures, failures
    if page.locator("#ml-connection").count():
        page.wait_for_selector("html[data-ml-typeset]", state="attached")
    page.wait_for_function(_ACTIVITIES_READY)
