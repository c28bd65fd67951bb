"""Dates, clock times and zones in general tables."""

import datetime as dt

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabviz.stations import NeedsAnswer, StationError, read, read_series
from tests.stations.reading import writers as w


def station_of(header, *cells, **options):
    return read(w.text([f"{header};wind_speed (m/s)", *(f"{cell};3" for cell in cells)]), **options)


def times(header, *cells, **options):
    return [time.isoformat() for time in station_of(header, *cells, **options).data.index]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("time", "2021-03-14 15:30"),
        ("time", "2021/3/14 15:30:00.000"),
        ("time", "14.03.2021 15:30"),
        ("time", "3/14/2021 3:30 PM"),
        ("time", "14/03/21 15:30"),
        ("time", "14-Mar-2021 15:30"),
        ("time", "14MAR2021:15:30:00"),
        ("time", "Sunday, March 14, 2021 3:30 p.m."),
        ("time", "20210314T1530"),
        ("time", "202103141530"),
        ("time", "20210314153000"),
        ("time", "44269.645833"),
        ("when", "2021-03-14 15:30"),
        ("Date;Time", "2021-03-14;15:30"),
        ("Time;Date", "15:30:00;14/03/2021"),
        ("date;time", "2021-03-14 00:00:00;1530"),
        ("date;time", "20210314;0.645833333"),
        ("date;time", "20210314;15.30"),
        ("date;hour", "2021-03-14;15.5"),
        ("year;month;day;hour;minute", "2021;3;14;15;30"),
        ("#YY;MM;DD;hh;mm", "2021;03;14;15;30"),
        ("Year;DOY;HHMM", "2021;73;1530"),
        ("Year;DOY", "2021;73.645833"),
        ("TIMESTAMP_START;TIMESTAMP_END", "202103141500;202103141530"),
    ],
)
def test_spellings(header, cell):
    assert times(header, cell, utc_offset=3.5) == ["2021-03-14T15:30:00+03:30"]


@given(
    st.lists(st.datetimes(dt.datetime(1900, 1, 1), dt.datetime(2100, 1, 1)), min_size=1, max_size=5),
    st.integers(-48, 56),
)
def test_iso_stamps_survive(naive, quarters):
    zone = dt.timezone(dt.timedelta(minutes=15 * quarters))
    written = [time.replace(tzinfo=zone).isoformat() for time in sorted(set(naive))]
    assert times("time", *written) == written


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("time", ["2020-12-31 23:00", "2020-12-31 24:00"]),
        ("time", ["31/12/2020 23:00", "1/1/2021"]),
        ("time", ["12/31/2020 11:00 PM", "1/1/2021 12:00 AM"]),
        ("time", ["2020123123", "2020123124"]),
        ("date;hour", ["2020-12-31;23", "2020-12-31;24"]),
        ("date;time", ["2020-12-31;2300", "2020-12-31;2400"]),
    ],
)
def test_midnight(header, cells):
    assert times(header, *cells, utc_offset=0) == ["2020-12-31T23:00:00+00:00", "2021-01-01T00:00:00+00:00"]


@pytest.mark.parametrize(
    ("header", "cell", "expected", "local"),
    [
        ("time", "2021-03-14T15:30Z", "+00:00", None),
        ("time", "2021-03-14 15:30 UTC", "+00:00", None),
        ("time", "2021-03-14T15:30:00-0330", "-03:30", -3.5),
        ("time", "2021-03-14 15:30 EST", "-05:00", -5),
        ("time", "1615735800", "+00:00", None),
        ("time_utc", "2021-03-14 15:30", "+00:00", None),
        ("Date Time, GMT-05:00", "2021-03-14 15:30", "-05:00", -5),
        ("time_local;time (UTC)", "2021-03-14 10:30;2021-03-14 15:30", "+00:00", None),
        ("Time zone: UTC+9:30\ntime", "2021-03-14 15:30", "+09:30", 9.5),
        ("time;timezone", "2021-03-14 15:30;Europe/Paris", "+01:00", 1),
    ],
)
def test_a_zone_that_the_file_states(header, cell, expected, local):
    station = station_of(header, cell)
    assert (station.data.index[0].isoformat(), station.site.utc_offset) == (f"2021-03-14T15:30:00{expected}", local)


