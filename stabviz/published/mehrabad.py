"""Turner's classes at Mehrabad airport, Tehran, from 2000 to 2005: the station and the years of the Tehran paper.

The project does not carry the reports, so their counts are recorded here, and the tests recompute every one.
They cover the 14,115 three-hourly reports that have a wind and a cloud amount, of 17,536 that were due. A calm is
0 m/s, and 65 winds over 30 m/s are left out as corrupt. The class is Turner's, with G counted as F. The reports have no
ceiling, so it is taken as unlimited. Months are by the local clock, UTC+3:30.
"""

from typing import NamedTuple

CITATION = (
    "Iran's SYNOP reports for Mehrabad, as decoded by meteomanz.com and collected in the repository "
    "shirazipooya/meteomanz"
)
REPORTS_DUE = 17_536
FASTEST_WIND = 30.0
"""In m/s. A faster one is taken for a corrupt report."""


class Count(NamedTuple):
    """How many reports fall in each class, in one month of the year, by day or by night."""

    month: int
    period: str
    """Either "day" or "night", by the horizon, whichever rule gave the class."""
    A: int
    B: int
    C: int
    D: int
    E: int
    F: int


COUNTS = {
    "horizon": (
        Count(1, "day", 4, 126, 174, 133, 0, 0),
        Count(1, "night", 0, 0, 0, 72, 105, 498),
        Count(2, "day", 13, 123, 146, 145, 0, 0),
        Count(2, "night", 0, 0, 0, 131, 127, 386),
        Count(3, "day", 42, 113, 169, 198, 0, 0),
        Count(3, "night", 0, 0, 0, 149, 124, 324),
        Count(4, "day", 55, 103, 202, 223, 0, 0),
        Count(4, "night", 0, 0, 0, 106, 114, 252),
        Count(5, "day", 47, 170, 199, 216, 0, 0),
        Count(5, "night", 0, 0, 0, 69, 115, 243),
        Count(6, "day", 68, 231, 246, 196, 0, 0),
        Count(6, "night", 0, 0, 0, 89, 97, 284),
        Count(7, "day", 83, 224, 292, 200, 0, 0),
        Count(7, "night", 0, 0, 0, 83, 117, 294),
        Count(8, "day", 87, 210, 280, 218, 0, 0),
        Count(8, "night", 0, 0, 0, 47, 103, 356),
        Count(9, "day", 57, 168, 286, 115, 0, 0),
        Count(9, "night", 0, 0, 0, 31, 92, 505),
        Count(10, "day", 47, 163, 268, 156, 0, 0),
        Count(10, "night", 0, 0, 0, 65, 101, 477),
        Count(11, "day", 11, 115, 154, 172, 0, 0),
        Count(11, "night", 0, 0, 0, 64, 119, 523),
        Count(12, "day", 0, 115, 178, 182, 0, 0),
        Count(12, "night", 0, 0, 0, 65, 120, 545),
    ),
    "margin": (
        Count(1, "day", 4, 126, 174, 133, 0, 0),
        Count(1, "night", 0, 0, 0, 72, 105, 498),
        Count(2, "day", 13, 123, 146, 145, 0, 0),
        Count(2, "night", 0, 0, 0, 131, 127, 386),
        Count(3, "day", 42, 113, 129, 179, 11, 48),
        Count(3, "night", 0, 0, 0, 149, 124, 324),
        Count(4, "day", 55, 103, 157, 185, 29, 54),
        Count(4, "night", 0, 0, 0, 106, 114, 252),
        Count(5, "day", 47, 170, 186, 174, 29, 26),
        Count(5, "night", 0, 0, 0, 69, 115, 243),
        Count(6, "day", 68, 231, 225, 121, 42, 54),
        Count(6, "night", 0, 0, 0, 89, 97, 284),
        Count(7, "day", 83, 224, 275, 105, 56, 56),
        Count(7, "night", 0, 0, 0, 83, 117, 294),
        Count(8, "day", 87, 210, 216, 88, 57, 137),
        Count(8, "night", 0, 0, 0, 47, 103, 356),
        Count(9, "day", 57, 168, 197, 71, 13, 120),
        Count(9, "night", 0, 0, 0, 31, 92, 505),
        Count(10, "day", 47, 163, 181, 112, 23, 108),
        Count(10, "night", 0, 0, 0, 65, 101, 477),
        Count(11, "day", 11, 115, 154, 172, 0, 0),
        Count(11, "night", 0, 0, 0, 64, 119, 523),
        Count(12, "day", 0, 115, 178, 182, 0, 0),
        Count(12, "night", 0, 0, 0, 65, 120, 545),
    ),
}
"""For each of Turner's rules of night: while the sun is below the "horizon", or with an hour's "margin" at each end."""
