"""The arguments of `stability_class` as a scheme's inputs, with a note of each one that the scheme reads."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from stabviz.core import onsite, solar, surface
from stabviz.core.arrays import Floats
from stabviz.errors import NeedsAnswer, StationError
from stabviz.schemes import Inputs, Options, Scheme


class GivenWeather(Inputs):
    """`values` are the measurements by their keywords, and `read` gathers the keywords that the scheme has used."""

    def __init__(self, values: Mapping[str, Floats], options: Options, scheme: Scheme | None = None) -> None:
        self.values = values
        self.options = options
        self.label = scheme.label if scheme else ""
        self.shape = np.broadcast_shapes(*(each.shape for each in values.values()))
        self.working = {}
        self.notes = []
        self.reasons = []
        self.heights = {}
        self.site_roughness = None
        self.read: set[str] = set()

    def has(self, *names: str) -> bool:
        return all(name in self.values for name in names)

    def column(self, name: str) -> Floats:
        self.read.add(name)
        if name == "irradiance":
            self.read.add("insolation")
        return np.broadcast_to(self.values.get(name, np.nan), self.shape)

    # Where a record would fill one column's gaps from another, a column with no gaps leaves the other unread.

    def _whole(self, name: str) -> bool:
        return self.has(name) and not np.isnan(self.values[name]).any()

    def cloud(self) -> Floats:
        self.read.add("rules")
        preferred = "opaque_cloud" if self.options.opaque else "cloud"
        if self._whole(preferred) or (preferred == "cloud" and self.has("cloud")):
            return self.column(preferred)
        return super().cloud()

    def delta_t(self) -> Floats:
        if self._whole("delta_t") or not self.has("temperature_lower", "temperature_upper"):
            return self.column("delta_t")
        return super().delta_t()

    def temperature(self) -> Floats:
        for name in ("temperature", "temperature_lower"):
            if self._whole(name):
                return self.column(name)
        return super().temperature()

    def standard_wind(self) -> Floats:
        if self.options.height == surface.WIND_HEIGHT:  # these tables cannot allow for any other
            self.read.add("height")
        return super().standard_wind()

    def height(self, name: str, default: float | None = None) -> float:
        self.read.add("height")
        return super().height(name, default)

    def roughness(self, default: float | None = None) -> Floats:
        self.read.add("roughness")
        return super().roughness(default)

    def known_levels(self, quantity: str = "temperature") -> tuple[float, float] | None:
        self.read.add("levels")
        return super().known_levels(quantity)

    def vane_site(self, name: str, height: float | None = None, roughness: float | None = None) -> tuple[float, float]:
        if 0 in self.shape:  # xarray tries a function on no values first, and they have no median roughness
            self.read.update(("height", "roughness"))
            return onsite.ROUGHNESS, onsite.HEIGHT
        return super().vane_site(name, height or onsite.HEIGHT, roughness or onsite.ROUGHNESS)

    @property
    def latitude(self) -> float:
        self._require("latitude")
        if self.values["latitude"].size != 1:
            raise StationError(f"{self.label} takes one latitude at a time.")
        self.read.add("latitude")
        return self.values["latitude"].item()

    @cached_property
    def night(self) -> Floats:
        if self.has("night") and not self.has("solar_altitude"):
            return self.column("night")
        return self.sun.night(self.options.night)

    @cached_property
    def sun(self) -> solar.Sun:
        if self.has("solar_altitude") or self.has("night"):
            return self._sun_as_told()
        if not self.has("time") and not (self.has("latitude") or self.has("longitude")):
            remedy = "--solar-altitude DEGREES, or night=True, or --time with --latitude and --longitude"
            raise NeedsAnswer(f"{self.label} needs to know where the sun is.", remedy, "coordinates")
        self._require("time", "latitude", "longitude")
        self.read.update(("timezone", "night", "rules"))
        days = self.column("time")
        return solar.position_at(days, self.column("latitude"), self.column("longitude"), sun=self.options.sun)

    def _sun_as_told(self) -> solar.Sun:
        if self.has("solar_altitude"):
            altitude = self.column("solar_altitude")
        elif (self.values["night"] == 0).any():
            raise NeedsAnswer(
                f"By day, {self.label} needs the sun's height.", "--solar-altitude DEGREES", "coordinates"
            )
        else:
            altitude = np.full(self.shape, -90.0)  # no scheme asks how far down the sun is
        night = self.column("night") if self.has("night") else np.heaviside(-altitude, 1)
        # With no clock there is no hour around sunset, so it is either full day or full night.
        hours_up = np.select([night == 0, night == 1], [np.inf, -np.inf], np.nan)
        return solar.Sun(altitude, hours_up)

    def _require(self, *names: str) -> None:
        absent = [name for name in names if name not in self.values]
        if absent:
            flags = " and ".join(f"--{name}" for name in absent)
            raise NeedsAnswer(f"{self.label} needs the {' and the '.join(absent)}.", flags, "coordinates")
