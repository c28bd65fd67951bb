import io
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from markupsafe import Markup

import stabviz as sv
from stabviz.pages.station import StationPage
from stabviz.stations.export import csv_bytes
from tests.stations import records


def give(intake, path, **answers):
    intake.take(path.name, path.read_bytes())
    answer(intake, **answers)


def answer(intake, **answers):
    for key, text in answers.items():
        intake.fields[key].value = text
    intake.answer()
    assert intake.questions == []


def test_london_is_shown_as_weak_and_filters_do_not_classify_again(real_data):
    page, folder = StationPage(), real_data / "stations"
    give(page.weather, folder / "london-weather-2000-2004.csv", timezone="UTC", latitude="51.5", longitude="-0.2")
    give(page.pollutant, folder / "london-marylebone-co-2000-2004.csv", timezone="UTC")
    assert "A weak correlation: r = 0.14" in page.answer.value
    misses = page.study._classified.cache_info().misses
    for view in (view for view in page.views if view.key != "tehran"):
        page.apply({"view": view.key, "first_year": 2004, "first_month": 11, "last_month": 2})
        assert "hours used" in page.answer.value + page.working.value
        assert csv_bytes(page.table).count(b"\n") > 1
    assert page.study._classified.cache_info().misses == misses
    for view in ("series", "fits", "classes"):
        page.apply({"view": view, "first_year": 2004})
        page.keep.value = True
        page.apply({"first_year": 2000})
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
        timezone="UTC",
        latitude="51.5",
        longitude="0",
    )
    page.pollutant.take("pm.csv", b"date,PM10\n" + b"".join(b"2001-03-%02d,%d\n" % (day, day) for day in range(1, 32)))
    answer(page.pollutant, timezone="UTC")
    assert "daily means" in page.working.value
    assert page.table["concentration"].tolist() == pytest.approx([16], abs=0.5)


def test_a_unit_beside_a_pollutants_values_goes_into_its_name():
    page = StationPage()
    page.pollutant.take("pm.csv", b"time,PM10 (hourly),unit\n2001-03-01T06:00Z,20,ugm-3\n2001-03-01T07:00Z,30,ugm-3\n")
    assert page.study.pollutants[page.state["pollutant"]].name == "PM10 (ugm-3)"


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
        ({"view": "fits", "pollutant": "steady"}, "modelled, not measured"),
        ({"view": "map", "moment": "01-01 01:00"}, "1988-01-01 01:00"),
        ({"view": "map", "moment": "soon"}, "is no time"),
    ],
)
def test_what_the_page_says(settings, words):
    page = StationPage(**settings)
    assert words in page.answer.value + page.working.value  # an independent count has 721 hours of G at Greensboro


def table(header, *cells, year=2020):
    rows = (f"{year}-06-01T{hour:02d}:00Z,{','.join(map(str, cells))}" for hour in range(24))
    return "\n".join((f"time,{header}", *rows, "")).encode()


AIRPORT = table("wind_speed (m/s),cloud (oktas)", 0, 0)


def test_the_form_shows_what_was_understood_and_takes_corrections_without_another_upload():
    page = StationPage()
    form = page.weather
    form.take("field.csv", table("wind_speed,cloud,gust (kt)", 20, 4, 0))
    assert len(form.questions) == 3  # two units and the position, all at once
    answer(form, **{"wind_speed:unit": "m/s", "cloud:unit": "oktas"}, latitude="40.64 N", longitude="73.76")
    assert "40.64° N, 73.76° E" in form.question.children[0].value
    assert " 0.0% stable" in page.answer.value  # a gale is never stable
    form.fields["latitude"].value = "406.4"
    form.answer()
    assert "406.4" in page.notice.value
    assert "upload is kept" in page.notice.value
    answer(form, **{"wind_speed:column": "gust (kt)"}, latitude="40.64", longitude="73.76 W")
    assert page.study.station(page.state["station"]).site.longitude == -73.76
    assert "24 calm" in page.answer.value
    assert len(page.study.uploads) == 1
    assert "field.csv" not in page.caption()
    form.take("photo.png", b"\x89PNG\r\n\x1a\n")
    answer(form, longitude="-70")  # the form of the last good upload still works
    assert page.study.station(page.state["station"]).site.longitude == -70


def test_only_what_the_scheme_needs_is_asked_and_only_if_the_file_can_serve():
    page = StationPage()
    page.weather.take("mast.csv", table("sigma_theta (deg),cloud", 10, 4))
    assert page.weather.questions == []
    assert "100.0% neutral, 0.0% stable by the σθ scheme" in page.answer.value
    answer(page.weather, roughness="0.005", height="10")
    assert "100.0% unstable" in page.answer.value
    page.heights[1].value = "0.15"  # the same quantity, under the controls
    assert page.weather.fields["roughness"].value == "0.15"
    page.weather.answer()
    assert "100.0% neutral" in page.answer.value
    assert "Roughness z₀ (m): 0.15." in page.caption()
    page = StationPage()
    page.weather.take("wind.csv", table("wind_speed (m/s),okt", 3, 8))
    (question,) = page.weather.questions
    assert "cloud cover" in question


