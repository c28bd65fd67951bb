"""Smith's (1978) relation between Pasquill stability P and the Kazanski-Monin stability μ, and his 1972 scheme."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import sky, surface
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, band_index, floats, positive, within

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
FALLBACKS = ("night", "equator")
"""Where `chain` can take P from the 1972 scheme, because equation 6 gives none."""

_DENOMINATOR = np.polynomial.Polynomial([1, 0.53, 4.9, -2])
TURNING_MU = 100 * float(_DENOMINATOR.deriv().roots().max())
POLE_MU = 100 * float(_DENOMINATOR.roots().real.max())

AIR_DENSITY = (
    surface.GRAVITY * surface.KARMAN**2 / (COEFFICIENT * CORIOLIS * surface.HEAT_CAPACITY * surface.TEMPERATURE)
)
"""The density [kg/m³] that makes μ = k u*/(f L) agree with Smith's rounded coefficient."""


class Stability(NamedTuple):
    """Each link of the chain from wind and heat flux to P."""

    friction_velocity: Values
    obukhov_length: Values
    mu: Values
    p: Values


@labelled
def heat_flux_from_insolation(insolation: ArrayLike) -> Values:
    """Estimate the upward heat flux over countryside, H = 0.4 (Rn − 100) [W/m²] (equation 7).

    Parameters
    ----------
    insolation
        Incoming solar radiation Rn [W/m²]. Below 100 W/m² the flux is downward.

    References
    ----------
    Smith (1978), equation 7.
    """
    return 0.4 * (floats(insolation) - 100.0)


@labelled
def insolation_from_heat_flux(heat_flux: ArrayLike) -> Values:
    """Give the sunshine [W/m²] that goes with an upward heat flux [W/m²]: equation 7 of Smith (1978), inverted."""
    return floats(heat_flux) / 0.4 + 100.0


@labelled
def mu_from_fluxes(friction_velocity: ArrayLike, heat_flux: ArrayLike, latitude: ArrayLike = LATITUDE) -> Values:
    """Compute the Kazanski-Monin stability, μ = k u*/(f L).

    Parameters
    ----------
    friction_velocity, heat_flux
        u* [m/s], above zero, and the upward sensible heat flux [W/m²].
    latitude
        Degrees north; the south mirrors it.

    Returns
    -------
    Negative when unstable. NaN without a friction velocity, and within 5° of the equator.

    References
    ----------
    Smith (1978), equation 4, whose 0.038 holds at 51° N.
    """
    away = within(np.abs(floats(latitude)), EQUATORIAL_BELT, 90)
    coefficient = COEFFICIENT * (np.sin(np.radians(LATITUDE)) / np.sin(np.radians(away)))
    mu = 0.0 - coefficient * floats(heat_flux) / positive(friction_velocity) ** 2
    return mu


@labelled
def mu_prime(friction_velocity: ArrayLike, heat_flux: ArrayLike) -> Values:
    """Compute μ′ = (7/3) H / (1000 u*²): |μ| at 51° N, scaled so that the classes' limits are powers of 7/3.

    Parameters
    ----------
    friction_velocity, heat_flux
        u* [m/s], above zero, and the upward sensible heat flux [W/m²].

    Returns
    -------
    Class D lies below 1, C from there to 7/3, B from there to 49/9, and A above. NaN without a friction velocity,
    and for downward heat flux, which the relation does not cover.

    References
    ----------
    Smith (1978), Table 2.

    Examples
    --------
    >>> print(round(mu_prime(0.402, 200), 2))
    2.89
    """
    return (7 / 3) * within(heat_flux, 0) / (1000 * positive(friction_velocity) ** 2)


@labelled
def equation_6(mu: ArrayLike) -> Values:
    """Evaluate equation 6 exactly as printed, turning point, pole and all. To classify, use `p_from_mu`."""
    return NEUTRAL_P / _DENOMINATOR(np.abs(floats(mu)) / 100)


@labelled
def p_from_mu(mu: ArrayLike) -> Values:
    """Compute P = 3.6 / (1 + 0.53 m + 4.9 m² − 2 m³), with m = |μ|/100 (equation 6).

    Parameters
    ----------
    mu
        Kazanski-Monin stability; zero is neutral and negative is unstable.

    Returns
    -------
    P, held at its minimum beyond `TURNING_MU`. NaN for stable air, which the relation does not cover.

    References
    ----------
    Smith (1978), equation 6, fitted at z₀ = 0.1 m and 51° N.
    """
    return equation_6(np.maximum(within(mu, high=0), -TURNING_MU))


@labelled
def mu_from_p(p: ArrayLike) -> Values:
    """Invert equation 6: the μ, zero or below, for a P from 0.577 to 3.6. Any other P gives NaN."""
    return np.vectorize(_root, otypes=[float])(within(p, 0.5, NEUTRAL_P))


def _root(p: float) -> float:
    if np.isnan(p):
        return np.nan
    roots = 100 * np.asarray((_DENOMINATOR - NEUTRAL_P / p).roots(), dtype=complex)
    found = [root.real for root in roots if abs(root.imag) < 1e-9 and -1e-9 <= root.real <= TURNING_MU]
    return -abs(float(found[0])) if found else np.nan


