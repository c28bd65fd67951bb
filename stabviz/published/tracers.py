"""Three tracer experiments, summarised arc by arc, and how the solver does on them.

The measurements were model-transcribed from third parties' tables (DKevinM/AB_winds, and crabwife/sca-3d-plume for
Kincaid), and not checked against the reports. The project does not carry them, so the summaries are recorded here, and
the tests recompute every one.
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
    """The 10th, 50th and 90th percentiles of the measured values."""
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
"""Prairie Grass and Sagebrush, whose sources were near the ground. The values are Cy/Q [s/m²]."""

KINCAID_CITATION = "the Kincaid experiment (EPRI, 1980 and 1981), from the Model Validation Kit"
KINCAID_ARCS = (
    Arc("Kincaid", 1000, 7, 2.8e-08, 7.6e-08, 1.1e-07, 1.59, 4),
    Arc("Kincaid", 2000, 28, 2e-08, 4.4e-08, 9.4e-08, 2.07, 9),
    Arc("Kincaid", 3000, 40, 2.9e-08, 5.9e-08, 1.4e-07, 1.42, 27),
    Arc("Kincaid", 5000, 36, 2.4e-08, 5.4e-08, 1.3e-07, 0.98, 21),
    Arc("Kincaid", 7000, 49, 2.6e-08, 5.6e-08, 1.2e-07, 0.89, 34),
    Arc("Kincaid", 10000, 46, 1.1e-08, 5.3e-08, 1.1e-07, 0.69, 27),
    Arc("Kincaid", 15000, 28, 1.8e-08, 3.3e-08, 5.2e-08, 0.85, 20),
    Arc("Kincaid", 20000, 31, 1.1e-08, 3e-08, 4.9e-08, 0.73, 22),
    Arc("Kincaid", 30000, 13, 9.4e-09, 2.5e-08, 3.5e-08, 0.49, 5),
    Arc("Kincaid", 40000, 1, 1.2e-08, 1.2e-08, 1.2e-08, 1.35, 1),
    Arc("Kincaid", 50000, 20, 9.2e-09, 1.2e-08, 2.9e-08, 0.09, 5),
)
"""Hot smoke from a 187 m stack in Illinois, by day, under the measured lid. These are the greatest C/Q on each arc
[s/m³], and not Cy/Q."""
KINCAID_RATIO, KINCAID_CORRELATION = 0.9, 0.20
"""Over all of Kincaid's values: the median of computed over measured, and the correlation between them."""
KINCAID_BIAS = -0.01
"""Twice the difference of the measured and the computed means, over their sum."""
KINCAID_ZEROS = 28
"""The arcs on which the solver gives nothing, since its plume is above the lid. 9 of the 20 highest are there."""
KINCAID_CAVEAT = (
    "At Kincaid the solver has the right size on average, but no skill from hour to hour "
    f"(r = {KINCAID_CORRELATION:.2f}): one constant guess scores better. It gives zero on {KINCAID_ZEROS} arcs, "
    "among them 9 of the 20 highest. Its rules for the lid and the width were chosen on these same data."
)


class Baseline(NamedTuple):
    """How many of an experiment's values a guess gets within a factor of two. It sees the data, but no weather."""

    one_median: int
    """Always guessing the median of all the values."""
    arc_medians: int
    """Guessing the median of the values at the same distance."""


BASELINES = {
    "Prairie Grass": Baseline(54, 109),
    "Sagebrush, day": Baseline(44, 109),
    "Sagebrush, calm day": Baseline(23, 45),
    "Sagebrush, calm night": Baseline(49, 50),
    "Kincaid": Baseline(196, 217),
}
"""By the start of the name of an arc's series."""