def test_a_masts_level_can_be_chosen():
    page = StationPage()
    page.weather.take("mast.csv", table("Spd10m (m/s),Spd80m (m/s),cloud (oktas)", 0, 9, 0))
    answer(page.weather, latitude="0", longitude="10", level="80")
    assert "0 calm" in page.answer.value


def test_several_files_make_one_record_and_a_dropped_upload_is_announced():
    page = StationPage()
    page.weather.take_all([("wind.csv", table("wind_speed (m/s)", 9)), ("sky.csv", table("cloud (oktas)", 8))])
    answer(page.weather, latitude="50", longitude="8")
    assert "24 hours used" in page.answer.value
    for name in ("second.csv", "third.csv"):
        page.weather.take(name, AIRPORT)
        answer(page.weather, latitude="50", longitude="8")
    assert "wind.csv has been dropped" in page.notice.value


def test_a_notebook_hands_over_its_station_and_its_pollutant():
    station = sv.sample("miami")
    page = StationPage(station=station, pollutant=pd.Series(2.0, station.data.index, name="CO (ppm)"), view="classes")
    assert page.table["mean"].dropna().unique().tolist() == [2]
    assert "Miami" in sv.pages.ComparePage(record=station).answer.value


def test_the_modelled_town_is_labelled_in_every_figure_and_file():
    for view in ("series", "fits", "classes"):
        page = StationPage(view=view, pollutant="rush-hour")
        assert "modelled" in page.file_stem()
        assert b"not measured" in csv_bytes(page.table)
        assert "not measured" in page.caption()
        page.with_caption.value = False
        assert b"Modelled concentration" in page.export("svg")


def test_the_years_are_a_view_and_a_click_keeps_one():
    page = StationPage(station=records.weather(records.times(24 * 40, start="2020-12-20")), view="year")
    assert page.table["hours"].to_dict() == {"2020": 24 * 12, "2021": 24 * 28}
    for hours in (24 * 28, 24 * 40):
        (probe,) = page._reading.probes()
        page.apply(probe.click(len(page.table) - 1, 0))
        assert page.table["hours"].sum() == hours


def test_the_joint_table_behind_the_rose_takes_the_users_limits():
    assert "12 or 36" not in StationPage(view="rose").working.value
    page = StationPage(view="rose", sectors=16)
    assert "12 or 36" in page.working.value
    page.apply({"sectors": 12, "speeds": "0.5, 2, 5", "counts": True})
    wind = sv.sample("greensboro").data
    north = wind["wind_direction"].isin([350, 360, 0, 10]) & (wind["wind_speed"] >= 5)
    assert page.table["≥ 5 m/s"].xs("0°", level="direction").sum() == north.sum()
    assert page.table["calm"].sum() == (wind["wind_speed"] < 0.5).sum()
    assert "12 or 36" not in page.working.value
    page.share()
    assert "speeds=0.5" in page.link.value
    page.apply({"speeds": "fast"})
    assert "as numbers" in page.answer.value


def test_the_form_asks_for_a_sheet_an_encoding_and_a_lapse_rates_levels():
    cases, page = Path(__file__).parents[1] / "stations" / "reading" / "cases", StationPage()
    book, times = io.BytesIO(), pd.date_range("2020-06-01", periods=24, freq="h").strftime("%Y-%m-%dT%H:%MZ")
    with pd.ExcelWriter(book) as writer:
        for name, wind in (("north mast", 0), ("south mast", 9)):
            sheet = pd.DataFrame({"time": times, "wind_speed (m/s)": wind, "cloud (oktas)": 4})
            sheet.to_excel(writer, sheet_name=name, index=False)
    page.weather.take("masts.xlsx", book.getvalue())
    page.weather.fields["sheet"].value = "south mast"
    page.weather.answer()
    answer(page.weather, latitude="50", longitude="8")
    assert "24 hours used, of which 0 calm" in page.answer.value

    page.weather.take("mast.csv", table("wind_speed (m/s),delta_t (C/100m)", 2, 5))
    answer(page.weather, lower="10", upper="60")
    assert page.table.loc["all", "G"] == 100  # the NRC's class above 4 °C in 100 m

    page.weather.take("kma.csv", (cases / "kma_cp949.csv").read_bytes())
    page.weather.fields["encoding"].value = "cp949"
    page.weather.answer()
    assert "풍속" in page.weather.question.children[0].value


def test_an_unfair_sample_is_warned_of_above_the_figure_for_as_long_as_it_is_shown():
    whole = sv.sample("greensboro")
    local_hour = whole.data.index.tz_convert("Etc/GMT+5").hour
    shut_at_night = replace(whole, data=whole.data[(local_hour >= 6) & (local_hour <= 20)])
    bias = sv.classify(shut_at_night).bias
    assert bias

    def warned():
        return bias in Markup(page.notice.value).unescape()

    page = StationPage(station=shut_at_night)
    own = page.state["station"]
    assert warned()
    assert bias in page.caption()
    assert bias not in Markup(page.working.value).unescape()
    page.share()  # an action, with a notice of its own
    assert warned()
    assert "not your upload" in page.notice.value
    page.inputs["view"].value = "tehran"
    assert page.notice.value == ""
    page.apply({"view": "overall", "station": "miami"})
    assert page.notice.value == ""
    page.apply({"other": own})
    assert warned()
