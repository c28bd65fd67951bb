"""Codes that several formats share: missing values, sky cover in words, and ceilings that are not heights."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stabviz.core.arrays import Floats
from stabviz.stations.reading.job import Job, count

METAR_COVER = {"few": 2 / 8, "sct": 4 / 8, "bkn": 7 / 8, "ovc": 1.0, "vv": 1.0, "ovx": 1.0}
METAR_COVER |= dict.fromkeys(("clr", "skc", "nsc", "ncd", "cavok"), 0.0)
"""The fraction of the sky for each METAR word, by the oktas that ISD gives it."""
COVERAGE = np.array([*range(9), 8, np.nan, 4, 4, 4, 7, 7, 7, 8, 8, 8, *[np.nan] * 80]) / 8
"""NOAA's codes 0 to 19: oktas, obscured, partly obscured, then thin, plain and dark scattered, broken and overcast."""
COVERAGE_CODES = 20
OBSCURED = (9, -1)
"""The oktas of a sky that fog or snow hides: WMO's code, and DWD's."""
_POINTS = ("n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw")
COMPASS = {point: 22.5 * i or 360.0 for i, point in enumerate(_POINTS)}
COMPASS |= {"north": 360.0, "east": 90.0, "south": 180.0, "west": 270.0}
MISSING = (-99999, -9999.9, -9999, -7999, -6999, -999.9, -999)
METAR_HEADERS = ("metar", "rem", "remarks")
SUMMARIES = ("SOD", "SOM")


def blank(values: ArrayLike, *missing: float) -> Floats:
    """Replace missing codes by NaN."""
    numbers = np.asarray(values, dtype=float)
    return np.where(np.isin(numbers, missing), np.nan, numbers) if missing else numbers


def each(column: pd.Series, meaning: Callable[[str], Any], missing: Any = np.nan) -> np.ndarray:
    """Give the `meaning` of each cell's trimmed text, working it out once for cells that are alike."""
    rows, distinct = pd.factorize(column)
    return np.array([*(meaning(str(cell).strip()) for cell in distinct), missing])[rows]


def words(column: pd.Series, meanings: Mapping[str, float]) -> Floats:
    """Look up each cell of a column among lower-case words; NaN for any other."""
    return each(column, lambda text: meanings.get(text.lower(), np.nan))


def ceiling(heights: Floats, metres: bool = True) -> Floats:
    """Make 77777 (unlimited), 88888 (cirroform) and ISD's 22000 m infinite. 22,000 ft is a real height."""
    unlimited = (77777, 88888, 22000) if metres else (77777, 88888, 77700, 88800)  # also in hundreds of feet
    return np.where(np.isin(heights, unlimited), np.inf, heights)


def note_summaries(summary: np.ndarray, job: Job) -> None:
    """Say how many rows are daily or monthly summaries, which are not observations."""
    if summary.any():
        job.notes.append(f"Left out {count(summary.sum(), 'row')} of daily and monthly summaries.")


def airport_heights(job: Job) -> dict[str, float]:
    """Give the height at which an airport's wind is taken to be measured."""
    job.notes.append("The wind is taken to be measured at the standard 10 m.")
    return {"wind_speed": 10.0, "wind_direction": 10.0}
