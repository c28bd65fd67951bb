"""Reading a tidy table of hours, whatever pandas has done to it, into small arrays that are quick to count.

Every table, fit and figure of a station goes through `coded`, so each sees the same hours or gives the same refusal.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import timedelta, timezone
from typing import Any, Protocol, TypeAlias

import numpy as np
import pandas as pd

from stabviz.core import classes, sky
from stabviz.core.arrays import floats, within
from stabviz.stations.model import StationError, zone_name

_DAYS_BEFORE_MONTH = np.array([0, 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334], dtype=np.int32)
_CODES = {"": 0} | {letter: number for number, letter in enumerate(classes.LETTERS, 1)}
_OPTIONAL = ("wind_speed", "wind_direction", "night", "concentration")


class Result(Protocol):
    """What `stabviz.classify` gives."""

    def hourly(self, clock: str = "local") -> pd.DataFrame:
        """Give one row for each clock hour."""


@dataclass(frozen=True, eq=False)
class CodedHours:
    """Distinct clock hours in order of time. Each array has one value for each hour."""

    row: np.ndarray
    """The hour's position in the table that it came from."""
    start: np.ndarray
    """Minutes since 1970, in UTC."""
    day: np.ndarray
    """Days since 1970. This, `year`, `month` and `hour` are on the table's clock."""
    year: np.ndarray
    month: np.ndarray
    hour: np.ndarray
    code: np.ndarray
    """1 to 7 for A to G, and 0 for no class."""
    night: np.ndarray
    """1 or 0, and −1 where it is unknown."""
    calm: np.ndarray
    wind_speed: np.ndarray
    wind_direction: np.ndarray
    concentration: np.ndarray
    absent: frozenset[str]
    """The columns that the table lacks. Their arrays say "unknown"."""
    zone: Any
    clock: str
    hemisphere: str
    typical: bool
    site: str
    scheme: str
    rules: str

    def __len__(self) -> int:
        return self.code.size

    def take(self, keep: np.ndarray) -> CodedHours:
        """Keep the hours that a mask marks."""
        if keep.all():
            return self
        places = np.flatnonzero(keep)
        arrays: dict[str, Any] = {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, **{name: each.take(places) for name, each in arrays.items()})

    def with_concentration(self, values: np.ndarray) -> CodedHours:
        """Add a pollutant's value for each hour."""
        return replace(self, concentration=values, absent=self.absent - {"concentration"})

    def require(self, *columns: str) -> None:
        """Refuse a table that lacks any of these columns."""
        for name in columns:
            if name in self.absent:
                remedy = "Add it with pollution.join" if name == "concentration" else "Keep it from hourly()"
                raise StationError(f"This needs the column {name!r}, which the table of hours lacks. {remedy}.")

    def times(self, which: Any = slice(None)) -> pd.DatetimeIndex:
        """Give the starts of some or all of the hours, on the table's clock."""
        utc = pd.DatetimeIndex((self.start[which] * 60).astype("datetime64[s]"), name="time", tz="UTC")
        return utc.tz_convert(self.zone)

    def first_month_of_spring(self) -> int:
        """Give September south of the equator, and otherwise March."""
        return 9 if self.hemisphere == "south" else 3

    def season(self) -> np.ndarray:
        """Number each hour's season, from 0 for spring."""
        of_month = (np.arange(13, dtype=np.int8) - self.first_month_of_spring()) % 12 // 3
        return of_month.take(self.month)

    def day_of_common_year(self) -> np.ndarray:
        """Count the days since 1 January as if no year were a leap year. 29 February falls on 1 March."""
        dates = self.day.astype("datetime64[D]")
        return _DAYS_BEFORE_MONTH[self.month] + (dates - dates.astype("datetime64[M]")).astype(np.int32)


Hourly: TypeAlias = Result | pd.DataFrame | CodedHours
"""A result of `stabviz.classify`, or its `hourly()` table. A page keeps its hours coded, to follow a slider."""


def as_table(hours: Hourly) -> pd.DataFrame:
    """Give the table of a result's hours, or the table itself with its times as the index."""
    if isinstance(hours, pd.DataFrame):
        return hours.set_index("time") if hours.index.dtype.kind != "M" and "time" in hours else hours
    if isinstance(hours, CodedHours) or not hasattr(hours, "hourly"):
        kind = f"{type(hours).__module__.partition('.')[0]} {type(hours).__name__}".removeprefix("builtins ")
        raise TypeError(f"This needs what stabviz.classify gives, or its hourly() table, not a {kind}.")
    return hours.hourly()


