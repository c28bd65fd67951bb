"""NOAA's Integrated Surface Database as its global-hourly CSV."""

import datetime as dt
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.stations.reading import place
from stabviz.stations.reading.columns import codes, flags
from stabviz.stations.reading.formats import isd_fields
from stabviz.stations.reading.formats.table import find_table
from stabviz.stations.reading.job import Draft, Job
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.times import find_columns, zones

NAME = "ISD global-hourly CSV"

_HEADER = re.compile(r"(?im)^(?=.{0,300}\bDATE\b)(?=.{0,300}\b(?:REPORT_TYPE|CIG)\b).*\bWND\b")


def recognises(text: Text) -> bool:
    """Look for ISD's own column names, above a wind in ISD's code."""
    return bool(_HEADER.search(text.head[:8000]) and re.search(r"\d{3},\w,\w,\d{4},", text.head))


def parse(text: Text, job: Job) -> Draft:
    """Read one station's reports."""
    table, name = place.one_station(find_table(text, job, isd_fields.MANDATORY | isd_fields.ADDITIONAL), job)
    table = flags.without_summaries(table, job)
    times = find_columns.read(table, job, {})
    index, local = zones.settle(times.wall, job, dt.UTC, times.offsets)

    widths = {tag: stop - start for tag, (start, stop) in isd_fields.MANDATORY.items()}
    fields = {tag: np.full((len(index), width), ord("9"), dtype=np.uint8) for tag, width in widths.items()}
    for tag, width in (widths | isd_fields.ADDITIONAL).items():
        if (position := table.position(tag.lower())) is not None:
            fields[tag] = _packed(table.frame[position], width)
    site = replace(place.site(table, name, {}, job), utc_offset=local)
    weather, marks = isd_fields.weather(fields, job)
    return Draft(NAME, index, weather, site, codes.airport_heights(job), code=name, marks=marks)


def _packed(column: pd.Series, width: int) -> np.ndarray:
    """Lay a column out as in the raw file, without the commas between its parts."""
    texts = codes.each(column, lambda text: text.replace(",", "").upper().encode(), b"")
    return texts.astype(f"S{width}").view(np.uint8).reshape(-1, width)