def test_summer_time_offsets_become_standard_time():
    written = ["2021-03-14T01:00-05:00", "2021-03-14T03:00-04:00"]
    assert times("time", *written) == ["2021-03-14T01:00:00-05:00", "2021-03-14T02:00:00-05:00"]


@pytest.mark.parametrize("writer", [w.openair, w.toa5, w.ameriflux, w.environment_canada, w.xlsx])
def test_a_zone_is_never_guessed(writer):
    with pytest.raises(NeedsAnswer, match="utc_offset=HOURS") as asked:
        read(writer(), longitude=-80)
    assert asked.value.topic == "utc_offset"


def test_environment_canada_in_utc():
    assert read(w.environment_canada("UTC")).data.index[0] == pd.Timestamp(w.HOURS[0].utc, tz="UTC")


def test_open_meteo_in_summer_time_knows_standard_time():
    assert read(w.open_meteo()).site.utc_offset == -5


def test_day_and_month():
    with pytest.raises(NeedsAnswer, match=r"01/02/2024.*date_order='dmy'") as asked:
        times("time", "01/02/2024 05:00", utc_offset=0)
    assert (asked.value.topic, asked.value.choices) == ("date_order", ("dmy", "mdy"))
    assert times("time", "01/02/2024 05:00", utc_offset=0, date_order="dmy")[0].startswith("2024-02-01")
    assert times("time", "01/02/2024 05:00", utc_offset=0, date_order="mdy")[0].startswith("2024-01-02")
    assert times("Date (DD/MM/YYYY)", "01/02/2024 05:00", utc_offset=0)[0].startswith("2024-02-01")
    assert times("time", "21-03-14 05:00", "21-03-15 05:00", utc_offset=0)[0].startswith("2021-03-14")


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        (["13/02/2024 05:00", "02/14/2024 05:00"], {}, "mix"),
        (["13/02/2024 05:00"], {"date_order": "mdy"}, "not in the order mdy"),
        (["2024-02-13T05:00Z", "2024-02-13T06:00"], {}, "Some times carry their offset"),
        (["2024-02-13", "2024-02-14"], {}, "no time of day"),
        (["2024-02-30 05:00"], {}, "2024-02-30"),
    ],
)
def test_times_that_cannot_be_used(cells, options, message):
    with pytest.raises(StationError, match=message):
        times("time", *cells, utc_offset=0, **options)


def test_a_few_bad_times_are_left_out_with_a_warning():
    station = station_of("time", "2024-02-13T05:00Z", "2024-02-13T05:61Z", "2024-02-13T07:00Z")
    assert list(station.data.index.hour) == [5, 7]
    assert "1 row without a readable time" in station.warnings[0]


def test_a_vane_at_ten_hertz():
    rows = [f"2024-02-13 05:00:{tick / 10:04.1f},{350 + tick % 10}" for tick in range(100)]
    data = read_series(w.text(["time,wind_direction", *rows]), utc_offset=0).data
    assert list(data.index) == list(pd.date_range("2024-02-13T05:00Z", periods=100, freq="100ms"))
    assert data["wind_direction"].max() == 359