def coded(hours: Hourly) -> CodedHours:
    """Read the hours from the times and from the columns that say what they mean, or refuse them."""
    if isinstance(hours, CodedHours):
        return hours
    table = as_table(hours)
    _check_columns(table)
    offset = _utc_offset(table)
    times, code = _times(table, offset), class_codes(table["class"])
    own = code > 0
    # An outer join adds rows that are no hours of the record, and so are not missing from it.
    own |= table["utc_offset"].notna().to_numpy() if "utc_offset" in table else True
    row = np.flatnonzero(own)
    if times[row].hasnans:
        raise StationError("Some of the hours have no time. Leave those rows out.")
    row = row if times.is_monotonic_increasing else row[times[row].argsort()]
    start, wall = (_minutes(each) for each in (times[row].tz_convert(None), times[row].tz_localize(None)))
    _check_distinct(start, times[row])

    day = (wall // 1440).astype(np.int32)
    year, month = _year_and_month(day)
    speed, direction, night, concentration = (_numbers(table, name)[row] for name in _OPTIONAL)
    return CodedHours(
        row=row,
        start=start,
        day=day,
        year=year,
        month=month,
        hour=(wall // 60 % 24).astype(np.int8),
        code=code[row],
        night=np.select([night == 1, night == 0], [1, 0], -1).astype(np.int8),
        calm=sky.knots(speed) == 0,
        wind_speed=within(speed, 0),
        wind_direction=direction,
        concentration=concentration,
        absent=frozenset(name for name in _OPTIONAL if name not in table),
        zone=times.tz,
        clock=_clock_label(table, offset, times),
        hemisphere=_hemisphere(table),
        typical=_values_of(table, "typical") == [1],
        site=" and ".join(filter(None, map(str, _values_of(table, "site")))),
        scheme=" and ".join(map(str, _values_of(table, "scheme"))),
        rules=" and ".join(map(str, _values_of(table, "rules"))),
    )


def class_codes(letters: pd.Series) -> np.ndarray:
    """Number a column of letters from 1 for A, with 0 for no class."""
    places, distinct = pd.factorize(letters)
    for letter in distinct.tolist():
        if letter not in _CODES:
            raise StationError(f"The column 'class' holds {letter!r}. A class is a letter from A to G, or missing.")
    return np.array([*(_CODES[letter] for letter in distinct), 0], dtype=np.int8)[places]


def _check_columns(table: pd.DataFrame) -> None:
    if "class" not in table:
        raise StationError("This is not a table from a result's hourly(): it has no column 'class'.")
    if "reason" in table and "class_number" in table and "utc_offset" not in table:
        raise StationError("This is a result's .table, with a row for each report. Give the result, or its hourly().")
    for name in ("class", "utc_offset", "hemisphere", "typical", "site", "scheme", "rules", *_OPTIONAL):
        if name in table and isinstance(table[name], pd.DataFrame):
            raise StationError(f"The table has several columns named {name!r}. Keep one of them.")


def _values_of(table: pd.DataFrame, name: str) -> list[Any]:
    """List the distinct values of a fact about the whole record. Without its column, ``attrs`` may still have it."""
    if name in table and (found := pd.Series(table[name].unique()).dropna().tolist()):
        return sorted(found, key=str)
    return [table.attrs[name]] if name in table.attrs else []


def _utc_offset(table: pd.DataFrame) -> float | None:
    offsets = _values_of(table, "utc_offset")
    if len(offsets) > 1:
        clocks = " and ".join(map(zone_name, offsets))
        raise StationError(f"These hours are on different clocks, {clocks}. Make each part with hourly('utc').")
    return offsets[0] if offsets else None


def _hemisphere(table: pd.DataFrame) -> str:
    found = _values_of(table, "hemisphere")
    if "north" in found and "south" in found:
        raise StationError("These hours are from both hemispheres, whose seasons differ. Count each site by itself.")
    return found[0] if found in (["north"], ["south"]) else "unknown"


def _clock_label(table: pd.DataFrame, offset: float | None, times: pd.DatetimeIndex) -> str:
    if offset is None:
        return str(times.tz)
    if table.attrs.get("utc_offset") == offset and "clock" in table.attrs:
        return table.attrs["clock"]
    return zone_name(offset)


def _times(table: pd.DataFrame, offset: float | None) -> pd.DatetimeIndex:
    """Put the table's times on the clock in which the hours are counted."""
    given = table.index.get_level_values("time") if "time" in table.index.names else table.index
    lost = (
        "The hours need their times, in the index or in a column named 'time'. "
        "Use reset_index() before a merge, and concatenate without ignore_index."
    )
    if pd.api.types.is_numeric_dtype(given):
        raise StationError(lost)
    try:
        times = pd.DatetimeIndex(given)
    except (TypeError, ValueError):
        raise StationError(lost) from None

    zone = None if offset is None else timezone(timedelta(hours=offset))
    if times.tz is not None:
        return times.tz_convert(zone or times.tz)
    if zone is None or "hour" not in table or not np.array_equal(times.hour, table["hour"]):
        raise StationError("The hours' times have lost their zone. Give it back with tz_localize.")
    return times.tz_localize(zone)


def _minutes(times: pd.DatetimeIndex) -> np.ndarray:
    return times.to_numpy().astype("datetime64[m]").astype(np.int64)


def _check_distinct(start: np.ndarray, times: pd.DatetimeIndex) -> None:
    repeats = np.flatnonzero(np.diff(start) < 60)
    if repeats.size:
        raise StationError(
            f"Each clock hour counts once, but {repeats.size:,} rows repeat an hour, first at "
            f"{times[repeats[0]]:%Y-%m-%d %H:%M}. Count each site or scheme by itself, or drop the repeats with "
            "hours[~hours.index.duplicated()]."
        )


def _year_and_month(day: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Date ascending days. The calendar is slow, so it is asked once for each day and not for each hour."""
    first = np.flatnonzero(np.diff(day, prepend=day[:1] - 1))
    months = day[first].astype("datetime64[D]").astype("datetime64[M]").astype(np.int32)
    hours = np.diff(first, append=day.size)
    return np.repeat((1970 + months // 12).astype(np.int16), hours), np.repeat((months % 12 + 1).astype(np.int8), hours)


def _numbers(table: pd.DataFrame, name: str) -> np.ndarray:
    """Give a column as floats, with NaN for what is missing or infinite."""
    if name not in table:
        return np.full(len(table), np.nan)
    try:
        values = floats(table[name])
    except (TypeError, ValueError):
        raise StationError(f"The column {name!r} must hold numbers.") from None
    return np.where(np.isfinite(values), values, np.nan)
