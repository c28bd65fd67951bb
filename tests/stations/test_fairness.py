"""The warning on the shares. A sound record is thinned, and the warning is held against what that did to its shares."""

import re
import warnings
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import stabviz as sv
from stabviz import cli
from stabviz.stations import frequencies
from stabviz.stations.fairness import years_covered


@cache
def sound(name="greensboro", years=1):
    """A sample's real weather as consecutive years from 2021, in local standard time."""
    station = sv.sample(name)
    times = station.data.index
    year = station.data.iloc[np.lexsort((times.hour, times.day, times.month))]
    data = pd.concat([year[["wind_speed", "wind_direction", "cloud", "ceiling"]]] * years)
    data.index = pd.date_range("2021-01-01", periods=len(data), freq="h", tz=times.tz, name="time")
    return sv.stations.Station(data, station.site, "test")


def without(station, lost, column=None):
    """Drop some rows, or blank one column in them."""
    lost = np.asarray(lost)
    if column is None:
        return replace(station, data=station.data[~lost])
    return replace(station, data=station.data.assign(**{column: station.data[column].mask(lost)}))


def every(station, hours):
    return without(station, station.data.index.hour % hours != 0)


def by_chance(data, share, seed=0):
    return np.random.default_rng(seed).random(len(data)) < share


def shares(result):
    return frequencies.table(result).iloc[0]


def assert_direction(result, whole):
    """Each share that the warning calls too large or too small really is so."""
    claims = re.findall(r"too (many|few) (unstable|neutral|stable)", result.bias)
    assert claims
    error = shares(result) - shares(sv.classify(whole))
    assert claims == [("many" if error[group] > 0 else "few", group) for _, group in claims]


THINNINGS = {
    "calms": (lambda data: data["wind_speed"] < 0.3, "calm ones.*too few stable.*0 for a calm"),
    "light winds": (lambda data: data["wind_speed"] < 2.2, "calm ones.*too few stable"),
    "calms among others": (lambda data: (data["wind_speed"] < 1.6) | by_chance(data, 0.3), "calm ones"),
    "strong winds": (lambda data: data["wind_speed"] > 5, "windy ones.*too few neutral"),
    "clear skies": (lambda data: data["cloud"] == 0, "clear ones.*too many neutral.*CAVOK"),
    "overcast": (lambda data: data["cloud"] == 1, "cloudy ones.*too few neutral"),
    "nights": (lambda data: ~data.index.hour.isin(range(6, 21)), "night.*21:00 to 05:59.*too few stable.*the clock"),
    "half the nights": (lambda data: (data.index.hour < 7) & by_chance(data, 0.6), "night.*too few stable"),
    "middays": (lambda data: data.index.hour.isin(range(9, 15)), "daytime.*09:00 to 14:59.*too few unstable"),
    "summer": (lambda data: data.index.month.isin([6, 7, 8]), "June to August.*too few unstable"),
}


@pytest.mark.parametrize("kind", THINNINGS)
@pytest.mark.parametrize(("interval", "column"), [(1, None), (1, "wind_speed"), (1, "cloud"), (3, None)])
def test_a_thinned_record_gets_the_cause_and_the_true_direction(kind, interval, column):
    lose, words = THINNINGS[kind]
    whole = every(sound(), interval)
    result = sv.classify(without(whole, lose(whole.data), column))
    assert re.search(words, result.bias)
    assert result.bias.count("the shares") - result.bias.count("read the shares") == 1  # and no second cause
    assert_direction(result, whole)


