"""Make a tidy `Station` of what a format's parser found: possible values, each time once, in order."""

from dataclasses import replace

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import Site, Station, StationError
from stabviz.stations.reading import checks
from stabviz.stations.reading.job import Draft, Job, count
from stabviz.stations.reading.units import COLUMNS


def assemble(draft: Draft, job: Job, file_name: str) -> Station:
    """Finish a record. The site is named after the file if it has no name of its own."""
    if job.columns and not draft.takes_columns:
        job.warnings.append(f"The columns of {draft.format} files are fixed, so the columns named were ignored.")
    data = {name: _possible(name, draft.data[name], job) for name in COLUMNS if name in draft.data}
    if "wind_speed" in data and "wind_direction" in data:
        data["wind_direction"] = np.where(data["wind_speed"] == 0, np.nan, data["wind_direction"])
    if "delta_t" not in data and "temperature_lower" in data and "temperature_upper" in data:
        data["delta_t"] = _possible("delta_t", data["temperature_upper"] - data["temperature_lower"], job)

    rows = _rows_to_keep(draft, data, job)
    index = draft.times[rows].as_unit("us").rename("time")
    frame, extra = _frame(data, rows, index), _frame(draft.extra, rows, index)
    if frame.empty and (job.needs_weather or extra.empty):
        raise StationError(f"The file has {count(len(index), 'row')} with a time, but no usable values in them.")
    site = _site(draft.site, job, file_name)
    heights = {
        name: float(height)
        for name, height in draft.heights.items()
        if name in frame or (name.startswith("temperature_") and "delta_t" in frame)
    }
    warnings = (*job.warnings, *checks.suspicions(frame, site))
    return Station(
        frame, site, draft.format, heights, extra, tuple(dict.fromkeys(job.notes)), tuple(dict.fromkeys(warnings))
    )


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
    """Order the rows by time, and keep the fullest of those that share one."""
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
            f"{draft.times[rows[repeated][0]]:%Y-%m-%d %H:%M}; the fullest row of each time was kept."
        )
    return rows[~repeated]


def _frame(columns: dict[str, np.ndarray], rows: slice | np.ndarray, index: pd.DatetimeIndex) -> pd.DataFrame:
    kept = {name: values[rows] for name, values in columns.items()}
    return pd.DataFrame({name: values for name, values in kept.items() if not pd.isna(values).all()}, index=index)


def _site(site: Site, job: Job, file_name: str) -> Site:
    position = {}
    for key, own, given, high in (
        ("latitude", site.latitude, job.latitude, 90),
        ("longitude", site.longitude, job.longitude, 360),
    ):
        if own is not None and given is not None and own != given:
            job.notes.append(f"The {key} given, {given:g}, replaces the file's {own:g}.")
        elif own is not None and not -min(high, 180) <= own <= high:
            job.warnings.append(f"The file's {key}, {own:g}, is impossible and was not used.")
            own = None
        value = own if given is None else float(given)
        position[key] = value - 360 if value is not None and value > 180 else value
    return replace(site, name=site.name or file_name, latitude=position["latitude"], longitude=position["longitude"])
