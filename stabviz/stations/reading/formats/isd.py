"""NOAA's Integrated Surface Database in its raw, fixed-width form."""

import datetime as dt
import re

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from stabviz.stations.model import Site
from stabviz.stations.reading import place
from stabviz.stations.reading.columns import codes
from stabviz.stations.reading.formats import isd_fields
from stabviz.stations.reading.formats.isd_fields import number
from stabviz.stations.reading.job import Draft, Job, count
from stabviz.stations.reading.tables import cells
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.times import parse_text, zones

NAME = "ISD"

_RECORD = re.compile(r"(?m)^\d{4}\w{6}\d{17}\w[-+]\d{5}[-+]\d{6}")
_FIXED = 105
"""The length of a record's control and mandatory sections."""


def recognises(text: Text) -> bool:
    """Look for a record's control section."""
    return bool(_RECORD.search(text.head[:4000]))


def parse(text: Text, job: Job) -> Draft:
    """Read one station's reports."""
    data = np.frombuffer(text.data + b"\n" + b" " * _FIXED, dtype=np.uint8)
    ends = np.flatnonzero(data == ord("\n"))
    starts = np.append(0, ends[:-1] + 1)
    starts, ends = starts[ends > starts], ends[ends > starts]
    if not text.data.endswith(b"\n") and ends[-1] - starts[-1] < _FIXED + number(_at(data, starts[-1:], 4), 0, 4)[0]:
        job.warnings.append(cells.CUT_SHORT)
        starts, ends = starts[:-1], ends[:-1]

    fixed = _at(data, starts, _FIXED)
    year, month, day, hour, minute = (
        number(fixed, a, b) for a, b in ((15, 19), (19, 21), (21, 23), (23, 25), (25, 27))
    )
    wall = parse_text.from_parts(year, month, day, hour + minute / 60)
    whole = (ends - starts >= _FIXED) & wall.notna()
    if not whole.all():
        job.warnings.append(f"Left out {count((~whole).sum(), 'line')} too short or damaged to be a report.")
    keep, code = place.choose_station(_texts(fixed, 4, 15).where(whole), job)
    summary = _texts(fixed, 41, 44).isin(codes.SUMMARIES).to_numpy()
    codes.note_summaries(summary & keep, job)
    keep = keep & whole & ~summary
    fixed = fixed[keep]

    index, local = zones.settle(wall[keep], job, dt.UTC)
    fields = {tag: fixed[:, start:stop] for tag, (start, stop) in isd_fields.MANDATORY.items()}
    fields |= _additional(data, starts[keep] + _FIXED, ends[keep])
    calls = _texts(fixed, 51, 56).str.strip()
    site = Site(
        " ".join([*calls[calls != "99999"].mode()[:1], f"{code[:6]}-{code[6:]}"]).strip(),
        place.usual(number(fixed, 28, 34) / 1000, "latitude", job),
        place.usual(number(fixed, 34, 41) / 1000, "longitude", job),
        local,
        place.usual(number(fixed, 46, 51), "elevation", job),
    )
    weather, marks = isd_fields.weather(fields, job)
    return Draft(NAME, index, weather, site, codes.airport_heights(job), code=code, marks=marks)


def _at(data: np.ndarray, starts: np.ndarray, width: int) -> np.ndarray:
    return sliding_window_view(data, width)[starts]


def _texts(fixed: np.ndarray, start: int, stop: int) -> pd.Series:
    distinct, rows = np.unique(fixed[:, start:stop].copy().view(f"S{stop - start}")[:, 0], return_inverse=True)
    return pd.Series(np.array([text.decode(errors="replace") for text in distinct], dtype=object)[rows])


def _additional(data: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> dict[str, np.ndarray]:
    """Find the tagged fields of each report, which end where its remarks or its quality section begin."""
    closing = ("REM", "EQD", "QNN")
    is_initial = np.zeros(256, dtype=bool)
    is_initial[[ord(tag[0]) for tag in (*closing, *isd_fields.ADDITIONAL)]] = True
    initials = np.flatnonzero(is_initial[data])
    tags = _at(data, initials, 3).view("S3")[:, 0]

    def first(tag: str) -> np.ndarray:
        places = np.append(initials[tags == tag.encode()], len(data))
        return places[np.searchsorted(places, starts)]

    ends = np.minimum.reduce([ends, *map(first, closing)])
    fields = {}
    for tag, width in isd_fields.ADDITIONAL.items():
        at = first(tag) + len(tag)
        if (present := at + width <= ends).any():
            fields[tag] = np.where(present[:, None], _at(data, np.where(present, at, 0), width), np.uint8(ord("9")))
    return fields
