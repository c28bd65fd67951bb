"""Read one column of dates or of clock times, whether it holds text, packed digits, day counts or Unix time."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.errors import NeedsAnswer, StationError, for_both
from stabviz.stations.reading.columns import codes, names
from stabviz.stations.reading.job import Job, quote
from stabviz.stations.reading.tables.cells import Table
from stabviz.stations.reading.times import parse_text
from stabviz.stations.reading.times.parse_text import Stamps

DAY = 86_400
SECONDS = ("s", "sec", "seconds")
_HALF_A_DAY = DAY / 2
_HALF_OF_DAY = {"am": 0.0, "a.m.": 0.0, "pm": _HALF_A_DAY, "p.m.": _HALF_A_DAY}
_EXCEL_1970 = 25_569
_PACKED = re.compile(r"(?<![ymd])(yymmdd|(?:ddmm|mmdd)(?:yy){1,2}|(?:yy){1,2}ddd)(hh(?:m[mn])?)?(?![ymdh])")
"""A header's word for how a date's digits are packed, other than the usual YYYYMMDD."""
_BY_ORDER = {"ymd": "yymmdd", "dmy": "ddmmyy", "mdy": "mmddyy"}


def unit(table: Table, position: int) -> str:
    """Give a column's unit in lower case, from its header or from under it."""
    return (names.describe(table.headers[position])[1] or table.units[position]).lower()


def first_numbers(table: Table, position: int) -> Floats:
    """Give a column's first cells if they are numbers, or else none."""
    start = replace(table, frame=table.frame.iloc[:50])
    values = start.numbers(position)
    values = values[np.isfinite(values)]
    return values if 2 * len(values) > start.frame[position].count() else values[:0]


def is_dated(table: Table, position: int) -> bool:
    """Tell whether a column holds whole dates."""
    if table.frame[position].dtype.kind == "M":
        return True
    values = first_numbers(table, position)
    if len(values) and (_stated_packing(table, position, values) or _has_six_digits(table.frame[position])):
        return True
    if len(values):
        return bool(np.median(values) > 10_000) and not (np.median(values) < 1e8 and unit(table, position) in SECONDS)
    return parse_text.looks_dated(table.frame[position])


