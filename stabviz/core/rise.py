"""How far a hot or fast plume rises, by Briggs's formulas as given in EPA's SCREEN3, and how much passes a lid."""

from __future__ import annotations

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes, lid
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, within
from stabviz.core.surface import kelvin

GRAVITY, AIR_TEMPERATURE = 9.80616, 293.0
STABLE_GRADIENTS = {"E": 0.020, "F": 0.035}
"""dθ/dz [K/m]. Class G takes F's."""
LEAST_WIND, LARGE_FLUX = 1.0, 55.0
_MOST_CHILL = 30.0
"""A gas that is more kelvins than this below the air is rather a flue's 200 °C, typed as 200."""


@labelled
def buoyancy_flux(
    diameter: ArrayLike, exit_speed: ArrayLike, gas_temperature: ArrayLike, temperature: ArrayLike = AIR_TEMPERATURE
) -> Values:
    """Compute F = g v d² (Ts − Ta)/(4 Ts) [m⁴/s³], or 0 for a gas that is no warmer than the air.

    Parameters
    ----------
    diameter, exit_speed
        d [m] and v [m/s], at the stack's mouth.
    gas_temperature, temperature
        Ts and Ta [K].
    """
    air = kelvin(temperature)
    gas = kelvin(gas_temperature)
    if np.any(gas < air - _MOST_CHILL):
        said = "The gas is far colder than the air, and has no buoyancy. It must be in kelvin: add 273.15 to °C."
        warnings.warn(said, stacklevel=2)
    excess = np.maximum(1 - air / gas, 0)
    return GRAVITY * within(exit_speed, 0) * within(diameter, 0) ** 2 * excess / 4


@labelled
def final_rise(
    buoyancy_flux: ArrayLike,
    wind_speed: ArrayLike,
    stability_class: ArrayLike,
    temperature: ArrayLike = AIR_TEMPERATURE,
) -> Values:
    """Compute the height [m] above its stack at which a buoyant plume levels off.

    Parameters
    ----------
    buoyancy_flux
        F [m⁴/s³], zero or more.
    wind_speed
        At the top of the stack [m/s]; held at 1 m/s or more.
    stability_class
        A letter or letters. Classes A to D share one formula, and a split class takes its more stable letter.
    temperature
        Of the air [K].

    References
    ----------
    Briggs, as given in EPA's SCREEN3.
    """
    flux, wind = within(buoyancy_flux, 0), _held(wind_speed)
    number, frequency = _stability(stability_class, temperature)
    mixed = np.where(flux < LARGE_FLUX, 21.425 * flux**0.75, 38.71 * flux**0.6) / wind
    stable = np.minimum(2.6 * np.cbrt(flux / (wind * frequency**2)), 4 * flux**0.25 * frequency**-0.75)
    return np.select([number <= 4, number > 4], [mixed, stable], np.nan)


@labelled
def final_distance(
    buoyancy_flux: ArrayLike,
    wind_speed: ArrayLike,
    stability_class: ArrayLike,
    temperature: ArrayLike = AIR_TEMPERATURE,
) -> Values:
    """Compute how far downwind [m] the `final_rise` is reached."""
    flux, (number, frequency) = within(buoyancy_flux, 0), _stability(stability_class, temperature)
    mixed = np.where(flux < LARGE_FLUX, 49 * flux**0.625, 119 * flux**0.4)
    return np.select([number <= 4, number > 4], [mixed, 2.0715 * _held(wind_speed) / frequency], np.nan)


@labelled
def gradual_rise(buoyancy_flux: ArrayLike, wind_speed: ArrayLike, distance: ArrayLike) -> Values:
    """Compute the rise [m] on the way, 1.6 F^⅓ x^⅔/u at a `distance` x [m]. It ends at the `final_rise`."""
    return 1.6 * np.cbrt(within(buoyancy_flux, 0) * within(distance, 0) ** 2) / _held(wind_speed)


@labelled
def share_through_lid(buoyancy_flux: ArrayLike, wind_speed: ArrayLike, headroom: ArrayLike) -> Values:
    """Compute the share, 0 to 1, of a hot plume that breaks through a daytime lid into the stable air above.

    Parameters
    ----------
    buoyancy_flux, wind_speed
        As for `final_rise`.
    headroom
        From the stack's top up to the lid [m]. With none, the whole plume is above the lid.

    References
    ----------
    As given in AERMOD, with dθ/dz = 0.005 K/m above the lid.
    """
    frequency_squared = GRAVITY / AIR_TEMPERATURE * lid.GRADIENT
    push = within(buoyancy_flux, 0) / (_held(wind_speed) * frequency_squared * np.maximum(floats(headroom), 1e-9) ** 3)
    rise_over_headroom = np.cbrt(2.6**3 * push + (2 / 3) ** 3)
    share = np.clip(1.5 - 1 / rise_over_headroom, 0, 1)
    return np.where((floats(headroom) <= 0) & ~np.isnan(share), 1.0, share.round(12))


