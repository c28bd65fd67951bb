"""sliders.ipynb under Voila: a slider redraws its own picture, which never goes blank, and it all fits a phone."""

import sys

from playwright.sync_api import expect

from tests.browser import harness

VOILA = [sys.executable, "-m", "voila", "notebooks/sliders.ipynb", "--no-browser", "--Voila.ip=127.0.0.1"]
ALL_DRAWN = "[...document.querySelectorAll('img.widget-image')].filter(image => image.naturalWidth).length == 5"
CUT_LABELS = "labels => labels.filter(label => label.scrollWidth > label.clientWidth).map(label => label.textContent)"
# While the next picture loads, naturalWidth is 0 but the last one stays painted. Only a finished one can be blank.
WATCH_EVERY_FRAME = """image => {
    window.heights = new Set();
    (function look() {
        const blank = !image.isConnected || (image.complete && !image.naturalWidth);
        heights.add(blank ? 0 : image.height);
        requestAnimationFrame(look);
    })();
}"""
PIXELS = """image => {
    const canvas = Object.assign(document.createElement("canvas"), {width: image.width, height: image.height});
    canvas.getContext("2d").drawImage(image, 0, 0, image.width, image.height);
    return canvas.toDataURL();
}"""


def press(page, handle, key, picture):
    """Move a slider from the keyboard, and give the picture's pixels once it has been replaced."""
    before = picture.get_attribute("src")
    handle.press(key)
    expect(picture).not_to_have_attribute("src", before)
    page.wait_for_function("image => image.complete", arg=picture.element_handle())
    return picture.evaluate(PIXELS)


def test_a_slider_redraws_its_figure_without_flicker_and_the_figures_fit_a_phone(browser, home):
    with harness.serving(VOILA, **home) as (address, _):
        page = harness.open_page(browser, address)
        page.wait_for_function(ALL_DRAWN)
        pictures = page.locator("img.widget-image")
        fig_4 = pictures.first
        roughness = page.locator(".widget-slider", has_text="z₀").first
        handle = roughness.get_by_role("slider")
        at_his_site = fig_4.evaluate(PIXELS)
        table_1 = pictures.nth(1).get_attribute("src")

        fig_4.evaluate(WATCH_EVERY_FRAME)
        assert press(page, handle, "ArrowRight", fig_4) != at_his_site
        expect(roughness.locator(".widget-readout")).to_have_text("0.13")
        assert press(page, handle, "ArrowLeft", fig_4) == at_his_site
        assert page.evaluate("[...heights]") == [fig_4.evaluate("image => image.height")]
        assert pictures.nth(1).get_attribute("src") == table_1

        page.set_viewport_size({"width": 390, "height": 844})
        for part in page.locator("img.widget-image, .widget-readout").all():
            box = part.bounding_box()
            assert 0 <= box["x"] <= 390 - box["width"]
        assert page.locator(".widget-label").evaluate_all(CUT_LABELS) == []
        assert page.errors == []
        assert page.outside == []
        page.close()
