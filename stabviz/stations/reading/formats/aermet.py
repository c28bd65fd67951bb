"""The surface file (.SFC) that EPA's AERMET writes for AERMOD."""

import re

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import NeedsAnswer, Site, StationError
from stabviz.stations.reading.columns import codes
from stabviz.stations.reading.job import Draft, Job, count
from stabviz.stations.reading.tables import cells, layout
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.times import parse_text, zones

NAME = "AERMET surface"

_HEADER = re.compile(r"(?im)^[ \t]*(-?[\d.]+) *([NS]?)[ \t]+(-?[\d.]+) *([EW]?)[ \t]+.*UA_ID:.*$")
_MOST_FIELDS = 32
# Each column's place in a row, its missing codes and its factor to SI.
_COLUMNS = {
    "heat_flux": (5, (-999,), 1),
    "friction_velocity": (6, (-9,), 1),
    "obukhov_length": (11, (-99999,), 1),
    "roughness": (12, (-9,), 1),
    "wind_speed": (15, (-9, 99, 999), 1),
    "wind_direction": (16, (-9, 999), 1),
    "temperature": (18, (-9, 999), 1),
    "pressure": (23, (-9, 9999, 99999), 100),
    "cloud": (24, (-9, 99), 0.1),
}
_HEIGHTS = {"wind_speed": 17, "wind_direction": 17, "temperature": 19}


def recognises(text: Text) -> bool:
    """Look for the header's position and station codes."""
    return bool(_HEADER.search(text.head[:2000]))


def parse(text: Text, job: Job) -> Draft:
    """Read the hours, which are in a local standard time that the file does not name."""
    header = _HEADER.search(text.head)
    assert header is not None
    # Years are often joined with their headers left in.
    body = re.sub(rb"(?im)^.*UA_ID:.*\n?", b"", text.data[len(text.head[: header.start()].encode()) :]).lstrip(b"\n")
    body = cells.whole_lines(body, layout.SPACES, job)
    if len(body.partition(b"\n")[0].split()) < 20:
        raise StationError("The AERMET file has no whole row of data.")
    frame = cells.read_rows(body, _MOST_FIELDS, job, sep=r"\s+")

    def column(place: int) -> Floats:
        return pd.to_numeric(frame[place], errors="coerce").to_numpy(dtype=float)

    wall = parse_text.from_parts(column(0), column(1), column(2), np.where(frame[19].notna(), column(4), np.nan))
    if wall.hasnans:
        job.warnings.append(f"Left out {count(wall.isna().sum(), 'line')} too short or damaged to be an hour.")
    latitude = _coordinate(header[1], header[2], "latitude", job)
    longitude = _coordinate(header[3], header[4], "longitude", job)
    index, local = zones.settle(wall, job, longitude=longitude, hint=zones.STANDARD)
    job.notes.append("AERMET's hours are in local standard time, and each is stamped at its end.")
    if (column(0) < 100).any():
        job.notes.append("Two-digit years were taken to lie from 1950 to 2049.")

    heights = {}
    for name, place in _HEIGHTS.items():
        tally = pd.Series(column(place)).loc[lambda height: height > 0].value_counts()
        if len(tally):
            heights[name] = float(tally.index[0])
        if len(tally) > 1 and name == "wind_speed":
            job.notes.append(f"The wind's height varies; the commonest, {heights[name]:g} m, was taken.")
    data = {name: codes.blank(column(place), *missing) * factor for name, (place, missing, factor) in _COLUMNS.items()}
    code = re.search(r"(?i)SF_ID: *(\w+)\b(?!:)", header[0])
    site = Site(f"Station {code[1]}" if code else "", latitude, longitude, local)
    return Draft(NAME, index, data, site, heights, code=site.name)


def _coordinate(number: str, hemisphere: str, axis: str, job: Job) -> float | None:
    """AERMET copies the position as it was typed, and a bare number may lie on either side."""
    degrees = float(number)
    if hemisphere:
        return -abs(degrees) if hemisphere in "SsWw" else degrees
    if degrees <= 0:
        return degrees
    if getattr(job, axis) is None:
        letters, flag = ("N or S", "--lat DEGREES, negative if south")
        if axis == "longitude":
            letters, flag = ("E or W", "--lon DEGREES, negative if west")
        question = f"The AERMET header gives the {axis} as {degrees:g}, without its hemisphere ({letters})."
        job.ask(NeedsAnswer(question, flag, "coordinates"))
    return None