@labelled
def rise_under_lid(share: ArrayLike, headroom: ArrayLike) -> Values:
    """Compute the most [m] that the rest of a plume rises, when a `share` breaks through a lid `headroom` [m] above.

    References
    ----------
    As given in the EPISODE model.
    """
    return (0.62 + 0.38 * within(share, 0, 1)) * within(headroom, 0)


class Stack(NamedTuple):
    """A chimney. With no exit speed it is a plain release at its height."""

    height: float = 50.0
    diameter: float = 2.0
    exit_speed: float = 15.0
    gas_temperature: float = 450.0
    """In kelvin."""

    @property
    def buoyancy_flux(self) -> float:
        """F [m⁴/s³]."""
        return float(buoyancy_flux(self.diameter, self.exit_speed, self.gas_temperature))

    @property
    def momentum_flux(self) -> float:
        """Fm = v² d² Ta/(4 Ts) [m⁴/s²]."""
        gas = float(kelvin(self.gas_temperature))
        return (self.exit_speed * self.diameter) ** 2 * AIR_TEMPERATURE / (4 * gas)

    def rise(self, wind_speed: float, stability_class: str) -> float:
        """Give the final rise [m]: the buoyant one, or a cold jet's if that is more."""
        buoyant = final_rise(self.buoyancy_flux, wind_speed, stability_class)
        return float(np.maximum(buoyant, self._jet_rise(wind_speed, stability_class)))

    def rise_so_far(self, wind_speed: float, stability_class: str, distance: ArrayLike) -> Floats:
        """Give the rise [m] at a `distance` [m] downwind, which grows until it is the final one."""
        final = self.rise(wind_speed, stability_class)
        if final == 0:
            return np.zeros(np.shape(distance))
        buoyant = gradual_rise(self.buoyancy_flux, wind_speed, distance)
        return np.minimum(np.maximum(buoyant, self._jet_rise_so_far(wind_speed, stability_class, distance)), final)

    def _jet_rise(self, wind_speed: float, stability_class: str) -> float:
        wind, (number, frequency) = _held(wind_speed), _stability(stability_class, AIR_TEMPERATURE)
        in_mixed_air = 3 * self.diameter * self.exit_speed / wind
        in_stable_air = 1.5 * np.cbrt(self.momentum_flux / (wind * frequency))
        return float(np.minimum(in_mixed_air, in_stable_air) if number > 4 else in_mixed_air)

    def _jet_rise_so_far(self, wind_speed: float, stability_class: str, distance: ArrayLike) -> Floats:
        wind, (number, frequency) = _held(wind_speed), _stability(stability_class, AIR_TEMPERATURE)
        time = within(distance, 0) / wind
        if number > 4:  # stable air stops the jet within a quarter of a bob
            time = np.sin(np.minimum(frequency * time, np.pi / 2)) / frequency
        entrainment = 1 / 3 + wind / self.exit_speed
        risen = np.cbrt(3 * self.momentum_flux * time / (entrainment**2 * wind))
        return np.minimum(risen, 3 * self.diameter * self.exit_speed / wind)

    def downwash(self, wind_speed: float) -> float:
        """Give the distance [m] by which the stack's wake pulls down a gas that leaves at under 1.5 times the wind."""
        if not self.exit_speed:
            return 0.0
        return float(np.clip(2 * self.diameter * (1.5 - self.exit_speed / _held(wind_speed)), 0, self.height))


def _held(wind_speed: ArrayLike) -> Floats:
    return np.maximum(within(wind_speed, 0), LEAST_WIND)


def _stability(stability_class: ArrayLike, temperature: ArrayLike) -> tuple[Floats, Floats]:
    """Give the class number, and the buoyancy frequency N [1/s] that it has if it is stable."""
    number = np.ceil(classes.parsed(stability_class))
    gradient = np.where(number == 5, STABLE_GRADIENTS["E"], STABLE_GRADIENTS["F"])
    return number, np.sqrt(GRAVITY / kelvin(temperature) * gradient)
