"""EnergyPlus weather files, through pvlib's reader."""

import re

import numpy as np
import pandas as pd

from stabviz.stations.reading.columns import codes
from stabviz.stations.reading.formats import typical
from stabviz.stations.reading.job import Draft, Job
from stabviz.stations.reading.tables import cells
from stabviz.stations.reading.tables.decoding import Text
from stabviz.stations.reading.times import parse_text

NAME = "EPW"

_HEADER = re.compile(r'(?im)^"?LOCATION"? *([,;\t]).*\s+"?DESIGN CONDITIONS')
_FIELDS = 35
_FIELDS_TO_CEILING = 26
# pvlib's name for each column, and its missing code.
_COLUMNS = {
    "wind_speed": ("wind_speed", 999),
    "wind_direction": ("wind_direction", 999),
    "cloud": ("total_sky_cover", 99),
    "opaque_cloud": ("opaque_sky_cover", 99),
    "ceiling": ("ceiling_height", 99999),
    "temperature": ("temp_air", 99.9),
    "pressure": ("atmospheric_pressure", 999999),
    "irradiance": ("ghi", 9999),
}


def recognises(text: Text) -> bool:
    """Look for the first two of the format's header lines."""
    return bool(_HEADER.search(text.head[:4000]))


def parse(text: Text, job: Job) -> Draft:
    """Read the year. pvlib stamps hours at their start and ignores minutes, so the times are built again."""
    from pvlib.iotools import read_epw

    header = _HEADER.search(text.head)
    assert header is not None
    location, *rest = typical.rows(text.data.decode()[header.start() :], header[1])
    site = typical.header_site(
        NAME,
        ", ".join(part for part in location[1:4] if part.strip("-")),
        location[6:10] if location[9:] else location[-4:],
    )
    rows = [row for row in rest if row[0][:1].isdigit()]
    typical.require_whole(NAME, [len(row) for row in rows], _FIELDS_TO_CEILING + 1)
    year, month, day, hour, minute = (cells.numbers(pd.Series([row[at] for row in rows]), None) for at in range(5))

    # The date is left out of pvlib's copy, since one impossible day would stop it.
    padded = [["2000", "1", "1", "1", *row[4:_FIELDS], *[""] * (_FIELDS - len(row))] for row in rows]
    frame, _ = read_epw(typical.buffer([["0"] * 10] * 7 + [["0"] * _FIELDS] + padded))
    data = {name: codes.blank(cells.numbers(frame[key], job), missing) for name, (key, missing) in _COLUMNS.items()}
    data["temperature"] = data["temperature"] + 273.15
    # Hourly files write minute 0 or 60 for the hour's end; shorter periods count their minutes within the hour.
    several_an_hour = ((np.diff(hour) == 0) & (np.diff(minute) != 0)).any()
    hours = hour - 1 + np.where(minute == 0, 60, minute) / 60 if several_an_hour else hour
    return typical.draft(NAME, parse_text.from_parts(year, month, day, hours), data, site, job)
