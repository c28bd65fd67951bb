"""Tell apart the series in a table whose rows share times, and give each a column of its own, or ask for one."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.errors import StationError, for_both
from stabviz.stations.reading import place
from stabviz.stations.reading.columns import names
from stabviz.stations.reading.job import Job, count, quote
from stabviz.stations.reading.providers import Provider
from stabviz.stations.reading.tables.cells import Table
from stabviz.stations.reading.times.find_columns import Timing

_TELLING = ("height", "monitor", "station", "name")
_MANY = 0.2
"""The share of repeated times beyond which they are no accident."""
_MOST_SERIES = 200


def separate(table: Table, times: Timing, provider: Provider, code: str, job: Job) -> tuple[Table, Timing]:
    """Spread parameters, heights and a pollutant's monitors over columns. Of weather's sites, one must be chosen."""
    labels = table.with_role("parameter")[:1]
    if provider.reports or not (labels or pd.Index(times.instants()).has_duplicates):
        return table, times
    if labels and table.with_role("value"):
        labels += table.with_role("unit")[:1]
    elif labels and table.frame[labels[0]].nunique() < 2:
        labels = []
    while found := _telling(table, times, labels):
        if job.weather and table.roles[found[0]] != "height":
            keep = place.choose_within(table, found, code, job)
            table, times = table.where(keep), times.take(keep)
        else:
            labels += found
            _warn_if_hours(table, times, found[0], job)
    _refuse_mixture(table, times, labels)
    return _spread(table, times, labels, provider.parameters, job) if labels else (table, times)


def _warn_if_hours(table: Table, times: Timing, label: int, job: Job) -> None:
    """In a table of bare dates, a few whole numbers may be the hours as well as the names of series."""
    values = table.numbers(label)
    like_hours = ((values >= 0) & (values <= 24)).all() or ((values % 100 == 0) & (values <= 2400)).all()
    if like_hours and not table.roles[label] and (times.wall == times.wall.normalize()).all():
        job.warnings.append(
            f"Column {quote(table.headers[label])} was taken to name daily series. "
            f"If it holds the hour, give {for_both('--column time=HEADER')}."
        )


def _keys(table: Table, times: Timing, labels: list[int]) -> pd.DataFrame:
    return table.frame[labels].assign(instant=times.instants())


def _telling(table: Table, times: Timing, labels: list[int]) -> list[int]:
    """Find the column, or the latitude and longitude, that best tells apart rows with the same time and `labels`."""
    keys = _keys(table, times, labels)
    repeats = keys.duplicated().sum()
    if not repeats:
        return []
    free = [at for at in range(len(table.headers)) if at not in (*labels, *times.columns)]

    def repeats_left(option: list[int]) -> int:
        return int(pd.concat([keys, table.frame[option]], axis=1).duplicated().sum())

    by_name = _named_labels(table, free)
    if helping := [option for option in by_name if repeats_left(option) < repeats]:
        return min(helping, key=repeats_left)
    if repeats < _MANY * len(keys):
        return []
    most_kinds = min(len(keys) / 2, 4 * len(keys) / keys["instant"].nunique())
    unnamed = [[at] for at in free if _may_be_label(table, at, most_kinds)]
    return min([option for option in unnamed if repeats_left(option) <= repeats / 10], key=repeats_left, default=[])


def _named_labels(table: Table, free: list[int]) -> list[list[int]]:
    """List the columns whose headers say that they name a series. A latitude and a longitude go together."""
    options = [[at] for role in _TELLING for at in free if table.roles[at] == role]
    position = [at for at in free if table.roles[at] in ("latitude", "longitude")]
    return [*options, position] if position else options


def _may_be_label(table: Table, position: int, most_kinds: float) -> bool:
    """Tell whether a column of unknown meaning holds a few words or whole numbers."""
    column = table.frame[position]
    if table.roles[position] or names.meaning(table.headers[position], table.units[position]):
        return False
    return (column.dtype.kind == "O" or _is_whole(column)) and 1 < column.nunique(dropna=False) <= most_kinds


def _is_whole(column: pd.Series) -> bool:
    return column.dtype.kind in "iub" or (column.dtype.kind == "f" and bool((column % 1 == 0).all()))


def _refuse_mixture(table: Table, times: Timing, labels: list[int]) -> None:
    keys = _keys(table, times, labels)
    repeated = keys.duplicated().to_numpy()
    if repeated.sum() < max(3, _MANY * len(keys)):
        return
    differing = repeated & ~table.frame.assign(instant=keys["instant"]).duplicated().to_numpy()
    if differing.sum() >= max(3, _MANY * len(keys)):
        raise StationError(
            f"{count(differing.sum(), 'row')} repeat a time, such as {times.wall[differing][0]:%Y-%m-%d %H:%M}, with "
            "other values, and no column tells them apart; add one that names the series, or give the times in full."
        )


def _spread(table: Table, times: Timing, labels: list[int], spelt: dict[str, str], job: Job) -> tuple[Table, Timing]:
    """Give a row to each time and a column to each series. A time that a series repeats keeps a second row."""
    frame = table.frame.reset_index(drop=True)
    for at in [at for at in labels if frame[at].dtype.kind == "O"]:
        frame[at] = frame[at].str.strip()
    series = frame.groupby(labels, dropna=False, sort=False).ngroup().to_numpy()
    if series.max() >= _MOST_SERIES:
        raise StationError(f"The file holds {series.max() + 1:,} series; keep only the rows of those that you need.")
    keys = pd.DataFrame({"instant": times.instants(), "series": series})
    keys["pass"] = keys.groupby(["instant", "series"]).cumcount()
    row = keys.groupby(["instant", "pass"]).ngroup().to_numpy()
    first = np.unique(row, return_index=True)[1]

    values, shared = _values_and_shared(table, frame, row, [*labels, *times.columns])
    wide = Table(pd.DataFrame(), [], [], [], table.around, table.decimal)
    for at in values:
        numbers = table.numbers(at, job)
        for number in range(series.max() + 1):
            own = series == number
            column = np.full(len(first), np.nan)
            column[row[own]] = numbers[own]
            cells = {label: frame[label][own.argmax()] for label in labels}
            wide = wide.with_column(_header(table, at, cells, spelt), column, table.units[at])
    for at in shared:
        column = frame[at].groupby(row).first().to_numpy()
        wide = wide.with_column(table.headers[at], column, table.units[at], table.roles[at])
    if series.max():
        by = " and ".join(quote(table.headers[at]) for at in labels if table.roles[at] != "unit")
        job.notes.append(f"The rows hold {series.max() + 1} series, told apart by {by}; each has its own column.")
    return wide, replace(times.take(first), columns=[])


def _values_and_shared(
    table: Table, frame: pd.DataFrame, row: np.ndarray, used: list[int]
) -> tuple[list[int], list[int]]:
    """Find the columns that differ between the series, and those worth keeping that are the same in each new `row`."""
    free = [at for at in frame if at not in used]
    agreeing = [at for at in free if (frame[at].groupby(row).nunique() <= 1).all()]
    measured = [at for at in free if not table.roles[at] and np.isfinite(table.numbers(at)).any()]
    values = table.with_role("value")[:1] or [at for at in measured if at not in agreeing] or measured

    def worth_keeping(at: int) -> bool:
        is_weather = names.meaning(table.headers[at], table.units[at]) is not None
        return is_weather or frame[at].nunique() > 1 or table.roles[at] not in ("", "monitor", "height")

    return values, [at for at in agreeing if at not in values and worth_keeping(at)]


def _header(table: Table, position: int, cells: dict[int, object], spelt: dict[str, str]) -> str:
    """Name a series as in "no2 (ppb)", "wind_speed 10 m" or "CO, POC 2 (ppm)"."""
    name, after, unit = table.headers[position], "", ""
    for at, cell in cells.items():
        text = "" if pd.isna(cell) else str(cell).strip().removesuffix(".0")
        match table.roles[at]:
            case "parameter":
                text = spelt.get(text, text)
                name = text if table.roles[position] == "value" and text else f"{text} {name}".strip()
            case "unit":
                unit = f" ({text})" if text else ""
            case "height":
                after += f" {text}" if text[-1:].isalpha() else f" {text} {names.describe(table.headers[at])[1] or 'm'}"
            case _:
                after += f", {table.headers[at]} {text}"
    return name + after + unit
