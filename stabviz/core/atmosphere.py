"""One atmosphere, measured on a virtual mast so that any scheme can read it as it would a station."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import stabviz
from stabviz.core import dispersion, energy, smith, solar, surface
from stabviz.core.arrays import Floats, floats

LEVELS = (2.0, surface.WIND_HEIGHT)
"""The virtual mast's levels for Ri and SRDT [m]."""
LAPSE_LEVELS = (10.0, 60.0)
"""Its levels for the lapse rate. Nearer the ground gradients are so steep that almost any hour is A or G."""
MEASURED = (
    "wind_speed",
    "cloud",
    "ceiling",
    "irradiance",
    "heat_flux",
    "friction_velocity",
    "obukhov_length",
    "delta_t",
    "wind_speed_lower",
    "wind_speed_upper",
)
"""The columns of a station record that the virtual mast can give."""


class Verdict(NamedTuple):
    """A scheme's class number (NaN for none), and the quantity that it read."""

    class_number: Any
    value: Any


@dataclass(frozen=True)
class Atmosphere:
    """The weather, whose sun and wind broadcast. Night is while the sun is down."""

    sun: solar.Sun
    wind_speed: ArrayLike
    cloud: float
    ceiling: float
    roughness: float
    latitude: float

    @cached_property
    def air(self) -> dispersion.Air:
        """The air that this weather makes, with the sunshine estimated from the sun and the cloud."""
        sunshine = self.measure("irradiance")
        return dispersion.air_from_weather(self.wind_speed, sunshine, self.cloud, self.roughness, self.latitude)

    @cached_property
    def fluxes(self) -> energy.Fluxes:
        """u*, H, L and θ*. The sun heats the air even in a calm, which has none of the others."""
        air, heating = self.air, smith.heat_flux_from_insolation(self.measure("irradiance"))
        flux = floats(np.where(heating < 0, air.heat_flux, heating))
        return energy.Fluxes(air.friction_velocity, flux, air.obukhov_length, air.temperature_scale, air.decoupled)

    def wind(self, height: ArrayLike) -> Floats:
        """Give the wind [m/s] at a height [m]."""
        return self.air.wind(height)

    def temperature(self, height: ArrayLike) -> Floats:
        """Give the temperature at a height [m] less that at 2 m [K]."""
        return self.air.temperature(height)

    def measure(self, name: str, levels: tuple[float, float] = LEVELS) -> ArrayLike:
        """Give one of `MEASURED` in SI units, as a station with a mast at these `levels` [m] would record it."""
        lower, upper = levels
        match name:
            case "wind_speed" | "cloud" | "ceiling":
                return getattr(self, name)
            case "heat_flux" | "friction_velocity" | "obukhov_length":
                return getattr(self.fluxes, name)
            case "irradiance":
                return energy.insolation(self.sun.altitude, self.cloud)
            case "delta_t":
                return self.temperature(upper) - self.temperature(lower)
            case "wind_speed_lower":
                return self.wind(lower)
            case "wind_speed_upper":
                return self.wind(upper)
        raise ValueError(f"The virtual mast measures {', '.join(MEASURED)}, not {name!r}.")

    def verdict(self, scheme: str) -> Verdict:
        """Read the atmosphere by a scheme with no fallbacks: a shortcut to `stabviz.schemes.Sounding`."""
        return stabviz.schemes.Sounding(self, stabviz.schemes.SCHEMES[scheme], fallbacks=()).verdict


def fixed_sun(altitude: ArrayLike) -> solar.Sun:
    """Hold the sun at an altitude [°], far from any sunrise, so that no twilight rule applies."""
    angle = floats(altitude)
    return solar.Sun(angle, np.where(angle > 0, np.inf, -np.inf))


def __getattr__(name: str) -> dict[str, str]:
    """Keep `SCHEMES`, key to short name, in its old place. The list itself is `stabviz.schemes.SCHEMES`."""
    if name != "SCHEMES":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return {scheme.key.replace("-", "_"): scheme.name for scheme in stabviz.schemes.for_atmosphere()}
