"""Every scheme side by side."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.image import AxesImage
from matplotlib.patches import Patch

from stabviz.core import atmosphere, classes
from stabviz.core.arrays import Floats
from stabviz.plots.chart import Chart
from stabviz.plots.glyphs import Labels
from stabviz.plots.style import ACCENT, COLOURS, GHOST, INK, MARKER, MUTED, class_pixels

HEIGHTS = np.linspace(1, 20, 60)
WINDS, ALTITUDES = np.linspace(0.1, 9.9, 50), np.arange(-19.0, 90, 2)
HOURS = np.arange(0.125, 24, 0.25)
_GAPS = {"same": "#eef3ee", "1 apart": "#c9b8e0", "2 or more": "#7b52ab", "no class": "#9aa3ad"}
_NAMES = list(atmosphere.SCHEMES.values())


def _image(chart: Chart, ax: Axes, extent: tuple[float, float, float, float]) -> AxesImage:
    options: Any = {"origin": "lower", "aspect": "auto", "interpolation": "none"}
    return chart.live(ax.imshow(np.zeros((1, 1, 4)), extent=extent, **options))


def _key(chart: Chart, colours: dict[str, str], **options: Any) -> None:
    handles = [Patch(color=colour, label=name) for name, colour in colours.items()]
    chart.figure.legend(handles=handles, ncols=len(handles), handlelength=1, columnspacing=0.8, **options)


class Mast(Chart):
    """Wind and temperature on the virtual mast, and each scheme's verdict."""

    def __init__(self) -> None:
        super().__init__()
        wind = self.axes(
            0.07, 0.12, 0.26, 0.925, title="Wind (computed)", xlim=(0, 14), xlabel="m/s", ylabel="Height (m)"
        )
        heat = self.axes(0.29, 0.12, 0.48, 0.925, title="Temperature", xlim=(-3, 3), xlabel="K, less that at 2 m")
        heat.tick_params(labelleft=False)
        self._lines = []
        for ax in (wind, heat):
            ax.set(ylim=(0, 20), yticks=(0, *atmosphere.LEVELS, 20))
            ax.hlines(atmosphere.LEVELS, *ax.get_xlim(), color=MUTED, lw=0.8, ls=":")
            styles: Any = {"color": ACCENT, "lw": 2.5}, {"color": MUTED, "lw": 4, "alpha": 0.4}
            self._lines.append([self.live(ax.plot([], [], **style)[0]) for style in styles])
        ax = self.axes(0.63, 0.12, 0.85, 0.925, title="Verdicts", xlim=(0.5, 7.5), ylim=(len(_NAMES) - 0.5, -0.5))
        ax.set_xticks(range(1, 8), classes.LETTERS)
        ax.set_yticks(range(len(_NAMES)), _NAMES)
        for number, colour in enumerate(COLOURS.values(), 1):
            ax.axvspan(number - 0.5, number + 0.5, color=colour, lw=0)
        self._dots = [self.live(ax.plot([], [], **style)[0]) for style in (MARKER, GHOST)]
        self._read = self.live(Labels(ax, 10.5, align="left"))

    def update(self, states: Sequence[tuple[Floats, Floats, Floats] | None], readings: Sequence[str]) -> None:
        """Draw (wind, temperature, class numbers) for the present state and the kept one, and what each scheme read."""
        for i, state in enumerate(states):
            for j, pair in enumerate(self._lines):
                pair[i].set_data((state[j], HEIGHTS) if state else ([], []))
            self._dots[i].set_data((state[2], np.arange(len(_NAMES))) if state else ([], []))
        self._read.show((7.7, row, text) for row, text in enumerate(readings))