@labelled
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

    References
    ----------
    Smith (1978), equations 4 and 6.
    """
    flux = floats(heat_flux)
    velocity = surface.friction_velocity(floats(wind_speed), flux, floats(roughness), height, air_density=AIR_DENSITY)
    return _from_fluxes(velocity, flux, latitude)


@labelled
def chain(
    wind_speed: ArrayLike,
    heat_flux: ArrayLike,
    cloud: ArrayLike = np.nan,
    roughness: ArrayLike = ROUGHNESS,
    latitude: ArrayLike = LATITUDE,
    height: ArrayLike = surface.WIND_HEIGHT,
    *,
    friction_velocity: ArrayLike | None = None,
    fallbacks: Collection[str] = ("night",),
) -> Stability:
    """Give P for any hour: as `stability` does, with his 1972 scheme standing in where equation 6 has no answer.

    Parameters
    ----------
    wind_speed, heat_flux, roughness, latitude, height
        As for `stability`.
    cloud
        Fraction of the sky covered, which only the night formula reads.
    friction_velocity
        A measured u* [m/s], in place of the one from the wind.
    fallbacks
        Any of "night" (a downward heat flux) and "equator" (within 5° of it). Without them, P is NaN there.
    """
    if unknown := set(fallbacks) - set(FALLBACKS):
        raise ValueError(f"The fallbacks are {' and '.join(map(repr, FALLBACKS))}, not {min(unknown)!r}.")
    flux = floats(heat_flux)
    if friction_velocity is None:
        found = stability(wind_speed, flux, roughness, latitude, height)
    else:
        found = _from_fluxes(floats(friction_velocity), flux, latitude)
    p = found.p
    if "night" in fallbacks:
        p = np.where(flux < 0, p_1972(wind_speed, flux, cloud), p)
    if "equator" in fallbacks:
        by_day = np.where(flux == 0, NEUTRAL_P, p_1972(wind_speed, flux))
        has_no_mu = (np.abs(floats(latitude)) < EQUATORIAL_BELT) & (flux >= 0) & (found.friction_velocity > 0)
        p = np.where(has_no_mu, by_day, p)
    return found._replace(p=p)


def _from_fluxes(velocity: Floats, flux: Floats, latitude: ArrayLike) -> Stability:
    length = surface.obukhov_length(velocity, flux, air_density=AIR_DENSITY)
    mu = mu_from_fluxes(velocity, flux, latitude)
    return Stability(*(link.copy() for link in np.broadcast_arrays(velocity, length, mu, p_from_mu(mu))))


@labelled
def wind_at_mu(
    mu: ArrayLike, heat_flux: ArrayLike, roughness: ArrayLike = ROUGHNESS, latitude: ArrayLike = LATITUDE
) -> Values:
    """Invert the chain: the 10 m wind [m/s] at which an upward heat flux [W/m²] gives a negative `mu`.

    Parameters
    ----------
    mu
        Below zero.
    heat_flux, roughness, latitude
        As for `stability`.

    References
    ----------
    Smith (1978), whose Fig 4 is drawn from such lines.
    """
    flux = within(heat_flux, 0)
    velocity = np.sqrt(floats(mu_from_fluxes(1.0, flux, latitude)) / -positive(-floats(mu)))
    length = surface.obukhov_length(velocity, flux, air_density=AIR_DENSITY)
    return np.where(velocity == 0, 0.0, surface.wind_profile(surface.WIND_HEIGHT, velocity, length, roughness))


@labelled
def class_number(p: ArrayLike, *, split: bool = False) -> Values:
    """Turn P into a class, 1 (A) upward. With `split`, P near a limit gives a half, such as 1.5 for A–B.

    References
    ----------
    Smith (1978), for the limits up to P = 3.
    """
    value = floats(p)
    if split:
        found = (band_index(value - SPLIT_WIDTH, P_LIMITS) + band_index(value + SPLIT_WIDTH, P_LIMITS)) / 2
    else:
        found = band_index(value, P_LIMITS).astype(float)
    return np.where(np.isnan(value), np.nan, found + 1)


@labelled
def p_1972(wind_speed: ArrayLike, heat_flux: ArrayLike, cloud: ArrayLike = np.nan) -> Values:
    """Compute P by continuous formulas for Smith's 1972 scheme (his Fig 3), as given in the NAME model.

    Upward heat flux [W/m²] uses the 10 m wind [m/s] and the flux. Otherwise the night formula uses wind and `cloud`.
    The two do not join at zero flux.

    References
    ----------
    Smith (1972), as given in the NAME model. The wind is held at 8 m/s above that.
    """
    v, flux, oktas = np.minimum(within(wind_speed, 0), 8), floats(heat_flux), 8 * sky.fraction(cloud)
    power = (0.1 * np.maximum(flux, 0) + 2 + 0.4 * v**1.5) ** (0.28 - 0.004 * (v - 2) ** 2)
    day = np.maximum(0, 7 - (2.26 + 0.019 * (v - 5.6) ** 2) * power)
    night = np.minimum(7, NEUTRAL_P + np.exp(-3 * v / 8) * (120 - 13.3 * oktas) / (27 - 2 * oktas))
    return np.where(flux <= 0, night, day)
