"""Several series in one table, flags, and stamps that end their hour."""

import pandas as pd
import pytest

from stabviz.stations import NeedsAnswer, StationError, read, read_series
from tests.stations.reading import writers as w
from tests.stations.reading.writers import lines, utc


def stacked(header, *series):
    """Write three hours of each series, whose last cell counts up from its own."""
    rows = [f"2026-03-14T0{hour}:00Z,{cells},{first + hour}" for cells, first in series for hour in range(3)]
    return w.text([f"time,{header}", *rows])


@pytest.mark.parametrize(
    ("header", "labels", "names"),
    [
        ("parameter,unit,value", ("co,ppm", "no2,ppb"), ["co (ppm)", "no2 (ppb)"]),
        ("parameter,unit,value", ("co,ppm", "co,ppb"), ["co (ppm)", "co (ppb)"]),
        ("species,result", ("co", "no2"), ["co result", "no2 result"]),
        ("parameter,POC,value", ("co,1", "co,2"), ["co, POC 1", "co, POC 2"]),
        ("kerb,co", ("east", "far"), ["co, kerb east", "co, kerb far"]),
    ],
)
def test_a_pollutants_series_are_spread(header, labels, names):
    extra = read_series(stacked(header, (labels[0], 10), (labels[1], 20))).extra
    assert extra.to_dict("list") == {names[0]: [10, 11, 12], names[1]: [20, 21, 22]}


@pytest.mark.parametrize(
    ("header", "labels", "choices"),
    [
        ("mast", ("A", "B"), ("A", "B")),
        ("logger", ("7", "8"), ("7", "8")),
        ("lat,lon", ("50,-1", "50,1"), ("50 -1", "50 1")),
        ("site,sensor", ("X,cup", "X,sonic"), ("X | cup", "X | sonic")),
    ],
)
def test_the_weathers_series_are_asked_about(header, labels, choices):
    data = stacked(f"{header},ws (m/s)", (labels[0], 1), (labels[1], 5))
    with pytest.raises(NeedsAnswer) as asked:
        read(data)
    assert (asked.value.topic, asked.value.choices) == ("station", choices)
    assert read(data, station=choices[1]).data["wind_speed"].tolist() == [5, 6, 7]


def test_a_column_of_heights_makes_a_mast():
    station = read(stacked("height (m),ws (m/s)", ("10", 1), ("60", 5)), level=60)
    assert (station.data["wind_speed"].tolist(), station.heights["wind_speed"]) == ([5, 6, 7], 60)


def test_weather_beside_a_long_pollutant_is_kept():
    station = read(stacked("ws (m/s),pollutant,value", ("3,co", 10), ("3,no2", 20)))
    assert (station.data["wind_speed"].tolist(), list(station.extra)) == ([3, 3, 3], ["co", "no2"])


def test_series_that_nothing_tells_apart_are_refused():
    with pytest.raises(StationError, match="no column tells them apart"):
        read(stacked("cloud (%),ws (m/s)", ("50", 1), ("50", 5)))


def test_a_long_table_keeps_the_hour_that_the_clocks_repeat():
    hours = ("01:00", "02:00", "02:00", "03:00")
    rows = [f"2026-10-25 {hour},{name},{i}" for name in ("co", "no") for i, hour in enumerate(hours)]
    station = read_series(w.text(["time,parameter,value", *rows]), timezone="Europe/Paris")
    assert utc(station) == ["24 23:00", "25 00:00", "25 01:00", "25 02:00"]
    assert station.extra["no"].tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("header", "cells", "kept"),
    [
        ("co,no,status", "1,2,Invalid", {}),
        ("co,flag,no,flag", "1,ok,2,BAD", {"co": 1}),
        ("co,no,no_qc,co_qc", "1,2,good,rejected", {"no": 2}),
        ("co,no,QC Name", "1,2,Valid", {"co": 1, "no": 2}),
        ("co,no,is_valid", "1,2,False", {}),
        ("co,no,battery status", "1,2,bad", {"co": 1, "no": 2}),
        ("co,no,status", "1,2,Provisional", {"co": 1, "no": 2}),
    ],
)
def test_flags(header, cells, kept):
    sound = ",".join("5" if name in ("co", "no") else "true" for name in header.split(","))
    station = read_series(w.text([f"time,{header}", f"2026-03-14T00:00Z,{cells}", f"2026-03-14T01:00Z,{sound}"]))
    assert station.extra[["co", "no"]].iloc[0].dropna().to_dict() == kept
    assert any("flagged" in note for note in station.notes) == (len(kept) < 2)


