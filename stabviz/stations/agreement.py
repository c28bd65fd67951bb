"""How far two classifications of the same hours agree."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stabviz.core import classes
from stabviz.core._labels import labelled
from stabviz.core.arrays import Floats, Values, floats
from stabviz.core.classes import LETTERS
from stabviz.stations._coded_hours import Hourly
from stabviz.stations.frequencies import paired_codes
from stabviz.stations.model import StationError

_SIDE = len(LETTERS) + 1
"""The classes, and 0 for none."""


class Agreement(NamedTuple):
    """A confusion matrix and its summary. The percentages are NaN if no hour has both classes."""

    matrix: pd.DataFrame
    """Hours, with the first classification down the side and the second along the top."""
    hours: int
    exact: float
    within_one: float

    def __str__(self) -> str:
        if not self.hours:
            return "No hour has a class in both."
        return f"Of {self.hours:,} hours, {self.exact:.1f}% agree exactly and {self.within_one:.1f}% within one class."


def compare(first: Hourly, second: Hourly) -> Agreement:
    """Compare two classifications over the clock hours that have a class in both.

    Parameters
    ----------
    first, second
        Two results, or their `hourly()` tables.

    Examples
    --------
    >>> import stabviz as sv
    >>> station = sv.sample("greensboro")
    >>> found = compare(sv.classify(station), sv.classify(station, urban=True))
    >>> found.hours, found.within_one
    (8760, 100.0)
    """
    return confusion(*paired_codes(first, second))


def confusion(first: ArrayLike, second: ArrayLike) -> Agreement:
    """Compare two runs of classes.

    Parameters
    ----------
    first, second
        Letters, or numbers from 1 to 7. Two Series are paired by label, and lists and arrays by position. A pair with
        a 0 or a missing value is left out, and a split class counts as its more stable letter.
    """
    cells = np.ravel(_cell(first, second))
    tally = np.bincount(cells, minlength=_SIDE**2).reshape(_SIDE, _SIDE)[1:, 1:]
    hours = int(tally.sum())
    exact, near = (100 * float(np.triu(np.tril(tally, k), -k).sum()) / (hours or np.nan) for k in (0, 1))
    return Agreement(pd.DataFrame(tally, pd.Index(list(LETTERS), name="class"), list(LETTERS)), hours, exact, near)


@labelled
def _cell(first: ArrayLike, second: ArrayLike) -> Values:
    """Give each pair's place in the matrix, counted row by row."""
    if np.shape(first) != np.shape(second):
        raise StationError(f"The classes cannot be paired: their shapes are {np.shape(first)} and {np.shape(second)}.")
    return _codes(first) * _SIDE + _codes(second)


def _codes(values: ArrayLike) -> np.ndarray:
    numbers: Floats
    try:
        numbers = floats(values)
    except ValueError:
        numbers = classes.parsed(values)
    numbers = np.where(np.isnan(numbers), 0, numbers)
    if (wrong := (numbers != 0) & ((numbers < 1) | (numbers > len(LETTERS)))).any():
        raise StationError(f"A class number is from 1 to 7, not {numbers[wrong][0]:g}.")
    return np.ceil(numbers).astype(np.intp)
