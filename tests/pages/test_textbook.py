"""The Plume page's textbook problem, and the controls that keep a typed value."""

import contextlib
import io
import re

import matplotlib.pyplot as plt
import pytest

import stabviz as sv
from stabviz.pages.frame import links, markup
from stabviz.pages.plume import PlumePage
from stabviz.pages.plume._state import air_of


@pytest.fixture(scope="module")
def built():
    return PlumePage()


@pytest.fixture
def page(built):
    built.start_from(built.defaults | {"view": "textbook"})
    built.tell()
    return built


def said(widget):
    return markup.Markup(widget.value).striptags()


def type_in(page, **texts):
    for key, text in texts.items():
        page._on_touch({"typed": [key, text]})


@pytest.mark.parametrize(
    ("settings", "answer"),
    [
        ({"spreads": "briggs_rural"}, "160.3"),  # De Visscher's example 2.1
        ({"spreads": "briggs_rural", "y": 100}, "107.5"),
        ({"q": 5, "u": 2, "height": 30, "sigma_y": 50, "sigma_z": 30}, "321.8"),
    ],
)
def test_the_view_answers_the_problems_and_its_working_multiplies_out(page, settings, answer):
    page.apply(settings)
    assert f"there is {answer} µg/m³" in said(page.answer)
    numbers = re.search(r"([\d.,]+) × ([\d.]+) × \(([\d.]+) \+ ([\d.]+)\)", said(page.working)).groups()
    front, aside, direct, reflected = (float(each.replace(",", "")) for each in numbers)
    assert front * aside * (direct + reflected) == pytest.approx(float(answer), rel=1e-3)


def test_the_page_takes_a_problem_in_the_keywords_of_the_call():
    page = PlumePage(view="textbook", emission=50, wind_speed=14, height=90, x=1500, curves="briggs_rural", lid=5000)
    # A quarter of De Visscher's 160.3: half of his emission, in twice his wind.
    amount = re.search(r"there is ([\d.]+) µg/m³", said(page.answer))[1]
    assert float(amount) == pytest.approx(160.3 / 4, rel=1e-3)
    assert PlumePage(**page.state).state == page.state


def test_typed_values_are_exact_through_a_link_and_in_the_code(page):
    type_in(page, q="12,345.678", u="4,37", height="312.5 m", x="47.3215 km", y="−1 234", z="1.5", mixing_height="777")
    expected = sv.gaussian_plume(12345.678, 4.37, 312.5, "D", 47321.5, -1234, 1.5, lid=777)
    assert page.notice.value == ""
    assert page.table.loc[47321.5, "at_y"] == pytest.approx(expected, rel=1e-12)

    other = PlumePage()
    other.open_link(links.pairs_in(links.query(page.key, page.specs.values(), page.state)))
    assert (other.state, other.answer.value, other.notice.value) == (page.state, page.answer.value, "")

    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(page._reading.code(), {})
    plt.close("all")
    assert float(printed.getvalue()) == expected


def test_the_handle_shows_a_typed_value_until_it_moves(page):
    type_in(page, x="1512.5")
    slider = page.inputs["x"]
    assert slider._options_labels[slider.index] == "1,512.5 m"
    page._on_touch({"steps": {"y": page.specs["y"].values().index(100)}})
    assert (page.state["x"], page.state["y"]) == (1512.5, 100)
    slider.index += 1
    assert (page.state["x"], slider._options_labels[slider.index - 1]) == (1600, "1,500 m")


@pytest.mark.parametrize(("text", "words"), [("2 miles", "is no value"), ("1.2.3", "is no value"), ("-5", "cannot be")])
def test_what_cannot_be_used_draws_a_notice(page, text, words):
    type_in(page, x=text)
    assert words in page.notice.value


def test_a_calm_gets_a_sentence(page):
    type_in(page, u="0")
    assert "no answer in a calm" in said(page.answer)


def test_the_axes_hold_still_until_the_receptor_would_leave_them(page):
    before = page._chart.map.get_xlim(), page._chart.curve.get_ylim()
    page.inputs["u"].value = 14
    assert (page._chart.map.get_xlim(), page._chart.curve.get_ylim()) == before
    page.inputs["x"].value = 50_000
    assert page._chart.map.get_xlim()[1] > 50_000


def test_cloud_is_in_tenths_and_an_old_link_keeps_its_eighths(page):
    page.open_link(links.pairs_in("v=1&page=plume&view=side&wind=3&insolation=0&cloud=6&z0=0.1&latitude=51"))
    assert air_of(page.state) == sv.core.dispersion.air_from_weather(3, 0, 0.75, 0.1, 51)
    assert page.describe({"cloud": page.state["cloud"]}) == "Cloud (tenths) to 7.5"
    type_in(page, cloud="5")
    assert air_of(page.state) == sv.core.dispersion.air_from_weather(3, 0, 0.5, 0.1, 51)


def test_a_class_that_brings_next_to_nothing_down_gets_a_scale_that_shows_it(page):
    type_in(page, q="5000", height="300", x="40 km")
    page.inputs["stability"].value = "F"
    top = page._chart.curve.get_ylim()[1]
    assert top / 2 < page.table["on_axis"].max() < top
