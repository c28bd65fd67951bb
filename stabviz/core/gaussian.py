"""The Gaussian plume between a reflecting ground and lid, per unit source strength."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes, sigmas
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, positive, within


@labelled
def crosswind_integrated(
    sigma_z: ArrayLike,
    wind_speed: ArrayLike,
    source_height: ArrayLike,
    height: ArrayLike = 0.0,
    lid: ArrayLike = np.inf,
) -> Values:
    """Compute Cy/Q [s/m²], the concentration summed across the wind, from the source and its mirror images.

    Parameters
    ----------
    sigma_z, wind_speed
        The vertical spread [m] and the wind [m/s], both above zero.
    source_height, height, lid
        Of the source, the receptor and the lid [m].

    References
    ----------
    The Gaussian plume, as given in EPA's ISC3.
    """
    spread, z, source = positive(sigma_z), floats(height), floats(source_height)
    lid = np.minimum(positive(lid), 1e9)  # as good as none
    images = sum(_bell(z + side * source + 2 * bounce * lid, spread) for bounce in range(-3, 4) for side in (-1, 1))
    # Once σz is 1.6 times the depth, the layer is mixed to within 0.001%.
    return np.where(z > lid, 0.0, np.where(spread > 1.6 * lid, 1 / lid, images)) / positive(wind_speed)


@labelled
def concentration(crosswind: ArrayLike, sigma_y: ArrayLike, offset: ArrayLike = 0.0) -> Values:
    """Spread Cy/Q [s/m²] across the wind, giving C/Q [s/m³] at `offset` [m] from the plume's axis."""
    return floats(crosswind) * _bell(floats(offset), positive(sigma_y))


@labelled
def fumigation(sigma_y: ArrayLike, sigma_z: ArrayLike, wind_speed: ArrayLike, source_height: ArrayLike) -> Values:
    """Compute C/Q [s/m³] on the ground as the morning's lid reaches a plume that has fanned out overnight.

    Parameters
    ----------
    sigma_y, sigma_z, source_height
        The night plume's spreads and height [m].
    wind_speed
        m/s, above zero.

    References
    ----------
    Turner's Workbook, as given in EPA's SCREEN3.
    """
    width, depth = positive(sigma_y) + floats(source_height) / 8, floats(source_height) + 2 * positive(sigma_z)
    return 1 / (np.sqrt(2 * np.pi) * positive(wind_speed) * width * depth)


@labelled
def area_source(stability_class: ArrayLike, wind_speed: ArrayLike, reach: float = 5000.0) -> Values:
    """Compute C/q [s/m] on the ground of a town that emits q evenly: √(2/π) ∫ dx/σz / u, from 50 m to `reach` upwind.

    It is derived from the Gaussian plume with Briggs's urban curves, and is no published formula. The wind [m/s] is
    held at 1 m/s or more.
    """
    x = np.geomspace(50, reach, 200)
    spreads = sigmas.sigma_z("briggs_urban", np.array(list(classes.LETTERS))[:, np.newaxis], x)
    integral = np.interp(classes.parsed(stability_class), range(1, 8), np.trapezoid(1 / spreads, x))
    return np.sqrt(2 / np.pi) * integral / np.maximum(within(wind_speed, 0), 1)


def _bell(offset: Floats, spread: Floats) -> Floats:
    return np.exp(-0.5 * (offset / spread) ** 2) / (np.sqrt(2 * np.pi) * spread)
