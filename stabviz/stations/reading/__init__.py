"""Read a station file of any known format: unpack and decode it, recognise it, parse it, then check and tidy it."""

from __future__ import annotations

import csv
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, TypeAlias

import pandas as pd

from stabviz.stations.model import Station, StationError
from stabviz.stations.reading import frames
from stabviz.stations.reading.assemble import assemble
from stabviz.stations.reading.formats import FORMATS, table
from stabviz.stations.reading.job import Job, quote
from stabviz.stations.reading.source import LIMIT, Source, load

Record: TypeAlias = Source | IO | pd.DataFrame


def read(
    source: Record,
    *,
    name: str = "",
    latitude: float | None = None,
    longitude: float | None = None,
    utc_offset: float | None = None,
    timezone: str | None = None,
    station: str | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    progress: Callable[[str], None] | None = None,
) -> Station:
    """Read a weather record, whose format is recognised by its content.

    Parameters
    ----------
    source
        A path, bytes, an open file, or a DataFrame with its times in the index or in a column.
    name
        The file's name. It names the site where the file itself does not.
    latitude, longitude
        Degrees north and east. They replace the file's own.
    utc_offset
        Hours by which local standard time is ahead of UTC. It is also the zone of stamps whose zone is not known.
    timezone
        The clock that the stamps follow, such as "Europe/Paris" (with its summer time), "UTC" or "UTC-5".
    station
        Which station to take from a file of several.
    columns
        ``"HEADER"`` or ``"HEADER:UNIT"`` for keys of `COLUMNS`, ``"time"`` or ``"date"``; ``""`` leaves one out.
    date_order
        ``"dmy"`` or ``"mdy"``, for dates such as 01/02/2024.
    progress
        Called with a few words at the start of each stage.

    Raises
    ------
    NeedsAnswer
        If one of the arguments above would settle what the file leaves open.
    StationError
        If the file cannot be used.
    """
    job = Job(latitude, longitude, utc_offset, station, dict(columns or {}), date_order, timezone=timezone)
    return _run(source, name, job, progress or (lambda stage: None))


def read_series(
    source: Record,
    *,
    name: str = "",
    utc_offset: float | None = None,
    timezone: str | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    station: str | None = None,
) -> Station:
    """Read a timed table that need hold no weather, such as a pollutant's record or a wind vane's.

    The arguments are those of `read`. Columns of known meaning and unit are in `data`, and the rest in `extra`.
    """
    job = Job(None, None, utc_offset, station, dict(columns or {}), date_order, needs_weather=False, timezone=timezone)
    return _run(source, name, job, lambda stage: None)


def _run(source: Record, name: str, job: Job, progress: Callable[[str], None]) -> Station:
    if isinstance(source, pd.DataFrame):
        draft = table.interpret(frames.as_table(source), job)
        return assemble(replace(draft, format="a DataFrame"), job, name)
    progress("Opening the file")
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "")
    text = load(_content(source), job)
    form = next(form for form in FORMATS if form.recognises(text))
    progress(f"Reading {len(text.data) / 1e6:.1f} MB")
    try:
        draft = form.parse(text, job)
    except StationError:
        raise
    except (ValueError, TypeError, LookupError, OverflowError, csv.Error) as error:
        raise StationError(f"The file is damaged: reading it as {form.NAME} stopped at {quote(error, 90)}.") from error
    progress(f"Checking {len(draft.times):,} rows")
    return assemble(draft, job, name or Path(str(path)).name)


def _content(source: Source | IO) -> Source:
    """Take what an open file holds, and pass on a path or bytes."""
    if isinstance(source, str | os.PathLike | bytes | bytearray | memoryview):
        return source
    if not hasattr(source, "read"):
        raise StationError(f"A record is a path, bytes, an open file or a DataFrame, not {type(source).__name__}.")
    try:
        content = source.read(LIMIT + 1)
    except UnicodeDecodeError as error:
        raise StationError("The open file cannot be decoded as text; give its path, or open it with 'rb'.") from error
    return content.encode(errors="replace") if isinstance(content, str) else content
