"""Tables as CSV or as a workbook, with the index as the first columns and times in ISO 8601 with their offset."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd

from stabviz.stations.model import StationError

CHUNK_ROWS = 50_000
_SHEET_ROWS = 1_048_576
_OTHER_WORKBOOKS = (".xls", ".xlsm", ".xlsb", ".ods")
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def csv_text(table: pd.DataFrame) -> str:
    """Write a table as CSV. Numbers have 7 significant digits, and no text can be taken for a spreadsheet formula."""
    return "".join(_chunks(table))


def csv_bytes(table: pd.DataFrame) -> bytes:
    """Encode `csv_text` as UTF-8, with the byte-order mark that spreadsheets need if any of it is not ASCII."""
    text = csv_text(table)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def check_output(path: str | Path, source: str | Path | None = None) -> None:
    """Refuse an output path that cannot be a file, or that is the input."""
    if os.path.isdir(path):
        raise StationError(f"The output {path} is a folder; name a file.")
    if Path(path).suffix.lower() in _OTHER_WORKBOOKS:
        raise StationError(f"A {Path(path).suffix} file cannot be written; name a .xlsx or a .csv file.")
    if not Path(path).parent.is_dir():
        raise StationError(f"The output's folder, {Path(path).parent}, does not exist.")
    if source is not None and os.path.exists(path) and os.path.exists(source) and os.path.samefile(path, source):
        raise StationError("The output would overwrite the input; name another file.")


def write_csv(
    table: pd.DataFrame,
    path: str | Path,
    *,
    source: str | Path | None = None,
    progress: Callable[[float], None] | None = None,
) -> None:
    """Write `csv_text` to a file, whole or not at all. `progress` is told the share written."""
    check_output(path, source)
    with _whole_or_not_at_all(path) as file:
        for done, chunk in enumerate(_chunks(table)):
            file.write(chunk.encode())
            if progress:
                progress(min(done * CHUNK_ROWS / max(len(table), 1), 1.0))


def write(table: pd.DataFrame, path: str | Path, *, progress: Callable[[float], None] | None = None) -> None:
    """Write a workbook if the name ends in .xlsx, and otherwise CSV. The arguments are those of `write_csv`."""
    if Path(path).suffix.lower() != ".xlsx":
        write_csv(table, path, progress=progress)
        return
    check_output(path)
    if len(table) >= _SHEET_ROWS:
        raise StationError(f"A sheet holds {_SHEET_ROWS:,} rows, and the table has {len(table):,}; name a .csv file.")
    with _whole_or_not_at_all(path) as file:
        _write_workbook(table, file, progress)


@contextmanager
def _whole_or_not_at_all(path: str | Path) -> Iterator[IO[bytes]]:
    """Open a file that takes the place of `path` once it is complete."""
    # A device or a pipe cannot be replaced, only written to.
    direct = os.path.exists(path) and not os.path.isfile(path)
    target = Path(path if direct else os.path.realpath(path))
    partial = target if direct else target.with_name(f".stabviz-{os.urandom(6).hex()}.partial")
    try:
        with partial.open("wb" if direct else "xb") as file:
            yield file
        if not direct:
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
    except OSError as error:
        raise StationError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if not direct:
            partial.unlink(missing_ok=True)


def _write_workbook(table: pd.DataFrame, file: IO[bytes], progress: Callable[[float], None] | None) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("stabviz")

    def as_cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        cell.data_type = "s"  # or else "=…" would be a formula, and "#N/A" an error
        return cell

    headers = _headers(table)
    columns = [_sheet_values(values) for values in _columns(table)]
    for number, (header, values) in enumerate(zip(headers, columns, strict=True), 1):
        widest = max(len(str(value)) for value in (header, *values[:200]))
        sheet.column_dimensions[get_column_letter(number)].width = min(widest, 40) + 2
    sheet.freeze_panes = "A2"
    sheet.append([as_cell(str(header)) for header in headers])
    for done, row in enumerate(zip(*columns, strict=True)):
        sheet.append([as_cell(value) for value in row])
        if progress and done % 1000 == 0:
            progress(done / len(table))
    book.save(file)


def _sheet_values(values: pd.Series | pd.Index) -> list[Any]:
    """A sheet has no time zones and no infinity, so those are text, as in the CSV. Missing is an empty cell."""
    if values.dtype.kind == "M":
        return ["".join(pieces) or None for pieces in zip(*_times(pd.DatetimeIndex(values), ""), strict=True)]
    return _each_once(values, _sheet_value)


def _sheet_value(value: Any) -> Any:
    if isinstance(value, int):
        return int(value)  # true and false are 1 and 0, as in the CSV
    if isinstance(value, float) and np.isfinite(value):
        return float(f"{value:.7g}")
    return str(value) or None


def _headers(table: pd.DataFrame) -> list[Any]:
    return [*(name or "" for name in table.index.names), *table.columns]


def _columns(table: pd.DataFrame) -> list[pd.Series | pd.Index]:
    levels = [table.index.get_level_values(level) for level in range(table.index.nlevels)]
    return [*levels, *(values for _, values in table.items())]


def _chunks(table: pd.DataFrame) -> Iterator[str]:
    yield ",".join(map(_cell, _headers(table))) + "\n"
    for start in range(0, len(table), CHUNK_ROWS):
        part = table.iloc[start : start + CHUNK_ROWS]
        columns = _columns(part)
        ends = [","] * (len(columns) - 1) + ["\n"]
        pieces = [piece for values, end in zip(columns, ends, strict=True) for piece in _pieces(values, end)]
        # One join of all the pieces, row after row, is much faster than a join for each row.
        in_order = [""] * (len(part) * len(pieces))
        for place, piece in enumerate(pieces):
            in_order[place :: len(pieces)] = piece
        yield "".join(in_order)


def _pieces(values: pd.Series | pd.Index, end: str) -> list[list[str]]:
    """Write a column's cells, each followed by `end`. A time comes in two lists: the dates, and the rest."""
    if values.dtype.kind == "M":
        return _times(pd.DatetimeIndex(values), end)
    if values.dtype.kind != "f":
        return [_each_once(values, lambda value: _cell(value) + end, missing=end)]
    numbers = values.to_numpy(float, na_value=np.nan)
    sample = numbers[:1000]
    if np.unique(sample).size == sample.size and not np.isnan(numbers).any():  # such as the sun's altitude
        all_at_once = f"%.7g{end} " * numbers.size % tuple(numbers.tolist())
        return [all_at_once.split(" ")[:-1]]
    return [_each_once(numbers, lambda number: f"{number:.7g}{end}", missing=end)]


