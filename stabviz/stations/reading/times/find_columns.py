"""Find the columns of a table that tell the time, and join them into one stamp a row."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.errors import NeedsAnswer, StationError, for_both
from stabviz.stations.reading.columns import names
from stabviz.stations.reading.job import Job, count, listed, quote
from stabviz.stations.reading.tables.cells import Table
from stabviz.stations.reading.times import date_parts, parse_text, read_column, zones
from stabviz.stations.reading.times.parse_text import Stamps

_PARTS = ("year", "month", "day", "day_of_year", "hour", "minute", "second")
_OBSERVED = re.compile(r"\b(?:obs\w*|valid\w*|meas\w*|mess\w*|sampl\w*|phenomenon)")
_ABOUT_THE_ROW = re.compile(
    r"\b(?:insert|creat|updat|modif|receiv|ingest|upload|download|export|process|publi|issue|refer|stor|sent|server"
    r"|max|min\b|peak|gust|sunrise|sunset)"
)
"""Words for when a row was handled, or when something happened within its period."""


@dataclass(frozen=True)
class Timing:
    """A table's times as written, and what the table says of their zone."""

    wall: pd.DatetimeIndex
    offsets: Floats
    """Each stamp's own offset from UTC [h], or NaN."""
    zone: zones.Zone | None
    """The zone that the header names."""
    columns: list[int]
    clock: str = ""
    """The header's word for its clock; see `names.clock`."""
    ending: bool = False
    """Whether the headers, or hours that run from 1 to 24, show that each stamp ends its period."""
    stand_in: bool = False
    """Whether the rows are only numbered, since the user has yet to say where their times are."""

    def take(self, rows: np.ndarray) -> Timing:
        """Keep some of the rows."""
        return replace(self, wall=self.wall[rows], offsets=self.offsets[rows])

    def instants(self) -> np.ndarray:
        """Give the times in a form that is equal where they are."""
        return self.wall.to_numpy() - np.rint(np.nan_to_num(self.offsets) * 60).astype("timedelta64[m]")


def read(table: Table, job: Job, chosen: Mapping[str, int]) -> Timing:
    """Read a table's times, from columns that keep one clock. `chosen` gives the user's own, by role."""
    clocks = _clocks(table)
    ranked = sorted(clocks, key=lambda position: _preference(table, position, clocks[position], job))
    candidates = _candidates(table, ranked, chosen)
    dated, years = _date_columns(table, candidates, ranked, chosen)

    if not dated and date_parts.lacks_month(table, job):
        return _without_dates(table, candidates, clocks, job)

    undated: tuple[list[int], Stamps] | None = None  # the best that has no time of day
    for first, found in _attempts(table, dated, years, clocks, chosen):
        used, times = (
            ([first], read_column.dates(table, first, job)) if first in dated else read_column.from_parts(table, found)
        )
        date_parts.warn_of_no_month(table, used, job)
        hours = [position for position in found["time"] + found["hour"] if position not in dated]
        if not (times.seconds > 0).any() and (hours := hours or _unnamed_clock(table, used, times, job)):
            return _timing(table, used + read_column.set_clock(times, table, hours[0], found, job), times, clocks, job)
        if np.isfinite(times.seconds).any():
            times.seconds = np.nan_to_num(times.seconds)  # spreadsheets write midnight as a bare date
            return _timing(table, used, times, clocks, job)
        undated = undated or (used, times)
    if undated:
        return _without_hours(table, *undated, dated, clocks, job)
    return _without_dates(table, candidates, clocks, job)


def _candidates(table: Table, ranked: list[int], chosen: Mapping[str, int]) -> list[int]:
    """List the columns that may hold dates: the user's, those headed so, and a DataFrame's own times."""
    found = [chosen[role] for role in ("date", "time") if role in chosen]
    found += [at for at in ranked if table.roles[at] in ("time", "date")]
    typed = [at for at, column in table.frame.items() if column.dtype.kind == "M"]
    found += sorted(typed, key=lambda at: -_likelihood(table.headers[at]))
    return list(dict.fromkeys(found))


def _date_columns(
    table: Table, candidates: list[int], ranked: list[int], chosen: Mapping[str, int]
) -> tuple[list[int], list[int]]:
    """Find the columns that hold whole dates, and those that hold years. The user's choice excludes all others."""
    dated = [position for position in candidates if read_column.is_dated(table, position)]
    years = [at for at in ranked if table.roles[at] == "year"]
    if years and chosen.keys() & {"year", "month", "day", "day_of_year"}:
        return [], years
    if not dated and not years:
        dated = sorted(_written_dates(table), key=lambda at: -_likelihood(table.headers[at]))[:1]
    if dated and dated[0] in chosen.values():
        return dated[:1], []
    return dated, years


def _written_dates(table: Table) -> list[int]:
    """Find the columns that hold dates, whatever their names."""
    kinds = {at: table.frame[at].dtype.kind for at in range(min(len(table.headers), 60))}
    return [at for at, kind in kinds.items() if kind == "M" or (kind == "O" and _is_mostly_dates(table.frame[at]))]


