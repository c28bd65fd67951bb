"""Gradients and Richardson numbers from a two-level mast. Heights are m, temperatures K and winds m/s."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, positive
from stabviz.core.surface import DRY_ADIABAT, GRAVITY, TEMPERATURE, kelvin


@labelled
def lapse_rate(delta_t: ArrayLike, lower: float, upper: float) -> Values:
    """Compute ΔT/Δz [K per 100 m] from the upper less the lower temperature. NaN unless `upper` is above `lower`."""
    return 100 * floats(delta_t) / positive(floats(upper) - floats(lower))


@labelled
def gradient_richardson(
    delta_t: ArrayLike,
    delta_u: ArrayLike,
    lower: float,
    upper: float,
    temperature: ArrayLike = TEMPERATURE,
    *,
    potential: bool = True,
    wind_levels: tuple[float, float] | None = None,
) -> Values:
    """Compute Ri = (g/T) (Δθ/Δz) / (Δu/Δz)².

    Parameters
    ----------
    delta_t, delta_u
        Upper less lower temperature and wind.
    lower, upper, temperature
        The two heights, and the layer's temperature.
    potential
        False leaves out the dry adiabat, as Appendix A's equation A.1 does; a neutral layer then looks unstable.
    wind_levels
        The anemometers' heights, where they differ from the thermometers'.

    Returns
    -------
    Positive when stable. With no shear it is ±inf by the sign of the buoyancy, and 0 if there is none either.

    References
    ----------
    Padmanabhamurty and Gupta (1977); the AMS Glossary.
    """
    bottom, top = wind_levels or (lower, upper)
    shear = floats(delta_u) / positive(floats(top) - floats(bottom))
    return _ratio(delta_t, lower, upper, temperature, potential, shear)


@labelled
def bulk_richardson(
    delta_t: ArrayLike,
    wind_speed: ArrayLike,
    lower: float,
    upper: float,
    temperature: ArrayLike = TEMPERATURE,
    *,
    potential: bool = True,
    wind_height: float | None = None,
) -> Values:
    """Compute the Mathura paper's R_B = (g/T) (Δθ/Δz) z²/u², with u at z: `wind_height`, or else the upper level.

    Parameters
    ----------
    delta_t, lower, upper, temperature, potential
        As for `gradient_richardson`.
    wind_speed
        At one height [m/s].

    References
    ----------
    Padmanabhamurty and Gupta (1977).
    """
    shear = floats(wind_speed) / floats(upper if wind_height is None else wind_height)
    return _ratio(delta_t, lower, upper, temperature, potential, shear)


def _ratio(
    delta_t: ArrayLike, lower: float, upper: float, temperature: ArrayLike, potential: bool, shear: Floats
) -> Floats:
    adiabat = DRY_ADIABAT if potential else 0.0
    gradient = np.round(floats(lapse_rate(delta_t, lower, upper)) / 100 + adiabat, 12)
    buoyancy = GRAVITY / kelvin(temperature) * gradient
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where((buoyancy == 0) & (shear == 0), 0.0, buoyancy / shear**2)
