"""From the weather to what a plume needs, and the numerical experiments on Smith's two claims."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import bands, classes, energy, gaussian, plume, sigmas, smith, surface
from stabviz.core.arrays import Floats, floats


class Air(NamedTuple):
    """One atmosphere."""

    friction_velocity: float
    obukhov_length: float
    roughness: float
    p: float
    source: str
    """Where P came from, in words."""
    decoupled: bool = False

    @property
    def mixing_height(self) -> float:
        """The typical depth for this P [m]."""
        return sigmas.mixing_height(self.p)

    def solve(self, distance: ArrayLike, source_height: float = 0.0, **grid: float) -> plume.Plume:
        """Solve equation 1 in this air."""
        return plume.similarity_plume(distance, *self[:3], self.mixing_height, source_height, **grid)  # type: ignore

    def diffusivity(self, height: ArrayLike) -> Floats:
        """Give K(z) [m²/s]."""
        return plume.eddy_diffusivity(height, self.friction_velocity, self.obukhov_length, self.mixing_height)

    def gaussian(self, curves: str, distance: ArrayLike, source_height: float, height: ArrayLike) -> Floats:
        """Give the Gaussian plume's Cy/Q [s/m²], carried by the wind at the source, or at 10 m if that is higher."""
        wind = float(plume.wind_speed(max(source_height, surface.WIND_HEIGHT), *self[:3]))
        spread = sigmas.sigma_z(curves, self.p, distance, self.roughness)
        return gaussian.crosswind_integrated(spread, wind, source_height, height, self.mixing_height)


def air_from_weather(wind_speed: float, insolation: float, cloud: float, roughness: float, latitude: float) -> Air:
    """Use Smith's chain while the sun heats the ground, and otherwise the night budget with the cloud fraction."""
    heat_flux = smith.heat_flux_from_insolation(insolation)
    found = smith.chain(wind_speed, heat_flux, cloud, roughness, latitude, fallbacks=smith.FALLBACKS)
    if heat_flux < 0:
        night = energy.night_fluxes(wind_speed, cloud, roughness)
        velocity, length = float(night.friction_velocity), float(night.obukhov_length)
        return Air(velocity, length, roughness, found.p, "the night formula for Smith's scheme", bool(night.decoupled))
    source = "Smith's equation 6"
    if abs(latitude) < smith.EQUATORIAL_BELT:
        source = "Smith's 1972 curves, since μ has no limit near the equator"
    return Air(found.friction_velocity, found.obukhov_length, roughness, found.p, source)


def air_from_length(wind_speed: float, obukhov_length: float, roughness: float) -> Air:
    """Complete an atmosphere from its 10 m wind and L, taking the class from Golder's limits."""
    velocity = wind_speed / surface.wind_profile(surface.WIND_HEIGHT, 1.0, obukhov_length, roughness)
    name = classes.letter(bands.class_number("obukhov_length", obukhov_length, roughness=roughness))
    return Air(velocity, obukhov_length, roughness, sigmas.CLASS_P[name], "Golder's class for this L")


def rescaled(air: Air, velocity_factor: float, flux_factor: float) -> Air:
    """Multiply u* and H under the same lid. μ changes by flux_factor / velocity_factor²."""
    return air._replace(
        friction_velocity=air.friction_velocity * velocity_factor,
        obukhov_length=air.obukhov_length * velocity_factor**3 / flux_factor,
    )


def ground_maximum(distance: ArrayLike, concentration: ArrayLike) -> tuple[float, float]:
    """Find the (distance, value) of the greatest concentration."""
    peak = int(np.argmax(floats(concentration)))
    return float(floats(distance)[peak]), float(floats(concentration)[peak])
