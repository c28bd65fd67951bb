"""Warnings of suspect data, and their absence on sound data."""

import numpy as np
import pandas as pd
import pytest

from stabviz.stations import read
from tests.stations.reading import writers as w


def month(**changes):
    """Thirty days near Greenwich's meridian, with sunshine from 07:00 to 17:00 UTC and a sky that drifts."""
    hours = np.arange(720)
    columns = {
        "time": pd.date_range("2021-03-05", periods=720, freq="h"),
        "wind_speed_m/s": 1 + hours % 7,
        "cloud_oktas": np.rint(4 + 4 * np.sin(hours / 9)),
        "irradiance": np.where(abs(hours % 24 - 12) <= 5, 300, 0),
    }
    return pd.DataFrame(columns | changes).to_csv(index=False).encode()


def warnings(data, **options):
    return read(data, **{"latitude": 45, "longitude": 1, "utc_offset": 0} | options).warnings


def test_sound_data_draws_no_warning():
    assert warnings(month()) == ()


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"ceiling_m": 999}, {}, "ceiling is constant"),
        ({"cloud_oktas": np.random.default_rng(1).integers(0, 9, 720)}, {}, "noise"),
        ({"cloud_oktas": [4] * 360 + [5] * 357 + [12] * 3}, {}, "3 values of cloud"),
        ({"cloud_oktas": 0.5 + 0.5 * np.sin(np.arange(720) / 9)}, {}, "unit is probably wrong"),
        ({"time": pd.date_range("2021-03-05 12:00", periods=720), "irradiance": np.nan}, {}, "one row a day"),
        ({}, {"longitude": -80}, "sunshine in the computed night"),
        ({"irradiance": np.nan}, {"longitude": 80, "utc_offset": -5}, "does not fit longitude"),
        ({}, {"latitude": 0, "longitude": 0}, "0, 0"),
    ],
)
def test_suspect_data(changes, options, message):
    (warning,) = warnings(month(**changes), **options)
    assert message in warning


@pytest.mark.parametrize("writer", [w.table, w.iem, w.isd, w.isd_csv, w.aermet, w.knmi, w.toa5])
def test_a_last_line_cut_short_is_left_out(writer):
    station = read(writer()[:-35], utc_offset=-5)
    assert len(station.data) == len(w.HOURS) - 1
    assert any("cut short" in warning for warning in station.warnings)


@pytest.mark.parametrize("line", [2, 30])
def test_a_line_with_too_many_fields_is_left_out(line):
    lines = w.table().decode().splitlines()
    lines[line] = lines[line].replace(".", ",")
    station = read(w.text(lines))
    assert len(station.data) == len(w.HOURS) - 1
    assert "1 line with" in station.warnings[0]


def test_files_joined_with_their_headers():
    station = read(w.iem() + w.iem())
    assert len(station.data) == len(w.HOURS)
    assert any("36 rows with a duplicate time" in warning for warning in station.warnings)


@pytest.mark.parametrize(("height", "kept"), [(999, False), (500, True)])
def test_a_tables_constant_ceiling_is_kept_unless_it_is_nines(height, kept):
    station = read(month(ceiling_m=height), latitude=45, longitude=1, utc_offset=0)
    assert ("ceiling" in station.data) == kept
    assert "ceiling is constant" in station.warnings[0]


def test_a_position_that_mirrors_the_airports_draws_a_warning():
    rows = b"station,valid,sknt,skyc1\nJFK,2021-03-05 00:51,5,CLR\nJFK,2021-03-05 01:51,6,CLR\n"
    for longitude, warned in ((73.76, True), (-73.76, False)):
        found = read(rows, latitude=40.64, longitude=longitude, timezone="UTC").warnings
        assert any("opposite sign" in warning for warning in found) == warned
