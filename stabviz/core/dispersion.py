"""The one atmosphere: from the weather to the wind, temperature, turbulence and lid that every page and plume uses."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import bands, classes, convection, energy, gaussian, lid, plume, sigmas, smith, surface
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, within

HEATING_TIME = 3 * 3600.0
"""For how long [s] the present heating is taken to have raised a daytime lid."""
REAL_HEAT_FLUXES = (energy.LOWEST_HEAT_FLUX, 400.0)
"""The range [W/m²] beyond which a heat flux is not met over land."""
QUIET_DIFFUSIVITY = 0.1
"""K above the lid [m²/s]: a choice, which spreads a plume about half as fast as class F's curve."""
RISE_OVER_SPREAD = 3.5
"""A rising plume stirs itself: its rise over this is added, in squares, to σy and σz. As given in SCREEN3."""


class Air(NamedTuple):
    """One atmosphere. Its profiles broadcast; a plume needs its fields to be single values."""

    friction_velocity: Values
    obukhov_length: Values
    roughness: Values
    p: Values
    source: Values
    """Where P came from, in words."""
    decoupled: Values = False
    """Whether the night's wind is too light for similarity theory, so that u* and L are AERMET's stand-ins."""
    wind_scale: Values = 1.0
    """The factor that takes the similarity profile through the measured wind; 1 unless `decoupled`."""
    fixed_lid: float | None = None

    @property
    def heat_flux(self) -> Values:
        """The upward sensible heat flux [W/m²]. By day it is Smith's, with the air density that his μ implies."""
        density = np.where(self.obukhov_length < 0, smith.AIR_DENSITY, surface.AIR_DENSITY)
        return surface.obukhov_length(self.friction_velocity, 1.0, air_density=density) / self.obukhov_length + 0.0

    @property
    def temperature_scale(self) -> Values:
        """θ* [K], positive when stable."""
        buoyancy = surface.KARMAN * surface.GRAVITY / surface.TEMPERATURE
        return self.friction_velocity**2 / (buoyancy * self.obukhov_length)

    @property
    def mixing_height(self) -> Values:
        """The lid [m]: the depth that the wind mixes, or that three hours of this heating do if that is more."""
        if self.fixed_lid is not None:
            return self.fixed_lid
        heat = np.clip(self.heat_flux, 0, REAL_HEAT_FLUXES[1]) * HEATING_TIME
        return np.maximum(lid.from_wind(self.friction_velocity), lid.from_heating(heat))

    @property
    def convective_velocity(self) -> Values:
        """w* [m/s], the speed of the thermals. It is zero unless the ground heats the air."""
        return convection.velocity(self.friction_velocity, self.obukhov_length, self.mixing_height)

    @property
    def convective_share(self) -> Values:
        """How far thermals have taken over from the wind: from 0 in neutral air to 1 once −L is less than the lid."""
        return np.clip(-self.mixing_height / self.obukhov_length, 0, 1)

    @property
    def stability_class(self) -> Values:
        """The letter for P."""
        return classes.letter(smith.class_number(self.p))

    @property
    def class_of_length(self) -> Values:
        """Golder's letter for L, which can differ from P's."""
        return bands.classify("obukhov_length", self.obukhov_length, roughness=self.roughness)

    def wind(self, height: ArrayLike) -> Values:
        """Give the wind [m/s] at a height [m]. At 10 m it is the wind that the air was made from."""
        return self.wind_scale * plume.wind_speed(height, self.friction_velocity, self.obukhov_length, self.roughness)

    @labelled
    def temperature(self, height: ArrayLike) -> Values:
        """Give the temperature at a height [m] less that at 2 m [K].

        In stable air φh stops growing above L (or 10 m), where the linear law no longer holds.
        """
        z, length, scale = floats(height), self.obukhov_length, self.temperature_scale
        held = np.where(length > 0, np.minimum(z, np.maximum(length, surface.WIND_HEIGHT)), z)
        above = scale / surface.KARMAN * surface.phi_h(held / length) * np.log(z / held)
        return surface.temperature_profile(held, scale, length) + above - surface.DRY_ADIABAT * (z - held)

    def diffusivity(self, height: ArrayLike) -> Values:
        """Give K(z) [m²/s], which is zero above the lid."""
        return plume.eddy_diffusivity(height, self.friction_velocity, self.obukhov_length, self.mixing_height)

    def solve(self, distance: ArrayLike, source_height: float = 0.0, **grid: float) -> plume.Plume:
        """Solve Smith's equation 1 in this air. A source above the lid spreads slowly, and never comes through it."""
        if not self.friction_velocity > 0:
            raise ValueError("A plume needs some wind, and weather with no missing value.")
        depth = float(self.mixing_height)

        def quiet(z: Floats) -> Floats:
            return np.where(z > depth, QUIET_DIFFUSIVITY, 0.0)

        mixing, top = (self.diffusivity, depth) if source_height < depth else (quiet, source_height + 500)
        return plume.solve(distance, self.wind, mixing, top, source_height, ground=self.roughness, **grid)  # type: ignore

    def gaussian(
        self, curves: str, distance: ArrayLike, source_height: float, height: ArrayLike, rise: ArrayLike = 0.0
    ) -> Values:
        """Give the Gaussian plume's Cy/Q [s/m²], carried by the wind at the source, or at 10 m if that is higher.

        `source_height` is where the plume levels off, and the `rise` [m] that it has made by each distance widens it.
        Above the lid it has class F's spread.
        """
        wind, depth, z = self.wind(max(source_height, surface.WIND_HEIGHT)), self.mixing_height, floats(height)
        stability = self.p if source_height < depth else "F"
        spread = np.hypot(sigmas.sigma_z(curves, stability, distance, self.roughness), floats(rise) / RISE_OVER_SPREAD)
        if source_height < depth:
            return gaussian.crosswind_integrated(spread, wind, source_height, height, depth)
        return gaussian.crosswind_integrated(spread, wind, source_height - depth, z - depth) * (z > depth)


