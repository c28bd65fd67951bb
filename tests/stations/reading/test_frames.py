"""DataFrames and open files, which meet the same rules as a file on disk."""

import io

import numpy as np
import pandas as pd
import pytest

from stabviz.stations import NeedsAnswer, StationError, read, read_series

NOON = pd.date_range("2021-07-01 12:00", periods=3, freq="h")
COLUMNS = {"wind_speed": "blow:kt", "cloud": "cl:oktas"}


def weather(index=NOON):
    return pd.DataFrame({"blow": [10, 0, -999], "cl": [4, 9, 2], "temp (°C)": [20.0, 21, 500]}, index=index)


SHAPES = {
    "index": weather(),
    "named index": weather().rename_axis("when"),
    "column": weather().reset_index(names="stamp"),
    "text": weather().reset_index(names="date").astype(str),
    "text index": weather(NOON.astype(str)),
    "nullable": weather().convert_dtypes(),
    "categories": weather().astype("category"),
    "periods": weather(NOON.to_period()),
    "aware": weather(NOON.tz_localize("Europe/London")),
    "other zone": weather(NOON.tz_localize("Europe/London").tz_convert("Asia/Tokyo")),
    "date and clock": weather().assign(date=NOON.date, time=NOON.time).reset_index(drop=True),
    "date and hour": weather().assign(date=NOON.normalize(), hour=NOON.hour).reset_index(drop=True),
    "date and duration": weather().assign(date=NOON.normalize(), time=NOON - NOON.normalize()).reset_index(drop=True),
    "reversed": weather().iloc[::-1],
    "station level": pd.concat({3772: weather()}, names=["station", "time"]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_frame_is_converted_and_checked_and_left_as_it_was(shape):
    frame = SHAPES[shape]
    before = frame.copy()
    station = read(frame, latitude=51.5, longitude=-0.2, timezone="Europe/London", columns=COLUMNS)
    assert list(station.data.index.tz_convert("UTC").hour) == [11, 12, 13]
    assert station.site.utc_offset == 0
    np.testing.assert_allclose(station.data["wind_speed"], [5.144, 0, np.nan], atol=1e-3)
    np.testing.assert_allclose(station.data["cloud"], [0.5, 1, 0.25])
    np.testing.assert_allclose(station.data["temperature"], [293.15, 294.15, np.nan])
    assert any("physical range" in warning for warning in station.warnings)
    pd.testing.assert_frame_equal(frame, before)


def test_a_frame_equals_its_own_csv_as_bytes_or_as_an_open_file():
    options = {"utc_offset": 1, "columns": COLUMNS}
    text = weather().to_csv(index_label="time")
    for source in (text.encode(), io.StringIO(text), io.BytesIO(text.encode())):
        pd.testing.assert_frame_equal(read(source, **options).data, read(weather(), **options).data)


def test_an_index_in_a_named_zone_gives_its_standard_time():
    assert read(weather(NOON.tz_localize("America/New_York")), columns=COLUMNS).site.utc_offset == -5


@pytest.mark.parametrize(
    ("frame", "options", "words"),
    [
        (weather(), {"columns": COLUMNS}, "utc_offset=HOURS .* or timezone=NAME"),
        (weather(), {"utc_offset": 0, "columns": {"wind_speed": "blow"}}, "columns={'wind_speed': 'blow:UNIT'}, where"),
        (weather(range(3)), {"columns": COLUMNS}, "No column of dates.*columns={'time': 'HEADER'}"),
    ],
)
def test_a_question_names_the_keyword_and_the_command_names_the_flag(frame, options, words):
    with pytest.raises(NeedsAnswer, match=words) as asked:
        read(frame, **options)
    assert "--" not in str(asked.value)
    assert "Give --" in asked.value.for_command()


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [(pd.DataFrame(), {}, "empty"), (3, {}, "not int"), (weather(), {"timezone": "Mars/Olympus"}, "no time zone")],
)
def test_what_is_refused(source, options, words):
    with pytest.raises(StationError, match=words):
        read(source, columns=COLUMNS, **options)


def test_a_pollutant_frame_and_a_short_summary():
    table = read_series(pd.DataFrame({"co": [1.0, 2, 3]}, NOON), timezone="UTC", name="Kerbside")
    assert table.extra["co"].tolist() == [1, 2, 3]
    assert repr(table).splitlines()[:2] == [
        "Station: Kerbside",
        "3 rows from 2021-07-01 to 2021-07-01, read as a DataFrame",
    ]
