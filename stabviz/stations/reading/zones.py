"""Settle the zone of a file's times, and the site's local standard time."""

import datetime as dt
import re
from contextlib import suppress
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import NeedsAnswer, StationError
from stabviz.stations.reading.job import Job, quote

Zone = dt.timezone | ZoneInfo

_HOUR = dt.timedelta(hours=1)
_WRITTEN = r"(?:utc|gmt)\s*(?:([-+])\s*(\d\d?)(?::?(\d\d)|(\.\d+))?)?"


def fixed(hours: float) -> dt.timezone:
    """Give the zone that is `hours` ahead of UTC, to the minute."""
    if not -12 <= hours <= 14:
        raise StationError(f"The file gives its zone as {hours:g} hours from UTC, which is not a real zone.")
    return dt.timezone(dt.timedelta(minutes=round(hours * 60)))


def in_header(header: str) -> dt.timezone | None:
    """Find a zone in a text such as "time_utc" or "Date Time, GMT-05:00"."""
    match = re.search(rf"(?<![a-z]){_WRITTEN}(?![a-z])", header.lower())
    if match is None:
        return None
    hours = float(match[2] or 0) + float(match[3] or 0) / 60 + float(match[4] or 0)
    return fixed(hours if match[1] == "+" else -hours)


def named(text: str) -> Zone | None:
    """Find the zone that a text such as "America/Chicago", "UTC+1" or "-5" names."""
    text = text.strip()
    if re.fullmatch(r"[A-Za-z_]+(?:/[\w+-]+)+", text):
        try:
            return ZoneInfo(text)
        except (LookupError, ValueError, OSError):
            return None
    if re.fullmatch(r"[-+]?(?:1[0-4]|0?\d)(?:\.\d+|:\d\d)?", text):
        text = f"utc{'' if text[0] in '+-' else '+'}{text}"
    return in_header(text)


def given(job: Job) -> Zone | None:
    """Find the zone that the user named for the stamps."""
    if job.timezone is None:
        return None
    name = str(job.timezone)
    with suppress(LookupError, ValueError, OSError):
        return named(name) or ZoneInfo(name)
    raise StationError(f"There is no time zone {quote(name)}; name one such as Europe/Paris, UTC or UTC-5.")


def standard_offset(zone: Zone, when: pd.Timestamp) -> float:
    """Give a zone's offset [h] without summer time, in the year of `when`."""
    return min(dt.datetime(when.year, month, 1, tzinfo=zone).utcoffset() or dt.timedelta() for month in (1, 7)) / _HOUR


def settle(
    wall: pd.DatetimeIndex,
    job: Job,
    zone: Zone | None = None,
    offsets: Floats | None = None,
    longitude: float | None = None,
    local: float | None = None,
) -> tuple[pd.DatetimeIndex, float | None]:
    """Give times their zone.

    Parameters
    ----------
    wall
        The times as written.
    zone
        Their zone, where the file or its format fixes it.
    offsets
        Each stamp's own offset [h], which comes before `zone`.
    longitude
        The file's own, from which a question suggests an answer.
    local
        The site's standard offset [h], where the file gives it apart from the zone of its stamps.

    Returns
    -------
    The times at one fixed offset, and the site's standard offset if it is known.
    """
    written = wall.notna()
    if not written.any():
        raise StationError("The file has no rows with a readable time.")
    zone = given(job) or zone
    if local is None and isinstance(zone, ZoneInfo):
        local = standard_offset(zone, wall.max())
        if zone.key in ("UTC", "Etc/UTC"):  # which says nothing of the site's own time
            local = None
    if offsets is not None and np.isfinite(offsets[written]).any():
        if np.isnan(offsets[written]).any():
            raise StationError("Some times carry their offset from UTC and others do not; write them all one way.")
    elif zone is not None:
        offsets = _offsets_in(zone, wall)
    else:
        return _as_answered(wall, job, longitude if job.longitude is None else job.longitude)

    least = float(np.nanmin(offsets[written]))
    sentence = f"The file's times are in {fixed(least)}"
    if np.nanmax(offsets[written]) > least:
        wall = wall - np.rint((offsets - least) * 60).astype("timedelta64[m]")
        sentence = f"The file's offset from UTC changes, as with summer time, so all times are given in {fixed(least)}"
    if job.utc_offset is not None:
        local = float(job.utc_offset)
        sentence += f"; the offset given, {fixed(local)}, sets only the site's local standard time"
    elif local is not None:
        sentence += "" if local == least else f"; local standard time is {fixed(local)}"
    elif least:
        local = least
        sentence += ", which is taken as local standard time"
    job.notes.append(f"{sentence}.")
    return wall.tz_localize(fixed(least)), local


def _offsets_in(zone: Zone, wall: pd.DatetimeIndex) -> Floats:
    if isinstance(zone, dt.timezone):
        return np.full(len(wall), zone.utcoffset(None) / _HOUR)
    # When the clocks go back, a time is in summer time on its first pass.
    first_pass = ~(wall <= pd.Series(wall).cummax().shift().to_numpy())
    aware = wall.tz_localize(zone, ambiguous=first_pass, nonexistent=_HOUR)
    return np.asarray((aware.tz_localize(None) - aware.tz_convert(None)) / _HOUR)


def _as_answered(wall: pd.DatetimeIndex, job: Job, longitude: float | None) -> tuple[pd.DatetimeIndex, float | None]:
    solar = None if longitude is None else round(((longitude + 180) % 360 - 180) / 15)
    if job.utc_offset is None:
        hint = "" if solar is None else f" For local standard time, the longitude suggests about {solar:+d}."
        raise NeedsAnswer(
            f"The file does not say how many hours its times are ahead of UTC.{hint}",
            "--utc-offset HOURS (0 for UTC) or --timezone NAME",
            "utc_offset",
        )
    job.notes.append(f"The file names no zone; its times were read in {fixed(job.utc_offset)}, as given.")
    far_from_greenwich = job.utc_offset == 0 and solar is not None and abs(solar) > 1
    return wall.tz_localize(fixed(job.utc_offset)), None if far_from_greenwich else float(job.utc_offset)