@pytest.mark.parametrize("days", [1, 3, 10, 60, 365])
@pytest.mark.parametrize("interval", [1, 3, 6, 12])
def test_a_sound_record_and_one_thinned_at_random_get_none(days, interval):
    for seed, name in enumerate(["greensboro", "sand-point"]):
        record = every(sound(name), interval)
        start = seed * (365 - days) * 24 // interval
        record = replace(record, data=record.data.iloc[start : start + days * 24 // interval])
        for share, column in [(0, None), (0.1, "cloud"), (0.4, None), (0.6, "wind_speed"), (0.9, None)]:
            lost = by_chance(record.data, share, seed + days)
            if not lost.all():
                assert sv.classify(without(record, lost, column)).bias == "", (name, share)


@pytest.mark.parametrize("hours", [6, 24, 168])
def test_outages_at_random_get_none(hours):
    record = sound(years=2)
    lost = np.repeat(by_chance(record.data, 0.3, seed=hours), hours)[: len(record.data)]
    assert sv.classify(without(record, lost)).bias == ""


def test_a_change_of_interval_gets_none():
    record = sound(years=2)
    times = record.data.index
    assert sv.classify(without(record, (times.year == 2021) & (times.hour % 3 > 0))).bias == ""


def test_a_few_days_of_a_station_that_shuts_at_night_are_enough():
    times = sound().data.index
    result = sv.classify(without(sound(), (times.day_of_year > 3) | (times.hour < 6) | (times.hour > 18)))
    assert re.search("19:00 to 05:59.*too few stable", result.bias)


def test_the_seasons_are_those_of_the_hemisphere():
    south = replace(sound(), site=replace(sound().site, latitude=-36))
    result = sv.classify(without(south, south.data.index.month.isin([6, 7, 8])))
    assert "too many unstable" in result.bias
    assert_direction(result, south)


def test_a_typical_year_is_judged_as_one_year():
    station = sv.sample("greensboro")
    result = sv.classify(without(station, station.data.index.month.isin([12, 1, 2]), "cloud"))
    assert re.search("December to February.*too many unstable", result.bias)
    assert years_covered(result) == ""


@pytest.mark.parametrize("hours", [-5, 0, 5])
def test_months_from_different_years_are_no_gap_even_in_a_plain_table(hours):
    station = sv.sample("miami")
    moved = station.data.shift(hours, freq="h")
    assert sv.classify(replace(station, data=moved, typical=False)).bias == ""


@pytest.mark.parametrize("column", [None, "cloud"])
def test_years_with_few_classes_are_named(column):
    record = sound(years=4)
    lost = record.data.index.year.isin([2022, 2023]) & by_chance(record.data, 0.92)
    result = sv.classify(without(record, lost, column))
    assert re.search("8% of the hours in 2022 to 2023.*weather of 2021 and 2024", result.bias)
    assert years_covered(result) == "2021 and 2024"


def test_an_unknown_ceiling_gives_the_share_of_d_under_a_low_one():
    whole = sound()
    result = sv.classify(replace(whole, data=whole.data.drop(columns="ceiling")))
    low = sv.classify(replace(whole, data=whole.data.assign(ceiling=100.0)))
    assert f"D is up to {shares(low)['D']:.0f}% and not {shares(result)['D']:.0f}%" in result.bias
    assert_direction(result, whole)


def test_an_unknown_ceiling_is_harmless_under_little_cloud_or_to_another_scheme():
    data = sound().data.drop(columns="ceiling")
    assert sv.classify(replace(sound(), data=data.assign(cloud=data["cloud"] / 2))).bias == ""
    assert "ceiling" not in sv.classify(replace(sound(), data=data), "pasquill").bias


def test_the_blank_cells_of_pasquills_table_are_blamed_on_the_scheme():
    result = sv.classify(sound(), "pasquill")
    assert re.search("blank for a light wind at night.*too few stable.*Turner", result.notes[-1])
    assert result.bias == ""  # the record is sound


def test_hours_that_a_scheme_declines_do_not_make_a_random_loss_seem_uneven():
    calm = replace(sound(), data=sound().data.assign(wind_speed=sound().data["wind_speed"] / 2))
    result = sv.classify(without(calm, by_chance(calm.data, 0.3)), "pasquill")
    assert result.notes[-1].startswith("The scheme") and result.bias == ""


def test_the_warning_is_given_once_on_the_result_its_tables_and_the_command_line(tmp_path, capsys):
    record = without(sound(), sound().data.index.hour < 6)
    result = sv.classify(record)
    assert result.warnings == (result.bias,)
    assert f"Warning: {result.bias}" in repr(result)
    for table in (result.frequencies, lambda: result.joint_frequencies(sectors=12)):
        with pytest.warns(UserWarning, match="too few stable") as issued:
            table()
        assert [warning.filename for warning in issued] == [__file__]

    path = tmp_path / "in.csv"
    record.data.set_axis(["wind (m/s)", "direction (deg)", "cloud (fraction)", "ceiling (m)"], axis=1).to_csv(path)
    for command in ("classify", "frequencies"):
        with warnings.catch_warnings(action="error"):
            cli.main([command, str(path), "--lat", "36.1", "--lon", "-79.95", "-o", str(tmp_path / "out.csv")])
        assert re.findall("Warning: (.*)", capsys.readouterr().err) == [result.bias]


@pytest.mark.parametrize("rules", ["published", "epa"])
@pytest.mark.parametrize("name", ["greensboro", "miami", "sand-point"])
def test_the_samples_get_none(name, rules):
    assert sv.classify(sv.sample(name), rules=rules).bias == ""


@pytest.mark.parametrize(
    ("file", "scheme", "options"),
    [
        ("stations/jfk-iem-asos.txt", "turner", {}),
        ("stations/722540-13904-2014", "turner", {}),
        ("stations/IRN_ES_Kashan.AP.407850_TMYx.2004-2018.epw", "turner", {}),
        ("stations/lcd-v1-3876540.csv", "turner", {"latitude": 33.63, "longitude": -84.44, "utc_offset": -5}),
        ("stations/campbell_scientific_demo_data.csv", "sigma-theta", {"utc_offset": 0}),
        ("stations/Example_DETha98.txt", "golder", {"utc_offset": 1, "roughness": 1}),
        ("reference/pittsburgh-1964.csv", "turner", {"latitude": 40.5, "longitude": -80.22}),
        ("reference/tower-1994.csv", "srdt", {"latitude": 45.5, "longitude": -122.6}),
    ],
)
def test_sound_real_records_get_none_even_when_thinned_at_random(real_data, file, scheme, options):
    result = sv.classify(real_data / file, scheme, **options)
    assert result.bias == ""
    thinned = without(result.station, by_chance(result.table, 0.5))
    assert sv.classify(thinned, scheme, roughness=options.get("roughness")).bias == ""


@pytest.mark.parametrize(
    ("kept", "words"),
    [
        (["skyc1", "skyl1"], "lowest layer.*too few neutral.*skyc2"),
        (["skyc1", "skyc2", "skyc3", "skyl1", "skyl2", "skyl3"], "CAVOK.*too many neutral.*metar column"),
    ],
)
def test_a_download_with_too_few_columns_names_those_to_add(real_data, kept, words):
    path = real_data / "stations" / "jfk-iem-asos.txt"
    reports = pd.read_csv(path, comment="#", dtype=str)
    if "skyc2" in kept:  # as an airport outside America would report a clear sky
        reports.loc[reports["skyc1"].isin(["CLR", "FEW"]) & (reports["skyc2"] == "M"), ["skyc1", "skyl1"]] = "M"
    text = reports[["station", "valid", "drct", "sknt", *kept]].to_csv(index=False)
    result = sv.classify(text.encode(), timezone="UTC")
    assert re.search(words, result.bias)
    assert_direction(result, sv.read(path))
