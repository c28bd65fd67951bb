"""NREL's second typical meteorological year, which is fixed-width.

pvlib's reader takes only a path, fails on a city of two words and gives every row the first year, so it is not used.
"""

import re

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import Site
from stabviz.stations.reading.columns import codes
from stabviz.stations.reading.formats import typical
from stabviz.stations.reading.job import Draft, Job
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.times import parse_text

NAME = "TMY2"

_HEADER = re.compile(
    r"(?m)^ ?\d{5} (?P<city>.{22}) (?P<state>..) +(?P<zone>-?\d+) (?P<north>[NS]) +(\d+) +(\d+)"
    r" (?P<east>[EW]) +(\d+) +(\d+) +(?P<elevation>-?\d+) *$"
)
_LENGTH = 142
# Each column's place in a line, its missing code and its factor.
_COLUMNS = {
    "irradiance": (17, 21, 9999, 1),
    "cloud": (59, 61, 99, 1),
    "opaque_cloud": (63, 65, 99, 1),
    "temperature": (67, 71, 9999, 0.1),
    "pressure": (84, 88, 9999, 100),
    "wind_direction": (90, 93, 999, 1),
    "wind_speed": (95, 98, 999, 0.1),
    "ceiling": (106, 111, 99999, 1),
}


def recognises(text: Text) -> bool:
    """Look for the station's line."""
    return bool(_HEADER.search(text.head[:2000]))


def parse(text: Text, job: Job) -> Draft:
    """Read the year."""
    header = _HEADER.search(text.head)
    assert header is not None
    lines = [line for line in text.data.decode()[header.end() :].split("\n") if line.strip()]
    typical.require_whole(NAME, [len(line) for line in lines], _LENGTH)
    rows = pd.Series(lines)

    def field(start: int, stop: int) -> Floats:
        return np.asarray(pd.to_numeric(rows.str[start:stop], errors="coerce"), dtype=float)

    data = {name: codes.blank(field(a, b), missing) * factor for name, (a, b, missing, factor) in _COLUMNS.items()}
    data["temperature"] = data["temperature"] + 273.15
    site = Site(
        f"{header['city'].strip()}, {header['state']}",
        (int(header[5]) + int(header[6]) / 60) * (1 if header["north"] == "N" else -1),
        (int(header[8]) + int(header[9]) / 60) * (1 if header["east"] == "E" else -1),
        float(header["zone"]),
        float(header["elevation"]),
    )
    return typical.draft(
        NAME, parse_text.from_parts(field(1, 3), field(3, 5), field(5, 7), field(7, 9)), data, site, job
    )
