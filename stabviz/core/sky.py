"""The whole units in which observers report wind and sky, and in which the lookup schemes are written."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, plausible

KNOT = 1852 / 3600
FOOT = 0.3048
_NUDGE = 1e-9  # keeps a half that came through a unit conversion on the upper side


def fraction(cloud: ArrayLike) -> Floats:
    """Take a cloud cover from 0 to 1. Any other gives NaN, and a warning if most of it is so."""
    unit = "a fraction from 0 to 1: divide per cent by 100, tenths by 10 or oktas by 8"
    return np.minimum(plausible(cloud, 0, 1 + _NUDGE, "cloud", unit), 1)


@labelled
def knots(wind_speed: ArrayLike) -> Values:
    """Round a wind speed [m/s] to whole knots, halves upward. Negative and infinite speeds give NaN."""
    return np.floor(plausible(wind_speed, 0, 1e6, "wind speed", "zero or more, in m/s") / KNOT + 0.5 + _NUDGE)


@labelled
def tenths(cloud: ArrayLike) -> Values:
    """Round a cloud fraction to whole tenths, halves upward, which is also AERMET's mapping of oktas."""
    return np.floor(fraction(cloud) * 10 + 0.5 + _NUDGE)


@labelled
def feet(ceiling: ArrayLike) -> Values:
    """Round a ceiling [m] to the 100 ft in which it was reported, so that 2130 m and 2134 m are both 7,000 ft."""
    return np.floor(plausible(ceiling, 0, np.inf, "ceiling", "in metres, or inf for none") / FOOT / 100 + 0.5) * 100
