"""Tables as CSV, with the index as the first columns and times in ISO 8601 with their offset."""

import os
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from stabviz.stations.model import StationError

CHUNK_ROWS = 50_000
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
    # A device or a pipe cannot be replaced, only written to.
    direct = os.path.exists(path) and not os.path.isfile(path)
    target = Path(path if direct else os.path.realpath(path))
    partial = target if direct else target.with_name(f".stabviz-{os.urandom(6).hex()}.partial")
    try:
        with partial.open("w" if direct else "x", encoding="utf-8", newline="") as file:
            for done, chunk in enumerate(_chunks(table)):
                file.write(chunk)
                if progress:
                    progress(min(done * CHUNK_ROWS / max(len(table), 1), 1.0))
        if not direct:
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
    except OSError as error:
        raise StationError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if not direct:
            partial.unlink(missing_ok=True)


def _chunks(table: pd.DataFrame) -> Iterator[str]:
    yield ",".join(_cell(name) for name in (*(name or "" for name in table.index.names), *table.columns)) + "\n"
    for start in range(0, len(table), CHUNK_ROWS):
        part = table.iloc[start : start + CHUNK_ROWS]
        levels = [part.index.get_level_values(level) for level in range(part.index.nlevels)]
        columns = [_cells(values) for values in (*levels, *(values for _, values in part.items()))]
        yield "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def _cells(values: pd.Series | pd.Index) -> list[str]:
    if values.dtype.kind == "M":
        return _times(pd.DatetimeIndex(values))
    return _each_once(values, "{:.7g}".format if values.dtype.kind == "f" else _cell).tolist()


def _each_once(values: Any, write: Callable[[Any], str]) -> np.ndarray:
    """Write each distinct value once, which is most of the speed, since observations repeat. Missing is blank."""
    codes, distinct = pd.factorize(values)
    return np.array([*map(write, distinct.tolist()), ""], dtype=object)[codes]


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return str(int(value)) if isinstance(value, bool) else _quoted(str(value))
    risky = value.startswith(("\t", "\r")) or value.lstrip().startswith(_FORMULA_STARTS)
    return _quoted("'" + value if risky else value)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in '",;\t\r\n') else text


def _times(times: pd.DatetimeIndex) -> list[str]:
    wall = times.tz_localize(None).to_numpy()
    if times.hasnans or (wall != wall.astype("datetime64[s]")).any():
        return ["" if time is pd.NaT else time.isoformat() for time in times]
    day, second = np.divmod(wall.astype("datetime64[s]").astype(np.int64), 86400)
    text = _each_once(day, lambda n: str(np.datetime64(n, "D")))
    if times.tz is None and not second.any():
        return text.tolist()
    text += _each_once(second, lambda n: f"T{n // 3600:02}:{n // 60 % 60:02}:{n % 60:02}")
    if times.tz is not None:
        offset = (wall - times.tz_convert(None).to_numpy()) // np.timedelta64(1, "m")
        text += _each_once(offset, lambda n: f"{'-' if n < 0 else '+'}{abs(n) // 60:02}:{abs(n) % 60:02}")
    return text.tolist()
