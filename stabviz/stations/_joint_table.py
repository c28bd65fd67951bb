"""The joint frequency of class, wind direction and wind speed."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from itertools import pairwise
from numbers import Integral
from typing import NamedTuple

import numpy as np
import pandas as pd

from stabviz.core import classes, sky
from stabviz.core.arrays import Floats, band_index, floats
from stabviz.stations._coded_hours import CodedHours, Hourly, coded
from stabviz.stations.model import StationError

SECTORS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
SPEED_KNOTS = (1, 4, 7, 11, 17, 22)
"""The lowest whole knot of each standard speed band. A wind that rounds to no knots is calm."""
STANDARD_LIMITS = (np.array(SPEED_KNOTS) - 0.5) * sky.KNOT
MOST_SECTORS, MOST_SPEEDS = 360, 100
_NUDGE = 1e-9  # keeps a value on a limit from falling below it in a unit conversion


def _band_names(limits: Sequence[str]) -> tuple[str, ...]:
    return (*(f"{low}–{high} m/s" for low, high in pairwise(limits)), f"≥ {limits[-1]} m/s")


SPEED_LABELS = _band_names([f"{limit:.1f}" for limit in STANDARD_LIMITS])


class Rose(NamedTuple):
    """Percentages of the classified hours that have a wind. The three arrays together sum to 100."""

    shares: np.ndarray
    """By sector, speed band and class."""
    calm: np.ndarray
    variable: np.ndarray
    """By class: hours with a speed but no direction."""
    hours: int


def wind_rose(hours: Hourly, speeds: Sequence[float] | None = None, sectors: int = 16) -> Rose:
    """Give the numbers of `joint_table` as arrays of percentages.

    Parameters
    ----------
    hours, speeds, sectors
        As for `joint_table`.
    """
    return as_rose(lay_out(coded(hours), speeds, sectors, counts=True))


def as_rose(table: pd.DataFrame) -> Rose:
    """Turn what `lay_out` gives into a `Rose`."""
    cells = table.to_numpy().reshape(len(classes.LETTERS), -1, table.shape[1])
    shares = 100 * cells / (cells.sum() or 1)
    return Rose(shares[:, :-1, :-2].transpose(1, 2, 0), shares[:, -1, -2], shares[:, -1, -1], table.attrs["hours"])


def joint_table(
    hours: Hourly, speeds: Sequence[float] | None = None, sectors: int = 16, counts: bool = False
) -> pd.DataFrame:
    """Tabulate the joint frequency of class, wind direction and wind speed.

    It warns if the directions were reported in steps of 10° that do not share out evenly among the sectors.

    Parameters
    ----------
    hours
        A result, or its `hourly()` table. Hours that lack a class or a wind speed are left out.
    speeds
        The rising lower limits of the speed bands [m/s]. Below the first is calm, and a speed on a limit goes to the
        band above. The default bands begin at 1, 4, 7, 11, 17 and 22 whole knots.
    sectors
        How many equal sectors, of which the first is centred on north. A direction on an edge goes clockwise.
    counts
        Give hours instead of percentages.

    Returns
    -------
    A row for each class and direction, and a column for each speed band. Each class also has the direction "none",
    with its `calm` hours and its `variable` ones, which have a speed but no direction. The whole sums to 100%.

    Examples
    --------
    >>> import stabviz as sv
    >>> hours = sv.classify(sv.sample("greensboro")).hourly()
    >>> table = sv.stations.frequencies.joint_table(hours, speeds=[0.5, 2, 5], sectors=12, counts=True)
    >>> list(table.columns)
    ['0.5–2 m/s', '2–5 m/s', '≥ 5 m/s', 'calm', 'variable']
    """
    return with_warnings(lay_out(coded(hours), speeds, sectors, counts))


def with_warnings(table: pd.DataFrame) -> pd.DataFrame:
    """Warn of a joint table's notes, at the line of the user's code that asked for it."""
    for note in table.attrs["notes"]:
        warnings.warn(note, stacklevel=3)
    return table


def lay_out(hours: CodedHours, speeds: Sequence[float] | None, sectors: int, counts: bool) -> pd.DataFrame:
    """Make `joint_table`, with the number of `hours` and any `notes` in its ``attrs`` and no warning."""
    by_class = _tally(hours, speeds, sectors).transpose(2, 0, 1)
    bands = SPEED_LABELS if speeds is None else _band_names([f"{limit:g}" for limit in _limits(speeds)])
    cells = np.zeros((len(classes.LETTERS), sectors + 1, len(bands) + 2), dtype=np.int64)
    cells[:, :-1, :-2] = by_class[:, 1:, 1:]
    cells[:, -1, -2] = by_class[:, :, 0].sum(axis=1)
    cells[:, -1, -1] = by_class[:, 0, 1:].sum(axis=1)

    index = pd.MultiIndex.from_product(
        [list(classes.LETTERS), (*sector_names(sectors), "none")], names=["class", "direction"]
    )
    total, values = int(cells.sum()), cells.reshape(len(index), -1)
    table = pd.DataFrame(values if counts else 100 * values / max(total, 1), index, [*bands, "calm", "variable"])
    table.attrs.update(hours=total, notes=(bias_note(sectors),) if is_biased(hours, sectors) else ())
    return table


def sector_names(sectors: int) -> tuple[str, ...]:
    """Name 4, 8 or 16 sectors by the compass, and any other number by the bearings of their middles."""
    if sectors in (4, 8, 16):
        return SECTORS[:: 16 // sectors]
    return tuple(f"{round(360 * sector / sectors, 2):g}°" for sector in range(sectors))


def is_biased(hours: CodedHours, sectors: int) -> bool:
    """Tell whether the directions come in steps of 10°, of which some of the sectors hold more than others."""
    if 36 % sectors == 0:
        return False
    tens = hours.wind_direction[(hours.code > 0) & ~hours.calm] / 10
    tens = tens[~np.isnan(tens)]
    whole = np.abs(tens - np.rint(tens)) < 1e-6
    # Directions that are all north, east, south or west may as well be points of the compass.
    return bool(whole.sum() > 0.9 * tens.size and (np.rint(tens[whole]).astype(np.int32) % 9).any())


def bias_note(sectors: int) -> str:
    """Say what `is_biased` found."""
    fewer = 36 // sectors
    favoured = "N, E, S and W hold" if sectors == 16 else "some hold"
    return (
        f"The directions are in steps of 10°, which biases {sectors} sectors: {favoured} {fewer + 1} of the 36 "
        f"directions each, and the others {fewer}. 12 or 36 sectors avoid this."
    )


def sector_of(direction: Floats, sectors: int) -> np.ndarray:
    """Number the sectors clockwise from 0 for north, with −1 for no direction."""
    unknown = np.isnan(direction)
    sector = np.floor(np.where(unknown, 0, direction) * (sectors / 360) + (0.5 + _NUDGE)).astype(np.int32) % sectors
    return np.where(unknown, -1, sector)


def speed_band_of(speed: Floats, limits: Floats) -> np.ndarray:
    """Number the speed bands from 1, with 0 for calm and −1 for no speed."""
    return np.where(np.isnan(speed), -1, band_index(speed, limits - _NUDGE * sky.KNOT))


def _tally(hours: CodedHours, speeds: Sequence[float] | None, sectors: int) -> np.ndarray:
    """Count the hours by sector (the first is "no direction"), speed band (the first is calm) and class."""
    hours.require("wind_speed", "wind_direction")
    if not isinstance(sectors, Integral) or isinstance(sectors, bool) or not 1 <= sectors <= MOST_SECTORS:
        raise StationError(f"The sectors must be a whole number from 1 to {MOST_SECTORS}, not {sectors!r}.")
    limits = STANDARD_LIMITS if speeds is None else _limits(speeds)
    shape = sectors + 1, limits.size + 2, len(classes.LETTERS) + 1
    places = sector_of(hours.wind_direction, sectors) + 1, speed_band_of(hours.wind_speed, limits) + 1, hours.code
    tally = np.bincount(np.ravel_multi_index(places, shape), minlength=int(np.prod(shape))).reshape(shape)
    return tally[:, 1:, 1:]  # without the hours that have no speed or no class


def _limits(speeds: Sequence[float]) -> Floats:
    try:
        limits = np.atleast_1d(floats(speeds))
    except (TypeError, ValueError):
        limits = np.empty(0)
    usable = limits.ndim == 1 and 1 <= limits.size <= MOST_SPEEDS and np.isfinite(limits).all()
    if not (usable and limits[0] >= 0 and (np.diff(limits) > 0).all()):
        raise StationError(
            f"The speeds must be 1 to {MOST_SPEEDS} finite, rising limits in m/s, not {speeds!r}. With 0.5, 2 and 5, "
            "below 0.5 is calm, and the last band is 5 and above."
        )
    return limits
