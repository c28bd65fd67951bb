"""Turning any input into a float array, with NaN for what is missing or out of range."""

from __future__ import annotations

import sys
import warnings
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stabviz.core._quantities import in_si

Floats: TypeAlias = NDArray[np.float64]
Values: TypeAlias = Any
"""A scalar, an array, a Series, a DataFrame or a DataArray, following the inputs."""


def floats(values: ArrayLike) -> Floats:
    """Convert to a float array, with NaN for None, pandas' NA and masked entries. A pint quantity is put in SI."""
    values = in_si(values)
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values.astype(float), np.nan)
    try:
        return np.asarray(values, dtype=float)
    except TypeError:
        import pandas as pd

        boxed = np.asarray(values, dtype=object)
        return np.where(pd.isna(boxed), np.nan, boxed).astype(float)


def within(values: ArrayLike, low: float = -np.inf, high: float = np.inf) -> Floats:
    """Convert to floats, with NaN for anything outside `low` to `high` inclusive."""
    array = floats(values)
    return np.where((array >= low) & (array <= high), array, np.nan)


def plausible(values: ArrayLike, low: float, high: float, name: str, unit: str) -> Floats:
    """Do as `within`, and warn if most values are outside, since their unit is then the likely cause."""
    given = floats(values)
    outside = (given < low) | (given > high)
    if not outside.any():
        return given
    # Zero is the same in every unit, so a desert's clear skies cannot vouch for its cloud in per cent.
    telling = ~np.isnan(given) & ((given != 0) | outside)
    if np.count_nonzero(outside) > np.count_nonzero(telling) / 2:
        example = given[outside][0]
        if given.size == 1:
            said = f"The {name} is out of range at {example:g}, and counts as missing."
        else:
            said = f"Most of the {name} is out of range, such as {example:g}, and counts as missing."
        warnings.warn(f"{said} It must be {unit}.", stacklevel=2)
    return np.where(outside, np.nan, given)


def positive(values: ArrayLike) -> Floats:
    """Convert to floats, with NaN for zero and below."""
    array = floats(values)
    return np.where(array > 0, array, np.nan)


def like(result: ArrayLike, *inputs: object) -> Values:
    """Return `result` as a scalar if it has no axes, as a Series if an input of its shape was one, else as an array."""
    array = np.asarray(result)
    if array.ndim == 0:
        return array[()]
    if inputs and (pandas := sys.modules.get("pandas")):
        for item in inputs:
            if isinstance(item, pandas.Series) and item.shape == array.shape:
                return pandas.Series(array, index=item.index, dtype=array.dtype)
    return array


def band_index(values: Floats, limits: ArrayLike, *, tie_goes_up: bool = True) -> NDArray[np.intp]:
    """Count the ascending `limits` that each value has passed. NaN gets a valid index, which the caller must mask."""
    return np.searchsorted(floats(limits), values, side="right" if tie_goes_up else "left")
