"""Know a `Station.data` that comes back as a table, so that its units need not be asked."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from stabviz.errors import for_both
from stabviz.stations.reading.columns import names
from stabviz.stations.reading.columns.units import COLUMNS, SI
from stabviz.stations.reading.job import Job
from stabviz.stations.reading.tables.cells import Table


def with_si_units(table: Table, job: Job) -> Table:
    """Give SI units to a table that has stabviz's names and no units, if its values bear that out.

    A DataFrame straight from a station states its units in `attrs`. Saved as CSV, it has only these signs.
    """
    if table.headers[0] != "time" or any(table.units) or not _has_offsets(table):
        return table
    weather = [header for header in table.headers if header in COLUMNS or names.meaning(header)]
    if weather != [name for name in COLUMNS if name in weather]:
        return table
    columns = {name: table.numbers(table.headers.index(name)) for name in weather}
    if not all(map(_is_possible, columns, columns.values())) or not any(map(_shows_si, columns, columns.values())):
        return table
    if "wind_speed" in columns and ":" not in job.columns.get("wind_speed", ""):
        job.warnings.append(
            "The columns state no units, but have the names and ranges of stabviz's own, so the wind was read in m/s. "
            f"If that is wrong, give {for_both('--column wind_speed=wind_speed:UNIT')}."
        )
    return replace(table, units=[SI.get(header, "") for header in table.headers])


def _has_offsets(table: Table) -> bool:
    return bool(table.frame[0].head(5).map(str).str.contains(r":\d\d[-+]\d\d:\d\d$").all())


def _is_possible(name: str, values: np.ndarray) -> bool:
    return not ((values < COLUMNS[name].low) | (values > COLUMNS[name].high)).any()


def _shows_si(name: str, values: np.ndarray) -> bool:
    """Kelvins, pascals, cloud as a fraction and a ceiling of inf are seldom anyone's habit but stabviz's."""
    if name.endswith("cloud"):
        return bool(((values > 0) & (values < 1)).any())
    if name == "ceiling":
        return bool(np.isinf(values).any())
    return name.startswith(("temperature", "pressure")) and bool(np.isfinite(values).any())
