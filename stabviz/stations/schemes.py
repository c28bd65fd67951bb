"""A station's record as the inputs of a scheme, and which schemes it allows."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from stabviz.core import solar
from stabviz.core.arrays import Floats
from stabviz.schemes import SCHEMES, Inputs, Need, Options, Scheme
from stabviz.stations._rebuilt import years_without_sky
from stabviz.stations.model import NeedsAnswer, Station, StationError
from stabviz.stations.reading.columns.units import COLUMNS
from stabviz.stations.reading.job import quote

__all__ = ["SCHEMES", "Need", "Options", "Record", "Scheme", "ask_coordinates", "available", "lacking", "located"]


def located(station: Station) -> bool:
    """Tell whether the site has coordinates. Archives write 0, 0 where they have none."""
    place = station.site.latitude, station.site.longitude
    return None not in place and place != (0, 0)


def ask_coordinates(station: Station, purpose: str) -> NeedsAnswer:
    """Build the question for a site that is not `located`."""
    false = (station.site.latitude, station.site.longitude) == (0, 0)
    cause = "they are given as 0, 0, which stands for unknown" if false else "the file does not give them"
    return NeedsAnswer(f"{purpose} needs the site's coordinates, and {cause}.", "--lat and --lon", "coordinates")


@dataclass
class Record(Inputs):
    """A station as one scheme reads it. A value outside its physical range counts as missing."""

    station: Station
    options: Options
    label: str = ""
    working: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    reasons: list[tuple[str, Any]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.shape = (len(self.station.data),)
        self.heights, self.site_roughness = self.station.heights, self.station.site.roughness

    def has(self, *names: str) -> bool:
        return all(name in self._holder(name) and self._holder(name)[name].notna().any() for name in names)

    def _holder(self, name: str) -> pd.DataFrame:
        # One of our own names in `extra` is a column whose unit was never settled, so it must not be used.
        return self.station.data if name in COLUMNS or name in self.station.data else self.station.extra

    def column(self, name: str) -> Floats:
        if name not in self._holder(name):
            return np.full(self.shape, np.nan)
        values = self._holder(name)[name].reindex(self.station.data.index).to_numpy(float, na_value=np.nan)
        low, high = (COLUMNS[name].low, COLUMNS[name].high) if name in COLUMNS else (-np.inf, np.inf)
        impossible = (values < low) | (values > high)
        if 2 * np.count_nonzero(impossible) > np.count_nonzero(~np.isnan(values)):  # a Station that was made by hand
            raise StationError(
                f"The {name} is not in SI units: {values[impossible][0]:g} is outside {low:g} to {high:g}. "
                "Pass the DataFrame to stabviz.read, which converts and checks it."
            )
        return np.where(impossible, np.nan, values)

    def place(self) -> tuple[Any, Any]:
        """Give the latitude and longitude, or ask for them."""
        if not located(self.station):
            raise ask_coordinates(self.station, self.label)
        return self.station.site.latitude, self.station.site.longitude

    @property
    def latitude(self) -> float:
        return self.place()[0]

    @cached_property
    def sun(self) -> solar.Sun:
        return solar.position(self.station.data.index, *self.place(), sun=self.options.sun)


def lacking(station: Station, scheme: str) -> str:
    """Say which columns a scheme needs that the record lacks, or "" if it has them all."""
    absent = SCHEMES[scheme].lacking(Record(station, Options()))
    wanted = " and ".join(f"{need.words} ({', '.join(need.columns[0])})" for need in absent)
    if not absent:
        return ""
    label = SCHEMES[scheme].label
    names = [need.columns[0][0] for need in absent]
    if "cloud" in names and station.marked("rebuilt").any():
        return f"{label} needs {wanted}. {years_without_sky(station)}".strip()
    if headers := [quote(station.unread[name]) for name in names if name in station.unread]:
        return f"{label} needs {wanted}, which was not read. It may be in the column {' or '.join(headers)}."
    return f"{label} needs {wanted}, which this record lacks."


def available(station: Station, options: Options | None = None) -> dict[str, str]:
    """Give "" for each scheme that can be used as things stand, and for each other a sentence on what it needs.

    Parameters
    ----------
    station
        What `stabviz.read` gives.
    options
        The heights and rules that are settled already.
    """
    # One row with a value in every column that has any is enough to bring out each question.
    data, extra = (table.iloc[:1].fillna(table.max()) for table in (station.data, station.extra))
    probe = replace(station, data=data, extra=extra)
    found = {}
    for key, scheme in SCHEMES.items():
        found[key] = lacking(probe, key)
        if not found[key]:
            try:
                scheme.apply(Record(probe, options or Options(), scheme.label))
            except StationError as error:
                found[key] = error.question if isinstance(error, NeedsAnswer) else str(error)
    return found
