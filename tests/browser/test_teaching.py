"""The first ten minutes, More, Present, Play and the phone."""

import re

import pytest
from playwright.sync_api import expect

from stabviz.pages.dashboard import PAGES
from tests.browser import harness
from tests.browser.hand import Hand
from tests.browser.harness import ANSWER, PICTURE, button, slider

SMOKE = "canvas.sv-smoke"
BOXES = """selector => [...document.querySelectorAll(selector)].filter(each => each.offsetParent)
    .map(each => each.getBoundingClientRect().toJSON())"""


def time_of_day(page):
    return slider(page, "Time of day").get_attribute("aria-valuetext")


def stands_still(page):
    """Tell whether the clock and the smoke have both stopped, once any step on its way has arrived."""
    harness.catch_up(page)
    before = time_of_day(page), page.locator(SMOKE).evaluate("canvas => canvas.toDataURL()")
    harness.let_timers_run(page, 3000)  # longer than the longest beat
    return before == (time_of_day(page), page.locator(SMOKE).evaluate("canvas => canvas.toDataURL()"))


@pytest.mark.quick
def test_the_first_ten_minutes(visit):
    page = visit()
    question, answer = page.locator(".sv-tour h2"), page.locator(ANSWER)
    expect(question).to_have_text("When does smoke reach the people downwind?")
    hand = Hand(page, "basics", "smoke")
    expect(page.locator(".sv-marker")).to_have_attribute("data-hint", "Drag the sun")
    hand.drag(hand.marker(), hand.at(0, 1100, 0))
    expect(answer).to_contain_text(re.compile("Fanning.*Next to nothing"))
    button(page, "Street").click()
    expect(answer).to_contain_text(re.compile(r"Fanning.*on the ground. The house gets about \d,\d00 µg"))

    for words in ("the parcel is", "04:30"):
        button(page, "Next").click()
        expect(answer).to_contain_text(words)
    harness.note_sentences(page)
    button(page, "Play").click()
    seen = {each["text"][:5]: each for each in harness.sentences_until(page, "^06:00")}
    assert "Fumigation" in seen["05:45"]["text"]
    assert seen["06:00"]["time"] - seen["05:45"]["time"] > 1200  # eight beats, and Play still lingers
    button(page, "Next").click()
    expect(question).to_have_text("Which weather gets which letter?")
    expect(page.locator(".sv-tour .sv-badge")).to_have_text(list("ABCDEF"))
    hand = Hand(page, "turner", "tables")
    hand.click(hand.at(1, 4.5, 1.5))
    expect(answer).to_contain_text("Pasquill gives F for a clear night")

    button(page, "Next").click()
    expect(answer).to_contain_text("Class B")
    expect(question).to_contain_text("By day")
    hand = Hand(page, "smith", "diagram")
    foot = hand.at(0, 4, 0)
    hand.drag(hand.marker(), (foot[0], foot[1] + 40))  # it stops at the diagram's foot, where the air is neutral
    expect(answer).to_contain_text("Class D")
    assert hand.marker() == pytest.approx(foot, abs=3)
    button(page, "Next").click()
    expect(question).to_have_text("That is the whole idea")
    page.set_viewport_size({"width": 390, "height": 844})
    close = button(page, "Close").bounding_box()
    assert page.locator(".sv-tour p").bounding_box()["y"] >= close["y"] + close["height"]
    button(page, "Close").click()
    expect(question).to_be_hidden()
    assert page.errors == []


def test_there_is_one_notion_of_playing(visit):
    page = visit("page=basics&view=day&hour=12")
    for stopper, stops_at in (("Pause", None), ("Reset", "04:30"), ("Show me", "02:00")):
        before = time_of_day(page)
        button(page, "Play").click()
        expect(slider(page, "Time of day")).not_to_have_attribute("aria-valuetext", before)
        button(page, stopper).click()
        if stops_at:
            expect(slider(page, "Time of day")).to_have_attribute("aria-valuetext", stops_at)
            expect(button(page, "Play")).to_be_visible()
        assert stands_still(page), stopper


