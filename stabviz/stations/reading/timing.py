"""Find the columns of a table that tell the time, and join them into one stamp a row."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import NeedsAnswer, StationError
from stabviz.stations.reading import names, stamps, zones
from stabviz.stations.reading.cells import Table
from stabviz.stations.reading.job import Job, count, quote
from stabviz.stations.reading.stamps import Stamps

_DAY = 86_400
_EXCEL_1970 = 25_569
_SECONDS = ("s", "sec", "seconds")


@dataclass(frozen=True)
class Timing:
    """A table's times as written, and what the table says of their zone."""

    wall: pd.DatetimeIndex
    offsets: Floats
    """Each stamp's own offset from UTC [h], or NaN."""
    zone: zones.Zone | None
    """The zone that the header names."""
    columns: list[int]


def read(table: Table, job: Job, chosen: Mapping[str, int]) -> Timing:
    """Read a table's times. `chosen` gives columns for "date", "time" or "hour" that the headers do not tell."""
    found = {role: table.with_role(role) for role in names.TIME_ROLES} | {role: [at] for role, at in chosen.items()}
    if not found["minute"]:
        found["minute"] = found["month"][1:]  # as in YY MM DD hh mm
    candidates = [chosen[role] for role in ("date", "time") if role in chosen]
    candidates += sorted(found["time"] + found["date"], key=lambda position: _preference(table, position))
    candidates += [position for position, column in table.frame.items() if column.dtype.kind == "M"]
    dated = next((position for position in candidates if _is_dated(table, position)), None)
    if dated is None and not found["year"]:
        texts = [at for at in range(min(len(table.headers), 6)) if table.frame[at].dtype.kind == "O"]
        dated = next((at for at in texts if stamps.looks_dated(table.frame[at])), None)

    if dated is not None:
        used, times = [dated], _dates(table, dated, job)
    elif found["year"] and (found["day"] or found["day_of_year"]):
        used, times = _dates_from_parts(table, found)
    elif not job.needs_weather and candidates and _unit(table, candidates[0]) in _SECONDS:
        job.notes.append("The times are elapsed seconds, and were counted from 1970-01-01 00:00 UTC.")
        used, times = candidates[:1], _from_epoch(table.numbers(candidates[0]))
    else:
        lead = (
            f"Column {quote(table.headers[candidates[0]])} holds no dates"
            if candidates
            else "No column of dates was found"
        )
        choices = tuple(filter(None, table.headers))
        raise NeedsAnswer(
            f"{lead}; a date looks like 2024-01-31 13:00.", "--column time=HEADER", "column", choices, "time"
        )

    if not (times.seconds > 0).any():
        clocks = [position for position in found["time"] + found["hour"] if position not in used]
        if clocks:
            used += _set_clock(times, table, clocks[0], found, job)
        elif job.needs_weather and np.isnan(times.seconds).all() and np.isfinite(times.days).any():
            choices = tuple(header for at, header in enumerate(table.headers) if header and at not in used)
            question = "The rows have dates but no time of day, and daily values cannot be classified."
            raise NeedsAnswer(question, "--column time=HEADER if a column holds the hour", "column", choices, "time")
        else:
            times.seconds = np.nan_to_num(times.seconds)
    else:
        times.seconds = np.nan_to_num(times.seconds)  # spreadsheets write midnight as a bare date

    wall = times.wall()
    _report_unread(table, wall, used, job)
    zone: zones.Zone | None
    zone = next(filter(None, (zones.in_header(f"{table.headers[at]} {table.units[at]}") for at in used)), None)
    if (own := getattr(table.frame[used[0]].dtype, "tz", None)) is not None:  # a DataFrame's times
        zone = zones.named(str(own)) or zone
    return Timing(wall, times.offset, zone, used)


def _preference(table: Table, position: int) -> tuple[bool, bool, int]:
    header = table.headers[position]
    return zones.in_header(header) is None, "start" in header.lower(), position


def _unit(table: Table, position: int) -> str:
    return (names.describe(table.headers[position])[1] or table.units[position]).lower()


def _start(table: Table, position: int) -> Floats:
    """Give a column's first cells if they are numbers, or else none."""
    start = table.where(np.arange(len(table.frame)) < 50)
    values = start.numbers(position)
    values = values[np.isfinite(values)]
    return values if 2 * len(values) > start.frame[position].count() else values[:0]


def _is_dated(table: Table, position: int) -> bool:
    if table.frame[position].dtype.kind == "M":
        return True
    values = _start(table, position)
    if len(values):
        return bool(np.median(values) > 10_000) and not (np.median(values) < 1e8 and _unit(table, position) in _SECONDS)
    return stamps.looks_dated(table.frame[position])


