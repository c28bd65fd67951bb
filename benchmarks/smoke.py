"""The smoke's frame rate, and the cost of a change of weather against Plume's. Run: python -m benchmarks.smoke"""

import psutil
from playwright.sync_api import sync_playwright

from benchmarks.sliders import key_to_picture, ready
from tests.browser import harness
from tests.browser.relay import Relay

FRAMES = """async (seconds) => {
    let screen = 0, smoke = 0, running = true;
    const pen = document.querySelector("canvas.sv-smoke").getContext("2d"), clear = pen.clearRect.bind(pen);
    pen.clearRect = (...box) => { smoke++; clear(...box); };
    const count = () => { screen++; if (running) requestAnimationFrame(count); };
    requestAnimationFrame(count);
    await new Promise(done => setTimeout(done, 1000 * seconds));
    running = false;
    return [smoke / seconds, screen / seconds];
}"""


def kernel_seconds(server: int) -> float:
    """Add up the processor time of a server's kernels."""
    return sum(sum(kernel.cpu_times()[:2]) for kernel in psutil.Process(server).children())


if __name__ == "__main__":
    with sync_playwright() as playwright, harness.serving() as (app, server):
        chromium, link, keys = harness.launch(playwright), Relay(app, 0), 20
        smoke = ready(chromium, f"{link.address}?page=basics&view=smoke", ".sv-page-basics", "Wind")
        smoke.wait_for_timeout(12_000)  # lets the spare kernel finish starting
        sent, used = link.received, kernel_seconds(server.pid)
        drawn, _ = smoke.evaluate(FRAMES, 5)
        sent, used = link.received - sent, kernel_seconds(server.pid) - used
        smoke.get_by_role("button", name="Pause").click()
        _, screen = smoke.evaluate(FRAMES, 5)
        print(
            f"{drawn:.0f} frames a second, of the screen's {screen:.0f}; kernel {used / 5:.1%} busy, {sent} bytes sent"
        )

        harness.slider(smoke, "Wind").focus()
        plume = ready(chromium, f"{link.address}?page=plume", ".sv-page-plume", "Wind")
        change, step = key_to_picture([smoke, plume], keys)
        sent = link.received
        key_to_picture([smoke], keys)
        size = (link.received - sent) / keys / 1e3
        print(f"a change of weather: {size:.0f} kB, {change:.0f} ms, {change / step:.1f}× a step on Plume")
        chromium.close()
