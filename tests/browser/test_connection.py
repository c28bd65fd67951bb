"""What a visitor sees when the network drops or the kernel ends."""

import json
import re
from contextlib import suppress

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import ANSWER, PICTURE, slider
from tests.browser.records import ONE_HOUR
from tests.browser.relay import Relay

BROKEN_ICONS = """() => [...document.querySelectorAll(".jupyter-widgets-disconnected")]
    .filter(widget => getComputedStyle(widget, "::before").display !== "none").length"""


def kernel_of(page):
    """Find the page's kernel among the processes of the servers that the tests have started."""
    name = json.loads(page.locator("#jupyter-config-data").text_content())["kernelId"]
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if name in str(process.cmdline()):
                return process
    pytest.fail("the page has no kernel")


def test_neither_a_dropped_network_nor_staying_on_the_page_loses_an_upload(visit, server):
    network = Relay(server, 0)
    page = visit("page=station", address=network.address)
    page.get_by_label("Upload a station file").set_input_files(ONE_HOUR)
    expect(page.locator(ANSWER)).to_contain_text("mine.csv")
    network.set_up(False)
    expect(page.get_by_role("alert")).to_contain_text("Reconnecting")
    assert "reload" not in page.get_by_role("alert").text_content().lower()
    network.set_up(True)
    expect(page.get_by_role("alert")).to_have_count(0)
    harness.unfold(page, "More controls")
    slider(page, "From hour").press("End")
    expect(page.locator(ANSWER)).to_contain_text(re.compile("mine.csv: no hours"))

    with page.expect_event("dialog") as question:
        page.evaluate("setTimeout(() => location.reload())")
    assert question.value.type == "beforeunload"
    question.value.dismiss()
    slider(page, "From hour").press("Home")
    expect(page.locator(ANSWER)).to_contain_text(re.compile("mine.csv.*100.0% neutral"))

    kernel = kernel_of(page)
    page.once("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.locator(".sv-notice:visible")).to_contain_text("upload it again")
    assert psutil.wait_procs([kernel], timeout=harness.PATIENCE)[1] == []  # leaving still frees it


@pytest.mark.parametrize("ending", ["culled", "crashed"])
def test_when_the_kernel_has_gone_the_picture_stays_and_one_button_restores_the_place(visit, ending):
    page = visit("page=turner")
    slider(page, "Time of day").press("Home")
    expect(page).to_have_url(re.compile("hour=0&"))
    if ending == "crashed":
        kernel_of(page).kill()
    else:
        page.evaluate("dispatchEvent(new Event('pagehide'))")  # which has the server end the kernel
    slider(page, "Wind").press("ArrowRight")
    expect(page.get_by_role("alert")).to_contain_text("session has ended")
    assert page.locator(PICTURE).evaluate("picture => picture.naturalWidth") > 500
    assert page.evaluate(BROKEN_ICONS) == 0
    with page.expect_navigation():
        page.get_by_role("button", name="Restore my place").click()
    expect(page.locator(f".sv-page-turner {ANSWER}")).to_contain_text("Class F")
    slider(page, "Time of day").press("PageUp")
    expect(page).not_to_have_url(re.compile("hour=0&"))
