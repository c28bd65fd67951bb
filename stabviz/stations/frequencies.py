"""How often each class occurs, counting each clock hour once.

`hourly` does the slow work once. Everything else counts its small integer columns, fast enough to follow a slider.
"""

from __future__ import annotations

from datetime import timedelta, timezone
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from stabviz.core import classes, sky, solar
from stabviz.core.arrays import band_index
from stabviz.stations.model import NeedsAnswer, StationError, zone_name
from stabviz.stations.routine import LONGEST_STEP, Integers, Routine, clock_offset, routine
from stabviz.stations.schemes import located

if TYPE_CHECKING:
    from stabviz.stations.classify import Classified

GROUPINGS = ("total", "daynight", "season", "month", "hour")
SEASONS = ("spring", "summer", "autumn", "winter")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
SECTORS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
SPEED_KNOTS = (1, 4, 7, 11, 17, 22)
"""The lowest whole knot of each speed band. A wind that rounds to no knots is calm."""
_EDGES = [f"{(knots - 0.5) * sky.KNOT:.1f}" for knots in SPEED_KNOTS]
SPEED_LABELS = (*(f"{_EDGES[i]}–{_EDGES[i + 1]} m/s" for i in range(len(_EDGES) - 1)), f"≥ {_EDGES[-1]} m/s")

_LETTERS = list(classes.LETTERS)
_CODES = len(_LETTERS) + 1
_SHORTEST_MONTH = 27 * 24
_MOST_DUE = 30 * 8766
"""Beyond so many hours, a record that is nearly all gaps does not count them as missing."""
_WHOLE_NUMBERS: dict[str, type] = {"year": np.int16, "day": np.int32}
_WHOLE_NUMBERS |= dict.fromkeys(
    ("month", "hour", "season", "night", "code", "sector", "speed", "calm", "typical"), np.int8
)


class Counts(NamedTuple):
    """Hours with a class, how many of those were calm, and hours without a class."""

    used: int
    calm: int
    missing: int

    def __str__(self) -> str:
        return f"{self.used:,} hours used, of which {self.calm:,} calm; {self.missing:,} missing"


class Rose(NamedTuple):
    """Percentages of the classified hours that have a wind. The three arrays together sum to 100."""

    shares: np.ndarray
    """By sector, speed band and class."""
    calm: np.ndarray
    variable: np.ndarray
    """By class: hours with a speed but no direction."""
    hours: int


def hourly(classified: Classified, clock: str = "local") -> pd.DataFrame:
    """Reduce a classified record to one row for each clock hour in which a report was due.

    Parameters
    ----------
    clock
        "local" for local standard time, or "utc".

    Returns
    -------
    Indexed by the start of the hour. The columns are `year`, `month` (1 to 12), `hour` (0 to 23), `day` (since the
    first; of the year in a typical year), `season` (indexes `season_labels`), `night` (1 or 0), `code` (1 to 7 for
    A to G, 0 for no class), `sector` and `speed` (index `SECTORS` and `SPEED_LABELS`), `calm` (1 or 0) and
    `typical` (1 for a year pieced together from months of different years). `night`, `sector` and `speed` are −1 where
    unknown. ``attrs`` has `clock` (a label), `latitude` and `typical`. The table may be filtered and joined freely.
    """
    station, rows, options = classified.station, classified.table, classified.options
    offset, label = clock_offset(station, clock)
    number = rows["class_number"].to_numpy()
    reports = routine(rows.index, offset, ~np.isnan(number))
    typical = _is_typical(reports.hour)
    hour, place = _due(reports, typical)

    def spread(values: Any, absent: int) -> np.ndarray:
        found = np.full(hour.size, absent, dtype=np.int8)
        found[place] = np.nan_to_num(values, nan=absent)
        return found

    zone = timezone(timedelta(hours=offset))
    index = pd.DatetimeIndex((hour * 3600).astype("datetime64[s]"), name="time").tz_localize(zone)
    year, month = index.year.to_numpy(), index.month.to_numpy()
    latitude = station.site.latitude if located(station) else None
    night = np.full(hour.size, -1, dtype=np.int8)
    if latitude is not None and station.site.longitude is not None:
        night[:] = solar.position(index, latitude, station.site.longitude, sun=options.sun).night(options.night)
        night[place] = rows["night"].to_numpy()[reports.row]
    knots = sky.knots(rows["wind_speed"].to_numpy()[reports.row])
    direction = rows["wind_direction"].to_numpy()[reports.row]
    day = hour // 24 - hour[0] // 24
    if typical:
        day = index.day_of_year.to_numpy() - 1 - (index.is_leap_year & (month > 2))
    hours = pd.DataFrame(
        {
            "year": year.astype(np.int16),
            "day": day.astype(np.int32),
            "month": month.astype(np.int8),
            "hour": (hour % 24).astype(np.int8),
            "season": _season(month, southern=(latitude or 0) < 0).astype(np.int8),
            "night": night,
            "code": spread(number[reports.row], 0),
            "sector": spread(np.where(knots > 0, np.floor(direction / 360 * 16 + 0.5) % 16, np.nan), -1),
            "speed": spread(np.where(knots > 0, band_index(knots, SPEED_KNOTS) - 1, np.nan), -1),
            "calm": spread(knots == 0, 0),
            "typical": np.full(hour.size, typical, dtype=np.int8),
        },
        index=index,
    )
    hours.attrs.update(clock=label, latitude=latitude, typical=typical)
    return hours


