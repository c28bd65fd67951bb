from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from stabviz.stations import agreement, frequencies
from stabviz.stations.classify import classify
from stabviz.stations.model import NeedsAnswer, Site
from tests.stations.records import station, times, weather

LETTERS = list("ABCDEFG")


def hourly(record, clock="local", **options):
    return frequencies.hourly(classify(record, **options), clock)


@pytest.fixture(scope="module")
def year():
    return hourly(weather(times(8760)))


@pytest.mark.parametrize("by", frequencies.GROUPINGS)
def test_shares_sum_to_100(year, by):
    table = frequencies.table(year, by)
    assert table["hours"].sum() == 8760
    assert np.allclose(table[LETTERS].sum(axis=1), 100)
    assert np.allclose(table[["unstable", "neutral", "stable"]].sum(axis=1), 100)


def test_tables_match_pandas(year):
    rows = classify(weather(times(8760))).table
    expected = 100 * pd.crosstab(rows.index.month, rows["class"], normalize="index")
    assert np.allclose(frequencies.table(year, "month")[LETTERS], expected)
    winter = rows[rows.index.month.isin([12, 1, 2]) & (rows.index.hour == 3)]
    cell = frequencies.hour_by_season(year).loc[("winter (Dec–Feb)", 3)]
    assert (cell["hours"], cell["calm"]) == (90, (winter["wind_speed"] == 0).sum())
    assert cell["G"] == pytest.approx(100 * (winter["class"] == "G").mean())
    assert frequencies.table(year, "daynight").loc["night", "unstable"] == 0
    assert np.array_equal(frequencies.day_map(year).to_numpy().T.ravel(), rows["class_number"])


@pytest.mark.parametrize("step", ["h", "3h"])
def test_specials_do_not_bias(step):
    routine = weather(times(1000, step, "2021-01-01 00:51"))
    minutes = np.random.default_rng(1).choice(900 * 60, 300, replace=False)
    stormy = routine.data.index[0] + pd.to_timedelta(minutes[minutes % 60 > 0], "min")
    specials = station(stormy, wind_speed=15, wind_direction=90, cloud=1)
    both = replace(routine, data=pd.concat([routine.data, specials.data]).sort_index())
    pd.testing.assert_frame_equal(hourly(both), hourly(routine))


def test_intervals_and_gaps():
    assert frequencies.counts(hourly(weather(times(600, "10min"))))[::2] == (100, 0)
    assert frequencies.counts(hourly(weather(times(80, "3h").delete([5, 6]))))[::2] == (78, 2)
    assert frequencies.counts(hourly(weather(times(8760).delete(slice(1000, 3000)))))[::2] == (6760, 2000)
    changing = times(248, "3h").append(times(672, "h", "2021-02-01"))
    assert frequencies.counts(hourly(weather(changing)))[::2] == (248 + 672, 0)


def test_a_typical_year_has_no_missing_hours_or_years():
    stamps = [time.replace(year=1990 + time.month * 5 % 12) for time in times(8760)]
    hours = hourly(weather((pd.DatetimeIndex(stamps) + pd.Timedelta("1h")).sort_values()))
    assert frequencies.counts(hours)[::2] == (8760, 0)
    assert frequencies.year_range(hours) is None
    assert np.count_nonzero(frequencies.day_map(hours)) == 24 * 365


def test_filters_wrap(year):
    chosen = frequencies.select(year, (2021, 2021), (12, 1), (22, 1))
    assert (set(chosen["month"]), set(chosen["hour"]), len(chosen)) == ({12, 1}, {22, 23, 0, 1}, 62 * 4)
    assert frequencies.day_map(frequencies.select(year, months=(3, 3))).columns[0] == pd.Timestamp("2021-03-01")


def test_an_empty_selection_has_empty_tables(year):
    nothing = frequencies.select(year, years=(1990, 1991))
    assert frequencies.table(nothing)[LETTERS].isna().all(axis=None)
    assert frequencies.wind_rose(nothing).hours == frequencies.day_map(nothing).size == 0


def test_january_is_summer_in_the_south():
    table = frequencies.table(hourly(weather(times(48, offset=10), Site("", -33.9, 151.2, 10.0))), "season")
    assert table.loc["summer (Dec–Feb)", "hours"] == 48


def test_clocks():
    tehran = weather(times(3), Site("", 35.7, 51.3, 3.5))
    assert (list(hourly(tehran)["hour"]), list(hourly(tehran, "utc")["hour"])) == ([3, 4, 5], [0, 1, 2])
    assert "UTC+3:30" in hourly(tehran).attrs["clock"]
    guessed = hourly(weather(times(3), Site("", 40.6, -73.8)))
    assert guessed["hour"].iloc[0] == 19
    assert "longitude" in guessed.attrs["clock"]


def test_day_and_night_need_coordinates():
    with pytest.raises(NeedsAnswer, match=r"latitude=.* and longitude="):
        frequencies.table(hourly(station(times(3), Site(), sigma_theta=9), scheme="sigma-theta"), "daynight")


def test_joint_frequencies_keep_calms_apart():
    record = station(times(5), wind_speed=[0, 7, 7, 7, 1], wind_direction=[0, 349, 11, np.nan, 90], cloud=0)
    cells = frequencies.joint_table(hourly(record)).stack()
    assert cells[cells > 0].to_dict() == {
        ("D", "N", "5.4–8.5 m/s"): 40,
        ("D", "none", "variable"): 20,
        ("G", "E", "0.3–1.8 m/s"): 20,
        ("G", "none", "calm"): 20,
    }


def test_urban_changes_exactly_the_hours_of_g(year):
    urban = hourly(weather(times(8760)), urban=True)
    assert frequencies.changed(year, urban) == (year["code"] == 7).sum() > 0
    assert agreement.compare(year, frequencies.select(urban, months=(1, 1)))[1::2] == (744, 100)


def test_confusion_matrix():
    found = agreement.confusion([1, 2, 4, 7, np.nan, 3], [1, 3, 4, 4, 4, 0])
    assert (found.hours, found.exact, found.within_one) == (4, 50, 75)
    assert (found.matrix.loc["G", "D"], found.matrix.loc["D", "G"]) == (1, 0)
    assert "No hour" in str(agreement.confusion([0], [4]))
