"""A classified record as a tidy table with one row for each clock hour."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import timedelta, timezone
from typing import Any

import numpy as np
import pandas as pd

from stabviz.core import classes, solar
from stabviz.schemes import Options
from stabviz.stations._coded_hours import CodedHours, Hourly, as_table, class_codes, coded
from stabviz.stations._joint_table import STANDARD_LIMITS, sector_of, speed_band_of
from stabviz.stations.model import Station, site_title
from stabviz.stations.routine import LONGEST_STEP, Integers, Routine, clock_offset, routine
from stabviz.stations.schemes import located

_SHORTEST_MONTH = 27 * 24
_MOST_DUE = 30 * 8766
"""Beyond so many hours, a record that is nearly all gaps does not count them as missing."""


def tidy_hours(
    rows: pd.DataFrame, station: Station, options: Options, clock: str, names: Mapping[str, str]
) -> pd.DataFrame:
    """Reduce a result's `rows` to the table that `Classified.hourly` describes. `names` has its scheme and rules."""
    offset, clock_label = clock_offset(station, clock)
    code = class_codes(rows["class"])
    reports = routine(rows.index, offset, code > 0)
    typical = station.typical
    hour, place = _due(reports, typical)
    index = pd.DatetimeIndex((hour * 3600).astype("datetime64[s]"), name="time")
    index = index.tz_localize(timezone(timedelta(hours=offset)))

    def by_hour(values: Any) -> np.ndarray:
        found = np.full(hour.size, np.nan)
        found[place] = np.asarray(values)[reports.row]
        return found

    night, latitude, hemisphere = np.full(hour.size, -1, dtype=np.int8), None, "unknown"
    if located(station):
        site: Any = station.site
        night[:] = solar.position(index, site.latitude, site.longitude, sun=options.sun).night(options.night)
        night[place] = rows["night"].to_numpy()[reports.row]
        latitude, hemisphere = site.latitude, "south" if site.latitude < 0 else "north"

    code = np.nan_to_num(by_hour(code)).astype(np.int8)
    words = {"site": site_title(station.site), **names, "hemisphere": hemisphere}
    columns = {
        "class": pd.Categorical.from_codes(code - 1, list(classes.LETTERS), ordered=True),
        "wind_speed": by_hour(rows["wind_speed"]),
        "wind_direction": by_hour(rows["wind_direction"]),
        "night": night,
        **{name: pd.Categorical.from_codes(np.zeros(hour.size, np.int8), [text]) for name, text in words.items()},
        "utc_offset": float(offset),
        "typical": np.int8(typical),
    }
    table = pd.DataFrame(columns, index)
    table.attrs.update(words, utc_offset=float(offset), clock=clock_label, latitude=latitude, typical=typical)
    return table.assign(**_conveniences(coded(table)))


def restored(hours: Hourly) -> pd.DataFrame:
    """Put a table of hours in order of time, and work out afresh the columns that follow from the others.

    No function of stabviz needs this, since none reads those columns. It serves your own ``groupby`` after an edit.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table after any edit, merge or concatenation.
    """
    table = as_table(hours)
    found = coded(table)
    table = table.iloc[found.row].set_axis(found.times())
    table = table.assign(**_conveniences(found))
    table.attrs = {"latitude": None} | table.attrs | {"clock": found.clock, "typical": found.typical}
    return table


def _conveniences(hours: CodedHours) -> dict[str, np.ndarray]:
    """Give the small whole numbers that are handy for grouping. They are written for the user, and never read back."""
    band = speed_band_of(hours.wind_speed, STANDARD_LIMITS)
    blowing = band > 0
    return {
        "year": hours.year,
        "day": hours.day_of_common_year() if hours.typical else hours.day - hours.day[:1],
        "month": hours.month,
        "hour": hours.hour,
        "season": hours.season(),
        "code": hours.code,
        "sector": np.where(blowing, sector_of(hours.wind_direction, 16), -1).astype(np.int8),
        "speed": np.where(blowing, band - 1, -1).astype(np.int8),
        "calm": hours.calm.astype(np.int8),
    }


def _due(reports: Routine, typical: bool) -> tuple[Integers, Integers]:
    """List the hours in which a report was due, and the place among them of each that came."""
    gap = np.diff(reports.hour, append=reports.hour[-1] + 1)
    count = -(-gap // reports.step)
    if count.sum() > _MOST_DUE + 10 * count.size:  # a mistyped year, most likely; listing every hour would fill memory
        count[gap > LONGEST_STEP] = 1
    elif typical:
        count[gap >= _SHORTEST_MONTH] = 1
    place = np.cumsum(count) - count
    since = np.arange(count.sum()) - np.repeat(place, count)
    return np.repeat(reports.hour, count) + since * np.repeat(reports.step, count), place
