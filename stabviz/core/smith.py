"""Smith's (1978) relation between Pasquill stability P and the Kazanski-Monin stability μ, and his 1972 scheme."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import surface
from stabviz.core.arrays import Floats, Values, band_index, floats, like, positive, within

ROUGHNESS, LATITUDE = 0.1, 51.0
"""The case for which equation 6 was fitted."""
COEFFICIENT, CORIOLIS = 0.038, 1.12e-4
"""Smith's μ = −0.038 H/u*² and his f [1/s], both at 51° N."""
EQUATORIAL_BELT = 5.0
NEUTRAL_P = 3.6
P_LIMITS = (1.0, 2.0, 3.0, 4.0, 5.0, 6.0)
"""Limits from A/B on. Those above 3 continue Smith's unit steps; the 1978 note does not print them."""
DASHED_MU = 25.0
"""The line of constant |μ| on his Fig 3."""
SPLIT_WIDTH = 0.2
"""How near a limit P must be to be written as a split class. Smith gives no rule."""

_DENOMINATOR = np.polynomial.Polynomial([1, 0.53, 4.9, -2])
TURNING_MU = 100 * float(_DENOMINATOR.deriv().roots().max())
POLE_MU = 100 * float(_DENOMINATOR.roots().real.max())

# The air density that makes μ = k u*/(f L) agree with Smith's rounded coefficient.
_DENSITY = surface.GRAVITY * surface.KARMAN**2 / (COEFFICIENT * CORIOLIS * surface.HEAT_CAPACITY * surface.TEMPERATURE)


class Stability(NamedTuple):
    """Each link of the chain from wind and heat flux to P."""

    friction_velocity: Values
    obukhov_length: Values
    mu: Values
    p: Values


def heat_flux_from_insolation(insolation: ArrayLike) -> Values:
    """Estimate the upward heat flux over countryside, H = 0.4 (Rn − 100) [W/m²] (equation 7)."""
    return like(0.4 * (floats(insolation) - 100.0), insolation)


def insolation_from_heat_flux(heat_flux: ArrayLike) -> Values:
    """Invert equation 7 [W/m²]."""
    return like(floats(heat_flux) / 0.4 + 100.0, heat_flux)


def mu_from_fluxes(friction_velocity: ArrayLike, heat_flux: ArrayLike, latitude: ArrayLike = LATITUDE) -> Values:
    """Compute μ = k u*/(f L) (equation 4). NaN without a friction velocity, and within 5° of the equator."""
    away = within(np.abs(floats(latitude)), EQUATORIAL_BELT, 90)
    coefficient = COEFFICIENT * (np.sin(np.radians(LATITUDE)) / np.sin(np.radians(away)))
    mu = 0.0 - coefficient * floats(heat_flux) / positive(friction_velocity) ** 2
    return like(mu, friction_velocity, heat_flux, latitude)


def equation_6(mu: ArrayLike) -> Values:
    """Evaluate equation 6 exactly as printed, turning point, pole and all. To classify, use `p_from_mu`."""
    return like(NEUTRAL_P / _DENOMINATOR(np.abs(floats(mu)) / 100), mu)


def p_from_mu(mu: ArrayLike) -> Values:
    """Compute P = 3.6 / (1 + 0.53 m + 4.9 m² − 2 m³), with m = |μ|/100 (equation 6).

    Parameters
    ----------
    mu
        Kazanski-Monin stability; zero is neutral and negative is unstable.

    Returns
    -------
    P, held at its minimum beyond `TURNING_MU`. NaN for stable air, which the relation does not cover.
    """
    return like(equation_6(np.maximum(within(mu, high=0), -TURNING_MU)), mu)


def mu_from_p(p: float) -> float:
    """Find the μ at which equation 6 gives `p`, or NaN if it never does before its turn."""
    roots = 100 * np.asarray((_DENOMINATOR - NEUTRAL_P / p).roots(), dtype=complex)
    found = [root.real for root in roots if abs(root.imag) < 1e-9 and -1e-9 <= root.real <= TURNING_MU]
    return -abs(float(found[0])) if found else np.nan


def stability(
    wind_speed: ArrayLike,
    heat_flux: ArrayLike,
    roughness: ArrayLike = ROUGHNESS,
    latitude: ArrayLike = LATITUDE,
    height: ArrayLike = surface.WIND_HEIGHT,
) -> Stability:
    """Follow Smith's chain from wind and heat flux to P.

    Parameters
    ----------
    wind_speed
        At `height` [m/s].
    heat_flux
        Upward sensible heat flux [W/m²].
    roughness, latitude, height
        z₀ [m], degrees north (the south mirrors it), and the anemometer's height [m].

    Returns
    -------
    u* [m/s] by Dyer's profile, L [m], μ and P. P is NaN in a calm, for downward heat flux and near the equator.
    """
    flux = floats(heat_flux)
    velocity = surface.friction_velocity(floats(wind_speed), flux, floats(roughness), height, air_density=_DENSITY)
    length = surface.obukhov_length(velocity, flux, air_density=_DENSITY)
    mu = mu_from_fluxes(velocity, flux, floats(latitude))
    links = np.broadcast_arrays(velocity, length, mu, p_from_mu(mu))
    return Stability(*(like(link.copy(), wind_speed, heat_flux, roughness, latitude) for link in links))


def wind_at_mu(mu: ArrayLike, heat_flux: ArrayLike, roughness: float = ROUGHNESS, latitude: float = LATITUDE) -> Floats:
    """Invert the chain: the 10 m wind [m/s] at which an upward heat flux [W/m²] gives a negative `mu`."""
    flux = within(heat_flux, 0)
    velocity = np.sqrt(floats(mu_from_fluxes(1.0, flux, latitude)) / -positive(-floats(mu)))
    length = surface.obukhov_length(velocity, flux, air_density=_DENSITY)
    return np.where(velocity == 0, 0.0, surface.wind_profile(surface.WIND_HEIGHT, velocity, length, roughness))


def class_number(p: ArrayLike, *, split: bool = False) -> Values:
    """Turn P into a class, 1 (A) upward. With `split`, P near a limit gives a half, such as 1.5 for A–B."""
    value = floats(p)
    if split:
        found = (band_index(value - SPLIT_WIDTH, P_LIMITS) + band_index(value + SPLIT_WIDTH, P_LIMITS)) / 2
    else:
        found = band_index(value, P_LIMITS).astype(float)
    return like(np.where(np.isnan(value), np.nan, found + 1), p)


def p_1972(wind_speed: ArrayLike, heat_flux: ArrayLike, cloud: ArrayLike = np.nan) -> Values:
    """Compute P by continuous formulas for Smith's 1972 scheme (his Fig 3), as given in the NAME model.

    Upward heat flux [W/m²] uses the 10 m wind [m/s] and the flux. Otherwise the night formula uses wind and `cloud`.
    The two do not join at zero flux.
    """
    v, flux, oktas = np.minimum(within(wind_speed, 0), 8), floats(heat_flux), 8 * within(cloud, 0, 1)
    power = (0.1 * np.maximum(flux, 0) + 2 + 0.4 * v**1.5) ** (0.28 - 0.004 * (v - 2) ** 2)
    day = np.maximum(0, 7 - (2.26 + 0.019 * (v - 5.6) ** 2) * power)
    night = np.minimum(7, NEUTRAL_P + np.exp(-3 * v / 8) * (120 - 13.3 * oktas) / (27 - 2 * oktas))
    return like(np.where(flux <= 0, night, day), wind_speed, heat_flux, cloud)
