from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from stabviz.stations import agreement, frequencies
from stabviz.stations.classify import classify
from stabviz.stations.model import NeedsAnswer, Site, StationError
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
    station = weather((pd.DatetimeIndex(stamps) + pd.Timedelta("1h")).sort_values())
    assert frequencies.year_range(hourly(station)) == (1990, 2001)  # only its format can make a record typical
    hours = hourly(replace(station, typical=True))
    assert frequencies.counts(hours)[::2] == (8760, 0)
    assert frequencies.year_range(hours) is None
    assert frequencies.table(hours, "year")["hours"].to_dict() == {"typical year": 8760}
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


def test_the_users_limits_and_sectors():
    speeds, directions = [0.49, 0.5, 2, 4.99, 5, np.nan, 1], [90, 15, 14.9, 345, 360, 0, np.nan]
    result = classify(station(times(7), wind_speed=speeds, wind_direction=directions, sigma_theta=10), "sigma-theta")
    table = result.joint_frequencies(speeds=[0.5, 2, 5], sectors=12, counts=True)
    cells = table.loc["D"].stack()
    assert cells[cells > 0].to_dict() == {
        ("0°", "2–5 m/s"): 2,
        ("0°", "≥ 5 m/s"): 1,
        ("30°", "0.5–2 m/s"): 1,
        ("none", "calm"): 1,
        ("none", "variable"): 1,
    }
    assert np.allclose(result.joint_frequencies([0.5, 2, 5], 12), 100 * table / 6)


@pytest.mark.parametrize(
    "wrong", [{"speeds": [2, 1]}, {"speeds": []}, {"speeds": [-1]}, {"speeds": "x"}, {"sectors": 0}, {"sectors": 7.5}]
)
def test_impossible_limits_and_sectors_are_refused(year, wrong):
    with pytest.raises(StationError, match=f"The {next(iter(wrong))} must be"):
        frequencies.joint_table(year, **wrong)


@pytest.mark.filterwarnings("error")
def test_steps_of_ten_degrees_bias_sixteen_sectors_and_not_twelve():
    result = classify(station(times(36), wind_speed=9, wind_direction=np.arange(10, 361, 10), cloud=1))
    with pytest.warns(UserWarning, match="steps of 10°.*12 or 36") as caught:
        uneven = result.joint_frequencies(counts=True).loc["D"].sum(axis=1)
    assert caught[0].filename == __file__  # or Python would show it for the first record only
    assert uneven[["N", "NNE", "NE", "E"]].tolist() == [3, 2, 2, 3]
    for sectors in (12, 36):
        even = result.joint_frequencies(sectors=sectors, counts=True).loc["D"].sum(axis=1).drop("none")
        assert set(even) == {36 // sectors}
    finer = classify(station(times(36), wind_speed=9, wind_direction=np.arange(36) * 7, cloud=1))
    assert finer.joint_frequencies().attrs["notes"] == ()


def test_urban_changes_exactly_the_hours_of_g(year):
    urban = hourly(weather(times(8760)), urban=True)
    assert frequencies.changed(year, urban) == (year["code"] == 7).sum() > 0
    assert agreement.compare(year, frequencies.select(urban, months=(1, 1)))[1::2] == (744, 100)


def test_confusion_matrix():
    found = agreement.confusion([1, 2, 4, 7, np.nan, 3], [1, 3, 4, 4, 4, 0])
    assert (found.hours, found.exact, found.within_one) == (4, 50, 75)
    assert (found.matrix.loc["G", "D"], found.matrix.loc["D", "G"]) == (1, 0)
    assert "No hour" in str(agreement.confusion([0], [4]))


def test_series_are_paired_by_label_and_may_hold_letters():
    first = pd.Series(["A", "G", None, "D"], times(4))
    second = pd.Series([4, 6, 1, 2], times(5)[[3, 1, 0, 4]].tz_convert("Asia/Tokyo"))
    cells = agreement.confusion(first, second).matrix.stack()
    assert cells[cells > 0].to_dict() == {("A", "A"): 1, ("D", "D"): 1, ("G", "F"): 1}
    with pytest.raises(ValueError, match="no label in common"):
        agreement.confusion(first, second.reset_index(drop=True))
    for wrong, words in (([1], "cannot be paired"), ([1, 8], "not 8"), (["A", "H"], "not 'H'")):
        with pytest.raises(ValueError, match=words):
            agreement.confusion([1, 2], wrong)


@pytest.mark.parametrize(
    ("wanted", "months", "hours"),
    [
        ({"months": [12, 1, 2], "hours_of_day": range(8, 18)}, {12, 1, 2}, set(range(8, 18))),
        ({"months": (12, 1, 2), "hours_of_day": 0}, {12, 1, 2}, {0}),
        ({"months": {1, 7}, "hours_of_day": np.array([6, 18])}, {1, 7}, {6, 18}),
        ({"months": range(6, 8), "hours_of_day": (22, 24)}, {6, 7}, {22, 23}),
        ({"months": []}, set(), set()),
    ],
)
def test_a_list_selects_its_members(year, wanted, months, hours):
    index = frequencies.select(year, **wanted).index
    assert (set(index.month), set(index.hour)) == (months, hours)


def test_a_list_of_two_says_that_it_is_no_span(year):
    with pytest.warns(UserWarning, match=r"write \(11, 2\)"):
        assert set(frequencies.select(year, months=[11, 2]).index.month) == {11, 2}


@pytest.mark.parametrize("wanted", [{"months": 0}, {"months": "Jan"}, {"hours_of_day": (8, 25)}, {"years": [2021.5]}])
def test_an_impossible_filter_is_refused(year, wanted):
    with pytest.raises(StationError, match="whole numbers from"):
        frequencies.select(year, **wanted)


def test_the_reporting_minute_wraps_round_the_hour():
    # The station reports at :58. In one hour it has :01, which is 3 minutes from that, and :40, which is 18.
    stamps = times(48, start="2021-01-01 00:58").delete(5)
    odd = station(["2021-01-01 05:01", "2021-01-01 05:40"], wind_speed=[11, 22], cloud=1)
    record = station(stamps, wind_speed=3, cloud=1)
    hours = hourly(replace(record, data=pd.concat([record.data, odd.data]).sort_index()))
    assert hours["wind_speed"].iloc[4:7].tolist() == [3, 11, 3]


def test_an_edit_of_the_results_own_classes_counts():
    result = classify(station(times(3), wind_speed=0, cloud=0))
    result.table.loc[result.table["class"] == "G", "class"] = "F"
    assert result.frequencies()[["F", "G"]].to_numpy().tolist() == [[100, 0]]


@pytest.mark.filterwarnings("ignore:The ceiling is unknown")
def test_years_are_a_grouping():
    table = classify(weather(times(24 * 400, start="2019-12-31"))).frequencies(by="year")
    assert table["hours"].to_dict() == {2019: 24, 2020: 8784, 2021: 24 * 33}
