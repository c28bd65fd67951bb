"""What passes between the stages of one reading: the user's answers, the remarks so far, and a format's result."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from stabviz.core.arrays import Floats
from stabviz.stations.model import Site, StationError


@dataclass
class Job:
    """The options of one call to `read`, and the notes and warnings that it has gathered."""

    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None
    station: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    date_order: str | None = None
    needs_weather: bool = True
    timezone: str | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        for label, value, low, high, unit in (
            ("latitude", self.latitude, -90, 90, "degrees"),
            ("longitude", self.longitude, -180, 360, "degrees"),
            ("UTC offset", self.utc_offset, -12, 14, "hours"),
        ):
            if value is not None and not low <= value <= high:
                raise StationError(f"The {label} must be from {low} to {high} {unit}, not {value:g}.")
        if self.date_order not in (None, "dmy", "mdy"):
            raise StationError(f"The date order must be dmy or mdy, not {quote(self.date_order)}.")


@dataclass
class Draft:
    """A record as a format's parser leaves it: in SI units, but in file order and unchecked."""

    format: str
    times: pd.DatetimeIndex
    """Zone-aware, with NaT for rows to drop."""
    data: dict[str, Floats]
    site: Site
    heights: dict[str, float] = field(default_factory=dict)
    extra: dict[str, np.ndarray] = field(default_factory=dict)
    takes_columns: bool = False
    """Whether the parser has followed the user's `columns`."""


def quote(value: object, width: int = 40) -> str:
    """Quote text from a file so that a message stays one short, printable line."""
    text = "".join(c if c.isprintable() else " " for c in str(value)[: 4 * width]).strip()
    return f"'{text[: width - 1]}…'" if len(text) > width else f"'{text}'"


def count(number: int | np.integer, noun: str) -> str:
    """Write "1 row" or "1,200 rows"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
