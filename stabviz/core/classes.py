"""The scale that every scheme ends on: classes A to G, numbered 1 to 7."""

import numpy as np
from numpy.typing import ArrayLike

from stabviz.core.arrays import Values, floats, like, within

LETTERS = "ABCDEFG"
NAMES = dict(
    zip(
        LETTERS,
        ("very unstable", "unstable", "slightly unstable", "neutral", "slightly stable", "stable", "very stable"),
        strict=True,
    )
)
GROUPS = {"unstable": "ABC", "neutral": "D", "stable": "EFG"}

_LABELS = np.array(
    [None, *(LETTERS[i // 2] if i % 2 == 0 else f"{LETTERS[i // 2]}–{LETTERS[i // 2 + 1]}" for i in range(13))]
)


def letter(class_number: ArrayLike) -> Values:
    """Name class numbers: 1 is "A", 1.5 the split class "A–B", and NaN is None."""
    index = np.nan_to_num(np.round(2 * within(class_number, 1, 7)) - 1).astype(int)
    return like(np.asarray(_LABELS[index], dtype=object), class_number)


def number(label: str) -> float:
    """Number a class: "A" is 1, a split such as "A–B" or "A/B" is 1.5, and a blank is NaN."""
    found = [LETTERS.index(character) + 1 for character in label if character in LETTERS]
    return sum(found) / len(found) if found else np.nan


def smooth(class_number: ArrayLike) -> Values:
    """Limit consecutive hourly classes to one class of change an hour, as EPA's programs do.

    Each hour is clamped to within 1 of the previous *smoothed* hour. After a missing hour the series starts afresh,
    as in MPRM.
    """
    smoothed = floats(class_number).ravel().tolist()
    previous = np.nan
    for i, value in enumerate(smoothed):
        if value > previous + 1:
            smoothed[i] = previous + 1
        elif value < previous - 1:
            smoothed[i] = previous - 1
        previous = smoothed[i]
    return like(np.reshape(smoothed, np.shape(class_number)), class_number)
