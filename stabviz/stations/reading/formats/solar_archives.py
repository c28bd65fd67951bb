"""NSRDB's and PVGIS's downloads, through pvlib's readers. Their names and units are in `providers`."""

import io
import re
from dataclasses import replace
from typing import Any

import pandas as pd

from stabviz.stations.reading.formats import table
from stabviz.stations.reading.job import Draft, Job
from stabviz.stations.reading.tables import frames
from stabviz.stations.reading.tables.decoding import Text

NAME = "NSRDB or PVGIS"

_START = re.compile(r'Source,Location ID,|Latitude \(decimal degrees\):|(?s:\{\s*"inputs".*"meteo_data")')


def recognises(text: Text) -> bool:
    """Look for the start of a download that has not been saved again."""
    return bool(_START.match(text.head))


def parse(text: Text, job: Job) -> Draft:
    """Read a whole download. pvlib refuses an edited one, or stops early, and then it is read as any table is."""
    if text.head.startswith("{"):
        return _interpret(*_by_pvlib(text), job)
    try:
        frame, about = _by_pvlib(text)
    except (ValueError, LookupError, AttributeError):
        return table.parse(text, job)
    rows = len(re.findall(rb"(?m)^\d{4}", text.data))
    if frame.empty or len(frame) != rows or frame.isna().any(axis=None):
        return table.parse(text, job)
    return _interpret(frame, about, job)


def _by_pvlib(text: Text) -> tuple[pd.DataFrame, dict[str, Any]]:
    from pvlib import iotools

    if text.head.startswith("Source"):
        return iotools.read_nsrdb_psm4(io.StringIO(text.data.decode()), map_variables=False)
    kind = "json" if text.head.startswith("{") else "csv"
    if "time(UTC)" in text.head:
        frame, about = iotools.read_pvgis_tmy(io.BytesIO(text.data), kind, map_variables=False)
    else:
        frame, about = iotools.read_pvgis_hourly(io.StringIO(text.data.decode()), kind, map_variables=False)
    return frame, about["inputs"].get("location", about["inputs"])


def _interpret(frame: pd.DataFrame, about: dict[str, Any], job: Job) -> Draft:
    around = "\n".join(f"{key}\t{value}" for key, value in about.items())
    # Without pvlib's zone, the file's own word on it can be noted, and overridden by the user's.
    return table.interpret(replace(frames.as_table(frame.tz_localize(None)), around=around), job)
