"""Take a DataFrame as a table of cells, so that it meets the same rules and checks as a file."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from stabviz.errors import StationError
from stabviz.stations.reading.columns import names
from stabviz.stations.reading.tables.cells import BLANK_SPELLINGS, Table


def as_table(frame: pd.DataFrame) -> Table:
    """Number a copy's columns. An index that has a name or holds times comes first, as it would in a file."""
    if frame.empty:
        raise StationError("The DataFrame is empty.")
    columns = []
    for level in range(frame.index.nlevels):
        labels = frame.index.get_level_values(level)
        if labels.name is not None or not pd.api.types.is_numeric_dtype(labels):
            columns.append((labels.name, _cells(pd.Series(labels))))
    columns += [(label, _cells(column.reset_index(drop=True))) for label, column in frame.items()]
    headers = [_header(label, column) for label, column in columns]
    cells = pd.DataFrame({position: column for position, (_, column) in enumerate(columns)})
    stated = frame.attrs.get("units")  # as a station's own frames have
    units = [str(stated.get(header, "")) if isinstance(stated, Mapping) else "" for header in headers]
    return Table(cells, headers, units, [names.role(header) for header in headers])


def as_pandas(source: Any) -> pd.DataFrame | None:
    """Give a pandas or polars frame as pandas, and None for anything else. Polars' own conversion needs pyarrow."""
    if isinstance(source, pd.DataFrame):
        return source
    if not type(source).__module__.startswith("polars.") or type(source).__name__ not in ("DataFrame", "LazyFrame"):
        return None
    columns = {}
    for column in source.lazy().collect().iter_columns():
        if zone := getattr(column.dtype, "time_zone", None):
            columns[column.name] = pd.to_datetime(column.to_numpy(), utc=True).tz_convert(zone)
        else:
            columns[column.name] = column.to_numpy() if not column.dtype.is_nested() else column.to_list()
    return pd.DataFrame(columns)


def _header(label: object, column: pd.Series) -> str:
    if label is None:
        return "time" if column.dtype.kind == "M" else ""
    if isinstance(label, tuple):  # a name over its unit
        first, *rest = map(str, label)
        return first + "".join(f" ({part})" for part in rest if part and not part.startswith("Unnamed:"))
    return str(label).strip()


def _cells(column: pd.Series) -> pd.Series:
    """Reduce pandas' many types to three: times, floats and text."""
    if isinstance(column.dtype, pd.PeriodDtype):
        return column.dt.start_time
    if column.dtype.kind == "M":
        zone = column.dt.tz
        return column.astype(pd.DatetimeTZDtype("us", zone) if zone else "datetime64[us]")
    if column.dtype.kind in "fiub" and names.role(str(column.name)) not in ("station", "region"):
        return pd.Series(column.to_numpy(float, na_value=np.nan))
    texts = column.astype(object).map(_text, na_action="ignore").astype(object)
    blanks = [text for text in texts.dropna().unique() if text.strip() in BLANK_SPELLINGS]
    return texts.where(column.notna() & ~texts.isin(blanks), np.nan)


def _text(cell: object) -> str:
    if isinstance(cell, dt.timedelta):  # a time of day
        return str(dt.timedelta(seconds=round(cell.total_seconds()))).replace("1 day, 0:", "24:")
    return str(cell)
