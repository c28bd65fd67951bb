"""The pages in the papers' own terms: Smith's Table 3, Tehran redone, London's CO, and the links from before them."""

import matplotlib.pyplot as plt
import pytest
from markupsafe import Markup

import stabviz as sv
from stabviz.pages import SmithPage, StationPage, TurnerPage
from stabviz.pages.dashboard import Dashboard
from stabviz.stations.export import csv_bytes
from tests.stations import records


def answer(page):
    return Markup(page.answer.value).striptags()


def in_sight(page):
    return [control.key for control in page.controls if page.inputs[control.key].layout.display != "none"]


def opened(key, query):
    app = Dashboard()
    app.follow(f"v=1&page={key}&{query}")
    return app.pages[key]


def test_table_3_opens_on_smiths_finding_and_follows_the_site():
    page = SmithPage(view="table3")
    assert "15 of 15 cases as printed, and in 13 as computed" in answer(page)
    page.apply({"z0": 2.0})
    assert "15 of 15 cases as printed" in answer(page)
    assert "in 13" not in answer(page)
    page.apply({"latitude": 0})
    assert "no P so near the equator" in answer(page)


def test_a_click_on_table_3_chooses_the_cell_under_it():
    (probe,) = SmithPage(view="table3")._reading.probes()
    assert [probe.click(1, column)["cell"] for column in range(9)] == [6, 6, 7, 8, 8, 9, 10, 10, 11]


def test_old_links_and_lessons_keep_the_print_beside_ours():
    linked = opened("smith", "view=table3&z0=0.1&latitude=51&row=9&cell=10&computed=span")
    for page in (linked, SmithPage(view="table3", controls=["z0", "cell"])):
        assert "Smith prints B. Here from 2 to 3 m/s" in answer(page)


@pytest.mark.parametrize(("hour", "cloud"), [(9.5, 2), (12, 7), (0, 4)])
def test_turners_sentence_gives_the_sky_one_grade_at_most(hour, cloud):
    page = TurnerPage(hour=hour, cloud=cloud)
    grades = ("strong", "moderate ", "slight ", "weak", "clear", "cloudy")
    assert sum(grade in answer(page) for grade in grades) == 1
    assert "latitude" in in_sight(page)


def test_tehran_has_one_control_which_moves_the_stable_share_by_six_points():
    page = StationPage(view="tehran", first_month=6, station="miami")
    page.panel.more.value = True
    assert in_sight(page) == ["night"]
    assert "35% unstable, 22% neutral and 43% stable hours, where the paper prints 34, 27 and 39%" in answer(page)
    assert "November is the most stable month in both" in answer(page)
    page.inputs["night"].value = "margin"
    assert "49% stable" in answer(page)
    assert "September" in answer(page)
    assert "by 6 points" in page.working.value
    assert "meteomanz" in page.caption()
    assert "miami" not in (page.caption() + page.file_stem()).lower()


@pytest.mark.parametrize("view", ["series", "fits", "classes"])
def test_londons_co_says_whose_it_is_and_offers_no_station(view):
    page = StationPage()
    page.apply({"view": view})
    assert answer(page).startswith("London, measured CO")
    page.panel.more.value = True
    assert not {"station", "scheme", "first_month", "unit"} & set(in_sight(page))
    assert "openair" in page.caption()
    assert "Greensboro" not in page.caption()
    assert "london" in page.file_stem()
    assert b"London's measured CO (ppm)" in csv_bytes(page.table)
    page.apply({"pollutant": "steady"})
    assert "station" in in_sight(page)
    assert answer(page).startswith("Greensboro")


def test_the_sentence_says_why_londons_bars_seem_to_contradict_it():
    page = StationPage(view="classes", pollutant="london")
    assert page.table.loc[["E", "F"], "mean"].max() < page.table.loc["D", "mean"]
    assert "ppm more" in answer(page)
    assert "The bars suggest otherwise" in answer(page)
    page.apply({"pollutant": "steady"})  # with no traffic, stable hours are the worst by any count
    assert "The bars suggest otherwise" not in answer(page)


def test_a_station_that_arrives_over_londons_co_is_shown_and_a_pollutant_takes_its_place():
    page = StationPage(view="fits")
    page._accept_station(records.weather(records.times(48)), "mine.csv")
    assert (page.view.key, page.state["pollutant"]) == ("overall", "london")
    page.pollutant.take("pm.csv", b"time,PM10\n2021-01-01T06:00Z,20\n2021-01-01T07:00Z,30\n")
    assert page.view.key == "series"
    assert "London" not in answer(page)


@pytest.mark.parametrize(
    ("query", "kept"),
    [
        ("view=fits&station=miami&pollutant=steady", {"pollutant": "steady", "station": "miami"}),
        ("view=fits&station=miami", {"pollutant": "steady", "station": "miami"}),
        ("view=rose&station=miami", {"sectors": 16}),
        ("view=hour&station=miami&sectors=16", {"view": "hour", "sectors": 16}),
        ("view=season&station=miami&tehran=1", {"tehran": True}),
    ],
)
def test_an_old_station_link_shows_what_it_showed(query, kept):
    page = opened("station", query)
    assert kept.items() <= page.state.items()
    assert answer(page).startswith("Miami")
    assert page.notice.value == ""


def test_a_link_to_tehrans_download_still_offers_it():
    page = opened("station", "view=season&station=OIII-2000-2005&pollutant=steady&urban=1&tehran=1")
    assert "OIII, 2000 to 2005" in page.notice.value
    assert "Tehran, redone" in page.notice.value
    assert (page.view.key, page.state["tehran"]) == ("season", True)


def test_beside_tehran_the_day_is_half_of_the_hours_and_no_class_changes():
    page = StationPage()
    before = page.table
    assert before.loc["day", "hours"] / 8760 == pytest.approx(10 / 24, abs=0.01)
    page.apply({"tehran": True})
    assert page.table.loc["day", "hours"] / 8760 == pytest.approx(0.5, abs=0.01)
    assert page.table.loc["all"].equals(before.loc["all"])


@pytest.mark.filterwarnings("error")
def test_the_code_for_filtered_hours_beside_tehran_keeps_the_papers_day_and_night():
    names = {}
    exec(StationPage(tehran=True, first_month=6)._reading.code(), names)
    assert [label.get_text() for label in plt.gca().get_yticklabels()].count("↳ Tehran, published") == 3
    assert names["result"].table["class"].equals(sv.classify(sv.sample()).table["class"])
