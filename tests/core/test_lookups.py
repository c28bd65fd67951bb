"""The sun, and Turner's and Pasquill's tables."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from stabviz.core import classes, pasquill, solar, turner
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
