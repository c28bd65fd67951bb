"""The clock that a record is counted in, and the one report that stands for each of its hours."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from stabviz.stations.model import Station, StationError, zone_name
from stabviz.stations.schemes import located

Integers = NDArray[np.int64]

LONGEST_STEP = 24


class Routine(NamedTuple):
    """The hours that have a report, as hours since 1970 on the chosen clock."""

    hour: Integers
    row: Integers
    """The row that stands for each hour."""
    step: Integers
    """The usual hours between reports in that hour's month."""
    hour_of_row: Integers


def clock_offset(station: Station, clock: str = "local") -> tuple[float, str]:
    """Give the hours by which a clock ("local" or "utc") is ahead of UTC, and its label."""
    if clock not in ("local", "utc"):
        raise StationError(f"The clock is local or utc, not {clock!r}.")
    site = station.site
    if clock == "utc":
        return 0.0, "UTC"
    if site.utc_offset is not None:
        return site.utc_offset, f"local standard time ({zone_name(site.utc_offset)})"
    if located(station) and site.longitude is not None:
        offset = float(round(site.longitude / 15))
        return offset, f"local time estimated from the longitude ({zone_name(offset)})"
    return 0.0, "UTC, since the site's zone is unknown"


def clock_minutes(index: pd.Index, offset: float) -> Integers:
    """Count whole minutes since 1970 on a clock `offset` hours ahead of UTC."""
    return index.tz_convert(None).to_numpy().astype("datetime64[m]").astype(np.int64) + round(offset * 60)


def routine(index: pd.Index, offset: float, usable: NDArray[np.bool_]) -> Routine:
    """Choose for each clock hour the `usable` row nearest the usual reporting minute.

    The usual minute and interval are found month by month, since stations change them. In a month of three-hourly
    reports, an hour that has only a special is left out.
    """
    if getattr(index, "tz", None) is None or not index.is_monotonic_increasing:
        raise StationError("A station's times must carry their zone and be in order. Make it with stabviz.read.")
    hour, minute = np.divmod(clock_minutes(index, offset), 60)
    month = (hour // 24).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
    month = np.cumsum(np.diff(month, prepend=month[0]) > 0)
    usual = _usual(month, minute, month[-1] + 1, 60)
    away = np.abs(minute - usual[month])
    away = np.minimum(away, 60 - away)

    order = np.lexsort((away, ~usable, hour))
    row = order[np.diff(hour[order], prepend=hour[0] - 1) > 0]

    on_time = np.flatnonzero(away == 0)
    gaps = np.diff(hour[on_time])
    counted = (gaps > 0) & (gaps <= LONGEST_STEP)
    steps = np.maximum(_usual(month[on_time[:-1]][counted], gaps[counted], month[-1] + 1, LONGEST_STEP + 1), 1)
    phase = hour % steps[month]
    on_cycle = phase == _usual(month[on_time], phase[on_time], month[-1] + 1, LONGEST_STEP)[month]
    row = row[on_cycle[row] | (away[row] == 0)]
    return Routine(hour[row], row, steps[month[row]], hour)


def _usual(group: Integers, value: Integers, groups: int, size: int) -> Integers:
    # The smallest of the values that are about as common as any, so that 10-minute records keep to one minute.
    counts = np.bincount(group * size + value, minlength=groups * size).reshape(groups, size)
    return np.argmax(counts >= 0.9 * counts.max(axis=1, keepdims=True), axis=1)
