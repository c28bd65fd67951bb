"""The scale that every scheme ends on: classes A to G, numbered 1 to 7."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core._labels import along_time, labelled
from stabviz.core.arrays import Floats, Values, floats, within

LETTERS = "ABCDEFG"
NAMES = {
    "A": "very unstable",
    "B": "unstable",
    "C": "slightly unstable",
    "D": "neutral",
    "E": "slightly stable",
    "F": "stable",
    "G": "very stable",
}
GROUPS = {"unstable": "ABC", "neutral": "D", "stable": "EFG"}

_LABELS = np.array([None, "A", "A–B", "B", "B–C", "C", "C–D", "D", "D–E", "E", "E–F", "F", "F–G", "G"])
_MISSING = ("", "nan", "None", "<NA>")
_WRITTEN = re.compile(r"\s*([A-G])(?:\s*[-–—/]?\s*([A-G]))?\s*")


@labelled
def letter(class_number: ArrayLike) -> Values:
    """Name class numbers from 1 to 7: 1 is "A", 1.5 the split class "A–B", and anything else None."""
    index = np.nan_to_num(np.round(2 * within(class_number, 1, 7)) - 1).astype(np.intp)
    return np.asarray(_LABELS[index], dtype=object)


@labelled
def number(label: ArrayLike) -> Values:
    """Number a letter or an array of them: "A" is 1, a split such as "A–B" or "A/B" is 1.5, and anything else NaN."""
    distinct, places = np.unique(np.asarray(label).astype(str), return_inverse=True)
    return floats([_number(text) for text in distinct])[places].reshape(np.shape(label))


def parsed(label: ArrayLike) -> Floats:
    """Do as `number`, but refuse what is neither a class nor missing."""
    numbers = floats(number(np.asarray(label)))
    for text in np.unique(np.asarray(label).astype(str)[np.isnan(numbers)]):
        if text not in _MISSING:
            raise ValueError(f"A class is a letter from A to G, not {str(text)!r}.")
    return numbers


def from_letters(label: ArrayLike) -> Floats:
    """Do as `parsed` for what a person types: either case will do, and a number or "A–F" is refused with the reason."""
    texts = np.asarray(label, dtype=object)
    if isinstance(label, np.ma.MaskedArray):
        texts = np.where(np.ma.getmaskarray(label), "", texts)
    distinct, places = np.unique(texts.astype(str), return_inverse=True)
    numbers = [_typed_number(str(text)) for text in distinct]
    return floats(numbers)[places].reshape(texts.shape)


def smooth(class_number: ArrayLike, axis: int | str | None = None) -> Values:
    """Limit consecutive hourly classes to one class of change an hour.

    Parameters
    ----------
    class_number
        1 to 7 for consecutive hours. Each is held within 1 of the previous *smoothed* hour, and the series starts
        afresh after a missing one. Values that are labelled with times are taken in order of time.
    axis
        The axis or dimension of time. It is needed where there are several and no labels tell which.

    References
    ----------
    EPA's program MPRM.
    """
    return along_time(_smooth_last_axis, class_number, axis)


def _number(text: str) -> float:
    match = _WRITTEN.fullmatch(text)
    if match is None:
        return np.nan
    return 1 + (LETTERS.index(match[1]) + LETTERS.index(match[2] or match[1])) / 2


def _typed_number(text: str) -> float:
    if text in _MISSING:
        return np.nan
    if re.fullmatch(r"[-+\d.]+", text):
        raise ValueError(
            f"Give the class as a letter, such as 'D', not as the number {text}, which could be a class number or "
            "Smith's P. stabviz.core.classes.letter turns class numbers into letters."
        )
    match = _WRITTEN.fullmatch(text.upper())
    if match is None or abs(ord(match[1]) - ord(match[2] or match[1])) > 1:
        raise ValueError(f"A class is a letter from A to G, or two neighbours such as 'A–B', not {text!r}.")
    return _number(text.upper())


def _smooth_last_axis(numbers: np.ndarray) -> Floats:
    smoothed = floats(numbers).copy()
    if smoothed.ndim == 1:  # one long series is ten times faster as a list
        values, previous = smoothed.tolist(), np.nan
        for hour, value in enumerate(values):
            if value > previous + 1:
                values[hour] = previous + 1
            elif value < previous - 1:
                values[hour] = previous - 1
            previous = values[hour]
        return floats(values)
    for hour in range(1, smoothed.shape[-1]):
        before, now = smoothed[..., hour - 1], smoothed[..., hour]
        smoothed[..., hour] = np.where(np.isnan(before), now, np.clip(now, before - 1, before + 1))
    return smoothed
