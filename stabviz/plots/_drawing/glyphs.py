"""Text that moves with a slider, drawn as cached outlines: several times faster than Matplotlib's own text."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Transform, offset_copy

from stabviz.plots.style import INK

_ALIGN = {"left": 0.0, "center": 0.5, "right": 1.0}


@lru_cache(maxsize=512)
def _glyph(character: str, bold: bool) -> tuple[np.ndarray, np.ndarray, float]:
    font = FontProperties(family=["DejaVu Sans"], weight="bold" if bold else "normal", size=100)
    vertices, codes = text_to_path.get_text_path(font, character, ismath=False)
    flanked, bare = (text_to_path.get_text_width_height_descent(s, font, False)[0] for s in (f"|{character}|", "||"))
    return np.reshape(vertices, (-1, 2)) / 100, np.asarray(codes, dtype=np.uint8), (flanked - bare) / 100


@lru_cache(maxsize=512)
def _outline(text: str, bold: bool, align: str) -> Path:
    vertices, codes, widths = zip(*(_glyph(character, bold) for character in text), strict=True)
    starts = np.cumsum((0, *widths))
    placed = [v + np.array([x - _ALIGN[align] * starts[-1], -0.36]) for v, x in zip(vertices, starts, strict=False)]
    return Path(np.concatenate(placed), np.concatenate(codes))


class Labels(PathCollection):
    """Any number of one-line labels on `ax`, centred vertically on their positions.

    Positions are in data units unless there is a `transform`, and `offset` moves the labels by so many points.
    """

    def __init__(
        self,
        ax: Axes,
        size: float = 12,
        *,
        bold: bool = False,
        align: str = "center",
        color: str = INK,
        transform: Transform | None = None,
        offset: tuple[float, float] = (0, 0),
        zorder: float = 6,
    ) -> None:
        super().__init__([], facecolors=color, linewidths=0, offset_transform=transform or ax.transData, zorder=zorder)
        self._style, self.size = (bold, align), size
        self.set_snap(False)
        self.set_transform(Affine2D().scale(size).translate(*offset).scale(1 / 72) + ax.figure.dpi_scale_trans)
        ax.add_collection(self, autolim=False)
        self.set_clip_on(False)

    def show(self, labels: Iterable[tuple[float, float, str]]) -> None:
        """Replace the labels with these (x, y, text)."""
        kept = _placed(labels)
        self.set_paths([_outline(text, *self._style) for _, _, text in kept])
        self.set_offsets(np.reshape([label[:2] for label in kept], (-1, 2)))


class Texts:
    """The same as ordinary text, which the user can restyle and a report can search."""

    def __init__(
        self,
        ax: Axes,
        size: float,
        *,
        bold: bool = False,
        align: str = "center",
        transform: Transform | None = None,
        offset: tuple[float, float] = (0, 0),
        **style: Any,
    ) -> None:
        self._ax = ax
        self._texts: list[Any] = []
        moved = offset_copy(transform or ax.transData, ax.get_figure(root=True), *offset, units="points")
        self._style: dict[str, Any] = {
            "size": size,
            "weight": "bold" if bold else "normal",
            "ha": align,
            "va": "center_baseline",
        }
        self._style |= {"transform": moved, "parse_math": False, "color": INK, "zorder": 6} | style

    def show(self, labels: Iterable[tuple[float, float, str]]) -> None:
        """Replace the labels with these (x, y, text)."""
        for text in self._texts:
            text.remove()
        self._texts = [self._ax.text(*label, **self._style) for label in _placed(labels)]


def _placed(labels: Iterable[tuple[float, float, str]]) -> list[tuple[float, float, str]]:
    return [label for label in labels if label[2].strip() and np.isfinite(label[0] + label[1])]
