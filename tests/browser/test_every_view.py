import pytest
from axe_playwright_python.sync_playwright import Axe

from stabviz.pages.dashboard import PAGES, page_class
from tests.browser import harness

FITS = """([key, width, height]) => {
    const app = document.querySelector(".sv-app");
    app.querySelector(".sv-header").scrollIntoView();
    const box = app.querySelector(`.sv-page-${key} img.sv-picture`).getBoundingClientRect();
    return innerWidth === width && box.width > 300
        && box.right <= width && box.bottom <= height && app.scrollWidth <= width;
}"""


@pytest.mark.parametrize("key", PAGES)
def test_every_view_fits_works_offline_and_is_accessible(visit, key):
    page = visit()
    page.locator(".sv-header button", has_text=PAGES[key]).press("Enter")
    for view in page_class(key)().views:
        harness.open_view(page, view)
        found = Axe().run(page, context=".sv-app").response["violations"]
        assert [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")] == []
        for width, height in ((390, 844), (1920, 1080), (1366, 768)):
            page.set_viewport_size({"width": width, "height": height})
            page.wait_for_function(FITS, arg=[key, width, height])  # the layout follows a moment after the window
    assert page.outside == []
    assert page.errors == []