def _dates(table: Table, position: int, job: Job) -> Stamps:
    if table.frame[position].dtype.kind == "M":
        return _from_datetimes(pd.DatetimeIndex(table.frame[position]))
    header, start = table.headers[position], _start(table, position)
    if not len(start):
        return stamps.parse(table.frame[position], job, f"{header} {table.units[position]}")
    values = table.numbers(position)
    values = np.where((values > 0) & (values < 1e15), values, np.nan)
    if np.median(start) < 80_000:
        job.notes.append(f"Column {quote(header)} was read as a spreadsheet's count of days.")
        times = _from_epoch(np.rint((values - _EXCEL_1970) * _DAY))
        return Stamps(times.days, np.where(times.seconds > 0, times.seconds, np.nan), np.full(len(values), np.nan))
    places = len(str(int(np.median(start))))
    if places in (8, 10, 12, 14):
        date, clock = np.divmod(values * 10 ** (14 - places), 1e6)
        days = stamps.days_from(date // 10_000, date // 100 % 100, date % 100)
        seconds = _hhmm(clock // 100) + clock % 100
        if places != 10 or np.isfinite(days + seconds).mean() > 0.9:
            return Stamps(days, seconds if places > 8 else seconds * np.nan, np.full(len(values), np.nan))
    if places not in (9, 10, 13):
        raise StationError(f"Column {quote(header)} holds numbers such as {start[0]:.0f}, which are not dates.")
    job.notes.append(f"Column {quote(header)} was read as Unix time.")
    return _from_epoch(values / 1000 if places == 13 else values)


def _from_datetimes(times: pd.DatetimeIndex) -> Stamps:
    wall = times.tz_localize(None).to_numpy()
    date = wall.astype("datetime64[D]")
    days, seconds = (date - np.datetime64(0, "D")) / np.timedelta64(1, "D"), (wall - date) / np.timedelta64(1, "s")
    offset = np.full(len(times), np.nan)
    if times.tz is not None:
        offset = (wall - times.tz_convert(None).to_numpy()) / np.timedelta64(1, "h")
    only_dates = times.tz is None and not (seconds > 0).any()
    return Stamps(days, np.full(len(times), np.nan) if only_dates else seconds, offset)


def _from_epoch(seconds: Floats) -> Stamps:
    days, rest = np.divmod(np.where(np.abs(seconds) < 7e9, seconds, np.nan), _DAY)
    return Stamps(days, rest, np.zeros(len(days)))


def _dates_from_parts(table: Table, found: Mapping[str, list[int]]) -> tuple[list[int], Stamps]:
    nothing = np.full(len(table.frame), np.nan)
    if found["month"] and found["day"]:
        used = [found[role][0] for role in ("year", "month", "day")]
        return used, Stamps(stamps.days_from(*(table.numbers(at) for at in used)), nothing, nothing)
    used = [found["year"][0], (found["day_of_year"] or found["day"])[0]]
    year, day = (table.numbers(at) for at in used)
    day = np.where((day >= 1) & (day < 368), day, np.nan)  # the last midnight of a year may be day 366 or 367
    timed = (day % 1 > 0).any() and not (found["hour"] or found["time"])
    seconds = np.rint(day % 1 * 1440) * 60 if timed else nothing
    return used, Stamps(stamps.days_from(year, 1, 1) + np.floor(day) - 1, seconds, nothing)


def _set_clock(times: Stamps, table: Table, position: int, found: Mapping[str, list[int]], job: Job) -> list[int]:
    """Take the time of day from its own columns, and tell which they were."""
    if not len(_start(table, position)):
        clock = stamps.parse(table.frame[position], job)
        times.seconds = clock.seconds
        times.offset = np.where(np.isnan(clock.offset), times.offset, clock.offset)
        return [position]
    values = table.numbers(position)
    values = np.where((values >= 0) & (values <= 240_000), values, np.nan)
    if (values > 2400).mean() > 0.5:
        times.seconds = _hhmm(values // 100) + values % 100
    elif (values > 24).mean() > 0.25:
        times.seconds = _hhmm(values)
    elif position in found["time"] and not (values > 1).any() and (values % 1 > 0).any():
        times.seconds = np.rint(values * _DAY)  # a spreadsheet's fraction of a day
    elif (
        position in found["time"]
        and (values % 1 > 0).any()
        and not (values % 1 > 0.595).any()
        and (np.rint(values % 1 * 100) == 30).any()
    ):
        times.seconds = _hhmm(np.rint(values * 100))  # 13.30 for half past one
    else:
        used = [position]
        times.seconds = np.where(values <= 24, np.rint(values * 60) * 60, np.nan)
        for role, scale in (("minute", 60), ("second", 1)):
            for at in found[role][:1]:
                part = table.numbers(at)
                times.seconds += np.where((part >= 0) & (part <= 60), part * scale, np.nan)
                used.append(at)
        return used
    return [position]


def _hhmm(values: Floats) -> Floats:
    hour, minute = np.divmod(values, 100)
    return np.where((hour <= 24) & (minute < 60), hour * 3600 + minute * 60, np.nan)


def _report_unread(table: Table, wall: pd.DatetimeIndex, used: list[int], job: Job) -> None:
    unread = wall.isna()
    if not unread.any():
        return
    example = quote(" ".join(map(str, table.frame[used].iloc[unread.argmax()].dropna())))
    if unread.mean() > 0.5:
        raise StationError(f"Times such as {example} cannot be read; write them as 2024-01-31 13:00.")
    job.warnings.append(f"Left out {count(unread.sum(), 'row')} without a readable time, such as {example}.")
