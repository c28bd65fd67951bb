"""In Chromium: key press to new picture, and time to the first picture.

Run: python -m benchmarks.browser [PAGE ...]
"""

import sys
import time
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.baselines import plain_voila
from stabviz.pages.dashboard import PAGES, page_class
from tests.browser import harness

SLIDERS = {"smith": ("latitude",), "turner": ("wind",), "bands": ("z0",)}
"""The sliders to time. Other pages have their first one timed."""
WATCH = """() => {
    const shown = () => [...document.images].filter(image => image.offsetParent).at(-1);
    addEventListener("keydown", () => {
        const start = performance.now(), old = shown().src;
        window.wait = new Promise(done => {
            const watcher = new MutationObserver(async () => {
                const image = shown();
                if (!image || image.src === old) return;
                watcher.disconnect();
                await image.decode();
                done(performance.now() - start);
            });
            watcher.observe(document.body, {subtree: true, childList: true, attributeFilter: ["src"]});
            setTimeout(() => done(watcher.disconnect()), 1000);  // this step left the picture as it was
        });
    }, true);
}"""


def key_to_picture(browser: Browser, address: str, label: str | None = None, keys: int = 12) -> float:
    """Give the median wait [ms] over single steps of a slider."""
    page = harness.open_page(browser, address)
    handle = harness.slider(page, label) if label else page.locator(".noUi-handle")
    page.wait_for_timeout(3000)
    handle.focus()
    page.evaluate(WATCH)
    waits = []
    for i in range(keys):
        page.keyboard.press("ArrowRight" if i < keys / 2 else "ArrowLeft")
        waits.append(page.evaluate("window.wait"))
        page.wait_for_timeout(120)
    harness.leave(page)
    return median([wait for wait in waits if wait] or [float("nan")])


def first_picture(browser: Browser, address: str) -> float:
    """Give the median wait [s] for the first picture, with an empty browser cache."""
    waits = []
    for _ in range(3):
        time.sleep(5)  # lets a preheated kernel be replaced
        start = time.perf_counter()
        page = harness.open_page(browser, address)
        page.wait_for_function("[...document.images].some(i => i.naturalWidth > 300 && i.offsetParent)")
        waits.append(time.perf_counter() - start)
        harness.leave(page)
    return median(waits)


if __name__ == "__main__":
    with sync_playwright() as playwright, plain_voila() as plain, harness.serving() as (app, _):
        chromium = harness.launch(playwright)
        if not sys.argv[1:]:
            one, cold, warm = (
                first_picture(chromium, a) for a in (f"{plain}one.ipynb", f"{plain}dashboard.ipynb", app)
            )
            print(f"first picture: one slider {one:.2f} s; dashboard {cold / one:.2f}×; preheated {warm / one:.2f}×")
        floor = key_to_picture(chromium, f"{plain}floor.ipynb")
        print(f"floor {floor:.0f} ms", flush=True)
        for key in sys.argv[1:] or PAGES:
            controls = {c.key: c for c in page_class(key)().controls if hasattr(c, "step") or hasattr(c, "steps")}
            for name in SLIDERS.get(key, list(controls)[:1]):
                ours = key_to_picture(chromium, f"{app}?page={key}", controls[name].label)
                theirs = key_to_picture(chromium, f"{plain}interact.ipynb?page={key}&control={name}")
                ratios = f"{theirs / ours:.1f}× faster, {ours / floor:.1f}× the floor"
                print(f"{key} {name}: {ours:.0f} ms, interact {theirs:.0f} ms: {ratios}", flush=True)
