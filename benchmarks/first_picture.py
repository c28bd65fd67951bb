"""In Chromium: from asking for the page to its first picture. Run: python -m benchmarks.first_picture"""

import time
from statistics import median

from playwright.sync_api import Browser, Error, sync_playwright

from benchmarks.baselines import plain_voila
from tests.browser import harness

ROUNDS = 7
WATCH = """window.firstPicture = new Promise(done => {
    const look = () => [...document.images].some(image => image.naturalWidth > 300 && image.offsetParent)
        ? done(performance.now() / 1000) : setTimeout(look, 20);
    look();
})"""


def first_picture(browser: Browser, address: str) -> float:
    """Give the wait [s] by the browser's own clock, with an empty cache."""
    page = harness.open_page(browser, "about:blank")
    page.add_init_script(WATCH)
    time.sleep(7)  # lets the last kernel go, and a preheated one be replaced
    try:
        page.goto(address, timeout=30_000)
    except Error:
        if not address.endswith("one.ipynb"):
            raise
        page.close()  # nbclient now and then waits for ever on `interact`
        return first_picture(browser, address)
    wait = page.evaluate("firstPicture")
    harness.leave(page)
    return wait


if __name__ == "__main__":
    with sync_playwright() as playwright, plain_voila() as plain, harness.serving() as (app, _):
        chromium, addresses = harness.launch(playwright), (f"{plain}one.ipynb", f"{plain}dashboard.ipynb", app)
        rounds = [[first_picture(chromium, address) for address in addresses] for _ in range(ROUNDS)]
        for name, waits in zip(("one slider", "dashboard", "preheated"), zip(*rounds, strict=True), strict=True):
            ratio = median(waits) / median(one for one, _, _ in rounds)
            print(f"{name}: {median(waits):.2f} s ({min(waits):.2f} to {max(waits):.2f}), {ratio:.2f}×")
