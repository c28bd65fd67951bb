"""Gather the evidence for the zone of a table's stamps, and put the stamps of a series at the start of its periods."""

from __future__ import annotations

import datetime as dt
import re

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.errors import for_both
from stabviz.stations.model import Site, StationError
from stabviz.stations.reading.columns import codes, names
from stabviz.stations.reading.job import Job, count, quote
from stabviz.stations.reading.providers import Periods, Provider
from stabviz.stations.reading.tables.cells import Table
from stabviz.stations.reading.times import zones
from stabviz.stations.reading.times.find_columns import Timing

ENDING = "The stamps end their periods"
_HOUR = pd.Timedelta(hours=1)


def settle(
    table: Table, times: Timing, provider: Provider, stated: dict[str, tuple[str, str]], site: Site, job: Job
) -> tuple[pd.DatetimeIndex, float | None]:
    """Give the times their zone, from the surest evidence there is, and find the site's standard offset."""
    if times.stand_in:
        return times.wall.tz_localize(dt.UTC), job.utc_offset
    wall = _by_period(table, times.wall, provider.periods, job) if provider.periods else times.wall
    written, home = _written(table, stated, site, wall.max(), job)
    zone: zones.Zone | Floats | None = times.zone or written or (None if provider.assumed else provider.zone) or home
    if zone is None and np.isnan(times.offsets).all():
        zone = _from_metar(table, wall, job)
        if zone is None and provider.assumed and job.timezone is None:
            zone = provider.zone
            job.warnings.append(
                f"The file names no zone, so its times were taken as {zone}, the archive's default. "
                f"If it was downloaded in local time, give {for_both('--timezone NAME')}."
            )
    offsets = (zones.standard_offset(home, wall.max()) if home else None, provider.local, site.utc_offset)
    local = next((offset for offset in offsets if offset is not None), None)
    hint = zones.STANDARD if times.clock == "standard" else provider.clock
    return zones.settle(wall, job, zone, times.offsets, site.longitude, local, hint)


def at_start(times: pd.DatetimeIndex, ending: bool, job: Job) -> pd.DatetimeIndex:
    """Move stamps that end their periods to the start, so that each value joins the hour in which it was measured."""
    if not (ending if job.hour_ending is None else job.hour_ending):
        return times
    steps = pd.Series(times.unique().sort_values()).diff().mode()
    if len(steps) and steps[0] >= 24 * _HOUR:
        return times
    period = min([*steps[:1], _HOUR])
    job.notes.append(f"{ENDING}, and were moved back {period / _HOUR * 60:g} minutes to the start.")
    return times - period


def _written(
    table: Table, stated: dict[str, tuple[str, str]], site: Site, when: pd.Timestamp, job: Job
) -> tuple[zones.Zone | None, zones.Zone | None]:
    """Find the stamps' zone and the site's, around the table or in a column of their own."""
    said = {role: stated[role][1] for role in names.ZONE_ROLES if role in stated}
    for position, role in enumerate(table.roles):
        if role in names.ZONE_ROLES and len(distinct := table.frame[position].dropna().unique()) == 1:
            said[role] = str(distinct[0])
    zone, home = zones.named(said.get("zone", "")), zones.named(said.get("local_zone", ""))
    if "zone_seconds" in said:
        # Open-Meteo writes every row at this one offset, even across a change to summer time.
        seconds, local = float(said["zone_seconds"]), zones.standard_offset(zone, when) if zone else 0
        return zones.fixed(seconds / 3600), zone if local or seconds else None
    if "solar" in stated and site.longitude is not None:
        job.notes.append("The times are local solar ones: the hour of the nearest meridian that is a multiple of 15°.")
        return zones.fixed(zones.solar(site.longitude)), None
    if zone is None and re.fullmatch(r"[A-Za-z]+/[\w/+-]+", said.get("zone", "")) and job.timezone is None:
        raise StationError(f"The file's zone, {quote(said['zone'])}, is not known; give {for_both('--timezone NAME')}.")
    return zone, home


def _from_metar(table: Table, wall: pd.DatetimeIndex, job: Job) -> zones.Zone | Floats | None:
    """An airport's file need not name its zone, but each report's own text gives its day and hour in UTC."""

    def offsets(rows: slice) -> pd.Series:
        written = table.frame[position].iloc[rows].astype(str).str.extract(r"\b(\d\d)(\d\d)(\d\d)Z").astype(float)
        day, hour, minute = written.to_numpy().T
        local = wall[rows]
        ahead = np.asarray(local.hour - hour + (local.minute - minute) / 60)
        ahead = np.where(local.day == day, ahead, ahead - 24 * np.sign(ahead))
        return pd.Series(np.where((ahead >= -12) & (ahead <= 14), np.rint(ahead * 4) / 4, np.nan))

    position = table.position(*codes.METAR_HEADERS)
    sample = pd.Series() if position is None else offsets(slice(None, None, len(wall) // 500 + 1)).dropna()
    if sample.empty:
        return None
    if (sample == 0).mean() > 0.99:
        return dt.UTC
    job.notes.append("The times are local; their offset from UTC was read from each report's METAR text.")
    every = offsets(slice(None))
    shares = every.value_counts(normalize=True)
    usual = [
        offset for offset in shares.index[:2] if abs(offset - shares.index[0]) in (0, 1) and shares[offset] > 0.005
    ]
    return every.where(every.isin(usual)).ffill().bfill().to_numpy()


def _by_period(table: Table, wall: pd.DatetimeIndex, periods: Periods, job: Job) -> pd.DatetimeIndex:
    """Move to UTC the rows of each period that the archive's metadata puts in another zone."""
    found = [period for period in re.findall(periods.pattern, table.beside) if period[2] in table.headers]
    if not found and job.timezone is None and wall.min().year < periods.before:
        if periods.doubt:
            job.warnings.append(periods.doubt)
        else:
            found = [("1700", f"{periods.before - 1}-12-31", "", periods.zone)]
    moved = wall
    for first, last, _, zone in found:
        inside = (wall >= pd.Timestamp(first)) & (wall < pd.Timestamp(last) + 24 * _HOUR)
        if (ahead := zones.ABBREVIATIONS.get(zone.lower())) and inside.any():
            job.notes.append(f"The archive has {count(inside.sum(), 'row')} in {zone}; they were moved to UTC.")
            moved = moved.where(~inside, wall - ahead * _HOUR)
    return moved
