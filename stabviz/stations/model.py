"""What a station file becomes once it is read."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from stabviz.errors import NeedsAnswer, StationError

__all__ = ["NeedsAnswer", "Site", "Station", "StationError", "Survey"]


@dataclass(frozen=True)
class Site:
    """Where a record was made. None means that neither the file nor the user said."""

    name: str = ""
    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None
    """Hours by which local standard time is ahead of UTC."""
    elevation: float | None = None
    roughness: float | None = None

    def describe(self) -> str:
        """Give the name, position and zone, as far as they are known."""
        parts = [self.name] if self.name else []
        if self.latitude is not None and self.longitude is not None:
            north, east = "S" if self.latitude < 0 else "N", "W" if self.longitude < 0 else "E"
            parts.append(f"{abs(self.latitude):.2f}° {north}, {abs(self.longitude):.2f}° {east}")
        if self.utc_offset is not None:
            parts.append(zone_name(self.utc_offset))
        return ", ".join(parts)


@dataclass(frozen=True, eq=False, repr=False)
class Station:
    """One station's record. Make one with `stabviz.read`, which converts units and checks the values.

    `data` has a sorted, unique, zone-aware index named ``time``, and those of these float columns that the file
    gives, with NaN for missing: wind_speed [m/s], wind_direction [°], cloud and opaque_cloud [0 to 1], ceiling
    [m, inf for none], temperature [K], pressure [Pa], irradiance [W/m²], sigma_theta and sigma_phi [°], sigma_w
    [m/s], delta_t [K, upper minus lower], temperature_lower and temperature_upper [K], wind_speed_lower and
    wind_speed_upper [m/s], heat_flux [W/m²], friction_velocity [m/s], obukhov_length [m], roughness [m],
    air_density [kg/m³] and heat_capacity [J/(kg K)].
    """

    data: pd.DataFrame
    site: Site
    format: str
    heights: dict[str, float] = field(default_factory=dict)
    """Height above ground [m] of each column whose height is known; delta_t has the two temperature_* entries."""
    extra: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The file's other numeric columns (a pollutant, a reference class), under their own headers, on the same index.

    A unit that the file states apart from the header is in ``extra.attrs["units"]``.
    """
    notes: tuple[str, ...] = ()
    """Each assumption made in reading, as a sentence."""
    warnings: tuple[str, ...] = ()
    """Each sign that the data is suspect, as a sentence."""
    typical: bool = False
    """Whether this is a typical year: its format is one that holds such years, and its months are of different ones."""
    marks: pd.DataFrame = field(default_factory=pd.DataFrame)
    """What is known to be lacking in each row's sky, as those of these true-or-false columns that apply to any row.

    high_cloud_hidden
        It is clear by CAVOK, NSC or NCD, which say nothing of high cloud.
    lowest_layer_only
        The file gives only the first layer, and there may have been more above it.
    no_report_text
        It has no layers, and the file lacks the METAR text that would tell CAVOK from a missing sky.
    rebuilt
        The Iowa archive rebuilt it from NOAA's ISD, without its sky.
    """
    unread: dict[str, str] = field(default_factory=dict)
    """For a direction, cloud or ceiling that is not in `data`, the header of an unused column that may hold it."""

    def marked(self, mark: str) -> np.ndarray:
        """Tell which rows of `data` have one of the `marks`."""
        if mark not in self.marks:
            return np.zeros(len(self.data), dtype=bool)
        return self.marks[mark].reindex(self.data.index, fill_value=False).to_numpy(dtype=bool)

    def __repr__(self) -> str:
        return "\n".join((*self._summary(), *(f"Warning: {warning}" for warning in self.warnings)))

    def _summary(self) -> list[str]:
        times = self.data.index
        period = (
            f" from {times.min():%Y-%m-%d} to {times.max():%Y-%m-%d}" if len(times) and times.dtype.kind == "M" else ""
        )
        lines = [
            f"Station: {self.site.describe() or 'site not given'}",
            f"{len(times):,} rows{period}, read as {self.format}",
            f".data: {_listed(self.data.columns)}",
        ]
        if not self.extra.empty:
            lines.append(f".extra: {_listed(self.extra.columns)}")
        if self.notes:
            lines.append(f".notes: {len(self.notes)} on what was assumed")
        return lines


@dataclass(frozen=True, eq=False)
class Survey:
    """What `survey` understood of a record, and what it would ask."""

    format: str
    headers: tuple[str, ...]
    """The columns to choose among; none where the format's columns are fixed."""
    columns: dict[str, tuple[str, str]]
    """The header and the unit of each quantity found. The unit is "" if it is unknown or not open to choice."""
    levels: tuple[float, ...]
    """The heights [m] at which the wind is given."""
    site: Site
    timezone: str
    """The zone of the stamps, as `timezone=` takes it; "" if it is unknown, or they have several."""
    questions: tuple[NeedsAnswer, ...]
    station: Station | None
    """The record, once no question is left."""


def site_title(site: Site) -> str:
    """Name a site for a report: by its position, if it is only named after its file."""
    if site.name and not re.search(r"\.\w{2,4}$|^[\d-]+$", site.name):
        return site.name
    return replace(site, name="", utc_offset=None).describe()


def zone_name(offset: float) -> str:
    """Write an offset in hours as "UTC", "UTC−5" or "UTC+3:30"."""
    if not offset:
        return "UTC"
    hours, minutes = divmod(round(abs(offset) * 60), 60)
    sign = "−" if offset < 0 else "+"
    return f"UTC{sign}{hours}:{minutes:02}" if minutes else f"UTC{sign}{hours}"


def _listed(names: pd.Index, most: int = 12) -> str:
    shown = ", ".join(str(name)[:30] for name in names[:most])
    return f"{shown} and {len(names) - most} more" if len(names) > most else shown or "no columns"
