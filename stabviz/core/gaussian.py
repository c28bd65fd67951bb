"""The Gaussian plume between a reflecting ground and lid, per unit source strength."""

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core.arrays import Floats, floats, positive


def crosswind_integrated(
    sigma_z: ArrayLike, wind_speed: float, source_height: float, height: ArrayLike = 0.0, lid: float = np.inf
) -> Floats:
    """Compute Cy/Q [s/m²] at `height` [m], from the vertical spread [m] and the wind [m/s], by summing images."""
    spread, z = positive(sigma_z), floats(height)
    offsets = 2 * lid * np.arange(-3, 4) if np.isfinite(lid) else [0.0]
    images = sum(_bell(z + side * source_height + offset, spread) for offset in offsets for side in (-1, 1))
    # Once σz is 1.6 times the depth, the layer is mixed to within 0.001%.
    return np.where(z > lid, 0.0, np.where(spread > 1.6 * lid, 1 / lid, images)) / positive(wind_speed)


def concentration(crosswind: ArrayLike, sigma_y: ArrayLike, offset: ArrayLike = 0.0) -> Floats:
    """Spread Cy/Q [s/m²] across the wind, giving C/Q [s/m³] at `offset` [m] from the plume's axis."""
    return floats(crosswind) * _bell(floats(offset), positive(sigma_y))


def _bell(offset: Floats, spread: Floats) -> Floats:
    return np.exp(-0.5 * (offset / spread) ** 2) / (np.sqrt(2 * np.pi) * spread)
