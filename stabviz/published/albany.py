"""Radiosonde ascents at Albany, New York (42.75° N, 73.80° W), on 7 August and 2 September 1992.

Each day has one at about 06:00 and one at about 18:00, local standard time. Only a few levels are kept, chosen where
the temperature's profile bends. The tests compare them with the whole ascents, which the project does not carry.
"""

from typing import NamedTuple

CITATION = "US National Weather Service radiosondes at Albany, New York, from the sample run of EPA's AERMET"


class Level(NamedTuple):
    """One level of an ascent."""

    height: float
    """Above the ground [m]."""
    temperature: float
    dew_point: float
    """Both in °C."""
    wind_speed: float
    """In m/s, interpolated to this level."""


AUGUST_MORNING = (
    Level(0, 11.6, 11.6, 2),
    Level(143, 16.2, 10.7, 1),
    Level(241, 17.4, 9.1, 1),
    Level(461, 18.4, 0.5, 1),
    Level(808, 16.3, -2.2, 1),
    Level(1186, 13.2, -1.5, 3),
    Level(2130, 4.2, 0.0, 4),
    Level(2323, 3.8, -8.5, 4),
    Level(2552, 5.6, -16.2, 5),
    Level(3106, 2.8, -18.5, 6),
)

AUGUST_EVENING = (
    Level(0, 26.8, 12.1, 2),
    Level(117, 25.1, 8.1, 3),
    Level(1029, 16.5, 6.6, 5),
    Level(1802, 9.0, 5.6, 4),
    Level(2398, 5.2, -0.6, 6),
    Level(2690, 6.2, -15.7, 5),
    Level(3109, 4.2, -16.7, 6),
)

SEPTEMBER_MORNING = (
    Level(0, 5.6, 5.2, 0),
    Level(120, 9.7, 6.6, 4),
    Level(445, 11.4, 7.9, 8),
    Level(566, 11.1, 4.6, 8),
    Level(1435, 3.1, -0.5, 9),
    Level(1543, 6.2, -13.4, 9),
    Level(1725, 6.3, -13.8, 10),
    Level(1822, 7.1, -13.7, 10),
    Level(3047, 1.6, -18.3, 11),
)

SEPTEMBER_EVENING = (
    Level(0, 19.7, 10.4, 3),
    Level(106, 19.7, 8.4, 3),
    Level(1011, 11.6, 6.1, 4),
    Level(1537, 8.3, 4.3, 6),
    Level(1806, 8.3, -5.5, 8),
    Level(2293, 6.6, -10.1, 6),
    Level(3070, 3.6, -17.8, 11),
)
