"""Monin-Obukhov similarity in the surface layer, with Dyer's universal functions."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, plausible, positive, within

KARMAN = 0.4
GRAVITY = 9.81
AIR_DENSITY = 1.2
HEAT_CAPACITY = 1004.0
TEMPERATURE = 288.15
COLDEST = 150.0  # K: no air near the ground is so cold
DRY_ADIABAT = 0.0098  # K/m
WIND_HEIGHT = 10.0
GAMMA, BETA = 16.0, 5.0

TERRAIN = {
    0.0002: "open water",
    0.005: "mud flats, snow",
    0.03: "grass, airfields",
    0.1: "low crops",
    0.25: "tall crops, hedges",
    0.5: "orchards, parkland",
    1.0: "suburbs, forest",
    2.0: "city centres",
}
"""Davenport and Wieringa's roughness lengths [m]."""
POWER_LAW = {
    "rural": (0.07, 0.07, 0.10, 0.15, 0.35, 0.55),
    "urban": (0.15, 0.15, 0.20, 0.25, 0.30, 0.30),
}
"""ISC3's exponents of the wind profile, for classes A to F."""


def kelvin(temperature: ArrayLike) -> Floats:
    """Take an absolute temperature [K]. Under 150 K it must be a slip for °C, and gives NaN and a warning."""
    return plausible(temperature, COLDEST, np.inf, "temperature", "in kelvin: add 273.15 to °C")


def terrain(roughness: float) -> str:
    """Name the terrain whose roughness length is nearest, on a logarithmic scale."""
    return TERRAIN[min(TERRAIN, key=lambda typical: abs(np.log(typical / roughness)))]


def _y(zeta: Floats) -> Floats:
    return np.sqrt(np.sqrt(1 - GAMMA * np.minimum(zeta, 0)))


@labelled
def phi_m(zeta: ArrayLike) -> Values:
    """Give the dimensionless wind shear at ζ = z/L: (1 − 16ζ)^−¼ when unstable, and 1 + 5ζ up to about ζ = 1."""
    z = floats(zeta)
    return np.where(z < 0, 1 / _y(z), 1 + BETA * z)


@labelled
def phi_h(zeta: ArrayLike) -> Values:
    """Give the dimensionless temperature gradient at ζ = z/L: (1 − 16ζ)^−½ when unstable, and else as `phi_m`."""
    z = floats(zeta)
    return np.where(z < 0, _y(z) ** -2, 1 + BETA * z)


@labelled
def phi_h_beljaars(zeta: ArrayLike) -> Values:
    """Give φh for stable air at any ζ = z/L from 0 up. Past ζ = 1 it grows more slowly than the linear law.

    References
    ----------
    Beljaars and Holtslag, with a = 1, b = 2/3, c = 5 and d = 0.35, as given in FLEXPART.
    """
    z = within(zeta, 0)
    return 1 + z * (np.sqrt(1 + 2 * z / 3) + 2 / 3 * np.exp(-0.35 * z) * (6 - 0.35 * z))


@labelled
def psi_m(zeta: ArrayLike) -> Values:
    """Give the correction to the logarithmic wind profile at ζ = z/L: the integral of (1 − φm)/ζ."""
    z = floats(zeta)
    y = _y(z)
    return np.where(z < 0, np.log((1 + y) ** 2 * (1 + y**2) / 8) - 2 * np.arctan(y) + np.pi / 2, -BETA * z)


@labelled
def psi_h(zeta: ArrayLike) -> Values:
    """Give the correction to the logarithmic temperature profile at ζ = z/L: the integral of (1 − φh)/ζ."""
    z = floats(zeta)
    return np.where(z < 0, 2 * np.log((1 + _y(z) ** 2) / 2), -BETA * z)


@labelled
def obukhov_length(
    friction_velocity: ArrayLike,
    heat_flux: ArrayLike,
    temperature: ArrayLike = TEMPERATURE,
    air_density: ArrayLike = AIR_DENSITY,
    heat_capacity: ArrayLike = HEAT_CAPACITY,
    karman: float = KARMAN,
) -> Values:
    """Compute L = −ρ cp T u*³ / (k g H) [m].

    Parameters
    ----------
    friction_velocity, heat_flux
        u* [m/s], and the upward sensible heat flux [W/m²].
    temperature, air_density, heat_capacity, karman
        K, kg/m³, J/(kg K), and von Kármán's constant.

    Returns
    -------
    Negative when unstable, infinite with no heat flux, and NaN with no friction velocity.

    References
    ----------
    Smith (1978), equation 4.
    """
    flux = floats(heat_flux)
    scale = floats(air_density) * floats(heat_capacity) * kelvin(temperature) / (karman * GRAVITY)
    with np.errstate(divide="ignore", over="ignore"):
        length = scale * positive(friction_velocity) ** 3 / (0.0 - flux)
    return length


