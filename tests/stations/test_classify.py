from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from stabviz.stations.classify import classify
from stabviz.stations.model import NeedsAnswer, Site, StationError
from stabviz.stations.schemes import SCHEMES, Options, available
from tests.stations.records import letters, station, times, weather

NAN = np.nan
NOON = ["2021-06-21 12:00"]  # the sun stands at 90 − 51.48 + 23.44 = 62°


def test_calm_is_a_wind_and_missing_data_is_no_class():
    found = classify(station(times(4), wind_speed=[0, NAN, 0, 7], cloud=[0, 0, NAN, 0]))
    assert letters(found) == "G--D"
    assert list(found.table["reason"]) == ["", "missing wind_speed", "missing cloud", ""]
    assert list(found.table["nri"].iloc[[0, 3]]) == [-2, -2]


def test_urban_merges_g_into_f():
    assert letters(classify(station(times(1), wind_speed=0, cloud=0), urban=True)) == "F"


def test_a_missing_ceiling_is_unlimited_and_is_noted():
    none = classify(station(times(2), wind_speed=0, cloud=1))
    some = classify(station(times(2), wind_speed=0, cloud=1, ceiling=[300, NAN]))
    assert (letters(none), letters(some)) == ("FF", "DF")
    assert any("no ceiling" in note for note in none.notes)
    assert any("missing in 1 " in note for note in some.notes)


def test_each_of_epas_rules_is_a_keyword():
    cloudy = station(times(2), wind_speed=0, cloud=0.9, opaque_cloud=[0.1, NAN])
    assert (letters(classify(cloudy)), letters(classify(cloudy, opaque=True))) == ("FF", "GF")
    dawn = station(["2021-03-20 06:40"], wind_speed=0, cloud=0)  # half an hour after sunrise
    assert (letters(classify(dawn)), letters(classify(dawn, night="horizon"))) == ("G", "C")
    dropping = station(times(4), wind_speed=[7, 0, 0, 0], cloud=0)
    assert letters(classify(dropping, rules="epa")) == "DEFG"
    assert letters(classify(dropping, rules="epa", smooth=False)) == "DGGG"


@pytest.mark.parametrize(
    ("clock", "wind", "expected"),
    [
        (["00:00", "01:00", "03:00", "04:00"], [7, 0, 0, 7], "DEGF"),
        (["00:00", "01:00", "02:00"], [7, NAN, 0], "D-G"),
        (["00:00", "03:00", "06:00"], [7, 0, 7], "DGD"),
        (["00:51", "01:10", "01:20", "01:51", "02:51"], [7, 0, 7, 0, 0], "DEDEF"),
        (["00:00", "00:30", "01:00", "01:30", "02:00", "02:30"], [7, 7, 0, 0, 0, 0], "DDEEFF"),
    ],
    ids=["gap", "missing hour", "three-hourly", "specials", "half-hourly"],
)
def test_smoothing_is_one_class_an_hour(clock, wind, expected):
    record = station([f"2021-01-01 {time}" for time in clock], wind_speed=wind, cloud=0)
    assert letters(classify(record, smooth=True)) == expected


def test_pasquills_split_and_blank_cells():
    found = classify(station(["2021-06-21 00:00", *NOON], wind_speed=[1, 2.5], cloud=0), "pasquill")
    assert letters(found) == "-B"
    assert found.table["cell"].iloc[1] == "A–B"
    assert "blank" in found.table["reason"].iloc[0]


@pytest.mark.parametrize("site", [Site(), Site("", 0.0, 0.0)])
def test_coordinates_are_asked_for_after_columns(site):
    with pytest.raises(NeedsAnswer) as asked:
        classify(weather(times(3), site))
    assert asked.value.topic == "coordinates"
    with pytest.raises(StationError, match="cloud"):
        classify(station(times(3), site, wind_speed=1))
    assert letters(classify(station(times(1), site, sigma_theta=10), "sigma-theta")) == "D"


