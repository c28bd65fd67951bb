"""Each page under a mouse on a laptop, and under a finger on a phone. What it reads out is held to the library."""

import re

import pytest
from playwright.sync_api import expect

import stabviz as sv
from stabviz.core import bands, classes, smith
from stabviz.pages.dashboard import page_class
from tests.browser import harness
from tests.browser.hand import Hand
from tests.browser.harness import ANSWER, slider

READOUT = ".sv-readout:visible"
RISES = "y => [...document.querySelectorAll('.sv-page-basics .sv-marker')].at(-1).getBoundingClientRect().y < y"


@pytest.fixture(scope="module", params=["mouse", "finger"])
def reach(browser, server, request):
    """One visit for each kind of hand, in which each test keeps to its own tab."""
    touch = request.param == "finger"
    page = harness.open_page(browser, server, (412, 915) if touch else (1366, 768), has_touch=touch)

    def open_view(key, view):
        harness.open_tab(page, key)
        harness.open_view(page, page_class(key)(view=view).view)
        return page, Hand(page, key, view, touch)

    yield open_view
    harness.leave_alive(page)


def read(page, pattern):
    """Wait for a read-out, and give its groups."""
    expect(page.locator(READOUT)).to_have_text(re.compile(pattern))
    return re.search(pattern, page.locator(READOUT).text_content().replace("−", "-")).groups()


def value(page, name):
    return float(slider(page, name).get_attribute("aria-valuenow"))


def test_smiths_diagram_and_table(reach):
    page, hand = reach("smith", "diagram")
    hand.drag(hand.marker(), hand.at(0, 8, 200))
    expect(page.locator(ANSWER)).to_contain_text(re.compile(r"Class D.* 8 m/s"))  # his Table 1 prints 3.07
    assert hand.marker() == pytest.approx(hand.at(0, 8, 200), abs=3)
    hand.point(hand.at(0, 4.2, 120))
    wind, sunshine, p, letter = read(page, r"(4\.2) m/s, (\d+) W/m²: P = ([\d.]+), class (\w)")
    expected = smith.stability(float(wind), smith.heat_flux_from_insolation(float(sunshine))).p
    assert float(sunshine) == pytest.approx(400, abs=10)
    assert (float(p), letter) == (pytest.approx(expected, abs=0.0051), classes.letter(smith.class_number(expected)))

    harness.open_view(page, hand.twin.views[1])
    hand = Hand(page, "smith", "table1", hand.touch)
    hand.click(hand.at(0, 4.5, 0.5))
    expect(page.locator(ANSWER)).to_contain_text("At 2 m/s, H = 50 W/m²: Smith prints P = 1.97")


def test_turners_table_and_year(reach):
    page, hand = reach("turner", "tables")
    hand.click(hand.at(0, 6.5, 0.5))
    expect(page.locator(ANSWER)).to_contain_text("Class G")
    read(page, "0–1 kt, a clear night: class G")

    harness.open_view(page, hand.twin.views[2])
    hand = Hand(page, "turner", "year", hand.touch)
    hand.drag(hand.marker(), hand.at(0, 172, 12))
    expect(page.locator(ANSWER)).to_contain_text("Class A")
    hand.point(hand.at(0, 349, 12))
    day, letter = read(page, r"(\d+) December, 12:00: class (\w)")
    assert letter == classes.letter(sv.studies.Report(12, 334 + int(day), value(page, "Wind"), 0).turner)


def test_the_bands_and_the_mast(reach):
    page, hand = reach("bands", "bands")
    hand.drag(hand.marker(), hand.at(0, 0.9, 0.5))
    expect(page.locator(ANSWER)).to_contain_text(re.compile(r"σθ = [34]\d\.\d° is class A"))
    hand.point(hand.at(2, 0.7, 0.5))
    lapse, letter = read(page, r"ΔT/Δz = (\S+) K/100 m: class (\w)")
    assert letter == bands.classify("lapse_rate", float(lapse))

    harness.open_view(page, hand.twin.views[1])
    hand = Hand(page, "bands", "mast", hand.touch)
    hand.drag(hand.marker(1), hand.at(0, 21, 20.5))  # the top is now warmer than the bottom
    expect(slider(page, "Upper temperature")).to_have_attribute("aria-valuetext", "21.0")
    expect(page.locator(ANSWER)).to_contain_text("Class F")


def test_a_stations_bars(reach):
    page, hand = reach("station", "month")
    if not hand.touch:  # a tap would filter as well as read
        hand.point(hand.at(0, 40, 0.375))
        letter, share = read(page, r"May: class (\w), ([\d.]+)%")
        table = sv.classify(sv.sample("greensboro"), "turner").frequencies(by="month")
        assert float(share) == pytest.approx(table.loc[5, letter], abs=0.051)
    hand.click(hand.at(0, 40, 0.375))
    expect(page.locator(".sv-after:visible")).to_contain_text(f"{31 * 24} hours used")
    expect(slider(page, "From month")).to_have_attribute("aria-valuetext", "May")


