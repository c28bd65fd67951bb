"""Any town's record on the Station page, and its latest report on Turner's, from a stand-in for the archive."""

from urllib.parse import urlsplit

import pytest

import stabviz as sv
from stabviz.pages import Dashboard, StationPage, TurnerPage


def download(page, town, first, last):
    page.downloads.picker.town.value = town
    page.downloads.years[0].value, page.downloads.years[1].value = first, last
    page.downloads.picker.go.click()


def test_a_link_names_an_airport_but_only_offers_its_download(archive, monkeypatch, tmp_path):
    page = StationPage(view="month", urban=True)
    download(page, "london, uk", 2022, 2022)
    assert "Heathrow" in page.answer.value
    assert "Iowa Environmental Mesonet" in page.caption()
    assert "sv.download('EGLL', years=(2022, 2022))" in page._reading.code()
    page.share()
    assert page.notice.value == ""

    monkeypatch.setenv("STABVIZ_CACHE", str(tmp_path))
    archive.requests.clear()
    app = Dashboard()
    app.follow(urlsplit(page.link.value).query)
    opened = app.pages["station"]
    assert archive.requests == []
    assert "EGLL, 2022 to 2022" in opened.notice.value
    opened.downloads.picker.go.click()
    assert (opened.state, opened.answer.value) == (page.state, page.answer.value)


def test_a_town_in_several_countries_is_left_to_the_user(archive):
    picker = StationPage().downloads.picker
    picker.town.value = "london"
    first, second = (label for label, _ in picker.airport.options[:2])
    assert "United Kingdom" in first and "Canada" in second
    assert picker.airport.value is None and picker.go.disabled
    picker.go.click()
    assert archive.requests == []
    picker.airport.index = 1
    assert not picker.go.disabled
    picker.town.value = "Valencia, Spain"
    assert picker.airport.value == "LEVC" and not picker.go.disabled


def test_with_no_network_the_pages_say_so_and_stay_as_they_were():
    station, turner = StationPage(), TurnerPage()
    before = [(page.state, page.picture.value) for page in (station, turner)]
    download(station, "paris, france", 2020, 2020)
    turner.latest.picker.town.value = "paris, france"
    turner.latest.picker.go.click()
    assert [(page.state, page.picture.value) for page in (station, turner)] == before
    for page in (station, turner):
        assert "cannot be reached" in page.notice.value
        assert "upload" in page.notice.value


def test_a_town_with_no_airport_and_too_many_years_get_a_sentence(archive):
    page = StationPage()
    page.downloads.picker.town.value = "<b>zzzz"
    assert "No airport matches “&lt;b&gt;zzzz”" in page.downloads.picker._said.value
    assert "nearest city" in page.downloads.picker._said.value
    download(page, "tehran", 1980, 2020)
    assert "at most 30" in page.notice.value
    assert archive.requests == []


@pytest.mark.parametrize(
    ("knots", "layers", "ceiling"), [(6, [("BKN", 6900)], 6900), (3, [("OVC", 15000)], 12000), (30, [], float("inf"))]
)
def test_the_latest_report_goes_into_turners_controls(archive, knots, layers, ceiling):
    archive.weather = lambda when: (knots, 90, layers)
    page = TurnerPage()
    page.latest.picker.town.value = "new delhi"
    page.latest.picker.go.click()
    row = sv.classify(sv.download("VIDP", hours=3), "turner").table.iloc[-1]
    assert f"reported at {row.name.tz_convert('UTC'):%H:%M} UTC" in page.answer.value
    assert (page.state["ceiling"], page.state["latitude"]) == (ceiling, 28.6)
    assert page.state["hour"] == (row.name.tz_convert("UTC").hour + 5) % 24  # the half-hour zone nearest to 77.1° E
    assert page.state["wind"] == pytest.approx(min(knots * 0.5144, 10), abs=0.05)
    assert "Iowa" in page.caption()
    page.apply({"cloud": 5})
    assert "reported" not in page.answer.value
