"""Turner's (1964) method, as given in EPA-454/R-99-005: sun and cloud give a net radiation index, wind the class."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import sky, solar
from stabviz.core._labels import labelled
from stabviz.core._smoothing import smooth_by_clock
from stabviz.core.arrays import Floats, Values, band_index, floats, within

ALTITUDE_LIMITS = (15.0, 35.0, 60.0)
INSOLATION_NAMES = {1: "weak", 2: "slight", 3: "moderate", 4: "strong"}
LOW_CEILING, HIGH_CEILING = 7000, 16000  # ft
CLEAR_NIGHT, CLEAR_DAY, OVERCAST = 4, 5, 10  # tenths; the first two are upper limits

NRI_COLUMNS = (4, 3, 2, 1, 0, -1, -2)
KNOT_LIMITS = (2, 4, 6, 7, 8, 10, 11, 12)
"""The lowest whole knot of each row after the first."""
KNOT_LABELS = ("0–1", "2–3", "4–5", "6", "7", "8–9", "10", "11", "≥ 12")
TABLE = np.array(
    [
        [1, 1, 2, 3, 4, 6, 7],
        [1, 2, 2, 3, 4, 6, 7],
        [1, 2, 3, 4, 4, 5, 6],
        [2, 2, 3, 4, 4, 5, 6],
        [2, 2, 3, 4, 4, 4, 5],
        [2, 3, 3, 4, 4, 4, 5],
        [3, 3, 4, 4, 4, 4, 5],
        [3, 3, 4, 4, 4, 4, 4],
        [3, 4, 4, 4, 4, 4, 4],
    ]
)


class Working(NamedTuple):
    """Each step from the sky to the net radiation index."""

    low_overcast: Any
    insolation_class: Floats
    ceiling_deduction: Any
    overcast_deduction: Any
    nri: Floats


@labelled
def insolation_class(solar_altitude: ArrayLike) -> Values:
    """Grade the sun from 1 (weak) to 4 (strong). An altitude [°] on a limit takes the lower class.

    References
    ----------
    Turner (1964), as given in EPA-454/R-99-005, chapter 6.
    """
    angle = floats(solar_altitude)
    grade = band_index(angle, ALTITUDE_LIMITS, tie_goes_up=False) + 1
    return np.where(np.isnan(angle), np.nan, grade)


@labelled
def working(solar_altitude: ArrayLike, cloud: ArrayLike, ceiling: ArrayLike, night: ArrayLike) -> Working:
    """Work out the net radiation index, keeping the steps. The arguments are those of `net_radiation_index`."""
    cover, base, dark = floats(sky.tenths(cloud)), floats(sky.feet(ceiling)), floats(night)
    grade = floats(insolation_class(solar_altitude))
    overcast, cloudy = cover == OVERCAST, cover > CLEAR_DAY
    low_overcast = overcast & (base < LOW_CEILING)
    for_ceiling = np.select([cloudy & (base < LOW_CEILING), cloudy & (base < HIGH_CEILING)], [2, 1], 0)
    by_day = np.maximum(1, grade - for_ceiling - overcast)
    nri = np.where(low_overcast, 0, np.where(dark == 0, by_day, np.where(cover <= CLEAR_NIGHT, -2, -1)))
    needs_ceiling = overcast | (cloudy & (dark == 0))
    unknown = np.isnan(cover + dark + grade) | (needs_ceiling & np.isnan(base))
    return Working(low_overcast, grade, for_ceiling, overcast.astype(int), np.where(unknown, np.nan, nri))


@labelled
def net_radiation_index(solar_altitude: ArrayLike, cloud: ArrayLike, ceiling: ArrayLike, night: ArrayLike) -> Values:
    """Compute Turner's net radiation index.

    Parameters
    ----------
    solar_altitude
        Degrees above the horizon.
    cloud
        Fraction of the sky covered; rounded to tenths.
    ceiling
        Height of the ceiling [m], ``inf`` for none; rounded to 100 ft. NaN gives NaN where the rules read it.
    night
        True at night.

    Returns
    -------
    From 4 (strong sun) through 0 (low overcast) to -2 (clear night).

    References
    ----------
    Turner (1964), as given in EPA-454/R-99-005, chapter 6.
    """
    return working(solar_altitude, cloud, ceiling, night).nri


@labelled
def wind_row(wind_speed: ArrayLike) -> Values:
    """Find the row of `TABLE` for a 10 m wind [m/s]."""
    return band_index(floats(sky.knots(wind_speed)), KNOT_LIMITS)


@labelled
def class_number(nri: ArrayLike, wind_speed: ArrayLike, *, urban: bool = False) -> Values:
    """Look up the class, 1 (A) to 7 (G), for an index and a 10 m wind [m/s]. `urban` merges 7 into 6.

    Parameters
    ----------
    nri
        The net radiation index, a whole number from −2 to 4.
    wind_speed
        Zero or more; rounded to whole knots.

    References
    ----------
    Turner (1964), as given in EPA-454/R-99-005, chapter 6.
    """
    index = within(nri, NRI_COLUMNS[-1], NRI_COLUMNS[0])
    found = TABLE[wind_row(wind_speed), np.nan_to_num(NRI_COLUMNS[0] - index).astype(np.intp)]
    known = (index == np.rint(index)) & (within(wind_speed, 0) < np.inf)
    return np.where(known, np.minimum(found, 6) if urban else found, np.nan)


def classify(
    times: Any,
    latitude: ArrayLike,
    longitude: ArrayLike,
    wind_speed: ArrayLike,
    cloud: ArrayLike,
    ceiling: ArrayLike,
    *,
    opaque_cloud: ArrayLike | None = None,
    night: str = "margin",
    smooth: bool = False,
    urban: bool = False,
    sun: str = "true",
) -> Values:
    """Classify observations by Turner's method. The defaults are the published rules.

    Parameters
    ----------
    times
        Clock times that carry their zone, or a DataArray of times in UTC.
    latitude, longitude
        Degrees north and east.
    wind_speed
        At 10 m [m/s]. Calm is a valid wind.
    cloud, ceiling
        Total cover [0 to 1], and the ceiling [m] with ``inf`` for none.
    opaque_cloud
        Used instead of `cloud` wherever it is not missing, as in EPA's programs.
    night
        "margin": from an hour before sunset to an hour after sunrise. "horizon": while the sun is down (EPA).
    smooth
        Hold each class within one of the hour before (EPA). Where that hour has no observation, as in three-hourly
        data, the class stays as it is.
    urban
        Merge class 7 into 6.
    sun
        "true", or "epa" for the sun as EPA's programs place it.

    Returns
    -------
    1 (A) to 7 (G), or NaN.

    References
    ----------
    Turner (1964), as given in EPA-454/R-99-005, chapter 6.
    """
    found = _each_hour(times, latitude, longitude, wind_speed, cloud, ceiling, opaque_cloud, night, sun)
    if smooth:
        found = smooth_by_clock(found, times)
    return np.minimum(found, 6) if urban else found


@labelled
def _each_hour(
    times: Any,
    latitude: ArrayLike,
    longitude: ArrayLike,
    wind_speed: ArrayLike,
    cloud: ArrayLike,
    ceiling: ArrayLike,
    opaque_cloud: ArrayLike | None,
    night: str,
    sun: str,
) -> Values:
    position = solar.position(times, latitude, longitude, sun=sun)
    if opaque_cloud is not None:
        cloud = np.where(np.isnan(floats(opaque_cloud)), floats(cloud), floats(opaque_cloud))
    return class_number(net_radiation_index(position.altitude, cloud, ceiling, position.night(night)), wind_speed)


def explain(solar_altitude: float, cloud: float, ceiling: float, night: bool) -> list[str]:
    """Put into words each rule that fired on the way to one net radiation index."""
    steps = working(solar_altitude, cloud, ceiling, night)
    cover = sky.tenths(cloud)
    if np.isnan(steps.nri):
        return ["An input is missing"]
    if steps.low_overcast:
        return [f"Overcast below {LOW_CEILING:,} ft: index 0, day or night"]
    if night:
        side = f"at most {CLEAR_NIGHT}/10" if cover <= CLEAR_NIGHT else f"more than {CLEAR_NIGHT}/10"
        return [f"Night with {side} cloud"]
    grade = int(steps.insolation_class)
    said = [f"Insolation class {grade} ({INSOLATION_NAMES[grade]})"]
    if steps.ceiling_deduction:
        limit = LOW_CEILING if steps.ceiling_deduction == 2 else HIGH_CEILING
        said.append(f"{cover:.0f}/10 cloud below {limit:,} ft: −{steps.ceiling_deduction}")
    if steps.overcast_deduction:
        said.append("Overcast: −1")
    if len(said) == 1:
        said.append("No cloud correction")
    if grade - steps.ceiling_deduction - steps.overcast_deduction < 1:
        said.append("Never below 1 by day")
    return said
