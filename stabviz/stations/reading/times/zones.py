"""Settle the zone of a file's times, and the site's local standard time."""

import datetime as dt
import re
from contextlib import suppress
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.errors import for_both
from stabviz.stations.model import NeedsAnswer, StationError
from stabviz.stations.reading.job import Job, count, quote

Zone = dt.timezone | ZoneInfo

ABBREVIATIONS = {"cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3, "aest": 10, "aedt": 11, "hst": -10}
ABBREVIATIONS |= {"est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "akst": -9, "akdt": -8}
"""The offsets [h] of the zones whose short names mean one thing. CST, IST and BST do not."""
STANDARD = "They are in local standard time."

_HOUR = dt.timedelta(hours=1)
_WITH_SUMMER_TIME = ["Europe/London", "Europe/Paris", "Europe/Athens", "America/New_York", "America/Santiago"]
_WITH_SUMMER_TIME += ["Australia/Sydney", "Pacific/Auckland", "Asia/Tehran"]
_WRITTEN = r"(?:utc|gmt)\s*(?:([-+])\s*(\d\d?)(?::?(\d\d)|(\.\d+))?)?"


def fixed(hours: float) -> dt.timezone:
    """Give the zone that is `hours` ahead of UTC, to the minute."""
    if not -12 <= hours <= 14:
        raise StationError(f"The file gives its zone as {hours:g} hours from UTC, which is not a real zone.")
    return dt.timezone(dt.timedelta(minutes=round(hours * 60)))


def in_header(header: str) -> dt.timezone | None:
    """Find a zone in a text such as "time_utc", "Time (EST)" or "Date Time, GMT-05:00"."""
    match = re.search(rf"(?<![a-z]){_WRITTEN}(?![a-z])", header.lower())
    if match is None:
        words = re.findall("[a-z]+", header.lower())
        return next((fixed(ABBREVIATIONS[word]) for word in words if word in ABBREVIATIONS), None)
    hours = float(match[2] or 0) + float(match[3] or 0) / 60 + float(match[4] or 0)
    return fixed(hours if match[1] == "+" else -hours)


def named(text: str) -> Zone | None:
    """Find the zone that a text such as "America/Chicago", "UTC+1" or "-5" names."""
    text = text.strip().replace("−", "-")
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
        return ZoneInfo(name) if name in ("CET", "EET") else named(name) or ZoneInfo(name)  # those two have summer time
    raise StationError(f"There is no time zone {quote(name)}; name one such as Europe/Paris, UTC or UTC-5.")


def standard_offset(zone: Zone, when: pd.Timestamp) -> float:
    """Give a zone's offset [h] without summer time, in the year of `when`."""
    return min(dt.datetime(when.year, month, 1, tzinfo=zone).utcoffset() or dt.timedelta() for month in (1, 7)) / _HOUR


def solar(longitude: float) -> int:
    """Give the whole hours by which the sun at a longitude is ahead of UTC."""
    return round(((longitude + 180) % 360 - 180) / 15)


def misfit(hours: float, longitude: float) -> str:
    """Say so if a zone is further from the sun at a longitude than any legal one is; or else give ""."""
    if hours == 0 or abs((hours - longitude / 15 + 12) % 24 - 12) <= 3.5:  # UTC is kept anywhere
        return ""
    return (
        f"A zone {hours:+g} hours from UTC does not fit longitude {longitude:g}; both are negative west of Greenwich."
    )


def settle(
    wall: pd.DatetimeIndex,
    job: Job,
    zone: Zone | Floats | None = None,
    offsets: Floats | None = None,
    longitude: float | None = None,
    local: float | None = None,
    hint: str = "",
) -> tuple[pd.DatetimeIndex, float | None]:
    """Give times their zone.

    Parameters
    ----------
    wall
        The times as written.
    zone
        Their zone, or each one's offset [h], where the file or its format tells. The user's `timezone` comes first.
    offsets
        The offset [h] written in each stamp, which comes before either.
    longitude, hint
        The file's own longitude and what is known of its clock, from which a question suggests an answer.
    local
        The site's standard offset [h], where the file gives it apart from the zone of its stamps.

    Returns
    -------
    The times at one fixed offset, and the site's standard offset if it is known.
    """
    written = wall.notna()
    if not written.any():
        raise StationError("The file has no rows with a readable time.")
    users = _users_zone(wall, zone, hint, job)
    clock = users or zone
    if local is None and isinstance(clock, ZoneInfo) and clock.key not in ("UTC", "Etc/UTC"):
        local = standard_offset(clock, wall.max())
    if offsets is not None and np.isfinite(offsets[written]).any():
        if np.isnan(offsets[written]).any():
            raise StationError("Some times carry their offset from UTC and others do not; write them all one way.")
        if users:
            job.notes.append(f"The stamps carry their own offset from UTC, so the zone given, {users}, moves none.")
        return _at_least_offset(wall, offsets, local, job)
    if clock is None:
        return _as_answered(wall, job, longitude if job.longitude is None else job.longitude, hint)

    offsets = _offsets_in(clock, wall)
    if users:
        _note_users_zone(wall, users, zone, job)
    if isinstance(clock, ZoneInfo):
        _check_skipped_hours(wall, clock, job)
    elif isinstance(clock, dt.timezone) and (users or clock != dt.UTC):
        _check_summer_time(wall, job)
    settled = _at_least_offset(wall, offsets, local, job)
    if isinstance(clock, ZoneInfo):
        job.zone = clock.key
    return settled


def _users_zone(wall: pd.DatetimeIndex, own: Zone | Floats | None, hint: str, job: Job) -> Zone | None:
    """Give the zone that the user named, without its summer time if the file is known to keep none."""
    users = given(job)
    if isinstance(users, ZoneInfo) and own is None and hint == STANDARD:
        job.notes.append(f"The file keeps standard time, so the summer time of {users} was not applied.")
        return fixed(standard_offset(users, wall.max()))
    return users


def _note_users_zone(wall: pd.DatetimeIndex, users: Zone, own: Zone | Floats | None, job: Job) -> None:
    job.notes.append(f"The stamps were read in {users}, as given.")
    if own is not None and (moved := (_offsets_in(users, wall) != _offsets_in(own, wall))[wall.notna()].sum()):
        job.warnings.append(f"The zone given, {users}, overrides the file's own, and moves {count(moved, 'row')}.")


def _at_least_offset(
    wall: pd.DatetimeIndex, offsets: Floats, local: float | None, job: Job
) -> tuple[pd.DatetimeIndex, float | None]:
    """Put all the times at the least of their offsets, and settle the site's standard offset."""
    written = offsets[wall.notna()]
    least = float(np.nanmin(written))
    sentence, job.zone = f"The file's times are in {fixed(least)}", str(fixed(least))
    if np.nanmax(written) > least:
        wall = wall - np.rint((offsets - least) * 60).astype("timedelta64[m]")
        sentence = f"The file's offset from UTC changes, as with summer time, so all times are given in {fixed(least)}"
        job.zone = ""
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


def _offsets_in(zone: Zone | Floats, wall: pd.DatetimeIndex) -> Floats:
    if isinstance(zone, np.ndarray):
        return zone
    if isinstance(zone, dt.timezone):
        return np.full(len(wall), zone.utcoffset(None) / _HOUR)
    if wall[0] > wall[-1] and (wall[1:] < wall[:-1]).mean() > 0.5:  # newest first
        return _offsets_in(zone, wall[::-1])[::-1]
    # When the clocks go back, a time is in summer time on its first pass.
    first_pass = ~(wall <= pd.Series(wall).cummax().shift().to_numpy())
    aware = wall.tz_localize(zone, ambiguous=first_pass, nonexistent=_HOUR)
    return np.asarray((aware.tz_localize(None) - aware.tz_convert(None)) / _HOUR)


def _skipped(wall: pd.DatetimeIndex, zone: Zone | str) -> np.ndarray:
    """Mark the times in the hour that a zone skips when its clocks go forward."""
    return wall.notna() & wall.tz_localize(zone, ambiguous=np.ones(len(wall), dtype=bool), nonexistent="NaT").isna()


def _check_skipped_hours(wall: pd.DatetimeIndex, zone: Zone, job: Job) -> None:
    if (skipped := _skipped(wall, zone)).any():
        job.warnings.append(
            f"{zone} has no {wall[skipped][0]:%Y-%m-%d %H:%M}, since its clocks went forward, so the file may not "
            f"follow summer time; if so, give {for_both('--utc-offset HOURS')} instead."
        )


def _check_summer_time(wall: pd.DatetimeIndex, job: Job) -> None:
    """Look for an hour that is skipped or repeated just when some country's clocks change."""
    times = wall.dropna().sort_values()
    steps = times[1:] - times[:-1]
    usual = pd.Series(steps[steps > dt.timedelta()][:5000]).mode()
    if usual.empty or usual[0] > _HOUR:
        return
    gaps, repeats = times[:-1][steps == usual[0] + _HOUR] + usual[0], times[1:][steps == dt.timedelta()]
    for zone in _WITH_SUMMER_TIME if len(gaps) + len(repeats) else ():
        twice = repeats.tz_localize(zone, ambiguous="NaT", nonexistent=_HOUR).isna()
        for odd, at_change, verb in ((gaps, _skipped(gaps, zone), "skip"), (repeats, twice, "repeat")):
            # In a record with many such faults, one may fall on the day by chance.
            telling = at_change.any() and (at_change.mean() >= 0.5 or len(odd) < len(times) / 200)
            if telling and not _skipped(times, zone).any():
                job.warnings.append(
                    f"The stamps {verb} {odd[at_change][0]:%Y-%m-%d %H:%M}, as a clock on summer time does, and a "
                    f"fixed offset puts every summer row an hour out; give {for_both('--timezone NAME')}."
                )
                return


def _as_answered(
    wall: pd.DatetimeIndex, job: Job, longitude: float | None, hint: str
) -> tuple[pd.DatetimeIndex, float | None]:
    if job.utc_offset is None:
        sentences = ["The file does not say how many hours its times are ahead of UTC."]
        sentences.append(hint or "Archives and models mostly use UTC, and loggers local time.")
        if longitude is not None:
            sentences.append(
                f"Solar time at this longitude is about {solar(longitude):+d}; the legal zone may differ by an hour."
            )
        job.ask(NeedsAnswer(" ".join(sentences), "--utc-offset HOURS (0 for UTC) or --timezone NAME", "utc_offset"))
        return wall.tz_localize(dt.UTC), None
    job.zone = str(fixed(job.utc_offset))
    job.notes.append(f"The file names no zone; its times were read in {job.zone}, as given.")
    _check_summer_time(wall, job)
    far_from_greenwich = job.utc_offset == 0 and longitude is not None and abs(solar(longitude)) > 1
    return wall.tz_localize(fixed(job.utc_offset)), None if far_from_greenwich else float(job.utc_offset)