def test_more_holds_the_rest_and_a_link_brings_what_it_moves_into_sight(visit):
    page = visit("v=1&page=plume&view=shift&latitude=20")
    expect(button(page, "Other ground")).to_have_attribute("aria-pressed", "true")
    expect(slider(page, "Latitude")).to_have_attribute("aria-valuetext", "20")
    button(page.locator(".sv-views"), "Plume").click()
    button(page, "More views").click()
    expect(button(page, "Other ground")).to_have_count(0)
    expect(slider(page, "Chimney height")).to_be_visible()
    expect(slider(page, "Emission")).to_have_count(0)
    harness.unfold(page, "More controls")
    at_10_g = re.search(r"peaks at (\d+) µg", page.locator(ANSWER).text_content())[1]
    slider(page, "Emission").press("End")
    expect(page.locator(ANSWER)).to_contain_text(f"peaks at {at_10_g}0 µg")
    clipped = page.locator(PICTURE).get_attribute("src")
    button(page, "Refit axes").click()
    expect(page.locator(PICTURE)).not_to_have_attribute("src", clipped)


def test_a_change_of_tab_in_mid_drag_leaves_the_marker_where_it_was(visit):
    page = visit("page=smith")
    hand = Hand(page, "smith", "diagram")
    page.mouse.move(*hand.marker())
    page.mouse.down()
    page.mouse.move(*hand.at(0, 6, 200))
    expect(page.locator(ANSWER)).to_contain_text("of 6 m/s")
    harness.open_tab(page, "basics")
    page.mouse.move(700, 400, steps=3)
    page.mouse.up()
    harness.open_tab(page, "smith")
    slider(page, "Wind").press("ArrowRight")
    expect(page.locator(ANSWER)).to_contain_text("of 6.1 m/s")


@pytest.mark.parametrize(("size", "least_width", "least_text"), [((1024, 768), 900, 18), ((1920, 1080), 1300, 28)])
def test_present_fits_the_sentence_the_figure_the_controls_and_the_task(visit, size, least_width, least_text):
    page = visit(viewport=size)
    button(page, "Present").click()
    for key, label in PAGES.items():
        page.get_by_label("Page", exact=True).select_option(label=label)
        harness.wait_for_tab(page, key)
        button(page, "Show me").click()
        page.locator(".sv-verdict:visible").wait_for()
        page.wait_for_function(
            "i => Math.abs(i.naturalWidth - i.clientWidth) < 3", arg=page.locator(PICTURE).element_handle()
        )
        assert page.locator(PICTURE).bounding_box()["width"] >= least_width, key
        boxes = page.evaluate(BOXES, ".sv-answer, .sv-picture, [class*=sv-control-], .sv-show-me, .sv-verdict")
        assert len(boxes) > 5
        for part in (".sv-task p", ".sv-verdict", ".sv-show-me"):
            text_size = page.locator(f"{part}:visible").evaluate("each => parseFloat(getComputedStyle(each).fontSize)")
            assert text_size >= least_text, (key, part)
        assert all(box["top"] >= 0 and box["bottom"] <= size[1] and box["right"] <= size[0] for box in boxes), key
    page.keyboard.press("Escape")
    expect(page.locator(".sv-header")).to_be_visible()


def test_on_a_phone_the_picture_stays_in_view_and_a_swipe_from_a_slider_scrolls(visit):
    page = visit("page=turner", viewport=(390, 700), has_touch=True, is_mobile=True)
    hand, wind = Hand(page, "turner", "tables", touch=True), slider(page, "Wind")

    def handle():
        box = wind.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def has_come_to_rest():
        before = handle()
        page.evaluate(harness.FRAMES, 10)
        return handle() == before

    for name in ("Cloud ceiling", "Time of day", "Wind"):
        slider(page, name).evaluate("handle => handle.scrollIntoView({block: 'end'})")
        picture, control = page.locator(PICTURE).bounding_box(), slider(page, name).bounding_box()
        assert 0 <= picture["y"] < picture["y"] + picture["height"] <= control["y"], name
    x, y = handle()
    hand.drag((x + 90, y), (x + 93, y - 60))
    harness.wait_until(lambda: handle()[1] < y - 30, "the page to scroll")
    harness.wait_until(has_come_to_rest, "the scrolling to end")
    expect(wind).to_have_attribute("aria-valuetext", "2.5")
    wind.evaluate("handle => handle.scrollIntoView({block: 'end'})")
    x, y = handle()
    hand.drag((x, y), (385, y + 4))
    expect(page.locator(ANSWER)).to_contain_text("(10 m/s)")
