"""What a visitor sees before the live page: our name, the opening question and the smoke, in their final places."""

import pytest
from playwright.sync_api import expect

from stabviz.pages.dashboard import PAGES
from tests.browser import harness
from tests.browser.harness import PICTURE


def open_without_voilas_scripts(browser, address, viewport):
    """Open the page, holding back every script that it asks for. Gives it, and the function that lets them come."""
    page = harness.open_page(browser, "about:blank", viewport)
    held = []
    page.route("**/*.js*", lambda route: held.append(route))
    page.goto(address, wait_until="commit")

    def let_them_come():
        for route in held:
            route.continue_()
        page.unroute("**/*.js*")

    return page, let_them_come


@pytest.mark.parametrize("viewport", [(390, 844), (1024, 768), (1366, 768), (1920, 1080)])
def test_the_cover_needs_no_script_and_the_live_page_takes_its_place(browser, server, viewport):
    page, let_scripts_come = open_without_voilas_scripts(browser, server, viewport)
    cover = page.locator("#sv-cover")
    page.wait_for_function("document.querySelector('#sv-cover img')?.naturalWidth > 300", polling=50)
    assert "stabviz" in cover.inner_text()
    expect(page.get_by_text("Executing")).to_be_hidden()
    assert cover.locator("header span").all_text_contents() == list(PAGES.values())
    words = cover.locator("section").inner_text()
    places = [cover.locator(part).bounding_box() for part in ("h2", "img")]

    let_scripts_come()
    expect(cover).to_have_count(0)
    assert page.locator(".sv-tour .widget-html-content").inner_text().split() == words.split()
    question, picture = page.locator(".sv-tour h2").bounding_box(), page.locator(PICTURE).bounding_box()
    assert (question["x"], question["y"]) == pytest.approx((places[0]["x"], places[0]["y"]), abs=2)
    assert picture == pytest.approx(places[1], abs=3)
    harness.leave_alive(page)


def test_a_links_cover_shows_no_other_view(browser, server):
    page, let_scripts_come = open_without_voilas_scripts(browser, f"{server}?v=1&page=smith", (1366, 768))
    expect(page.locator("#sv-cover.sv-for-link strong")).to_be_visible()
    expect(page.locator("#sv-cover img")).to_be_hidden()
    expect(page.locator("#sv-cover h2")).to_be_hidden()
    let_scripts_come()
    harness.wait_for_tab(page, "smith")
    harness.leave_alive(page)