@labelled
def wind_profile(
    height: ArrayLike, friction_velocity: ArrayLike, obukhov_length: ArrayLike, roughness: ArrayLike
) -> Values:
    """Compute U(z) = (u*/k) [ln(z/z₀) − ψm(z/L) + ψm(z₀/L)] [m/s], which is zero at and below z₀.

    Parameters
    ----------
    height, roughness
        z, within the surface layer, and z₀ [m].
    friction_velocity, obukhov_length
        u* [m/s], and L [m], which is ``inf`` when neutral.

    References
    ----------
    Dyer's functions (γ = 16, β = 5) with Paulson's integral, as given in AERMET and PCRAMMET.
    """
    z0, length = positive(roughness), floats(obukhov_length)
    z = np.maximum(floats(height), z0)
    shape = np.log(z / z0) - psi_m(z / length) + psi_m(z0 / length)
    return floats(friction_velocity) / KARMAN * shape


@labelled
def power_law_wind(
    wind_speed: ArrayLike,
    height: ArrayLike,
    stability: ArrayLike,
    *,
    urban: bool = False,
    reference_height: ArrayLike = WIND_HEIGHT,
) -> Values:
    """Carry a measured wind to another height by the power law, u = u₁ (z/z₁)^p [m/s].

    Parameters
    ----------
    wind_speed
        u₁ [m/s], measured at `reference_height`.
    height, reference_height
        z and z₁ [m].
    stability
        A letter or letters. G takes F's exponent, and a split class the mean of its two.
    urban
        Whether to take the exponents for a town instead of those for open country.

    References
    ----------
    The exponents of EPA's ISC3, which are in `POWER_LAW`.
    """
    exponents = POWER_LAW["urban" if urban else "rural"]
    exponent = np.interp(classes.from_letters(stability), range(1, 7), exponents)
    ratio = within(height, 0) / positive(reference_height)
    wind = within(wind_speed, 0) * ratio**exponent
    return np.where(np.isnan(exponent), np.nan, wind)  # 1 to the power of NaN is 1


@labelled
def temperature_profile(
    height: ArrayLike, temperature_scale: ArrayLike, obukhov_length: ArrayLike, reference_height: float = 2.0
) -> Values:
    """Compute the actual temperature at `height` less that at `reference_height` [K], from θ* [K] and L [m].

    References
    ----------
    Dyer's functions (γ = 16, β = 5) with Paulson's integral, as given in AERMET and PCRAMMET.
    """
    z, length = positive(height), floats(obukhov_length)
    shape = np.log(z / reference_height) - psi_h(z / length) + psi_h(reference_height / length)
    return floats(temperature_scale) / KARMAN * shape - DRY_ADIABAT * (z - reference_height)


@labelled
def friction_velocity(
    wind_speed: ArrayLike,
    heat_flux: ArrayLike,
    roughness: ArrayLike,
    height: ArrayLike = WIND_HEIGHT,
    temperature: ArrayLike = TEMPERATURE,
    air_density: ArrayLike = AIR_DENSITY,
) -> Values:
    """Solve the wind profile for u* [m/s], given the wind [m/s] at `height` and the heat flux [W/m²].

    NaN in a calm, where the height is not above z₀, and where the wind is too light to carry a downward flux.

    Parameters
    ----------
    roughness, height
        z₀ and z [m].
    temperature, air_density
        K and kg/m³.

    References
    ----------
    Dyer's functions (γ = 16, β = 5) with Paulson's integral, as given in AERMET and PCRAMMET.
    """
    wind, z, z0 = positive(wind_speed), floats(height), positive(roughness)
    neutral = positive(np.log(positive(z) / z0))
    velocity = KARMAN * wind / neutral
    temperature = kelvin(temperature)
    # Newton's method on ln U against ln u*, whose slope stays between 1 and 7/4 in unstable air.
    with np.errstate(all="ignore"):  # cases without a solution run off, and are masked below
        for _ in range(40):
            length = floats(obukhov_length(velocity, heat_flux, temperature, air_density))
            shape = neutral - psi_m(z / length) + psi_m(z0 / length)
            miss = np.log(velocity * shape / (KARMAN * wind))
            if not (np.abs(miss) > 1e-9).any():
                break
            velocity = velocity * np.exp(-miss / positive(1 - 3 * (phi_m(z / length) - phi_m(z0 / length)) / shape))
    return np.where(np.abs(miss) < 1e-6, velocity, np.nan)
