"""A parcel of dry air that is lifted and let go: the meaning of stable and unstable."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, positive
from stabviz.core.surface import DRY_ADIABAT, GRAVITY, TEMPERATURE, kelvin


@labelled
def buoyancy_frequency_squared(temperature_gradient: ArrayLike, temperature: ArrayLike = TEMPERATURE) -> Values:
    """Compute N² = (g/T)(dT/dz + Γ) [1/s²], which is positive in stable air.

    Parameters
    ----------
    temperature_gradient
        dT/dz of the surrounding air [K/m]; negative where it cools with height. Γ is 0.0098 K/m.
    temperature
        Of that air [K]. Under 150 K it must be a slip for °C, and gives NaN.

    References
    ----------
    As given in EPA's SCREEN3.
    """
    return GRAVITY / kelvin(temperature) * np.round(floats(temperature_gradient) + DRY_ADIABAT, 12)


@labelled
def period(temperature_gradient: ArrayLike, temperature: ArrayLike = TEMPERATURE) -> Values:
    """Compute 2π/N [s], the time of one bob. NaN unless the air is stable."""
    return 2 * np.pi / np.sqrt(positive(buoyancy_frequency_squared(temperature_gradient, temperature)))


@labelled
def growth_time(temperature_gradient: ArrayLike, temperature: ArrayLike = TEMPERATURE) -> Values:
    """Compute 1/√(−N²) [s], in which a displacement grows by a factor e. NaN unless the air is unstable."""
    return 1 / np.sqrt(positive(-buoyancy_frequency_squared(temperature_gradient, temperature)))


class Profile(NamedTuple):
    """The air's temperature [K] at ascending heights [m], with straight lines between them."""

    heights: tuple[float, ...]
    temperatures: tuple[float, ...]

    def at(self, height: ArrayLike) -> Values:
        """Give the air's temperature [K]."""
        return np.interp(floats(height), self.heights, self.temperatures)

    def gradients(self) -> Floats:
        """Give each layer's dT/dz [K/m]."""
        return np.round(np.diff(self.temperatures) / np.diff(self.heights), 9)

    def layers(self) -> list[str]:
        """Call each layer "unstable", "neutral" or "stable", or an "inversion" if it is warmer at its top."""
        gradient = self.gradients()
        squared = buoyancy_frequency_squared(gradient)
        return np.select(
            [gradient > 0, squared > 0, squared < 0], ["inversion", "stable", "unstable"], "neutral"
        ).tolist()

    def parcel_temperature(self, start: float, height: ArrayLike) -> Values:
        """Give the temperature [K] of a parcel that was taken from `start` [m] to another height."""
        return self.at(start) - DRY_ADIABAT * (floats(height) - start)

    def acceleration(self, start: float, height: ArrayLike) -> Values:
        """Give that parcel's upward acceleration [m/s²]: g times its excess of temperature over the air's."""
        return GRAVITY * (self.parcel_temperature(start, height) / kelvin(self.at(height)) - 1)


def flight(profile: Profile, start: float, release: float, duration: float = 1200.0) -> tuple[Floats, Floats]:
    """Follow a parcel from `start` [m] that is let go at `release` [m], without friction or mixing.

    Returns
    -------
    Times [s] and heights [m]. They end early if it reaches the ground or the top of the profile.
    """
    step, low, high = 4.0, profile.heights[0], profile.heights[-1]
    heights, speed = [float(release)], step / 2 * profile.acceleration(start, release)
    while len(heights) * step <= duration:  # the leapfrog method, which neither gains nor loses energy
        heights.append(min(max(heights[-1] + step * speed, low), high))
        if heights[-1] in (low, high):
            break
        speed += step * profile.acceleration(start, heights[-1])
    return step * np.arange(len(heights), dtype=float), np.array(heights)