def restored(hours: pd.DataFrame | Classified) -> pd.DataFrame:
    """Give an `hourly` table as it was made, after a join or a merge has changed its types or dropped its ``attrs``.

    A classified record is also taken, and reduced to its hours.
    """
    if not isinstance(hours, pd.DataFrame):
        if not hasattr(hours, "table"):
            raise TypeError(f"This needs what stabviz.classify gives, or its hourly(), not a {type(hours).__name__}.")
        return hourly(hours)
    if "clock" in hours.attrs and hours.index.dtype.kind == "M" and hours["code"].dtype == np.int8:
        return hours
    if not _WHOLE_NUMBERS.keys() <= set(hours.columns):
        absent = min(_WHOLE_NUMBERS.keys() - set(hours.columns))
        raise StationError(f"This is not a table from a result's hourly(): it has no column {absent!r}.")
    hours = hours.dropna(subset="code").astype(_WHOLE_NUMBERS)
    if hours.index.dtype.kind != "M" and "time" in hours:
        hours = hours.set_index("time")
    clock, latitude = "the record's own clock", None
    if len(hours) and getattr(hours.index, "tz", None):
        first = hours.index[0].tz_convert("UTC")
        offset = (int(hours["hour"].iloc[0]) - first.hour - first.minute / 60 + 11) % 24 - 11
        hours, clock = hours.tz_convert(timezone(timedelta(hours=offset))).sort_index(), zone_name(offset)
    if (hours["night"] >= 0).any():  # the site was located, and only its hemisphere still matters
        latitude = 45.0 if hours["season"].iloc[0] == _season(hours["month"].iloc[0], southern=False) else -45.0
    hours.attrs = {"clock": clock, "latitude": latitude, "typical": bool(hours["typical"].any())} | hours.attrs
    return hours


def _season(month: Any, *, southern: bool) -> Any:
    """Number the seasons from 0 for spring, which starts in March or in September."""
    return (month - (9 if southern else 3)) % 12 // 3


def _is_typical(hour: Integers) -> bool:
    """Tell whether the record is twelve different months, not all of one year."""
    months, counts = np.unique(hour.astype("datetime64[h]").astype("datetime64[M]").astype(int), return_counts=True)
    # A month's last hours may be stamped in the next one.
    months = months[counts > 24]
    return bool(months.size == 12 and np.unique(months % 12).size == 12 and np.ptp(months) > 11)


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


def year_range(hours: pd.DataFrame) -> tuple[int, int] | None:
    """Give the first and last year, or None for a typical year, whose years mean nothing."""
    hours = restored(hours)
    if hours.attrs["typical"] or hours.empty:
        return None
    return int(hours["year"].iloc[0]), int(hours["year"].iloc[-1])