def test_a_record_with_no_classifiable_row_is_refused():
    with pytest.raises(StationError, match=r"no row.*missing wind_speed in 1"):
        classify(station(times(2), wind_speed=[1, NAN], cloud=[NAN, 0]))


def test_the_nominal_sigma_theta_of_each_class():
    assert letters(classify(station(times(7), sigma_theta=[25, 20, 15, 10, 5, 2.5, 1.7]), "sigma-theta")) == "ABCDEFG"


def test_sigma_e_from_sigma_w():
    record = station(times(3, "min", NOON[0]), wind_speed=[2, 2, 0], sigma_w=[0.5, 0.2, 0.1])  # 14.3° and 5.7°
    found = classify(record, "sigma-e", height=10, roughness=0.15)
    assert letters(found) == "AD-"
    assert "calm" in found.table["reason"].iloc[2]


def test_lapse_rate_takes_levels_from_the_option_or_the_file():
    record = station(times(3), temperature_lower=280, temperature_upper=[279, 279.5, 282.5])
    with pytest.raises(NeedsAnswer, match=r"levels=.LOW, HIGH"):
        classify(record, "lapse-rate")
    assert letters(classify(record, "lapse-rate", levels=(10, 60))) == "ADG"
    named = replace(record, heights={"temperature_lower": 10, "temperature_upper": 60})
    assert letters(classify(named, "lapse-rate")) == "ADG"


def test_richardson_numbers_follow_their_definitions():
    record = station(times(2), delta_t=[-0.098, 0.902], wind_speed_lower=2, wind_speed_upper=3, temperature=300)
    found = classify(record, "richardson", levels=(2, 12))
    assert letters(found) == "DF"
    assert list(found.table["richardson"]) == pytest.approx([0, 9.81 / 300 * 0.1 / 0.1**2])
    assert list(found.table["bulk_richardson"]) == pytest.approx([0, 9.81 / 300 * 0.1 * 12**2 / 3**2])


def test_golder_at_the_centres_of_myrup_and_ranzieri():
    record = station(times(6), obukhov_length=[-8, -15.2, -50, 1e5, 45.5, 14.1])
    with pytest.raises(NeedsAnswer, match="roughness="):
        classify(record, "golder")
    assert letters(classify(record, "golder", roughness=0.1)) == "ABCDEF"


def test_smith_from_fluxes_and_from_sunshine():
    site = Site("", 51.0, 0.0, 0.0)
    found = classify(station(times(3), site, heat_flux=[0, 100, -20], friction_velocity=0.3), "smith")
    assert list(found.table["mu"].iloc[:2]) == pytest.approx([0, -0.038 * 100 / 0.3**2])
    assert letters(found) == "DB-"
    assert "downward" in found.table["reason"].iloc[2]
    found = classify(station(times(2), site, irradiance=[600, 0], wind_speed=2, cloud=0), "smith")
    assert found.table["heat_flux"].iloc[0] == pytest.approx(0.4 * (600 - 100))
    assert letters(found) == "AF"


@pytest.mark.parametrize("options", [{"height": 0}, {"roughness": NAN}, {"levels": (10, 2)}, {"night": "dusk"}])
def test_impossible_options_are_refused(options):
    with pytest.raises(StationError):
        classify(weather(times(3)), **options)


@pytest.mark.parametrize("options", [{}, {"height": 10, "roughness": 0.1, "levels": (2, 10)}])
def test_available_foretells_classify(options):
    record = station(times(2), wind_speed=[NAN, 3], sigma_theta=9, delta_t=1, irradiance=200, obukhov_length=50)
    for key, sentence in available(record, Options(**options)).items():
        if sentence:
            with pytest.raises(StationError) as refusal:
                classify(record, key, **options)
            assert sentence in str(refusal.value)
        else:
            assert pd.notna(classify(record, key, **options).table["class"].iloc[1])
    assert list(available(record)) == list(SCHEMES)
