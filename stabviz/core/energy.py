"""The surface energy budget: Holtslag and van Ulden (1983) by day and Venkatram by night, as in AERMET and PCRAMMET."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import sky, surface
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, positive
from stabviz.core.surface import AIR_DENSITY, BETA, GRAVITY, HEAT_CAPACITY, KARMAN, TEMPERATURE, WIND_HEIGHT

ALBEDO = 0.2
BOWEN_RATIO = 1.0
LOWEST_HEAT_FLUX = -64.0


class Fluxes(NamedTuple):
    """The state of the surface layer. Everything is NaN in a calm."""

    friction_velocity: Floats
    heat_flux: Floats
    obukhov_length: Floats
    temperature_scale: Floats
    decoupled: Any
    """True below the critical wind at night: similarity has no solution, and the values are AERMET's stand-in."""


@labelled
def insolation(solar_altitude: ArrayLike, cloud: ArrayLike) -> Values:
    """Estimate sunshine on the ground, R = (990 sin a − 30)(1 − 0.75 N^3.4) [W/m²], never negative.

    Parameters
    ----------
    solar_altitude, cloud
        Degrees above the horizon, and the fraction of the sky covered.

    References
    ----------
    Holtslag and van Ulden (1983), as given in AERMET and PCRAMMET.
    """
    clear = np.maximum(990 * np.sin(np.radians(floats(solar_altitude))) - 30, 0)
    return clear * (1 - 0.75 * sky.fraction(cloud) ** 3.4)


@labelled
def net_radiation(
    solar_altitude: ArrayLike, cloud: ArrayLike, temperature: float = TEMPERATURE, albedo: float = ALBEDO
) -> Values:
    """Estimate net all-wave radiation at the ground [W/m²], by day.

    Parameters
    ----------
    solar_altitude, cloud
        Degrees above the horizon, and the fraction of the sky covered.
    temperature, albedo
        The air's [K], and the ground's under a high sun [0 to 1].

    References
    ----------
    Holtslag and van Ulden (1983), as given in AERMET and PCRAMMET.
    """
    angle = np.maximum(floats(solar_altitude), 0)
    reflected = albedo + (1 - albedo) * np.exp(-0.1 * angle - 0.5 * (1 - albedo) ** 2)
    air = surface.kelvin(temperature)
    longwave = 5.31e-13 * air**6 - 5.67e-8 * air**4 + 60 * sky.fraction(cloud)
    return ((1 - reflected) * floats(insolation(angle, cloud)) + longwave) / 1.12


@labelled
def day_fluxes(
    wind_speed: ArrayLike, heat_flux: ArrayLike, roughness: ArrayLike, temperature: float = TEMPERATURE
) -> Fluxes:
    """Complete the surface layer from the 10 m wind [m/s] and a known heat flux [W/m²].

    Parameters
    ----------
    roughness, temperature
        z₀ [m], below 10 m, and the air's temperature [K].

    References
    ----------
    Monin-Obukhov similarity with Dyer's functions, as given in PCRAMMET.
    """
    velocity = floats(surface.friction_velocity(wind_speed, heat_flux, roughness, temperature=temperature))
    return _fluxes(velocity, -floats(heat_flux) / (AIR_DENSITY * HEAT_CAPACITY * velocity), temperature, False)


@labelled
def night_fluxes(
    wind_speed: ArrayLike,
    cloud: ArrayLike,
    roughness: ArrayLike,
    temperature: float = TEMPERATURE,
    *,
    darkness: ArrayLike = 1.0,
) -> Fluxes:
    """Estimate the stable surface layer from the 10 m wind [m/s] and the cloud fraction.

    Parameters
    ----------
    roughness, temperature
        z₀ [m], below 10 m, and the air's temperature [K].
    darkness
        The share of the night's cooling that has set in, 0 to 1: an addition that joins the night to the day.

    References
    ----------
    Venkatram's method, as given in AERMET; the cap of 64 W/m² on the flux as given in PCRAMMET.
    """
    wind = positive(wind_speed)
    scale = 0.09 * (1 - 0.5 * sky.fraction(cloud) ** 2) * floats(darkness)
    drag = KARMAN / positive(np.log(WIND_HEIGHT / positive(roughness)))
    buoyancy = BETA * WIND_HEIGHT * GRAVITY / surface.kelvin(temperature)
    ratio = 2 * np.sqrt(buoyancy * scale / drag) / wind  # critical wind over wind
    velocity = drag * wind / 2 * (1 + np.sqrt(np.maximum(1 - ratio**2, 0)))
    scale = scale / np.maximum(ratio, 1)

    # At the cap on the flux, u* is the largest root of u³ − CD U u² + β z g X CD / T = 0, by Viète's formula.
    cap = -LOWEST_HEAT_FLUX / (AIR_DENSITY * HEAT_CAPACITY)
    angle = np.arccos(np.clip(1 - 13.5 * buoyancy * cap * drag / (drag * wind) ** 3, -1, 1))
    root = drag * wind / 3 * (1 + 2 * np.cos(angle / 3))
    capped = velocity * scale > cap
    return _fluxes(np.where(capped, root, velocity), np.where(capped, cap / root, scale), temperature, ratio > 1)


@labelled
def fluxes(
    solar_altitude: ArrayLike,
    cloud: ArrayLike,
    wind_speed: ArrayLike,
    roughness: ArrayLike,
    temperature: float = TEMPERATURE,
    bowen_ratio: float = BOWEN_RATIO,
) -> Fluxes:
    """Estimate the surface layer at any hour: the day's budget while it heats the air, otherwise the night's.

    Parameters
    ----------
    solar_altitude, cloud
        Degrees above the horizon, and the fraction of the sky covered.
    wind_speed
        At 10 m [m/s], above zero.
    roughness, temperature
        z₀ [m], below 10 m, and the air's temperature [K].
    bowen_ratio
        Sensible over latent heat flux.

    References
    ----------
    Holtslag and van Ulden (1983), as given in AERMET and PCRAMMET.
    """
    heating = 0.9 * floats(net_radiation(solar_altitude, cloud, temperature)) / (1 + 1 / bowen_ratio)
    day = day_fluxes(wind_speed, np.maximum(heating, 0), roughness, temperature)
    night = night_fluxes(wind_speed, cloud, roughness, temperature)
    return Fluxes(*(np.where(heating <= 0, dark, light) for light, dark in zip(day, night, strict=True)))


def _fluxes(velocity: Floats, scale: Floats, temperature: float, decoupled: Any) -> Fluxes:
    heat_flux = -AIR_DENSITY * HEAT_CAPACITY * velocity * scale
    return Fluxes(
        velocity, heat_flux, floats(surface.obukhov_length(velocity, heat_flux, temperature)), scale, decoupled
    )
