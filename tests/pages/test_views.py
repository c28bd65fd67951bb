"""What is in sight, what each view says, and what holds still."""

import csv

import pytest
from matplotlib.colors import to_hex
from matplotlib.text import Text

from stabviz.pages import BandsPage, BasicsPage, ComparePage, PlumePage, SmithPage, StationPage, TurnerPage
from stabviz.pages.dashboard import PAGES, page_class
from stabviz.pages.frame import markup
from stabviz.plots._drawing.glyphs import Labels
from stabviz.plots.style import COLOURS


def in_sight(page):
    return [control.key for control in page.controls if page.inputs[control.key].layout.display != "none"]


def said(page):
    return markup.Markup(page.answer.value + page.working.value).striptags()


@pytest.mark.parametrize("key", PAGES)
def test_few_views_are_in_front_and_each_has_few_controls_and_a_sentence_of_its_own(key):
    page, sentences = page_class(key)(), set()
    assert len(page.tabs.front.options) <= 4
    for view in page.views:
        page.apply({"view": view.key})
        assert len(in_sight(page)) + bool(view.family) <= 6, view.key
        sentences.add(markup.Markup(page.answer.value).striptags())
        page.panel.more.value = True
        assert in_sight(page) == [control.key for control in page.controls if control.applies(page.state)]
        page.panel.more.value = False
    assert len(sentences) == len(page.views)


def test_smiths_main_controls_stay_in_sight_and_a_setting_brings_its_control_until_reset():
    page = SmithPage(table_1=True)
    assert in_sight(page) == ["wind", "insolation", "z0", "latitude", "table_1"]
    page._reset()
    assert in_sight(page) == ["wind", "insolation", "z0", "latitude"]


def test_smiths_first_task_lies_well_inside_its_class():
    page = SmithPage()
    for settings in (page.tasks[0].start, page.tasks[0].change):
        page.apply(settings)
        assert 0.25 < float(said(page).partition("P = ")[2][:4]) % 1 < 0.75


def test_what_is_kept_belongs_to_its_view():
    page = BasicsPage(view="parcel")
    page.keep.value = True
    page.apply({"view": "smoke"})
    assert (page.kept, page.keep.value) == (None, False)
    assert "parcel" not in page.caption() + said(page)
    page.apply({"view": "parcel"})
    assert page.keep.value
    assert "Kept for comparison" in page.caption()


def test_plumes_axes_hold_still_until_they_are_refitted():
    page = PlumePage()

    def limits():
        return page._chart.ax.get_xlim(), page._chart.ax.get_ylim(), page._chart.ground.get_ylim()

    before = limits()
    for key, value in (("source", 200), ("insolation", 900), ("wind", 1.0)):
        page.inputs[key].value = value
        assert limits() == before
    page.refit.click()
    assert limits()[1][1] > 200 > limits()[2][1] > page.table["solver"].max()
    assert [ax.get_title("left") for ax in page._chart.figure.axes if ax.get_title("left")] == [
        "The plume (computed)",
        "At the ground",
    ]


def test_plumes_csv_keeps_its_columns_and_gives_their_units(monkeypatch):
    page, saved = PlumePage(), []
    monkeypatch.setattr(page.browser, "save", lambda name, content: saved.append(content))
    page.exports._save_table()
    row = next(csv.DictReader(saved[0].decode("utf-8-sig").splitlines()))
    assert list(row)[:3] == ["distance", "solver", "gaussian"]
    assert (row["distance_unit"], row["concentration_unit"]) == ("m", "µg/m³")


@pytest.mark.parametrize(("trace", "likely"), [("A", "AB"), ("F", "FG")])
def test_the_vanes_blocks_take_the_colour_of_their_class(trace, likely):
    fills = BandsPage(view="vane", trace=trace)._chart._boxes.get_facecolor()
    assert {to_hex(fill) for fill in fills} <= {COLOURS[letter] for letter in likely}


@pytest.mark.parametrize("view", ["overall", "month", "hour", "map", "rose"])
def test_two_stations_are_both_named_in_the_sentence_and_the_figure(view, monkeypatch):
    labelled = []
    monkeypatch.setattr(Labels, "show", lambda _, labels: labelled.extend(text for _, _, text in labels))
    page = StationPage(view=view, other="miami")
    labelled += [text.get_text() for text in page._chart.figure.findobj(Text)]
    for name in ("Greensboro", "Miami"):
        assert name in page.answer.value
        assert name in " ".join(labelled)


@pytest.mark.parametrize(
    ("kind", "holds", "otherwise", "words"),
    [
        (BasicsPage, {"view": "day"}, {"day_wind": 8, "cloud": 10}, "collapses"),
        (BasicsPage, {"view": "day"}, {"source": "street"}, "the morning fumigation"),
        (BasicsPage, {"view": "day", "cloud": 10, "day_wind": 1}, {"day_wind": 8}, "under this overcast"),
        (BasicsPage, {"view": "smoke", "sun": 50}, {"sun": 0}, "bridge of our own"),
        (BasicsPage, {"view": "smoke", "inversion": "above"}, {"source": "street"}, "Turner's formula"),
        (ComparePage, {"sun": 62, "wind": 1}, {"wind": 9}, "our choice of temperature profile"),
        (ComparePage, {"sun": 5}, {"sun": -5}, "published rule"),
        (PlumePage, {"wind": 2, "gas": 150, "exit_speed": 15, "diameter": 3}, {"rise": False}, "breaks through"),
        (TurnerPage, {"hour": 0, "cloud": 10}, {"cloud": 2}, "our convention"),
    ],
)
def test_a_note_is_shown_only_in_the_weather_that_it_is_about(kind, holds, otherwise, words):
    page = kind(**holds)
    assert words in said(page)
    page.apply(otherwise)
    assert words not in said(page)


@pytest.mark.parametrize("width", [374, 657, 1000])  # a phone, and 1024 × 768 without and with Present
def test_the_lids_line_crosses_no_label_and_titles_keep_apart(width):
    for view, states in (("smoke", [{"sun": 0, "wind": wind} for wind in (1, 2, 2.6, 3, 3.5)]), ("day", [{"hour": 6}])):
        page = BasicsPage(view=view)
        page.browser.width = width
        for state in states:
            page.apply(state)
            figure, ax = page._chart.figure, page._chart.landscape.ax
            line = ax.transData.transform((0, page._chart.landscape._lid.get_ydata()[0]))[1]
            for labels in ax.findobj(Labels):
                for path, place in zip(labels.get_paths(), labels.get_offsets(), strict=False):
                    box = path.get_extents(labels.get_transform()).translated(*ax.transData.transform(place))
                    assert not box.y0 < line < box.y1, (view, state)
            titles = [each._left_title.get_window_extent() for each in figure.axes if each.get_title("left")]
            assert all(title.count_overlaps(titles) == 1 for title in titles)