def season_labels(hours: pd.DataFrame) -> tuple[str, ...]:
    """Name the seasons with their months, from spring on. With no latitude they are only the months."""
    hours = restored(hours)
    latitude = hours.attrs["latitude"]
    first = 8 if (latitude or 0) < 0 else 2
    spans = [f"{MONTHS[(first + 3 * i) % 12]}–{MONTHS[(first + 3 * i + 2) % 12]}" for i in range(4)]
    return tuple(spans if latitude is None else (f"{name} ({span})" for name, span in zip(SEASONS, spans, strict=True)))


def select(
    hours: pd.DataFrame,
    years: tuple[int, int] | None = None,
    months: tuple[int, int] | None = None,
    hours_of_day: tuple[int, int] | None = None,
) -> pd.DataFrame:
    """Keep the hours within each (first, last) range, ends included. Months (11, 2) and hours (22, 5) wrap."""
    hours = restored(hours)
    keep = chosen(hours, years, months, hours_of_day)
    return hours if keep.all() else hours.take(np.flatnonzero(keep))


def chosen(
    hours: pd.DataFrame,
    years: tuple[int, int] | None = None,
    months: tuple[int, int] | None = None,
    hours_of_day: tuple[int, int] | None = None,
) -> np.ndarray:
    """Mark the rows that `select` keeps."""
    keep = np.ones(len(hours), dtype=bool)
    years = None if years is None or restored(hours).attrs["typical"] else (min(years), max(years))
    for name, span in (("year", years), ("month", months), ("hour", hours_of_day)):
        if span is not None:
            values = hours[name].to_numpy()
            after, before = values >= span[0], values <= span[1]
            keep &= after & before if span[0] <= span[1] else after | before
    return keep


def counts(hours: pd.DataFrame) -> Counts:
    """Count the hours for a caption."""
    hours = restored(hours)
    known = hours["code"].to_numpy() > 0
    used = int(np.count_nonzero(known))
    return Counts(used, int(np.count_nonzero(known & hours["calm"].to_numpy())), len(hours) - used)


def table(hours: pd.DataFrame, by: str = "total") -> pd.DataFrame:
    """Tabulate the classes for each group of one of `GROUPINGS`.

    Returns
    -------
    A row for each group. `hours` counts those with a class; `A` to `G`, `unstable`, `neutral` and `stable` are
    percentages of them (NaN if there are none); `calm` counts the calm ones, and `missing` the hours with no class.
    """
    hours = restored(hours)
    if by == "total":
        return _shares(hours, 0, pd.Index(["all"], name="period"))
    if by == "daynight":
        if hours.attrs["latitude"] is None:
            raise NeedsAnswer("Telling day from night needs the site's coordinates.", "--lat and --lon", "coordinates")
        return _shares(hours, hours["night"].to_numpy(), pd.Index(["day", "night"], name="period"))
    if by == "season":
        return _shares(hours, hours["season"].to_numpy(), pd.Index(season_labels(hours), name="season"))
    if by == "month":
        return _shares(hours, hours["month"].to_numpy() - 1, pd.RangeIndex(1, 13, name="month"))
    if by == "hour":
        return _shares(hours, hours["hour"].to_numpy(), pd.RangeIndex(24, name="hour"))
    raise StationError(f"There is no grouping {by!r}; choose from {', '.join(GROUPINGS)}.")


def hour_by_season(hours: pd.DataFrame) -> pd.DataFrame:
    """Tabulate as `table` does, with a row for each season and hour of the day."""
    hours = restored(hours)
    groups = pd.MultiIndex.from_product([season_labels(hours), range(24)], names=["season", "hour"])
    return _shares(hours, hours["season"].to_numpy() * 24 + hours["hour"].to_numpy(), groups)


def _shares(hours: pd.DataFrame, group: Any, groups: pd.Index) -> pd.DataFrame:
    tally = _tally((len(groups), _CODES, 2), group, hours["code"].to_numpy(), hours["calm"].to_numpy())
    by_class = tally[:, 1:].sum(axis=2)
    used = by_class.sum(axis=1)
    shares = dict(zip(_LETTERS, 100 * by_class.T / np.where(used, used, np.nan), strict=True))
    shares |= {name: sum(shares[letter] for letter in letters) for name, letters in classes.GROUPS.items()}
    others = {"calm": tally[:, 1:, 1].sum(axis=1), "missing": tally[:, 0].sum(axis=1)}
    return pd.DataFrame({"hours": used, **shares, **others}, index=groups)