def test_a_vane_timed_in_elapsed_seconds():
    data = read_series(w.text(["time (s),direction (deg)", "0,350", "0.5,355", "1,5"])).data
    assert list((data.index - data.index[0]).total_seconds()) == [0, 0.5, 1]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Date GMT;Time Local;Date Local;Time GMT", "2021-03-15;20:30;2021-03-14;01:30"),
        ("Date;Time;Date (UTC);Time (UTC)", "2021-03-14;20:30;2021-03-15;01:30"),
        ("Date (MM/DD/YYYY);EST", "03/14/2021;20:30"),
        ("Year;DOY;MST", "2021;73;1830"),
        ("Date;GMT", "2021-03-15;01:30"),
        ("TimeEDT;DateUTC", "9:30 PM;2021-03-15 01:30:00"),
        ("Date;Time (EST);Time (UTC)", "2021-03-14;20:30;01:30"),
        ("Year;Month;Day;Hour;Minute;Year;Month;Day;Hour;Minute (UTC)", "2021;3;14;20;30;2021;3;15;1;30"),
    ],
)
def test_a_date_goes_with_its_own_clock(header, cell):
    assert w.utc(station_of(header, cell)) == ["15 01:30"]


def test_a_second_set_of_date_parts_is_not_minutes():
    header, cell = "Year;Month;Day;Hour;Year;Month;Day;Hour", "2021;3;14;20;2021;3;14;21"
    assert times(header, cell, utc_offset=0) == ["2021-03-14T20:00:00+00:00"]


def test_a_date_and_a_time_on_different_clocks_are_not_paired():
    with pytest.raises(NeedsAnswer, match="different clocks"):
        times("Date GMT;Time Local", "2021-03-15;20:30", utc_offset=-5)


def test_the_time_that_the_user_names_takes_its_own_date():
    header, cell = "Date Local;Time Local;Date GMT;Time GMT", "2021-03-14;20:30;2021-03-15;01:30"
    assert times(header, cell, utc_offset=-5, columns={"time": "Time Local"}) == ["2021-03-14T20:30:00-05:00"]


def clock(zone, start, end):
    return pd.date_range(start, end, freq="30min", tz=zone).strftime("%Y-%m-%d %H:%M")


@pytest.mark.parametrize(
    ("zone", "start", "end"),
    [
        ("America/Chicago", "2021-03-01", "2021-04-01"),
        ("America/Chicago", "2021-11-01", "2021-11-10"),
        ("Europe/London", "2021-03-20", "2021-04-01"),
        ("Australia/Adelaide", "2021-04-01", "2021-04-09"),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_summer_time_is_noticed_and_its_zone_mends_it(zone, start, end, step):
    cells = clock(zone, start, end)[::step]
    assert any("summer time" in warning for warning in station_of("time", *cells, utc_offset=0).warnings)
    station = station_of("time", *cells, timezone=zone)
    assert list(station.data.index) == list(pd.date_range(start, end, freq="30min", tz=zone))
    assert not any("summer" in warning or "duplicate" in warning for warning in station.warnings)


def test_a_gap_on_another_day_is_not_summer_time():
    cells = clock("UTC", "2021-03-01", "2021-04-01").drop(["2021-03-21 02:00", "2021-03-21 02:30"])
    assert not any("summer" in warning for warning in station_of("time", *cells, utc_offset=0).warnings)


def test_a_zone_with_summer_time_for_a_clock_without():
    station = station_of("time", *clock("UTC", "2021-03-28", "2021-03-28 05:00"), timezone="Europe/Paris")
    assert "has no 2021-03-28 02:00" in station.warnings[0]


def test_a_named_zone_overrides_the_header_but_not_the_stamps():
    station = station_of("time (UTC)", "2021-07-14 15:30", timezone="Europe/Paris")
    assert (w.utc(station), station.site.utc_offset) == (["14 13:30"], 1)
    assert "overrides" in station.warnings[0]
    station = station_of("time", "2021-07-14T15:30Z", timezone="Europe/Paris")
    assert (w.utc(station), station.site.utc_offset, station.warnings) == (["14 15:30"], 1, ())


def test_a_stray_row_does_not_turn_compact_stamps_into_unix_time():
    assert w.utc(station_of("time", "2026061502", "2026061503", "?", utc_offset=0)) == ["15 02:00", "15 03:00"]


def test_an_absurd_span():
    station = station_of("time", "1700-01-01T00:00Z", "2200-01-01T00:00Z")
    assert "500 years, from 1700 to 2200" in station.warnings[0]