def dates(table: Table, position: int, job: Job) -> Stamps:
    """Read a column that `is_dated`, with any time of day that it gives."""
    if table.frame[position].dtype.kind == "M":
        return _from_datetimes(pd.DatetimeIndex(table.frame[position]))
    header, start = table.headers[position], first_numbers(table, position)
    if not len(start):
        return parse_text.parse(table.frame[position], job, f"{header} {table.units[position]}")
    values = table.numbers(position)
    values = np.where((values > 0) & (values < 1e15), values, np.nan)
    if packing := _stated_packing(table, position, start) or _asked_packing(table, position, start, job):
        if "yyyy" not in packing:
            job.notes.append("Two-digit years were taken to lie from 1950 to 2049.")
        return _unpacked(values, packing)
    if np.median(start) < 80_000:
        return _from_day_counts(values, header, job)
    places = len(str(int(np.median(start))))
    if places in (8, 10, 12, 14):
        date, clock = np.divmod(values * 10 ** (14 - places), 1e6)
        days = parse_text.days_from(date // 10_000, date // 100 % 100, date % 100)
        seconds = _hhmm(clock // 100) + clock % 100
        if places != 10 or np.isfinite(days + seconds).sum() > 0.7 * np.isfinite(values).sum():
            return Stamps(days, seconds if places > 8 else seconds * np.nan, np.full(len(values), np.nan))
    if places not in (9, 10, 13):
        raise StationError(f"Column {quote(header)} holds numbers such as {start[0]:.0f}, which are not dates.")
    job.notes.append(f"Column {quote(header)} was read as Unix time.")
    return from_epoch(values / 1000 if places == 13 else values)


def _stated_packing(table: Table, position: int, start: Floats) -> str:
    """Give the header's own word, such as "yymmdd", if the numbers fit it."""
    match = _PACKED.search(names.letters(f"{table.headers[position]} {table.units[position]}"))
    return match[0] if match and np.isfinite(_unpacked(start, match[0]).days).mean() > 0.5 else ""


def _has_six_digits(column: pd.Series) -> bool:
    """No count of days has six digits, even if the first is 0."""
    cells = column.head(50).dropna().astype(str)
    return bool(len(cells) and cells.str.fullmatch(r" *\d{6}(?:\.0)? *").mean() > 0.5)


def _asked_packing(table: Table, position: int, start: Floats, job: Job) -> str:
    """Settle the order of a date such as 050615, whose header does not give it."""
    if not (_has_six_digits(table.frame[position]) or (job.date_order == "ymd" and start.max() < 1e6)):
        return ""
    if job.date_order:
        return _BY_ORDER[job.date_order]
    values = table.numbers(position)
    values = values[values > 0]
    orders = [
        order for order, packing in _BY_ORDER.items() if np.isfinite(_unpacked(values, packing).days).mean() > 0.99
    ]
    header = quote(table.headers[position])
    if not orders:
        raise StationError(f"Column {header} holds numbers such as {start[0]:06.0f}, which are not dates.")
    if orders[1:]:
        question = f"In column {header}, {start[0]:06.0f} is a date in one of several orders."
        job.ask(NeedsAnswer(question, f"--date-order ORDER, one of {', '.join(orders)}", "date_order", tuple(orders)))
    job.notes.append(f"Column {header} was read as {_BY_ORDER[orders[0]].upper()}.")
    return _BY_ORDER[orders[0]]


def _unpacked(values: Floats, packing: str) -> Stamps:
    """Take numbers apart from the right, by a word such as "ddmmyyhhmm". Leading zeros may have been lost."""
    nothing = np.full(len(values), np.nan)
    parts: dict[str, Floats] = {}
    rest = np.where(values % 1 == 0, values, np.nan)
    for letters in reversed(re.findall("y+|d+|hh|m[mn]", re.sub("hhmm", "hhmn", packing))):
        rest, parts[letters] = np.divmod(rest, 10 ** len(letters))
    year = np.where(rest == 0, parts.get("yyyy", parts.get("yy", nothing)), np.nan)
    if "ddd" in parts:
        days = parse_text.days_from(year, 1, 1) + np.where(
            (parts["ddd"] >= 1) & (parts["ddd"] <= 366), parts["ddd"] - 1, np.nan
        )
    else:
        days = parse_text.days_from(year, parts["mm"], parts["dd"])
    return Stamps(days, _hhmm(parts.get("hh", nothing) * 100 + parts.get("mn", 0)), nothing)


def _from_day_counts(values: Floats, header: str, job: Job) -> Stamps:
    job.notes.append(f"Column {quote(header)} was read as a spreadsheet's count of days.")
    times = from_epoch(np.rint((values - _EXCEL_1970) * DAY))
    counts = values[np.isfinite(values)]
    # A long run of real counts cannot all be dates as YYMMDD, where a month fills 31 of its 100 numbers.
    if len(counts) and np.isfinite(_unpacked(counts, "yymmdd").days).all():
        day = np.datetime64(int(counts[0]) - _EXCEL_1970, "D")
        unlikely = not np.datetime64("1950") < day < np.datetime64("today")
        (job.warnings if unlikely else job.notes).append(
            f"As a count of days, {counts[0]:.0f} in {quote(header)} became {day}; if it is YYMMDD, "
            f"give {for_both('--date-order ORDER')} as ymd."
        )
    return Stamps(times.days, np.where(times.seconds > 0, times.seconds, np.nan), np.full(len(values), np.nan))


def is_clock(table: Table, position: int) -> bool:
    """Tell whether a column holds times of day, such as 02:00:00, or numbers that run through a day's hours."""
    column = table.frame[position]
    if column.dtype.kind == "O":
        return parse_text.looks_like_clock(column)
    if column.dtype.kind not in "fiu" or not 8 <= column.nunique() <= 1441:
        return False
    values = column.dropna().to_numpy(dtype=float)
    hours = values if values.max() <= 24 else _hhmm(values) / 3600
    steps = np.diff(hours)
    usual = np.median(steps[steps != 0])
    return bool(
        hours.min() >= 0 and np.ptp(hours) >= 21 and usual > 0 and np.isclose(steps[steps != 0], usual).mean() > 0.7
    )


def _from_datetimes(times: pd.DatetimeIndex) -> Stamps:
    wall = times.tz_localize(None).to_numpy()
    date = wall.astype("datetime64[D]")
    days, seconds = (date - np.datetime64(0, "D")) / np.timedelta64(1, "D"), (wall - date) / np.timedelta64(1, "s")
    offset = np.full(len(times), np.nan)
    if times.tz is not None:
        offset = (wall - times.tz_convert(None).to_numpy()) / np.timedelta64(1, "h")
    only_dates = times.tz is None and not (seconds > 0).any()
    return Stamps(days, np.full(len(times), np.nan) if only_dates else seconds, offset)


def from_epoch(seconds: Floats) -> Stamps:
    """Read seconds since 1970 in UTC."""
    days, rest = np.divmod(np.where(np.abs(seconds) < 7e9, seconds, np.nan), DAY)
    return Stamps(days, rest, np.zeros(len(days)))


def from_parts(table: Table, found: Mapping[str, list[int]]) -> tuple[list[int], Stamps]:
    """Read dates from a year with a month and a day, or with a day of the year, and tell which columns they were."""
    nothing = np.full(len(table.frame), np.nan)
    if found["month"] and found["day"]:
        used = [found[role][0] for role in ("year", "month", "day")]
        days = parse_text.days_from(table.numbers(used[0]), months(table, used[1]), table.numbers(used[2]))
        return used, Stamps(days, nothing, nothing)
    used = [found["year"][0], (found["day_of_year"] or found["day"])[0]]
    year, day = (table.numbers(at) for at in used)
    day = np.where((day >= 1) & (day < 368), day, np.nan)  # the last midnight of a year may be day 366 or 367
    timed = (day % 1 > 0).any() and not (found["hour"] or found["time"])
    seconds = np.rint(day % 1 * 1440) * 60 if timed else nothing
    return used, Stamps(parse_text.days_from(year, 1, 1) + np.floor(day) - 1, seconds, nothing)


def months(table: Table, position: int) -> Floats:
    """Read a column of months, by their numbers or their English names."""
    numbers = table.numbers(position)
    if table.frame[position].dtype.kind != "O":
        return numbers
    return np.where(np.isnan(numbers), codes.each(table.frame[position], parse_text.month_number), numbers)


def set_clock(times: Stamps, table: Table, position: int, found: Mapping[str, list[int]], job: Job) -> list[int]:
    """Take the time of day from its own columns, and tell which they were."""
    if not len(first_numbers(table, position)):
        clock = parse_text.parse(_period_starts(table.frame[position], job), job)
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
        times.seconds = np.rint(values * DAY)  # a spreadsheet's fraction of a day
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


def refuse_day_and_hour(table: Table, used: list[int], times: Stamps) -> None:
    """Notice groups such as 0112Z, for noon on the 1st, which would pass for twelve minutes past one."""
    if len(used) < 2:
        return
    is_known = np.isfinite(times.days + times.seconds)
    days = times.days[is_known].astype("int64").astype("datetime64[D]")
    hours, minutes = np.divmod(times.seconds[is_known] // 60, 60)
    if np.count_nonzero(np.diff(hours)) == 0 or minutes.max() > 24:
        return
    day_of_month = (days - days.astype("datetime64[M]")).astype(int) + 1
    if (hours == day_of_month).all() and len(np.unique(minutes)) > 1:
        column = table.frame[used[-1]]
        raise StationError(
            f"Column {quote(table.headers[used[-1]])} holds the day of the month and the hour, as in "
            f"{quote(column.dropna().iloc[0])}. Take away its first two digits, so that it holds the hour alone."
        )


def with_half_of_day(table: Table, used: list[int], times: Stamps, job: Job) -> tuple[Stamps, list[int]]:
    """Put a twelve-hour clock together with the nearest column that says AM or PM."""
    if (times.seconds >= 13 * 3600).any():
        return times, used
    halves = [at for at in table.frame if table.roles[at] != "parameter" and _says_am_or_pm(table.frame[at])]
    if not halves:
        return times, used
    half = min(halves, key=lambda at: abs(at - used[-1]))
    job.notes.append(f"Column {quote(table.headers[half])} was read as AM or PM.")
    seconds = times.seconds % _HALF_A_DAY + codes.words(table.frame[half], _HALF_OF_DAY)
    return replace(times, seconds=seconds), [*used, half]


def _says_am_or_pm(column: pd.Series) -> bool:
    first_cells = column.head(50).dropna()
    return len(first_cells) > 0 and bool(np.isfinite(codes.words(first_cells, _HALF_OF_DAY)).all())


def _period_starts(column: pd.Series, job: Job) -> pd.Series:
    """Take the start of periods such as 01:00-02:00, whose ends would pass for offsets from UTC."""
    period = r"^\s*(\d\d?:\d\d) ?[-–] ?(\d\d?:\d\d)\s*$"
    if column.head(200).astype(str).str.extract(period)[1].nunique() < 3:
        return column
    job.notes.append(f"Periods such as {quote(column.dropna().iloc[0])} are stamped at their start.")
    return column.str.extract(period)[0]


def _hhmm(values: Floats) -> Floats:
    hour, minute = np.divmod(values, 100)
    return np.where((hour <= 24) & (minute < 60) & (minute % 1 == 0), hour * 3600 + minute * 60, np.nan)
