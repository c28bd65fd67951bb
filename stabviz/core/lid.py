"""The depth of the turbulent layer: mixed by the wind at night, and grown by the sun's heating by day."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, within
from stabviz.core.surface import AIR_DENSITY, HEAT_CAPACITY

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


def _warming(heat: ArrayLike) -> Floats:
    return (1 + 2 * ENTRAINMENT) * within(heat, 0) / (AIR_DENSITY * HEAT_CAPACITY)
