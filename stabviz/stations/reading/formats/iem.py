"""Airport reports from the Iowa Environmental Mesonet's ASOS download."""

import datetime as dt
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.core.sky import FOOT
from stabviz.stations.model import StationError
from stabviz.stations.reading import codes, place, timing, units, zones
from stabviz.stations.reading.cells import Table
from stabviz.stations.reading.decoding import Text
from stabviz.stations.reading.formats.table import find_table
from stabviz.stations.reading.job import Draft, Job, quote

NAME = "IEM ASOS"

_HEADER = re.compile(r"(?im)^(?=.{0,200}\bvalid\b)(?=.{0,200}\bstation\b).*\b(?:sknt|sped|skyc1|tmpf|drct)\b")
_COLUMNS = (
    ("wind_speed", "sknt", "kt"),
    ("wind_speed", "sped", "mph"),
    ("wind_direction", "drct", "deg"),
    ("temperature", "tmpf", "degF"),
    ("temperature", "tmpc", "degC"),
)


def recognises(text: Text) -> bool:
    """Look for the archive's own column names."""
    return bool(_HEADER.search(text.head[:8000]))


def parse(text: Text, job: Job) -> Draft:
    """Read one station's reports."""
    table, name = place.one_station(find_table(text, job), job)
    data: dict[str, Floats] = {}
    for quantity, key, unit in _COLUMNS:
        if quantity not in data and (position := table.position(key)) is not None:
            data[quantity] = units.to_si(quantity, table.numbers(position, job), unit)
    times = timing.read(table, job, {})
    zone = times.zone or _declared_zone(text)
    offsets: Floats | None = times.offsets
    if zone is None and np.isnan(times.offsets).all():
        zone, offsets = dt.UTC, _metar_offsets(table, times.wall, job)
    index, local = zones.settle(times.wall, job, zone, offsets)
    site = replace(place.site(table, name, {}, job), utc_offset=local)
    return Draft(NAME, index, data | _sky(table, job), site, codes.airport_heights(job))


def _sky(table: Table, job: Job) -> dict[str, Floats]:
    covers, bases = [], []
    for layer in "1234":
        cover, base = table.position(f"skyc{layer}"), table.position(f"skyl{layer}")
        if cover is not None:
            covers.append(codes.words(table.frame[cover], codes.METAR_COVER))
            bases.append(np.full(len(table.frame), np.nan) if base is None else table.numbers(base, job) * FOOT)
    if not covers:
        return {}
    job.notes.append("Cloud is that of the fullest layer: FEW is 2 oktas, SCT 4, BKN 7, and OVC and VV 8.")
    cloud = np.fmax.reduce(covers)
    if (metar := table.position("metar")) is not None:
        cavok = np.isnan(cloud)
        cavok[cavok] = table.frame[metar][cavok].astype(str).str.contains(r"^(?:(?!TEMPO|BECMG|RMK).)* CAVOK")
        cloud = codes.with_cavok(cloud, cavok, job)
    if table.position("skyl1") is None:
        return {"cloud": cloud}
    return {"cloud": cloud, "ceiling": codes.layered_ceiling(covers, bases, cloud)}


def _declared_zone(text: Text) -> zones.Zone | None:
    match = re.search(r"(?i)#DEBUG: Time Zone\s*-> *([\w/+-]+)|\bvalid\(([\w/+-]+)\)", text.head[:8000])
    if match is None:
        return None
    zone = zones.named(match[1] or match[2])
    if zone is None:
        raise StationError(f"The file's zone, {quote(match[1] or match[2])}, is not known; download it in UTC.")
    return zone


def _metar_offsets(table: Table, wall: pd.DatetimeIndex, job: Job) -> Floats | None:
    """A download in local time does not say so, but each report's own text gives its day and hour in UTC."""

    def offsets(rows: slice) -> pd.Series:
        written = table.frame[position][rows].astype(str).str.extract(r"\b(\d\d)(\d\d)(\d\d)Z").astype(float)
        day, hour, minute = written.to_numpy().T
        local = wall[rows]
        ahead = np.asarray(local.hour - hour + (local.minute - minute) / 60)
        ahead = np.where(local.day == day, ahead, ahead - 24 * np.sign(ahead))
        return pd.Series(np.where((ahead >= -12) & (ahead <= 14), np.rint(ahead * 4) / 4, np.nan))

    position = table.position("metar")
    sample = pd.Series() if position is None else offsets(slice(None, None, len(wall) // 500 + 1)).dropna()
    if sample.empty:
        job.notes.append("The file names no zone, so its times were taken as UTC, the archive's default.")
    if sample.empty or (sample == 0).mean() > 0.9:
        return None
    job.notes.append("The times are local; their offset from UTC was read from each report's METAR text.")
    every = offsets(slice(None))
    shares = every.value_counts(normalize=True)
    return every.where(every.isin(shares.index[:2]) & ((every - shares.index[0]).abs() <= 1)).ffill().bfill().to_numpy()
