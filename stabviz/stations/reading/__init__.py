"""Read a station file of any known format: unpack and decode it, recognise it, parse it, then check and tidy it."""

import csv
from collections.abc import Callable, Mapping
from pathlib import Path

from stabviz.stations.model import Station, StationError
from stabviz.stations.reading.assemble import assemble
from stabviz.stations.reading.formats import FORMATS
from stabviz.stations.reading.job import Job, quote
from stabviz.stations.reading.source import Source, load


def read(
    source: Source,
    *,
    name: str = "",
    latitude: float | None = None,
    longitude: float | None = None,
    utc_offset: float | None = None,
    station: str | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    progress: Callable[[str], None] | None = None,
) -> Station:
    """Read a weather record, whose format is recognised by its content.

    Parameters
    ----------
    source
        A path, or the file's bytes, which stay in memory.
    name
        The file's name. It names the site where the file itself does not.
    latitude, longitude
        Degrees north and east. They replace the file's own.
    utc_offset
        Hours by which local standard time is ahead of UTC. It is also the zone of stamps whose zone is not known.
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
    job = Job(latitude, longitude, utc_offset, station, dict(columns or {}), date_order)
    return _run(source, name, job, progress or (lambda stage: None))


def read_series(
    source: Source,
    *,
    name: str = "",
    utc_offset: float | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: str | None = None,
    station: str | None = None,
) -> Station:
    """Read a timed table that need hold no weather, such as a pollutant's record or a wind vane's.

    The arguments are those of `read`. Columns of known meaning and unit are in `data`, and the rest in `extra`.
    """
    job = Job(None, None, utc_offset, station, dict(columns or {}), date_order, needs_weather=False)
    return _run(source, name, job, lambda stage: None)


def _run(source: Source, name: str, job: Job, progress: Callable[[str], None]) -> Station:
    progress("Opening the file")
    text = load(source, job)
    form = next(form for form in FORMATS if form.recognises(text))
    progress(f"Reading {len(text.data) / 1e6:.1f} MB")
    try:
        draft = form.parse(text, job)
    except StationError:
        raise
    except (ValueError, TypeError, LookupError, OverflowError, csv.Error) as error:
        raise StationError(f"The file is damaged: reading it as {form.NAME} stopped at {quote(error, 90)}.") from error
    progress(f"Checking {len(draft.times):,} rows")
    return assemble(
        draft, job, name or ("" if isinstance(source, bytes | bytearray | memoryview) else Path(source).name)
    )
