"""Text that moves with a slider, drawn as cached outlines: several times faster than Matplotlib's own text."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Transform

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
    """Any number of one-line labels on `ax`, centred vertically on their positions (in data units by default)."""

    def __init__(
        self,
        ax: Axes,
        size: float = 12,
        *,
        bold: bool = False,
        align: str = "center",
        color: str = INK,
        transform: Transform | None = None,
        zorder: float = 6,
    ) -> None:
        super().__init__([], facecolors=color, linewidths=0, offset_transform=transform or ax.transData, zorder=zorder)
        self._style = bold, align
        self.set_snap(False)
        self.set_transform(Affine2D().scale(size / 72) + ax.figure.dpi_scale_trans)
        ax.add_collection(self, autolim=False)
        self.set_clip_on(False)

    def show(self, labels: Iterable[tuple[float, float, str]]) -> None:
        """Replace the labels with these (x, y, text)."""
        kept = [label for label in labels if label[2].strip() and np.isfinite(label[0] + label[1])]
        self.set_paths([_outline(text, *self._style) for _, _, text in kept])
        self.set_offsets(np.reshape([label[:2] for label in kept], (-1, 2)))
