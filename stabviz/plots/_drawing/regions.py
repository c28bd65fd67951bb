"""The regions of a picture: where their edges run, and where their letters go."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from contourpy import contour_generator

from stabviz.core import classes
from stabviz.core.arrays import Floats

Extent = tuple[float, float, float, float]
"""Left, right, bottom and top."""


def runs(numbers: Floats, length: float) -> Iterator[tuple[float, float, str]]:
    """Give (start, end, label) for each run of one class, in a row that spans 0 to `length`."""
    values = np.nan_to_num(numbers)
    starts = np.flatnonzero(np.diff(values, prepend=-1))
    edges = np.append(starts, values.size) * length / values.size
    return zip(edges, edges[1:], (name or "" for name in classes.letter(values[starts])), strict=False)


def centres(numbers: Floats, extent: Extent) -> Iterator[tuple[float, float, str]]:
    """Give (x, y, label) deep inside each class that has room, in a grid that spans `extent`."""
    grid = np.pad(np.nan_to_num(numbers), 1)
    sides = [np.s_[:-2, 1:-1], np.s_[2:, 1:-1], np.s_[1:-1, :-2], np.s_[1:-1, 2:]]
    cells, depth = grid[1:-1, 1:-1], np.zeros(numbers.shape, int)
    original = cells.copy()
    while cells.any():  # peel every region's edge away, until nothing is left
        cells *= np.all([grid[side] == cells for side in sides], axis=0)
        depth += cells > 0
    x, y = _axes(numbers, extent)
    for number in np.unique(original[depth >= 2]):
        inside = depth * (original == number)
        deepest = np.argwhere(inside == inside.max())
        row, column = deepest[len(deepest) // 4]  # off the middle, where a marker often is
        yield x[column], y[row], classes.letter(number)


def outlines(field: Floats | None, extent: Extent, levels: Iterable[float]) -> list[Any]:
    """Trace the contours of a grid that spans `extent`."""
    if field is None:
        return []
    contours = contour_generator(*_axes(field, extent), field, line_type="Separate")
    return [line for level in levels for line in contours.lines(level)]


def _axes(grid: Floats, extent: Extent) -> tuple[Floats, Floats]:
    """Give the x and y of the cells' middles."""
    rows, columns = grid.shape
    return np.linspace(*extent[:2], 2 * columns + 1)[1::2], np.linspace(*extent[2:], 2 * rows + 1)[1::2]
