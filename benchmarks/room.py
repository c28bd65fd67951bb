"""Thirty visitors open the dashboard on loopback and move a slider.

Run: python -m benchmarks.room [KERNELS], where KERNELS (default 30) are started before they arrive.
"""

import io
import sys
import time
from statistics import median

import psutil
from PIL import Image, ImageChops
from playwright.sync_api import expect, sync_playwright

from benchmarks.first_picture import WATCH
from stabviz.pages.smith import SmithPage
from tests.browser import harness

VISITORS = 30
READ_PICTURE = "async i => [...new Uint8Array(await (await fetch(i.src)).arrayBuffer())]"


def same(shown: bytes, reference: SmithPage, wind: float) -> bool:
    """Compare a visitor's picture with one drawn here for the same wind."""
    picture = Image.open(io.BytesIO(shown)).convert("RGB")
    reference.browser.pixels = picture.width
    reference.apply({"wind": wind})
    return not ImageChops.difference(picture, Image.open(io.BytesIO(reference.picture.value)).convert("RGB")).getbbox()


if __name__ == "__main__":
    command = [*harness.STABVIZ, f"--students={sys.argv[1] if sys.argv[1:] else VISITORS}"]
    with sync_playwright() as playwright, harness.serving(command) as (address, server):
        chromium, start = harness.launch(playwright), time.perf_counter()
        while psutil.cpu_percent(2) > 30 and time.perf_counter() < start + 300:
            pass
        print(f"ready after {time.perf_counter() - start:.0f} s", flush=True)
        pages = [harness.open_page(chromium, "about:blank") for _ in range(VISITORS)]
        at = time.time() + 5
        for page in pages:
            page.emulate_media(reduced_motion="reduce")  # thirty spinners would take the server's cores
            page.add_init_script(WATCH)
            page.evaluate("([to, at]) => setTimeout(() => { location = to; }, at - Date.now())", [address, at * 1000])
        served, waits = [], []
        for page in pages:
            harness.slider(page, "Wind").wait_for(timeout=300_000)
            waits.append(page.evaluate("async () => performance.timeOrigin / 1000 + await firstPicture") - at)
            served.append(page.evaluate("performance.getEntriesByType('navigation')[0].responseEnd / 1000"))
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
        for name, times in (("the server's answer", served), ("the picture", waits)):
            print(f"wait for {name}, all arriving at once: median {median(times):.1f} s, worst {max(times):.1f} s")
        raise SystemExit(right != VISITORS)
