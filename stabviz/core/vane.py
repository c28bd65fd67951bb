"""Reading σθ from a wind vane's trace. Directions are degrees, and every function is right across north."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats

RANGE_DIVISOR = 6
"""The Mathura paper, after Slade (1968), takes σθ as one sixth of the range."""


def _mean_vector(direction: ArrayLike) -> complex:
    angles = np.radians(floats(direction))
    angles = angles[np.isfinite(angles)]
    return complex(np.exp(1j * angles).mean()) if angles.size > 1 else complex(np.nan, np.nan)


def mean_direction(direction: ArrayLike) -> float:
    """Average directions as unit vectors. Missing samples are left out; fewer than two give NaN."""
    return float(np.degrees(np.angle(_mean_vector(direction))) % 360)


@labelled
def deviations(direction: ArrayLike, centre: float) -> Values:
    """Give each direction's departure from `centre`, between −180° and 180°."""
    return (floats(direction) - centre + 180) % 360 - 180


def direction_range(direction: ArrayLike) -> float:
    """Measure the narrowest arc that holds every sample."""
    angles = floats(direction)
    angles = np.sort(angles[np.isfinite(angles)] % 360)
    return float(360 - np.diff(angles, append=angles[0] + 360).max()) if angles.size > 1 else np.nan


def sigma_from_range(seconds: ArrayLike, direction: ArrayLike, block_minutes: float) -> float:
    """Estimate σθ as one sixth of the range, averaged over blocks. `seconds` count from the first block's start.

    References
    ----------
    Padmanabhamurty and Gupta (1977), after Slade (1968).
    """
    block, angles = floats(seconds) // (60 * block_minutes), floats(direction)
    ranges = np.array([direction_range(angles[block == each]) for each in np.unique(block)])
    ranges = ranges[~np.isnan(ranges)]
    return float(ranges.mean() / RANGE_DIVISOR) if ranges.size else np.nan


def yamartino(direction: ArrayLike) -> float:
    """Estimate σθ = asin(ε) [1 + (2/√3 − 1) ε³], with ε² = 1 − |mean unit vector|² (Yamartino 1984)."""
    epsilon = np.sqrt(np.maximum(1 - abs(_mean_vector(direction)) ** 2, 0))
    return float(np.degrees(np.arcsin(epsilon) * (1 + (2 / np.sqrt(3) - 1) * epsilon**3)))


def simulate(sigma_theta: float, mean: float = 0.0, seed: int = 0, memory: float = 8.0) -> tuple[Floats, Floats]:
    """Simulate an hour of vane readings at 1 Hz, as (seconds, direction).

    The trace is Gaussian red noise with a correlation time of `memory` seconds, scaled to exactly `sigma_theta`.
    """
    count = 3600
    kernel = np.exp(-np.arange(int(10 * memory) + 1) / memory)
    noise = np.convolve(np.random.default_rng(seed).standard_normal(count + kernel.size - 1), kernel, "valid")
    return np.arange(count, dtype=float), (mean + sigma_theta * (noise - noise.mean()) / noise.std()) % 360
