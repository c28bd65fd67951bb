"""How often each class occurs, counting each clock hour once.

Every function takes a result of `stabviz.classify`, or its `hourly()` table in any order and after any filter, edit,
merge or concatenation.

>>> import stabviz as sv
>>> from stabviz.stations import frequencies
>>> hours = sv.classify(sv.sample("greensboro")).hourly()
>>> winter_days = frequencies.select(hours, months=[12, 1, 2], hours_of_day=range(8, 18))
>>> print(frequencies.table(winter_days)["hours"].item())
900
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from stabviz.core import classes
from stabviz.stations._coded_hours import CodedHours, Hourly, Result, as_table, coded
from stabviz.stations._joint_table import SECTORS as SECTORS
from stabviz.stations._joint_table import SPEED_KNOTS as SPEED_KNOTS
from stabviz.stations._joint_table import SPEED_LABELS as SPEED_LABELS
from stabviz.stations._joint_table import Rose as Rose
from stabviz.stations._joint_table import joint_table as joint_table
from stabviz.stations._joint_table import wind_rose as wind_rose
from stabviz.stations._tidy_hours import restored as restored
from stabviz.stations.model import NeedsAnswer, StationError

GROUPINGS = ("total", "daynight", "season", "month", "hour", "year")
SEASONS = ("spring", "summer", "autumn", "winter")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

Wanted: TypeAlias = int | Iterable[int] | None
"""One value, a list or a range of them, or a tuple (first, last)."""
_POSSIBLE = {"years": (0, 9999), "months": (1, 12), "hours_of_day": (0, 23)}


class Counts(NamedTuple):
    """Hours with a class, how many of those were calm, and hours without a class."""

    used: int
    calm: int
    missing: int

    def __str__(self) -> str:
        return f"{self.used:,} hours used, of which {self.calm:,} calm; {self.missing:,} missing"


def hourly(classified: Result, clock: str = "local") -> pd.DataFrame:
    """Reduce a classified record to one row for each clock hour, as its own `hourly` method does.

    Parameters
    ----------
    classified
        What `stabviz.classify` gives.
    clock
        "local" for local standard time, or "utc".
    """
    return classified.hourly(clock)


def year_range(hours: Hourly) -> tuple[int, int] | None:
    """Give the first and last year, or None for a typical year, whose years mean nothing.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    """
    found = coded(hours)
    if found.typical or not len(found):
        return None
    return int(found.year[0]), int(found.year[-1])


def season_months(hours: Hourly) -> list[tuple[int, int]]:
    """Give each season's first and last month at the site, from spring on.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    """
    spring = coded(hours).first_month_of_spring()
    return [((first - 1) % 12 + 1, (first + 1) % 12 + 1) for first in range(spring, spring + 12, 3)]


def season_labels(hours: Hourly) -> tuple[str, ...]:
    """Name the seasons with their months, from spring on. With no latitude they are only the months.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    """
    found = coded(hours)
    spans = [f"{MONTHS[first - 1]}–{MONTHS[last - 1]}" for first, last in season_months(found)]
    if found.hemisphere == "unknown":
        return tuple(spans)
    return tuple(f"{name} ({span})" for name, span in zip(SEASONS, spans, strict=True))


def select(hours: Hourly, years: Wanted = None, months: Wanted = None, hours_of_day: Wanted = None) -> pd.DataFrame:
    """Keep the rows of some years, months and hours of the day.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    years, months, hours_of_day
        A number, or a list, set or range of those to keep: ``[12, 1, 2]`` or ``range(8, 18)``. A tuple of two is
        (first, last) with both ends included, and months ``(11, 2)`` and hours ``(22, 5)`` wrap round. A typical
        year's years mean nothing, so it is kept whole whatever `years` is.

    Examples
    --------
    >>> import stabviz as sv
    >>> nights = select(sv.classify(sv.sample("miami")), months=6, hours_of_day=(22, 1))
    >>> len(nights)
    120
    """
    table = as_table(hours)
    return table.take(np.flatnonzero(chosen(table, years, months, hours_of_day)))


def chosen(hours: Hourly, years: Wanted = None, months: Wanted = None, hours_of_day: Wanted = None) -> np.ndarray:
    """Mark the rows that `select` keeps.

    Parameters
    ----------
    hours, years, months, hours_of_day
        As for `select`.
    """
    found = coded(hours)
    keep = _among(found.month, months, "months") & _among(found.hour, hours_of_day, "hours_of_day")
    in_years = _among(found.year, years, "years")
    if not found.typical:
        keep &= in_years
    if not isinstance(hours, pd.DataFrame):
        return keep
    marks = np.zeros(len(hours), dtype=bool)
    marks[found.row] = keep
    return marks


def _among(values: np.ndarray, wanted: Wanted, name: str) -> np.ndarray:
    """Mark the values that the argument `name` of `select` asks for."""
    if wanted is None:
        return np.ones(values.size, dtype=bool)
    numbers = list(wanted) if isinstance(wanted, Iterable) and not isinstance(wanted, str) else [wanted]
    is_span = isinstance(wanted, tuple) and len(wanted) == 2
    if is_span and name == "hours_of_day" and numbers[1] == 24:
        numbers[1] = 23
    _check_possible(numbers, name)
    if not is_span:
        if isinstance(wanted, list) and len(wanted) == 2 and numbers[1] - numbers[0] not in (0, 1):
            said = f"{name}={wanted} keeps those two alone. For all from one to the other, write {tuple(wanted)}."
            warnings.warn(f"{said} A set keeps the two without this warning.", stacklevel=4)
        return np.isin(values, numbers)
    first, last = sorted(numbers) if name == "years" else numbers
    if first <= last:
        return (values >= first) & (values <= last)
    return (values >= first) | (values <= last)