@labelled
def air_from_weather(
    wind_speed: ArrayLike,
    insolation: ArrayLike,
    cloud: ArrayLike = 0.0,
    roughness: ArrayLike = smith.ROUGHNESS,
    latitude: ArrayLike = smith.LATITUDE,
) -> Air:
    """Build the atmosphere for some weather.

    Parameters
    ----------
    wind_speed
        At 10 m [m/s], above zero.
    insolation
        Sunshine on the ground [W/m²]. Above 100 it heats the air, by Smith's equation 7. Below that the night's
        cooling sets in, and is complete at 0. Smith's day and night formulas for P do not join, so through this dusk
        P moves from neutral to its night value in the same proportion. That bridge is a choice of stabviz's.
    cloud
        Fraction of the sky covered, which weakens that cooling.
    roughness, latitude
        z₀ [m], and degrees north.

    References
    ----------
    Smith (1978) by day, with both fallbacks of `smith.chain`; Venkatram's night budget, as given in AERMET.
    """
    flux = smith.heat_flux_from_insolation(within(insolation, 0))
    day = smith.chain(wind_speed, np.maximum(flux, 0), cloud, roughness, latitude, fallbacks=smith.FALLBACKS)
    darkness = np.clip(flux / smith.heat_flux_from_insolation(0), 0, 1)
    night, cooling = energy.night_fluxes(wind_speed, cloud, roughness, darkness=darkness), flux < 0
    velocity = np.where(cooling, night.friction_velocity, day.friction_velocity)
    length = np.where(cooling, night.obukhov_length, day.obukhov_length)
    source = np.select(
        [darkness == 1, cooling, np.abs(floats(latitude)) < smith.EQUATORIAL_BELT],
        [
            "the night formula for Smith's scheme",
            "stabviz's own bridge through dusk, from neutral air to Smith's night formula",
            "Smith's 1972 curves, since μ has no limit near the equator",
        ],
        "Smith's equation 6",
    ).astype(object)
    bridged = smith.NEUTRAL_P + darkness * (smith.p_1972(wind_speed, flux, cloud) - smith.NEUTRAL_P)
    p = np.where(cooling, bridged, day.p)
    scale = floats(wind_speed) / plume.wind_speed(surface.WIND_HEIGHT, velocity, length, roughness)
    return Air(velocity, length, floats(roughness), p, source, cooling & night.decoupled, scale)


def air_from_length(wind_speed: float, obukhov_length: float, roughness: float) -> Air:
    """Complete an atmosphere from its 10 m wind [m/s], L and z₀ [m], taking the class from Golder's limits.

    Nothing bounds the heat flux that this implies: compare `Air.heat_flux` with `REAL_HEAT_FLUXES`.
    """
    velocity = wind_speed / surface.wind_profile(surface.WIND_HEIGHT, 1.0, obukhov_length, roughness)
    name = bands.classify("obukhov_length", obukhov_length, roughness=roughness)
    return Air(velocity, obukhov_length, roughness, sigmas.CLASS_P[name], "Golder's class for this L")


def rescaled(air: Air, velocity_factor: float, flux_factor: float, *, scale_lid: bool = False) -> Air:
    """Multiply u* and H, under the same lid or one that scales with u*. μ changes by flux_factor / velocity_factor²."""
    return air._replace(
        friction_velocity=air.friction_velocity * velocity_factor,
        obukhov_length=air.obukhov_length * velocity_factor**3 / flux_factor,
        fixed_lid=air.mixing_height * (velocity_factor if scale_lid else 1),
    )


def ground_maximum(distance: ArrayLike, concentration: ArrayLike) -> tuple[float, float]:
    """Find the (distance, value) of the greatest concentration."""
    peak = int(np.argmax(floats(concentration)))
    return float(floats(distance)[peak]), float(floats(concentration)[peak])
