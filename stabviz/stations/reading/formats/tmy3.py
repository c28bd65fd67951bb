"""NREL's third typical meteorological year, through pvlib's reader."""

import re

import pandas as pd

from stabviz.stations.model import StationError
from stabviz.stations.reading.columns import codes
from stabviz.stations.reading.formats import typical
from stabviz.stations.reading.job import Draft, Job
from stabviz.stations.reading.tables import cells
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.times import parse_text

NAME = "TMY3"

_HEADER = re.compile(r'(?im)^"?\d+"? *([,;\t]).*\s+"?Date \(MM/DD/YYYY\)"?\s*.\s*"?Time \(HH:MM\)')
_CLOCK = ["Date (MM/DD/YYYY)", "Time (HH:MM)"]
_MISSING = -9900
_COLUMNS = {
    "wind_speed": "wspd (m/s)",
    "wind_direction": "wdir (degrees)",
    "cloud": "totcld (tenths)",
    "opaque_cloud": "opqcld (tenths)",
    "ceiling": "ceilhgt (m)",
    "temperature": "dry-bulb (c)",
    "pressure": "pressure (mbar)",
    "irradiance": "ghi (w/m^2)",
}


def recognises(text: Text) -> bool:
    """Look for a station's line above the format's first two headers."""
    return bool(_HEADER.search(text.head[:4000]))


def parse(text: Text, job: Job) -> Draft:
    """Read the year. pvlib moves 29 February to 1 March, so the times are built again."""
    from pvlib.iotools import read_tmy3

    header = _HEADER.search(text.head)
    assert header is not None
    station, headers, *rows = typical.rows(text.data.decode()[header.start() :], header[1])
    site = typical.header_site(NAME, ", ".join(station[1:3]), [*station[4:6], *station[3:4], *station[6:7]])
    headers = [name.lower() for name in headers]
    typical.require_whole(NAME, [len(row) for row in rows], 2)
    if absent := [key for key in _COLUMNS.values() if key not in headers]:
        raise StationError(f"The TMY3 file has no column {absent[0]!r}.")

    # The date is left out of pvlib's copy, since a spreadsheet's spelling of it would stop it.
    body = [["01/01/2000", "01:00", *row[2 : len(headers)], *[""] * (len(headers) - len(row))] for row in rows]
    frame, _ = read_tmy3(typical.buffer([["0"] * 7, _CLOCK + headers[2:], *body]), map_variables=False)
    data = {name: codes.blank(cells.numbers(frame[key], job), _MISSING) for name, key in _COLUMNS.items()}
    data["temperature"] = data["temperature"] + 273.15
    data["pressure"] = data["pressure"] * 100
    wall = parse_text.parse(pd.Series([f"{row[0][:10]} {row[1]}" for row in rows]), job, _CLOCK[0]).wall()
    return typical.draft(NAME, wall, data, site, job)
