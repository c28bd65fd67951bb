"""One look for every figure, and one colour-blind-safe palette for the classes."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.colors import BoundaryNorm, ListedColormap, to_rgba_array
from numpy.typing import ArrayLike

from stabviz.core.classes import LETTERS

COLOURS = dict(zip(LETTERS, ("#e2603f", "#f7a35c", "#fee39b", "#dcdcdc", "#b3dced", "#6fa8d6", "#8672bd"), strict=True))
"""Warm for unstable and cool for stable. Black text is legible on all of them."""
CLASS_CMAP = ListedColormap(list(COLOURS.values()), "stability").with_extremes(bad="none", under="none", over="none")
"""The same as a colour map. `class_colours` gives it with the limits that put each class number on its colour."""
LINE_COLOURS = dict(
    zip(LETTERS, ("#b8321a", "#d9730d", "#a88a00", "#666666", "#2f95b5", "#2660a4", "#5a3f9c"), strict=True)
)
"""The same hues, dark enough for a thin line on white."""
GROUP_COLOURS = {"unstable": "#f6d9cf", "neutral": "#efefef", "stable": "#d9dcf0"}
"""Paler than any class, so that a group is not mistaken for one."""
INK, MUTED, ACCENT, BLANK = "#1b1f24", "#59636e", "#0b5cad", "#ffffff"

MARKER: dict[str, Any] = {"marker": "o", "ms": 13, "mfc": INK, "mec": "white", "mew": 2, "ls": "", "clip_on": False}
GHOST: dict[str, Any] = MARKER | {"mfc": "none", "mec": MUTED, "mew": 2.5}
"""The present state, and the one kept for comparison."""
POINTER: dict[str, Any] = MARKER | {"marker": "D", "ms": 9, "mew": 1}
"""A result, which unlike a marker cannot be dragged."""
KEPT: dict[str, Any] = {"color": MUTED, "lw": 4, "alpha": 0.4}
"""A curve kept for comparison."""
GROUP_LINES: dict[str, dict[str, Any]] = {
    group: {"color": LINE_COLOURS[letter], "marker": marker, "ms": 4, "label": group}
    for group, letter, marker in zip(GROUP_COLOURS, "BDF", "os^", strict=True)
}

RC: Any = {
    "font.size": 12,
    "axes.titlesize": 12.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.edgecolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.labelsize": 11,
    "ytick.labelsize": 11,
    "legend.fontsize": 10.5,
    "legend.frameon": False,
    "text.color": INK,
    "text.parse_math": False,  # a station called "$x$" stays as typed; so give log axes `plain_ticks`
    "svg.fonttype": "path",
}


def signed(text: str) -> str:
    """Give the numbers in a text real minus signs, and ∞ for infinity."""
    return text.replace("-", "−").replace("inf", "∞")


def rough_height(metres: float) -> str:
    """Write a lid's height no more finely than any formula knows it: to 5 m from 20 m up, and to two figures."""
    if 20 <= metres < 100:
        metres = 5 * round(metres / 5)
    return f"{float(f'{metres:.2g}'):,.0f} m"


def plain_ticks(axis: Any, ticks: Any) -> None:
    """Label an axis at `ticks` with ordinary numbers, without minor ticks (which are slow to draw)."""
    axis.set_ticks(ticks, [signed(f"{tick:,g}") for tick in ticks])
    axis.set_ticks([], minor=True)


def power_of_ten(exponent: int) -> str:
    """Write 10 with a raised exponent."""
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def class_colours() -> dict[str, Any]:
    """Give the `cmap` and `norm` that colour class numbers, 1 (A) to 7 (G), as every figure here does.

    A split class takes the colour of its more stable letter. Anything that is no class, such as NaN or 0, is clear.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> import stabviz as sv
    >>> mesh = plt.pcolormesh([[1, 4], [6, 7]], **sv.plots.style.class_colours())
    >>> [label.get_text() for label in sv.plots.style.class_bar(mesh).ax.get_yticklabels()]
    ['A', 'B', 'C', 'D', 'E', 'F', 'G']
    """
    return {"cmap": CLASS_CMAP, "norm": BoundaryNorm(np.arange(0.5, len(LETTERS) + 1), len(LETTERS))}


def class_bar(drawn: Any, **options: Any) -> Any:
    """Add a colour bar with the classes' letters, and return it.

    Parameters
    ----------
    drawn
        What `pcolormesh`, `imshow`, `scatter` or xarray's `plot` gave when it was called with `class_colours`.
    **options
        For Matplotlib's `colorbar`, such as `orientation`.
    """
    bar = drawn.axes.figure.colorbar(drawn, **{"label": "Stability class"} | options)
    bar.set_ticks(range(1, len(LETTERS) + 1), labels=list(LETTERS))
    bar.minorticks_off()
    return bar


def class_pixels(class_number: ArrayLike) -> np.ndarray:
    """Colour class numbers as RGBA bytes. A split class is a blend, and 0 or NaN is blank."""
    number = np.nan_to_num(class_number)
    palette = 255 * to_rgba_array([BLANK, *COLOURS.values()])
    halves = ((np.repeat(palette, 2, axis=0)[:-1] + np.repeat(palette, 2, axis=0)[1:]) / 2).astype(np.uint8)
    return halves[(2 * number).astype(np.intp)]
