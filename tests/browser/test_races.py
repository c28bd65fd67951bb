"""Presses that follow each other within one round trip of a slow link end as they would on a fast one."""

import re

import pytest
from playwright.sync_api import expect

from stabviz.pages.dashboard import page_class
from tests.browser import harness
from tests.browser.hand import Hand
from tests.browser.harness import ANSWER, button, slider
from tests.browser.relay import Relay

ROUND_TRIP = 0.6
COUNT_TURNERS_PICTURES = """window.pictures = new Set();
    new MutationObserver(() => {
        const address = document.querySelector(".sv-page-turner img.sv-picture")?.src;
        if (address) pictures.add(address);
    }).observe(document, { subtree: true, childList: true, attributeFilter: ["src"] });"""


@pytest.fixture(scope="module")
def link(server):
    return Relay(server, ROUND_TRIP)


@pytest.fixture(scope="module")
def far_visit(browser, link):
    page = harness.open_page(browser, link.address)
    harness.wait_for_tab(page, "basics")
    yield page
    harness.leave_alive(page)


@pytest.fixture
def open_view(far_visit):
    """Open a view with its controls at their defaults, and nothing on its way."""

    def open_view(key, tab):
        page = far_visit
        harness.open_tab(page, key)
        button(page.locator(".sv-views"), tab).click()
        button(page, "Reset").click()
        come_to_rest(page)
        return page

    yield open_view
    assert far_visit.errors == []


def come_to_rest(page):
    """Let an answer come, and then the answer to whatever was held back until then."""
    harness.catch_up(page)
    harness.catch_up(page)


def type_into(page, name, text):
    page.get_by_role("textbox", name=re.compile(f"^{name}.*type a value")).click()
    page.keyboard.type(text)


def reads(page, name):
    return slider(page, name).get_attribute("aria-valuetext")


def times_in(sentences):
    return [re.search(r"\d\d:\d\d", each["text"])[0] for each in sentences]


def test_play_just_after_a_change_of_view_plays_the_new_view(open_view, link):
    page = open_view("turner", "The two tables")
    harness.note_sentences(page)
    with link.holding_replies():
        button(page, "Through the day").click()
        button(page, "Play").click()
    seen = harness.sentences_until(page, "at 13:00")
    assert times_in(seen[1:6]) == ["12:00", "12:15", "12:30", "12:45", "13:00"]
    expect(button(page, "Pause")).to_be_visible()


def test_play_just_after_reset_starts_from_where_reset_put_the_clock(open_view, link):
    page = open_view("turner", "Through the day")
    type_into(page, "Time of day", "13:30\n")
    expect(page.locator(ANSWER)).to_contain_text("13:30")
    harness.note_sentences(page)
    with link.holding_replies():
        button(page, "Reset").click()
        button(page, "Play").click()
        page.evaluate("new Promise((done) => setTimeout(done, 400))")  # the beat passes before Reset is answered
    seen = harness.sentences_until(page, "12:30")
    assert times_in(seen[:4]) == ["13:30", "12:00", "12:15", "12:30"]


def test_reset_while_playing_is_the_last_word(open_view):
    page = open_view("turner", "Through the day")
    harness.note_sentences(page)
    button(page, "Play").click()
    harness.sentences_until(page, "12:30")
    button(page, "Reset").click()
    come_to_rest(page)
    harness.let_timers_run(page, 1000)
    assert reads(page, "Time of day") == "12:00"
    expect(button(page, "Play")).to_be_visible()


def test_a_link_shows_no_other_view_first_is_drawn_once_and_plays(browser, link):
    script = f"{COUNT_TURNERS_PICTURES} ({harness.NOTE_SENTENCES})()"
    page = harness.open_page(browser, f"{link.address}?v=1&page=turner&view=day&hour=6", script=script)
    button(page, "Play").wait_for()
    harness.let_timers_run(page, 500)  # the picture has been measured
    assert page.evaluate("pictures.size") == 1
    button(page, "Play").click()
    assert times_in(harness.sentences_until(page, "06:45")[:4]) == ["06:00", "06:15", "06:30", "06:45"]
    harness.leave_alive(page)


