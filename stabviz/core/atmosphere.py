"""One atmosphere, measured on a virtual mast and read by every scheme that has a sourced formula for its input."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import bands, energy, mast, onsite, pasquill, smith, solar, surface, turner
from stabviz.core.arrays import Floats, floats

LEVELS = (2.0, surface.WIND_HEIGHT)
"""The virtual mast's levels for Ri and SRDT [m]."""
LAPSE_LEVELS = (10.0, 60.0)
"""Its levels for the lapse rate. Nearer the ground gradients are so steep that almost any hour is A or G."""
SCHEMES = {
    "pasquill": "Pasquill",
    "turner": "Turner",
    "srdt": "SRDT",
    "smith": "Smith 1978",
    "smith_1972": "Smith 1972",
    "golder": "Golder",
    "richardson": "Richardson",
    "lapse_rate": "Lapse rate",
}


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
    def fluxes(self) -> energy.Fluxes:
        """u*, H and L from the surface energy budget."""
        return energy.fluxes(self.sun.altitude, self.cloud, self.wind_speed, self.roughness)

    def wind(self, height: ArrayLike) -> Floats:
        """Give the similarity wind [m/s], scaled through the 10 m wind, which it misses on a decoupled night."""
        at, at_10 = (
            surface.wind_profile(z, 1.0, self.fluxes.obukhov_length, self.roughness)
            for z in (height, surface.WIND_HEIGHT)
        )
        return floats(self.wind_speed) * at / at_10

    def temperature(self, height: ArrayLike) -> Floats:
        """Give the temperature less that at the lower level [K]."""
        return surface.temperature_profile(height, self.fluxes.temperature_scale, self.fluxes.obukhov_length, LEVELS[0])

    def verdict(self, scheme: str) -> Verdict:
        """Read the atmosphere by one of `SCHEMES`."""
        wind, night, air = self.wind_speed, self.sun.night("horizon"), self.fluxes
        if scheme == "pasquill":
            found = pasquill.lookup(self.sun, wind, self.cloud, night="horizon")
            return Verdict(found.class_number, found.insolation)
        if scheme == "turner":
            nri = turner.net_radiation_index(self.sun.altitude, self.cloud, self.ceiling, night)
            return Verdict(turner.class_number(nri, wind), nri)
        if scheme == "smith":
            p = smith.p_from_mu(smith.mu_from_fluxes(air.friction_velocity, air.heat_flux, self.latitude))
            return Verdict(smith.class_number(p), p)
        if scheme == "smith_1972":
            p = smith.p_1972(wind, air.heat_flux, self.cloud)
            return Verdict(smith.class_number(p), p)
        if scheme == "golder":
            length = air.obukhov_length
            return Verdict(bands.class_number("obukhov_length", length, roughness=self.roughness), length)
        delta_t = self.temperature(LEVELS[1])
        if scheme == "srdt":
            sunshine = energy.insolation(self.sun.altitude, self.cloud)
            return Verdict(onsite.srdt_class(wind, sunshine, delta_t, night), np.where(night, delta_t, sunshine))
        if scheme == "richardson":
            value = mast.gradient_richardson(delta_t, self.wind(LEVELS[1]) - self.wind(LEVELS[0]), *LEVELS)
        else:
            value = mast.lapse_rate(
                self.temperature(LAPSE_LEVELS[1]) - self.temperature(LAPSE_LEVELS[0]), *LAPSE_LEVELS
            )
        return Verdict(bands.class_number(scheme, value), value)


def fixed_sun(altitude: ArrayLike) -> solar.Sun:
    """Hold the sun at an altitude [°], far from any sunrise, so that no twilight rule applies."""
    angle = floats(altitude)
    return solar.Sun(angle, np.where(angle > 0, np.inf, -np.inf))
