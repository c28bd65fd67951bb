"""How far two classifications of the same hours agree."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stabviz.core.arrays import floats
from stabviz.core.classes import LETTERS
from stabviz.stations.frequencies import paired_codes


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


def compare(first: pd.DataFrame, second: pd.DataFrame) -> Agreement:
    """Compare two `frequencies.hourly` tables over the hours that have a class in both."""
    return confusion(*paired_codes(first, second))


def confusion(first: ArrayLike, second: ArrayLike) -> Agreement:
    """Compare two equally long runs of class numbers, 1 to 7. A pair with a 0 or NaN is left out."""
    size = len(LETTERS)
    a, b = (np.nan_to_num(floats(numbers)).astype(int) for numbers in (first, second))
    tally = np.bincount(a * (size + 1) + b, minlength=(size + 1) ** 2).reshape(size + 1, size + 1)[1:, 1:]
    hours = int(tally.sum())
    exact, near = (100 * float(np.triu(np.tril(tally, k), -k).sum()) / (hours or np.nan) for k in (0, 1))
    return Agreement(pd.DataFrame(tally, pd.Index(list(LETTERS), name="class"), list(LETTERS)), hours, exact, near)
