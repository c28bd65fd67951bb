"""EPA's on-site methods, as in its program MPRM: sigma-A, sigma-E and solar radiation with ΔT (SRDT)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes
from stabviz.core._labels import labelled
from stabviz.core.arrays import Values, band_index, floats, within

ROUGHNESS, HEIGHT = 0.15, 10.0
"""The site for which the limits are printed [m]."""

WindRule = tuple[tuple[float, ...], str]
"""Wind limits [m/s], and the class below each and then above the last."""


class Method(NamedTuple):
    """A turbulence method: lower limits [°] of A to E, their height exponents, and the night's wind rules."""

    limits: tuple[float, ...]
    exponents: tuple[float, ...]
    night: dict[str, WindRule]


_DAY: dict[str, WindRule] = {"A": ((3, 4, 6), "ABCD"), "B": ((4, 6), "BCD"), "C": ((6,), "CD")}
_STABLE_NIGHT: dict[str, WindRule] = {"E": ((5,), "ED"), "F": ((3, 5), "FED")}
SIGMA_A = Method(
    (22.5, 17.5, 12.5, 7.5, 3.8),
    (-0.06, -0.15, -0.17, -0.23, -0.38),
    {"A": ((2.9, 3.6), "FED"), "B": ((2.4, 3.0), "FED"), "C": ((2.4,), "ED"), **_STABLE_NIGHT},
)
SIGMA_E = Method((11.5, 10.0, 7.8, 5.0, 2.4), (0.02, 0.04, 0.01, -0.14, -0.31), _STABLE_NIGHT)

SRDT_IRRADIANCE = (175, 675, 925)
SRDT_DAY = ((2, 3, 5, 6), ("DBAA", "DCBA", "DCBB", "DDCC", "DDDC"))
"""Wind limits, and a row for each wind band from the weakest sunshine to the strongest."""
SRDT_NIGHT = ((2, 2.5), ("EF", "DE", "DD"))
"""Wind limits, and a row for each wind band: ΔT below zero, then zero or above."""


def scale_limits(
    limits: tuple[float, ...], exponents: tuple[float, ...], roughness: ArrayLike, height: ArrayLike
) -> tuple[Values, ...]:
    """Scale limits [°] to a site's z₀ and measuring height z [m]: limit × (z₀/0.15 m)^0.2 × (z/10 m)^p."""
    z0, z = floats(roughness), floats(height)
    if (z0 <= 0).any() or (z <= 0).any():
        raise ValueError(f"Roughness and height must be above zero, not {np.nanmin(z0):g} m and {np.nanmin(z):g} m.")
    factor = (z0 / ROUGHNESS) ** 0.2
    return tuple(limit * factor * (z / HEIGHT) ** p for limit, p in zip(limits, exponents, strict=True))


def acceptable_heights(roughness: float) -> tuple[float, float]:
    """Give the range of measuring heights [m] that EPA accepts over a roughness length [m]."""
    return max(20 * roughness, 1.0), max(100 * roughness, 10.0)


@labelled
def sigma_class(
    method: Method,
    sigma: ArrayLike,
    wind_speed: ArrayLike,
    night: ArrayLike,
    roughness: ArrayLike = ROUGHNESS,
    height: ArrayLike = HEIGHT,
) -> Values:
    """Classify by `SIGMA_A` or `SIGMA_E`.

    Parameters
    ----------
    sigma
        Standard deviation of the wind's azimuth or elevation [°]. On a limit it takes the more unstable class.
    wind_speed, night
        m/s, and true at night.
    roughness, height
        Of the site [m]. As in MPRM, ground smoother than 0.15 m leaves the limits alone.

    Returns
    -------
    1 (A) to 6 (F), or NaN.

    References
    ----------
    EPA's program MPRM.
    """
    spread, wind, dark = np.broadcast_arrays(within(sigma, 0), within(wind_speed, 0), floats(night))
    limits = scale_limits(method.limits, method.exponents, np.maximum(floats(roughness), ROUGHNESS), height)
    initial = np.select([spread >= limit for limit in limits], range(5), 5)
    found = np.full(initial.shape, classes.number("D"))
    for rules, applies in ((_DAY, dark == 0), (method.night, dark == 1)):
        for start, (winds, letters) in rules.items():
            adjusted = classes.number(list(letters))[band_index(wind, winds)]
            found = np.where(applies & (initial == classes.LETTERS.index(start)), adjusted, found)
    return np.where(np.isnan(spread + wind + dark + limits[0]), np.nan, found)


@labelled
def sigma_phi(sigma_w: ArrayLike, wind_speed: ArrayLike) -> Values:
    """Estimate the standard deviation of the wind's elevation [°] as σw/U. NaN in a calm.

    Parameters
    ----------
    sigma_w, wind_speed
        Standard deviation of the vertical wind, and the mean wind [m/s].

    References
    ----------
    EPA-454/R-99-005, chapter 6.
    """
    return np.degrees(floats(sigma_w) / within(wind_speed, 1e-9))


@labelled
def srdt_class(wind_speed: ArrayLike, irradiance: ArrayLike, delta_t: ArrayLike, night: ArrayLike) -> Values:
    """Classify from the 10 m wind [m/s] and, by day, irradiance [W/m²] or, by night, upper less lower ΔT [K].

    Returns
    -------
    1 (A) to 6 (F), or NaN.

    References
    ----------
    EPA-454/R-99-005, chapter 6, and EPA's program MPRM.
    """
    wind, sun, gradient, dark = within(wind_speed, 0), floats(irradiance), floats(delta_t), floats(night)
    by_day = _numbers(SRDT_DAY[1])[band_index(wind, SRDT_DAY[0]), band_index(sun, SRDT_IRRADIANCE)]
    by_night = _numbers(SRDT_NIGHT[1])[band_index(wind, SRDT_NIGHT[0]), (gradient >= 0).astype(np.intp)]
    unknown = np.isnan(wind + dark + np.where(dark == 1, gradient, sun))
    return np.where(unknown, np.nan, np.where(dark == 1, by_night, by_day))


def _numbers(rows: tuple[str, ...]) -> np.ndarray:
    return classes.number([list(row) for row in rows])
