import os
import re
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import ANSWER, PICTURE, slider

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("key", "name", "arrow", "presses", "before", "after"),
    [
        ("smith", "Wind", "ArrowRight", 40, "Class B", r"Class D.* 8 m/s"),  # Table 1: P = 1.69, then 3.07
        ("turner", "Wind", "ArrowRight", 35, "Class A", r"Class C.* 12 kt"),
        ("bands", "σθ", "ArrowLeft", 10, "15.0° is class C", r"10\.0° is class D"),
        ("compare", "Wind", "ArrowRight", 45, "Turner B", "Turner D"),
        ("plume", "Insolation", "ArrowRight", 65, "Class D", "Class B"),  # Table 1: P = 1.93 at 5 m/s and H = 250
    ],
)
def test_a_slider_changes_the_picture_and_the_class(dashboard, key, name, arrow, presses, before, after):
    page = dashboard
    harness.open_tab(page, key)
    expect(page.locator(ANSWER)).to_contain_text(before)
    picture = page.locator(PICTURE).screenshot()
    slider(page, name).focus()
    for _ in range(presses):  # as fast as they can be sent: the page must end on the last
        page.keyboard.press(arrow)
    expect(page.locator(ANSWER)).to_contain_text(re.compile(after))
    assert page.locator(PICTURE).screenshot() != picture  # with the marker, which lies over it


def test_a_lecturer_can_work_from_the_keyboard_alone(visit):
    page = visit("page=smith")

    def tab_to(name):
        for _ in range(60):
            page.keyboard.press("Tab")
            if name in page.evaluate("(e = document.activeElement, e.ariaLabel ?? e.textContent.slice(0, 30))"):
                return
        pytest.fail(f"Tab never reaches {name}")

    tab_to("Wind")
    page.keyboard.press("End")
    expect(page.locator(ANSWER)).to_contain_text("Class D")
    tab_to("type a value")
    page.keyboard.press("Control+a")
    page.keyboard.type("8,5\n")
    expect(page.locator(ANSWER)).to_contain_text("of 8.5 m/s")
    tab_to("Keep for comparison")
    page.keyboard.press("Space")
    expect(page.locator(".sv-kept")).to_contain_text("Class D")
    tab_to("Task 1")  # which is lit already
    page.keyboard.press("Enter")
    expect(page.locator(ANSWER)).to_contain_text("Class B")
    tab_to("C")
    page.keyboard.press("Enter")
    expect(page.locator(".sv-feedback:visible")).to_contain_text("Now see for yourself")
    tab_to("Show me")
    page.keyboard.press("Enter")
    expect(page.locator(ANSWER)).to_contain_text("Class C")
    expect(page.locator(".sv-feedback:visible")).to_contain_text("Right.")


def test_a_reload_keeps_the_place_and_pictures_are_sharp_on_a_dense_screen(visit):
    page = visit("page=turner", scale=2)
    page.wait_for_function("i => i.naturalWidth >= 2 * i.clientWidth - 2", arg=page.locator(PICTURE).element_handle())
    assert page.locator(PICTURE).evaluate("i => i.naturalWidth") > 1800
    slider(page, "Time of day").press("Home")
    expect(page).to_have_url(re.compile("page=turner.*hour=0&"))
    page.reload()
    expect(page.locator(ANSWER)).to_contain_text("Class F")


def test_a_share_link_restores_the_page_and_a_figure_downloads(visit):
    page = visit("v=1&page=turner&hour=0&wind=oops&token=secret")
    expect(page.locator(".sv-notice:visible")).to_contain_text("Wind")
    page.locator("button:visible", has_text="Share link").click()
    expect(page.locator(".sv-link:visible input")).to_have_value(re.compile("hour=0"))
    link = page.locator(".sv-link:visible input").input_value()
    assert "secret" not in link
    again = visit(link.partition("?")[2])
    expect(again.locator(ANSWER)).to_contain_text("Class F")
    harness.unfold(again, "Downloads and code")
    again.evaluate("document.addEventListener('click', ({ target }) => (window.saved = target.download))")
    with again.expect_download() as download:
        again.locator("button:visible", has_text="SVG").click()
    assert download.value.suggested_filename == "stabviz-turner-tables.svg"
    assert again.evaluate("saved") == "stabviz-turner-tables.svg"  # which is how VS Code learns of a download
    assert "Time of day: 00:00" in download.value.path().read_text(encoding="utf-8")


def test_binders_configuration_serves_the_dashboard_even_on_an_old_ipad(browser, tmp_path):
    command = [sys.executable, "-m", "jupyter_server", "--allow-root", "--ip=127.0.0.1"]
    command += ["--ServerApp.base_url=/user/ada/", "--IdentityProvider.token=secret"]
    environment = os.environ | {
        "JUPYTER_CONFIG_PATH": str(ROOT / "binder"),
        "JUPYTER_PATH": str(ROOT / "stabviz" / "share"),
        "JUPYTER_RUNTIME_DIR": str(tmp_path),
    }
    with harness.serving_jupyter(command, cwd=ROOT, env=environment) as address:
        page = harness.open_page(
            browser, f"{address}user/ada/voila/render/notebooks/dashboard.ipynb?token=secret", script=harness.SAFARI_15
        )
        harness.wait_for_tab(page, "basics")
        expect(page.locator(ANSWER)).to_contain_text("Looping")
        page.goto(f"{address}user/ada/voila/render/notebooks/dashboard.ipynb?page=smith&wind=8")
        expect(page.locator(ANSWER)).to_contain_text("Class D")
        page.locator(".sv-header button", has_text="Station").click()
        page.get_by_label("Upload a station file").set_input_files(
            {"name": "photo.png", "mimeType": "image/png", "buffer": b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 50_000}
        )
        expect(page.locator(".sv-notice:visible")).to_contain_text("photo.png was not loaded")  # all 13 MB arrived
        page.goto(f"{address}user/ada/voila/render/notebooks/turner.ipynb")
        expect(page.locator(ANSWER).last).to_contain_text("Class A")
        harness.button(page, "Share link").click()
        link = f"{address}user/ada/voila/render/notebooks/dashboard.ipynb?v=1&page=turner&"
        expect(page.locator(".sv-link:visible input")).to_have_value(re.compile(re.escape(link)))
        assert page.outside == []
        harness.leave_alive(page)
