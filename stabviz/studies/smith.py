"""Smith's (1978) three tables, printed beside recomputed for any roughness and latitude."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from stabviz.core import classes, pasquill, smith
from stabviz.core.arrays import Floats
from stabviz.published import smith_1978 as printed

if TYPE_CHECKING:
    import pandas as pd

LARGE_DIFFERENCE = 0.1
"""A row of Table 1 is marked when P differs from the printed one by more than this."""
TABLE_2_FLUX = 150.0
_WIND_ENDS = np.array([1e-3, *pasquill.WIND_LIMITS["pasquill"], 8])
"""Table 3's rows run from just above calm to the last wind of Table 1 [m/s]."""


def smith_table(number: int, roughness: float = smith.ROUGHNESS, latitude: float = smith.LATITUDE) -> pd.DataFrame:
    """Recompute one of Smith's tables, beside what he printed for z₀ = 0.1 m and 51° N.

    Parameters
    ----------
    number
        1: u*, |μ| and P at 30 pairs of heat flux and wind. 2: |μ| and μ′ at the class limits. 3: the class in 30
        cells.
    roughness, latitude
        z₀ [m] and degrees north.

    Returns
    -------
    A column that ends in `_printed` is his. Table 3 has a row for each cell: `pasquill` and `printed` are his old and
    new classes; `one_wind` is computed at `wind_taken`, and `equal` where it matches; `span` is every class from
    `wind_low` to `wind_high`, and `in_span` where that holds his letters, which is a weaker test than `equal`.
    He gives two new classes for each wind and grade of `sun`. `between` is true where Pasquill's lies between the two
    of `one_wind`, ends included, and `between_printed` where it lies between his own.

    Examples
    --------
    >>> import stabviz as sv
    >>> sv.studies.smith_table(2)["limit"].tolist()
    ['C/D', 'B/C', 'A/B']
    """
    import pandas as pd

    if number not in (1, 2, 3):
        raise ValueError(f"Smith has Tables 1, 2 and 3, not {number!r}.")
    check_site(roughness, latitude)
    return pd.DataFrame({1: _table_1, 2: _table_2, 3: _table_3}[number](roughness, latitude))


def check_site(roughness: float, latitude: float) -> None:
    """Refuse a z₀ [m] or a latitude for which Smith's chain has no meaning."""
    if not 0 < roughness < 10 or not abs(latitude) <= 90:
        raise ValueError(f"z₀ is between 0 and 10 m and the latitude within ±90°, not {roughness:g} and {latitude:g}.")


def rms_against_curves(p: Floats | None = None) -> float:
    """Give the rms of P in Table 1's rows against his 1972 curves; by default the P from his printed H and u*."""
    flux, _, velocity, _, _, curves = np.array(printed.TABLE_1).T
    p = smith.p_from_mu(smith.mu_from_fluxes(velocity, flux)) if p is None else p
    return float(np.sqrt(np.mean((np.asarray(p) - curves) ** 2)))


def _letters(p: Floats) -> np.ndarray:
    return classes.letter(smith.class_number(p))


def _table_1(roughness: float, latitude: float) -> dict[str, np.ndarray]:
    flux, wind, velocity, mu, p, curves = np.array(printed.TABLE_1).T
    found = smith.stability(wind, flux, roughness, latitude)
    return {
        "heat_flux": flux,
        "wind_speed": wind,
        "friction_velocity_printed": velocity,
        "friction_velocity": found.friction_velocity,
        "mu_printed": mu,
        "mu": -found.mu,
        "p_printed": p,
        "p": found.p,
        "p_1972_curves": curves,
        "class_printed": _letters(p),
        "class": _letters(found.p),
        "differs": (np.abs(found.p - p) > LARGE_DIFFERENCE) | (_letters(p) != _letters(found.p)),
    }


def _table_2(roughness: float, latitude: float) -> dict[str, np.ndarray]:
    p, mu = np.array(list(printed.TABLE_2.items())).T
    # μ and μ′ both depend on H/u*² alone, so one is a fixed multiple of the other.
    mu_prime_per_mu = smith.mu_prime(1.0, 1.0) / smith.mu_from_fluxes(1.0, 1.0)
    return {
        "limit": _with_slashes(p + 0.5),
        "p": p,
        "mu_printed": mu,
        "mu": -smith.mu_from_p(p),
        "p_at_printed_mu": smith.p_from_mu(-mu),
        "wind_speed_at_150": smith.wind_at_mu(smith.mu_from_p(p), TABLE_2_FLUX, roughness, latitude),
        "mu_prime_printed": np.array(list(printed.TABLE_2_MU_PRIME.values())),
        "mu_prime": mu_prime_per_mu * smith.mu_from_p(p),
    }


def _table_3(roughness: float, latitude: float) -> dict[str, np.ndarray]:
    row, column = np.indices(np.shape(printed.TABLE_3_NEW)).reshape(2, -1)
    flux, his = np.array(printed.TABLE_3_HEAT_FLUXES, float)[column], classes.number(printed.TABLE_3_NEW).ravel()
    winds = np.array([_WIND_ENDS[row], _WIND_ENDS[row + 1], np.array(printed.TABLE_3_WINDS)[row]])
    p_low, p_high, p = smith.stability(winds, flux, roughness, latitude).p
    one_wind, first, last = smith.class_number(p, split=True), smith.class_number(p_low), smith.class_number(p_high)
    old = classes.number(pasquill.CELLS)[row, column // 2]
    return {
        "wind": np.array(pasquill.wind_labels())[row],
        "heat_flux": flux,
        "pasquill": _with_slashes(old),
        "printed": _with_slashes(his),
        "wind_taken": winds[2],
        "p": p,
        "one_wind": _with_slashes(one_wind),
        "equal": one_wind == his,
        "wind_low": winds[0].round(),
        "wind_high": winds[1],
        "p_low": p_low,
        "p_high": p_high,
        "span": np.array(list(map(_span, first, last)), object),
        "in_span": (first <= np.floor(his)) & (np.ceil(his) <= last),
        "sun": np.array(pasquill.COLUMNS)[column // 2],
        "between_printed": _lies_between(old, his),
        "between": _lies_between(old, one_wind),
    }


def _lies_between(old: Floats, new: Floats) -> np.ndarray:
    """Tell for each cell of Table 3 whether the old class lies between the new ones of its pair of cells."""
    pairs = new.reshape(-1, 2)
    lowest = np.repeat(pairs.min(axis=1), 2)
    highest = np.repeat(pairs.max(axis=1), 2)
    return (lowest <= old) & (old <= highest)


def _span(first: float, last: float) -> str | None:
    """Write the classes from one to another: "B", "B/C" or "A–C"."""
    if np.isnan(first + last) or first == last:
        return classes.letter((first + last) / 2)
    return ("/" if last == first + 1 else "–").join(classes.letter([first, last]))


def _with_slashes(numbers: Floats) -> np.ndarray:
    """Write split classes as Smith does: A/B."""
    return np.array([label and label.replace("–", "/") for label in classes.letter(numbers)], object)
