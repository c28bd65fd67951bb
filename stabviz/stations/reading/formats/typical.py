"""What EPW, TMY3 and TMY2 share: a year of hours in local standard time, with cloud in tenths."""

import csv
import io
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import Site, StationError
from stabviz.stations.reading.columns import codes
from stabviz.stations.reading.job import Draft, Job, count, quote
from stabviz.stations.reading.tables import cells, layout
from stabviz.stations.reading.times import zones

_HOURS_A_YEAR = 8760


def rows(text: str, separator: str) -> list[list[str]]:
    """Split lines into cells, undoing what a spreadsheet adds: padding, blank rows and decimal commas."""
    if cells.cut_short(text[-100_000:].encode(), separator):
        raise StationError("The file is cut short: its last line stops in mid-row.")
    if separator != "," and re.search(r"\d,\d+" + separator, text):
        text = re.sub(r"(?<=\d)\.(?=\d{3}(?!\d))", "", text)
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    split = (layout.split(line.rstrip(separator + " "), separator) for line in text.split("\n"))
    return [row for row in split if any(row)]


def buffer(table: list[list[str]]) -> io.StringIO:
    """Write rows as the plain CSV that pvlib reads. It is never given a name, which it might take for a URL."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(table)
    out.seek(0)
    return out


def require_whole(name: str, widths: list[int], least: int) -> None:
    """Refuse a year whose rows are absent, or stop before the last field that is needed."""
    if not widths:
        raise StationError(f"The {name} file is cut short: it has no rows of data.")
    short = next((row for row, width in enumerate(widths) if width < least), None)
    if short is not None:
        raise StationError(f"The {name} file is cut short or damaged at row {short + 1:,} of its data.")


def header_site(name: str, place: str, numbers: list[str]) -> Site:
    """Build a site from a header's latitude, longitude, zone and elevation."""
    try:
        latitude, longitude, zone, elevation = (float(number.replace(",", ".")) for number in numbers)
    except ValueError:
        raise StationError(f"The {name} header gives no position and zone, only {quote(','.join(numbers))}.") from None
    return Site(place, latitude, longitude, zone, elevation)


def draft(name: str, wall: pd.DatetimeIndex, data: dict[str, Floats], site: Site, job: Job) -> Draft:
    """Finish a year whose cloud is in tenths, whose ceiling has its codes, and whose stamps end their periods."""
    assert site.utc_offset is not None
    index, local = zones.settle(wall, job, zones.fixed(site.utc_offset), local=site.utc_offset)
    job.notes.append("Each row is stamped at the end of its period, when wind and cloud were read.")
    if wall.hasnans:
        job.warnings.append(f"Left out {count(wall.isna().sum(), 'row')} with an impossible date.")
    is_typical = is_pieced_together(wall, job)
    if len(wall) < _HOURS_A_YEAR:
        job.warnings.append(f"The file has {count(len(wall), 'row')}, less than a year; it may be cut short.")
    for cover in ("cloud", "opaque_cloud"):
        data[cover] = codes.blank(data[cover], 99) / 10
    data["ceiling"] = codes.ceiling(codes.blank(data["ceiling"], 99999))
    return Draft(name, index, data, replace(site, utc_offset=local), codes.airport_heights(job), typical=is_typical)


def is_pieced_together(wall: pd.DatetimeIndex, job: Job, *, in_table: bool = False) -> bool:
    """Tell a typical year from a real one, in a format that holds both: its months come once each, from several years.

    The rows of a table may be any choice of real months, so it must also be whole, and jump at least three times.
    """
    stamps = wall.dropna().tz_localize(None).to_numpy() - np.timedelta64(1, "s")  # hour 24 belongs to its own day
    months, rows = np.unique(stamps.astype("datetime64[M]").astype(int), return_counts=True)
    months = months[rows > rows.max(initial=0) / 10]  # a few of a month's hours may be stamped in its neighbour
    years, of_the_year = np.divmod(months, 12)
    jumps = np.count_nonzero(np.diff(months) > 1)
    if len(set(of_the_year)) < len(months) or len(set(years)) < 2 or jumps == 0:
        return False
    if in_table and (len(months) < 12 or len(wall) < 0.99 * _HOURS_A_YEAR or jumps < 3):
        return False
    job.notes.append("This is a typical year: its months come from different years, and keep their real dates.")
    return True