def _is_mostly_dates(column: pd.Series) -> bool:
    first = column.head(20)
    if first.astype(str).str.contains(r"\d\D+\d+\D+\d|\d\D{3,}\d").mean() <= 0.5:
        return False
    return parse_text.looks_dated(first)


def _likelihood(header: str) -> int:
    """Give 1 if a header says that its time is the observation's, -1 if it says that it is not, and else 0."""
    text = " ".join(names.words(header))
    return -1 if _ABOUT_THE_ROW.search(text) else int(bool(_OBSERVED.search(text)))


def _unnamed_clock(table: Table, used: list[int], times: Stamps, job: Job) -> list[int]:
    """Find the time of day in a column of unknown name. A daily table's times, such as sunrise, are not its clock."""
    days = times.days[np.isfinite(times.days)]
    daily = len(days) > 2 and len(np.unique(days)) == len(days)
    for position in sorted(table.with_role(""), key=lambda at: (at < used[-1], at)):
        header = table.headers[position]
        if position in used or _likelihood(header) < 0 or names.meaning(header, table.units[position]):
            continue
        steady = not daily or (position == used[-1] + 1 and table.frame[position].nunique() <= 3)
        if steady and read_column.is_clock(table, position):
            job.notes.append(f"Column {quote(header)} was read as the time of day.")
            return [position]
    return []


def report_rivals(table: Table, times: Timing, job: Job, *, sure: bool) -> None:
    """Say which of several columns of times was taken: in a warning, unless its name, or the caller, is `sure`."""
    if not times.columns or job.columns.get("time") or job.columns.get("year"):
        return
    others = _written_dates(table) + (table.with_role("time") if times.columns[1:] else [])
    rivals = [at for at in dict.fromkeys(others) if at not in times.columns and table.frame[at].head(50).nunique() > 1]
    if not rivals:
        return
    taken = table.headers[times.columns[0]]

    def is_outranked(position: int) -> bool:
        header = table.headers[position]
        both_named = table.roles[position] and table.roles[times.columns[0]]
        # UTC and local time, or a period's start and end, are chosen between by rule.
        by_rule = names.clock(header)[1] != names.clock(taken)[1] or _is_end(header) != _is_end(taken)
        return bool(both_named and by_rule) or _likelihood(header) < _likelihood(taken)

    (job.notes if sure or all(map(is_outranked, rivals)) else job.warnings).append(
        f"The times were taken from {listed([table.headers[at] for at in times.columns])}, "
        f"not from {listed([table.headers[at] for at in rivals], 4)}; "
        f"for another, give {for_both('--column time=HEADER')}."
    )


def _attempts(
    table: Table, dated: list[int], years: list[int], clocks: Mapping[int, str], chosen: Mapping[str, int]
) -> Iterator[tuple[int, dict[str, list[int]]]]:
    """Give each column from which the times could start, best first, with its `_companions`."""
    starts = dated + years
    for first in starts:
        found = _companions(table, first, clocks, alone=len(dated or years) == 1)
        if "time" in chosen and chosen["time"] != first:
            other_clock = clocks.get(chosen["time"], "") not in ("", clocks.get(first))
            if other_clock and first != starts[-1]:
                continue
            found["time"] = [chosen["time"]]
        found |= {part: [chosen[part]] for part in _PARTS if part in chosen}
        if "hour" in chosen and "time" not in chosen:
            found["time"] = []
        if "day_of_year" in chosen:
            found["day"] = []
        if first in dated or found["day"] or found["day_of_year"]:
            yield first, found


def _without_hours(
    table: Table, used: list[int], times: Stamps, dated: list[int], clocks: Mapping[int, str], job: Job
) -> Timing:
    """Take a daily series as it is, but ask for the hours of weather."""
    timed = [at for at in clocks if table.roles[at] in ("time", "hour") and at not in dated]
    if timed:
        question = f"{quote(table.headers[used[0]])} and {quote(table.headers[timed[0]])} keep different clocks."
    elif job.weather and np.isfinite(times.days).any():
        question = "The rows have dates but no time of day, and daily values cannot be classified."
    else:
        return _timing(table, used, replace(times, seconds=np.zeros(len(times.days))), clocks, job)
    choices = tuple(header for at, header in enumerate(table.headers) if header and at not in used)
    job.ask(NeedsAnswer(question, "--column time=HEADER if a column holds the hour", "column", choices, "time"))
    return _numbered(table)


