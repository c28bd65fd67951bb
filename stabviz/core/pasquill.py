"""Pasquill's (1961) table: wind against sunshine by day, and against cloud by night."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes, energy, sky, solar, turner
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, band_index, floats, within

COLUMNS = ("strong", "moderate", "slight", "cloudy night", "clear night")
CELLS = (
    ("A", "A–B", "B", "", ""),
    ("A–B", "B", "C", "E", "F"),
    ("B", "B–C", "C", "D", "E"),
    ("C", "C–D", "D", "D", "D"),
    ("C", "D", "D", "D", "D"),
)
WIND_LIMITS = {"pasquill": (2, 3, 5, 6), "appendix_a": (2, 3, 4, 6)}
"""Limits between the rows [m/s]: Pasquill's own, and the different ones that Appendix A prints."""
INSOLATION_LIMITS = (300.0, 600.0)
"""Smith's reading of slight, moderate and strong [W/m²]. Both limits count as moderate."""

SKIES = ("strong sun", "moderate sun", "slight sun", "cloudy night", "clear night", "overcast")
"""Pasquill's words for the sky: the table's columns, and the overcast that his notes make D by day or night."""

_NUMBERS = classes.number(CELLS)


class Lookup(NamedTuple):
    """Where an observation falls in `CELLS`, and whether a rule overrides the cell with D."""

    row: Any
    column: Any
    insolation: Floats
    overcast: Any
    twilight: Any
    blank: Any
    """True in the two light-wind night cells, for which Pasquill gives no class."""
    class_number: Floats
    """1 (A) to 6 (F); a split class is a half."""


def wind_labels(wind_bands: str = "pasquill") -> tuple[str, ...]:
    """Label the rows, in m/s."""
    a, b, c, d = WIND_LIMITS[wind_bands]
    return f"< {a}", f"{a}–{b}", f"{b}–{c}", f"{c}–{d}", f"> {d}"


@labelled
def cell(wind_speed: ArrayLike, sky_number: ArrayLike) -> Values:
    """Read the table as printed, for a 10 m wind [m/s] and a place in `SKIES`: 1 (A) to 6 (F), or NaN in a blank."""
    wind = within(wind_speed, 0, 1e6)
    column = within(sky_number, 0, len(SKIES) - 1)
    with_overcast = np.column_stack([_NUMBERS, np.full(len(CELLS), 4.0)])
    found = with_overcast[_row(wind, "pasquill"), np.nan_to_num(column).astype(np.intp)]
    return np.where(np.isnan(wind + column), np.nan, found)


def _row(wind: Floats, wind_bands: str) -> Any:
    *lower, top = WIND_LIMITS[wind_bands]
    return band_index(wind, lower) + (wind > top)


@labelled
def lookup(
    sun: solar.Sun, wind_speed: ArrayLike, cloud: ArrayLike, *, night: str = "margin", wind_bands: str = "pasquill"
) -> Lookup:
    """Read the table for a sun, a 10 m wind [m/s] and a cloud fraction.

    Pasquill gives sunshine in words. It is estimated here from the sun's altitude and the cloud, and graded by
    `INSOLATION_LIMITS`. A wind on a limit takes the higher row, except that the last row starts above its limit.

    Parameters
    ----------
    night
        "margin" or "horizon", as for `turner.classify`.
    wind_bands
        A key of `WIND_LIMITS`.

    References
    ----------
    Pasquill (1961), as given in Smith (1978).
    """
    wind, cover, dark = within(wind_speed, 0, 1e6), floats(sky.tenths(cloud)), sun.night(night)
    row = _row(wind, wind_bands)
    insolation = floats(energy.insolation(sun.altitude, cover / 10))
    slight, strong = INSOLATION_LIMITS
    by_day = np.select([insolation > strong, insolation >= slight], [0, 1], 2)
    by_night = np.where(cover <= turner.CLEAR_NIGHT, 4, 3)
    column = np.where(dark == 1, by_night, by_day)
    overcast, twilight = cover == turner.OVERCAST, sun.twilight(night) == 1
    found = np.where(overcast | twilight, 4.0, _NUMBERS[row, column])
    known = ~np.isnan(wind + cover + dark)
    return Lookup(row, column, insolation, overcast, twilight, known & np.isnan(found), np.where(known, found, np.nan))


@labelled
def classify(
    times: Any,
    latitude: ArrayLike,
    longitude: ArrayLike,
    wind_speed: ArrayLike,
    cloud: ArrayLike,
    *,
    night: str = "margin",
    wind_bands: str = "pasquill",
    sun: str = "true",
) -> Values:
    """Classify observations: 1 (A) to 6 (F), a half for a split class, NaN where missing or in a blank cell.

    Parameters
    ----------
    times, latitude, longitude, sun
        As for `solar.position`.
    wind_speed, cloud
        At 10 m [m/s], and the fraction of the sky covered.
    night, wind_bands
        As for `lookup`.

    References
    ----------
    Pasquill (1961), as given in Smith (1978).
    """
    found = lookup(
        solar.position(times, latitude, longitude, sun=sun), wind_speed, cloud, night=night, wind_bands=wind_bands
    )
    return found.class_number