def _each_once(values: Any, write: Callable[[Any], Any], missing: Any = None) -> list[Any]:
    """Write each distinct value once, which is most of the speed, since observations repeat."""
    if isinstance(values.dtype, pd.StringDtype):  # plain objects are told apart faster
        values = np.asarray(values)
    codes, distinct = pd.factorize(values)
    return np.array([*map(write, distinct.tolist()), missing], dtype=object)[codes].tolist()


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return str(int(value)) if isinstance(value, bool) else _quoted(str(value))
    risky = value.startswith(("\t", "\r")) or value.lstrip().startswith(_FORMULA_STARTS)
    return _quoted("'" + value if risky else value)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in '",;\t\r\n') else text


def _times(times: pd.DatetimeIndex, end: str) -> list[list[str]]:
    wall = times.tz_localize(None).to_numpy()
    whole_seconds = wall.astype("datetime64[s]")
    if times.hasnans or (wall != whole_seconds).any():
        return [[end if time is pd.NaT else time.isoformat() + end for time in times]]
    day, second = np.divmod(whole_seconds.astype(np.int64), 86400)
    dates = _each_once(day, lambda n: str(np.datetime64(n, "D")))
    if times.tz is None and not second.any():
        return [dates, [end] * len(dates)]
    if times.tz is None:
        return [dates, _each_once(second, lambda n: _clock(n) + end)]
    offset = (wall - times.tz_convert(None).to_numpy()) // np.timedelta64(1, "m")
    # The clock and the zone go as one number, since few pairs of them occur.
    return [dates, _each_once(offset * 86400 + second, lambda n: _clock(n % 86400) + _zone(n // 86400) + end)]


def _clock(second: int) -> str:
    return f"T{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"


def _zone(minutes: int) -> str:
    sign = "-" if minutes < 0 else "+"
    return f"{sign}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"