HOUR_ENDING = {
    "said above": "# Times are UTC, hour ending\ntime,co\n2026-03-14 23:00,1\n2026-03-15 00:00,2\n",
    "in the header": "Date,Hour ending (UTC),co\n2026-03-14,23,1\n2026-03-15,0,2\n",
    "hour 24": "Date,Time (GMT),co\n14/03/2026,23:00,1\n14/03/2026,24:00,2\n",
    "both ends": "End (UTC),Start (UTC),co\n2026-03-14 23:00,2026-03-14 22:00,1\n2026-03-15 00:00,2026-03-14 23:00,2\n",
    "UK-AIR": """
        Hourly measurement data supplied by UK-air on 1/7/2026
        All Data GMT hour ending
        ,,"Testham",
        Date,Time,"Ozone",Status
        2026-03-14,23:00:00,1,V ugm-3
        2026-03-14,24:00:00,2,V ugm-3
        End
        """,
    "OpenAQ": """
        location_id,sensors_id,location,datetime,lat,lon,parameter,units,value
        9,91,Testpur-9,2026-03-15T06:00:00+07:00,21,105,pm25,µg/m³,1
        9,91,Testpur-9,2026-03-15T07:00:00+07:00,21,105,pm25,µg/m³,2
        """,
    "EEA": """
        Samplingpoint,Pollutant,Start,End,Value,Unit,AggType,Validity,Verification,ResultTime
        XX/SP_1,8,2026-03-14 23:00:00,2026-03-15 00:00:00,1,ug.m-3,hour,1,1,2026-04-01 09:00:00
        XX/SP_1,8,2026-03-15 00:00:00,2026-03-15 01:00:00,2,ug.m-3,hour,2,1,2026-04-01 09:00:00
        """,
    "EEA, older": """
        AirQualityStation,SamplingPoint,AirPollutant,Concentration,UnitOfMeasurement,DatetimeBegin,DatetimeEnd,Validity
        STA-1,SP_1,NO2,2,µg/m3,2026-03-15 00:00:00 +01:00,2026-03-15 01:00:00 +01:00,1
        STA-1,SP_1,NO2,1,µg/m3,2026-03-14 23:00:00 +01:00,2026-03-15 00:00:00 +01:00,1
        """,
}


@pytest.mark.parametrize("kind", HOUR_ENDING)
def test_each_value_is_stamped_at_the_start_of_its_hour(kind):
    station = read_series(lines(HOUR_ENDING[kind]))
    assert (utc(station), station.extra.iloc[:, 0].tolist()) == (["14 22:00", "14 23:00"], [1, 2])
    assert station.warnings == ()


def test_the_user_may_say_which_end_is_stamped():
    assert utc(read_series(lines(HOUR_ENDING["hour 24"]), hour_ending=False)) == ["14 23:00", "15 00:00"]
    quarters = pd.DataFrame({"co": [1, 2]}, pd.date_range("2026-03-14T01:00Z", periods=2, freq="15min"))
    assert utc(read_series(quarters, hour_ending=True)) == ["14 00:45", "14 01:00"]


def test_weather_keeps_its_stamps():
    assert utc(read(lines(HOUR_ENDING["hour 24"].replace("co", "ws (m/s)")))) == ["14 23:00", "15 00:00"]


def test_eea_names_its_pollutant_and_drops_what_is_not_valid():
    extra = read_series(lines(HOUR_ENDING["EEA"].replace("hour,2", "hour,-99"))).extra
    assert extra["NO2 (ug.m-3)"].dropna().tolist() == [1]
