"""Choose an xlsx workbook's sheets, and write each as CSV text, so that every format's parser can read it."""

from __future__ import annotations

import csv
import datetime as dt
import io
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations, islice
from typing import IO, Any

from stabviz.errors import NeedsAnswer, StationError, for_both
from stabviz.stations.reading.job import Job, listed, quote
from stabviz.stations.reading.tables import layout, sections
from stabviz.stations.reading.tables.layout import Layout

_EXCEL_DAY_ZERO = dt.datetime(1899, 12, 31)
_FIRST_ROWS = 300


@dataclass(eq=False)
class _Sheet:
    title: str
    cells: Any
    start: str
    """Its first rows, as CSV."""
    table: Layout | None
    header: str = ""
    """The header of the sheet before, if this one carries on without its own."""

    def merit(self) -> tuple[int, ...]:
        if self.table is None or not self.table.timed:
            return (False,)
        table = self.table
        return True, table.named, table.is_series and table.has_weather, table.is_series, table.has_weather, table.beats


def as_csv(file: IO[bytes], job: Job, rows: int | None, check_size: Callable[[int], None]) -> dict[str, bytes]:
    """Give by title the sheet that the user named, or else the likeliest with those that continue it.

    With `rows`, the start of one sheet is enough.
    """
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # about styles and extensions
            sheets = []
            for cells in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                if start := _write(islice(_rows(cells), _FIRST_ROWS), check_size):
                    sheets.append(_Sheet(cells.title, cells, start, layout.find(start, job.mentioned())))
            if not sheets:
                raise StationError("The workbook is empty.")
            if rows:
                best = max(sheets, key=_Sheet.merit)
                return {best.title: best.start.encode()}
            chosen = _likeliest(sheets, job) if job.sheet is None else [_named(sheets, job)]
            texts = {}
            for sheet in chosen:
                texts[sheet.title] = (sheet.header + _write(_rows(sheet.cells), check_size)).encode()
                check_size(sum(map(len, texts.values())))
            return texts
    except StationError:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML parser and its descriptors raise
        raise StationError("The workbook is damaged; save it again as xlsx or CSV.") from error


def _named(sheets: list[_Sheet], job: Job) -> _Sheet:
    wanted, titles = str(job.sheet).strip(), tuple(sheet.title for sheet in sheets)
    for sheet in sheets:
        if sheet.title.strip().casefold() == wanted.casefold():
            return sheet
    question = f"The workbook has no sheet {quote(wanted)} with anything in it, only {listed(titles)}."
    job.ask(NeedsAnswer(question, "--sheet NAME", "sheet", titles))
    return max(sheets, key=_Sheet.merit)


def _likeliest(sheets: list[_Sheet], job: Job) -> list[_Sheet]:
    best = max(sheets, key=_Sheet.merit)
    chosen = _with_continuations(best, sheets)
    if any(_overlap(one.table, other.table) for one, other in combinations(chosen, 2)):
        titles = tuple(sheet.title for sheet in chosen)
        question = f"The sheets {listed(titles)} hold the same columns for the same times, so they are not one record."
        job.ask(NeedsAnswer(question, "--sheet NAME", "sheet", titles))
        return [best]
    if others := [sheet for sheet in sheets if sheet not in chosen]:
        has_data = any(sheet.table and sheet.table.is_series for sheet in others)
        (job.warnings if has_data else job.notes).append(
            f"Of the workbook's sheets, only {listed([sheet.title for sheet in chosen])} "
            f"{'were' if chosen[1:] else 'was'} read. For another, such as {quote(others[0].title)}, "
            f"give {for_both('--sheet NAME')}."
        )
    return chosen


def _with_continuations(best: _Sheet, sheets: list[_Sheet]) -> list[_Sheet]:
    """Gather the sheets with the best one's columns, and those that carry on from one of them with no header."""
    if best.table is None or not best.table.timed:
        return [best]
    chosen: list[_Sheet] = []
    for number, sheet in enumerate(sheets):
        before = chosen[-1] if chosen and chosen[-1] is sheets[number - 1] else None
        if sheet is best or (sheet.table and sections.has_same_columns(best.table, sheet.table)):
            chosen.append(sheet)
        elif before and before.table and sheet.table is None and _carries_on(before.table, sheet.start):
            lines = (before.header + before.start).split("\n")
            sheet.header = "".join(f"{line}\n" for line in lines[: before.table.first_line])
            sheet.table = layout.find(sheet.header + sheet.start)
            chosen.append(sheet)
    return chosen


def _carries_on(table: Layout, start: str) -> bool:
    first = layout.split(start.partition("\n")[0], table.separator)
    return layout.is_data(first) and len(first) <= len(table.headers) and table.stamps_like(first)


def _overlap(one: Layout | None, other: Layout | None) -> bool:
    """Tell whether two sheets start with mostly the same times, as those of two stations do."""
    ours, theirs = (set(table.stamps if table else ()) for table in (one, other))
    return 2 * len(ours & theirs) > min(len(ours), len(theirs))


def _rows(sheet: Any) -> Iterable[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs write a false extent
    return (row for row in sheet.iter_rows(values_only=True) if row.count(None) < len(row))


def _write(rows: Iterable[tuple[Any, ...]], check_size: Callable[[int], None]) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    for row in rows:
        if len(row) == 1:  # a whole line of a text file, pasted into one cell
            out.write(f"{row[0]}\n")
        else:
            writer.writerow(map(_cell, row))
        check_size(out.tell())
    return out.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, dt.datetime) and value.year <= 1900:  # how 24:00 comes back
        value -= _EXCEL_DAY_ZERO
    if isinstance(value, dt.timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return value.replace("\n", " ") if isinstance(value, str) else value
