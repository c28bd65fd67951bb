"""The sun, and the two kinds of night."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from stabviz.core import solar, turner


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


@pytest.mark.parametrize("container", [str, lambda time: [None, time], lambda time: pd.Series([time]), np.atleast_2d])
@pytest.mark.parametrize("noon_in_utc", ["17:30 UTC+5:30", "07:00 GMT-5", "13:00 utc+0100", "17:30+05:30", "12:00 UTC"])
def test_a_zone_with_a_plus_is_ahead_of_utc(container, noon_in_utc):
    days = solar.day_number(container(f"2000-01-02 {noon_in_utc}"))
    assert np.ravel(days)[-1] == 1


def test_polar_day_and_night():
    for day, night in (("2020-06-21", 0), ("2020-12-21", 1)):
        assert (solar.position(pd.date_range(day, periods=24, freq="h", tz="UTC"), 78.2, 15.6).night() == night).all()


def test_the_two_nights_at_the_equinox_on_the_equator():
    sun = solar.position(pd.date_range("2020-03-20", periods=1440, freq="min", tz="UTC"), 0, 0)
    hours = [flags.sum() / 60 for flags in (sun.night("horizon"), sun.night("margin"), sun.twilight())]
    assert hours == pytest.approx([12, 14, 2], abs=0.04)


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
