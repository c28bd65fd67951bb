"""Write an xlsx workbook's sheet as CSV text, so that every format's parser can read it."""

import csv
import datetime as dt
import io
import warnings
from collections.abc import Callable, Iterable
from itertools import islice
from typing import IO, Any

from stabviz.stations.model import StationError
from stabviz.stations.reading import layout
from stabviz.stations.reading.job import Job, quote

_EXCEL_DAY_ZERO = dt.datetime(1899, 12, 31)


def as_csv(file: IO[bytes], job: Job, rows: int | None, check_size: Callable[[int], None]) -> bytes:
    """Give the first sheet that holds timed weather, or else the likeliest."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # about styles and extensions
            sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
            starts = [_write(islice(_rows(sheet), 200), check_size) for sheet in sheets]
            ranks = [layout.promise(start) for start in starts]
            chosen = ranks.index(max(ranks))
            if sum(map(bool, starts)) > 1:
                job.notes.append(f"Of the workbook's sheets, only {quote(sheets[chosen].title)} was read.")
            return (starts[chosen] if rows else _write(_rows(sheets[chosen]), check_size)).encode()
    except StationError:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML parser and its descriptors raise
        raise StationError("The workbook is damaged; save it again as xlsx or CSV.") from error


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
