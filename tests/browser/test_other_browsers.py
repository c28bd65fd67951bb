"""One short tour in Firefox, and in WebKit, which is Safari's engine."""

import os
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.browser import records
from tests.browser.others import Firefox, WebKit

ANSWER, PICTURE, LINK = ".sv-answer", "img.sv-picture", ".sv-link input"
SMOKE = "document.querySelector('canvas.sv-smoke').toDataURL()"


@pytest.fixture(params=[Firefox, WebKit])
def window(request, server, tmp_path):
    if request.param.lacks:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"no {request.param.lacks}")
    with request.param(tmp_path) as window:
        window.resize(1366, 860)
        window.open(server)
        yield window
        window.go("about:blank")  # which frees the kernel


def wait_for_a_sharp_picture(window):
    window.wait("Math.abs(arguments[0].naturalWidth - arguments[0].clientWidth) < 3", window.find(f"{PICTURE}[alt]"))


def drag_the_sun_down(window):
    window.read(ANSWER, "Looping")
    picture, (x, y) = window.box(PICTURE), window.middle(".sv-marker")
    window.drag((x, y), (x + 20, y + 20), (picture["right"] - 5, picture["bottom"] - 5))
    window.read(ANSWER, "Fanning")
    window.point((picture["x"] + 0.4 * picture["width"], picture["y"] + 0.5 * picture["height"]))
    window.read(".sv-readout", " m")


def watch_the_smoke(window):
    window.find("canvas.sv-smoke")
    for _ in range(2):  # once might be a blank canvas being cleared
        window.wait(f"{SMOKE} !== arguments[0]", window.run(f"return {SMOKE}"))


def present(window):
    before = window.box(PICTURE)
    height = window.run("return innerHeight")
    window.click("button", "Present")
    window.wait("!document.querySelector('.sv-header').offsetParent")
    assert window.box(".sv-controls")["top"] >= window.box(PICTURE)["bottom"] - 1
    window.wait("arguments[0].getBoundingClientRect().bottom <= innerHeight", window.find(".sv-controls"))
    window.run("arguments[0].click()", window.find(".sv-present"))  # the window may still be growing under the mouse
    window.wait(
        "!document.fullscreenElement && arguments[0].clientWidth == arguments[1]",
        window.find(PICTURE),
        round(before["width"]),
    )
    # Voila fits its frame to the smaller window a moment later, and whatever has been scrolled to then moves.
    window.wait("innerHeight == arguments[0] && document.documentElement.scrollHeight <= innerHeight", height)


def take_the_code_and_the_figure(window):
    window.click("button", "Downloads and code")
    window.click("button", "Show the code")
    code = window.read(".sv-code pre", "import stabviz as sv")
    window.click(".sv-code pre")
    assert window.run("return getSelection().toString()").split() == code.split()
    window.click("button", "PNG")
    assert window.downloaded("stabviz-basics-smoke.png").startswith(b"\x89PNG")


def take_the_link(window):
    window.click("button", "Share link")
    link = window.wait("arguments[0].value", window.find(LINK))
    window.click(ANSWER)
    window.click(LINK)
    selected = "return arguments[0].value.slice(arguments[0].selectionStart, arguments[0].selectionEnd)"
    assert window.run(selected, window.find(LINK)) == link
    assert parse_qs(urlsplit(link).query)["view"] == ["smoke"]


def upload_a_record(window):
    (window.home / "mine.csv").write_text(records.TEXT)
    window.click(".sv-header button", "Station")
    window.find(".sv-page-station .sv-upload input").send_keys(str(window.home / "mine.csv"))
    assert "100.0% neutral" in window.read(".sv-page-station .sv-answer", "mine.csv")


def test_the_tour(window):
    wait_for_a_sharp_picture(window)
    drag_the_sun_down(window)
    watch_the_smoke(window)
    present(window)
    take_the_link(window)
    take_the_code_and_the_figure(window)  # WebKit then slides in a bar of downloads, which moves the page's foot
    upload_a_record(window)
    assert window.run("return errors") == []
