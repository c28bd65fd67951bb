"""The Gaussian plume between a reflecting ground and lid, per unit source strength."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, positive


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


def _bell(offset: Floats, spread: Floats) -> Floats:
    return np.exp(-0.5 * (offset / spread) ** 2) / (np.sqrt(2 * np.pi) * spread)
