"""What every view offers the hand: markers, read-outs, clicks and code."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.text import Text

from stabviz.core import classes, pasquill, turner
from stabviz.pages import BasicsPage, ComparePage, PlumePage, SmithPage, StationPage, TurnerPage
from stabviz.pages.compare import page as compare_page
from stabviz.pages.dashboard import PAGES, page_class
from stabviz.pages.frame import markup, touch
from stabviz.pages.plume import _state
from stabviz.pages.turner import page as turner_page
from stabviz.plots._drawing.glyphs import Labels
from stabviz.schemes import SCHEMES, Sounding


@pytest.fixture(scope="module", params=PAGES)
def page(request):
    return page_class(request.param)()


def each_view(page, width=1000):
    page.browser.width = width
    for view in page.views:
        page.apply(page.defaults | {"view": view.key})
        yield page._reading


def test_a_slider_moves_its_marker_the_way_that_it_moves_itself(page):
    for _ in each_view(page):
        for track in (track for grip in page.picture.scene["grips"] for track in grip["tracks"]):
            places = np.array(track[track["lead"]], float)
            steps = np.diff(places[np.isfinite(places)]) * (1 if track["lead"] == "x" else -1)  # y runs down the screen
            assert (steps >= 0).all(), (page.view.key, track["key"])
            assert steps.sum() > 0


def test_every_view_has_read_outs_that_cover_their_grid(page):
    for reading in each_view(page):
        probes = reading.probes()
        assert probes, page.view.key
        for probe in probes:
            for part in (part for part in probe.parts if not isinstance(part, str)):
                np.broadcast_to(part.codes, (np.size(probe.y), np.size(probe.x)))
                assert not any("nan" in text.split() for text in part.texts)


def lines(figure):
    drawn = (line.get_xydata() for ax in figure.axes for line in ax.lines if line.get_clip_on())
    return sorted((points.ravel().tolist() for points in map(np.nan_to_num, drawn) if points.size), key=len)


def test_the_code_of_every_view_runs_and_draws_the_same_lines(page):
    for reading in each_view(page):
        exec(reading.code(), {})
        (number,) = plt.get_fignums()
        ours, theirs = lines(page._chart.figure), lines(plt.figure(number))
        assert any(ax.has_data() for ax in plt.figure(number).axes)
        plt.close("all")
        assert len(ours) == len(theirs), page.view.key
        for mine, its in zip(ours, theirs, strict=True):
            assert mine == pytest.approx(its, rel=1e-4), page.view.key


@pytest.mark.parametrize("width", [330, 600, 640, 820])
def test_text_is_never_under_11_pixels_and_stays_in_the_picture(page, width):
    for _ in each_view(page, width):
        figure = page._chart.figure
        texts = [text for text in figure.findobj(Text) if text.get_visible() and text.get_text().strip()]
        smallest = min(*(text.get_size() for text in texts), *(labels.size for labels in figure.findobj(Labels)), 99)
        assert smallest / 72 * width / figure.get_figwidth() >= 11, page.view.key
        for ax in filter(plt.Axes.get_visible, figure.axes):
            box = ax.get_tightbbox()
            assert -2 <= box.x0 < box.x1 <= figure.bbox.x1 + 2, page.view.key
        titles = [ax._left_title.get_window_extent() for ax in figure.axes if ax.get_visible() and ax.get_title("left")]
        assert all(title.count_overlaps(titles) == 1 for title in titles), page.view.key


def click(page, number, row, column):
    probe = page._reading.probes()[number]
    x, y = touch.shares(probe.ax, np.ravel(probe.x)[column], np.ravel(probe.y)[row])
    page._on_touch({"click": [float(x), float(y)]})


@pytest.mark.parametrize(
    "place", [{}, {"latitude": 78.2, "day": 355, "cloud": 10, "ceiling": 500, "winds": "appendix_a"}]
)
def test_a_click_on_any_cell_sets_weather_that_lands_in_it(place):
    page = TurnerPage(**place)
    start = page.state
    for side, table in enumerate((turner.TABLE, classes.number(pasquill.CELLS))):
        for (row, column), number in np.ndenumerate(table):
            page.apply(start | page._reading.probes()[side].click(row, column))
            report = turner_page._report(page.state)
            assert report.cells()[side] == (row, column)
            np.testing.assert_equal((report.turner, report.pasquill.class_number)[side], number)
            assert page.notice.value == ""


def test_clicks_on_the_station_page_filter_and_explain():
    page = StationPage(view="season")
    click(page, 0, 3, 50)
    assert (page.state["first_month"], page.state["last_month"], page.table["hours"].sum() // 24) == (12, 2, 90)
    click(page, 0, 3, 50)
    page.apply({"view": "overall"})
    click(page, 0, 2, 50)
    assert "0.0% unstable" in page.answer.value
    page.apply({"view": "hour", "period": "all"})
    click(page, 1, 0, 13)
    assert (page.view.key, page.table.loc["all", "hours"]) == ("overall", 92)
    page.apply(page.defaults | {"view": "map"})
    click(page, 0, 1, 0)
    assert page.state["moment"] == "01-01 01:00"
    assert "<small>nri</small>0" in page.working.value  # the file has a low overcast then


def test_a_marker_alone_costs_no_picture_and_no_new_read_outs():
    page = SmithPage()
    before = page.picture.value, page.picture.edition, page.picture.scene
    page._on_touch({"steps": {"wind": 80, "insolation": 60}})
    assert "Class" in page.answer.value
    assert "of 8 m/s" in page.answer.value
    assert (page.picture.value, page.picture.edition, page.picture.scene) == before
    page.apply({"z0": 1.0})
    assert page.picture.edition > before[1]


def test_a_change_of_weather_sends_the_smoke_once_and_under_150_kb():
    page = BasicsPage(view="smoke")
    assert len(page.picture.film["points"]) + len(page.picture.value) < 150_000
    assert page.picture.film == BasicsPage(view="smoke").picture.film  # it is seeded


@pytest.fixture(scope="module")
def three_pages():
    return SmithPage(), ComparePage(), PlumePage(source=50)


@settings(max_examples=25)
@given(
    wind=st.integers(5, 100),
    sun=st.integers(-20, 90),
    eighths=st.sampled_from([0, 4, 8]),
    z0=st.sampled_from([0.001, 0.1, 1.0]),
    latitude=st.sampled_from([-30, 51]),
)
def test_the_same_weather_is_the_same_air_on_every_page(three_pages, wind, sun, eighths, z0, latitude):
    smith, compare, plume = three_pages
    weather = {"wind": wind / 10, "z0": z0, "latitude": latitude}
    compare.apply(weather | {"sun": sun, "cloud": eighths * 10 / 8})
    atmosphere = compare_page._weather(compare.state).atmosphere()
    sunshine = float(atmosphere.measure("irradiance"))
    smith.apply(weather | {"insolation": sunshine})
    plume.apply(weather | {"insolation": sunshine, "cloud": eighths})
    air = _state.air_of(plume.state)
    assert air.wind([10, 50]) == pytest.approx([wind / 10, atmosphere.wind(50)])
    if 0 < sunshine < 100:  # the scheme keeps the published rule, and the page says how the air's own P differs
        assert f"P = {air.p:.2f}, class {air.stability_class}" in compare.working.value
    else:
        assert classes.letter(Sounding(atmosphere, SCHEMES["smith"]).class_number) == air.stability_class
        assert f"Smith 1978 {air.stability_class}" in markup.Markup(compare.answer.value).striptags()
    for each in three_pages if sunshine >= 100 else (compare, plume):
        said = markup.Markup(each.working.value).striptags()
        assert f"u*{air.friction_velocity:.{3 if each is smith else 2}f} m/s" in said
        assert f"L{markup.number(air.obukhov_length, 1, 'm')}" in said
        assert each is compare or f"Class {air.stability_class}" in markup.Markup(each.answer.value).striptags()


@pytest.mark.parametrize(
    ("kind", "settings", "words"),
    [
        (
            PlumePage,
            {"wind": 3, "insolation": 0, "cloud": 0, "z0": 2},
            "P gives class F, and Golder's limits on L give D",
        ),
        (PlumePage, {"wind": 1, "insolation": 110}, "P gives class D, and Golder's limits on L give B"),
        (PlumePage, {"wind": 1, "insolation": 0}, "In our model none comes down"),
        (PlumePage, {"wind": 3, "insolation": 0, "cloud": 0}, "left the linear law"),
        (PlumePage, {"air": "unstable"}, "real ground never gives"),
        (
            PlumePage,
            {"view": "field"},
            "it gets 59%, and a constant beats it with 66%",
        ),
        (
            TurnerPage,
            {"hour": 4.25, "latitude": 51, "longitude": 0, "cloud": 0, "wind": 2},
            "F with the hour's margin, D at the horizon (as in Compare's day), and C from",
        ),
        (PlumePage, {"wind": 0.5, "insolation": 800}, "peak comes too near the chimney"),
        (BasicsPage, {"view": "smoke"}, "as a 10-minute mean"),
        (BasicsPage, {"view": "smoke", "sun": 0}, "dies away with height, well short of the lid"),
        (BasicsPage, {"view": "day", "hour": 5.25}, "05:15. Fanning: the smoke is above the lid"),
        (BasicsPage, {"view": "day", "hour": 12, "date": 355, "cloud": 10, "day_wind": 1}, "12:00. Fanning: "),
        (BasicsPage, {"view": "day", "day_wind": 1}, "The worst hour's mean"),
        (ComparePage, {"sun": 4}, "no clock"),
        (ComparePage, {"sun": -15, "cloud": 0, "wind": 6}, "Lapse rate E"),  # as Turner's third task says
        (BasicsPage, {"low": 18, "middle": 18, "high": 18}, "bobs every 5.7 minutes"),  # 2π/N is 346 s at 18 °C
        (BasicsPage, BasicsPage.presets["A windy, grey day"], "stays where it is left"),
        (BasicsPage, BasicsPage.presets["A raised inversion"], "until stable air turns it back"),
    ],
)
def test_what_the_pages_own_up_to(kind, settings, words):
    page = kind(**settings)
    assert words in markup.Markup(page.answer.value + page.working.value).striptags()
