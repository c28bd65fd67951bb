"""Starting the dashboard and Chromium, for the browser tests and the benchmarks."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect

from stabviz.pages.dashboard import PAGES

PATIENCE = 240
"""The seconds after which a wait for a condition is given up. Only a test that is failing ever waits so long."""
PICTURE = "img.sv-picture:visible"
ANSWER = ".sv-answer:visible"
STABVIZ = [sys.executable, "-c", "import sys; from stabviz.cli import main; sys.exit(main())", "--no-browser"]
JUPYTERLAB = [sys.executable, "-m", "jupyterlab", "notebooks", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
JUPYTERLAB += ["--IdentityProvider.token=secret", "--LabApp.expose_app_in_browser=True", "--LabApp.news_url=None"]
JUPYTERLAB += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate", "--LabApp.extension_manager=readonly"]
# Scripts that take from Chromium what Safari 16.0 and 15.4 lack, by MDN's tables.
SAFARI_16 = """delete AbortSignal.any; delete Promise.withResolvers; delete Object.groupBy; delete Map.groupBy;
    delete window.DecompressionStream; delete window.OffscreenCanvas; delete window.requestIdleCallback;
    delete URL.canParse; delete URL.parse; delete Array.fromAsync; delete Uint8Array.prototype.toBase64;
    delete Element.prototype.checkVisibility; delete Element.prototype.requestFullscreen;"""
SAFARI_15 = (
    SAFARI_16
    + """delete AbortSignal.timeout;
    for (const name of ["toSorted", "toReversed", "toSpliced", "with"]) delete Array.prototype[name];"""
)
# The kernel takes messages in order, and says that it is idle after all that each has made it send.
KERNEL_CATCHES_UP = """patience => new Promise((done) => {
    const kernel = jupyterapp.widgetManager.kernel;
    const hear = (_, { parent_header, content }) => {
        if (parent_header.msg_type !== "comm_info_request" || content.execution_state !== "idle") return;
        kernel.iopubMessage.disconnect(hear);
        done(true);
    };
    kernel.iopubMessage.connect(hear);
    kernel.requestCommInfo({ target_name: "none" });
    setTimeout(done, 1000 * patience, false);
})"""
# Only stabviz's template frees the kernel with the tab.
KERNEL_ADDRESS = """() => {
    const kernel = window.jupyterapp?.widgetManager?.kernel;
    return kernel && document.querySelector(".sv-app") && `${kernel.serverSettings.baseUrl}api/kernels/${kernel.id}`;
}"""
FRAMES = "async count => { while (count--) await new Promise(requestAnimationFrame); }"
NOTE_SENTENCES = """() => {
    window.sentences = [];
    const note = () => {
        const shown = [...document.querySelectorAll(".sv-answer")]
            .find((each) => each.offsetParent && getComputedStyle(each).visibility === "visible");
        const text = shown?.textContent.trim();
        if (text && text !== sentences.at(-1)?.text) sentences.push({ text, time: performance.now() });
    };
    new MutationObserver(note).observe(document, { childList: true, subtree: true, attributes: true });
    note();
}"""


def wait_until(condition, what):
    """Give the first true value of `condition`."""
    end = time.monotonic() + PATIENCE
    while not (found := condition()):
        if time.monotonic() > end:
            raise TimeoutError(f"waited {PATIENCE} s for {what}")
        time.sleep(0.05)
    return found


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(command=STABVIZ, **options):
    """Run a server on a free loopback port, and yield (address, process)."""
    port = free_port()
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
    process = subprocess.Popen([*command, f"--port={port}"], **options)
    try:
        wait_until(lambda: process.poll() is not None or listens(port), "the server to listen")
        assert process.poll() is None, "the server stopped"
        yield f"http://127.0.0.1:{port}/", process
    finally:
        process.terminate()
        try:
            process.wait(PATIENCE)
        finally:
            process.kill()


@contextmanager
def serving_jupyter(command=JUPYTERLAB, **options):
    """Run a Jupyter server, yield its address, and afterwards kill it and its kernels.

    It is not asked to stop. If it is reading a file at that moment, it waits for ever for the thread that read it.
    """
    with serving(command, **options) as (address, process):
        server = psutil.Process(process.pid)
        try:
            yield address
        finally:
            for member in [server, *server.children(recursive=True)]:
                with suppress(psutil.NoSuchProcess):
                    member.kill()


def launch(playwright):
    """Start the Chromium named by STABVIZ_CHROMIUM, or the one on PATH, or Playwright's own, cut off from outside."""
    path = os.environ.get("STABVIZ_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    offline = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    return playwright.chromium.launch(executable_path=path, args=quiet + offline)


def open_page(browser, address, viewport=(1366, 768), scale=1, script="", **options):
    """Open a page, with `script` run first. `page.outside` lists attempts at outside requests, `page.errors` errors."""
    page = browser.new_page(
        viewport={"width": viewport[0], "height": viewport[1]}, device_scale_factor=scale, **options
    )
    page.outside, page.errors = [], []
    page.set_default_timeout(1000 * PATIENCE)

    def record(request):
        if request.url.startswith("http") and urlsplit(request.url).hostname != "127.0.0.1":
            page.outside.append(request.url)

    page.on("request", record)
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    if script:
        page.add_init_script(script)
    page.goto(address)
    return page


def leave(page):
    """Close a page as a user does, which frees its kernel."""
    if page.is_closed():
        return
    kernel = page.evaluate(KERNEL_ADDRESS)
    page.goto("about:blank")
    if kernel:
        wait_until(lambda: not page.request.get(kernel).ok, "the server to free the kernel")
    page.close()


def catch_up(page):
    """Wait until the kernel has acted on all that the page has sent, and the page has shown the result."""
    assert page.evaluate(KERNEL_CATCHES_UP, PATIENCE), "the page's kernel no longer answers"
    page.evaluate(FRAMES, 2)


def let_timers_run(page, milliseconds):
    """Give something that should not happen its chance. Timers fire in order, so a busy machine changes nothing."""
    page.evaluate("delay => new Promise((done) => setTimeout(done, delay))", milliseconds)
    catch_up(page)


def note_sentences(page):
    """From now on, list each sentence that is shown, since one may pass before a test has looked."""
    page.evaluate(NOTE_SENTENCES)


def sentences_until(page, pattern):
    """Wait for a sentence that matches, and give all so far, each with its `text` and `time`."""
    page.wait_for_function("pattern => sentences.some(({ text }) => RegExp(pattern).test(text))", arg=pattern)
    return page.evaluate("sentences")


def leave_alive(page):
    """Leave, and fail if the kernel had gone: a dead page keeps its last words, which a test may have read."""
    try:
        if not page.is_closed():
            catch_up(page)
    finally:
        leave(page)


def wait_for_tab(page, key):
    page.locator(f".sv-page-{key} {PICTURE}[alt]").wait_for()  # the page's script gives it the alt


def open_tab(page, key):
    """Choose one of the dashboard's pages from the keyboard, and wait until it is drawn."""
    # Under the cover a button cannot take the focus, and `press` would not wait for that.
    page.locator(".sv-header button:visible", has_text=PAGES[key]).press("Enter")
    wait_for_tab(page, key)


def button(page, name):
    """Find a button that is in sight by its whole text."""
    return page.locator("button:visible").filter(has_text=re.compile(rf"^\s*{re.escape(name)}\s*$"))


def unfold(page, name):
    """Open a fold such as "More controls", unless it is open."""
    if button(page, name).get_attribute("aria-expanded") != "true":
        button(page, name).press("Enter")
    expect(button(page, name)).to_have_attribute("aria-expanded", "true")


def open_view(page, view):
    """Choose a view from the keyboard, and wait until it is drawn."""
    if not view.front:
        unfold(page, "More views")
    button(page.locator(".sv-views"), view.tab).press("Enter")
    if view.family:
        page.get_by_label(view.family.chooser, exact=True).select_option(label=view.label)
    page.locator(f'{PICTURE}[alt^="{view.description}"]').wait_for()


def slider(page, name):
    return page.locator(f'[role=slider][aria-label^="{name}"]:visible')
