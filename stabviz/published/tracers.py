"""Two tracer experiments with sources near the ground, summarised arc by arc, and how the solver does on them.

The measurements were model-transcribed from a third party's tables (DKevinM/AB_winds), and not checked against the
reports. The project does not carry them, so the summaries are recorded here, and the tests recompute every one.
"""

from typing import NamedTuple

CITATION = "Project Prairie Grass (Barad 1958); Project Sagebrush (NOAA Air Resources Laboratory, 2013 and 2016)"
PRAIRIE_GRASS_SOURCE = 0.46
"""Its height [m]."""


class Arc(NamedTuple):
    """The samples at one distance [m]."""

    series: str
    distance: float
    samples: int
    low: float
    median: float
    high: float
    """The 10th, 50th and 90th percentiles of the measured Cy/Q [s/m²]."""
    ratio: float
    """The median of computed over measured."""
    within_two: int
    """How many computed values are within a factor of two."""


ARCS = (
    Arc("Prairie Grass, day", 50, 20, 0.034, 0.045, 0.058, 0.90, 20),
    Arc("Prairie Grass, day", 100, 15, 0.019, 0.023, 0.028, 1.05, 15),
    Arc("Prairie Grass, day", 200, 21, 0.0074, 0.011, 0.013, 1.31, 20),
    Arc("Prairie Grass, day", 400, 15, 0.0024, 0.0038, 0.0045, 1.45, 12),
    Arc("Prairie Grass, day", 800, 20, 0.00055, 0.0013, 0.0023, 1.73, 12),
    Arc("Prairie Grass, night", 50, 20, 0.047, 0.074, 0.14, 1.02, 20),
    Arc("Prairie Grass, night", 200, 22, 0.017, 0.028, 0.098, 1.43, 22),
    Arc("Prairie Grass, night", 800, 23, 0.0042, 0.011, 0.055, 1.57, 21),
    Arc("Sagebrush, day", 200, 13, 0.0075, 0.01, 0.014, 1.11, 12),
    Arc("Sagebrush, day", 400, 32, 0.0021, 0.0042, 0.0055, 1.18, 30),
    Arc("Sagebrush, day", 800, 38, 0.00049, 0.0013, 0.0024, 1.54, 25),
    Arc("Sagebrush, day", 1600, 42, 0.00018, 0.00034, 0.00095, 1.92, 24),
    Arc("Sagebrush, day", 3200, 20, 9.7e-05, 0.00019, 0.00039, 1.86, 11),
    Arc("Sagebrush, calm day", 100, 26, 0.0025, 0.01, 0.025, 1.94, 14),
    Arc("Sagebrush, calm day", 200, 22, 0.00086, 0.0039, 0.0085, 2.64, 8),
    Arc("Sagebrush, calm day", 400, 14, 0.00057, 0.0014, 0.0023, 2.62, 5),
    Arc("Sagebrush, calm day", 800, 8, 0.00039, 0.00063, 0.00083, 2.47, 3),
    Arc("Sagebrush, calm night", 100, 40, 0.086, 0.47, 1.3, 0.89, 22),
    Arc("Sagebrush, calm night", 200, 41, 0.038, 0.56, 1.7, 0.93, 12),
    Arc("Sagebrush, calm night", 400, 39, 0.0058, 0.41, 1.1, 0.84, 16),
)
