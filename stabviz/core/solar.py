"""The sun's altitude from clock time, and the two official definitions of night."""

from __future__ import annotations

from datetime import UTC, datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import UtcTimes, labelled
from stabviz.core._offsets import with_plain_offsets
from stabviz.core.arrays import Floats, Values, floats, plausible

NIGHT_MARGINS = {"margin": 1.0, "horizon": 0.0}
"""Hours by which night reaches past sunrise and sunset: the guidance's definition, and that of EPA's programs."""
SUNS = ("true", "epa")
"""The true sun, and the one that EPA's programs place from the day of the year. They differ by up to about 0.4°."""

EPOCH = datetime(2000, 1, 1, 12, tzinfo=UTC)


class Sun(NamedTuple):
    """The sun as seen from one place."""

    altitude: Floats
    """Of its centre, without refraction [°]."""
    hours_up: Floats
    """Hours to the nearer of sunrise and sunset: negative in the dark, inf in polar day, -inf in polar night."""

    @labelled
    def night(self, definition: str = "margin") -> Values:
        """Give 1 at night, 0 by day and NaN where unknown. `definition` is a key of `NIGHT_MARGINS`."""
        if definition not in NIGHT_MARGINS:
            raise ValueError(f"Night is defined by {' or '.join(map(repr, NIGHT_MARGINS))}, not {definition!r}.")
        return np.where(np.isnan(self.hours_up), np.nan, self.hours_up <= NIGHT_MARGINS[definition])

    @labelled
    def twilight(self, definition: str = "margin") -> Values:
        """Give 1 in the hour before and the hour after night, which Pasquill calls neutral."""
        return (1 - self.night(definition)) * (self.hours_up <= NIGHT_MARGINS[definition] + 1)


@labelled
def day_number(times: Any) -> Values:
    """Count days since 2000-01-01 12:00 UT.

    Parameters
    ----------
    times
        Clock times that carry their zone, or a DataArray of times in UTC.

    References
    ----------
    Ashrafi and Hoshyaripour (2008), equation 4, with the day of the year added (it is printed as subtracted).
    """
    utc = np.asarray(times) if isinstance(times, UtcTimes) else _in_utc(times)
    return (utc - np.datetime64(EPOCH.replace(tzinfo=None))) / np.timedelta64(1, "D")


@labelled
def position_at(days: ArrayLike, latitude: ArrayLike, longitude: ArrayLike, *, sun: str = "true") -> Sun:
    """Place the sun at a `day_number`. The other arguments are those of `position`."""
    if sun not in SUNS:
        raise ValueError(f"The sun is {' or '.join(map(repr, SUNS))}, not {sun!r}.")
    mean_time = floats(days) + floats(longitude) / 360  # whole at local mean noon
    sin_declination, equation_of_time = _epa_orbit(mean_time) if sun == "epa" else _true_orbit(floats(days))
    turns = mean_time + equation_of_time
    hour_angle = 2 * np.pi * np.abs(turns - np.rint(turns))

    phi = np.radians(plausible(latitude, -90, 90, "latitude", "from −90° to 90°"))
    steady, swing = np.sin(phi) * sin_declination, np.cos(phi) * np.sqrt(1 - sin_declination**2)
    sine = np.clip(steady + swing * np.cos(hour_angle), -1, 1)
    cos_sunset = -steady / swing
    hours_up = (np.arccos(np.clip(cos_sunset, -1, 1)) - hour_angle) * (12 / np.pi)
    return Sun(np.degrees(np.arcsin(sine)), np.where(np.abs(cos_sunset) > 1, sine * np.inf, hours_up))


@labelled
def position(times: Any, latitude: ArrayLike, longitude: ArrayLike, *, sun: str = "true") -> Sun:
    """Place the sun.

    Parameters
    ----------
    times
        Clock times that carry their zone, or a DataArray of times in UTC.
    latitude, longitude
        Degrees north (−90 to 90) and east.
    sun
        "true" is within 0.05° from 1950 to 2050. "epa" is the sun of EPA's programs, which their classes need.

    References
    ----------
    Jacobson (2005), as given in Ashrafi and Hoshyaripour (2008); EPA's programs MPRM and PCRAMMET.
    """
    return position_at(day_number(times), latitude, longitude, sun=sun)


@labelled
def altitude(times: Any, latitude: ArrayLike, longitude: ArrayLike, *, sun: str = "true") -> Values:
    """Compute the altitude of the sun's centre, without refraction [°]. The arguments are those of `position`."""
    return position(times, latitude, longitude, sun=sun).altitude


def _true_orbit(days: Floats) -> tuple[Floats, Floats]:
    """Give the sine of the declination, and the equation of time in days."""
    mean_longitude = np.radians(280.460 + 0.9856474 * days)
    anomaly = np.radians(357.528 + 0.9856003 * days)
    obliquity = np.radians(23.439 - 0.0000004 * days)
    ecliptic = mean_longitude + np.radians(1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    sin_ecliptic = np.sin(ecliptic)
    right_ascension = np.arctan2(np.cos(obliquity) * sin_ecliptic, np.cos(ecliptic))
    return np.sin(obliquity) * sin_ecliptic, (mean_longitude - right_ascension) / (2 * np.pi)


def _epa_orbit(mean_time: Floats) -> tuple[Floats, Floats]:
    """Give the same from the local date's day of the year alone, held for that day."""
    date = np.datetime64(EPOCH.date()) + np.floor(mean_time + 0.5).astype("timedelta64[D]")
    d = 0.0172028 * ((date - date.astype("datetime64[Y]")) / np.timedelta64(1, "D"))
    sin, cos, sin_2, cos_2 = np.sin(d), np.cos(d), np.sin(2 * d), np.cos(2 * d)
    ecliptic = 279.9348 + np.degrees(d) + 1.914827 * sin - 0.079525 * cos + 0.019938 * sin_2 - 0.00162 * cos_2
    noon_delay = 0.12357 * sin - 0.004289 * cos + 0.153809 * sin_2 + 0.060783 * cos_2  # hours
    return 0.39785 * np.sin(np.radians(ecliptic)), -noon_delay / 24


def _in_utc(times: Any) -> np.ndarray:
    import pandas as pd

    flat = times if np.ndim(times) == 1 else np.ravel(np.asarray(times, dtype=object))
    flat = with_plain_offsets(flat)
    try:
        index = pd.DatetimeIndex(flat)
        naive = index.tz is None and not index.isna().all()
    except (ValueError, TypeError):  # several zones in one list
        stamps = [pd.Timestamp(time) for time in flat]
        naive = any(stamp is not pd.NaT and stamp.tzinfo is None for stamp in stamps)
        index = pd.to_datetime(stamps, utc=True)
    if naive:
        raise ValueError("Times must carry their zone, such as '2003-06-21 12:00+03:30'; see pandas' tz_localize.")
    return (index.tz_convert(None) if index.tz else index).to_numpy().reshape(np.shape(times))
