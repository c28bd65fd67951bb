"""A date that is spread over columns: which are its year, month and day, and what to ask if that is not clear."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from stabviz.errors import NeedsAnswer, StationError, for_both
from stabviz.stations.reading.columns import names
from stabviz.stations.reading.job import TIME_PARTS, Job, listed, quote
from stabviz.stations.reading.tables.cells import Table
from stabviz.stations.reading.times import read_column

_INITIALS = {"y": "year", "m": "month", "d": "day", "h": "hour"}
_RANGES = {"year": (1800, 2200), "month": (1, 12), "day": (1, 31)}


def with_roles(table: Table, chosen: Mapping[str, int], job: Job) -> Table:
    """Give their roles to the parts that the user has `chosen`, and to those that are headed only by an initial."""
    roles = _with_initials(replace(table, roles=_with_second_meanings(table)))
    for part in TIME_PARTS:
        if part in job.columns:
            roles = ["" if role == part else role for role in roles]
    parts = {part: chosen[part] for part in TIME_PARTS if part in chosen}
    for part, position in parts.items():
        if twins := [other for other, at in parts.items() if at == position and other != part]:
            raise StationError(f"Column {quote(table.headers[position])} is named as both {part} and {twins[0]}.")
        roles[position] = part
    return replace(table, roles=roles)


def found(table: Table) -> dict[str, int]:
    """Give the first column of each part that the table has. A time of day counts as the hour."""
    parts = {part: table.roles.index(part) for part in TIME_PARTS if part in table.roles}
    clocks = [at for at in table.with_role("time") if not read_column.is_dated(table, at)]
    if clocks and "hour" not in parts:
        parts["hour"] = clocks[0]
    return parts


def question(table: Table, job: Job) -> NeedsAnswer | None:
    """Ask for the parts that are still unknown, if the date seems to be spread over columns."""
    known = found(table)
    unknown = [part for part in _RANGES if part not in known]
    if "day_of_year" in known:
        unknown = [part for part in unknown if part == "year"]
    may_be_spread = known.keys() & _RANGES or all(_may_hold(table, part, job) for part in _RANGES)
    if not unknown or not may_be_spread or not any(_may_hold(table, part, job) for part in unknown):
        return None
    choices = tuple(table.headers[at] for at in _free(table, job))
    wanted = " or ".join(unknown).replace("year or month or", "year, month or")
    words = f"No {wanted} was recognised among the columns {listed(choices)}."
    option = " and ".join(f"--column {part}=HEADER" for part in unknown)
    return NeedsAnswer(words, option, "column", choices, unknown[0])


def lacks_month(table: Table, job: Job) -> bool:
    """Tell whether a day that has no month is rather a month's day, beside a month of unknown name, than a year's."""
    known = found(table)
    if "month" in (*known, *job.columns) or "day_of_year" in known or not {"year", "day"} <= known.keys():
        return False
    if (table.numbers(known["day"]) > 31).any():
        return False
    first, last = sorted((known["year"], known["day"]))
    return any(first - 1 <= at <= last + 1 for at in _may_hold(table, "month", job))


def warn_of_no_month(table: Table, used: list[int], job: Job) -> None:
    """Say that a date's days were counted from 1 January, if they could as well be those of some month."""
    parts = [table.roles[at] for at in used]
    if parts == ["year", "day"] and not (table.numbers(used[1]) > 31).any():
        job.warnings.append(
            f"There is no month, so {quote(table.headers[used[1]])} was read as the day of the year, and every row is "
            f"in January. If that is wrong, add a column of months, or give {for_both('--column month=HEADER')}."
        )


def _with_second_meanings(table: Table) -> list[str]:
    """Read "MN" as the month and "Date" as its day, where the year has no other and they stand beside its parts."""
    roles = list(table.roles)
    if "year" not in roles:
        return roles
    for position, header in enumerate(table.headers):
        neighbours = roles[max(position - 1, 0) : position + 2]
        if names.bare(header) == "mn" and "month" not in roles:
            follows_hour = position > 0 and roles[position - 1] == "hour"
            if not follows_hour and {"year", "day", "date"} & set(neighbours) and _fits(table, position, "month"):
                roles[position] = "month"
    for position in table.with_role("date"):
        if "month" in roles and "day" not in roles and _fits(table, position, "day"):
            roles[position] = "day"
    return roles


def _with_initials(table: Table) -> list[str]:
    """Read "m" and "d" as the month and the day where they stand together with the year; alone they mean nothing."""
    roles = list(table.roles)
    guessed = [role or _INITIALS.get(names.bare(header), "") for role, header in zip(roles, table.headers, strict=True)]
    for start in range(len(roles) - 2):
        if set(guessed[start : start + 3]) == _RANGES.keys():
            stop = start + 4 if guessed[start + 3 : start + 4] == ["hour"] else start + 3
            for position in range(start, stop):
                if guessed[position] not in table.roles and not names.meaning(table.headers[position]):
                    roles[position] = guessed[position]
            break
    return roles


def _free(table: Table, job: Job) -> list[int]:
    """List the columns that have no known use."""
    mentioned = job.mentioned()
    return [
        at
        for at in table.with_role("")
        if table.headers[at]
        and table.headers[at].casefold() not in mentioned
        and not names.meaning(table.headers[at], table.units[at])
    ]


def _may_hold(table: Table, part: str, job: Job) -> list[int]:
    """List the free columns whose values could all be a year, a month or a day."""
    return [at for at in _free(table, job)[:60] if _fits(table, at, part)]


def _fits(table: Table, position: int, part: str) -> bool:
    low, high = _RANGES[part]
    values = read_column.months(table, position) if part == "month" else table.numbers(position)
    return bool(np.mean((values >= low) & (values <= high) & (values == np.floor(values))) > 0.9)
