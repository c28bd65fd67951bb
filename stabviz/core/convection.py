"""Thermals under a daytime lid: how fast they turn over, and how widely they spread a plume."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import labelled
from stabviz.core.arrays import Values, floats
from stabviz.core.surface import KARMAN

LEAST_SIGMA_V = 0.2
"""The least standard deviation [m/s] of the wind across the plume."""


@labelled
def velocity(friction_velocity: ArrayLike, obukhov_length: ArrayLike, mixing_height: ArrayLike) -> Values:
    """Give the convective velocity w* [m/s], which is zero unless the ground heats the air.

    Parameters
    ----------
    friction_velocity, obukhov_length, mixing_height
        u* [m/s], L [m] and the lid h [m].
    """
    instability = np.maximum(-floats(mixing_height) / floats(obukhov_length), 0)
    return floats(friction_velocity) * np.cbrt(instability / KARMAN)


@labelled
def sigma_y(
    distance: ArrayLike,
    convective_velocity: ArrayLike,
    wind_speed: ArrayLike,
    mixing_height: ArrayLike,
    stack_height: ArrayLike,
) -> Values:
    """Give the crosswind spread [m] that thermals cause. Unlike the published curves, it grows with the time of travel.

    Parameters
    ----------
    distance
        Downwind [m].
    convective_velocity, wind_speed
        w*, and the wind at the plume's height [m/s].
    mixing_height, stack_height
        The lid, and the top of the stack [m].

    References
    ----------
    EPA's AERMOD, version 24142.
    """
    sigma_v = np.maximum(np.sqrt(0.35) * floats(convective_velocity), LEAST_SIGMA_V)
    unhindered = sigma_v * floats(distance) / floats(wind_speed)
    # Near the ground the eddies are small, so the growth slows sooner. The 78 was fitted to a source at 0.46 m.
    slowing = np.maximum(78 * 0.46 / np.maximum(floats(stack_height), 0.46), 0.7)
    return unhindered / (1 + slowing * unhindered / floats(mixing_height)) ** 0.3
