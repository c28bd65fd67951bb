"""In Chromium: from asking for the page to the picture on its cover, and to its live picture.

Run: python -m benchmarks.first_picture [--before FOLDER], where FOLDER is another checkout to time as well.
"""

import argparse
import random
import time
from contextlib import ExitStack
from statistics import median

from playwright.sync_api import Browser, Error, sync_playwright

from benchmarks.baselines import plain_voila, preheated
from tests.browser import harness

ROUNDS = 7
WATCH = """const seen = (selector) => new Promise(done => {
    const isShown = (image) => image.naturalWidth > 300 && image.checkVisibility({ visibilityProperty: true });
    const look = () => [...document.querySelectorAll(selector)].some(isShown)
        ? done(performance.now() / 1000) : setTimeout(look, 20);
    look();
});
window.pictures = Promise.all([seen("img"), seen("#rendered_cells img")]);"""


def first_picture(browser: Browser, address: str) -> list[float]:
    """Give the waits [s] for any picture and for the live one, by the browser's own clock, with an empty cache."""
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
    waits = page.evaluate("pictures")
    harness.leave(page)
    return waits


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--before")
    before = parser.parse_args().before
    with sync_playwright() as playwright, ExitStack() as servers:
        plain = servers.enter_context(plain_voila())
        addresses = {"one slider": f"{plain}one.ipynb", "dashboard": f"{plain}dashboard.ipynb"}
        addresses["preheated"] = servers.enter_context(preheated())
        if before:
            addresses["dashboard, before"] = f"{servers.enter_context(plain_voila(before))}dashboard.ipynb"
            addresses["preheated, before"] = servers.enter_context(preheated(before))
        chromium, waits = harness.launch(playwright), {name: [] for name in addresses}
        for turn in range(ROUNDS):
            for name in random.Random(turn).sample(list(addresses), len(addresses)):
                waits[name].append(first_picture(chromium, addresses[name]))
        one_slider = median(live for _, live in waits["one slider"])
        for name, own in sorted(waits.items()):
            for kind, times in zip(("opening", "live"), zip(*own, strict=True), strict=True):
                spread = f"{min(times):.2f} to {max(times):.2f}"
                print(f"{name}, {kind} picture: {median(times):.2f} s ({spread}), {median(times) / one_slider:.2f}×")
