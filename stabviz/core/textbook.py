"""The Gaussian plume as a textbook sets it: one wind, an effective height, and a class or the two spreads."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core import classes, gaussian, sigmas
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats

MICROGRAMS_PER_GRAM = 1e6
DEFAULT_CURVES = "pasquill_gifford"


@labelled
def gaussian_plume(
    emission: ArrayLike,
    wind_speed: ArrayLike,
    height: ArrayLike,
    stability: ArrayLike | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike = 0.0,
    z: ArrayLike = 0.0,
    *,
    curves: str | None = None,
    sigma_y: ArrayLike | None = None,
    sigma_z: ArrayLike | None = None,
    lid: ArrayLike | None = None,
) -> Values:
    """Compute the concentration [µg/m³] downwind of a steady point source, over ground that reflects the plume.

    C = Q / (2π u σy σz) · exp(−y²/2σy²) · [exp(−(z − H)²/2σz²) + exp(−(z + H)²/2σz²)]

    Nothing is added to this: no wind profile, no plume rise, and no lid unless one is given.

    Parameters
    ----------
    emission
        Q [g/s].
    wind_speed
        u [m/s], above zero, at the plume's height. `stabviz.core.surface.power_law_wind` gives it from that at 10 m.
    height
        H [m], the effective height: the stack's own and the plume's rise.
    stability
        A letter or letters. G takes F's curves, and a split class such as "A–B" the geometric mean of its two.
    x, y, z
        The receptor [m]: downwind, across the wind, and above the ground. Upwind of the source there is nothing.
    curves
        How σy and σz follow from the class and x: "pasquill_gifford" (the default, by ISC3's fit), "briggs_rural",
        "briggs_urban" or "smith". They were drawn for about 100 m to 10 km.
    sigma_y, sigma_z
        The spreads at the receptor [m], in place of the curves. With both, no class is given and no x is needed.
    lid
        The mixing height [m]. It reflects the plume, so nothing passes through it from either side.

    Returns
    -------
    A mean over the time that the spreads stand for: about ten minutes for Pasquill and Gifford's. NaN where an input
    is missing.

    Raises
    ------
    ValueError
        For a calm, an impossible value, a class that is no letter, and an input that is lacking or would go unused.

    References
    ----------
    Turner's Workbook, and EPA's ISC3.

    Examples
    --------
    >>> import stabviz as sv
    >>> sv.gaussian_plume(100, 7, 90, "D", x=1500, y=[0, 100], curves="briggs_rural").round(1)
    array([160.3, 107.5])
    >>> print(sv.gaussian_plume(emission=5, wind_speed=2, height=30, sigma_y=50, sigma_z=30).round(1))
    321.8
    """
    rate = _amount("emission", emission, "g/s")
    wind = _amount("wind_speed", wind_speed, "m/s")
    if (wind == 0).any():
        raise ValueError(
            "The Gaussian plume has no answer in a calm, since it divides by the wind_speed. "
            "Give a wind above zero, or NaN for the calm hours of a record."
        )
    source = _amount("height", height, "m")
    receptor = _amount("z", z, "m")
    top = _lid(lid)
    across, vertical = _spreads(stability, x, curves, sigma_y, sigma_z)

    summed_across = gaussian.crosswind_integrated(vertical, wind, source, receptor, top)
    if (source > top).any():
        # For a plume above it, the lid is the floor.
        floor = np.minimum(top, source)
        aloft = gaussian.crosswind_integrated(vertical, wind, source - floor, receptor - floor)
        summed_across = np.where(source > top, aloft * (receptor > top), summed_across)
    found = MICROGRAMS_PER_GRAM * rate * gaussian.concentration(summed_across, across, _numbers("y", y))

    downwind = 1.0 if x is None else np.heaviside(floats(x), 0)
    missing = np.isnan(wind + source + receptor + top + vertical)
    return np.where(missing, np.nan, found * downwind)


def _spreads(
    stability: ArrayLike | None,
    x: ArrayLike | None,
    curves: str | None,
    sigma_y: ArrayLike | None,
    sigma_z: ArrayLike | None,
) -> tuple[Floats, Floats]:
    """Give σy and σz [m]: those that were given, and the class's for the rest."""
    distance = None if x is None else _numbers("x", x)
    if sigma_y is not None and sigma_z is not None:
        if stability is not None or curves is not None:
            unused = "curves" if stability is None else "stability"
            raise ValueError(f"With both sigma_y and sigma_z, the {unused} would go unused. Give one or the other.")
        return _spread("sigma_y", sigma_y), _spread("sigma_z", sigma_z)
    if stability is None:
        raise ValueError("The plume needs a class, such as stability='D', or both sigma_y and sigma_z in metres.")
    if distance is None:
        raise ValueError("A class gives the spreads at a distance. Give x, the metres downwind.")

    letters = classes.letter(classes.from_letters(stability))
    chosen = DEFAULT_CURVES if curves is None else curves
    distance = np.where(distance <= 0, 1.0, distance)  # the curves start at the source; upwind is set to zero later
    across = sigmas.sigma_y(chosen, letters, distance) if sigma_y is None else _spread("sigma_y", sigma_y)
    vertical = sigmas.sigma_z(chosen, letters, distance) if sigma_z is None else _spread("sigma_z", sigma_z)
    return across, vertical


def _lid(lid: ArrayLike | None) -> Floats:
    top = _numbers("lid", np.inf if lid is None else lid)
    if (top <= 0).any():
        raise ValueError("The lid must be above the ground. For no lid, leave it out.")
    return top


def _spread(name: str, value: ArrayLike) -> Floats:
    numbers = _amount(name, value, "m")
    if (numbers == 0).any():
        raise ValueError(f"The {name} must be above zero.")
    return numbers


def _amount(name: str, value: ArrayLike, unit: str) -> Floats:
    numbers = _numbers(name, value)
    wrong = (numbers < 0) | np.isinf(numbers)
    if wrong.any():
        raise ValueError(f"The {name} must be finite and not negative, and is {numbers[wrong][0]:g} {unit}.")
    return numbers


def _numbers(name: str, value: ArrayLike) -> Floats:
    try:
        return floats(value)
    except (TypeError, ValueError):
        raise ValueError(f"The {name} must be a number, not {value!r}.") from None
