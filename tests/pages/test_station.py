import pytest

from stabviz.pages.station import StationPage
from stabviz.stations.export import csv_bytes


def give(intake, path, **answers):
    intake.take(path.name, path.read_bytes())
    for _ in answers:
        if intake.fields:
            for key, field in intake.fields.items():
                field.value = answers[key]
            intake.answer()
    assert not intake.fields


def test_london_is_shown_as_weak_and_filters_do_not_classify_again(real_data):
    page, folder = StationPage(), real_data / "stations"
    give(page.weather, folder / "london-weather-2000-2004.csv", utc_offset="0", latitude="51.5", longitude="-0.2")
    give(page.pollutant, folder / "london-marylebone-co-2000-2004.csv", utc_offset="0")
    assert "A weak correlation: r = 0.14" in page.answer.value
    misses = page.study._classified.cache_info().misses
    for view in page.views:
        page.apply({"view": view.key, "first_year": 2004, "first_month": 11, "last_month": 2})
        assert "hours used" in page.answer.value + page.working.value
        assert csv_bytes(page.table).count(b"\n") > 1
    assert page.study._classified.cache_info().misses == misses
    page.keep.value = True
    for view in ("series", "fits", "classes"):
        page.apply({"view": view, "first_year": 2000})
        assert page.picture.value != _without_ghost(page)


def _without_ghost(page):
    kept, page.kept = page.kept, None
    page.refresh()
    picture, page.kept = page.picture.value, kept
    return picture


def test_daily_means_stand_for_their_whole_day(real_data):
    page = StationPage()
    give(
        page.weather,
        real_data / "stations" / "london-weather-2000-2004.csv",
        utc_offset="0",
        latitude="51.5",
        longitude="0",
    )
    page.pollutant.take("pm.csv", b"date,PM10\n" + b"".join(b"2001-03-%02d,%d\n" % (day, day) for day in range(1, 32)))
    page.pollutant.fields["utc_offset"].value = "0"
    page.pollutant.answer()
    assert "daily means" in page.working.value
    assert page.table["concentration"].tolist() == pytest.approx([16], abs=0.5)


def test_a_tower_asks_for_its_heights(real_data):
    page = StationPage()
    give(page.weather, real_data / "reference" / "tower-1994.csv", latitude="45.5", longitude="-122.6")
    page.apply({"scheme": "lapse-rate"})
    assert "Type it under the controls" in page.answer.value
    page.heights[2].value, page.heights[3].value = "2", "20"
    assert "360 hours used" in page.answer.value
    page._reset()
    assert "360 hours used" in page.answer.value


def test_the_table_of_every_hour_has_dates_and_letters():
    table = StationPage(view="map").table
    assert (table.shape, table.index[0], table.columns[-1]) == ((365, 24), "01-01", "23:00")
    assert (table == "G").sum().sum() == pytest.approx(721, abs=1)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"urban": True}, "721 hours changed class"),
        ({"view": "season", "tehran": True}, "100.19"),
        ({"view": "fits"}, "template"),
    ],
)
def test_what_the_page_says(settings, words):
    page = StationPage(**settings)
    assert words in page.answer.value + page.working.value  # an independent count has 721 hours of G at Greensboro
