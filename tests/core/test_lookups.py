"""The sun, and Turner's and Pasquill's tables."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from stabviz.core import classes, pasquill, sky, solar, turner
from stabviz.core.sky import FOOT


@pytest.mark.parametrize("place", [(35.7, 51.3), (51, -1), (-33.9, 151.2), (78.2, 15.6), (-89, -170), (0, -80)])
def test_altitude_follows_pvlib_from_1950_to_2050(place):
    times = pd.date_range("1950-01-01 00:00+03:30", "2050-12-31 00:00+03:30", freq="10007min")
    expected = pvlib.solarposition.get_solarposition(times, *place).elevation
    assert np.abs(solar.altitude(times, *place) - expected).max() < 0.05


def test_times_need_a_zone_and_may_be_missing():
    with pytest.raises(ValueError, match="zone"):
        solar.altitude("2003-06-21 12:00", 35, 51)
    times = pd.Series(pd.to_datetime(["2003-06-21 12:00+03:30", None]), index=[7, 8])
    assert turner.classify(times, 35.7, 51.3, 1, 0, np.inf).fillna(-1).to_dict() == {7: 1, 8: -1}


def test_polar_day_and_night():
    for day, night in (("2020-06-21", 0), ("2020-12-21", 1)):
        assert (solar.position(pd.date_range(day, periods=24, freq="h", tz="UTC"), 78.2, 15.6).night() == night).all()


def test_the_two_nights_at_the_equinox_on_the_equator():
    sun = solar.position(pd.date_range("2020-03-20", periods=1440, freq="min", tz="UTC"), 0, 0)
    hours = [flags.sum() / 60 for flags in (sun.night("horizon"), sun.night("margin"), sun.twilight())]
    assert hours == pytest.approx([12, 14, 2], abs=0.04)


@pytest.mark.parametrize(
    ("winds", "row"),  # EPA's own m/s column: both ends of each row
    [
        ((0, 0.7), "1123467"),
        ((0.8, 1.8), "1223467"),
        ((1.9, 2.8), "1234456"),
        ((2.9, 3.3), "2234456"),
        ((3.4, 3.8), "2234445"),
        ((3.9, 4.8), "2334445"),
        ((4.9, 5.4), "3344445"),
        ((5.5, 5.9), "3344444"),
        ((6.0, 40), "3444444"),
    ],
)
def test_every_cell_of_turners_table(winds, row):
    for wind in winds:
        assert turner.class_number([4, 3, 2, 1, 0, -1, -2], wind).tolist() == list(map(int, row))
        assert turner.class_number(-2, wind, urban=True) == min(6, int(row[-1]))


def test_insolation_limits():
    assert turner.net_radiation_index([15, 15.01, 35, 35.01, 60, 60.01], 0, np.inf, False).tolist() == [
        1,
        2,
        2,
        3,
        3,
        4,
    ]


@pytest.mark.parametrize(
    ("cloud", "day", "night"),
    [
        (0.4, [4, 4, 4, 4], [-2, -2, -2, -2]),
        (0.5, [4, 4, 4, 4], [-1, -1, -1, -1]),
        (0.6, [2, 3, 3, 4], [-1, -1, -1, -1]),
        (0.9, [2, 3, 3, 4], [-1, -1, -1, -1]),
        (1.0, [0, 2, 2, 3], [0, -1, -1, -1]),
    ],
)
def test_cloud_and_ceiling_rules(cloud, day, night):
    ceilings = [6900 * FOOT, 2130, 15900 * FOOT, 16000 * FOOT]
    assert turner.net_radiation_index(70, cloud, ceilings, False).tolist() == day
    assert turner.net_radiation_index(-20, cloud, ceilings, True).tolist() == night


def test_floor_missing_values_and_smoothing():
    assert turner.net_radiation_index(20, 0.8, 500, False) == 1
    assert np.isnan(turner.net_radiation_index([np.nan, 40, 40], [0, np.nan, 1], [9, 9, np.nan], False)).all()
    assert np.isnan(turner.class_number([np.nan, 2, 2, 5], [1, np.nan, -1, 1])).all()
    np.testing.assert_equal(classes.smooth([1, 7, 7, np.nan, 7, 1]), [1, 2, 3, np.nan, 7, 6])


def read(altitude, hours_up, wind, cloud, **options):
    sun = solar.Sun(np.array(altitude), np.array(hours_up))
    return classes.letter(pasquill.lookup(sun, wind, cloud, **options).class_number)


@pytest.mark.parametrize(
    ("winds", "row"),
    [
        ((0, 1.99), ["A", "A–B", "B", None, None]),
        ((2, 2.99), ["A–B", "B", "C", "E", "F"]),
        ((3, 4.99), ["B", "B–C", "C", "D", "E"]),
        ((5, 6), ["C", "C–D", "D", "D", "D"]),
        ((6.01, 20), ["C", "D", "D", "D", "D"]),
    ],
)
def test_every_cell_of_pasquills_table(winds, row):
    for wind in winds:  # 62° and 15° are noon in England at midsummer and midwinter
        assert read([62, 30, 15, -20, -20], [8, 5, 4, -3, -3], wind, [0, 0, 0, 4 / 8, 3 / 8]).tolist() == row


def test_pasquills_rules_and_appendix_a():
    assert read([62, -20, 12], [8, -3, 1.5], 1, [1, 1, 0]).tolist() == ["D", "D", "D"]
    assert (read(62, 8, 4.5, 0), read(62, 8, 4.5, 0, wind_bands="appendix_a")) == ("B", "C")


def test_pasquills_limits_of_sunshine():
    altitudes = np.degrees(np.arcsin((np.array([299.9, 300.1, 599.9, 600.1]) + 30) / 990))
    assert read(altitudes, 5, 1, 0).tolist() == ["B", "A–B", "A–B", "A"]


def test_pasquill_from_clock_time_and_what_he_leaves_out():
    times = pd.to_datetime(["2020-03-20 12:00Z", "2020-03-20 06:40Z", "2020-03-20 07:40Z"])
    np.testing.assert_equal(pasquill.classify(times, 0, 0, 2.5, 0), [1.5, 6, 4])
    np.testing.assert_equal(
        pasquill.classify(times, 0, 0, 4.5, 0, night="horizon", wind_bands="appendix_a"), [3, 4, 3.5]
    )
    found = pasquill.lookup(solar.Sun(np.array(-20), np.array(-3)), [1, np.nan, -0.1, 1], [0, 0, 0, np.nan])
    assert np.isnan(found.class_number).all()
    assert found.blank.tolist() == [True, False, False, False]
    assert pasquill.wind_labels() == ("< 2", "2–3", "3–5", "5–6", "> 6")
    assert pasquill.wind_labels("appendix_a") == ("< 2", "2–3", "3–4", "4–6", "> 6")


@pytest.mark.parametrize(
    ("time", "place", "true", "epa"),
    [
        ("1964-02-11 13:00-05:00", (40.5, -80.22), 35.036, 34.874),
        ("1964-02-12 12:00-05:00", (40.5, -80.22), 35.044, 34.894),
        ("1964-05-20 14:00-05:00", (40.5, -80.22), 60.096, 59.996),
        ("1964-08-09 18:00-05:00", (40.5, -80.22), 14.992, 15.148),
        ("1964-09-09 06:00-05:00", (40.5, -80.22), -0.050, 0.080),
        ("1964-11-01 12:00-05:00", (40.5, -80.22), 34.890, 35.037),
        ("1994-11-05 07:00-08:00", (45.5, -122.6), -0.102, 0.122),
    ],
)
def test_the_true_sun_and_epas(time, place, true, epa):
    assert [solar.altitude(time, *place, sun=sun) for sun in solar.SUNS] == pytest.approx([true, epa], abs=6e-4)


def test_epas_sun_keeps_the_local_date_past_midnight_at_greenwich():
    # At the pole the altitude is the declination, which EPA holds for the day.
    times = pd.to_datetime(["2021-03-20 00:30-08:00", "2021-03-20 23:30-08:00", "2021-03-21 00:30-08:00", None])
    found = solar.altitude(times, 90, -120, sun="epa")
    assert np.diff(found[:3]) == pytest.approx([0, 0.395], abs=2e-3)
    assert np.isnan(found[3])


def test_turners_keywords():
    dawn, place = "1964-09-09 06:00-05:00", (40.5, -80.22)
    options = [{}, {"urban": True}, {"night": "horizon"}, {"night": "horizon", "sun": "epa"}]
    assert [turner.classify(dawn, *place, 0, 0, np.inf, **each) for each in options] == [7, 6, 7, 3]
    assert turner.classify(dawn, *place, 0, 1, 100, opaque_cloud=[0, np.nan]).tolist() == [7, 4]
    for wrong, words in (({"sun": "mean"}, "The sun is"), ({"night": "dusk"}, "Night is")):
        with pytest.raises(ValueError, match=words):
            turner.classify(dawn, *place, 0, 0, np.inf, **wrong)


def test_day_numbers():
    assert solar.day_number(["2000-01-02 00:00Z", "2000-01-02 00:00+06:00"]).tolist() == [0.5, 0.25]
    with pytest.raises(ValueError, match="zone"):
        solar.day_number(["2000-01-02 00:00Z", "2000-01-02 00:00"])
    assert np.isnan(solar.position_at(0, [-90.1, 90.1], 0).night()).all()


@pytest.mark.parametrize(
    ("weather", "said"),
    [
        ((70, 0.5, 500, False), "Insolation class 4 (strong); No cloud correction"),
        ((40, 0.6, 500, False), "Insolation class 3 (moderate); 6/10 cloud below 7,000 ft: −2"),
        ((20, 0.6, 3000, False), "Insolation class 2 (slight); 6/10 cloud below 16,000 ft: −1"),
        ((9, 1, np.inf, False), "Insolation class 1 (weak); Overcast: −1; Never below 1 by day"),
        ((20, 0.6, 500, False), "Insolation class 2 (slight); 6/10 cloud below 7,000 ft: −2; Never below 1 by day"),
        ((70, 1, 500, False), "Overcast below 7,000 ft: index 0, day or night"),
        ((-9, 0.4, 500, True), "Night with at most 4/10 cloud"),
        ((-9, 0.5, np.nan, True), "Night with more than 4/10 cloud"),
        ((70, 0.6, np.nan, False), "An input is missing"),
    ],
)
def test_the_rules_in_words(weather, said):
    assert "; ".join(turner.explain(*weather)) == said


def test_observers_units():
    assert sky.knots([0, 0.25, 1852 / 7200, 1852 / 36]).tolist() == [0, 0, 1, 100]
    assert sky.tenths(np.arange(9) / 8).tolist() == [0, 1, 3, 4, 5, 6, 8, 9, 10]
    assert sky.feet([0, 15, 16, 2130, 2134, 30480]).tolist() == [0, 0, 100, 7000, 7000, 100000]
    assert np.isnan([*sky.knots([-0.1, np.inf]), *sky.tenths([-0.1, 1.01]), sky.feet(-0.1)]).all()
    rows = [label.replace("≥ ", "").partition("–")[0] for label in turner.KNOT_LABELS]
    assert turner.wind_row(np.array(rows, float) * sky.KNOT).tolist() == list(range(9))


def test_letters_and_numbers():
    labels = ["A", "A–B", "B", "B–C", "C", "C–D", "D", "D–E", "E", "E–F", "F", "F–G", "G"]
    assert classes.letter(np.arange(0.5, 8, 0.5)).tolist() == [None, *labels, None]
    assert classes.number(labels).tolist() == np.arange(1, 7.5, 0.5).tolist()
    assert classes.number([["C/D", " B "], ["A-B", "G"]]).tolist() == [[3.5, 2], [1.5, 7]]
    assert np.isnan(classes.number([None, np.nan, pd.NA, "", "N/A", "CALM", "H"])).all()


def test_turners_columns_and_when_he_needs_a_ceiling():
    assert turner.NRI_COLUMNS == (4, 3, 2, 1, 0, -1, -2)
    found = turner.net_radiation_index([70, 70, -10], [0.2, 0.8, 0.8], np.nan, [0, 0, 1])
    np.testing.assert_equal(found, [4, np.nan, -1])


def test_cloud_dims_pasquills_sunshine():
    overhead = solar.Sun(np.array(90.0), np.array(6.0))
    assert pasquill.lookup(overhead, 1, 0.8).insolation == pytest.approx(960 * (1 - 0.75 * 0.8**3.4))


def test_smoothing_allows_one_class_an_hour_either_way():
    assert classes.smooth([4, 4.5, 4, 3.5, 1, 7]).tolist() == [4, 4.5, 4, 3.5, 2.5, 3.5]