def _without_dates(table: Table, candidates: list[int], clocks: Mapping[int, str], job: Job) -> Timing:
    """Take a series' elapsed seconds, or else ask where the dates are."""
    if not job.weather and candidates and read_column.unit(table, candidates[0]) in read_column.SECONDS:
        job.notes.append("The times are elapsed seconds, and were counted from 1970-01-01 00:00 UTC.")
        return _timing(table, candidates[:1], read_column.from_epoch(table.numbers(candidates[0])), clocks, job)
    if for_parts := date_parts.question(table, job):
        job.ask(for_parts)
        return _numbered(table)
    lead = "No column of dates was found"
    if candidates:
        cells = listed(table.frame[candidates[0]].dropna().unique()[:2]) or "nothing"
        lead = f"Column {quote(table.headers[candidates[0]])} holds no dates, but {cells}"
    question = f"{lead}; a date looks like 2024-01-31 13:00."
    # Where the time of day is known, it is the date that is wanted.
    wanted = "date" if any(read_column.is_clock(table, at) for at in candidates[:1]) else "time"
    choices = tuple(header for at, header in enumerate(table.headers) if header and at not in candidates[:1])
    job.ask(NeedsAnswer(question, f"--column {wanted}=HEADER", "column", choices, wanted))
    return _numbered(table)


def _numbered(table: Table) -> Timing:
    """Stand in for the times, so that a survey can go on to its other questions."""
    minutes = read_column.from_epoch(np.arange(0, 60 * len(table.frame), 60, dtype=float))
    return Timing(minutes.wall(), minutes.offset, None, [], stand_in=True)


def _timing(table: Table, used: list[int], times: Stamps, clocks: Mapping[int, str], job: Job) -> Timing:
    read_column.refuse_day_and_hour(table, used, times)
    times, used = read_column.with_half_of_day(table, used, times, job)
    wall = times.wall()
    _report_unread(table, wall, used, job)
    headers = [f"{table.headers[at]} {table.units[at]}" for at in used]
    zone = next((zone for zone, _ in map(names.clock, headers) if zone), None)
    if (own := getattr(table.frame[used[0]].dtype, "tz", None)) is not None:  # a DataFrame's times
        zone = zones.named(str(own)) or zone
    ending = any(map(_is_end, headers)) or bool(
        (times.seconds == read_column.DAY).any() and not (times.seconds == 0).any()
    )
    if job.weather and any(map(_is_end, headers)):
        job.notes.append("Each period is stamped at its end.")
    return Timing(wall, times.offset, zone, used, clocks.get(used[0], ""), ending)


def _groups(table: Table) -> list[dict[str, int]]:
    """Gather the columns of the time by role. A new group starts where a role comes again."""
    groups: list[dict[str, int]] = [{}]
    for position, role in enumerate(table.roles):
        if role == "month" and role in groups[-1] and groups[-1].get("hour") == position - 1:
            role = "minute"  # as in YY MM DD hh mm
        if role == "day" and role in groups[-1] and table.roles[position - 1] not in _PARTS:
            continue  # DD is also the wind's direction
        if role in names.TIME_ROLES:
            if role in groups[-1]:
                groups.append({})
            groups[-1][role] = position
    return groups


def _clocks(table: Table) -> dict[int, str]:
    """Name the clock of each column of the time. One that names none keeps the clock of its group's time of day."""
    clocks: dict[int, str] = {}
    for group in _groups(table):
        own = {role: names.clock(f"{table.headers[at]} {table.units[at]}")[1] for role, at in group.items()}
        shared = next(filter(None, (own.get(role) for role in ("minute", "hour", "time"))), "")
        clocks |= {at: own[role] or shared for role, at in group.items()}
    return clocks


def _companions(table: Table, first: int, clocks: Mapping[int, str], alone: bool) -> dict[str, list[int]]:
    """Find by role the columns that may complete a date: those of its clock, with its own group's first.

    A table's only date also goes with any time of day, unless both name their clocks.
    """
    groups = sorted(_groups(table), key=lambda group: first not in group.values())
    own = clocks.get(first, "")
    found: dict[str, list[int]] = {role: [] for role in names.TIME_ROLES}
    for group in groups:
        for role, position in group.items():
            fits = clocks[position] == own or (alone and not (own and clocks[position]))
            if fits and (role not in _PARTS[4:] or group is groups[0] or not found["hour"] or "hour" not in group):
                found[role].append(position)
    return found


def _is_end(header: str) -> bool:
    return bool({"end", "ending"} & set(names.words(header)))


def _preference(table: Table, position: int, clock: str, job: Job) -> tuple[int, bool, int]:
    """Rank a known zone first, and a clock that may follow summer time last; then a period's end, for weather."""
    header = table.headers[position]
    unwanted = bool({"start", "begin"} & set(names.words(header))) if job.weather else _is_end(header)
    return {"standard": 1, "": 2, "local": 3}.get(clock, 0), unwanted, position


def _report_unread(table: Table, wall: pd.DatetimeIndex, used: list[int], job: Job) -> None:
    unread = wall.isna()
    if not unread.any():
        return
    example = quote(" ".join(map(str, table.frame[used].iloc[unread.argmax()].dropna())))
    if unread.mean() > 0.5:
        raise StationError(f"Times such as {example} cannot be read; write them as 2024-01-31 13:00.")
    job.warnings.append(f"Left out {count(unread.sum(), 'row')} without a readable time, such as {example}.")