def _tally(shape: tuple[int, int, int], first: Any, second: Any, third: Any) -> np.ndarray:
    """Count how often each combination of three small indexes occurs."""
    cell = (np.asarray(first, dtype=np.int16) * shape[1] + second) * shape[2] + third  # as np.ravel_multi_index
    return np.bincount(cell, minlength=int(np.prod(shape))).reshape(shape)


def wind_rose(hours: pd.DataFrame) -> Rose:
    """Count the joint frequency of direction, speed and class, with calms apart."""
    hours = restored(hours)
    sector, speed, calm, code = (hours[name].to_numpy() for name in ("sector", "speed", "calm", "code"))
    shape = len(SECTORS) + 1, len(SPEED_LABELS) + 2, _CODES
    # Along the speed axis, 0 is unknown and 1 is calm; along the sector axis, 0 is unknown.
    band = np.where(speed < 0, calm, speed + 2)
    tally = _tally(shape, sector + 1, band, code)[:, 1:, 1:]
    shares = 100 * tally / max(tally.sum(), 1)
    return Rose(shares[1:, 1:], shares[0, 0], shares[0, 1:].sum(axis=0), int(tally.sum()))


def joint_table(hours: pd.DataFrame) -> pd.DataFrame:
    """Lay out `wind_rose` [%]: a row for each class and direction, and a column for calm and for each speed band."""
    rose = wind_rose(hours)
    cells = np.zeros((len(_LETTERS), len(SECTORS) + 1, len(SPEED_LABELS) + 2))
    cells[:, :-1, :-2] = rose.shares.transpose(2, 0, 1)
    cells[:, -1, -2], cells[:, -1, -1] = rose.calm, rose.variable
    index = pd.MultiIndex.from_product([_LETTERS, (*SECTORS, "none")], names=["class", "direction"])
    return pd.DataFrame(cells.reshape(len(index), -1), index=index, columns=[*SPEED_LABELS, "calm", "variable"])


def day_map(hours: pd.DataFrame) -> pd.DataFrame:
    """Lay out the class codes with a row for each hour of the day and a column for each date; 0 is no class.

    A typical year is laid out from January to December, on the dates of 2001.
    """
    hours = restored(hours)
    if hours.empty:
        return pd.DataFrame(index=pd.RangeIndex(24, name="hour"), columns=pd.DatetimeIndex([], name="date"), dtype="i1")
    day = hours["day"].to_numpy()
    first = int(day.min())
    grid = np.zeros((24, int(day.max()) - first + 1), dtype=np.int8)
    grid[hours["hour"].to_numpy(), day - first] = hours["code"].to_numpy()
    start = np.datetime64("2001-01-01") + first if hours.attrs["typical"] else np.datetime64(hours.index[0].date())
    dates = pd.DatetimeIndex((start + np.arange(grid.shape[1])).astype("datetime64[s]"), name="date")
    return pd.DataFrame(grid, index=pd.RangeIndex(24, name="hour"), columns=dates)


def paired_codes(a: pd.DataFrame, b: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Give the class codes of the hours that two `hourly` tables share."""
    a, b = restored(a), restored(b)
    times = a.index.tz_convert(None).to_numpy(), b.index.tz_convert(None).to_numpy()
    if np.array_equal(*times):
        return a["code"].to_numpy(), b["code"].to_numpy()
    _, in_a, in_b = np.intersect1d(*times, assume_unique=True, return_indices=True)
    return a["code"].to_numpy()[in_a], b["code"].to_numpy()[in_b]


def changed(a: pd.DataFrame, b: pd.DataFrame) -> int:
    """Count the hours that have a class in both tables, and a different one."""
    first, second = paired_codes(a, b)
    return int(np.count_nonzero((first != second) & (first > 0) & (second > 0)))
