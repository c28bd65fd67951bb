"""The work of ``stabviz download``."""

from __future__ import annotations

import io
from collections.abc import Sequence

import pandas as pd

from stabviz.stations import export
from stabviz.stations.airports import airports, archive_code
from stabviz.stations.archive import CREDIT, Progress, _download
from stabviz.stations.model import StationError
from stabviz.stations.reading.job import quote


def save(code: str, years: Sequence[int] | None, hours: int | None, output: str, progress: Progress) -> list[str]:
    """Write an airport's reports in the archive's own columns, and give the lines that sum them up."""
    export.check_output(output)
    _check_code(code)
    if years and len(years) > 2:
        raise StationError("--years takes one year, or the first and the last.")
    station, text = _download(code, years, hours, progress)
    table = pd.read_csv(io.BytesIO(text), index_col="station", dtype={"station": str}, na_values="M", low_memory=False)
    export.write(table, output)
    first, last = (f"{time:%Y-%m-%d %H:%M}" for time in station.data.index[[0, -1]])
    return [
        f"Site: {station.site.describe()}",
        f"Wrote {len(station.data):,} reports, from {first} to {last} UTC, to {output}.",
        CREDIT,
        *(f"Warning: {warning}" for warning in station.warnings),
    ]


def _check_code(code: str) -> None:
    """The command has no search of its own, so a town's name is answered with its airports."""
    try:
        archive_code(code)
    except StationError:
        found = airports(code).head(3)
        if len(code.strip()) <= 4 or found.empty:
            raise
        offers = "; ".join(f"{row.code} for {row.name}, {row.country_name}" for row in found.itertuples())
        raise StationError(f"{quote(code)} is not an airport's code. Try {offers}.") from None