class Differences(Chart):
    """Two schemes over wind and sun, and where they differ."""

    def __init__(self) -> None:
        super().__init__()
        self._axes = [self.axes(0.08 + 0.31 * i, 0.2, 0.36 + 0.31 * i, 0.925, xlabel="Wind (m/s)") for i in range(3)]
        self._images = [_image(self, ax, (0, 10, -20, 90)) for ax in self._axes]
        self._dots = [[self.live(ax.plot([], [], **style)[0]) for ax in self._axes] for style in (MARKER, GHOST)]
        self._axes[0].set_ylabel("Solar altitude (°)")
        for ax in self._axes[1:]:
            ax.tick_params(labelleft=False)
        _key(self, COLOURS, loc="lower left", bbox_to_anchor=(0.15, 0))
        _key(self, _GAPS, loc="lower right")

    def update(self, names: tuple[str, str], first: Floats, second: Floats, points: Sequence[Any]) -> None:
        """Draw class numbers over `ALTITUDES` and `WINDS`, and mark the present and kept (wind, altitude)."""
        if self.changed("names", names):
            for ax, title in zip(self._axes, (*names, "Difference"), strict=True):
                ax.set_title(title)
        gap = np.nan_to_num(np.minimum(np.floor(np.abs(first - second)), 2), nan=3).astype(int)
        pictures = class_pixels(first), class_pixels(second), to_rgba_array(list(_GAPS.values()))[gap]
        for image, picture in zip(self._images, pictures, strict=True):
            image.set_data(picture)
        for dots, point in zip(self._dots, points, strict=True):
            for dot in dots:
                dot.set_data(([point[0]], [point[1]]) if point else ([], []))


class DayStrip(Chart):
    """Every scheme through one day."""

    def __init__(self) -> None:
        super().__init__()
        ax = self.axes(0.12, 0.2, 0.98, 0.925, title="One day under an unchanging sky (computed); white has no class")
        self._image = _image(self, ax, (0, 24, -0.5, len(_NAMES) - 0.5))
        ax.set(xticks=range(0, 25, 3), xlabel="Solar time (h)", ylim=(len(_NAMES) - 0.5, -0.5))
        ax.set_yticks(range(len(_NAMES)), _NAMES)
        self.live(ax.hlines(np.arange(len(_NAMES)) - 0.5, 0, 24, color="white", lw=3, zorder=2))
        self._letters = self.live(Labels(ax, 11, bold=True))
        _key(self, COLOURS, loc="lower center")

    def update(self, numbers: Floats) -> None:
        """Draw a row of class numbers at `HOURS` for each scheme."""
        self._image.set_data(class_pixels(numbers))
        labels = []
        for row, values in enumerate(np.nan_to_num(numbers)):
            edges = np.append(np.flatnonzero(np.diff(values, prepend=-1)), values.size)
            for start, end in zip(edges, edges[1:], strict=False):  # noqa: RUF007
                name = classes.letter(values[start]) or ""
                labels.append((HOURS[start:end].mean(), row, name * bool(end - start > len(name))))
        self._letters.show(labels)


def confusion(ax: Axes, matrix: Any, names: tuple[str, str]) -> None:
    """Draw hours by the class of one scheme against that of another."""
    counts = np.asarray(matrix)
    ax.imshow(counts, cmap="Blues", aspect="auto", norm="linear", vmin=0, vmax=1.8 * max(counts.max(), 1))
    ax.set_xticks(range(7), classes.LETTERS)
    ax.set_yticks(range(7), classes.LETTERS)
    ax.set(ylabel=names[0], xlabel=names[1], title="Hours in each pair of classes; bold where they agree")
    for (row, column), count in np.ndenumerate(counts):
        weight = "bold" if row == column else "normal"
        ax.text(column, row, f"{count:,}" if count else "·", ha="center", va="center", color=INK, weight=weight)


def placeholder(ax: Axes, text: str) -> None:
    """Say in place of a figure why there is none."""
    ax.set_facecolor("#e6e9ec")
    ax.set(xticks=[], yticks=[])
    ax.text(0.5, 0.5, text, ha="center", va="center", transform=ax.transAxes, size=14, color=MUTED)