def test_the_comparison_map(reach):
    page, hand = reach("compare", "map")
    hand.drag(hand.marker(), hand.at(0, 1, -12))
    expect(page.locator(ANSWER)).to_contain_text("Turner gives G")
    hand.point(hand.at(1, 5, 70))
    wind, sun, golder = read(page, r"(\S+) m/s, sun at (\d+)°: Turner class \w, Golder class (\w)")
    weather = sv.studies.Weather(wind_speed=float(wind), solar_altitude=float(sun))
    assert golder == sv.studies.verdicts(weather).loc["golder", "class"]


def test_the_chimney(reach):
    page, hand = reach("plume", "side")
    hand.point(hand.at(1, 1000, 5))
    distance, found = read(page, r"([\d,]+) m: solver ([\d.]+),")
    table = hand.twin.table.reset_index()
    nearest = table.iloc[(table.iloc[:, 0] - float(distance.replace(",", ""))).abs().argmin()]
    assert float(found) == pytest.approx(nearest.iloc[1], rel=0.03)
    hand.drag(hand.marker(), hand.at(0, 0, 150))
    expect(slider(page, "Chimney height")).to_have_attribute("aria-valuetext", re.compile("^1[45]"))


def test_the_parcel(reach):
    page, hand = reach("basics", "parcel")
    assert page.locator(".sv-marker:visible").count() == 4  # three points of the profile, and one parcel
    hand.click(hand.at(0, 24, 300))
    expect(page.locator(ANSWER)).to_contain_text("Lowered 400 m")
    page.wait_for_function(RISES, arg=hand.at(0, 24, 900)[1])  # it is let go, and bobs up through its start
    hand.point(hand.at(0, 3, 500))
    height, parcel = read(page, r"(\d+) m: air \S+ °C, parcel (\S+) °C")
    assert float(parcel) == pytest.approx(15.2 + 0.0098 * (700 - float(height)), abs=0.051)
    harness.button(page, "Pause").click()  # or the parcel might pass under the hand
    hand.click(hand.at(0, 24, 1300))
    hand.drag(hand.marker(1), hand.at(0, 8, 1000))  # cold air aloft
    hand.drag(hand.marker(2), hand.at(0, 2, 1500))
    expect(page.locator(ANSWER)).to_contain_text("Unstable")


def test_play_and_typing_into_named_steps(visit):
    page = visit("page=turner&view=day")
    harness.note_sentences(page)
    page.get_by_role("button", name="Play: Time of day").click()
    harness.sentences_until(page, "Class B at")  # the afternoon has come
    page.get_by_role("button", name="Pause: Time of day").click()
    for name, typed, shown in (
        ("Date", "Dec 3", "3 December"),
        ("Time of day", "2:30 pm", "14:30"),
        ("Time of day", "1430", "14:30"),  # these two leave the slider where it is
        ("Time of day", "noonish", "14:30"),
    ):
        page.get_by_role("textbox", name=f"{name}, type a value").click()
        page.keyboard.press("Control+a")
        page.keyboard.type(f"{typed}\n")
        expect(slider(page, name)).to_have_attribute("aria-valuetext", shown)
        expect(page.get_by_role("textbox", name=f"{name}, type a value")).to_have_text(shown)
    expect(page.locator(".sv-notice:visible")).to_contain_text("“noonish” is no value")


def test_back_and_forward_stay_in_the_app(visit):
    page = visit("page=smith")
    page.get_by_role("button", name="Table 3: classes").click()
    expect(page).to_have_url(re.compile("view=table3"))
    page.get_by_role("button", name="Plume", exact=True).click()
    expect(page).to_have_url(re.compile("page=plume"))
    for step, words in ((page.go_back, "Smith found"), (page.go_back, "Class B"), (page.go_forward, "Smith found")):
        step()
        expect(page.locator(f".sv-page-smith {ANSWER}")).to_contain_text(words)


def test_smoke_moves_unless_it_is_paused_or_motion_is_unwelcome(visit):
    smoke = "document.querySelector('canvas.sv-smoke').toDataURL()"

    def stands_still(page):
        harness.catch_up(page)
        before = page.evaluate(smoke)
        page.evaluate(harness.FRAMES, 20)
        return page.evaluate(smoke) == before

    page = visit("page=basics&view=smoke", reduced_motion="reduce")
    Hand(page, "basics", "smoke")
    assert stands_still(page)
    page.get_by_role("button", name="Play").click()
    assert not stands_still(page)
    page.get_by_role("button", name="Smith's diagram").click()
    page.locator(f".sv-page-smith {ANSWER}").wait_for()
    assert stands_still(page)
