"""Schemes that cut one measured quantity into bands: σθ, Richardson number, lapse rate and Obukhov length."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes, onsite
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats, positive, within


@dataclass(frozen=True)
class Bands:
    """Limits on one quantity, from A/B onward."""

    limits: tuple[float, ...]
    rising: bool = True
    """Whether the quantity grows with stability."""
    tie_is_stable: bool = True
    """Whether a value on a limit takes the more stable class."""

    @labelled
    def class_number(self, values: ArrayLike) -> Values:
        """Classify, 1 (A) upward."""
        # Rounding keeps a difference of logged values, such as 13.1 − 15.0, on the limit that it was meant to be on.
        sign = 1 if self.rising else -1
        value = sign * np.round(np.clip(floats(values), -1e12, 1e12), 10)
        limits = [sign * np.round(limit, 10) for limit in self.limits]
        passed = sum(value >= limit if self.tie_is_stable else value > limit for limit in limits)
        return np.where(np.isnan(value + sum(limits)), np.nan, passed + 1)


RICHARDSON = Bands((-0.86, -0.37, -0.10, 0.053, 0.134))
"""Gradient Richardson number: Sedefian and Bennett (1980), as given in Appendix A."""
LAPSE_RATE = Bands((-1.9, -1.7, -1.5, -0.5, 1.5, 4.0))
"""Actual temperature gradient [K per 100 m], as given in Appendix A."""
SIGMA_THETA = Bands((22.5, 17.5, 12.5, 7.5, 3.75, 2.0), rising=False)
"""Standard deviation of wind direction at 10 m [°], as given in Appendix A."""
GOLDER_ROUGHNESS = (0.01, 0.5)
"""The range to which z₀ [m] is clamped in Golder's limits."""

QUANTITIES = ("richardson", "sigma_theta", "lapse_rate", "obukhov_length")
"""What has bands. Each name is also an alias of the scheme that reads it, in `stabviz.schemes`."""
SCHEMES = QUANTITIES


def sigma_theta_bands(roughness: ArrayLike = onsite.ROUGHNESS, height: ArrayLike = onsite.HEIGHT) -> Bands:
    """Scale the σθ bands to a site by EPA's factors. EPA has no F/G limit, which here scales like E/F."""
    exponents = (*onsite.SIGMA_A.exponents, onsite.SIGMA_A.exponents[-1])
    return replace(SIGMA_THETA, limits=onsite.scale_limits(SIGMA_THETA.limits, exponents, roughness, height))


def golder_limits(roughness: ArrayLike) -> Floats:
    """Give L [m] at the limits from A/B to E/F, along a new last axis.

    Parameters
    ----------
    roughness
        z₀ [m], held between 0.01 m and 0.5 m.

    References
    ----------
    Golder (1972), as given in AERMOD.
    """
    s = np.log(np.clip(positive(roughness), *GOLDER_ROUGHNESS))[..., np.newaxis]
    return np.array([70, 85.2, 245, -327, -70]) / (s - np.array([4.35, 0.502, 0.050, 0.627, 0.295]))


def quantity(scheme: str) -> str:
    """Name the one of `QUANTITIES` that a scheme's key or alias stands for."""
    name = "obukhov_length" if scheme == "golder" else scheme.replace("-", "_")
    if name not in QUANTITIES:
        raise ValueError(f"There is no band scheme {scheme!r}; choose from {', '.join(QUANTITIES)}.")
    return name


def limits(scheme: str, roughness: float = onsite.ROUGHNESS, height: float = onsite.HEIGHT) -> tuple[float, ...]:
    """Give a quantity's limits from A/B on, at a site. The arguments are those of `classify`."""
    name = quantity(scheme)
    if name == "obukhov_length":
        return tuple(golder_limits(roughness))
    return {"richardson": RICHARDSON, "lapse_rate": LAPSE_RATE}.get(name, sigma_theta_bands(roughness, height)).limits


@labelled
def class_number(
    scheme: str, values: ArrayLike, *, roughness: ArrayLike | None = None, height: ArrayLike | None = None
) -> Values:
    """Classify as `classify` does, giving numbers from 1 (A) to 7 (G)."""
    scheme = quantity(scheme)
    if scheme == "richardson":
        return RICHARDSON.class_number(values)
    if scheme == "lapse_rate":
        return LAPSE_RATE.class_number(values)
    if scheme == "sigma_theta":
        z0 = onsite.ROUGHNESS if roughness is None else roughness
        site = sigma_theta_bands(z0, onsite.HEIGHT if height is None else height)
        return site.class_number(within(values, 0))
    if roughness is None:
        raise ValueError("Golder's limits on the Obukhov length need the roughness length.")
    length, golder = floats(values), golder_limits(roughness)
    inverse = 1 / np.where(length == 0, np.nan, length)
    passed = (inverse[..., np.newaxis] > 1 / golder).sum(axis=-1)
    return np.where(np.isnan(inverse + golder[..., 0]), np.nan, passed + 1)


@labelled
def classify(
    scheme: str, values: ArrayLike, *, roughness: ArrayLike | None = None, height: ArrayLike | None = None
) -> Values:
    """Classify one quantity by its bands.

    Parameters
    ----------
    scheme
        "richardson" (gradient), "sigma_theta" [°], "lapse_rate" [K per 100 m] or "obukhov_length" [m].
    values
        The quantity.
    roughness, height
        z₀ and the measuring height [m]. They scale the σθ bands; the Obukhov length needs `roughness`.

    Returns
    -------
    Letters, with None where a value is missing.

    References
    ----------
    Sedefian and Bennett (1980) for Ri, and the US NRC for σθ and the lapse rate, as given in Appendix A; Golder (1972)
    for L, as given in AERMOD.
    """
    return classes.letter(class_number(scheme, values, roughness=roughness, height=height))
