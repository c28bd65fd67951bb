"""The depth of the turbulent layer: mixed by the wind at night, and grown by the sun's heating by day."""

from __future__ import annotations

import warnings

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import labelled
from stabviz.core._quantities import in_si
from stabviz.core.arrays import Floats, Values, floats, within
from stabviz.core.surface import AIR_DENSITY, DRY_ADIABAT, HEAT_CAPACITY, WIND_HEIGHT, kelvin

ENTRAINMENT = 0.2
"""The heat drawn down through the lid, as a share of that from the ground."""
GRADIENT = 0.005
"""dθ/dz [K/m] in the air that a lid grows into."""
HIGHEST = 4000.0


@labelled
def from_wind(friction_velocity: ArrayLike) -> Values:
    """Estimate the depth [m] that the wind alone mixes, h = 2400 u*^1.5, up to 4 km, from u* [m/s].

    References
    ----------
    As given in AERMET.
    """
    return np.minimum(2400 * within(friction_velocity, 0) ** 1.5, HIGHEST)


@labelled
def from_heating(heat: ArrayLike, gradient: ArrayLike = GRADIENT) -> Values:
    """Estimate the depth [m] that heating mixes, h = √(2.8 Q/γ).

    Parameters
    ----------
    heat
        The sensible heat flux summed since it turned upward [J/m²]; Q is this over ρ cp.
    gradient
        γ, the morning's dθ/dz [K/m], above zero.

    References
    ----------
    Carson (1973) with Weil and Brower's changes, as given in AERMET.
    """
    return np.sqrt(2 * _warming(heat) / within(gradient, 1e-9))


def from_sounding(heat: ArrayLike, heights: ArrayLike, potential_temperature: ArrayLike) -> Floats:
    """Do as `from_heating` under any stable morning sounding: θ [K] at ascending `heights` [m] from 0.

    The depth h solves h θ(h) − ∫θ dz = 1.4 Q, and stops at the sounding's top.
    """
    z = np.linspace(0, floats(heights)[-1], 4001)
    theta = np.interp(z, floats(heights), floats(potential_temperature))
    needed = np.append(0, np.cumsum((z[1:] + z[:-1]) / 2 * np.diff(theta)))  # ∫ z dθ, which is the left side
    return np.asarray(np.interp(_warming(heat), needed, z))


def from_surface_temperature(surface_temperature: ArrayLike, heights: ArrayLike, temperatures: ArrayLike) -> Values:
    """Find the mixing height [m]: where the dry adiabat from the ground first meets a sounding.

    Parameters
    ----------
    surface_temperature
        Of the air at the ground [K], such as the afternoon's maximum. Several give a mixing height each.
    heights, temperatures
        One sounding: metres above the ground, from the ground up, and the actual temperature [K] at each.
        A level with a missing value is passed over.

    Returns
    -------
    0 if air from the ground cannot rise at all. NaN, with a warning, if it is still rising at the sounding's top.
    Times the mean wind below it, the mixing height is the ventilation coefficient.

    References
    ----------
    Holzworth's parcel method.
    """
    levels = floats(in_si(heights, "height"))
    air = kelvin(in_si(temperatures, "temperature"))
    if levels.ndim != 1 or levels.shape != air.shape or levels.size < 2:
        raise ValueError("A sounding is two or more heights, with one temperature for each.")
    known = ~np.isnan(levels + air)
    order = np.argsort(levels[known])
    levels = levels[known][order]
    air = air[known][order]
    if levels.size and not 0 <= levels[0] <= WIND_HEIGHT:
        raise ValueError(
            f"The sounding must start at the ground, and starts at {levels[0]:g} m. "
            "Add the ground's level, or subtract the ground's height above the sea."
        )
    return _meeting_height(surface_temperature, tuple(levels), tuple(air))


@labelled
def _meeting_height(temperature: ArrayLike, heights: tuple[float, ...], temperatures: tuple[float, ...]) -> Values:
    start = kelvin(temperature)
    found = np.full(start.shape, np.nan)
    if len(heights) < 2:
        return found
    # How much warmer than its surroundings the lifted air is. Rounding keeps a neutral layer neutral.
    excess = [np.round(start - DRY_ADIABAT * z - air, 9) for z, air in zip(heights, temperatures, strict=True)]
    found[excess[0] < 0] = 0.0
    for upper in range(1, len(heights)):
        lower = upper - 1
        stops = np.isnan(found) & (excess[upper] < 0)
        share = excess[lower][stops] / (excess[lower][stops] - excess[upper][stops])
        found[stops] = heights[lower] + share * (heights[upper] - heights[lower])
    found[np.isnan(found) & (excess[-1] == 0)] = heights[-1]
    if (np.isnan(found) & ~np.isnan(start)).any():
        warnings.warn(f"The mixing height is above the sounding's top, {heights[-1]:g} m, so it is NaN.", stacklevel=2)
    return found


def _warming(heat: ArrayLike) -> Floats:
    return (1 + 2 * ENTRAINMENT) * within(heat, 0) / (AIR_DENSITY * HEAT_CAPACITY)