def _check_possible(numbers: list[Any], name: str) -> None:
    low, high = _POSSIBLE[name]
    for number in numbers:
        if not isinstance(number, Real) or isinstance(number, bool) or number not in range(low, high + 1):
            raise StationError(f"The {name} are whole numbers from {low} to {high}, not {number!r}.")


def counts(hours: Hourly) -> Counts:
    """Count the hours for a caption.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    """
    found = coded(hours)
    found.require("wind_speed")
    known = found.code > 0
    used = int(np.count_nonzero(known))
    return Counts(used, int(np.count_nonzero(known & found.calm)), len(found) - used)


def table(hours: Hourly, by: str = "total") -> pd.DataFrame:
    """Tabulate the share of hours in each class.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    by
        "total", "daynight", "season", "month", "hour" or "year". A typical year has the one row "typical year".

    Returns
    -------
    A row for each group. `hours` counts those with a class; `A` to `G`, `unstable`, `neutral` and `stable` are
    percentages of them (NaN if there are none); `calm` counts the calm ones, and `missing` the hours with no class.

    Examples
    --------
    >>> import stabviz as sv
    >>> hours = sv.classify(sv.sample("greensboro")).hourly()
    >>> hours.loc[hours["class"] == "G", "class"] = "F"
    >>> table(hours, by="daynight")["G"].tolist()
    [0.0, 0.0]
    """
    found = coded(hours)
    if by == "total":
        return _shares(found, 0, pd.Index(["all"], name="period"))
    if by == "daynight":
        found.require("night")
        if (found.night < 0).any():
            raise NeedsAnswer("Telling day from night needs the site's coordinates.", "--lat and --lon", "coordinates")
        return _shares(found, found.night, pd.Index(["day", "night"], name="period"))
    if by == "season":
        return _shares(found, found.season(), pd.Index(season_labels(found), name="season"))
    if by == "month":
        return _shares(found, found.month - 1, pd.RangeIndex(1, 13, name="month"))
    if by == "hour":
        return _shares(found, found.hour, pd.RangeIndex(24, name="hour"))
    if by == "year":
        return _by_year(found)
    raise StationError(f"There is no grouping {by!r}; choose from {', '.join(GROUPINGS)}.")


def hour_by_season(hours: Hourly) -> pd.DataFrame:
    """Tabulate as `table` does, with a row for each season and hour of the day.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table.
    """
    found = coded(hours)
    groups = pd.MultiIndex.from_product([season_labels(found), range(24)], names=["season", "hour"])
    return _shares(found, found.season() * 24 + found.hour, groups)


def _by_year(hours: CodedHours) -> pd.DataFrame:
    if hours.typical:
        return _shares(hours, 0, pd.Index(["typical year"], name="year"))
    first, last = year_range(hours) or (0, -1)
    every = _shares(hours, hours.year - first, pd.Index(np.arange(first, last + 1), name="year"))
    return every[every["hours"] + every["missing"] > 0]


def _shares(hours: CodedHours, group: Any, groups: pd.Index) -> pd.DataFrame:
    shape = len(groups), len(classes.LETTERS) + 1, 2
    cell = (np.asarray(group, dtype=np.int32) * shape[1] + hours.code) * 2 + hours.calm  # as np.ravel_multi_index
    tally = np.bincount(cell, minlength=int(np.prod(shape))).reshape(shape)
    by_class = tally[:, 1:].sum(axis=2)
    used = by_class.sum(axis=1)
    shares = dict(zip(classes.LETTERS, 100 * by_class.T / np.where(used, used, np.nan), strict=True))
    shares |= {name: sum(shares[letter] for letter in letters) for name, letters in classes.GROUPS.items()}
    calm = np.nan if "wind_speed" in hours.absent else tally[:, 1:, 1].sum(axis=1)
    return pd.DataFrame({"hours": used, **shares, "calm": calm, "missing": tally[:, 0].sum(axis=1)}, index=groups)


def day_map(hours: Hourly) -> pd.DataFrame:
    """Lay out the classes, 1 to 7, with a row for each hour of the day and a column for each date; 0 is no class.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table. A typical year is laid out from January to December, on the dates of 2001.
    """
    found = coded(hours)
    if not len(found):
        return pd.DataFrame(index=pd.RangeIndex(24, name="hour"), columns=pd.DatetimeIndex([], name="date"), dtype="i1")
    day, origin = found.day, np.datetime64("1970-01-01")
    if found.typical:
        day, origin = found.day_of_common_year(), np.datetime64("2001-01-01")
    first = int(day.min())
    grid = np.zeros((24, int(day.max()) - first + 1), dtype=np.int8)
    grid[found.hour, day - first] = found.code
    dates = pd.DatetimeIndex((origin + first + np.arange(grid.shape[1])).astype("datetime64[s]"), name="date")
    return pd.DataFrame(grid, index=pd.RangeIndex(24, name="hour"), columns=dates)


def paired_codes(a: Hourly, b: Hourly) -> tuple[np.ndarray, np.ndarray]:
    """Give the classes, 1 to 7 or 0 for none, of the hours that two records share, in order of time.

    Parameters
    ----------
    a, b
        Two results, or their `hourly()` tables.
    """
    first, second = coded(a), coded(b)
    if np.array_equal(first.start, second.start):
        return first.code, second.code
    _, in_first, in_second = np.intersect1d(first.start, second.start, assume_unique=True, return_indices=True)
    return first.code[in_first], second.code[in_second]


def changed(a: Hourly, b: Hourly) -> int:
    """Count the hours that have a class in both records, and a different one.

    Parameters
    ----------
    a, b
        Two results, or their `hourly()` tables.
    """
    first, second = paired_codes(a, b)
    return int(np.count_nonzero((first != second) & (first > 0) & (second > 0)))
