"""Make a tidy `Station` of what the parsers found: possible values, each time once, in order."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.errors import for_both
from stabviz.stations.model import Site, Station, StationError
from stabviz.stations.reading import checks
from stabviz.stations.reading.columns.units import COLUMNS, SI
from stabviz.stations.reading.job import Draft, Job, count, quote


def tidy(draft: Draft, job: Job) -> Draft:
    """Put one file's rows in order, without impossible values, empty columns or those that the user leaves out."""
    if any(job.columns.values()) and not draft.headers:
        job.warnings.append(f"The columns of {draft.format} files are fixed, so the columns named were ignored.")
    wanted = [name for name in draft.data if job.columns.get(name) != ""]
    data = {name: _possible(name, draft.data[name], job) for name in wanted}
    rows = _rows_to_keep(draft, data, job)
    data, extra = (
        {name: values[rows] for name, values in columns.items() if not pd.isna(values[rows]).all()}
        for columns in (data, draft.extra)
    )
    if "ceiling" in data and checks.is_filler(data["ceiling"], data.get("cloud"), in_table=bool(draft.headers)):
        job.warnings.append(
            f"The ceiling is constant, {np.nanmax(data.pop('ceiling')):g} m whatever the sky, "
            "so it was taken for a filler and left out."
        )
    marks = {mark: marked[rows] for mark, marked in draft.marks.items()}
    draft = replace(draft, times=draft.times[rows].as_unit("us"), data=data, extra=extra, marks=marks)
    if draft.headers:
        return draft
    levels = (draft.heights["wind_speed"],) if "wind_speed" in draft.heights else ()
    return replace(draft, columns={name: (COLUMNS[name].label, "") for name in data}, levels=levels)


def station(draft: Draft, job: Job) -> Station:
    """Finish a tidy record."""
    data = dict(draft.data)
    if not data and (job.weather or not draft.extra):
        raise StationError(f"The file has {count(len(draft.times), 'row')} with a time, but no usable values in them.")
    if "wind_speed" in data and "wind_direction" in data:
        data["wind_direction"] = np.where(data["wind_speed"] == 0, np.nan, data["wind_direction"])
    if {"temperature_lower", "temperature_upper"} <= data.keys() and "delta_t" not in (*data, *job.columns):
        data["delta_t"] = _possible("delta_t", data["temperature_upper"] - data["temperature_lower"], job)

    index = draft.times.rename("time")
    frame = pd.DataFrame({name: data[name] for name in COLUMNS if name in data}, index).dropna(axis=1, how="all")
    frame.attrs["units"] = {name: SI[name] for name in frame}
    place = site(draft.site, job)
    heights = {
        name: float(height)
        for name, height in draft.heights.items()
        if name in frame or (name.startswith("temperature_") and "delta_t" in frame)
    }
    warnings = (*job.warnings, *checks.suspicions(frame, place, heights if job.weather else {}))
    unread = _unread(draft, frame, job)
    extra = pd.DataFrame(draft.extra, index)
    extra.attrs["units"] = {name: unit for name, unit in draft.units.items() if name in extra}
    marks = pd.DataFrame(draft.marks, index, dtype=bool)
    if draft.typical:
        frame.attrs["typical"] = True  # so that the table is still a typical year if it is read again
    return Station(
        frame,
        place,
        draft.format,
        heights,
        extra,
        notes=tuple(dict.fromkeys(job.notes)),
        warnings=tuple(dict.fromkeys(warnings)),
        typical=draft.typical,
        marks=marks.loc[:, marks.any()],
        unread=unread,
    )


def site(own: Site, job: Job) -> Site:
    """Put the user's position in place of the file's. The site is named after the file if it has no name."""
    position = {}
    for key, stated, given, high in (
        ("latitude", own.latitude, job.latitude, 90),
        ("longitude", own.longitude, job.longitude, 360),
    ):
        if stated is not None and given is not None and stated != given:
            job.notes.append(f"The {key} given, {given:g}, replaces the file's {stated:g}.")
            if abs(stated) > 1 and abs(stated + given) < 0.5:
                job.warnings.append(f"The {key} given, {given:g}, has the opposite sign to the file's.")
        elif stated is not None and not -min(high, 180) <= stated <= high:
            job.warnings.append(f"The file's {key}, {stated:g}, is impossible and was not used.")
            stated = None
        value = stated if given is None else float(given)
        position[key] = value - 360 if value is not None and value > 180 else value
    return replace(own, name=own.name or job.file_name, latitude=position["latitude"], longitude=position["longitude"])


def _unread(draft: Draft, frame: pd.DataFrame, job: Job) -> dict[str, str]:
    """Name the columns that may hold what no file of the record gave."""
    unread = {name: header for name, header in draft.unread.items() if name not in frame}
    for name, header in unread.items():
        remedy = for_both(f"--column {name}=HEADER" if name == "wind_direction" else f"--column {name}=HEADER:UNIT")
        job.notes.append(f"No {name.replace('_', ' ')} was read; if it is in {quote(header)}, give {remedy}.")
    return unread


def _possible(name: str, values: Floats, job: Job) -> Floats:
    column = COLUMNS[name]
    impossible = (values < column.low) | (values > column.high * (1 + 1e-9))
    if impossible.any():
        job.warnings.append(
            f"Set {count(impossible.sum(), 'value')} of {name} to missing, as outside its physical range; "
            "check the unit if they are many."
        )
    return np.where(impossible, np.nan, np.minimum(values, column.high))


def _rows_to_keep(draft: Draft, data: dict[str, Floats], job: Job) -> slice | np.ndarray:
    """Order the rows by time. Rows that still share one are a station's repeated reports, and the fullest is kept."""
    times = draft.times.tz_convert(None).to_numpy()
    rows = np.flatnonzero(~np.isnat(times))
    if len(rows) == 0:
        raise StationError("The file has no rows with a readable time.")
    if len(rows) == len(times) and (times[1:] > times[:-1]).all():
        return slice(None)
    gaps = sum((pd.isna(values[rows]) for values in (data or draft.extra).values()), np.zeros(len(rows)))
    rows = rows[np.lexsort((gaps, times[rows]))]
    repeated = np.append(False, times[rows][1:] == times[rows][:-1])
    if repeated.any():
        job.warnings.append(
            f"Left out {count(repeated.sum(), 'row')} with a duplicate time, the first at "
            f"{draft.times[rows[repeated][0]]:%Y-%m-%d %H:%M}, as repeated reports of one station."
        )
    return rows[~repeated]
