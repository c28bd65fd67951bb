"""In Chromium: from key press to new picture. Run: python -m benchmarks.sliders [PAGE ...]"""

import sys
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.baselines import plain_voila
from stabviz.pages.dashboard import PAGES, page_class
from tests.browser import harness

SLIDERS = {
    "smith": (("diagram", "latitude"), ("diagram", "z0"), ("diagram", "wind"), ("tables", "z0")),
    "turner": (("tables", "wind"), ("day", "hour"), ("year", "latitude")),
    "bands": (("bands", "sigma_theta"), ("bands", "z0"), ("mast", "t2")),
    "station": (("overall", "first_month"), ("hour", "first_hour"), ("rose", "first_month")),
    "compare": (("mast", "wind"), ("map", "cloud"), ("day", "wind")),
    "plume": (("side", "wind"), ("side", "insolation"), ("gaussian", "source"), ("sigmas", "wind")),
}
"""Each page's main (view, slider) pairs."""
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


def key_to_picture(browser: Browser, address: str, within: str = "body", label: str = "", keys: int = 12) -> float:
    """Give the median wait [ms] over single steps of a slider."""
    page = harness.open_page(browser, address)
    handle = harness.slider(page.locator(within), label) if label else page.locator(".noUi-handle")
    handle.wait_for()
    page.wait_for_timeout(6000)  # lets a preheated kernel be replaced
    handle.focus()
    page.evaluate(WATCH)
    waits = []
    for i in range(keys):
        page.keyboard.press("ArrowRight" if i < keys / 2 else "ArrowLeft")
        waits.append(page.evaluate("window.wait"))
        page.wait_for_timeout(120)
    harness.leave(page)
    return median([wait for wait in waits if wait] or [float("nan")])


if __name__ == "__main__":
    with sync_playwright() as playwright, plain_voila() as plain, harness.serving() as (app, _):
        chromium = harness.launch(playwright)
        floor = key_to_picture(chromium, f"{plain}floor.ipynb")
        print(f"floor {floor:.0f} ms", flush=True)
        for key in sys.argv[1:] or PAGES:
            controls = page_class(key)().specs
            for view, name in SLIDERS[key]:
                query = f"page={key}&view={view}"
                ours = key_to_picture(chromium, f"{app}?{query}", f".sv-page-{key}", controls[name].label)
                theirs = key_to_picture(chromium, f"{plain}interact.ipynb?{query}&control={name}")
                ratios = f"{theirs / ours:.1f}× faster, {ours / floor:.1f}× the floor"
                print(f"{key} {view} {name}: {ours:.0f} ms, interact {theirs:.0f} ms: {ratios}", flush=True)
