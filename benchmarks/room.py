"""Thirty visitors open the dashboard on loopback and move a slider. Run: python -m benchmarks.room"""

import io
import time
from statistics import median

import psutil
from PIL import Image, ImageChops
from playwright.sync_api import expect, sync_playwright

from stabviz.pages.smith import SmithPage
from tests.browser import harness

VISITORS, AT_ONCE = 30, 5
"""The browsers share the server's cores, so visitors arrive in groups."""
READ_PICTURE = "async i => [...new Uint8Array(await (await fetch(i.src)).arrayBuffer())]"


def same(shown: bytes, reference: SmithPage, wind: float) -> bool:
    """Compare a visitor's picture with one drawn here for the same wind."""
    picture = Image.open(io.BytesIO(shown)).convert("RGB")
    reference.browser.pixels = picture.width
    reference.apply({"wind": wind})
    return not ImageChops.difference(picture, Image.open(io.BytesIO(reference.picture.value)).convert("RGB")).getbbox()


if __name__ == "__main__":
    with sync_playwright() as playwright, harness.serving() as (address, server):
        chromium, pages, waits = harness.launch(playwright), [], []
        while len(pages) < VISITORS:
            start = time.perf_counter()
            group = [harness.open_page(chromium, "about:blank") for _ in range(AT_ONCE)]
            for page in group:
                page.evaluate("address => { location = address; }", address)
            for page in group:
                harness.slider(page, "Wind").wait_for()
                waits.append(time.perf_counter() - start)
            pages += group
        winds = [round(4.1 + i / 10, 1) for i in range(VISITORS)]
        for step in range(VISITORS):  # visitor i takes i + 1 steps, interleaved with everyone else's
            for page in pages[step:]:
                harness.slider(page, "Wind").press("ArrowRight")
        reference, right = SmithPage(), 0
        for page, wind in zip(pages, winds, strict=True):
            expect(page.locator(harness.ANSWER)).to_contain_text(f"of {wind:g} m/s", timeout=60_000)
            right += same(bytes(page.locator(harness.PICTURE).evaluate(READ_PICTURE)), reference, wind)
        kernels = [kernel.memory_full_info().uss / 1e6 for kernel in psutil.Process(server.pid).children()]
        print(f"{right} of {VISITORS} right pictures; {median(kernels):.0f} MB of private memory a visitor")
        print(f"wait for the page, {AT_ONCE} arriving at once: median {median(waits):.1f} s, worst {max(waits):.1f} s")
        raise SystemExit(right != VISITORS)
