"""The sun's altitude from clock time, by Jacobson's (2005) method, and the two official definitions of night."""

from datetime import UTC, datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core.arrays import Floats, Values, floats, like, within

NIGHT_MARGINS = {"margin": 1.0, "horizon": 0.0}
"""Hours by which night reaches past sunrise and sunset: the guidance's definition, and that of EPA's programs."""

EPOCH = datetime(2000, 1, 1, 12, tzinfo=UTC)


class Sun(NamedTuple):
    """The sun as seen from one place."""

    altitude: Floats
    """Of its centre, without refraction [°]."""
    hours_up: Floats
    """Hours to the nearer of sunrise and sunset: negative in the dark, inf in polar day, -inf in polar night."""

    def night(self, definition: str = "margin") -> Floats:
        """1 at night, 0 by day and NaN where unknown. `definition` is a key of `NIGHT_MARGINS`."""
        if definition not in NIGHT_MARGINS:
            raise ValueError(f"Night is defined by {' or '.join(map(repr, NIGHT_MARGINS))}, not {definition!r}.")
        return np.where(np.isnan(self.hours_up), np.nan, self.hours_up <= NIGHT_MARGINS[definition])

    def twilight(self, definition: str = "margin") -> Floats:
        """1 in the hour before and the hour after night, which Pasquill calls neutral."""
        return (1 - self.night(definition)) * (self.hours_up <= NIGHT_MARGINS[definition] + 1)


def day_number(times: Any) -> Floats:
    """Count days since 2000-01-01 12:00 UT.

    This is the Tehran paper's equation 4 with the day of the year added (it is printed as subtracted), plus the
    time of day. `times` must carry their zone.
    """
    import pandas as pd

    single = np.ndim(times) == 0
    given = [times] if single else times
    try:
        index = pd.DatetimeIndex(given)
        naive = index.tz is None and not index.isna().all()
    except (ValueError, TypeError):  # several zones in one list
        stamps = [pd.Timestamp(time) for time in given]
        naive = any(stamp is not pd.NaT and stamp.tzinfo is None for stamp in stamps)
        index = pd.to_datetime(stamps, utc=True)
    if naive:
        raise ValueError("Times must carry their zone, such as '2003-06-21 12:00+03:30'; see pandas' tz_localize.")
    days = (
        (index.tz_convert(None) if index.tz else index).to_numpy() - np.datetime64(EPOCH.replace(tzinfo=None))
    ) / np.timedelta64(1, "D")
    return days[0] if single else days


def position_at(days: ArrayLike, latitude: ArrayLike, longitude: ArrayLike) -> Sun:
    """Place the sun at a `day_number`, from `latitude` [° north] and `longitude` [° east]."""
    n = floats(days)
    mean_longitude = np.radians(280.460 + 0.9856474 * n)
    anomaly = np.radians(357.528 + 0.9856003 * n)
    obliquity = np.radians(23.439 - 0.0000004 * n)
    ecliptic = mean_longitude + np.radians(1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    sin_ecliptic = np.sin(ecliptic)
    sin_declination = np.sin(obliquity) * sin_ecliptic
    right_ascension = np.arctan2(np.cos(obliquity) * sin_ecliptic, np.cos(ecliptic))
    # The day number is whole at Greenwich mean noon; the last two terms are the equation of time.
    turns = n + floats(longitude) / 360 + (mean_longitude - right_ascension) / (2 * np.pi)
    hour_angle = 2 * np.pi * np.abs(turns - np.rint(turns))

    phi = np.radians(within(latitude, -90, 90))
    steady, swing = np.sin(phi) * sin_declination, np.cos(phi) * np.sqrt(1 - sin_declination**2)
    sine = np.clip(steady + swing * np.cos(hour_angle), -1, 1)
    cos_sunset = -steady / swing
    hours_up = (np.arccos(np.clip(cos_sunset, -1, 1)) - hour_angle) * (12 / np.pi)
    return Sun(np.degrees(np.arcsin(sine)), np.where(np.abs(cos_sunset) > 1, sine * np.inf, hours_up))


def position(times: Any, latitude: ArrayLike, longitude: ArrayLike) -> Sun:
    """Place the sun at zone-aware `times`, from `latitude` [° north] and `longitude` [° east]."""
    return position_at(day_number(times), latitude, longitude)


def altitude(times: Any, latitude: ArrayLike, longitude: ArrayLike) -> Values:
    """Compute the sun's altitude.

    Parameters
    ----------
    times
        Clock times that carry their zone.
    latitude, longitude
        Degrees north and east.

    Returns
    -------
    Altitude of the sun's centre without refraction [°], within 0.05° from 1950 to 2050.
    """
    return like(position(times, latitude, longitude).altitude, times, latitude, longitude)