@pytest.mark.parametrize(
    ("tab", "press"),
    [
        ("The two tables", lambda page: button(page, "Show me").click()),
        ("Through the day", lambda page: page.locator(".sv-preset:visible select").select_option(index=2)),
    ],
    ids=["Show me", "preset"],
)
def test_show_me_and_a_preset_are_drawn_once(open_view, tab, press):
    page = open_view("turner", tab)
    before = page.locator(harness.PICTURE).get_attribute("src")
    page.evaluate(COUNT_TURNERS_PICTURES)
    press(page)
    come_to_rest(page)
    assert len(set(page.evaluate("[...pictures]")) - {before}) == 1


def test_a_slider_does_not_answer_a_link_with_its_default(browser, link):
    page = harness.open_page(browser, f"{link.address}?v=1&page=smith&latitude=20&wind=4.25")
    harness.wait_for_tab(page, "smith")
    come_to_rest(page)
    assert reads(page, "Latitude") == "20"
    expect(page.locator(ANSWER)).to_contain_text("of 4.25 m/s")  # between two of its steps
    harness.leave_alive(page)


def test_reset_just_after_a_drag_is_not_undone(open_view, link):
    page = open_view("smith", page_class("smith")().views[0].tab)
    at_first = page.locator(ANSWER).text_content()
    hand = Hand(page, "smith", "diagram")
    marker = hand.marker()
    with link.holding_replies():
        hand.drag(marker, hand.at(0, 8.3, 200))
        button(page, "Reset").click()
    come_to_rest(page)
    assert page.locator(ANSWER).text_content() == at_first
    assert hand.marker() == pytest.approx(marker, abs=1)


def test_reset_just_after_a_slider_has_moved_is_not_undone(open_view, link):
    page = open_view("turner", "The two tables")
    with link.holding_replies():
        for _ in range(5):
            slider(page, "Wind").press("ArrowRight")
        button(page, "Reset").click()
    come_to_rest(page)
    assert reads(page, "Wind") == "2.5"
    expect(page.locator(ANSWER)).to_contain_text("(2.5 m/s)")


def test_values_typed_in_quick_succession_all_arrive(open_view, link):
    page = open_view("turner", "The two tables")
    with link.holding_replies():
        type_into(page, "Time of day", "9:15\n")
        type_into(page, "Cloud ceiling", "7000\n")
        type_into(page, "Wind", "5,3\n")
        type_into(page, "Wind", "6\n")
    come_to_rest(page)
    assert [reads(page, name) for name in ("Time of day", "Wind")] == ["09:15", "6.0"]
    assert "7,000" in reads(page, "Cloud ceiling")


def test_typing_outlasts_a_late_answer_and_may_repeat_the_value_on_show(open_view, link):
    page = open_view("turner", "The two tables")
    type_into(page, "Wind", "7.5\n")
    expect(page.locator(ANSWER)).to_contain_text("(7.5 m/s)")
    with link.holding_replies():
        button(page, "Reset").click()
        type_into(page, "Wind", "7.5\n")
    come_to_rest(page)
    expect(page.locator(ANSWER)).to_contain_text("(7.5 m/s)")

    with link.holding_replies():
        button(page, "Reset").click()
        type_into(page, "Wind", "6")
    expect(page.locator(ANSWER)).to_contain_text("(2.5 m/s)")
    page.keyboard.type(".4\n")
    expect(page.locator(ANSWER)).to_contain_text("(6.4 m/s)")


def test_the_switch_is_lit_at_once_and_keeps_its_turn(open_view, link):
    page = open_view("basics", "Watch the smoke")
    with link.holding_replies():
        for name in ("Street", "Chimney", "Street"):
            button(page, name).click()
            expect(button(page, name)).to_have_attribute("aria-pressed", "true")
        button(page, "Reset").click()
    come_to_rest(page)
    assert button(page, "Chimney").get_attribute("aria-pressed") == "true"
    with link.holding_replies():
        button(page, "Reset").click()
        button(page, "Street").click()
    expect(page.locator(ANSWER)).to_contain_text("fumes")
    assert button(page, "Street").get_attribute("aria-pressed") == "true"
